"""Curves from [0, 1] to [0, 1], of which signals, utilities and unspecified functions are made."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from verify.search.algebra import folded, times, total
from verify.search.candidates.choices import Choices
from verify.search.candidates.spans import UNIT, Span
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, num

INSIDE = Span(Fraction(0), Fraction(1), open_low=True, open_high=True)
SHARE = Span(Fraction(0), Fraction(1), open_low=True)
POSITIVE = Span(Fraction(0), open_low=True)
NON_NEGATIVE = Span(Fraction(0))
FROM_ONE = Span(Fraction(1))
WHOLE = Span(Fraction(1), integer=True)


class Family(NamedTuple):
    """An expression, and the range of each of its parameters."""

    text: str
    parameters: Mapping[str, Span] = {}

    def draw(self, choices: Choices, name: str) -> Term:
        drawn = {key: num(choices.number(f"{name}.{key}", span)) for key, span in self.parameters.items()}
        return filled(self.text, **drawn)


# Concave, from 0 at p = 0 to 1 at p = 1.
CONCAVE = (
    Family("p"),
    Family("1 - (1 - p)^m", {"m": WHOLE}),
    Family("1 - (1 - p)^m", {"m": FROM_ONE}),
    Family("min(1, m*p)", {"m": FROM_ONE}),
    Family("p^a", {"a": SHARE}),
    Family("if(p > 0, 1, 0)"),
)
RISING = (
    *CONCAVE[:2],
    Family("p^m", {"m": WHOLE}),
    Family("if(p >= x, 1, 0)", {"x": UNIT}),
    *CONCAVE[2:],
    Family("max(0, p - x)/(1 - x)", {"x": INSIDE}),
    Family("1 - (1 - p)^a", {"a": SHARE}),
)
ARBITRARY = (
    RISING[0],
    Family("(1 - p)^m", {"m": WHOLE}),
    *RISING[1:4],
    Family("(4*p*(1 - p))^m", {"m": WHOLE}),
    Family("if(p < x, 1, 0)", {"x": UNIT}),
    Family("abs(p - x)", {"x": UNIT}),
    *RISING[4:],
)


@lru_cache(maxsize=4096)
def filled(text: str, **values: Term) -> Term:
    def fill(term: Term) -> Term:
        if not term.free & values.keys():
            return term
        return folded(term.with_args(map(fill, term.args))) if term.args else values[term.name]

    return fill(parse(text))


def weights(choices: Choices, name: str, counts: Sequence[int] = (1, 1, 2, 2, 3)) -> dict[str, Fraction]:
    """The positive weights of a mixture, by the name of each part. They add up to 1 and may differ vastly."""
    count = choices.option(f"{name}.parts", counts, usual=1)
    left, found = Fraction(1), {}
    for index in range(count):
        weight = left if index == count - 1 else left * choices.weight(f"{name}.{index}.weight")
        if weight:
            found[f"{name}.{index}"] = weight
        left -= weight
    return found


def mixture(choices: Choices, name: str, families: Sequence[Family]) -> Term:
    return total(
        times(num(weight), choices.option(f"{part}.kind", families).draw(choices, part))
        for part, weight in weights(choices, name).items()
    )
