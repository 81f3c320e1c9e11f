"""Markdown, with formulas as GitHub draws them."""

import re
from collections.abc import Sequence

from proofs_check.report.blocks import (
    Badge,
    Block,
    Bold,
    Bullets,
    Code,
    Deleted,
    Fold,
    Formula,
    Heading,
    Inline,
    Inserted,
    Link,
    Paragraph,
    ProofText,
    Table,
    Tex,
    Text,
)
from verify.symbolic.typeset import latex
from verify.trusted.language.terms import Term


def to_markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"{'#' * block.level} {_text([block.text])}"
        case Paragraph(is_for_screen=False):
            return _text(block.text)
        case Formula():
            return f"> {_inline(block.term)}"
        case Bullets():
            return "\n".join(f"- {_text(item)}" for item in block.items)
        case Table():
            rows = [[[cell] for cell in block.head], *block.rows]
            head, *body = (" | ".join(_text(cell).replace("|", r"\|") for cell in row) for row in rows)
            return "\n".join(f"| {row} |" for row in (head, " | ".join(["---"] * len(block.head)), *body))
        case ProofText():
            return "\n".join(
                f"- {f'({line.number}) ' if line.number else ''}{'&emsp;' * line.depth}"
                + _text([*line.text, *([", "] if line.reason else []), *line.reason, "."])
                for line in block.lines
            )
        case Fold():
            return f"#### {_text(block.summary)}\n\n{to_markdown(block.blocks).rstrip()}"
    return ""


def _text(text: Text) -> str:
    return re.sub(r"^(\d*)([-+>=.)])(?= |$|[-=])", r"\1\\\2", "".join(map(_inline, text)).strip())


def _inline(piece: Inline) -> str:
    if isinstance(piece, Term | Tex):
        formula = latex(piece) if isinstance(piece, Term) else piece
        return "$`" + re.sub(r"(\\[a-zA-Z]+) +(?=[a-zA-Z])|(\\text\{[^{}]*\})| ", _spaced, formula) + "`$"
    if isinstance(piece, Link | Badge):
        return _inline(piece.text)
    text = re.sub(r"\s+", " ", piece)
    if isinstance(piece, Code):
        fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
        return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"
    text = re.sub(r"[\\`*_\[\]$#~]", r"\\\g<0>", text).replace("&", "&amp;").replace("<", "&lt;")
    if isinstance(piece, Inserted):
        return f"<ins>{text}</ins>"
    return (
        f"**{text.rstrip()}**{text[len(text.rstrip()) :]}"
        if isinstance(piece, Bold)
        else f"~~{text}~~"
        if isinstance(piece, Deleted)
        else text
    )


def _spaced(match: re.Match[str]) -> str:
    """A formula keeps only the spaces that LaTeX needs, so that no line wraps inside it."""
    return f"{match[1]} " if match[1] else match[2] or ""
