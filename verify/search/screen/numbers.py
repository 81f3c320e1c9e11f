"""Arithmetic on exact numbers, balls, and arrays that hold a function's values at many points."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb, fmpq

from verify.trusted.errors import Undecided, Undefined

Number = Any  # fmpq, arb or ndarray; a complex array carries a derivative in its imaginary part
Array = np.ndarray

BITS = 192
MAX_EXACT_BITS = 3_000
ZERO, ONE = fmpq(0), fmpq(1)
_erfc = np.vectorize(math.erfc, otypes=[float])


class Doubtful(Undecided):
    """The screen cannot tell, but the rigorous evaluator may."""


def floating(x: Number) -> Any:
    return x if type(x) is Array else float(x) if type(x) is arb else float(arb(x))


def fraction(x: Number) -> Fraction:
    """The number, or the middle of its ball."""
    if type(x) is fmpq:
        return Fraction(int(x.p), int(x.q))
    mantissa, exponent = (+x).mid().man_exp() if x.is_finite() else (0, math.inf)
    if abs(exponent) > MAX_EXACT_BITS:
        raise Undecided("a number is out of range")
    return int(mantissa) * Fraction(2) ** int(exponent)


def sign(x: Number) -> int | None:
    """None for a ball around zero."""
    return 1 if x > 0 else -1 if x < 0 else 0 if x == 0 else None


def sure_sign(x: Number) -> int:
    if (found := sign(x)) is None:
        raise Doubtful("a number is too near zero")
    return found


def whole(x: Number) -> int:
    if type(x) is not fmpq:
        raise Doubtful("a number may be an integer")
    if x.q != 1:
        raise Undefined(f"{x} is not an integer")
    return int(x.p)


def _lifted(on_numbers: Callable[..., Number], on_arrays: Callable[..., Any]) -> Callable[..., Number]:
    def operation(a: Number, b: Number) -> Number:
        if type(a) is Array or type(b) is Array:
            return on_arrays(floating(a), floating(b))
        result = on_numbers(a, b)
        return arb(result) if type(result) is fmpq and result.height_bits() > MAX_EXACT_BITS else result

    return operation


def _divide(a: Number, b: Number) -> Number:
    if not sure_sign(b):
        raise Undefined("a division by zero")
    return a / b


def _power(base: Number, exponent: Number) -> Number:
    is_whole = type(exponent) is fmpq and exponent.q == 1
    if is_whole and 0 <= exponent <= 8 and type(base) is arb:  # Arb's power of a ball around zero is nan
        return math.prod([base] * int(exponent.p), start=ONE)
    if not (direction := sure_sign(base)):
        if (rising := sure_sign(exponent)) < 0:
            raise Undefined("a negative power of zero")
        return ZERO if rising else ONE
    if direction < 0:
        return _power(-base, exponent) * (-1 if whole(exponent) % 2 else 1)
    if type(base) is fmpq:
        if base == 1:
            return ONE
        if is_whole and base.height_bits() * abs(exponent.p) <= MAX_EXACT_BITS:
            return base ** int(exponent.p)
        if type(exponent) is fmpq and exponent.q == 2 and base.p.is_square() and base.q.is_square():
            return _power(fmpq(base.p.isqrt(), base.q.isqrt()), 2 * exponent)
    return arb(base) ** arb(exponent)


def _array_power(base: Any, exponent: Any) -> Array:
    if np.iscomplexobj(base) and not np.iscomplexobj(exponent):
        rate = np.where(exponent == 0, 0, exponent * base.real ** (exponent - 1))
        return base.real**exponent + 1j * rate * base.imag
    return base**exponent


def _extreme(pick_first: Callable[[Any, Any], Any], of_balls: str) -> Callable[..., Number]:
    def on_numbers(a: Number, b: Number) -> Number:
        return a if pick_first(a, b) else b if pick_first(b, a) else getattr(arb(a), of_balls)(arb(b))

    return _lifted(on_numbers, lambda a, b: np.where(pick_first(a.real, b.real) | np.isnan(a), a, b))


def _unary(
    on_number: Callable[[Number], Number], on_array: Callable[[Array], Array]
) -> Callable[..., Number]:
    return lambda x: on_array(x) if type(x) is Array else on_number(x)


def _ln(x: Number) -> Number:
    if sure_sign(x) <= 0:
        raise Undefined("the logarithm of a number that is not positive")
    return ZERO if x == 1 else arb(x).log()


def _floor(x: Number) -> Number:
    if (found := x.floor() if type(x) is fmpq else x.floor().unique_fmpz()) is None:
        raise Doubtful("a number may be an integer")
    return fmpq(found)


def _normal_cdf(x: Array) -> Array:
    value = _erfc(-x.real / math.sqrt(2)) / 2
    return (
        value + 1j * x.imag * np.exp(-(x.real**2) / 2) / math.sqrt(2 * math.pi)
        if np.iscomplexobj(x)
        else value
    )


def _binomial(top: Number, bottom: Number) -> Number:
    count = whole(bottom)
    if type(top) is fmpq and top.q == 1 and top >= 0 and count >= 0:
        if count > top or min(count, int(top.p) - count) * top.height_bits() <= MAX_EXACT_BITS:
            return fmpq(math.comb(int(top.p), count))
        return (arb(top + 1).lgamma() - arb(count + 1).lgamma() - arb(top - count + 1).lgamma()).exp()
    if count > 60:
        raise Undecided("a binomial coefficient is too long")
    result = ONE if count >= 0 else ZERO
    for index in range(count):
        result = multiply(result, divide(subtract(top, fmpq(index)), fmpq(index + 1)))
    return result


add, subtract, multiply = (_lifted(op, op) for op in (operator.add, operator.sub, operator.mul))
divide, power = _lifted(_divide, operator.truediv), _lifted(_power, _array_power)

OPERATIONS = {"+": add, "-": subtract, "*": multiply, "/": divide, "^": power}
# Forms of the commonest built-ins that stay exact, or carry a derivative. The table gives all the others.
QUICK: dict[str, Callable[..., Number]] = {
    "ln": _unary(_ln, np.log),
    "exp": _unary(lambda x: ONE if x == 0 else arb(x).exp(), np.exp),
    "sqrt": lambda x: power(x, fmpq(1, 2)),
    "abs": _unary(abs, lambda x: x * np.sign(x.real)),
    "sign": _unary(lambda x: fmpq(sure_sign(x)), lambda x: np.sign(x.real)),
    "floor": _unary(_floor, lambda x: np.floor(x.real)),
    "normal_cdf": _unary(lambda x: (-arb(x) / arb(2).sqrt()).erfc() / 2, _normal_cdf),
    "min": _extreme(operator.le, "min"),
    "max": _extreme(operator.ge, "max"),
    "binomial": _binomial,
}
