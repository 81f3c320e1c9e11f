"""A place in a list of LaTeX tokens, and TeX's own grouping."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, NoReturn

from verify.symbolic.latex.tokens import Token, tokenize
from verify.trusted.errors import InputError

Tokens = list[Token]
BRACKETS = {
    "(": ")", "[": "]", "{": "}", r"\{": r"\}", r"\lvert": r"\rvert", r"\lfloor": r"\rfloor",
    r"\lceil": r"\rceil", r"\begin{cases}": r"\end{cases}",
}  # fmt: skip


class Scripts(NamedTuple):
    below: Tokens | None
    above: Tokens | None
    primes: int


def is_digit(text: str) -> bool:
    return text.isascii() and text.isdigit()


def spelling(tokens: Tokens | None) -> str:
    return "".join(token.text for token in tokens or ())


def split(tokens: Tokens, separator: str) -> list[Tokens]:
    """At each separator outside all brackets."""
    parts: list[Tokens] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.text in BRACKETS) - (token.text in BRACKETS.values())
        if depth == 0 and token.text == separator:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


class Cursor:
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.index = text, tokenize(text), 0

    def peek(self, ahead: int = 0) -> Token:
        if self.index + ahead < len(self.tokens):
            return self.tokens[self.index + ahead]
        return Token("", self.tokens[-1].position + len(self.tokens[-1].text) if self.tokens else 1)

    @property
    def next(self) -> str:
        return self.peek().text

    @property
    def touches(self) -> bool:
        """Whether the next token follows a single character with nothing between."""
        return 0 < self.index < len(self.tokens) and self.peek().position == self.peek(-1).position + 1

    def take(self) -> Token:
        self.index += 1
        return self.peek(-1)

    def accept(self, *texts: str) -> bool:
        found = self.next in texts
        self.index += found
        return found

    def require(self, text: str) -> None:
        if not self.accept(text):
            self.expected(f"'{text}'")

    def expected(self, wanted: str) -> NoReturn:
        self.refuse(f"expected {wanted}, found " + (f"'{self.next[:30]}'" if self.next else "the end"))

    def refuse(self, reason: str, token: Token | None = None) -> NoReturn:
        position = (token or self.peek()).position
        excerpt = " ".join(self.text[max(position - 25, 0) : position + 25].split())
        shown = "".join(character if character.isprintable() else "?" for character in excerpt)
        raise InputError(f"in the LaTeX at position {position}, near '{shown}': {reason}")

    @contextmanager
    def inside(self, tokens: Tokens) -> Iterator[None]:
        """Read these tokens, and all of them."""
        if not tokens:
            self.refuse("a bracket or an argument is empty")
        outer = self.tokens, self.index
        self.tokens, self.index = tokens, 0
        yield
        if self.next:
            self.expected("an operator or a closing bracket")
        self.tokens, self.index = outer

    def bracketed(self, any_closer: bool = False) -> Tokens:
        """What the next bracket holds. An interval may close with another kind."""
        opening, start, depth = self.take(), self.index, 1
        while depth:
            if not self.next:
                self.refuse(f"this '{opening.text}' is never closed", opening)
            closing = self.take()
            depth += (closing.text in BRACKETS) - (closing.text in BRACKETS.values())
        if closing.text != BRACKETS[opening.text] and not any_closer:
            self.refuse(f"'{opening.text}' is closed by '{closing.text}'", closing)
        return self.tokens[start : self.index - 1]

    def argument(self) -> Tokens:
        """A group in braces, or else one token, as in TeX."""
        if self.next == "{":
            return self.bracketed()
        if self.next in ("", "-", "+", "^", "_", *BRACKETS, *BRACKETS.values()):
            self.expected("one symbol or a group in braces, as in x^{-1}")
        return [self.take()]

    def script(self) -> Tokens:
        braced, tokens = self.next == "{", self.argument()
        more = is_digit(self.peek(self.next == ".").text) and self.touches
        if not braced and is_digit(tokens[0].text) and more:
            self.refuse("TeX takes only one digit here: write x^{12}, or put a space after the digit")
        return tokens or self.refuse("a subscript or a superscript is empty")

    def scripts(self) -> Scripts:
        found: dict[str, Tokens] = {}
        primes = 0
        while self.next in ("_", "^", "'"):
            if (mark := self.take()).text == "'":
                primes += 1
            elif mark.text in found:
                self.refuse(f"a second '{mark.text}' is ambiguous: add braces", mark)
            elif spelling(script := self.script()) == r"\prime":
                primes += 1
            else:
                found[mark.text] = script
        return Scripts(found.get("_"), found.get("^"), primes)
