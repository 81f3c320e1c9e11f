"""HTML with MathML, which needs no script."""

from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from proofs_check.report.blocks import (
    Badge,
    Block,
    Bold,
    Bullets,
    Code,
    Deleted,
    Drawing,
    Fold,
    Formula,
    Heading,
    Inserted,
    Link,
    Paragraph,
    ProofLine,
    ProofText,
    Table,
    Tex,
    Text,
)
from verify.claims.mathml import math_elements, mathml
from verify.trusted.language.terms import Term

_TAGS = {Code: "code", Bold: "b", Deleted: "del", Inserted: "ins"}


def to_html(blocks: Sequence[Block]) -> str:
    return "\n".join(filter(None, map(_block, blocks)))


def _block(block: Block) -> str:
    match block:
        case Heading():
            anchor = f' id="{escape(block.anchor)}"' if block.anchor else ""
            return f"<h{block.level}{anchor}>{escape(block.text)}</h{block.level}>"
        case Paragraph():
            return f"<p{' class=links' * block.is_for_screen}>{_text(block.text)}</p>"
        case Formula():
            return f'<p class="shows">{_text([block.term])}</p>'
        case Bullets():
            return "<ul>" + "".join(f"<li>{_text(item)}</li>" for item in block.items) + "</ul>"
        case Table():
            columns = zip(block.head, block.widths, strict=True)
            head = "".join(f'<th style="width:{width:.0%}">{escape(cell)}</th>' for cell, width in columns)
            rows = ("".join(f"<td>{_text(cell)}</td>" for cell in row) for row in block.rows)
            return (
                f"<table><thead><tr>{head}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
            )
        case ProofText():
            return f'<div class="proof">{"".join(map(_proof_line, block.lines))}</div>'
        case Fold():
            # A browser opens the box around the target of a link, so the anchor is inside it.
            inside = f'<div id="{escape(block.anchor)}">{to_html(block.blocks)}</div>'
            return f"<details><summary>{_text(block.summary)}</summary>{inside}</details>"
        case Drawing():
            return f"<figure><div>{block.html}</div><figcaption>{_text(block.caption)}</figcaption></figure>"
    return ""


def _proof_line(line: ProofLine) -> str:
    indent = f' style="--depth:{min(line.depth, 6)}"' if line.depth else ""
    reason = f" <small>{_text(line.reason)}</small>" if line.reason else ""
    return f"<p{indent}><i>{f'({line.number})' if line.number else ''}</i>{_text(line.text)}{reason}</p>"


def _text(text: Text) -> str:
    parts: list[str] = []
    for piece in text:
        if isinstance(piece, Term):
            first, *rest = math_elements(piece)
            parts += [first, *(part for element in rest for part in ("<wbr>", element))]
        elif type(piece) is str and piece[:1] in tuple(",.;)") and parts and parts[-1].endswith("</math>"):
            # No line may start with the punctuation that ends a formula.
            parts[-1:] = [f"<span class=whole>{parts[-1]}{piece[0]}</span>", _inline(piece[1:])]
        else:
            parts.append(_inline(piece))
    return "".join(parts)


def _inline(piece: str | Link | Badge) -> str:
    if isinstance(piece, Tex):
        return f"<math>{mathml(piece)}</math>"
    if isinstance(piece, Link):
        return f'<a href="#{quote(piece.anchor)}">{_inline(piece.text)}</a>'
    if isinstance(piece, Badge):
        return f'<span class="badge {escape(piece.tone)}">{escape(piece.text)}</span>'
    tag = _TAGS.get(type(piece))
    return f"<{tag}>{escape(piece)}</{tag}>" if tag else escape(piece)
