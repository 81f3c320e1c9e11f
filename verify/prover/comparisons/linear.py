"""Quick arithmetic: the goal as a sum of known facts and of monomials with known signs."""

from verify.prover.core.context import Context
from verify.prover.core.derived import antisymmetry, by_contradiction, consequence, is_relation
from verify.prover.core.integers import rounded
from verify.prover.core.signs import content, from_factors, monomial_sign, reduced, sign_of, strictly
from verify.prover.functions.atoms import facts_about
from verify.prover.polynomials.multipliers import linear_contradiction
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, negation, relation, side
from verify.trusted.kernel.normal import Monomial, Node
from verify.trusted.kernel.rules import Theorem

MAX_FACTS = 120


def prove_quickly(context: Context, goal: Node) -> Theorem | None:
    poly = side(goal)
    if goal.op == "==":
        bounds = context.prove(relation(">=", poly)) and context.prove(relation(">=", -poly))
        return bounds and antisymmetry(poly, [context.prove(relation(">=", poly)) or bounds, bounds])
    if (theorem := _from_hints(context, goal)) is not None:
        return theorem
    is_product = len(parts := content(poly)) > 1 or parts[0][1] > 1
    if is_product and (theorem := from_factors(goal, parts, lambda factor: sign_of(factor, context.prove))):
        return theorem
    if goal.op == "!=":
        strict = context.prove(relation(">", poly)) or context.prove(relation(">", -poly))
        return strict and consequence(strict, goal)
    if goal.op == ">" and (nonzero := context.recall(relation("!=", poly))) is not None:
        return (weak := context.prove(relation(">=", poly))) and strictly(weak, nonzero)
    falsum = refute_linearly(context, rules.assume(negation(goal)))
    return falsum and by_contradiction(goal, falsum)


def _from_hints(context: Context, goal: Node) -> Theorem | None:
    """The goal as a sum of the named facts alone, which spares finding the sign of each integral."""
    hints = [fact for fact in context.hints or () if is_relation(fact.formula) and fact.formula.op != "!="]
    present = {atoms for fact in hints for atoms in side(fact.formula).terms}
    if goal.op == "!=" or not side(goal).depth or not present >= set(side(goal).terms) - {()}:
        return None
    falsum = linear_contradiction([rules.assume(negation(goal)), *hints])
    return falsum and by_contradiction(goal, falsum)


def refute_linearly(context: Context, target: Theorem, thorough: bool = False) -> Theorem | None:
    if not is_relation(target.formula) or target.formula.op == "!=":
        return target if target.formula == FALSE else None
    subjects = side(target.formula).atoms
    # A goal with no integral or sum seldom needs one, and finding their signs is slow.
    light = not thorough and not any(atom.depth for atom in subjects)
    facts = {target.formula: rounded(context, target) or target}
    queue, needed = list(facts.values()), set()
    while queue and len(facts) < MAX_FACTS:
        formula = queue.pop(0).formula
        for atoms, coefficient in side(formula).terms.items():
            for positive in (True, False) if formula.op == "==" else (coefficient < 0,):
                if atoms and (atoms, positive) not in needed:
                    needed.add((atoms, positive))
                    found = _with_term(context, atoms, positive, light)
                    if not found and formula == target.formula and formula.op != "==":
                        return None
                    queue += [fact for fact in found if fact.formula not in facts]
                    facts |= {fact.formula: fact for fact in found if fact.formula not in facts}
    context.session.spend(len(facts))
    return linear_contradiction(list(facts.values()))


def _with_term(context: Context, atoms: Monomial, positive: bool, light: bool) -> list[Theorem]:
    found = list(context.by_monomial.get(atoms, ()))
    if len(atoms) == 1:
        found += facts_about(context, atoms[0])
    elif (sign := monomial_sign(context, atoms)) is not None and sign.formula != TRUE:
        found.append(sign)
    return [
        fact
        for fact in found
        if fact.formula.op != "!="
        and atoms in (poly := side(fact.formula)).terms
        and (fact.formula.op == "==" or (poly.terms[atoms] > 0) == positive)
        and not (light and poly.depth)
    ]


def without_content(context: Context, fact: Theorem) -> Theorem:
    """The comparison, divided by the atoms of known sign that all its terms share."""
    parts = sorted(content(side(fact.formula)), key=lambda part: part[0].size)
    return reduced(fact, parts, lambda factor: sign_of(factor, context.prove))
