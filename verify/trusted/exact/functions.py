"""The built-ins on exact values, under the names that their table gives.

Each asks the region for the signs that its domain needs.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpz

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import balls
from verify.trusted.exact.cells import Cells
from verify.trusted.exact.clearing import cleared, is_small, normalised, ratio
from verify.trusted.exact.forms import (
    HALF,
    MAX_BITS,
    ONE,
    RING,
    ZERO,
    Atom,
    Form,
    TooLarge,
    Value,
    as_polynomial,
    coefficients,
    fits,
    gathered,
    levels,
    lone,
    polynomial,
    product_of,
    raised,
    terms_of,
    total,
)

Powers = list[tuple[Atom, fmpq]]

MAX_FACTORS = 30_000
_EXPAND_UP_TO = 48
_BITS_PER_STEP = 100
_GAMMA_BLOCK = 4096
_MAX_SHIFT = 200


def add(a: Value, b: Value, _: Cells) -> Value:
    return a + b


def subtract(a: Value, b: Value, _: Cells) -> Value:
    return a - b


def negate(value: Value, _: Cells) -> Value:
    return -value


def multiply(a: Value, b: Value, _: Cells) -> Value:
    return within_size(a * b)


def within_size(value: Value) -> Value:
    if isinstance(value, fmpq) and value.height_bits() > 8 * MAX_BITS:
        raise TooLarge(f"a number has more than {8 * MAX_BITS} bits")
    return value


def sign(value: Value, region: Cells) -> Value:
    return fmpq(region.sign(value))


def absolute(value: Value, region: Cells) -> Value:
    return value * region.sign(value)


def least(a: Value, b: Value, region: Cells) -> Value:
    return a if region.sign(b - a) >= 0 else b


def greatest(a: Value, b: Value, region: Cells) -> Value:
    return b if region.sign(b - a) >= 0 else a


def pi(_: Cells) -> Value:
    return lone(Atom("pi"))


def divide(a: Value, b: Value, region: Cells) -> Value:
    if not region.sign(b):
        raise Undefined("division by zero")
    if isinstance(b, fmpq):
        return a * (1 / b)
    quotient = ratio(a, b)
    return a * power(b, -ONE, region) if quotient is None else quotient


def power(base: Value, exponent: Value, region: Cells) -> Value:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if isinstance(base, fmpq) and (base or exponent >= 0) and fits(base, exponent):
            region.spend(abs(int(exponent.p)) * max(base.height_bits() - 1, 0) // _BITS_PER_STEP)
            return base ** int(
                exponent.p % 2 + 2 * (exponent != 0) if base.height_bits() <= 1 else exponent.p
            )
        if isinstance(base, Form) and exponent >= 0 and is_small(base, int(exponent.p), _EXPAND_UP_TO):
            return raised(base, int(exponent.p))
    if (side := region.sign(base)) == 0:
        if (direction := region.sign(exponent)) < 0:
            raise Undefined("zero to a negative power")
        return ZERO if direction else ONE
    if side < 0:
        count = whole(exponent, region, "a negative number to a power that is not an integer")
        return power(-base, fmpq(count), region) * (-1 if count % 2 else 1)
    if isinstance(exponent, Form):
        return exp(exponent * ln(base, region))
    scale, powers = region.once(_factored, base) if isinstance(base, Form) else (base, [])
    if exponent.q == 1 and fits(scale, exponent):
        return product_of((a, e * exponent) for a, e in powers) * power(scale, exponent, region)
    return product_of((atom, e * exponent) for atom, e in [*powers, *_primes(scale)])


def _factored(value: Value, region: Cells) -> tuple[fmpq, Powers]:
    """A value that is positive on the cell, as a rational times powers of positive atoms."""
    common, rest = cleared(value)
    powers = [(atom, e) for atom, e in common if atom.is_positive]
    factors = [(lone(atom), e) for atom, e in common if not atom.is_positive]
    if isinstance(rest, fmpq):
        scale = abs(rest)
    elif (poly := as_polynomial(rest)) is not None:
        content, parts = poly.factor()
        scale = abs(content)
        factors += [(polynomial(part), fmpq(count)) for part, count in parts]
    else:
        scale, rest = normalised(rest)
        factors.append((rest, ONE))
    # Where the product has no zero, neither has a factor, so one point shows its sign.
    return scale, powers + [(Atom("base", part * region.sign_at_a_point(part)), e) for part, e in factors]


def _primes(number: fmpq) -> Powers:
    """Small factors are split off, so that ln(6) meets ln(2) and ln(3). A large one need not be prime."""
    found = []
    for part, direction in ((number.p, 1), (number.q, -1)):
        for factor, count in part.factor() if part.bit_length() <= 64 else part.factor(trial_limit=200):
            for degree in (2, 3, 5, 7):
                while factor > 1 and (root := factor.root(degree)) ** degree == factor:
                    factor, count = root, count * degree
            found.append((Atom("base", fmpq(factor)), fmpq(direction * count)))
    return found


def ln(value: Value, region: Cells) -> Value:
    if region.sign(value) <= 0:
        raise Undefined("the logarithm of a number that is not positive")
    scale, powers = _factored(value, region)
    return total(
        e * (a.argument if a.kind == "exp" else lone(Atom("ln", a.argument if a.kind == "base" else lone(a))))
        for a, e in [*powers, *_primes(scale)]
    )


def exp(value: Value, _: Cells | None = None) -> Value:
    powers = []
    for monomial, poly in terms_of(value).items():
        for exponents, coefficient in poly.terms():
            if [(atom.kind, e) for atom, e in monomial] == [("ln", 1)] and not any(exponents):
                powers.append((Atom("base", monomial[0][0].argument), coefficient))
            else:
                unit = gathered([(monomial, RING.from_dict({exponents: 1}))])
                powers.append((Atom("exp", unit), coefficient))
    return product_of(powers)


def sqrt(value: Value, region: Cells) -> Value:
    if region.sign(value) < 0:
        raise Undefined("the square root of a negative number")
    return power(value, HALF, region)


def normal_cdf(value: Value, _: Cells | None = None) -> Value:
    if not (terms := terms_of(value)):
        return HALF
    if terms[min(terms)].leading_coefficient() > 0:
        return 1 - lone(Atom("normal", -value))
    return lone(Atom("normal", value))


def floor(value: Value, region: Cells) -> fmpq:
    if isinstance(value, fmpq):
        return fmpq(value.floor())
    sample = region.at_a_point(value)
    for enclosure in balls.refinements(sample):
        if enclosure.rad() < HALF / 2:
            guess = fmpq((balls.exact(enclosure.mid()) + HALF).floor())
            guess -= int(region.sign(value - guess) < 0)
            if region.sign(value - guess) >= 0 > region.sign(value - guess - 1):
                return guess
            break
    raise Undecided("the integer part of a number could not be found")


def is_integer(value: Value, region: Cells) -> bool:
    return value.q == 1 if isinstance(value, fmpq) else region.sign(value - floor(value, region)) == 0


def whole(value: Value, region: Cells, complaint: str) -> int:
    if not is_integer(value, region):
        raise Undefined(complaint)
    return int(floor(value, region).p)


def binomial(top: Value, bottom: Value, region: Cells) -> Value:
    count = whole(bottom, region, "a binomial coefficient whose lower entry is not an integer")
    if isinstance(top, fmpq) and top.q == 1 and top >= 0:
        count = min(count, int(top.p) - count)
        if count > MAX_FACTORS:
            return gamma_ratio([top + 1], [fmpq(count + 1), top - count + 1])
    if count < 0:
        return ZERO
    if count > (MAX_FACTORS if isinstance(top, fmpq) else 200):
        raise TooLarge("a binomial coefficient has too many factors")
    if isinstance(top, fmpq):
        region.spend(count * top.height_bits() // (10 * _BITS_PER_STEP))
        return rising(top - count + 1, count) / math.factorial(count)
    result: Value = fmpq(1, math.factorial(count))
    for index in range(count):
        region.spend(len(terms_of(result)) * len(top.terms))
        result *= top - index
    return result


def rising(start: fmpq, count: int) -> fmpq:
    """start*(start + 1)*...*(start + count - 1)."""
    if count * start.height_bits() > 4 * MAX_BITS:
        raise TooLarge("a product of factors is too large")
    return fmpq(_progression(int(start.p), int(start.q), count), start.q**count)


@lru_cache(maxsize=512)
def _progression(first: int, step: int, count: int) -> fmpz:
    if step == 1 and first > 0:
        return fmpz(first).rising(count)
    if count <= 32:
        return fmpz(math.prod(range(first, first + step * count, step)))
    # Cutting at a power of two lets products of nearly the same length share their parts.
    part = 1 << (count - 1).bit_length() - 1
    return _progression(first, step, part) * _progression(first + step * part, step, count - part)


def factorial(value: Value, region: Cells) -> Value:
    complaint = "the factorial of a number that is not one of 0, 1, 2, ..."
    if (count := whole(value, region, complaint)) < 0:
        raise Undefined(complaint)
    return gamma(fmpq(count + 1), region)


def gamma(value: Value, region: Cells) -> Value:
    """Moved by whole steps to a standard argument, so that Gamma(x + 1) meets x*Gamma(x)."""
    if isinstance(value, fmpq):
        steps = int(value.ceil() - 1)
        region.spend(min(abs(steps), MAX_FACTORS) * value.height_bits() // (10 * _BITS_PER_STEP))
        if steps >= 0:
            return gamma_ratio([value], [value - steps]) * _gamma(value - steps, 1)
        if value.q == 1:
            raise Undefined("Gamma at zero or a negative integer")
        return _gamma(value - steps, 1) * (1 / rising(value, -steps))
    steps = int(value.terms.get((), RING.constant(0))(*[ZERO] * RING.nvars()).ceil() - 1)
    steps = steps if abs(steps) <= _MAX_SHIFT else 0
    while region.sign(value - steps) <= 0:
        if (steps := steps - 1) < -_MAX_SHIFT:
            raise TooLarge(f"Gamma is computed at irrational numbers above -{_MAX_SHIFT}")
    region.spend(steps * steps // 10 + abs(steps))
    result = lone(Atom("gamma", value - steps))
    for step in range(steps):
        result *= value - step - 1
    for step in range(-steps):
        result = divide(result, value + step, region)
    return result


def gamma_ratio(above: Iterable[fmpq], below: Iterable[fmpq]) -> Value:
    """A quotient of Gamma functions at positive rationals. Those a whole number apart cancel."""
    tops, bottoms = list(above), list(below)
    if len(tops) != len(bottoms):
        (tops if len(tops) < len(bottoms) else bottoms).append(ONE)
    result: Value = ONE
    gaps = [(abs(a - b), a, b) for a in tops for b in bottoms if a.q == b.q and (a - b).q == 1]
    for gap, a, b in sorted(gaps):
        if gap <= MAX_FACTORS and a in tops and b in bottoms:
            tops.remove(a)
            bottoms.remove(b)
            result *= rising(b, int(gap.p)) if a >= b else 1 / rising(a, int(gap.p))
    for x, direction in [*((a, 1) for a in tops), *((b, -1) for b in bottoms)]:
        result *= _gamma(x, direction)
    return result


@lru_cache(maxsize=4096)
def _gamma(x: fmpq, direction: int) -> Value:
    steps = int(x.ceil() - 1) % _GAMMA_BLOCK
    anchor, factor = x - steps, rising(x - steps, steps) ** direction
    if anchor == HALF:
        return factor * lone(Atom("pi"), HALF * direction)
    return factor if anchor == 1 else factor * lone(Atom("gamma", anchor), fmpq(direction))


def substitute(value: Value, level: int, point: Value, region: Cells) -> Value:
    """The value at a point of the cell, or at an end where it extends plainly. Otherwise Undefined."""
    if level not in levels(value):
        return value
    parts = []
    for monomial, poly in terms_of(value).items():
        term = polynomial_at(poly, level, point) * product_of(f for f in monomial if level not in f[0].levels)
        for atom, exponent in monomial:
            if level in atom.levels:
                term *= applied(atom, substitute(atom.argument, level, point, region), exponent, region)
        parts.append(term)
    return total(parts)


def applied(atom: Atom, inner: Value, exponent: fmpq, region: Cells) -> Value:
    """A power of the atom, with another argument."""
    if atom.kind == "exp":
        return exp(inner * exponent)
    if atom.kind in ("ln", "normal", "gamma"):
        inner = {"ln": ln, "normal": normal_cdf, "gamma": gamma}[atom.kind](inner, region)
    elif atom.kind != "base":
        if region.sign(inner) <= 0:
            raise Undefined("Gamma at zero")
        inner = _polygamma(atom.order, inner)
    return power(inner, exponent, region)


def _polygamma(order: int, x: Value) -> Value:
    """At a rational, moved into (0, 1] as Gamma is."""
    steps = int(x.ceil() - 1) if isinstance(x, fmpq) and x < _GAMMA_BLOCK else 0
    passed = total((x - step - 1) ** (-order - 1) for step in range(steps))  # type: ignore[operator]
    return lone(Atom(f"psi{order}", x - steps)) + passed * (-1) ** order * math.factorial(order)


def polynomial_at(poly: fmpq_mpoly, level: int, point: Value) -> Value:
    if isinstance(point, fmpq):
        return polynomial(poly.subs({level: point}))
    if (inner := as_polynomial(point)) is not None:
        return polynomial(poly.compose(*(inner if i == level else x for i, x in enumerate(RING.gens()))))
    result: Value = ZERO
    for coefficient in reversed(coefficients(poly, level)):
        result = result * point + coefficient
    return result
