"""The tangent line trick: a sum of functions of one variable each, under a constraint of the same kind."""

from collections.abc import Iterator

import numpy as np

from verify.prover.analysis.guidance import Attempts, denied, descend, variables, via
from verify.prover.analysis.laws import normal_forms
from verify.prover.analysis.laws.rewriter import inside
from verify.prover.core.context import Context
from verify.prover.core.derived import polys
from verify.prover.core.known import Known, less, rewritten, weighted
from verify.prover.core.samples import Points, samples
from verify.prover.polynomials.gram import simplest
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import relation, side
from verify.trusted.kernel.functions import inverse
from verify.trusted.kernel.normal import ONE, Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem

TANGENTS = "tangent lines"


def _parts(poly: Poly) -> dict[str, Poly] | None:
    """The terms in each variable, if no term has two."""
    if any(len(Poly({m: c}).free) > 1 for m, c in poly.terms.items()):
        return None
    return {
        name: Poly({m: c for m, c in poly.terms.items() if any(name in a.free for a in m)})
        for name in variables(poly)
    }


def _constraints(context: Context, goal: Node) -> Iterator[Theorem]:
    for fact in context.relations:
        poly = side(fact.formula)
        if fact.formula.free == goal.free and fact.formula.op != "!=":
            if _parts(poly) is not None:
                yield fact
            elif len(poly.terms) == 2 and () in poly.terms and fact.formula.op == "==":
                yield normal_forms(
                    context, [inside("ln", "", [poly - constant(poly.terms[()])], 0, Known.of(fact)).theorem]
                )[0][0]


def _separated(target: Theorem, constraint: Theorem) -> Theorem:
    """A function of a + b becomes one of c, where a + b + c is fixed."""
    for atom in sorted(side(target.formula).atoms) if constraint.formula.op == "==" else ():
        if len(atom.free) > 1 and not atom.binds and atom.op != "indicator":
            argument, equation = polys(atom)[0], side(constraint.formula)
            for key in (key for key in sorted(equation.terms) if key and key in argument.terms):
                multiple = Known.of(constraint) * (argument.terms[key] / equation.terms[key])
                if len((argument - multiple.poly).free) == 1:
                    step = inside(atom.op, atom.name, polys(atom), 0, multiple)
                    target = less(target, rewritten(side(target.formula), {atom: step}))
                    break
    return target


def by_tangent_lines(context: Context, goal: Node) -> Attempts:
    names = variables(goal)
    if (
        len(names) < 3
        or goal.op not in (">", ">=")
        or TANGENTS in context.session.moves
        or any(n.endswith("()") for n in goal.free)
    ):
        return
    for constraint in list(_constraints(context, goal))[:2]:
        target = _separated(denied(goal), constraint)
        own, given = _parts(-side(target.formula)), _parts(side(constraint.formula))
        if (
            not own
            or not given
            or set(own) != set(given)
            or (centre := _centre(side(constraint.formula))) is None
        ):
            continue
        at_centre = dict.fromkeys(names, centre)
        rates = [substitute(derivative(parts[names[0]], names[0], []), at_centre) for parts in (own, given)]
        weight = rates[0] * inverse(rates[1])
        if constraint.formula.op != "==" and not (weight.value or 0) > 0:
            continue
        gaps = [own[name] - given[name] * weight for name in names]
        gaps = [gap - substitute(gap, at_centre) for gap in gaps]
        points, proofs = samples(context, goal), []
        for name, gap in (
            zip(names, gaps, strict=True) if all(-1 not in points.signs(gap) for gap in gaps) else ()
        ):
            if (
                theorem := descend(_alone(context, points, name), relation(">=", gap), TANGENTS, 0.4)
            ) is None:
                break
            proofs.append((ONE, Known(gap, theorem)))
        if len(proofs) == len(names):
            rest = weighted([*proofs, (ONE, Known.of(target)), (weight, Known.of(constraint))])
            yield via(context, goal, rest.theorem, TANGENTS)


def _centre(constraint: Poly) -> Poly | None:
    """A simple value that meets the constraint when every variable takes it."""
    grid = np.unique([p / q for p in range(1, 31) for q in range(1, 13)])
    value, error = Points(dict.fromkeys(constraint.free, np.append(grid, 0)), len(grid) + 1).measured(
        constraint
    )
    found = np.append(grid, 0)[abs(value) <= error]
    return constant(simplest(float(found[0]), 1e-9)) if len(found) else None


def _alone(context: Context, points: Points, name: str) -> Context:
    """What is known of one variable, with the upper bound that the constraint gives it."""
    x, highest = variable(name), float(points.values[name].max(initial=0))
    facts = [fact for fact in context.known.values() if fact.formula.free <= {name}]
    for top in (
        dict.fromkeys([simplest(highest * 1.02, highest * 0.021 + 1e-9), simplest(np.ceil(highest), 0.1)])
        if highest < 100
        else ()
    ):
        bounds = (context.side(relation(op, constant(top) - x)) for op in (">", ">="))
        facts += [*filter(None, bounds)][:1]
    return context.only(facts)
