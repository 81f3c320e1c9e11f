"""The ranking risk in closed form, for priors whose density is a sum of Beta kernels.

The integral over pairs p1 <= p2 has an incomplete Beta function inside it. Lowering its parameters by parts
leaves complete Beta integrals, and one constant for each two classes of exponents.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from verify.trusted.exact import functions
from verify.trusted.exact.cells import Cell, Split
from verify.trusted.exact.forms import (
    HALF,
    ONE,
    ZERO,
    Atom,
    Monomial,
    Value,
    levels,
    lone,
    product_of,
    terms_of,
    total,
    univariate,
)
from verify.trusted.exact.integrals import beta_mean, expanded, unit_bases
from verify.trusted.exact.model_values import ModelValues

_MAX_LOWERING = 2_500

Exponents = tuple[fmpq, fmpq]


class _Unsuited(Exception):
    pass


class _Kernel(NamedTuple):
    """constant * x^(a - 1) * (1 - x)^(b - 1) * poly"""

    constant: Monomial
    exponents: Exponents
    poly: fmpq_poly


def risk(evaluator: ModelValues, t: fmpq, observed: fmpq, tie_weight: fmpq) -> Value | None:
    """None if the prior or the signal is of another kind."""
    region, level = evaluator.region, evaluator.region.next_level
    size = int(max(t, observed).p)
    region.spend(size**3 // 150 + 4 * size * size)
    try:
        with region.inside(Cell(ZERO, ONE)) as x:
            active = evaluator.measure.density(x, region) * _active(evaluator, x, t)
            counts = [
                evaluator.quantity("chance", observed, fmpq(j), x) * active
                for j in range(int(observed.p) + 1)
            ]
        rows = _lowered([_kernels(form, level) for form in (active, *counts)])
        fewer: list[Row] = [{}, *accumulate(rows[1:], _added)]
        pairs = [(row, _added(below, row, tie_weight)) for row, below in zip(rows[1:], fewer, strict=False)]
        wrong, every = _ordered(pairs), _ordered([(rows[0], rows[0])])
    except Split as split:
        if split.level != level:
            raise
        return None
    except _Unsuited:
        return None

    def misranked(low: Value, high: Value) -> Value:
        tie = evaluator.quantity("tie", observed, low, high) * tie_weight if tie_weight else ZERO
        return evaluator.quantity("misrank", observed, low, high) + tie

    wrong += _with_atoms(evaluator, t, misranked)
    return functions.divide(wrong, every + _with_atoms(evaluator, t, lambda low, high: ONE), region)


def _active(evaluator: ModelValues, x: Value, t: fmpq) -> Value:
    return functions.power(evaluator.quantity("survival", x), t - 1, evaluator.region)


def _with_atoms(evaluator: ModelValues, t: fmpq, f: Callable[[Value, Value], Value]) -> Value:
    """The pairs in which at least one of the two comes from an atom."""
    measure, region = evaluator.measure, evaluator.region

    def weighted(low: Value, high: Value) -> Value:
        if region.sign(high - low) < 0:
            return ZERO
        return f(low, high) * _active(evaluator, low, t) * _active(evaluator, high, t)

    smooth = replace(measure, atoms=[])
    return total(
        weight
        * (measure.expect(partial(weighted, x), region) + smooth.expect(partial(weighted, high=x), region))
        for weight, x in measure.atoms
    )


def _kernels(form: Value, level: int) -> list[_Kernel]:
    if not levels(form) <= {level}:
        raise _Unsuited
    found = []
    for monomial, poly in terms_of(expanded(form, level, unit_bases(level))).items():
        powers = dict(monomial)
        a, b = (powers.pop(atom, ZERO) + 1 for atom in unit_bases(level))
        if a <= 0 or b <= 0 or any(atom.levels for atom in powers):
            raise _Unsuited
        found.append(_Kernel(tuple(powers.items()), (a, b), univariate(poly, level)))
    return found


Row = dict[tuple[Monomial, Exponents], fmpq_poly]


def _lowered(rows: list[list[_Kernel]]) -> list[Row]:
    """With one pair of exponents for all kernels whose exponents differ by integers."""
    least: dict[Exponents, list[fmpq]] = {}
    for kernel in (kernel for row in rows for kernel in row):
        parts = _fractions(kernel.exponents)
        own = [e if e > _MAX_LOWERING else part for e, part in zip(kernel.exponents, parts, strict=True)]
        least[parts] = list(map(min, own, least.get(parts, own)))
    result = []
    for row in rows:
        merged: Row = {}
        for constant, (a, b), poly in row:
            low_a, low_b = least[_fractions((a, b))]
            if a - low_a + b - low_b > 2 * _MAX_LOWERING:
                raise _Unsuited
            poly = (poly * fmpq_poly([1, -1]) ** int((b - low_b).p)).left_shift(int((a - low_a).p))
            merged[constant, (low_a, low_b)] = merged.get((constant, (low_a, low_b)), 0) + poly
        result.append(merged)
    return result


def _fractions(exponents: Exponents) -> Exponents:
    """In (0, 1]."""
    a, b = (e + 1 - e.ceil() for e in exponents)
    return a, b


def _added(left: Row, right: Row, weight: fmpq = ONE) -> Row:
    return left | {key: left.get(key, 0) + poly * weight for key, poly in right.items()}


def _by_parts(exponents: Exponents, poly: fmpq_poly) -> tuple[fmpq_poly, fmpq]:
    """(Q, c): the kernel's integral from 0 to y is y^a*(1 - y)^b*Q(y) + c*B_y(a, b)."""
    (a, b), listed, found = exponents, poly.coeffs() or [ZERO], []
    rest = listed[-1]
    for n in reversed(range(len(listed) - 1)):
        found.append(-rest / (a + b + n))
        rest = listed[n] - found[-1] * (a + n)
    return fmpq_poly(found[::-1]), rest


