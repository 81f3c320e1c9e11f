"""An inequality, from its value at one point and the sign of its derivative on the way there."""

from fractions import Fraction

from verify.prover.comparisons.cases import by_cases
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    cite,
    degree,
    discharged,
    nested,
    new_name,
    without_witness,
)
from verify.prover.core.lemmas import concluded
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at, substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import TRUE, integer, members, negation, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem

TRANSCENDENTAL = ("ln", "exp", "pow", "normal_cdf")


def by_slope(context: Context, goal: Node) -> Theorem | None:
    poly = side(goal)
    inside = frozenset().union(*(atom.free for atom in nested(poly) if atom.op in TRANSCENDENTAL))
    names = [
        n
        for n in sorted(inside & goal.free)
        if not n.endswith("()") and integer(variable(n)) not in context.known
    ]
    for name in names[:3] if goal.op in (">", ">=") and not poly.depth else ():
        for anchor in _anchors(context, poly, name):
            start = context.prove(relation(">=", substitute(poly, {name: anchor})), Level.SIDE)
            if start is not None and (theorem := _from_anchor(context.add(start), goal, name, anchor)):
                return theorem
    return None


def _anchors(context: Context, poly: Poly, name: str) -> list[Poly]:
    """Points where the two sides meet come first."""
    x = variable(name)
    (atom,) = x.atoms
    sides = [side(fact.formula) for fact in context.by_monomial.get((atom,), ())]
    bounds = [x - bound * (1 / bound.terms[atom,]) for bound in sides if degree(bound) == 1]
    others = [variable(other) for other in sorted(poly.free - {name}) if not other.endswith("()")]
    constants = [a.poly for a in sorted(nested(poly)) if a.op == "exp" and not a.free]
    critical = (c for c in map(constant, map(Fraction, ("2", "4", "1/2"))) if _is_critical(poly, name, c))
    found = [*critical, *constants]
    found += [a for a in dict.fromkeys([ZERO, ONE, *bounds, *others, -ONE]) if name not in a.free]
    return sorted(found, key=lambda anchor: substitute(poly, {name: anchor}) != ZERO)[:5]


def _is_critical(poly: Poly, name: str, point: Poly) -> bool:
    return substitute(derivative(poly, name, []), {name: point}) == ZERO


def _from_anchor(context: Context, goal: Node, name: str, anchor: Poly) -> Theorem | None:
    x = variable(name)

    def attempt(inner: Context) -> Theorem | None:
        if (same := inner.prove(relation("==", x - anchor))) is not None:
            ends = rules.resolve(cite("congruence", f=((name,), side(goal)), x=x, y=anchor), [same])
            return inner.focus([ends]).prove(goal, Level.SIDE)
        for low, high in ((anchor, x), (x, anchor)):
            if inner.prove(relation(">", high - low)):
                return _by_mean_value(inner, goal, name, low, high)
        case = next(
            c for c in (relation(">", x - anchor), relation(">", anchor - x)) if not inner.prove(negation(c))
        )
        return by_cases(inner, goal, case, attempt)

    return attempt(context)


def _by_mean_value(context: Context, goal: Node, name: str, low: Poly, high: Poly) -> Theorem | None:
    clause = cite("mean-value", f=((name,), side(goal)), a=low, b=high)
    promise = concluded(context, clause, Level.FULL)
    if promise is None:
        return None
    point = new_name(goal, low, high, taken=context.free)
    found = negation(body_at(negation(promise.formula), variable(point)))
    inner, upward = context.assume(found), name in high.free
    rate = derivative(side(goal), name, []) * (1 if upward else -1)
    change = side(goal) - substitute(side(goal), {name: low if upward else high})
    link = inner.prove(
        relation("==", change - substitute(rate, {name: variable(point)}) * (high - low)), Level.SIDE
    )
    for op in dict.fromkeys([">=", goal.op]) if link else ():
        between = [fact for fact in members("and", found) if fact.op != "=="]
        sign = context.assume(*between).prove(
            relation(op, substitute(rate, {name: variable(point)})), Level.DEEP
        )
        if sign is None or link is None:
            return None
        sign = rules.resolve(discharged(between, sign), [inner.known[fact] for fact in between])
        width = inner.prove(relation(">", high - low))
        theorem = width and inner.add(
            link, rules.multiply([sign, width]) if sign.formula != TRUE else sign
        ).prove(goal)
        if theorem is not None:
            return without_witness(promise, point, found, theorem, goal)
    return None
