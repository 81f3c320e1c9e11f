"""Comparisons: rewrite, factor, look for a positive combination, go under the integral, split into cases."""

from verify.prover.comparisons.cases import open_cases, other_cases, split, unsigned_factor
from verify.prover.comparisons.combinations import by_products, without_signed_factors
from verify.prover.comparisons.linear import prove_quickly, refute_linearly
from verify.prover.comparisons.relevance import facts_for
from verify.prover.comparisons.rewriting import normalised, top_atoms
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    by_contradiction,
    consequence,
    degree,
    is_relation,
)
from verify.prover.core.integers import rounded
from verify.prover.core.signs import factors, from_factors, nonzero_factors, reduced, sign_of, strictly
from verify.prover.functions.integrals import integral_facts
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, negation, relation, side
from verify.trusted.kernel.normal import Node, product
from verify.trusted.kernel.rules import Theorem


def prove_comparison(context: Context, goal: Node, level: Level) -> Theorem | None:
    if goal not in context.failed and (theorem := prove_quickly(context, goal)) is not None:
        return theorem
    if level == Level.QUICK:
        return None
    poly = side(goal)
    if goal.op == "!=":
        for signed in (poly, -poly):
            if (strict := context.prove(relation(">", signed), Level.SIDE)) is not None:
                return consequence(strict, goal)
    if goal.op == ">" and (nonzero := context.recall(relation("!=", poly))) is not None:
        return (weak := context.prove(relation(">=", poly), level)) and strictly(weak, nonzero)
    target = rules.assume(negation(goal))
    is_plain = not poly.depth and degree(poly) == 1 and any(fact.formula.depth for fact in context.relations)
    if is_plain and (falsum := refute_linearly(context, target, thorough=True)) is not None:
        return by_contradiction(goal, falsum)
    cases = open_cases(context, poly.atoms)
    falsum = refute(context, target, Level.SIDE if cases else level)
    if falsum is not None:
        return by_contradiction(goal, falsum)
    case = next(iter(cases or other_cases(context, poly)), None) if level == Level.FULL else None
    return None if case is None else split(context, goal, case, level)


def refute(context: Context, target: Theorem, level: Level) -> Theorem | None:
    target = rounded(context, target) or target
    if target.formula == FALSE:
        return target
    facts = facts_for(context, target, level)
    # Facts that share a denominator are easier to add up before it is cleared.
    has_denominator = any(atom.op == "inv" for atom in top_atoms([target, *facts]))
    worth_trying = has_denominator and not context.mode and target.formula.op != "!="
    if worth_trying and (falsum := by_products(context, target, facts, Level.SIDE)) is not None:
        return falsum
    target, *facts = normalised(context, [target, *facts])
    for fact in (target, *facts):
        if fact.formula == FALSE:
            return fact
    if target.formula == TRUE:
        return None
    context = context.focus([fact for fact in facts if fact.formula != TRUE], context.mode)
    return _refute_normalised(context, target, level)


def _refute_normalised(context: Context, target: Theorem, level: Level) -> Theorem | None:
    if FALSE in context.known:
        return context.known[FALSE]
    goal = negation(target.formula)
    parts = factors(side(goal))
    if (theorem := context.recall(goal) or prove_quickly(context, goal)) is not None:
        return rules.resolve(target, [theorem])
    if len(parts) > 1 or parts[0][1] > 1:
        if (falsum := _by_factors(context, target)) is not None:
            return falsum
        context = context.add(*nonzero_factors(target, parts))
        target = reduced(target, parts, lambda factor: sign_of(factor, context.side))
        target = rounded(context, target) or target
        if not is_relation(target.formula):
            return target if target.formula == FALSE else None
    facts = [without_signed_factors(context, fact) for fact in context.hints or ()]
    if context.mode == "squares":
        return by_products(context, target, facts, level)
    case = unsigned_factor(context, target) if level == Level.FULL else None
    if case and (theorem := split(context, negation(target.formula), case, level)) is not None:
        return rules.resolve(target, [theorem])
    integral = any(atom.op in ("expect", "sum") for atom in side(target.formula).atoms)
    if (falsum := by_products(context, target, facts, Level.SIDE if integral else level)) is not None:
        return falsum
    if integral:
        found = list(filter(None, integral_facts(context.focus(None), target, level)))
        if found and (theorem := context.add(*found).prove(negation(target.formula))) is not None:
            return rules.resolve(target, [theorem])
        if level == Level.FULL:
            return by_products(context, target, [*facts, *found], level)
    return None


def _by_factors(context: Context, target: Theorem) -> Theorem | None:
    goal = negation(target.formula)
    parts = factors(side(goal))
    if goal.op == "==":
        zeros = (context.prove(relation("==", factor), Level.SIDE) for factor, _ in parts)
        zero = next(filter(None, zeros), None)
        rest = [factor for factor, power in parts for _ in range(power)]
        if zero is None:
            return None
        rest.remove(next(factor for factor in rest if relation("==", factor) == zero.formula))
        return rules.resolve(target, [rules.combine([product(rest)], [zero])])
    theorem = from_factors(goal, parts, lambda factor: sign_of(factor, context.side))
    return theorem and rules.resolve(target, [theorem])


def contradiction_in(context: Context, level: Level) -> Theorem | None:
    """A contradiction that one of the latest facts takes part in."""
    recent = [fact for fact in context.hints or context.relations[-6:] if is_relation(fact.formula)][::-1]
    for fact in recent:
        if (falsum := refute_linearly(context, fact)) is not None:
            return falsum
    for effort in (Level.SIDE, Level.FULL, Level.DEEP)[:level]:
        for fact in recent[:4]:
            if (denial := context.prove(negation(fact.formula), effort)) is not None:
                return rules.resolve(fact, [denial])
    return None
