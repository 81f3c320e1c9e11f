"""An inequality, from its value at one point and the sign of a derivative on the way there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq

from verify.prover.analysis.guidance import SIGN, Attempts, descend, ends, oriented, variables
from verify.prover.analysis.images import classes
from verify.prover.analysis.theorems import RISING, STRICTLY_RISING
from verify.prover.analysis.variables import is_rational, simplified
from verify.prover.core.context import Context
from verify.prover.core.derived import cite, conjuncts, detach, either_way, for_each, nested, new_name, polys
from verify.prover.core.fractions import as_fraction
from verify.prover.core.known import Known, required, weighted
from verify.prover.core.samples import Points, samples
from verify.prover.core.signs import factors
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import bind, substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import members, negation, relation, side
from verify.trusted.kernel.functions import exp, inverse, ln
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, monomial, product, total, variable
from verify.trusted.kernel.rules import Theorem

DIFFERENTIATING = "differentiating"
MAX_DERIVATIVES = 7
MAX_TERMS = 120
MAX_ANCHOR = 50  # in nodes
_SMOOTH = ("var", "inv", "ln", "exp", "pow", "normal_cdf")

Prover = Callable[[Node], Theorem | None]
# Given a point, the facts that put it between the ends, and a goal about it.
AtAPoint = Callable[[Poly, Sequence[Node], Node], Theorem | None]


def rise(
    context: Context,
    poly: Poly,
    name: str,
    point: Poly,
    low: Poly,
    high: Poly,
    op: str,
    prove: Prover,
    at_a_point: AtAPoint,
) -> Known | None:
    """poly at high, less poly at low, has the sign `op` of the derivative between them.

    `prove` is asked for the order of the ends and for continuity, and `at_a_point` for the rest.
    """
    between = [
        relation(">=", point - low),
        relation(">=", high - point),
        relation(">", point - low),
        relation(">", high - point),
    ]
    slope, unknown = substitute(derivative(poly, name, []), {name: point}), bind("diff", name, poly, point)
    if (signed := at_a_point(point, between, relation(op, slope))) is None:
        return None
    clause = rules.differentiate(poly, name, point)
    rule = detach(
        clause, members("or", clause.formula)[-1], lambda premise: at_a_point(point, between, premise)
    )
    if rule is None or len(parts := conjuncts(rule)) != 2:
        return None
    rate = (Known(unknown - slope, parts[1]) + Known(slope, signed)).proving(relation(op, unknown))
    proofs = [for_each(point, between, parts[0]), for_each(point, between, required(rate))]
    if parts[0].assumptions.isdisjoint(between[2:]):
        smooth = cite("differentiable-continuous", f=((name,), poly), a=low, b=high)
        proofs.append(rules.resolve(smooth, [for_each(point, between[:2], parts[0])]))
    everywhere = {theorem.formula: theorem for theorem in proofs}
    law = STRICTLY_RISING if op == ">" else RISING
    found = law.applied(context, lambda p: everywhere.get(p) or prove(p), f=((name,), poly), a=low, b=high)
    return Known.if_proved(substitute(poly, {name: high}) - substitute(poly, {name: low}), found)


def _around(context: Context, name: str, point: Poly, between: Sequence[Node]) -> Context:
    """What is known of a point between the ends, without the variable that it stands for."""
    inner = context.assume(*between)
    points = samples(inner)
    kept = [fact for fact in inner.known.values() if name not in fact.formula.free]
    for fact in context.relations:
        if name in fact.formula.free and fact.formula.op in (">", ">=") and is_rational(fact.formula):
            moved = substitute(side(fact.formula), {name: point})
            goals = (relation(op, moved) for op in (">", ">="))
            kept += [*filter(None, (inner.side(goal) for goal in goals if points.allow(goal)))][:1]
    return inner.only(kept)


def _rise_here(
    context: Context,
    poly: Poly,
    name: str,
    low: Poly,
    high: Poly,
    op: str,
    extra: Callable[[Context, Poly], Theorem | None] | None = None,
) -> Known | None:
    around: list[Context] = []

    def at_a_point(point: Poly, between: Sequence[Node], goal: Node) -> Theorem | None:
        if not around:
            around.append(_around(context, name, point, between))
            if extra is not None:
                if (fact := extra(context.assume(*between), point)) is None:
                    return None
                around[0] = around[0].add(fact)
            return descend(around[0], goal, DIFFERENTIATING, 0.9)
        return descend(around[0], goal, SIGN)

    point = variable(new_name(poly, low, high, variable(name), taken=context.free))
    return rise(
        context, poly, name, point, low, high, op, lambda goal: descend(context, goal, SIGN), at_a_point
    )


@dataclass(frozen=True)
class Form:
    """The side of a goal over a divisor of fixed sign, as a function of one variable."""

    poly: Poly
    divisor: Poly
    name: str

    @cached_property
    def function(self) -> Poly:
        return self.poly * inverse(self.divisor)

    @cached_property
    def slope(self) -> Poly:
        """The derivative, times the square of the divisor."""
        return derivative(self.poly, self.name, []) * self.divisor - self.poly * derivative(
            self.divisor, self.name, []
        )

    @cached_property
    def factors(self) -> list[Poly]:
        top = as_fraction(self.slope)[0]
        return [factor for factor, _ in factors(top) if self.name in factor.free] if top.atoms else []

    @cached_property
    def difficulty(self) -> tuple[int, int]:
        return max((difficulty(factor, self.name) for factor in self.factors), default=(0, 0))


def _is_transcendental(name: str) -> Callable[[Node], bool]:
    return lambda atom: atom.op != "var" and name in atom.free


def difficulty(poly: Poly, name: str) -> tuple[int, int]:
    groups = classes(poly, _is_transcendental(name))
    return sum(1 + sum(atom.op != "exp" for atom in key) for key in groups), poly.size


def forms(context: Context, goal: Node) -> list[Form]:
    """The easiest derivative first. Dividing by a function's coefficient makes its derivative simpler."""
    poly, points, found = side(goal), samples(context, goal), []
    for name in variables(goal) if len(poly.terms) <= MAX_TERMS else ():
        if any(atom.op not in _SMOOTH and name in atom.free for atom in nested(goal)):
            continue
        divisors = [ONE]
        for key, part in list(classes(poly, _is_transcendental(name)).items())[:6]:
            varying = (
                [factor**count for factor, count in factors(part) if name in factor.free]
                if part.atoms
                else []
            )
            exponentials = monomial(atom for atom in key if atom.op in ("exp", "pow"))
            divisors += (
                [product(varying) * exponentials, exponentials]
                if key or any(a.op == "exp" for a in poly.atoms)
                else []
            )
        for divisor in dict.fromkeys(divisors):
            if len(signs := points.signs(divisor)) == 1:
                context.session.spend(5 + len(poly.terms) * len(divisor.terms))
                found.append(Form(poly, divisor * signs.pop(), name))
    return sorted(found, key=lambda form: (form.difficulty[0], form.divisor != ONE, form.difficulty[1]))


