"""Derivatives, and properties of a function on a range, from its analytic pieces."""

from collections.abc import Callable
from itertools import pairwise

from verify.trusted.errors import Undefined
from verify.trusted.exact.cells import Cell, Split
from verify.trusted.exact.forms import End, Form, Value, derivative
from verify.trusted.exact.functions import substitute
from verify.trusted.exact.limits import Approach
from verify.trusted.exact.region import Piece, Region

Function = Callable[[Value], Value]
Limit = tuple[int, Value]

# The derivative that must not be negative, and the sign that makes it so.
_SHAPES = {"nondecreasing": (1, 1), "nonincreasing": (1, -1), "convex": (2, 1), "concave": (2, -1)}


def slope(function: Function, point: Value, region: Region) -> Value | None:
    """The two-sided derivative, or None where there is none. Undefined unless defined all round the point."""
    level = region.next_level
    try:
        with region.inside(Cell(point, point, 0)) as x:
            around = function(x)
        return substitute(derivative(around, level), level, point, region)
    except Split as split:
        if split.level != level:
            raise
    value, sides = function(point), []
    for side in (1, -1):
        with region.inside(Cell(point, point, side)) as x:
            sides.append((Approach(region, level, point, side), function(x)))
    if any(_difference(end.limit(form), (0, value), region) for end, form in sides):
        return None
    right, left = (end.limit(derivative(form, level)) for end, form in sides)
    return None if right[0] or _difference(right, left, region) else right[1]


def has_property(name: str, function: Function, low: End, high: End, region: Region) -> bool:
    """On the closed range. Undefined if the function is undefined anywhere in it."""
    if (length := region.compare(low, high)) <= 0:
        if length == 0:
            function(low)
        return True
    level = region.next_level
    order, direction = _SHAPES.get(name, (0, 1))
    failed = False

    def on_cell(x: Form) -> Value:
        nonlocal failed
        form = rate = function(x) * direction
        for _ in range(order):
            rate = derivative(rate, level)
        # After one failure, only definedness is left to check.
        failed = failed or (order > 0 and region.sign(rate) < 0)
        return form

    pieces = region.pieces(low, high, on_cell)
    joints = [
        (before, function(point) * direction, after)
        for before, after in pairwise([None, *pieces, None])
        if (point := after.low if after else pieces[-1].high) is not None
    ]
    return not failed and all(_joins(name, order, *joint, region) for joint in joints)


def _joins(
    name: str,
    order: int,
    before: Piece[Value] | None,
    value: Value,
    after: Piece[Value] | None,
    region: Region,
) -> bool:
    """Whether the property survives the point between two pieces, or at an end."""
    sides = [(region.ends_of(piece)[end], piece.result) for piece, end in ((before, 1), (after, 0)) if piece]
    limits = [end.limit(form) for end, form in sides]
    if name == "bounded":
        return not any(infinite for infinite, _ in limits)
    jumps = [_difference(limit, (0, value), region) for limit in limits]
    if order == 1:
        return all(jump * end.side >= 0 for jump, (end, _) in zip(jumps, sides, strict=True))
    if order == 2 and len(sides) == 1:
        return jumps[0] <= 0
    if order == 0 or any(jumps):
        return not any(jumps)
    left, right = (end.limit(derivative(form, end.level)) for end, form in sides)
    return not left[0] > 0 and not right[0] < 0 and _difference(right, left, region) >= 0


def _difference(a: Limit, b: Limit, region: Region) -> int:
    """The sign of a - b."""
    if a[0] or b[0]:
        return a[0] or -b[0]
    return region.sign(a[1] - b[1])


def derivative_at(function: Function, point: Value, region: Region) -> Value:
    found = slope(function, point, region)
    if found is None:
        raise Undefined("a derivative that does not exist")
    return found
