"""A few kinds of block, written as Markdown or as LaTeX. Every plain string is text, and is escaped."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from verify.symbolic.typeset import latex
from verify.trusted.language.parser import parse


class Code(str):
    """An id, a command or a witness."""


class Bold(str):
    pass


class Math(str):
    """A formula in the statement language."""


Line = Sequence[str]


@dataclass(frozen=True)
class Heading:
    level: int
    text: str


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[Line]


@dataclass(frozen=True)
class Table:
    """The first row is the heading. `widths` are shares of a printed line."""

    rows: Sequence[Sequence[str]]
    widths: Sequence[float]


Block = Heading | Paragraph | Bullets | Table


def to_markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join(filter(None, map(_markdown_block, blocks))) + "\n"


def _markdown_block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * block.level} {_markdown([block.text])}"
    if isinstance(block, Paragraph):
        return _markdown(block.line)
    if isinstance(block, Bullets):
        return "\n".join(f"- {_markdown(line)}" for line in block.lines)
    head, *body = (" | ".join(_markdown([cell]).replace("|", r"\|") for cell in row) for row in block.rows)
    return "\n".join(f"| {row} |" for row in (head, " | ".join(["---"] * len(block.widths)), *body))


def _markdown(line: Line) -> str:
    pieces = []
    for piece in line:
        text = re.sub(r"\s+", " ", piece)
        if isinstance(piece, Code | Math):
            fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
            pieces.append(f"{fence} {text} {fence}" if "`" in text else f"`{text}`")
        else:
            text = re.sub(r"[\\`*_\[\]$#~]", r"\\\g<0>", text).replace("&", "&amp;").replace("<", "&lt;")
            pieces.append(f"**{text}**" if isinstance(piece, Bold) else text)
    return re.sub(r"^(\d*)([-+>=.)])(?= |$|[-=])", r"\1\\\2", "".join(pieces).strip())


_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\raggedright
\begin{document}
"""
_SYMBOLS = {
    "\\": r"\backslash", "<": "<", ">": ">", "|": "|", "~": r"\sim", "{": r"\{", "}": r"\}", "≤": r"\le",
    "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "−": "-", "×": r"\times", "·": r"\cdot", "±": r"\pm",
    "∞": r"\infty", "∝": r"\propto", "∈": r"\in", "→": r"\to", "⇒": r"\Rightarrow", "√": r"\surd",
    "∫": r"\int", "∑": r"\sum", "∏": r"\prod", "∂": r"\partial", "ℓ": r"\ell", "′": "{}'", "…": r"\ldots",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SYMBOLS |= {
    c: f"\\{name}" for c, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)
}
_TEXTS = {
    **{char: f"\\{char}" for char in "#$%&_"},
    **{char: f"\\ensuremath{{{tex}}}" for char, tex in _SYMBOLS.items()},
    "^": r"\^{}", "[": "{[}", "]": "{]}", "`": "{`}", '"': "''", "“": "``", "”": "''", "‘": "`", "’": "'",
    "–": "--", "—": "---",
}  # fmt: skip
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0308": '"'}


def to_latex(blocks: Sequence[Block]) -> str:
    return _PREAMBLE + "\n\n".join(filter(None, map(_latex_block, blocks))) + "\n\\end{document}\n"


def _latex_block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"\\{'sub' * (block.level - 1)}section*{{{_latex([block.text])}}}"
    if isinstance(block, Paragraph):
        return _latex(block.line)
    if isinstance(block, Bullets):
        items = "".join(f"\\item {_latex(line)}\n" for line in block.lines)
        return items and f"\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\n{items}\\end{{itemize}}"
    columns = "".join(rf">{{\raggedright\arraybackslash}}p{{{0.9 * w:.3f}\linewidth}}" for w in block.widths)
    head, *body = ("{}" + " & ".join(_latex([cell]) for cell in row) + r" \\" for row in block.rows)
    return "\n".join(
        [rf"\begin{{longtable}}{{{columns}}}", head, r"\hline\endhead", *body, r"\end{longtable}"]
    )


def _latex(line: Line) -> str:
    pieces = []
    for piece in line:
        if isinstance(piece, Math):
            pieces.append(rf"\(\displaystyle {latex(parse(piece))}\)")
            continue
        # Long ids and exact fractions have no spaces to break at.
        words = re.split(r"(?<=[-/*+,])(?=\S)|(?<=\d{30})(?=\d)", piece)
        text = r"\allowbreak{}".join(map(_latex_text, words))
        if isinstance(piece, Code):
            text = r"{\small\texttt{" + text.replace("-", "-{}") + "}}"
        pieces.append(rf"\textbf{{{text}}}" if isinstance(piece, Bold) else text)
    return "".join(pieces)


def _latex_text(text: str) -> str:
    """Plain ASCII, so that any TeX engine compiles it."""
    pieces = [""]
    for char in "".join(c if c in _TEXTS else unicodedata.normalize("NFD", c) for c in text):
        form = unicodedata.decomposition(char).partition(" ")[0]
        if char in _ACCENTS:
            pieces[-1] = f"\\{_ACCENTS[char]}{{{pieces[-1]}}}"
        elif form in ("<super>", "<sub>"):
            plain = _latex_text(unicodedata.normalize("NFKC", char))
            pieces.append(f"\\text{form[1:-1]}script{{{plain}}}")
        elif char in _TEXTS or " " <= char <= "~":
            pieces.append(_TEXTS.get(char, char))
        else:
            pieces.append(" " if char.isspace() else f"{{[}}U+{ord(char):04X}{{]}}")
    return "".join(pieces)
