"""Fractions, intervals of them, and polynomials in a variable of integration."""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest

import mpmath

from .trees import Unknown

ZERO, ONE = Fraction(0), Fraction(1)
_MP = mpmath.mp.clone()
_MP.dps = 120
_ERROR = Fraction(1, 2**330)


class Undefined(Exception):
    """There is surely no value."""


class _Ring:
    def __neg__(self):
        return self * -ONE

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other


class Interval(_Ring):
    def __init__(self, low, high):
        self.low, self.high = low, high

    def __add__(self, other):
        if isinstance(other, Polynomial):
            return other + self
        low, high = ends(other)
        return Interval(self.low + low, self.high + high)

    def __mul__(self, other):
        if isinstance(other, Polynomial):
            return other * self
        return hull(*(x * y for x in ends(self) for y in ends(other)))

    __radd__, __rmul__ = __add__, __mul__


class Polynomial(_Ring):
    def __init__(self, coefficients):
        if len(coefficients) > 60:
            raise Unknown("the degree is too high")
        self.coefficients = coefficients

    def __add__(self, other):
        return Polynomial([a + b for a, b in zip_longest(*map(coefficients, (self, other)), fillvalue=ZERO)])

    def __mul__(self, other):
        found = [ZERO] * (len(self.coefficients) + len(coefficients(other)) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(coefficients(other)):
                found[i + j] += a * b
        return Polynomial(found)

    __radd__, __rmul__ = __add__, __mul__


VARIABLE = Polynomial([ZERO, ONE])


def coefficients(x):
    return x.coefficients if isinstance(x, Polynomial) else [x]


def ends(x):
    if isinstance(x, Polynomial):
        raise Unknown("the integrand is no polynomial")
    return (x.low, x.high) if isinstance(x, Interval) else (x, x)


def hull(*numbers):
    low, high = min(numbers), max(numbers)
    return low if low == high else Interval(low, high)


def signs(x):
    low, high = ends(x)
    return set(range((low > 0) - (low < 0), (high > 0) - (high < 0) + 1))


def holds(x, *wanted):
    """Whether the sign is one of those wanted."""
    if len(answers := {sign in wanted for sign in signs(x)}) > 1:
        raise Unknown("too close to call")
    return answers.pop()


def require(condition):
    if not condition:
        raise Undefined


def is_whole(x):
    low, high = ends(x)
    if low < high and math.ceil(low) <= high:
        raise Unknown("it may be an integer")
    return low == high and low.denominator == 1


def whole(x, limit=400):
    require(is_whole(x))
    if abs(x) > limit:
        raise Unknown("the integer is too large")
    return int(x)


def divide(a, b):
    require(not holds(b, 0))
    return a * hull(*(ONE / end for end in ends(b)))


def power(x, y):
    if is_whole(y):
        if (count := whole(y)) < 0:
            return divide(ONE, power(x, -y))
        if isinstance(x, Polynomial):
            return math.prod([x] * count, start=ONE)
        if count * max(end.numerator.bit_length() + end.denominator.bit_length() for end in ends(x)) > 20_000:
            raise Unknown("the power is too long")
        return hull(*(end**count for end in (*ends(x), *[ZERO] * (0 in signs(x)))))
    require(holds(x, 0, 1))
    if 0 in signs(x):
        require(holds(y, 1) or not holds(x, 0))
        if not holds(y, 1):
            raise Unknown("the base may be zero")
        return x if holds(x, 0) else hull(ZERO, *ends(power(ends(x)[1], y)))
    found = exp(y * ln(x))
    if isinstance(x, Fraction) and isinstance(y, Fraction) and y.denominator < 9 and abs(y) < 9:
        guess = ends(found)[0].limit_denominator(10**9)
        return guess if guess**y.denominator == x**y.numerator else found
    return found


@lru_cache(maxsize=4096)
def _near(name, x):
    if abs(x) > 500 and name != "ln":
        raise Unknown("the argument is too large")
    value = getattr(_MP, name)(_MP.mpf(x.numerator) / x.denominator)
    centre = int(_MP.sign(value)) * int(value.man) * Fraction(2) ** int(value.exp)
    error = _ERROR * (abs(centre) + (name == "ln"))
    return centre - error, centre + error


def _rising(name, known):
    def function(x):
        return hull(*(y for end in ends(x) for y in ([known[end]] if end in known else _near(name, end))))

    return function


exp, _ln = _rising("exp", {0: ONE}), _rising("ln", {1: ZERO})


def ln(x):
    require(holds(x, 1))
    return _ln(x)


def _gamma(x):
    if not isinstance(x, Fraction):
        raise Unknown("Gamma is not monotone")
    return _factorial(x - 1) if is_whole(x) else hull(*_near("gamma", x))


def _beta(x, y):
    require(holds(x, 1) and holds(y, 1))
    return divide(_gamma(x) * _gamma(y), _gamma(x + y))


def _factorial(m):
    require(is_whole(m) and m >= 0)
    return Fraction(math.factorial(whole(m)))


def binomial(top, count):
    factors = [(top - j) * Fraction(1, j + 1) for j in range(whole(count))]
    return math.prod(factors, start=ONE) if count >= 0 else ZERO


def _endwise(function):
    return lambda *xs: hull(*(Fraction(function(*side)) for side in zip(*map(ends, xs), strict=True)))


least, greatest = _endwise(min), _endwise(max)

FUNCTIONS = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": divide,
    "^": power,
    "neg": lambda x: -x,
    "abs": lambda x: greatest(x, -x, ZERO),
    "sign": lambda x: hull(*map(Fraction, signs(x))),
    "min": least,
    "max": greatest,
    "floor": _endwise(math.floor),
    "ceil": _endwise(math.ceil),
    "sqrt": lambda x: power(x, ONE / 2),
    "exp": exp,
    "ln": ln,
    "log": lambda x, *base: divide(ln(x), ln(*base)) if base else ln(x),
    "log2": lambda x: divide(ln(x), ln(2 * ONE)),
    "pi": lambda: 4 * hull(*_near("atan", ONE)),
    "normal_cdf": _rising("ncdf", {0: ONE / 2}),
    "binomial": binomial,
    "factorial": _factorial,
    "Gamma": _gamma,
    "Beta": _beta,
}
