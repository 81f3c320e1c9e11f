"""That a conclusion that binds a parameter is defined: around a point, and with the prior as an integral."""

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    cite,
    conjuncts,
    detach,
    discharged,
    exactly,
    is_relation,
    nested,
    new_name,
    polys,
    witnessed,
)
from verify.prover.core.lemmas import concluded
from verify.prover.model.closed_forms import margins
from verify.prover.model.opaque import symbols
from verify.trusted.kernel import functions, rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import any_of, members, negation, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, variable
from verify.trusted.kernel.rules import Theorem


def prove_defined(context: Context, goal: Node) -> Theorem | None:
    if (theorem := context.recall(goal)) is not None:
        return theorem
    if goal.op == "and":
        parts = []
        for part in members("and", goal):
            if (theorem := prove_defined(context, part)) is None:
                return None
            parts.append(theorem)
        return rules.conjoin(parts)
    if goal.op == "not" and negation(goal).op == "forall":
        return _within_a_radius(context, goal)
    if goal.op == "forall" and _has_integrals(goal):
        return _everywhere(context, goal)
    if goal.op == "integrable" and (theorem := _integrable(context, goal)) is not None:
        return theorem
    if is_relation(goal) and not symbols(goal) and (theorem := _positive_mass(context, goal)) is not None:
        return theorem
    return context.prove(goal, Level.DEEP)


def _has_integrals(goal: Node) -> bool:
    return any(atom.op in ("integral", "call", "expect") for atom in nested(goal))


def _within_a_radius(context: Context, goal: Node) -> Theorem | None:
    around = members("and", negation(body_at(negation(goal), ONE)))[-1]
    nearest_end = members("or", body_at(around, ZERO))[0] if around.op == "forall" else around
    for radius in margins(context, nearest_end.free):
        if (theorem := prove_defined(context, negation(body_at(negation(goal), radius)))) is not None:
            return witnessed(goal, radius, theorem)
    return None


def _everywhere(context: Context, goal: Node) -> Theorem | None:
    name = new_name(goal, taken=context.free)
    body = body_at(goal, variable(name))
    *cases, last = members("or", body)
    premises = list(map(negation, cases))
    theorem = prove_defined(context.fix(name).assume(*premises), any_of([last]))
    return theorem and rules.generalize(exactly(discharged(premises, theorem), body), name)


def _singular_powers(context: Context, body: Poly, x: Poly) -> list[Poly]:
    """The a and b of the factor p^(a - 1)*(1 - p)^(b - 1) of every term that may have a pole. Else 1."""
    shared = (atom for atom in sorted(body.atoms) if atom.op == "pow" and all(atom in m for m in body.terms))
    powers = {base: e + 1 for base, e in map(polys, shared) if not context.side(relation(">=", e))}
    return [powers.get(base, ONE) for base in (x, ONE - x)]


def _density(x: Poly, a: Poly, b: Poly) -> Poly:
    return functions.power(x, a - 1) * functions.power(ONE - x, b - 1)


def _euler(context: Context, a: Poly, b: Poly) -> list[Theorem]:
    """That the Beta density is integrable, and its integral."""
    clause = cite("beta-integral", a=a, b=b)
    theorem = concluded(context, clause) if clause.formula.op == "or" else clause
    return [] if theorem is None else conjuncts(theorem)


def _integrable(context: Context, goal: Node) -> Theorem | None:
    """A bounded function times a Beta density."""
    name = new_name(goal, taken=context.free)
    x = variable(name)
    body = body_at(goal, x)
    a, b = _singular_powers(context, body, x)
    density, inner = _density(x, a, b), context.add(*_euler(context, a, b))
    (atoms,) = density.terms
    rest = Poly({_without(m, atoms): c for m, c in body.terms.items()})
    clause = cite("integrable-product", w=((name,), density), f=((name,), rest), a=ZERO, b=ONE)
    return inner.recall(goal) or detach(clause, goal, inner.side)


def _without(atoms: tuple[Node, ...], factors: tuple[Node, ...]) -> tuple[Node, ...]:
    rest = list(atoms)
    for factor in factors:
        rest.remove(factor)
    return tuple(rest)


def _positive_mass(context: Context, goal: Node) -> Theorem | None:
    """The goal, if it says that the integral of a Beta density is not 0."""
    (atom, *others) = sorted(side(goal).atoms)
    if goal.op != "!=" or others or atom.op != "integral":
        return None
    x, a, b = variable(new_name(goal, taken=context.free)), ONE, ONE
    for factor in max(body_at(atom, x).terms):
        base, power = polys(factor) if factor.op == "pow" else (x, ONE)
        a, b = (a + power, b) if base == x else (a, b + power)
    signs = (concluded(context, cite("gamma-positive", x=value)) for value in (a, b, a + b))
    return context.focus([*_euler(context, a, b), *filter(None, signs)]).prove(goal, Level.FULL)
