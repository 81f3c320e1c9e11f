"""Ranges of one number: drawing from them, stepping within them, and simplifying."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from random import Random

DECADES = 18  # wild draws run from 10^-18 to 10^18
_LONGEST = 32  # of a logarithmic draw of an integer: a climb goes on from there
FINEST = Fraction(1, 10**60)
SIMPLE = tuple(
    map(Fraction, ["1", "2", "1/2", "3", "1/3", "2/3", "1/4", "3/4", "4", "3/2", "5", "1/10", "10"])
)


class Style(IntEnum):
    LEAST = -1  # no chance at all: the simplest number, the first option
    SIMPLE = 0
    MODERATE = 1
    LOGARITHMIC = 2  # every number at once, evenly over the decades in which the model changes most
    WILD = 3


@dataclass(frozen=True, slots=True)
class Span:
    """The numbers between `low` and `high`; None is no bound. Integer spans have closed, whole ends."""

    low: Fraction | None = None
    high: Fraction | None = None
    open_low: bool = False
    open_high: bool = False
    integer: bool = False

    def __contains__(self, x: Fraction) -> bool:
        if self.low is not None and (x <= self.low if self.open_low else x < self.low):
            return False
        if self.high is not None and (x >= self.high if self.open_high else x > self.high):
            return False
        return not self.integer or x.denominator == 1

    @property
    def ends(self) -> list[Fraction]:
        return [end for end in (self.low, self.high) if end is not None and end in self]

    def above(self, bound: Fraction, strict: bool = False) -> "Span":
        """The part above the bound, or the span itself if that part is empty."""
        if self.integer:
            bound, strict = Fraction(math.floor(bound) + 1 if strict else math.ceil(bound)), False
        if self.low is not None and (bound, strict) <= (self.low, self.open_low):
            return self
        if self.high is not None and bound >= self.high and (strict or bound not in self):
            return self
        return Span(bound, self.high, strict, self.open_high, self.integer)

    def below(self, bound: Fraction, strict: bool = False) -> "Span":
        if self.integer:
            bound, strict = Fraction(math.ceil(bound) - 1 if strict else math.floor(bound)), False
        if self.high is not None and (bound, not strict) >= (self.high, not self.open_high):
            return self
        if self.low is not None and bound <= self.low and (strict or bound not in self):
            return self
        return Span(self.low, bound, self.open_low, strict, self.integer)

    def draw(self, random: Random, style: Style) -> Fraction:
        if self.low is not None and self.low == self.high:
            return self.low
        if style == Style.LEAST:
            first = next(([x] for x in (Fraction(0), *SIMPLE) if x in self), [])
            if plain := first + self.ends:
                return min(plain, key=complexity)
        while (x := self._proposal(random, style)) not in self:
            pass
        return x

    def _proposal(self, random: Random, style: Style) -> Fraction:
        low, high, chance = self.low, self.high, random.random
        if style == Style.LOGARITHMIC and chance() < 0.95:
            return self._logarithmic(random)
        if chance() < (0.2 if self.ends and not self.integer else 0.06):
            return random.choice(self.ends or [Fraction(0)])
        if not self.integer and chance() < (0.7 if style <= Style.SIMPLE else 0.15):
            return random.choice(SIMPLE) * random.choice((1, 1, -1))
        if low is None or high is None:
            size = _whole_size(random, style) if self.integer else _size(random, style)
            if high is not None and chance() < 0.75:
                return high - size
            return low + size if low is not None and chance() < 0.75 else size * random.choice((1, 1, -1))
        if self.integer:
            anywhere = chance() < 0.5 and (style == Style.WILD or high - low < 100)
            offset = random.randint(0, int(high - low)) if anywhere else _whole_size(random, style)
        elif style <= Style.SIMPLE:
            offset = (high - low) * Fraction(random.randint(1, 5), 6)
        elif chance() < 0.5:
            offset = (high - low) * Fraction(random.randint(1, 99), 100)
        else:
            offset = (high - low) * _decimal(random, -DECADES if style == Style.WILD else -4, 0)
        x = low + offset if random.random() < 0.6 else high - offset
        return x if self.integer or x not in self else self._rounded(x, high - low)

    def _logarithmic(self, random: Random) -> Fraction:
        """Mostly measured from the low end, where budgets are tiny and failure is rare."""
        low, high = self.low, self.high
        if self.integer:
            longest = _LONGEST if low is None or high is None else min(_LONGEST, int(high - low) + 1)
            size = Fraction(int(float(longest + 1) ** random.random() ** 0.7) - 1)
        elif low is None or high is None:
            size = Fraction(f"{10 ** random.uniform(-2.7, 2.3):.0e}")
        else:
            size = (high - low) * Fraction(f"{10 ** random.uniform(-4, 0):.0e}")
        if high is not None and (low is None or random.random() < 0.15):
            return high - size
        return size * random.choice((1, 1, -1)) if low is None else low + size

    def stepped(self, x: Fraction, step: float) -> Fraction:
        """A neighbour of x. Steps are relative to the distance from the ends, so every scale is as near."""
        if self.low is not None and self.low == self.high:
            return x
        factor = Fraction(math.exp(max(-20.0, min(20.0, step))))
        if self.integer:
            reach = min(abs(x - end) for end in self.ends or [Fraction(0)])
            change = max(1, round(reach * abs(factor - 1)))
            return self.nearest(x + change if step > 0 else x - change)
        if x in (self.low, self.high) or (not x and self.low is None and self.high is None):
            width = 1 if self.low is None or self.high is None else self.high - self.low
            inwards = 1 if x == self.low or (x != self.high and step > 0) else -1
            y = x + inwards * width * Fraction(min(abs(step), 4) / 8)
        elif self.low is not None and self.high is not None:
            odds = factor * (x - self.low) / (self.high - x)
            y = self.low + (self.high - self.low) * odds / (1 + odds)
        elif self.high is not None:
            y = self.high - (self.high - x) / factor
        else:
            y = (self.low or 0) + (x - (self.low or 0)) * factor
        if y not in self or not FINEST < abs(y - x) < 1 / FINEST:
            return x
        return self._rounded(y, abs(y - x))

    def repeated(self, before: Fraction, x: Fraction) -> Fraction:
        """Where the step from `before` to x leads if it is taken again."""
        pairs = [(x - end, before - end) for end in (self.low, self.high) if end is not None]
        if self.integer or not pairs or any(now * then <= 0 for now, then in pairs):
            return 2 * x - before
        ratio = pairs[0][0] / pairs[0][1]
        ratio = (
            ratio * pairs[1][1] / pairs[1][0] if len(pairs) == 2 else 1 / ratio if self.low is None else ratio
        )
        return self.stepped(x, math.log(ratio.numerator) - math.log(ratio.denominator))

    def _rounded(self, x: Fraction, change: Fraction) -> Fraction:
        """A short decimal near x, off by little beside `change` and the distance to the ends."""
        room = min([change / 8, *(abs(x - end) / 8 for end in (self.low, self.high) if end is not None)])
        return round(x, -decade(room)) if room else x

    def nearest(self, x: Fraction) -> Fraction:
        """The closest point of the span with its ends."""
        x = Fraction(round(x)) if self.integer else x
        x = x if self.low is None else max(x, self.low)
        return x if self.high is None else min(x, self.high)

    def carried(self, x: Fraction, old: "Span") -> Fraction:
        """The point that lies in this span as x lay in the old one."""
        pairs = ((old.low, self.low), (old.high, self.high))
        moves = [(abs(x - was), now - was) for was, now in pairs if was is not None and now is not None]
        if len(moves) == 2 and not self.integer and (width := moves[0][0] + moves[1][0]):
            y = x + (moves[0][1] * moves[1][0] + moves[1][1] * moves[0][0]) / width
            return self._rounded(y, abs(y - x)) if y in self else y
        # On both ends at once, as a prior's steepness is at G = 0, it goes with the one that moves.
        return x + min(moves, key=lambda move: (move[0], -abs(move[1])))[1] if moves else x

    def simpler(self, x: Fraction) -> list[Fraction]:
        """Members that are simpler than x, the simplest first."""
        found = {y for y in (*self.ends, *_roundings(x, self.integer)) if y in self}
        if self.high is not None and 0 < (gap := self.high - x) < abs(x) / 10:
            found |= {y for rounded in _roundings(gap, self.integer) if (y := self.high - rounded) in self}
        return sorted((y for y in found if complexity(y) < complexity(x)), key=complexity)


UNIT = Span(Fraction(0), Fraction(1))


def _roundings(x: Fraction, integer: bool) -> Iterator[Fraction]:
    yield from (Fraction(0), *(simple if x > 0 else -simple for simple in SIMPLE))
    if not x:
        return
    yield from (-x, Fraction(math.floor(x)), Fraction(math.ceil(x)))
    size, sign = decade(abs(x)), 1 if x > 0 else -1
    for power in {size, size + 1, size // 2, size * 3 // 4, size - 1, size + 2}:
        yield sign * Fraction(10) ** power
    for digits in (0, 1, 2, 3, 4, 6, 9, 12, 18):
        yield round(x, digits - size)
        yield x.limit_denominator(10 ** (digits + 1))
    if integer:
        yield from (x - sign * (abs(x) // 2**halvings) for halvings in range(1, 12))
        yield x - sign


def complexity(x: Fraction) -> tuple[int, bool]:
    return (abs(x.numerator) + x.denominator) * x.denominator, x < 0


def decade(x: Fraction) -> int:
    return math.floor(math.log10(x.numerator) - math.log10(x.denominator))


def _decimal(random: Random, first: int, last: int) -> Fraction:
    """One digit, between 10^first and 10^last."""
    return random.choice((1, 1, 2, 3, 5, 7)) * Fraction(10) ** random.randrange(first, last)


def _size(random: Random, style: Style) -> Fraction:
    if style <= Style.SIMPLE:
        return random.choice(SIMPLE)
    if style == Style.WILD:
        return _decimal(random, -DECADES, DECADES) if random.random() < 0.5 else _decimal(random, 0, 4)
    return _decimal(random, -2, 2) if random.random() < 0.6 else Fraction(random.randint(1, 40), 4)


def _whole_size(random: Random, style: Style) -> Fraction:
    if style == Style.WILD and random.random() < 0.6:
        return Fraction(round(10 ** random.uniform(1, random.choice((2, 2, 3, DECADES)))))
    return Fraction(random.randint(0, 3 if style <= Style.SIMPLE else random.choice((5, 15))))
