"""What is known about one atom: its sign, its bounds, or its value."""

from collections.abc import Callable, Iterator
from itertools import chain

from flint import fmpq

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    cite,
    congruent,
    conjuncts,
    either_way,
    is_relation,
    nested,
    new_name,
    polys,
    replaced,
)
from verify.prover.core.lemmas import applied, concluded
from verify.prover.core.signs import sign_of, strictly
from verify.prover.core.universals import instances
from verify.prover.functions import elementary, integrals
from verify.prover.functions.constants import enclosure
from verify.trusted.kernel import functions, rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import FALSE, integer, members, negation, relation
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, node, variable
from verify.trusted.kernel.rules import Theorem

Facts = Iterator[Theorem | None]


def facts_about(context: Context, atom: Node) -> list[Theorem]:
    """Comparisons that hold of the atom here."""
    if atom.op == "var":
        return []
    if atom not in context.atom_facts:
        key = (atom, context.bearing_on(atom), bool(context.session.moves))
        facts = context.session.atom_facts.get(key)
        if facts is None or not all(fact.assumptions <= context.assumptions for fact in facts):
            facts = context.session.atom_facts[key] = _gathered(context, atom)
        context.atom_facts[atom] = facts
    return context.atom_facts[atom]


def _gathered(context: Context, atom: Node) -> list[Theorem]:
    context.atom_facts[atom] = facts = []  # filled as they come, since a later one may need an earlier
    context.session.unfinished.append(atom)
    try:
        facts += [fact for fact in instances(context, frozenset([atom])) if is_relation(fact.formula)]
        found = _SOURCES[atom.op](context, atom) if atom.op in _SOURCES else ()
        for theorem in filter(None, chain(found, [enclosure(atom)])):
            facts += [part for part in conjuncts(theorem) if is_relation(part.formula)]
    finally:
        context.session.unfinished.pop()
    for goal in [goal for goal, level in context.failed.items() if not level and atom in nested(goal)]:
        del context.failed[goal]
    return facts


def _call(context: Context, atom: Node) -> Facts:
    """How the value compares with those at the ends of [0, 1], where a universal fact says so."""
    if atom.args and polys(atom)[0].atoms:
        for end in (ZERO, ONE):
            at_end = node("call", atom.name, end, *atom.args[1:])
            yield from instances(context, frozenset([atom, at_end]))


def _power(context: Context, atom: Node) -> Facts:
    base, exponent = polys(atom)
    if (zero := context.prove(relation("==", exponent))) is not None:
        name = new_name(atom)
        yield congruent(functions.power(base, variable(name)), name, exponent, ZERO, zero)
    if (one := context.prove(relation("==", base - 1))) is not None:
        name = new_name(atom)
        yield congruent(functions.power(variable(name), exponent), name, base, ONE, one)
    if not context.side(relation(">=", base)):
        half = exponent * fmpq(1, 2)
        yield (
            applied(context, "integer-power-sum", x=base, a=half, b=half)
            if context.prove(integer(half))
            else None
        )
        return
    yield applied(context, "power-positive", x=base, a=exponent) or applied(
        context, "power-nonnegative", x=base, a=exponent
    )
    yield applied(context, "power-of-zero", x=base, a=exponent)
    for low, high in ((base, ONE), (ONE, base)):
        yield applied(context, "power-increasing", x=low, y=high, a=exponent) or applied(
            context, "power-monotone", x=low, y=high, a=exponent
        )
    if (value := exponent.value) is not None and 1 < value.q <= 12:
        yield applied(context, "power-power", x=base, a=exponent, b=constant(value.q))


def _inverse(context: Context, atom: Node) -> Facts:
    (denominator,) = polys(atom)
    sign = denominator_sign(context, denominator)
    if sign is None:
        return
    yield (equation := inverse_equation(context, denominator))
    if sign.formula.op == ">" and equation is not None:
        for goal in (relation(">", atom.poly), relation(">", -atom.poly)):
            opposite = rules.assume(negation(goal))
            if (falsum := rules.eliminate(opposite, equation, atom.poly, sign)).formula == FALSE:
                yield rules.discharge(negation(goal), falsum)


def denominator_sign(context: Context, denominator: Poly) -> Theorem | None:
    """A strict sign, or else that it is not zero."""
    for goal in (relation(">", denominator), relation(">", -denominator), relation("!=", denominator)):
        if (known := context.recall(goal)) is not None and goal.op == ">":
            return known
    nonzero = relation("!=", denominator)
    for prove in (context.prove, context.side):
        sign = sign_of(denominator, prove)
        if sign is not None and sign.formula.op == ">=":
            sign = (other := context.side(nonzero)) and strictly(sign, other)
        if sign is not None and sign.formula.op == ">":
            return context.record(sign.formula, Level.QUICK, sign)
    return sign


def inverse_equation(context: Context, denominator: Poly) -> Theorem | None:
    return applied(context, "inverse", x=denominator)


