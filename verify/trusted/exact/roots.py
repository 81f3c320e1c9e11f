"""Real roots as exact constants."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from flint import arb, ctx, fmpq, fmpq_poly

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import balls
from verify.trusted.exact.cells import Cells
from verify.trusted.exact.clearing import cleared
from verify.trusted.exact.forms import (
    ZERO,
    Atom,
    TooLarge,
    Value,
    derivative,
    is_zero,
    levels,
    lone,
    terms_of,
)
from verify.trusted.exact.functions import sqrt, substitute
from verify.trusted.precision import working_precision

MAX_ROOT_DEGREE = 400
_BISECTIONS = 12
_MAX_BISECTIONS = 200


def descartes_sign(poly: fmpq_poly, low: fmpq, high: fmpq) -> int | None:
    """The sign on (low, high), if the Bernstein coefficients there share it."""
    if (low, high) != (0, 1):
        poly = poly(fmpq_poly([low, high - low]))
    bernstein = fmpq_poly(poly.coeffs()[::-1])(fmpq_poly([1, 1])).numer().coeffs()
    return 1 if min(bernstein) >= 0 else -1 if max(bernstein) <= 0 else None


def of_irreducible(poly: fmpq_poly, region: Cells) -> list[Value]:
    if poly.degree() == 1:
        return [-poly[0] / poly[1]]
    if poly.degree() > MAX_ROOT_DEGREE:
        raise TooLarge(f"roots are found up to degree {MAX_ROOT_DEGREE}")
    with working_precision(64):
        found = balls.real_roots(poly)
    if not all(a < b for a, b in pairwise(found)):
        raise Undecided("the roots of a polynomial could not be told apart")
    if poly.degree() == 2 and found:
        centre, spread = (
            -poly[1] / poly[2] / 2,
            sqrt((poly[1] / poly[2] / 2) ** 2 - poly[0] / poly[2], region),
        )
        return [centre - spread, centre + spread]
    return [lone(Atom("algebraic", data=(poly, index))) for index in range(len(found))]


@dataclass
class Root:
    """The one zero in (low, high) of a function that increases there."""

    function: Value
    level: int
    low: fmpq
    high: fmpq
    relation: Value = ZERO  # a form in the root that is zero in disguise

    def __str__(self) -> str:
        return f"{self.function}, {self.low}, {self.high}"

    def ball(self) -> arb:
        """Interval Newton steps where they gain, and bisection where they do not."""
        bits, slope = ctx.prec, derivative(self.function, self.level)
        low, high = self.low, self.high
        with working_precision(2 * bits + 64):
            for _ in range(bits + 200):
                if (high - low) * 2**bits <= max(abs(low), abs(high)):
                    break
                middle, width = (low + high) / 2, high - low
                height = balls.enclosure(self.function, {self.level: arb(middle)})
                step = middle - height / balls.enclosure(slope, {self.level: arb(low).union(arb(high))})
                if step.is_finite() and step.rad() < width:
                    a, b = balls.ends(step)
                    low, high = max(low, a), min(high, b)
                if height > 0:
                    high = min(high, middle)
                elif height < 0:
                    low = max(low, middle)
                elif high - low == width:
                    break
            return arb(low).union(arb(high))


def of_monotone(function: Value, level: int, region: Cells) -> Value:
    """The root of a function that rises through zero on the cell."""
    low, high, _ = region.cells[level]
    if levels(function) != {level} or levels(low) | levels(high):
        raise Undecided("the zeros of a function of several variables could not be followed")
    moved: set[int] = set()
    steps = 0
    while len(moved) < 2 or steps < _BISECTIONS:
        if steps == _MAX_BISECTIONS:
            raise Undecided("a root is too close to an end of its range")
        region.spend(20)
        middle = balls.between(low, high)
        with working_precision(128 + 2 * steps):
            quick = balls.ball_sign(balls.enclosure(function, {level: arb(middle)}))
        if not (side := quick or region.sign(substitute(function, level, middle, region))):
            return middle
        low, high = (low, middle) if side > 0 else (middle, high)
        moved.add(side)
        steps += 1
    # A rational root must not pass for an irrational one, whose ties could not be settled.
    guess = balls.simplest(low, high)
    if is_zero(cleared(substitute(function, level, guess, region))[1]):
        return guess
    root = Root(function, level, low, high)
    point = lone(Atom("root", data=root))
    try:
        common, rest = cleared(substitute(function, level, point, region))
    except Undefined:
        raise Undecided("a function could not be evaluated at its root") from None
    # The product is zero. That says so of the rest only if no factor taken out of it can be.
    if all(atom.is_positive or balls.ball_sign(balls.ball(lone(atom), 64)) for atom, _ in common):
        root.relation = rest
    return point


def relations(value: Value) -> list[Value]:
    """Forms known to be zero, for the roots that occur in this one."""
    found: list[Value] = []
    for atom in {atom for monomial in terms_of(value) for atom, _ in monomial}:
        found += [atom.data.relation] if atom.kind == "root" else relations(atom.argument)
    return found
