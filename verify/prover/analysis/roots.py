"""A sum of square roots: each gives way to a rational bound that is tight where the variables are equal."""

from collections.abc import Iterator

import numpy as np

from verify.prover.analysis.guidance import Attempts, denied, descend, oriented, variables, via
from verify.prover.analysis.laws.rewriter import root_index
from verify.prover.core.context import Context
from verify.prover.core.derived import nested, polys
from verify.prover.core.known import Known
from verify.prover.core.samples import Points, samples
from verify.prover.polynomials.gram import simplest
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import relation, side
from verify.trusted.kernel.functions import inverse, power
from verify.trusted.kernel.normal import ONE, Node, Poly, constant, total, variable

ESTIMATING = "bounding the roots"
_CENTRES = (1, 1 / 3, 1 / 2, 1 / 4, 2 / 3, 2, 3)


def _root_in(atom: Node) -> Node | None:
    """The square root that this atom is, or is the reciprocal of."""
    inner = max(polys(atom)[0].atoms) if atom.op == "inv" and len(polys(atom)[0].terms) == 1 else atom
    return inner if root_index(inner) == 2 and inner.free else None


def _estimates(root: Node, names: list[str], centre: Poly) -> list[Poly]:
    """Functions that equal the root at the centre: its tangent plane, a multiple of the mean, a constant."""
    base, half = polys(root)
    at_centre = dict.fromkeys(names, centre)
    size = substitute(base, at_centre)
    value = power(size, half)
    if size.value is not None and (exact := simplest(float(abs(size.value)) ** 0.5, 1e-9)) ** 2 == size.value:
        value = constant(exact)
    change = total(
        substitute(derivative(base, name, []), at_centre) * (variable(name) - centre) for name in names
    )
    mean = total(map(variable, names)) * inverse(centre * len(names))
    return [value * (ONE + change * half * inverse(size)), value * mean, value]


def _bounds(atom: Node, root: Node, estimate: Poly, is_lower: bool) -> Iterator[Poly]:
    """The estimate itself, and one step of Heron's method from it."""
    base = polys(root)[0]
    above = estimate * 2 * inverse(base + estimate**2)  # at most 1/root
    is_reciprocal = atom != root
    yield inverse(estimate) if is_reciprocal else estimate
    if is_lower:
        yield above if is_reciprocal else above * base
    else:
        yield (base + estimate**2) * inverse(estimate * 2) * (inverse(base) if is_reciprocal else ONE)


def by_estimates(context: Context, goal: Node) -> Attempts:
    poly, names = side(goal), variables(goal)
    roots = {atom: root for atom in sorted(poly.atoms) if (root := _root_in(atom)) is not None}
    parts = {atom: poly.coefficients(atom) for atom in roots}
    if (
        len(roots) < 3
        or goal.depth
        or len(names) < len(goal.free)
        or goal.op not in (">", ">=")
        or ESTIMATING in context.session.moves
    ):
        return
    if any(len(part) != 2 or not nested(part[1]).isdisjoint(roots.values()) for part in parts.values()):
        return
    points = samples(context, goal)
    centre = next(
        (c for c in _CENTRES if Points(dict.fromkeys(names, np.array([c], float)), 1).vanishes(poly)), 1
    )
    estimates = {
        atom: _estimates(root, names, constant(simplest(centre, 1e-9))) for atom, root in roots.items()
    }
    signs = {atom: 1 if 1 in points.signs(part[1]) else -1 for atom, part in parts.items()}
    for step in range(2):
        for kind in range(3):
            context.session.spend(100)
            bounds = {
                a: list(_bounds(a, r, estimates[a][kind], signs[a] > 0))[step] for a, r in roots.items()
            }
            gaps = {atom: (atom.poly - bound) * signs[atom] for atom, bound in bounds.items()}
            rest = poly - total(gap * parts[atom][1] * signs[atom] for atom, gap in gaps.items())
            if points.sees(rest) and all(-1 not in points.signs(claim) for claim in (rest, *gaps.values())):
                target = Known.of(denied(goal))
                for atom, gap in gaps.items():
                    weight = oriented(context, parts[atom][1], strict=False)
                    if (
                        weight is None
                        or (theorem := descend(context, relation(">=", gap), ESTIMATING, 0.3)) is None
                    ):
                        return
                    target += Known(gap, theorem) * weight
                yield via(context, goal, target.theorem, ESTIMATING)
                return