def _ordered(pairs: list[tuple[Row, Row]]) -> Value:
    """The sum of the integrals of g(x)*h(y) over 0 < x < y < 1."""
    sums: dict[tuple[Any, Any], tuple[fmpq_poly, fmpq]] = {}
    for first, second in pairs:
        outer = [(key, poly, *_by_parts(key[1], poly)) for key, poly in second.items()]
        for key, poly in first.items():
            inner, inner_rest = _by_parts(key[1], poly)
            for other, own, lowered, rest in outer:
                plain, crossing = sums.get((key, other), (0, ZERO))
                sums[key, other] = plain + own * inner - lowered * inner_rest, crossing + inner_rest * rest
    parts = []
    for ((left, (a, b)), (right, (c, d))), (plain, crossing) in sums.items():
        part = _beta(a + c, b + d) * beta_mean(plain.coeffs(), a + c, b + d)
        parts.append((part + _crossing((a, b), (c, d)) * crossing) * product_of([*left, *right]))
    return total(parts)


def _beta(a: fmpq, b: fmpq) -> Value:
    return functions.gamma_ratio([a, b], [a + b])


def _crossing(first: Exponents, second: Exponents) -> Value:
    """The integral of the first kernel at x and the second at y, over x < y."""
    (a, b), (c, d) = first, second
    if first == second:
        return _beta(a, b) * _beta(a, b) * HALF
    if a == 1:
        return (_beta(c, d) - _beta(c, b + d)) * (1 / b)
    if b == 1:
        return _beta(a + c, d) * (1 / a)
    if 1 in second or first > second:
        return _beta(a, b) * _beta(c, d) - _crossing(second, first)
    if max(a, b, c, d) > 1:
        raise _Unsuited
    return lone(Atom("series", data=_Crossing(a, b, c, d)))


@dataclass(frozen=True)
class _Crossing:
    """By power series on each half of the range. All four exponents lie in (0, 1)."""

    a: fmpq
    b: fmpq
    c: fmpq
    d: fmpq

    def ball(self) -> arb:
        a, b, c, d = self.a, self.b, self.c, self.d
        low, near_zero = _series(a, b, c, d)
        high, near_one = _series(d, c, b, a)
        return near_zero + near_one + low * high


def _series(a: fmpq, b: fmpq, c: fmpq, d: fmpq) -> tuple[arb, arb]:
    """The first kernel's integral over x < 1/2, and the double integral over x < y < 1/2."""
    count = ctx.prec + 10

    def binomials(e: fmpq) -> list[arb]:
        return list(accumulate(range(1, count), lambda last, n: last * (n - e) / n, initial=arb(1)))

    inner = [coefficient / (a + n) for n, coefficient in enumerate(binomials(b))]
    both = (arb_poly(inner) * arb_poly(binomials(d))).coeffs()[:count]
    # Each binomial coefficient lies in (0, 1], so the n-th term of either sum is at most 2^(1 - n)/a.
    error = arb(0).union(arb(2) ** (2 - count) / a)
    single = arb_poly(inner)(arb(HALF)) * arb(2) ** -arb(a)
    double = arb_poly([x / (a + c + n) for n, x in enumerate(both)])(arb(HALF)) * arb(2) ** -arb(a + c)
    return single + error, double + error
