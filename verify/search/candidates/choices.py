"""A candidate is a table of named numbers.

Every variable, and every weight, exponent and kind of a drawn prior, signal, utility or function, is one
choice. Building a candidate again with some choices changed is all that climbing and shrinking need.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from random import Random
from typing import NamedTuple, TypeVar

from verify.search.candidates.spans import DECADES, UNIT, Span, Style
from verify.trusted.language.terms import Term, num

Option = TypeVar("Option")
Change = Mapping[str, Fraction | None]

_TAMER = {Style.MODERATE: (Style.SIMPLE, 0.2), Style.WILD: (Style.MODERATE, 0.4)}
_WEIGHT_DECADES = {Style.SIMPLE: 1, Style.MODERATE: 5, Style.LOGARITHMIC: 3, Style.WILD: DECADES}
_PLAIN_SHARE = {"prior": 0.1, "signal": 0.55, "utility": 0.55}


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


def group_of(name: str) -> str:
    """The member that a choice belongs to, or else its own name."""
    return name.partition(".")[0]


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
        self.scale, self.plainness = 0.0, random.choice((0, 0.2, 0.6))
        self.plainness *= style != Style.LOGARITHMIC
        self.styles: dict[str, Style] = {}
        self.made: dict[str, Choice] = {}

    def number(
        self, name: str, span: Span, style: Style | None = None, landmarks: Sequence[Fraction] = ()
    ) -> Fraction:
        value = self._repeated(name, span)
        if value is None and landmarks and self.style > Style.LEAST and self.random.random() < 0.25:
            value = self.random.choice([x for x in landmarks if x in span] or [None])
        if value is None:
            if style is None:
                style = self.style_of(name, 0 if span.integer else self.plainness)
            # One wild number among tame ones finds more than all wild together, and costs less.
            if style in _TAMER and (value := self._in_scale(span)) is None:
                tamer, chance = _TAMER[style]
                style = tamer if self.random.random() < chance else style
            value = span.draw(self.random, style) if value is None else value
        self.made[name] = Choice(value, span)
        return value

    def weight(self, name: str) -> Fraction:
        """A share of a mixture. Fresh ones are spread evenly over the decades next to 0 and next to 1."""
        if (value := self._repeated(name, UNIT)) is None:
            decades = _WEIGHT_DECADES.get(self.style_of(name), 0)
            power = self.random.randint(1, self.random.choice((decades, (decades + 1) // 2)) or 1)
            value = Fraction(self.random.choice((1, 1, 2, 5)), 10**power) if decades else Fraction(1, 2)
            value = self.random.choice((value, 1 - value))
        self.made[name] = Choice(value, UNIT)
        return value

    def style_of(self, name: str, plainness: float = 0) -> Style:
        """A fresh candidate keeps some unknowns plain, so that the effect of the others stands out."""
        if (group := group_of(name)) not in self.styles:
            plain = not self.earlier and self.random.random() < _PLAIN_SHARE.get(group, plainness)
            self.styles[group] = Style.LEAST if plain else self.style
        return self.styles[group]

    def _in_scale(self, span: Span) -> Fraction | None:
        """Effects of like size compete, so some numbers of a candidate are powers of one scale."""
        random = self.random
        if span.low is None or span.low == span.high or random.random() < 0.6:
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

    def option(self, name: str, options: Sequence[Option], usual: Option | None = None) -> Option:
        """One of the options, which are listed from the simplest.

        Simple draws favour the first, and logarithmic ones the `usual` one.
        """
        span = _numbers(len(options))
        value = self._repeated(name, span)
        if value is None:
            style = self.style_of(name)
            draws = [self.random.randrange(len(options)) for _ in range(2 if style == Style.SIMPLE else 1)]
            value = Fraction(0 if style == Style.LEAST else min(draws))
            if style == Style.LOGARITHMIC and usual in options and self.random.random() < 0.7:
                value = Fraction(options.index(usual))
        self.made[name] = Choice(value, span, discrete=True)
        return options[int(value)]

    def _repeated(self, name: str, span: Span) -> Fraction | None:
        if name in self.changed:
            value = self.changed[name]
        elif name in self.earlier:
            value, old, discrete = self.earlier[name]
            if old is span or old == span:
                return value
            if not discrete and (self.follow or value not in span):
                value = span.carried(value, old)
        else:
            return None
        if value is None or value in span:
            return value
        return nearest if (nearest := span.nearest(value)) in span else None


@cache
def _numbers(count: int) -> Span:
    return Span(Fraction(0), Fraction(count - 1), integer=True)
