"""Concavity from a falling slope, and Jensen's inequality for the functions that a goal applies to a mean."""

from collections.abc import Iterator, Sequence

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import cite, new_name
from verify.prover.core.lemmas import concluded
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import bind, body_at, substitute
from verify.trusted.kernel.formulas import members, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, monomial, variable
from verify.trusted.kernel.rules import Theorem


def concavity(context: Context, name: str, body: Poly, low: Poly, high: Poly) -> Theorem | None:
    return concluded(context, cite("concave-from-slope", f=((name,), body), a=low, b=high), Level.DEEP)


def jensen_facts(context: Context, atoms: Sequence[Node]) -> Iterator[Theorem | None]:
    """For each integral of a weight times f(x), where f of the weight's mean is an atom too."""
    name = new_name(*atoms, taken=context.free)
    x, names, plain = variable(name), (name,), context.focus(None)
    for integral in (atom for atom in atoms if atom.op == "expect"):
        parts = max(body_at(integral, x).terms)
        for index, part in enumerate(parts):
            weight = monomial(parts[:index] + parts[index + 1 :])
            mean = bind("expect", name, weight * x) * functions.inverse(bind("expect", name, weight))
            if part.op == "var" or not substitute(part.poly, {name: mean}).atoms <= set(atoms):
                continue
            for f in (-part.poly, part.poly):
                if (concave := concavity(plain, name, f, ZERO, ONE)) is not None:
                    clause = cite("jensen", f=(names, f), g=(names, x), w=(names, weight), a=ZERO, b=ONE)
                    yield concluded(plain.add(concave), clause, Level.FULL)
                    break


def concave_function(formula: Node, taken: frozenset[str]) -> tuple[str, Poly] | None:
    """A variable and a function of it, if the formula spells out that it is concave on [0, 1]."""
    name, inner = new_name(formula, taken=taken), formula
    # The gap above the chord from 0 to 1 is the function, but for a line and a scale.
    for value in (ONE, ZERO, variable(name)):
        if inner.op != "forall":
            return None
        inner = members("or", body_at(inner, value))[-1]
    if inner.op != ">=":
        return None
    (x,) = variable(name).atoms
    terms = side(inner).terms.items()
    curved = Poly({m: c for m, c in terms if [a for a in m if name in a.free] not in ([], [x])})
    spelled = members("or", cite("concave-from-slope", f=((name,), curved), a=ZERO, b=ONE).formula)[-1:]
    return (name, curved) if spelled == (formula,) else None
