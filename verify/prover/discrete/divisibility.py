"""Whole numbers: divisibility by residues or by induction, and the values of floors."""

from collections.abc import Callable, Sequence
from math import lcm

import numpy as np
from flint import fmpq

from verify.prover.analysis.guidance import Attempts, denied, descend, split, variables, via
from verify.prover.analysis.theorems import proved_by
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import antisymmetry, by_contradiction, cite, exactly, nested, polys
from verify.prover.core.fractions import divided
from verify.prover.core.known import Known, less, required, rewritten
from verify.prover.core.lemmas import applied
from verify.prover.core.samples import samples
from verify.prover.discrete.induction import INDUCTING, inducted, starts
from verify.prover.polynomials.gram import simplest
from verify.prover.scripts.script import Script
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.formulas import FALSE, integer, negation, relation, side
from verify.trusted.kernel.functions import floor, power
from verify.trusted.kernel.normal import Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem

MAX_RESIDUES = 150
RESIDUES = "residues"


@proved_by("integer(x) and integer(m) and m >= 0 implies integer(x^m)")
def WHOLE_POWER(proof: Script) -> None:
    with proof.induction("forall i in 0..m: integer(x^i)"):
        proof.rule("integer-power-sum", a="i", b="1")
        proof.rule("integer-congruence", x="x*x^i", y="x^(i + 1)")
    proof.at(proof.learned[-1], "m")


def _equal(
    context: Context, poly: Poly, zero: Known, prove: Callable[[Node], Theorem | None]
) -> Theorem | None:
    """That poly is an integer, as it is one once a polynomial that is 0 is taken from it."""
    theorem = prove(integer(poly - zero.poly))
    if theorem is None or not zero.poly.terms:
        return theorem
    return exactly(
        rules.resolve(cite("integer-congruence", x=poly - zero.poly, y=poly), [theorem, zero.theorem]),
        integer(poly),
    )


def _plainly_whole(context: Context, goal: Node) -> Theorem | None:
    powers = [atom for atom in sorted(side(goal).atoms) if atom.op == "pow"] if goal.op == "integer" else []
    facts = [
        WHOLE_POWER.applied(context, x=polys(atom)[0], m=polys(atom)[1])
        for atom in powers
        if not context.session.general
    ]
    return context.add(*filter(None, facts)).focus(None).prove(goal, Level.SIDE)


def prove_divisible(context: Context, goal: Node) -> Theorem | None:
    """A goal that something is an integer, or is not."""
    if not samples(context, goal).allow(goal):
        return None
    return (
        _plainly_whole(context, goal)
        or _from_a_multiple(context, goal)
        or _by_residues(context, goal)
        or _inductively(context, goal)
    )


def _lowered(context: Context, poly: Poly, others: Sequence[Node]) -> Known:
    """Each power, in terms of one of the others whose exponent is less by a number."""
    equations = {}
    for atom in (atom for atom in sorted(poly.atoms) if atom.op == "pow"):
        base, exponent = polys(atom)
        for gap in (
            (exponent - polys(other)[1]) for other in others if other.op == "pow" and polys(other)[0] == base
        ):
            if (gap.value or 0) > 0 and (
                law := applied(context, "integer-power-sum", x=base, a=exponent - gap, b=gap)
            ):
                equations[atom] = Known(atom.poly - power(base, exponent - gap) * power(base, gap), law)
    return rewritten(poly, equations)


def _from_a_multiple(context: Context, goal: Node) -> Theorem | None:
    """Take off a whole multiple of a known integer, so that its largest term goes."""
    known = [
        fact
        for fact in context.known.values()
        if fact.formula.op == "integer" and any(c.q > 1 for c in side(fact.formula).terms.values())
    ]
    if goal.op != "integer" or not known or context.session.moves.count("a multiple") > 3:
        return None
    poly, given = side(goal), side(known[-1].formula)
    zero = _lowered(context, poly, sorted(given.atoms))
    lowered, key = (
        poly - zero.poly,
        max(given.terms, key=lambda atoms: (sum(atom.size for atom in atoms), atoms)),
    )
    cofactor = divided(lowered, Poly({key: given.terms[key]}))[0]
    if not cofactor.terms or (whole := context.prove(integer(cofactor))) is None:
        return None
    rest = descend(context, integer(lowered - given * cofactor), "a multiple")
    if rest is None:
        return None
    multiple = rules.resolve(cite("integer-product", x=given, y=cofactor), [known[-1], whole])
    summed = rules.resolve(
        cite("integer-sum", x=given * cofactor, y=lowered - given * cofactor), [multiple, rest]
    )
    return _equal(context, poly, zero, lambda _: summed)


def _inductively(context: Context, goal: Node) -> Theorem | None:
    names = [
        name
        for name in variables(goal)
        if any(atom.op == "pow" and name in atom.args[1].free for atom in nested(goal))
    ]
    if context.session.moves.count(INDUCTING) < 4 and names and (lows := starts(context, names[0])):
        return inducted(context, goal, names[0], lows[0])
    return None


def _fractions(context: Context, goal: Node) -> list[Poly]:
    """The polynomials in integer variables whose integrality or floor is spoken of."""
    found = []
    for formula in (goal, *context.known):
        plain = negation(formula) if formula.op == "not" else formula
        found += [side(plain)] if plain.op == "integer" else []
        found += [polys(atom)[0] for atom in sorted(nested(formula)) if atom.op == "floor"]
    return [
        poly
        for poly in dict.fromkeys(found)
        if any(c.q > 1 for m, c in poly.terms.items() if m)
        and all(a.op == "var" and integer(a.poly) in context.known for a in poly.atoms)
    ]


