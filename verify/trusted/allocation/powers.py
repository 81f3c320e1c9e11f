"""Expressions in p as finite sums of powers of 1 - p, whose integrals are the prior's survival moments."""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from typing import Any

from flint import fmpq

from verify.trusted.language.terms import Term

Exponent = int | Fraction
Powers = dict[Exponent, Any]  # exponent of 1 - p: coefficient, a rational or a ball
MAX_TERMS = 1_000


def as_powers(term: Term, constant: Callable[[Term], Any]) -> Powers | None:
    """None unless the term is such a sum. `constant` evaluates the parts that are free of p."""
    if "p" not in term.free:
        return _tidy({0: constant(term)})
    if term.op == "var":
        return {0: fmpq(1), 1: fmpq(-1)}
    if term.op not in ("neg", "+", "-", "*", "/", "^") or (term.op in "/^" and "p" in term.args[1].free):
        return None
    left = as_powers(term.args[0], constant)
    if left is None:
        return None
    if term.op == "neg":
        return combine({}, left, -1)
    if term.op == "/":
        divisor = constant(term.args[1])
        return combine({}, left, 1 / divisor) if divisor > 0 or divisor < 0 else None
    if term.op == "^":
        return _power(left, constant(term.args[1]))
    right = as_powers(term.args[1], constant)
    if right is None:
        return None
    return product(left, right) if term.op == "*" else combine(left, right, 1 if term.op == "+" else -1)


def combine(left: Powers, right: Powers, factor: Any) -> Powers:
    """left + factor*right."""
    return _tidy(left | {e: left.get(e, 0) + factor * c for e, c in right.items()})


def _tidy(powers: Powers) -> Powers:
    # A ball is neither equal nor unequal to 0 unless that is certain, so only `==` may drop a term.
    return {e: c for e, c in powers.items() if not c == 0}  # noqa: SIM201


def product(left: Powers, right: Powers) -> Powers | None:
    if len(left) * len(right) > 100 * MAX_TERMS:
        return None
    total: Powers = {}
    for e, c in left.items():
        for f, d in right.items():
            total[e + f] = total.get(e + f, 0) + c * d
    return _tidy(total) if len(total) <= MAX_TERMS else None


def _power(base: Powers, exponent: Any) -> Powers | None:
    if not isinstance(exponent, fmpq) or exponent < 0:
        return None
    n: Exponent = int(exponent.p) if exponent.q == 1 else Fraction(int(exponent.p), int(exponent.q))
    if len(base) == 1 and next(iter(base.values())) == 1:
        return {next(iter(base)) * n: fmpq(1)}
    if not isinstance(n, int) or n >= MAX_TERMS:
        return None
    if len(base) == 2 and all(isinstance(c, fmpq) for c in base.values()):
        (e, c), (f, d) = base.items()
        return {e * j + f * (n - j): comb(n, j) * c**j * d ** (n - j) for j in range(n + 1)}
    total: Powers | None = {0: fmpq(1)}
    for _ in range(n):
        if total is not None:
            total = product(total, base)
    return total
