"""The sign of a form on its cells: constant throughout, or else a point at which to split."""

from __future__ import annotations

from flint import arb, fmpq, fmpq_mpoly

from verify.trusted.errors import Undecided
from verify.trusted.exact import balls, functions, roots
from verify.trusted.exact.cells import Cells, Split
from verify.trusted.exact.clearing import cleared, ratio
from verify.trusted.exact.forms import (
    ONE,
    ZERO,
    Atom,
    Form,
    TooLarge,
    Value,
    as_polynomial,
    coefficients,
    derivative,
    levels,
    lone,
    polynomial,
    product_of,
    terms_of,
    univariate,
)
from verify.trusted.exact.limits import Approach
from verify.trusted.precision import working_precision

_MAX_DERIVATIVES = 10
_MAX_ROLLE_SIZE = 1500
_NARROWEST = fmpq(1, 2**12)


class Tie(Undecided):
    """Two numbers agree to far more digits than floating point could compare."""


def sign(value: Value, region: Cells, depth: int = 0) -> int:
    if not isinstance(value, Form):
        return region.sign(value)
    region.spend(len(value.terms))
    if not value.levels and (quick := balls.ball_sign(balls.ball(value, 64))):
        return quick
    common, rest = cleared(value)
    result = _cleared_sign(rest, region, depth) if isinstance(rest, Form) else region.sign(rest)
    for atom, power in common:
        if result and not atom.is_positive:
            alone = Form(terms_of(lone(atom)))
            own = region.sign(atom.argument - 1) if atom.kind == "ln" else _cleared_sign(alone, region, depth)
            result *= own if power.p % 2 else abs(own)
    return result


def _constant_sign(value: Value) -> int:
    if found := balls.ball_sign(balls.ball(value, 64)):
        return found
    if any(ratio(value, relation) is not None for relation in roots.relations(value)):
        return 0
    for enclosure in balls.refinements(value):
        if found := balls.ball_sign(enclosure):
            return found
    raise Tie("two numbers agree to every digit computed, but could not be shown equal")


def _cleared_sign(value: Form, region: Cells, depth: int) -> int:
    if not value.levels:
        return _constant_sign(value)
    level = max(value.levels)
    low, high, side = region.cells[level]
    if side == 0:
        if found := region.sign(functions.substitute(value, level, low, region)):
            return found
        raise Split(level, low)
    if side is not None:
        lead = Approach(region, level, low, side).leading(value)
        return 0 if lead is None else region.sign(lead.coefficient)
    if (poly := as_polynomial(value)) is not None:
        return _polynomial_sign(poly, level, region, depth)
    return _general_sign(value, level, region, depth)


def _polynomial_sign(poly: fmpq_mpoly, level: int, region: Cells, depth: int) -> int:
    low, high, _ = region.cells[level]
    alone = sum(poly.degrees()) == poly.degrees()[level]
    rational = isinstance(low, fmpq) and isinstance(high, fmpq)
    if alone and rational and (found := roots.descartes_sign(univariate(poly, level), low, high)):
        return found
    region.spend(5 + int(poly.total_degree()) ** 2 // 10)
    content, factors = poly.factor()
    result = region.sign(content)
    for factor, count in factors:
        part = polynomial(factor)
        if level not in levels(part):
            own = region.sign(part)
        elif levels(part) == {level}:
            own = _beside(roots.of_irreducible(univariate(factor, level), region), level, region)
            own *= region.sign(factor.leading_coefficient())
        else:
            own = _general_sign(Form({(): factor}), level, region, depth)
        result *= own**count
    return result


def _beside(points: list[Value], level: int, region: Cells) -> int:
    """The sign of the product of x - point."""
    low, high, _ = region.cells[level]
    result = 1
    for point in points:
        if region.compare(low, point) > 0:
            if region.compare(point, high) > 0:
                raise Split(level, point)
            result = -result
    return result


def _general_sign(value: Form, level: int, region: Cells, depth: int) -> int:
    plain = not any(level in atom.levels for monomial in value.terms for atom, _ in monomial)
    degree = max(poly.degrees()[level] for poly in value.terms.values())
    if plain and degree == 1:
        slope, offset = derivative(value, level), functions.substitute(value, level, ZERO, region)
        if not (direction := region.sign(slope)):
            return region.sign(offset)
        return direction * _beside([functions.divide(-offset, slope, region)], level, region)
    if found := _termwise_sign(value, region) or _enclosed_sign(value, level, region):
        return found
    try:
        return _monotone_sign(value if plain else _over_pivot(value, level, region), level, region, depth)
    except TooLarge:
        raise
    except Undecided:
        # Enclosures tighten as the cell shrinks.
        low, high, _ = region.cells[level]
        if depth or value.levels != {level} or levels(low) | levels(high) or low is None or high is None:
            raise
        if not balls.ball(high - low, 64) > _NARROWEST:
            raise
        region.spend(2000)
        raise Split(level, balls.between(low, high)) from None


def _termwise_sign(value: Form, region: Cells) -> int | None:
    """The sign that all terms share, if they plainly do."""
    if len(value.terms) == 1:
        return None
    try:
        found = {region.sign(product_of(monomial, poly)) for monomial, poly in value.terms.items()} - {0}
    except Split:
        return None
    return found.pop() if len(found) == 1 else None


def _enclosed_sign(value: Form, level: int, region: Cells) -> int | None:
    box: dict[int, arb] = {}
    with working_precision(96):
        for index, (low, high, side) in enumerate(region.cells[: level + 1]):
            if (
                side is None
                and low is not None
                and high is not None
                and levels(low) | levels(high) <= set(box)
            ):
                box[index] = balls.enclosure(low, box).union(balls.enclosure(high, box))
        return balls.ball_sign(balls.enclosure(value, box)) if value.levels <= set(box) else None


def _over_pivot(value: Value, level: int, region: Cells) -> Value:
    """The value over a positive function, chosen so that differentiating removes one term."""

    def cost(item: tuple) -> tuple:
        logs = sum(power for atom, power in item[0] if atom.kind == "ln" and level in atom.levels)
        return -logs, item[1].degrees()[level], item[0]

    monomial, poly = min(terms_of(value).items(), key=cost)
    value *= product_of((atom, -power) for atom, power in monomial if atom.kind in ("base", "exp"))
    if poly.degrees()[level] > 0 and (direction := region.sign(pivot := polynomial(poly))):
        value *= lone(Atom("base", pivot * direction), -ONE)
    return value


def _monotone_sign(value: Value, level: int, region: Cells, depth: int) -> int:
    """A monotone function has the sign of its limits at the ends, or one root between them."""
    size = sum(len(coefficients(poly, level)) for poly in terms_of(value).values())
    if depth > _MAX_DERIVATIVES or size > _MAX_ROLLE_SIZE:
        raise Undecided("the sign of a function could not be settled")
    region.spend(size * len(terms_of(value)))
    low, high, _ = region.cells[level]
    direction = sign(derivative(value, level), region, depth + 1)
    start = Approach(region, level, low, 1).limit_sign(value)
    if direction == 0 or start * direction >= 0:
        return direction or start
    if Approach(region, level, high, -1).limit_sign(value) * direction <= 0:
        return -direction
    raise Split(level, roots.of_monotone(value * direction, level, region))