def _by_residues(context: Context, goal: Node) -> Theorem | None:
    fractions = _fractions(context, goal)
    names = sorted(frozenset().union(*(poly.free for poly in fractions)))
    modulus = lcm(*(int(c.q) for poly in fractions for m, c in poly.terms.items() if m))
    if not names or modulus ** len(names) > MAX_RESIDUES or RESIDUES in context.session.moves:
        return None

    def closed(inner: Context, values: dict[Node, Known]) -> Theorem | None:
        facts = []
        for poly in fractions:
            zero = rewritten(poly, values)
            offset = (poly - zero.poly).terms.get((), fmpq(0))
            part = constant(offset - offset.floor())
            whole = required(_equal(inner, poly - part, zero, context.prove))
            if (opposite := inner.recall(negation(whole.formula))) is not None:
                return exactly(rules.resolve(whole, [opposite]), goal)
            facts += [whole, _floor_value(context, poly, part, whole)]
            if part.terms:
                facts.append(rules.resolve(cite("integer-sum", x=poly, y=part - poly), [whole]))
        inner = inner.add(*facts)
        if (theorem := inner.recall(goal)) is not None:
            return theorem
        falsum = inner.prove(FALSE, Level.SIDE)
        return exactly(falsum, goal) if falsum else descend(inner, goal, RESIDUES, 0.3)

    def branch(inner: Context, values: dict[Node, Known], rest: Sequence[str]) -> Theorem | None:
        if not rest:
            return closed(inner, values)
        x = variable(rest[0])
        remainder = x - floor(x * fmpq(1, modulus)) * modulus
        cases = [relation("==", remainder - value) for value in range(modulus)]
        proofs = []
        for value, case in enumerate(cases):
            equation = Known(remainder - value, rules.assume(case))
            if (theorem := branch(inner.assume(case), values | {max(x.atoms): equation}, rest[1:])) is None:
                return None
            proofs.append(rules.discharge(case, rules.resolve(theorem, [denied(goal)])))
        return by_contradiction(goal, _no_residue(context, remainder, proofs))

    return branch(context, {}, names)


def _no_residue(context: Context, remainder: Poly, denials: Sequence[Theorem]) -> Theorem:
    """A contradiction from a remainder's being none of 0, 1, and so on."""
    bound = required(context.prove(relation(">=", remainder)))
    whole = required(context.prove(integer(remainder)))
    for value, denial in enumerate(denials):
        above = antisymmetry(remainder - value, [bound, denial])
        bound = rules.resolve(cite("integer-gap", x=remainder - value), [whole, above])
    return required(context.add(bound).prove(FALSE, Level.SIDE))


@proved_by("integer(x - a) and 0 <= a < 1 implies floor(x) == x - a")
def FLOOR_VALUE(proof: Script) -> None:
    proof.rule("floor")
    proof.rule("integer-sum", x="floor(x)", y="a - x")
    for gap in ("floor(x) + a - x", "x - a - floor(x)"):
        proof.rule("integer-gap", x=gap)


def _floor_value(context: Context, poly: Poly, part: Poly, whole: Theorem) -> Theorem:
    return rules.resolve(FLOOR_VALUE.instance(context.session, x=poly, a=part), [whole])


def by_remainders(context: Context, goal: Node) -> Attempts:
    """A floor whose argument always has the same fractional part."""
    floors = sorted(atom for atom in side(goal).atoms if atom.op == "floor")
    if not floors or context.session.general:
        return
    points = samples(context, goal)
    for atom in floors:
        (inner,) = polys(atom)
        value, error = points.measured(inner - atom.poly)
        parts = value[error < 1e-4]
        if len(parts) and np.ptp(parts) < 1e-3:
            part = constant(simplest(float(parts[0]), 1e-4))
            if (whole := descend(context, integer(inner - part), "divisibility", 0.6)) is not None:
                law = Known(atom.poly - inner + part, _floor_value(context, inner, part, whole))
                yield via(
                    context,
                    goal,
                    less(denied(goal), rewritten(side(goal), {atom: law})),
                    "the value of a floor",
                )
                return


def by_floors(context: Context, goal: Node) -> Attempts:
    floors = sorted(atom for atom in side(goal).atoms if atom.op == "floor")
    if not floors or context.session.general:
        return
    points = samples(context, goal)
    yield context.session.within(0.2, lambda: context.prove(goal, Level.FULL))
    yield _by_residues(context, goal)
    # Each floor differs from one in the floors of the variables by a few values.
    for atom in floors if context.session.moves.count("the values of a floor") < 6 else ():
        (inner,) = polys(atom)
        plain = {
            name: variable(name) if integer(variable(name)) in context.known else floor(variable(name))
            for name in variables(inner)
        }
        gap = atom.poly - substitute(inner - constant(inner.terms.get((), fmpq(0))), plain)
        values = points.of(gap)
        if (
            gap.atoms
            and context.prove(integer(gap))
            and np.isfinite(values).all()
            and len(values)
            and 0 < np.ptp(values) < 6
        ):
            yield split(context, goal, relation(">=", gap - int(values.min()) - 1), "the values of a floor")
            return