def _absolute(context: Context, atom: Node) -> Facts:
    (inner,) = polys(atom)
    for signed in (inner, -inner):
        if (equation := applied(context, "absolute-value", x=signed)) is not None:
            yield equation
            return
    yield from _by_cases(context, atom, [atom.poly, atom.poly - inner, atom.poly + inner])


def _indicator(context: Context, atom: Node) -> Facts:
    for clause in conjuncts(rules.indicator(split_on(atom))):
        if (equation := concluded(context, clause)) is not None:
            yield equation
            return
    yield from _by_cases(context, atom, [atom.poly, ONE - atom.poly])


def split_on(atom: Node) -> Node:
    """The condition that gives an absolute value or an indicator its value."""
    return relation(">=", polys(atom)[0]) if atom.op == "abs" else atom.args[0]  # type: ignore[return-value]


def _by_cases(context: Context, atom: Node, bounds: list[Poly]) -> Facts:
    case, blank = split_on(atom), Context(context.session)
    if atom.op == "abs":
        clauses = [cite("absolute-value", x=signed) for signed in (polys(atom)[0], -polys(atom)[0])]
    else:
        clauses = conjuncts(rules.indicator(case))
    branches = [blank.assume(case), blank.assume(negation(case))]
    for goal in (relation(">=", bound) for bound in bounds):
        proofs = []
        for branch, clause in zip(branches, clauses, strict=True):
            equation = concluded(branch, clause)
            denial = equation and replaced(rules.assume(negation(goal)), [(atom, equation)])
            denied = denial and branch.prove(negation(denial.formula))
            if denial and denied:
                proofs.append(rules.discharge(negation(goal), rules.resolve(denial, [denied])))
        if len(proofs) == 2:
            yield either_way(goal, case, *proofs)


def _binomial(context: Context, atom: Node) -> Facts:
    top, bottom = polys(atom)
    yield applied(context, "binomial-positive", a=top, b=bottom) or applied(
        context, "binomial-outside", a=top, b=bottom
    )
    if (same := context.prove(relation("==", top - bottom))) is not None:
        name = new_name(atom)
        yield applied(context, "binomial-symmetry", a=top, b=bottom)
        yield congruent(functions.binomial(top, variable(name)), name, top - bottom, ZERO, same)


def _normal_cdf(context: Context, atom: Node) -> Facts:
    yield from (cite("normal-cdf", x=signed) for signed in (polys(atom)[0], -polys(atom)[0]))


def _derivative(context: Context, atom: Node) -> Facts:
    name = new_name(atom)
    clause = rules.differentiate(body_at(atom, variable(name)), name, polys(atom)[1])
    if clause.formula.op == "and" or members("or", clause.formula)[-1].op == "and":
        yield concluded(context, clause)


def _sum(context: Context, atom: Node) -> Facts:
    name, (low, high) = new_name(atom), polys(atom)[1:]
    term = ((name,), body_at(atom, variable(name)))
    if (empty := applied(context, "sum-empty", f=term, a=low, b=high)) is not None:
        yield empty
    elif (single := context.prove(relation("==", high - low))) is not None:
        yield applied(context, "sum-single", f=term, a=low)
        if high != low:
            ranged = integrals.summed(term, low, variable(name + "h"))
            yield congruent(ranged, name + "h", high, low, single)
    elif not any(inner.op == "abs" and inner.depth for inner in term[1].atoms):
        # A piece of an expanded min or max of integrals: its own sign is slow to find, and of no use.
        yield applied(context, "sum-positive", f=term, a=low, b=high)


def _product(context: Context, atom: Node) -> Facts:
    name, (low, high) = new_name(atom), polys(atom)[1:]
    term = ((name,), body_at(atom, variable(name)))
    yield applied(context, "product-empty", f=term, a=low, b=high)
    if (high - low).value is not None:
        yield applied(context, "product-last", f=term, a=low, b=high)


def _expectation(context: Context, atom: Node) -> Facts:
    name = new_name(atom, taken=context.free)
    integrand = body_at(atom, variable(name))
    if (weak := integrals.expectation_sign(context, name, integrand, ">=", Level.SIDE)) is not None:
        yield weak
        if integrals.ATOMLESS in context.known or all(
            inner.op not in ("pow", "var") for inner in integrand.atoms
        ):
            yield integrals.expectation_sign(context, name, integrand, ">", Level.SIDE)


_SOURCES: dict[str, Callable[[Context, Node], Facts]] = {
    "call": _call,
    "pow": _power,
    "inv": _inverse,
    "abs": _absolute,
    "indicator": _indicator,
    "exp": elementary.about_exp,
    "ln": elementary.about_ln,
    "binomial": _binomial,
    "floor": lambda _, atom: iter([cite("floor", x=polys(atom)[0])]),
    "Gamma": lambda context, atom: iter([applied(context, "gamma-positive", x=polys(atom)[0])]),
    "prod": _product,
    "normal_cdf": _normal_cdf,
    "diff": _derivative,
    "sum": _sum,
    "expect": _expectation,
}
