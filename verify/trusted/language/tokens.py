"""Text to tokens. Besides ASCII, only the symbols listed here are read, each as its plain spelling."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from verify.trusted.errors import InputError, LimitError

MAX_LENGTH = 20_000
MAX_DIGITS = 4_000

# fmt: off
_SYMBOLS = {
    "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*",
    "∗": "*", "÷": "/", "⁄": "/", "∞": " inf ", "∧": " and ", "∨": " or ", "¬": " not ", "ﬁ": "fi", "ﬂ": "fl",
    "\u200b": "", "\ufeff": "", **dict.fromkeys("\u00a0\u2002\u2003\u2009\u200a\u202f\u3000", " "),
}
_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ϵ": "epsilon", "θ": "theta",
    "λ": "lambda", "μ": "mu", "\u00b5": "mu", "ρ": "rho", "σ": "sigma",
}
# fmt: on
# A PDF's italic letters and a keyboard's wide ones are the plain ones. Bold and script letters are not.
_SAME_LETTERS = {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6FC, 0x1D715), 0x1D716, *range(0xFF01, 0xFF5F))
}
_SPELLINGS, _GREEK_NAMES = str.maketrans(_SYMBOLS), str.maketrans(_GREEK)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_SUPERSCRIPT = "[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+"
_VULGAR_FRACTION = "[¼-¾⅐-⅞]"
_ANY_GREEK = f"[{''.join(_GREEK)}]"
_UNLISTED = re.compile(rf"(?!{_SUPERSCRIPT}|{_VULGAR_FRACTION}|{_ANY_GREEK})[^ -~\t\r\n{''.join(_SYMBOLS)}]")
# Text that would parse, but may well mean something else.
_AMBIGUOUS = {
    rf"{_ANY_GREEK}(?:[A-Za-z]|{_ANY_GREEK})|[A-Za-z]{_ANY_GREEK}": "write a product with *",
    rf"{_SUPERSCRIPT}\s*(?:\^|\*\*)|{_SUPERSCRIPT}\s+{_SUPERSCRIPT}": "bracket a power of a power: (x^2)^3",
    r"\.\.\.": "write a range with two dots, as in 1..5",
    r"(?<![\w.])[0-9]+,0[0-9]+": "write a number without commas, as in 0.05 or 1000",
    r"(?<![\w.])[0-9]*\.?[0-9]+(?:\s+%\s*[-+]|\s*%\s*[-+]?[0-9(](?![0-9.]*%))": (
        "% means per cent, as in 7% - x; write the remainder of x by y as x - y*floor(x/y)"
    ),
}
_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:\s*%)?)
      |(?P<name>[A-Za-z][A-Za-z0-9_]*)
      |(?P<symbol>\*\*|<=|>=|==|!=|\.\.|[-+*/^<>=()\[\],:]))""",
    re.VERBOSE,
)
_ALIASES = {"**": "^", "=": "=="}
_OTHER_NOTATIONS = {
    character: advice
    for characters, advice in {
        "|": "write abs(x) for |x|, and 'or' for ||",
        "&;": "join statements with 'and'",
        "!": "write 'not' for a negation, and factorial(m) for m!",
        "%": "write the remainder of x by y as x - y*floor(x/y)",
        "√": "write sqrt(x)",
        "π": "write pi()",
        "⇒⟹→": "write 'implies'",
        "\\{}$": "LaTeX is not read: write as in mu(t,k) <= 1/(t+1)",
    }.items()
    for character in characters
}


class Token(NamedTuple):
    kind: str
    text: str
    position: int


def plain_spelling(text: str) -> str:
    """The text in ASCII. InputError for a character that is not listed, or a spelling with two meanings."""
    text = text.translate(_SAME_LETTERS)
    if unlisted := _UNLISTED.search(text):
        raise _unexpected(text, unlisted.start())
    if raised_point := re.search(r"(?<![\w.])0·[0-9]+", text):
        raise InputError(f"{raised_point[0][:40]!r} is ambiguous: write a decimal with a point, as in 0.5")
    text = text.translate(_SPELLINGS)
    for pattern, advice in _AMBIGUOUS.items():
        if found := re.search(pattern, text):
            raise InputError(f"{found[0][:40]!r} at position {found.start() + 1} is ambiguous: {advice}")
    text = re.sub(_SUPERSCRIPT, lambda run: f"^({run[0].translate(_RAISED)})", text)
    text = re.sub(_VULGAR_FRACTION, lambda part: f"({unicodedata.normalize('NFKC', part[0])})", text)
    return text.translate(_SPELLINGS).translate(_GREEK_NAMES)


def _unexpected(text: str, position: int) -> InputError:
    character = text[position]
    style = unicodedata.decomposition(character).partition(" ")[0]
    if style == "<sub>":
        advice = "it is a subscript; write a function as a(n + 1), and a name as a1 or a_next"
    elif style == "<super>":
        advice = "it is a superscript; write a power as x^(n - 1), and the exponential as exp(x)"
    elif character.isascii() and character.isprintable():
        advice = "statements are mathematics, not Python"
    else:
        advice = f"{unicodedata.name(character, 'it').lower()} is not among the symbols that are read"
    advice = _OTHER_NOTATIONS.get(character, advice)
    return InputError(f"unexpected character {character!r} at position {position + 1}: {advice}")


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the text is too long: {len(text)} characters, and the limit is {MAX_LENGTH}")
    text = plain_spelling(text).rstrip()
    tokens, position = [], 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            position = len(text) - len(text[position:].lstrip())
            raise _unexpected(text, position)
        kind = str(match.lastgroup)
        tokens.append(Token(kind, _ALIASES.get(match[kind], match[kind]), match.start(kind) + 1))
        position = match.end()
    return [*tokens, Token("end", "", len(text) + 1)]


def glued_numbers(tokens: Sequence[Token]) -> list[str]:
    """Each text such as 0,5, where the comma may be meant as a decimal point."""
    return [
        f"{left.text},{right.text}"
        for left, comma, right in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if comma.text == "," and (left.text + right.text).isdigit() and left.kind == right.kind
        if right.position == left.position + len(left.text) + 1
    ]


def number_value(text: str) -> Fraction:
    digits = text.removesuffix("%").strip()
    exponent = digits.lower().partition("e")[2]
    if len(digits) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
        raise LimitError(f"the number {text[:20]} is too large: the limit is {MAX_DIGITS} digits")
    return Fraction(digits) / (100 if text.endswith("%") else 1)
