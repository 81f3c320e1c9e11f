"""Statements as HTML with MathML, which browsers and notebooks draw with no script and no network."""

import re
from functools import lru_cache
from html import escape
from typing import Any

from verify.symbolic.typeset import latex_pieces
from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model

_SHORT = 40  # hypotheses up to this length share a line

Claim = Any  # a Claim shows itself through this module, which therefore cannot import it


def formula_html(text: str) -> str:
    """One <math> for each piece, since browsers do not break lines inside one."""
    try:
        pieces = latex_pieces(parse(text))
    except InputError:
        return f"<code>{escape(text)}</code>"
    return f'<span class="formula" title="{escape(text)}">{"<wbr>".join(map(mathml, pieces))}</span>'


@lru_cache(maxsize=8192)
def mathml(latex: str) -> str:
    from latex2mathml.converter import convert

    math = re.sub("^<math[^>]*>", '<math displaystyle="true">', convert(latex))
    math = re.sub("&#x([0-9A-F]+);", lambda match: escape(chr(int(match[1], 16))), math)
    return math.replace(r"\_", "_")  # the converter leaves this escape in a word


def claim_rows(claim: Claim) -> list[tuple[str, str]]:
    """What a claim says, as labels and HTML."""
    between = "<br>" if max(map(len, claim.given), default=0) > _SHORT else ";&emsp;"
    rows = [
        ("For all", ", ".join(map(formula_html, claim.functions))),
        ("Where", "<br>".join(f"{formula_html(a)} := {formula_html(b)}" for a, b in claim.where.items())),
        ("Given", between.join(map(formula_html, claim.given))),
        ("Shows", formula_html(claim.shows) if claim.shows else ""),
        ("Model", escape(str(claim.model)) if claim.model != Model() else ""),
        ("Note", "<br>".join(map(escape, claim.notes))),
    ]
    return [(label, content) for label, content in rows if content]


def claim_html(claim: Claim, more: list[tuple[str, str]] | None = None) -> str:
    parts = [("Part", claim_html(part)) for part in claim.parts]
    rows = [*claim_rows(claim), *parts, ("Reading", escape(claim.reading)), *(more or ())]
    return table_html(f"{claim.id}: {claim.title}" if claim.title else claim.id, rows)


def table_html(caption: str, rows: list[tuple[str, str]]) -> str:
    """A notebook's table. The caption and the labels are text, and the cells are HTML."""
    left = 'style="text-align:left;vertical-align:top;overflow-wrap:anywhere"'
    label = 'style="text-align:left;vertical-align:top;white-space:nowrap"'
    body = "".join(
        f"<tr><th {label}>{escape(name)}</th><td {left}>{cell}</td></tr>" for name, cell in rows if cell
    )
    table = f'<b>{escape(caption)}</b><table style="margin-left:0">{body}</table>'
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}</div>'
