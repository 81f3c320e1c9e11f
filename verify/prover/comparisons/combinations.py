"""A contradiction as a positive combination of products of facts."""

from collections.abc import Sequence

from verify.prover.comparisons.relevance import about
from verify.prover.comparisons.rewriting import eliminated, top_atoms
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    TRUTH,
    antisymmetry,
    degree,
    is_relation,
    solved,
)
from verify.prover.core.signs import factors, reduced, sign_of
from verify.prover.core.universals import instances
from verify.prover.functions.pairs import pair_facts
from verify.prover.polynomials.products import Products
from verify.prover.polynomials.squares import refute_with_squares
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, relation, side
from verify.trusted.kernel.normal import Node, Poly
from verify.trusted.kernel.rules import Theorem

# Rounds of products, and the number of products after which no new round starts.
SEARCH = {Level.SIDE: (2, 300), Level.FULL: (6, 2500)}


def by_products(context: Context, target: Theorem, facts: Sequence[Theorem], level: Level) -> Theorem | None:
    if target.formula.op == "!=":
        return _both_ways(context, target, facts, level)
    facts = [fact for fact in facts if is_relation(fact.formula) and fact.formula.op != "!="]
    atoms = top_atoms([target, *facts])
    extra = [*instances(context, frozenset(atoms)), *filter(None, pair_facts(context, atoms))]
    extra = [without_signed_factors(context, fact) for fact in extra]
    facts += [fact for fact in extra if is_relation(fact.formula) and fact.formula.op != "!="]
    atoms = top_atoms([target, *facts])
    core = frozenset(atoms)
    signs = [
        sign for atom in atoms if (sign := sign_of(atom.poly, context.prove)) and sign.formula.op != "!="
    ]
    bounds = [fact for fact in about(context, atoms) if side(fact.formula).atoms <= core]
    linear = [f for f in context.relations if degree(side(f.formula)) == 1 and side(f.formula).atoms <= core]
    target, *facts = _with_equations_solved(context, [target, *facts, *signs, *bounds, *linear])
    for fact in (target, *facts):
        if fact.formula == FALSE:
            return fact
    if not is_relation(target.formula):
        return None
    facts = [target, *_strongest(facts)]
    if context.mode == "squares" and level == Level.FULL:
        return refute_with_squares(context.session, facts)
    products = Products(context.session, facts)
    falsum = products.refute([(0,)], *SEARCH[level])
    if falsum is None and level == Level.FULL and target.formula.op != "==":
        strict = [i for i, fact in enumerate(facts) if i and _is_multiplier(fact.formula)]
        strict.sort(key=lambda i: side(facts[i].formula).size)
        seeds = [(0,), *((0, i) for i in strict[:10])]
        falsum = Products(context.session, facts).refute(seeds, *SEARCH[level]) if strict else None
    if falsum is None and level == Level.FULL and context.mode == "beta":
        falsum = refute_with_squares(context.session, facts)
    return falsum


def _is_multiplier(formula: Node) -> bool:
    poly = side(formula)
    return formula.op == ">" or (formula.op == ">=" and degree(poly) == 1 and poly.terms.get((), 0) < 0)


def _both_ways(context: Context, target: Theorem, facts: Sequence[Theorem], level: Level) -> Theorem | None:
    poly, denials = side(target.formula), [target]
    for case in (relation(">", poly), relation(">", -poly)):
        if (falsum := by_products(context, rules.assume(case), facts, level)) is None:
            return None
        denials.append(rules.discharge(case, falsum))
    return antisymmetry(poly, denials)


def _with_equations_solved(context: Context, facts: list[Theorem]) -> list[Theorem]:
    before = facts
    for index in range(1, len(facts)):
        equation = facts[index]
        if equation.formula.op == "==":
            atom = next((a for a in top_atoms([equation]) if solved(a, equation.formula) is not None), None)
            if atom is not None:
                facts = [eliminated(context, fact, atom, equation, TRUTH) for fact in facts]
    return [
        new if new is old else without_signed_factors(context, new)
        for old, new in zip(before, facts, strict=True)
    ]


def without_signed_factors(context: Context, fact: Theorem) -> Theorem:
    if not is_relation(fact.formula):
        return fact
    return reduced(fact, factors(side(fact.formula)), lambda factor: sign_of(factor, context.prove))


def _strongest(facts: Sequence[Theorem]) -> list[Theorem]:
    """Of the inequalities that differ only in their constant, the strongest."""
    best: dict[tuple[Poly, bool], Theorem] = {}
    for fact in facts:
        if fact.formula.op in (">", ">=", "=="):
            poly, is_equation = side(fact.formula), fact.formula.op == "=="
            key = (poly if is_equation else Poly({m: c for m, c in poly.terms.items() if m}), is_equation)
            if key not in best or _slack(fact) < _slack(best[key]):
                best[key] = fact
    return list(best.values())


def _slack(fact: Theorem) -> tuple[object, bool]:
    return side(fact.formula).terms.get((), 0), fact.formula.op != ">"
