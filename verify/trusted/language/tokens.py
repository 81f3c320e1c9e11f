"""Text to tokens. Symbols pasted from a PDF are read as their plain spellings."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from verify.trusted.errors import InputError, LimitError

MAX_LENGTH = 20_000
MAX_DIGITS = 4_000

_SPELLINGS = str.maketrans({
    "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*",
    "∗": "*", "÷": "/", "⁄": "/", "∞": "inf", "∧": " and ", "∨": " or ", "¬": " not ",
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "θ": "theta", "λ": "lambda",
    "μ": "mu", "ρ": "rho", "σ": "sigma", "\u200b": "", "\ufeff": "",
})  # fmt: skip
_SUPERSCRIPT = re.compile("[⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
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
        "!": "write 'not' for a negation, and prod(j, j, 1, m) for m!",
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
    # Compatibility folding alone would turn x² into the name x2, and 1½ into 11/2.
    text = _VULGAR_FRACTION.sub(r"(\g<0>)", _SUPERSCRIPT.sub(r"^(\g<0>)", text))
    return unicodedata.normalize("NFKC", text).translate(_SPELLINGS)


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the text is too long: {len(text)} characters, and the limit is {MAX_LENGTH}")
    text = plain_spelling(text).rstrip()
    tokens, position = [], 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            position = len(text) - len(text[position:].lstrip())
            advice = _OTHER_NOTATIONS.get(text[position], "statements are mathematics, not Python")
            raise InputError(f"unexpected character {text[position]!r} at position {position + 1}: {advice}")
        kind = str(match.lastgroup)
        tokens.append(Token(kind, _ALIASES.get(match[kind], match[kind]), match.start(kind) + 1))
        position = match.end()
    return [*tokens, Token("end", "", len(text) + 1)]


def number_value(text: str) -> Fraction:
    digits = text.removesuffix("%").strip()
    exponent = digits.lower().partition("e")[2]
    if len(digits) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
        raise LimitError(f"the number {text[:20]} is too large: the limit is {MAX_DIGITS} digits")
    return Fraction(digits) / (100 if text.endswith("%") else 1)
