"""What a variable runs over: a range such as 0.001..1, or a list such as 0,5,20."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from verify.symbolic.reading import read
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse_expression

POINTS = 21
MAX_POINTS = 100_000
EVERY_INTEGER = 200  # a range of integers is thinned only if it is longer
_LOG_RATIO = 100
_INFINITE = {"inf": 1, "+inf": 1, "oo": 1, "∞": 1, "-inf": -1, "-oo": -1, "-∞": -1}
_HOW = "write a range as LOW..HIGH, or list the values as in 0,5,20"


@dataclass(frozen=True)
class Axis:
    """Either `values`, or a range whose ends may name other variables. None is an infinite end."""

    name: str
    values: tuple[str, ...] = ()
    low: str | None = None
    high: str | None = None
    points: int | None = None
    scale: str | None = None  # "log" or "linear"

    @property
    def texts(self) -> tuple[str, ...]:
        return self.values or tuple(end for end in (self.low, self.high) if end is not None)

    @property
    def needs(self) -> frozenset[str]:
        return frozenset().union(*(parse_expression(text).free for text in self.texts))

    @property
    def hypothesis(self) -> str:
        if self.values:
            return " or ".join(f"{self.name} == {value}" for value in self.values)
        return " <= ".join(filter(None, (self.low, self.name, self.high))) if self.texts else ""

    def __str__(self) -> str:
        if self.values:
            return f"{self.name} = {', '.join(self.values)}"
        return f"{self.name} from {self.low or '-inf'} to {self.high or 'inf'}"

    def is_logarithmic(self, low: Fraction | float, high: Fraction | float) -> bool:
        if self.scale == "log" and low <= 0:
            raise InputError(f"a log scale needs a positive range, and {self.name} starts at {self.low}")
        return self.scale == "log" or (self.scale is None and low > 0 and high >= _LOG_RATIO * low)

    def grid(
        self, value: Callable[[str], tuple[str, Fraction]], whole: bool, points: int | None
    ) -> list[str]:
        """`value` gives an end or a listed value as a closed text, and as a fraction that is near it."""
        if self.values:
            return list(dict.fromkeys(value(text)[0] for text in self.values))
        if self.low is None or self.high is None:
            raise InputError(f"a sweep needs two finite ends for {self.name}")
        (first, low), (last, high), count = value(self.low), value(self.high), self.points or points
        if whole:
            low, high = Fraction(math.ceil(low)), Fraction(math.floor(high))
            if high - low < (count or EVERY_INTEGER):
                return list(map(str, range(int(low), int(high) + 1)))
        if low >= high:
            return [first] * (low == high)
        inner = _spread(low, high, count or POINTS, self.is_logarithmic(low, high))
        if whole:
            return list(dict.fromkeys(str(round(x)) for x in (low, *inner, high)))
        return [first, *map(number_text, inner), last]


def _spread(low: Fraction, high: Fraction, count: int, logarithmic: bool) -> list[Fraction]:
    """The points between the ends, as short decimals: exact arithmetic on those is quick."""
    wide = Context(prec=40 + max(0, _decade(max(abs(low), abs(high)) / (high - low))))
    first, last = (wide.divide(end.numerator, end.denominator) for end in (low, high))
    found = []
    for index in range(1, count - 1):
        if logarithmic:
            ratio = wide.power(wide.divide(last, first), wide.divide(1, count - 1))
            point = Fraction(wide.multiply(first, wide.power(ratio, index)))
            step = point - point / Fraction(ratio)
        else:
            point = low + (step := (high - low) / (count - 1)) * index
        found.append(round(point, 1 - _decade(step)))
    return found


def _decade(x: Fraction) -> int:
    return math.floor(math.log10(x.numerator) - math.log10(x.denominator) + 1e-12)


def number_text(x: Fraction) -> str:
    """A decimal if it ends, and else the fraction."""
    places = x.denominator.bit_length()  # at least as many as the decimal has
    if places > 13_000 or 10**places % x.denominator:
        return str(x)
    exact = Context(prec=x.numerator.bit_length() + places)
    short = exact.divide(Decimal(x.numerator), x.denominator).normalize(exact)
    return f"{short:f}" if -8 < short.adjusted() < 16 else f"{short:e}".replace("+", "")


def tidy(text: str) -> str:
    return text if (x := rational_value(parse_expression(text))) is None else number_text(x)


def read_axis(name: str, over: Any) -> Axis:
    """From text, a pair (low, high), a sympy Interval, or any other collection of values."""
    if isinstance(over, str):
        axis = _from_text(name, over)
    elif hasattr(over, "left_open"):
        if any(
            is_open and end.is_finite
            for is_open, end in ((over.left_open, over.start), (over.right_open, over.end))
        ):
            raise InputError(f"the range of {name} must be closed: put a strict bound among the hypotheses")
        axis = _between(name, over.start, over.end)
    elif isinstance(over, tuple) and len(over) == 2:
        axis = _between(name, *over)
    elif isinstance(over, Collection) and not isinstance(over, bytes | dict):
        if len(over) > MAX_POINTS:
            raise LimitError(f"too many values for {name}: the limit is {MAX_POINTS:,}")
        if not len(over):
            raise InputError(f"there are no values for {name}")
        axis = Axis(name, tuple(str(read(x)) for x in (sorted(over) if isinstance(over, set) else over)))
    else:
        raise InputError(f"for {name}, give a pair (low, high), a list, or text such as '0.001..1'")
    try:
        if name in axis.needs:
            raise InputError("it cannot depend on the variable itself")
    except InputError as error:
        raise type(error)(f"in the range of {name}: {error}") from None
    ends = [rational_value(parse_expression(text)) for text in axis.texts]
    if (
        not axis.values
        and len(ends) == 2
        and ends[0] is not None
        and ends[1] is not None
        and ends[0] > ends[1]
    ):
        raise InputError(f"the range of {name} runs backwards: write {axis.high}..{axis.low}")
    return axis


def _between(name: str, low: Any, high: Any, points: int | None = None, scale: str | None = None) -> Axis:
    ends: list[str | None] = []
    for end, side in ((low, -1), (high, 1)):
        if (infinite := _INFINITE.get(str(end).strip())) == -side:
            raise InputError(f"the range of {name} runs backwards")
        ends.append(None if infinite else str(read(end)).strip())
    return Axis(name, (), ends[0], ends[1], points, scale)


def _from_text(name: str, text: str) -> Axis:
    body, *options = (part.strip() for part in text.split(":"))
    low, dots, high = re.sub(r"\.{3}|…", "..", body).partition("..")
    listed = _split(body)
    if any(re.fullmatch(r"0[0-9]+%?(\.\..*)?", item) for item in listed[1:]) or (dots and listed[1:]):
        raise InputError(f"in {name}={text[:40]}: a decimal has a point, not a comma; {_HOW}")
    if not all(listed) or (options and not dots) or (dots and not (low.strip() and high.strip())):
        raise InputError(f"cannot read {name}={text[:40]}: {_HOW}")
    if not dots:
        return Axis(name, tuple(str(read(item)) for item in listed))
    counts = [option for option in options if re.fullmatch("[0-9]{1,9}", option)]
    scales = [option for option in options if option in ("log", "linear")]
    if len(counts) > 1 or len(scales) > 1 or len(counts + scales) < len(options):
        raise InputError(
            f"after the range of {name} may come :POINTS and :log or :linear, as in 1..1000:7:log"
        )
    return _between(name, low, high, point_count(counts[0]) if counts else None, next(iter(scales), None))


def point_count(count: Any) -> int | None:
    if count is None:
        return None
    if not re.fullmatch("[0-9]{1,9}", str(count)) or int(count) < 2:
        raise InputError(f"the number of points must be a whole number, at least 2, not {str(count)[:20]}")
    if int(count) > MAX_POINTS:
        raise LimitError(f"too many points: the limit is {MAX_POINTS:,}")
    return int(count)


def _split(text: str) -> list[str]:
    """At the commas outside all brackets."""
    items, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]