def anchors(context: Context, form: Form) -> list[Poly]:
    """Points where the two sides may meet, and the ends of the range."""
    name, (lows, highs) = form.name, ends(context, form.name)
    logs = [polys(atom)[0] - 1 for atom in sorted(nested(form.poly)) if atom.op == "ln"]
    zeros = [
        zero
        for factor in (*form.factors, *logs)
        if (zero := _zero(factor, name)) is not None and _is_plain(zero)
    ]
    others = [variable(other) for other in variables(form.poly) if other != name]
    plain = [-ONE, *(constant(fmpq(*pair)) for pair in ((1, 2), (2, 1), (4, 1))), exp(ONE)]
    return [
        a for a in dict.fromkeys([ZERO, ONE, *others, *lows, *highs, *zeros, *plain]) if name not in a.free
    ]


def _is_plain(anchor: Poly) -> bool:
    return anchor.size < MAX_ANCHOR and all(
        is_rational(atom.poly) for atom in nested(anchor) if atom.op == "inv"
    )


def _zero(poly: Poly, name: str) -> Poly | None:
    """Where the polynomial is 0, if it is linear in x or ln(x), or if its logarithm is."""
    x = variable(name)
    for unknown, back in ((x, lambda value: value), (ln(x), exp)):
        rest, *higher = poly.coefficients(max(unknown.atoms))
        if len(higher) == 1 and name not in rest.free | higher[0].free:
            return back(-rest * inverse(higher[0]))
    groups = list(classes(poly, lambda atom: name in atom.free).items())
    if len(groups) != 2 or any(atom.op not in ("var", "exp") for key, _ in groups for atom in key):
        return None
    logs = [total(ln(x) if atom.op == "var" else polys(atom)[0] for atom in key) for key, _ in groups]
    gap = logs[0] - logs[1] - ln(-groups[1][1] * inverse(groups[0][1]))
    return (
        _zero(gap, name)
        if all(atom.op != "exp" or name not in atom.free for atom in gap.atoms)
        and len(classes(gap, lambda a: name in a.free)) <= 2
        and _is_linear_in_one(gap, name)
        else None
    )


def _is_linear_in_one(poly: Poly, name: str) -> bool:
    keys = {key for key in classes(poly, lambda atom: name in atom.free) if key}
    return keys in ({tuple(variable(name).atoms)}, {tuple(ln(variable(name)).atoms)})


def starts_well(points: Points, form: Form, anchor: Poly) -> bool:
    """The function is defined at the anchor, and not negative."""
    there = points.moved(form.name, points.of(anchor))
    size, error = there.measured(form.divisor)
    is_finite = (np.isfinite(there.of(form.function)) & (size > error)) | np.isnan(points.of(form.function))
    return (
        bool(is_finite.mean() > 0.9 if points.count else False)
        and there.sees(form.function)
        and -1 not in there.signs(form.function)
    )


