"""LaTeX in plain ASCII, for pdflatex with its base packages."""

import re
import unicodedata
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
    NewPage,
    Paragraph,
    ProofLine,
    ProofText,
    Table,
    Tex,
    Text,
)
from verify.symbolic.typeset import latex_pieces
from verify.trusted.language.terms import Term

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.4em}
\setlength{\lineskiplimit}{1.5pt}
\setlength{\lineskip}{2pt}
\binoppenalty=100
\relpenalty=20
\raggedright
\makeatletter
\renewcommand{\section}{\@startsection{section}{1}{0pt}{-2.4ex}{0.6ex}{\large\bfseries}}
\renewcommand{\subsection}{\@startsection{subsection}{2}{0pt}{-1.8ex}{0.3ex}{\bfseries}}
\makeatother
\newcommand{\shows}[1]{\nopagebreak{\leftskip=2em\hangindent=2em #1\par}}
\newcommand{\step}[4]{{\parskip=0.25em\leftskip=\dimexpr 2.4em+#2em\relax\hangindent=1.5em\noindent
  \llap{\small #1\hspace{\dimexpr 0.6em+#2em\relax}}#3{\small #4}\par}}
\newcommand{\struck}[1]{\leavevmode\setbox0\hbox{#1}\rlap{\rule[0.5ex]{\wd0}{0.5pt}}\box0\relax}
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
    "–": "--", "\u00a0": "~", "—": "---",
}  # fmt: skip
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0308": '"'}


def to_latex(blocks: Sequence[Block]) -> str:
    return f"{_PREAMBLE}{_blocks(blocks)}\n\\end{{document}}\n"


def _blocks(blocks: Sequence[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks)))


def _block(block: Block) -> str:
    match block:
        case Heading(level=1):
            return rf"{{\Large\bfseries {_text([block.text])}\par}}"
        case Heading():
            return rf"\{'sub' * (block.level - 2)}section*{{{_text([block.text])}}}"
        case Paragraph(is_for_screen=False):
            return _text(block.text)
        case Formula():
            return rf"\shows{{{_formula(block.term, 'displaystyle')}}}"
        case Bullets() if block.items:
            items = "".join(f"\\item{{}} {_text(item)}\n" for item in block.items)
            spacing = r"\leftmargin=1.2em\topsep=0pt\itemsep=0.2em\parsep=0pt"
            return f"\\begin{{list}}{{$\\bullet$}}{{{spacing}}}\n{items}\\end{{list}}"
        case Table():
            return _table(block)
        case ProofText():
            return "\n".join(map(_proof_line, block.lines))
        case Fold():
            head = rf"\medskip\hrule\nopagebreak{{\bfseries {_text(block.summary)}}}\nopagebreak"
            return f"{head}\n\n{_blocks(block.blocks)}"
        case NewPage():
            return r"\newpage"
    return ""


def _table(table: Table) -> str:
    columns = "".join(rf">{{\raggedright\arraybackslash}}p{{{0.92 * w:.3f}\linewidth}}" for w in table.widths)
    head, *body = (
        "{}" + " & ".join(map(_text, row)) + r" \\" for row in ([[Bold(c)] for c in table.head], *table.rows)
    )
    return "\n".join(
        [
            rf"{{\small\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
            head,
            r"\hline\endhead",
            *body,
            r"\end{longtable}}",
        ]
    )


def _proof_line(line: ProofLine) -> str:
    number, reason = f"({line.number})" if line.number else "", _text(line.reason)
    joint = "" if not reason else " " if isinstance(line.text[-1], str) else r",\quad "
    return rf"\step{{{number}}}{{{min(line.depth, 6)}}}{{{_text(line.text)}{joint}}}{{{reason}.}}"


def _formula(term: Term, style: str = "textstyle") -> str:
    """TeX breaks a line after a sign by itself, and between factors only where it is told to."""
    pieces = [piece.removeprefix("{}") for piece in latex_pieces(term)]
    glued = "".join(
        (r"\penalty700 " if re.match(r" |\\;\\text", piece) else " ") + piece for piece in pieces[1:]
    )
    return rf"\(\{style} {pieces[0]}{glued}\)"


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _inline(piece: Inline) -> str:
    if isinstance(piece, Term):
        return _formula(piece)
    if isinstance(piece, Tex):
        return rf"\({piece}\)"
    if isinstance(piece, Link | Badge):
        return _inline(piece.text)
    # Long ids and exact fractions have no spaces to break at.
    spaced = piece if isinstance(piece, Code) else re.sub(r" ([-+=<>≤≥]) ", _tied, piece)
    words = re.split(r"(?<=[-/*+,])(?=\S)|(?<=\d{30})(?=\d)", spaced)
    text = r"\allowbreak{}".join(map(_latex_text, words))
    if isinstance(piece, Code):
        return r"{\small\texttt{" + text.replace("-", "-{}") + "}}"
    if isinstance(piece, Deleted):
        return rf"\struck{{{text}}}"
    return rf"{{\bfseries\boldmath {text}}}" if isinstance(piece, Bold | Inserted) else text


def _tied(sign: re.Match[str]) -> str:
    """A sign between spaces is mathematics, and no line breaks at it."""
    return f"\u00a0{sign[1].replace('-', '−')}\u00a0"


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
