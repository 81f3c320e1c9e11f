"""Cutting a range into pieces: the tails, the points where the sides meet, and a box for the rest."""

from functools import partial

import numpy as np
from flint import fmpq

from verify.prover.analysis.derivatives import Form, anchors, forms
from verify.prover.analysis.guidance import (
    SIGN,
    Attempts,
    denied,
    descend,
    ends,
    is_linear,
    simple_gaps,
    split,
    variables,
)
from verify.prover.analysis.intervals import Bound, Box, Span, refute_on_a_box
from verify.prover.core.context import Context
from verify.prover.core.derived import by_contradiction, nested
from verify.prover.core.known import Known
from verify.prover.core.samples import Array, Points, samples
from verify.prover.functions.constants import rational_below
from verify.prover.polynomials.gram import simplest
from verify.trusted.kernel.formulas import relation, side
from verify.trusted.kernel.normal import Node, Poly, constant, variable

CUTTING = "cutting the range"
MAX_CUTS = 5
_ENCLOSED = ("var", "inv", "ln", "exp", "pow", "normal_cdf")


def _end(context: Context, points: Points, x: Poly) -> Bound | None:
    """A rational lower bound on a variable or on its negative."""
    lowest = float(points.of(x).min())
    stated = [
        end * s
        for name in sorted(points.values)
        for found in ends(context, name)
        for end in found
        for s in (1, -1)
    ]
    values = {
        end.value if end.value is not None else (rational_below(end) or [None])[0]
        for end in stated
        if not end.free
    }
    near = sorted(
        (
            v
            for v in values
            if v is not None and v <= fmpq(*(lowest + 1e-12 * (1 + abs(lowest))).as_integer_ratio())
        ),
        reverse=True,
    )[:2]
    for value in near:
        goal = relation(">=", x - constant(value))
        is_rounded = value.height_bits() > 30
        if theorem := context.prove(goal) or (descend(context, goal, SIGN, 0.1) if is_rounded else None):
            return Bound(value, partial(Known, x - constant(value), theorem))
    if (
        abs(lowest) < 100
        and context.session.moves.count(SIGN) == 0
        and not all(
            is_linear(f.formula)
            for f in context.relations
            if f.formula.op != "!=" and f.formula.free == x.free
        )
    ):
        value = simplest(lowest - 0.05 * (1 + abs(lowest)), 0.03)
        if (theorem := descend(context, relation(">=", x - constant(value)), SIGN, 0.1)) is not None:
            return Bound(value, partial(Known, x - constant(value), theorem))
    return None


def by_intervals(context: Context, goal: Node) -> Attempts:
    names, points = variables(goal), samples(context, goal)
    if (
        not 0 < len(names) <= 4
        or not points.count
        or any(a.free and a.op not in _ENCLOSED for a in nested(goal))
    ):
        return
    ranges: dict[str, Span] = {}
    for name in names:
        low = _end(context, points, variable(name))
        if low is None or (high := _end(context, points, -variable(name))) is None:
            return
        ranges[name] = low, high
    if len(names) == 1 and any(
        _is_special(points, side(goal), names[0], constant(b.value * s))
        for b, s in zip(ranges[names[0]], (1, -1), strict=True)
    ):
        return
    if len(names) > 1 and not points.allow(relation(">", side(goal))):
        return
    limits = [
        f
        for f in context.relations
        if f.formula.op in (">", ">=") and len(f.formula.free) > 1 and f.formula.free <= goal.free
    ]
    falsum = context.session.within(
        0.7, lambda: refute_on_a_box(Box(context, ranges), [denied(goal), *limits[:3]])
    )
    yield falsum and by_contradiction(goal, falsum)


def _is_special(points: Points, poly: Poly, name: str, value: Poly) -> bool:
    """Whether the polynomial is 0 there, or undefined."""
    return not points.moved(name, points.of(value)).signs(poly)


def by_cutting(context: Context, goal: Node) -> Attempts:
    """In one variable: cut at a zero, or so that the derivative keeps its sign next to a difficult end."""
    points, candidates = samples(context, goal), forms(context, goal)
    if len(variables(goal)) != 1 or not candidates or context.session.moves.count(CUTTING) >= MAX_CUTS:
        return
    (name,), poly = variables(goal), side(goal)
    x = variable(name)
    for anchor in anchors(context, candidates[0]):
        if not anchor.free and len(points.signs(x - anchor)) == 2 and _is_special(points, poly, name, anchor):
            yield split(context, goal, relation(">=", x - anchor), CUTTING)
            return
    for direction, found in zip((1, -1), ends(context, name), strict=True):
        if not points.count:
            return
        stated = max(
            (end for end in found if not end.free),
            key=lambda end: direction * points.of(end)[0],
            default=None,
        )
        if stated is None or _is_special(points, poly, name, stated):
            start = -np.inf if stated is None else direction * points.of(stated)[0]
            cut = _cut(points, candidates, direction, start)
            yield split(context, goal, relation(">=", constant(cut) - x * direction), CUTTING, 0.8)
            return


def _cut(points: Points, candidates: list[Form], direction: int, start: float) -> fmpq:
    """Going inwards from an end, a place short of where the first suitable derivative changes its sign."""
    along: Array = direction * points.values[candidates[0].name]
    order = np.argsort(along)
    turn = float(np.median(along))
    for form in candidates:
        value, error = points.measured(form.slope * direction)
        clear = order[(abs(value) > error)[order]]
        if len(clear) and len(changes := np.nonzero(np.sign(value[clear]) != np.sign(value[clear[0]]))[0]):
            at_end = points.moved(form.name, np.full(points.count, start * direction))
            if (value[clear[0]] > 0) == (at_end.sees(form.function) and np.isfinite(start)):
                turn = float(along[clear[changes[0] - 1]])
                break
    if np.isfinite(start):
        return simplest(start + (turn - start) * 0.6, (turn - start) * 0.25 + 1e-12)
    return simplest(turn - 0.4 * abs(turn) - 0.5, 0.2 * abs(turn) + 0.3)


def by_order(context: Context, goal: Node) -> Attempts:
    """Split on the order of two variables, or on how one compares with 0 or 1."""
    if context.session.moves.count("ordering") >= 3:
        return
    points = samples(context, goal)
    gaps = [gap for gap in simple_gaps(goal) if len(points.signs(gap)) == 2] if len(goal.free) <= 3 else []
    telling = [gap for gap in gaps if len(points.signs(gap * side(goal))) == 1 or _meet_at(points, goal, gap)]
    inner = [atom.args[0] - 1 for atom in sorted(nested(goal)) if atom.op == "ln"]  # type: ignore[operator]
    for gap in (telling or [gap for gap in gaps if gap in inner])[:1]:
        yield split(context, goal, relation(">=", gap), "ordering", 0.7)


def _meet_at(points: Points, goal: Node, gap: Poly) -> bool:
    atom = max(gap.atoms)
    return points.moved(atom.name, points.of(atom.poly - gap * (1 / gap.terms[atom,]))).vanishes(side(goal))
