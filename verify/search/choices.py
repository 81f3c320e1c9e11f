"""A candidate is a table of named numbers.

Every variable, and every weight, exponent and kind of a drawn prior, signal, utility or function, is one
choice. Building a candidate again with some choices changed is all that climbing and shrinking need.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple, TypeVar

from verify.logic.terms import Term, num
from verify.search.spans import Span, Style

Option = TypeVar("Option")


class Irrational(Fraction):
    """A close fraction that stands for the closed expression `term`, such as sqrt(2)."""

    term: Term

    @staticmethod
    def near(value: Fraction, term: Term) -> "Irrational":
        number = Irrational(value)
        number.term = term
        return number


def as_term(value: Fraction) -> Term:
    return value.term if isinstance(value, Irrational) else num(value)


class Choice(NamedTuple):
    value: Fraction
    span: Span
    discrete: bool = False  # the number of an option: its neighbours are not near it


class Choices:
    """Repeats the `earlier` choices where they still fit, and draws the others.

    A `changed` value takes precedence; None draws it afresh. With `follow`, a number whose bounds have moved
    moves with them, so that k == t survives a change of t.
    """

    def __init__(
        self,
        random: Random,
        style: Style,
        earlier: Mapping[str, Choice] | None = None,
        changed: Mapping[str, Fraction | None] | None = None,
        follow: bool = False,
    ) -> None:
        self.random, self.style, self.follow = random, style, follow
        self.earlier, self.changed = earlier or {}, changed or {}
        self.scale = 0.0
        self.made: dict[str, Choice] = {}

    def number(self, name: str, span: Span) -> Fraction:
        value = self._repeated(name, span)
        if value is None:
            # One wild number among tame ones finds more than all wild together, and costs less.
            tamer = self.style > Style.SIMPLE and self.random.random() < 0.2 * self.style
            value = self._in_scale(span) or span.draw(self.random, Style(self.style - tamer))
        self.made[name] = Choice(value, span)
        return value

    def _in_scale(self, span: Span) -> Fraction | None:
        """Effects of like size compete, so some numbers of a candidate are powers of one scale."""
        random = self.random
        if self.style == Style.SIMPLE or span.low is None or span.low == span.high or random.random() < 0.6:
            return None
        self.scale = self.scale or 10 ** random.uniform(
            *((0.5, 1.8) if self.style == Style.MODERATE else (1, 4))
        )
        if span.high is None:
            size = self.scale ** random.choice((0.5, 1, 1)) * random.uniform(0.5, 2)
            return span.low + round(size)
        width = span.high - span.low
        if width > 1:
            return span.high if span.high in span and random.random() < 0.5 else None
        share = Fraction(f"{self.scale ** -random.choice((1, 1, 2, 2, 3, 5)) * random.uniform(0.3, 2):.0e}")
        value = span.low + share * width if random.random() < 0.75 else span.high - share * width
        return value if value in span else None

    def option(self, name: str, options: Sequence[Option]) -> Option:
        """One of the options, which are listed from the simplest. Simple draws favour the first."""
        span = Span(Fraction(0), Fraction(len(options) - 1), integer=True)
        value = self._repeated(name, span)
        if value is None:
            draws = 1 + (self.style < Style.WILD) + (self.style == Style.SIMPLE)
            value = Fraction(min(self.random.randrange(len(options)) for _ in range(draws)))
        self.made[name] = Choice(value, span, discrete=True)
        return options[int(value)]

    def _repeated(self, name: str, span: Span) -> Fraction | None:
        if name in self.changed:
            value = self.changed[name]
        elif name in self.earlier:
            value, old, discrete = self.earlier[name]
            if old == span:
                return value
            if not discrete and (self.follow or value not in span):
                value = span.carried(value, old)
        else:
            return None
        if value is None or value in span:
            return value
        return nearest if (nearest := span.nearest(value)) in span else None
