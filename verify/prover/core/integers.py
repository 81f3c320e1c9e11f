"""Integrality, and the rounding of comparisons between integers."""

from math import gcd, lcm

from verify.prover.core.context import Context
from verify.prover.core.derived import cite, consequence, detach, either_way, polys, without_constant
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import TRUE, integer, negation, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant
from verify.trusted.kernel.rules import Theorem


def prove_integer(context: Context, goal: Node) -> Theorem | None:
    poly = side(goal)
    if any(coefficient.q != 1 for coefficient in poly.terms.values()):
        return None
    atoms, coefficient = max(poly.terms.items())
    first = Poly({atoms: coefficient})
    if first != poly:
        clause = cite("integer-sum", x=first, y=poly - first)
    elif poly != atoms[0].poly:
        clause = cite("integer-product", x=atoms[0].poly, y=Poly({atoms[1:]: coefficient}))
    else:
        return _atom(context, atoms[0], goal)
    return detach(clause, goal, context.prove)


def _atom(context: Context, atom: Node, goal: Node) -> Theorem | None:
    if atom.op == "floor":
        return rules.conjunct(cite("floor", x=polys(atom)[0]), goal)
    if atom.op == "indicator":
        case = relation("==", atom.poly - 1)
        proofs = [
            _equal_to(context.assume(c), v, atom, goal) for c, v in ((case, ONE), (negation(case), ZERO))
        ]
        return either_way(goal, case, *proofs) if all(proofs) else None  # type: ignore[arg-type]
    for fact in context.by_monomial.get((atom,), ()):
        if fact.formula.op == "==":
            value = atom.poly - side(fact.formula) * (1 / side(fact.formula).terms[atom,])
            if (theorem := _equal_to(context, value, atom, goal)) is not None:
                return theorem
    return None


def _equal_to(context: Context, value: Poly, atom: Node, goal: Node) -> Theorem | None:
    clause = cite("integer-congruence", x=value, y=atom.poly)
    return None if clause.formula == TRUE else detach(clause, goal, context.side)


def rounded(context: Context, fact: Theorem) -> Theorem | None:
    """x >= 1 from x > 0, or from x >= 1/2, for an integer x."""
    if fact.formula.op not in (">", ">="):
        return None
    varying, offset = without_constant(side(fact.formula))
    if not all(a.op == "floor" or integer(a.poly) in context.known for a in varying.atoms):
        return None
    denominator = lcm(*(int(c.q) for c in varying.terms.values()))
    scale = constant(denominator).leading / gcd(*(int(c * denominator) for c in varying.terms.values()))
    bound = -offset * scale
    if fact.formula.op == ">=" and bound.q == 1:
        return None
    excess = varying * scale - constant(bound.floor())
    return detach(
        cite("integer-gap", x=excess),
        relation(">=", excess - 1),
        lambda premise: context.prove(premise) if premise.op == "integer" else consequence(fact, premise),
    )