def rises_from(points: Points, form: Form, anchor: Poly) -> bool:
    start, gap = points.of(anchor), variable(form.name) - anchor
    path = (points.moved(form.name, start + share * points.of(gap)) for share in (1, 0.5, 0.1))
    parts = [factor for factor, _ in factors(form.divisor)] if form.divisor.atoms else []
    if any(points.moved(form.name, start).signs(part) != points.signs(part) for part in parts):
        return False
    return all(
        p.sees(form.function) and 1 not in p.signs(-form.divisor) and -1 not in p.signs(form.slope * gap)
        for p in path
    )


def by_derivative(context: Context, goal: Node) -> Attempts:
    if context.session.moves.count(DIFFERENTIATING) >= MAX_DERIVATIVES:
        return
    points, tried = samples(context, goal), 0
    for form in forms(context, goal):
        if form.difficulty[0] > difficulty(form.poly, form.name)[0]:
            continue
        context.session.spend(60)
        usable = [
            a for a in anchors(context, form) if starts_well(points, form, a) and rises_from(points, form, a)
        ]
        # An anchor that needs no case split is best, and then one where the sides meet.
        usable.sort(
            key=lambda a: (
                not points.moved(form.name, points.of(a)).vanishes(form.function),
                len(points.signs(variable(form.name) - a)),
            )
        )
        if usable:
            yield _from_anchor(context, goal, form, usable[0])
            if (tried := tried + 1) == 2:
                return


def _from_anchor(
    context: Context,
    goal: Node,
    form: Form,
    anchor: Poly,
    extra: Callable[[Context, Poly], Theorem | None] | None = None,
) -> Theorem | None:
    x, function = variable(form.name), form.function
    if (gap := oriented(context, x - anchor, strict=False)) is None:
        case = relation(">=", x - anchor)
        if case in context.known or negation(case) in context.known:
            return None
        first = _from_anchor(context.assume(case), goal, form, anchor)
        second = first and _from_anchor(context.assume(negation(case)), goal, form, anchor)
        return first and second and either_way(goal, case, first, second)
    value = substitute(function, {form.name: anchor})
    meets = not samples(context, value).allow(relation(">", value)) or not samples(context, value).signs(
        value
    )
    start = descend(context, relation(">=" if meets else goal.op, value), "the value at a point", 0.4)
    if start is None and not meets and goal.op == ">":
        meets, start = True, descend(context, relation(">=", value), "the value at a point")
    if start is None or (divisor := oriented(context, form.divisor)) is None or divisor.poly != form.divisor:
        return None
    op = goal.op if meets else ">="
    if gap.poly == x - anchor:
        change = _rise_here(context, function, form.name, anchor, x, op, extra)
    else:
        change = _rise_here(context, -function, form.name, x, anchor, op, extra)
    if change is None:
        return None
    whole = (change + Known(value, start)) * divisor
    if form.divisor.atoms:
        proper = required(divisor.proving(relation("!=", form.divisor)))
        unit = Known(
            form.divisor * inverse(form.divisor) - 1, rules.resolve(cite("inverse", x=form.divisor), [proper])
        )
        whole = weighted([(ONE, whole), (-form.poly, unit)])
    return whole.proving(goal)


def by_both_ends(context: Context, goal: Node) -> Attempts:
    """A function that first rises and then falls is least at an end."""
    points = samples(context, goal)
    for form in (
        forms(context, goal)[:6] if context.session.moves.count(DIFFERENTIATING) < MAX_DERIVATIVES else ()
    ):
        lows, highs = (
            [end for end in found if starts_well(points, form, end)] for found in ends(context, form.name)
        )
        turning = [factor for factor in form.factors if len(points.signs(factor)) == 2]
        if not lows or not highs or len(turning) != 1:
            continue
        turn = turning[0] * (1 if 1 in points.signs(turning[0] * form.slope) else -1)
        for falling in dict.fromkeys([turn, derivative(form.function, form.name, [])]):
            if 1 not in points.signs(derivative(falling, form.name, [])):
                yield _from_the_nearer_end(context, goal, form, falling, lows[-1], highs[-1])
                return


def _from_the_nearer_end(
    context: Context, goal: Node, form: Form, falling: Poly, low: Poly, high: Poly
) -> Theorem | None:
    """`falling` has the sign of the derivative, so it keeps its sign from the variable to one of the ends."""
    x, proofs = variable(form.name), []
    for case, end in ((Known.assumed(">=", falling), low), (Known.assumed(">", -falling), high)):

        def keeps_its_sign(
            inner: Context, point: Poly, case: Known = case, end: Poly = end
        ) -> Theorem | None:
            span = (point, x) if end is low else (x, point)
            change = _rise_here(inner, -falling, form.name, *span, ">=")
            return None if change is None else simplified(inner, [(change + case).theorem])[0][0]

        if (theorem := _from_anchor(context, goal, form, end, keeps_its_sign)) is None:
            return None
        proofs.append(theorem)
    return either_way(goal, relation(">=", falling), *proofs)
