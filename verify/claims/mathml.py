"""Statements as HTML with MathML, which browsers and notebooks draw with no script and no network."""

import re
from functools import lru_cache
from html import escape
from typing import Any

from verify.symbolic.typeset import latex_pieces
from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import Term

_SHORT = 40  # hypotheses up to this length share a line
_UNBROKEN = 14  # symbols that are kept on one line
_TAG = re.compile("<[^>]*>")

Claim = Any  # a Claim shows itself through this module, which therefore cannot import it


def formula_html(text: str) -> str:
    try:
        pieces = math_elements(parse(text))
    except InputError:
        return f"<code>{escape(text)}</code>"
    return f'<span class="formula" title="{escape(text)}">{"<wbr>".join(pieces)}</span>'


def math_elements(term: Term) -> list[str]:
    """A long formula is several <math> elements, since browsers do not break lines inside one."""
    runs, length = [""], 0
    for piece in map(mathml, latex_pieces(term)):
        symbols = len(_TAG.sub("", piece))
        if length and length + symbols > _UNBROKEN:
            runs.append(piece)
            length = symbols
        else:
            runs[-1] += piece.removeprefix("<mrow />") if length else piece
            length += symbols
    return [f'<math displaystyle="true">{run}</math>' for run in runs]


@lru_cache(maxsize=2**15)
def mathml(latex: str) -> str:
    """What goes inside a <math> element."""
    from latex2mathml.converter import convert

    math = re.sub("^<math[^>]*><mrow>|</mrow></math>$", "", convert(latex))
    math = re.sub("&#x([0-9A-F]+);", lambda match: escape(chr(int(match[1], 16))), math)
    math = re.sub(r"<mrow>(<m([in])>[^<]*</m\2>)</mrow>", r"\1", math).replace(' fence="true"', "")
    # A prime is drawn raised already, and the converter leaves the escape in a word with an underscore.
    math = re.sub(r"<msup>(<(m[io])[^>]*>[^<]*</\2>)<mi>′</mi></msup>", r"<mrow>\1<mi>′</mi></mrow>", math)
    return math.replace(r"\_", "_")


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
