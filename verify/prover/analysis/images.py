"""Applying an increasing function to both sides: a power, ln or exp."""

from collections import defaultdict
from collections.abc import Callable
from math import lcm

from verify.prover.analysis.guidance import Attempts, denied, positive, split, via
from verify.prover.analysis.laws.rewriter import root_index
from verify.prover.core.context import Context
from verify.prover.core.derived import degree, detach, either_way, polys
from verify.prover.core.lemmas import instance
from verify.prover.core.samples import samples
from verify.trusted.kernel.formulas import negation, relation, side
from verify.trusted.kernel.functions import exp, ln
from verify.trusted.kernel.normal import ZERO, Monomial, Node, Poly, constant, monomial, total
from verify.trusted.kernel.rules import Theorem

MAX_DEGREE = 40


def classes(poly: Poly, is_special: Callable[[Node], object]) -> dict[Monomial, Poly]:
    """The coefficient of each product of special atoms."""
    groups: dict[Monomial, dict[Monomial, object]] = defaultdict(dict)
    for atoms, coefficient in sorted(poly.terms.items()):
        groups[tuple(a for a in atoms if is_special(a))][tuple(a for a in atoms if not is_special(a))] = (
            coefficient
        )
    return {key: Poly(terms) for key, terms in groups.items()}  # type: ignore[arg-type]


def image(context: Context, fact: Theorem, low: Poly, high: Poly, function: str | int) -> Theorem | None:
    """From low < high or low <= high, the same of their logarithms, exponentials or whole powers."""
    kind = "increasing" if fact.formula.op == ">" else "monotone"
    if isinstance(function, int):
        clause = instance(context, f"power-{kind}", x=low, y=high, a=constant(function))
        gap = high**function - low**function
    else:
        clause, apply = (
            instance(context, f"{function}-{kind}", x=low, y=high),
            ln if function == "ln" else exp,
        )
        gap = apply(high) - apply(low)
    context.session.spend(len(gap.terms) // 2)
    return detach(
        clause, relation(fact.formula.op, gap), lambda p: fact if p == fact.formula else context.prove(p)
    )


def _by_image(context: Context, goal: Node, larger: Poly, function: str | int) -> Theorem | None:
    """The goal says that `larger` is at least what remains."""
    smaller, is_log, points = larger - side(goal), function == "ln", samples(context, goal)
    if -1 in points.signs(larger) and 1 not in points.signs(smaller):
        larger, smaller = -smaller, -larger
    if len(points.signs(larger)) == 2:
        return split(context, goal, relation(">", larger))
    if positive(context, larger, strict=is_log) is None:
        return None
    move, case = (
        "taking logarithms" if is_log else "raising to a power",
        relation(">" if is_log else ">=", smaller),
    )
    if (target := image(context, denied(goal), larger, smaller, function)) is None:
        return None
    if -1 not in points.signs(smaller) and (not is_log or positive(context, smaller)):
        return via(context, goal, target, move)
    plain = context.assume(negation(case)).prove(goal)
    hard = plain and via(context.assume(case), goal, target, move)
    return hard and plain and either_way(goal, case, hard, plain)


def by_powers(context: Context, goal: Node) -> Attempts:
    """Square both sides, or raise them to a higher power, so that fewer roots remain."""
    poly = side(goal)
    roots = sorted(
        (atom for atom in poly.atoms if root_index(atom)), key=lambda atom: (not atom.free, -atom.size, atom)
    )
    groups, points = classes(poly, root_index), samples(context, goal)
    if len(roots) > 2 and all(root_index(root) == 2 for root in roots):
        above = [key for key, part in groups.items() if -1 not in points.signs(part)]
        if len(groups) == 4 and len(above) == 2:
            yield _by_image(context, goal, total(monomial(key) * groups[key] for key in above), 2)
    options = []
    for root in roots if len(roots) <= 4 and len(poly.terms) < 200 else ():
        present = [part * root.poly**i for i, part in enumerate(poly.coefficients(root)) if part.terms]
        if len(present) == 2 and not any(root in other.args[0].atoms for other in roots):  # type: ignore[union-attr]
            options.append(
                (
                    len(points.signs(present[0])) + len(points.signs(present[1])),
                    len(present[1].terms),
                    root,
                    present,
                )
            )
    for _, _, root, present in sorted(options, key=lambda option: option[:2])[:1]:
        larger = min(
            present, key=lambda p: (-1 in points.signs(p), not context.prove(relation(">=", p)), p.size)
        )
        yield _by_image(context, goal, larger, root_index(root))


def is_steep(poly: Poly) -> bool:
    """Two products of high degree."""
    return len(poly.terms) == 2 and degree(poly) >= 8


def by_logarithms(context: Context, goal: Node, eagerly: bool = True) -> Attempts:
    """One product of exponentials stands against the rest. It is done `eagerly` only if that is one too."""
    poly = side(goal)
    groups = classes(poly, lambda atom: is_steep(poly) or (atom.op == "exp" and atom.free))
    if not 2 <= len(groups) <= 4 or "exponentiating" in context.session.moves[-1:]:
        return
    signs = {key: samples(context, goal).signs(part) for key, part in groups.items()}
    if eagerly != (len(groups) == 2 and all(len(seen) < 2 for seen in signs.values())):
        return
    above, below = (
        [monomial(key) * groups[key] for key in groups if sign not in signs[key]] for sign in (-1, 1)
    )
    if len(above) == 1 or len(below) == 1:
        yield _by_image(context, goal, above[0] if len(above) == 1 else poly - below[0], "ln")


def by_exponentials(context: Context, goal: Node) -> Attempts:
    """A sum of logarithms with rational weights is the logarithm of a product."""
    groups = classes(side(goal), lambda atom: atom.op == "ln")
    rest, weights = groups.pop((), ZERO), [part.value for part in groups.values()]
    if not groups or rest.free or None in weights or any(len(key) > 1 for key in groups):
        return
    scale = lcm(*(int(weight.q) for weight in weights))  # type: ignore[union-attr]
    size = sum(abs(part.leading) * scale * max(degree(polys(key[0])[0]), 1) for key, part in groups.items())
    if size <= MAX_DEGREE and "taking logarithms" not in context.session.moves[-1:]:
        target = image(context, denied(goal), ZERO, -side(goal) * scale, "exp")
        yield target and via(context, goal, target, "exponentiating")
