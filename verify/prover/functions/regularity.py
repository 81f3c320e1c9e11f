"""Boundedness, continuity, differentiability and integrability."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import cite, detach, new_name, polys
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import TRUE, members
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, variable
from verify.trusted.kernel.rules import Theorem

PREDICATES = ("bounded", "continuous", "differentiable", "integrable")


def prove_regular(context: Context, goal: Node, level: Level) -> Theorem | None:
    # A rule whose premises are known goes before a search for those of another.
    for effort, clause in product(sorted({Level.QUICK, level}), _clauses(context, goal, level)):
        conclusion = members("or", clause.formula)[-1] if clause.formula != TRUE else TRUE
        if goal in members("and", conclusion):
            theorem = detach(clause, conclusion, partial(context.prove, level=effort))
            if theorem is not None:
                return theorem if conclusion == goal else rules.conjunct(theorem, goal)
    return None


def _clauses(context: Context, goal: Node, level: Level) -> Iterator[Theorem]:
    name = new_name(goal)
    body = body_at(goal, variable(name))
    f = ((name,), body)
    if goal.op == "differentiable":
        yield rules.differentiate(body, name, polys(goal)[1])
        return
    a, b = polys(goal)[1:]
    if goal.op == "integrable":
        for density in (fact for fact in context.known if fact.op == "prior_density"):
            if (a, b) == (ZERO, ONE) and (
                factor := _quotient(body, weight := body_at(density, variable(name)))
            ):
                yield cite("density-integral", w=((name,), weight), f=((name,), factor))
        yield cite("bounded-integrable", f=f, a=a, b=b)
        return
    yield rules.regularity(goal)
    if len(body.terms) > 1 or len(body.atoms) > 1 or level == Level.QUICK:
        return
    if goal.op == "bounded":
        yield cite("continuous-bounded", f=f, a=a, b=b)
        yield cite("monotone-bounded", f=f, a=a, b=b)
    else:
        yield cite("continuous-subrange", f=f, a=a, b=b, c=ZERO, d=ONE)
        if next(iter(body.atoms), goal).op == "call":
            yield cite("differentiable-continuous", f=f, a=a, b=b)
            yield cite("concave-continuous", f=f, a=a, b=b)


def _quotient(poly: Poly, divisor: Poly) -> Poly | None:
    """poly/divisor, for a divisor of one term that divides it."""
    if len(divisor.terms) != 1:
        return None
    ((atoms, scale),) = divisor.terms.items()
    terms = {}
    for monomial, coefficient in poly.terms.items():
        rest = list(monomial)
        for atom in atoms:
            if atom not in rest:
                return None
            rest.remove(atom)
        terms[tuple(rest)] = coefficient / scale
    return Poly(terms)
