"""Comparisons: rewrite, factor, look for a positive combination, go under the integral, split into cases."""

from collections.abc import Callable, Iterator, Sequence

from verify.kernel import rules
from verify.kernel.formulas import FALSE, TRUE, members, negation, relation, side
from verify.kernel.normal import Node, Poly, product
from verify.kernel.rules import Theorem
from verify.search.tactics.atoms import facts_about, split_on
from verify.search.tactics.context import Context, Level
from verify.search.tactics.derived import (
    TRUTH,
    antisymmetry,
    by_contradiction,
    consequence,
    degree,
    either_way,
    is_relation,
    nested,
    solved,
)
from verify.search.tactics.integers import rounded
from verify.search.tactics.integrals import integral_facts
from verify.search.tactics.linear import prove_quickly, refute_linearly
from verify.search.tactics.pairs import pair_facts
from verify.search.tactics.products import Products
from verify.search.tactics.rewriting import eliminated, normalised, top_atoms
from verify.search.tactics.signs import factors, from_factors, nonzero_factors, reduced, sign_of, strictly
from verify.search.tactics.squares import refute_with_squares
from verify.search.tactics.universals import instances

MAX_RELEVANT = 14
MAX_SPLITS = 7
# Rounds of products, and the number of products after which no new round starts.
SEARCH = {Level.SIDE: (2, 300), Level.FULL: (6, 2500)}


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
    if not poly.depth and degree(poly) == 1 and any(fact.formula.depth for fact in context.relations):
        if (falsum := refute_linearly(context, rules.assume(negation(goal)), thorough=True)) is not None:
            return by_contradiction(goal, falsum)
    cases = open_cases(context, poly.atoms)
    falsum = refute(context, rules.assume(negation(goal)), Level.SIDE if cases else level)
    if falsum is not None:
        return by_contradiction(goal, falsum)
    if level == Level.FULL and context.splits < MAX_SPLITS:
        case = next(iter(cases or _other_cases(context, poly)), None)
        return (
            None if case is None else by_cases(context, goal, case, lambda branch: branch.prove(goal, level))
        )
    return None


def by_cases(
    context: Context, goal: Node, case: Node, prove: Callable[[Context], Theorem | None]
) -> Theorem | None:
    proofs = []
    for condition in (case, negation(case)):
        branch = context.assume(condition)
        branch.splits = context.splits + 1
        if (theorem := prove(branch)) is None or condition not in theorem.assumptions:
            return theorem
        proofs.append(theorem)
    return either_way(goal, case, *proofs)


def refute(context: Context, target: Theorem, level: Level) -> Theorem | None:
    target = rounded(context, target) or target
    if target.formula == FALSE:
        return target
    facts = relevant(context, side(target.formula), level)
    if any(atom.op == "diff" for atom in top_atoms([target])):
        facts += [
            fact for fact in instances(context, side(target.formula).atoms) if is_relation(fact.formula)
        ]
    if target.formula.op in (">=", "==") and any(atom.op == "expect" for atom in nested(target.formula)):
        facts += [fact for fact in context.relations if _is_positive_integral(fact.formula)][-6:]
    facts += _about(
        context, top_atoms([target, *facts]), kinds=("expect", "sum", "binomial", "abs", "pow", "exp", "ln")
    )
    if (
        not context.mode
        and target.formula.op != "!="
        and any(a.op == "inv" for a in top_atoms([target, *facts]))
    ):
        if (falsum := _by_products(context, target, facts, Level.SIDE)) is not None:
            return falsum
    target, *facts = normalised(context, [target, *facts])
    for fact in (target, *facts):
        if fact.formula == FALSE:
            return fact
    if target.formula == TRUE:
        return None
    context = context.focus([fact for fact in facts if fact.formula != TRUE], context.mode)
    return _refute_normalised(context, target, level)


def _is_positive_integral(formula: Node) -> bool:
    atoms = max(side(formula).terms)
    return formula.op == ">" and len(side(formula).terms) == len(atoms) == 1 and atoms[0].op == "expect"


def _refute_normalised(context: Context, target: Theorem, level: Level) -> Theorem | None:
    if FALSE in context.known:
        return context.known[FALSE]
    goal = negation(target.formula)
    parts = factors(side(goal))
    if (theorem := context.recall(goal) or prove_quickly(context, goal)) is not None:
        return rules.resolve(target, [theorem])
    if len(parts) > 1 or parts[0][1] > 1:
        if (falsum := _by_factors(context, target, level)) is not None:
            return falsum
        context = context.add(*nonzero_factors(target, parts))
        target = reduced(target, parts, lambda factor: sign_of(factor, context.side))
        target = rounded(context, target) or target
        if not is_relation(target.formula):
            return target if target.formula == FALSE else None
    facts = [_without_signed_factors(context, fact) for fact in context.hints or ()]
    if context.mode == "squares":
        return _by_products(context, target, facts, level)
    if level == Level.FULL and context.splits < MAX_SPLITS and (case := _unsigned_factor(context, target)):
        if (
            theorem := by_cases(
                context,
                negation(target.formula),
                case,
                lambda branch: branch.prove(negation(target.formula), level),
            )
        ) is not None:
            return rules.resolve(target, [theorem])
    integral = any(atom.op in ("expect", "sum") for atom in side(target.formula).atoms)
    if (falsum := _by_products(context, target, facts, Level.SIDE if integral else level)) is not None:
        return falsum
    if integral:
        found = list(filter(None, integral_facts(context.focus(None), target, level)))
        if found and (theorem := context.add(*found).prove(negation(target.formula))) is not None:
            return rules.resolve(target, [theorem])
        if level == Level.FULL:
            return _by_products(context, target, [*facts, *found], level)
    return None


def _unsigned_factor(context: Context, target: Theorem) -> Node | None:
    """A case that fixes the sign of the smallest of several factors."""
    odd = [factor for factor, power in factors(side(target.formula)) if power % 2]
    unsigned = [factor for factor in odd if sign_of(factor, context.side) is None]
    return relation(">=", unsigned[0]) if len(unsigned) > 1 and target.formula.op != "!=" else None


def _by_factors(context: Context, target: Theorem, level: Level) -> Theorem | None:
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


def _by_products(context: Context, target: Theorem, facts: Sequence[Theorem], level: Level) -> Theorem | None:
    if target.formula.op == "!=":
        return _both_ways(context, target, facts, level)
    facts = [fact for fact in facts if is_relation(fact.formula) and fact.formula.op != "!="]
    atoms = top_atoms([target, *facts])
    extra = [*instances(context, frozenset(atoms)), *filter(None, pair_facts(context, atoms))]
    extra = [_without_signed_factors(context, fact) for fact in extra]
    facts += [fact for fact in extra if is_relation(fact.formula) and fact.formula.op != "!="]
    atoms = top_atoms([target, *facts])
    core = frozenset(atoms)
    signs = [
        sign for atom in atoms if (sign := sign_of(atom.poly, context.prove)) and sign.formula.op != "!="
    ]
    bounds = [fact for fact in _about(context, atoms) if side(fact.formula).atoms <= core]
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
    return falsum


def _is_multiplier(formula: Node) -> bool:
    poly = side(formula)
    return formula.op == ">" or (formula.op == ">=" and degree(poly) == 1 and poly.terms.get((), 0) < 0)


def _both_ways(context: Context, target: Theorem, facts: Sequence[Theorem], level: Level) -> Theorem | None:
    poly, denials = side(target.formula), [target]
    for case in (relation(">", poly), relation(">", -poly)):
        if (falsum := _by_products(context, rules.assume(case), facts, level)) is None:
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
        new if new is old else _without_signed_factors(context, new)
        for old, new in zip(before, facts, strict=True)
    ]


def _without_signed_factors(context: Context, fact: Theorem) -> Theorem:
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


def _about(context: Context, atoms: Sequence[Node], kinds: Sequence[str] = ()) -> list[Theorem]:
    return [fact for atom in atoms if not kinds or atom.op in kinds for fact in facts_about(context, atom)]


def relevant(context: Context, poly: Poly, level: Level) -> list[Theorem]:
    """The hints, or else the facts that have most to do with the goal; and the signs of its atoms."""
    inside = nested(poly)
    hints = [fact for fact in context.hints or () if is_relation(fact.formula)]
    if level == Level.SIDE:
        # A side condition of an atom must not call up facts about that atom again.
        hints = [
            fact for fact in hints if all(a.op == "var" or a in inside for a in side(fact.formula).atoms)
        ]
    inside = inside.union(*(nested(fact.formula) for fact in hints))
    found = []
    for fact in reversed(context.relations):
        own = side(fact.formula)
        special = {atom for atom in own.atoms if atom.op != "var"}
        if degree(own) == 1 and not special:
            if level == Level.FULL and (fact.formula.op == "==" or context.mode == "squares"):
                found += (
                    [fact]
                    if fact.formula.free <= context.free and not own.atoms <= inside and not poly.depth
                    else []
                )
            continue
        if context.hints is not None:
            wanted = degree(own) == 1 and own.atoms <= inside
        elif level == Level.SIDE:
            wanted = special <= inside and bool(own.atoms & inside)
        else:
            wanted = bool(special & inside or (own.atoms & inside and not own.depth))
        if wanted:
            found.append(fact)
    found.sort(key=lambda fact: len(side(fact.formula).atoms - inside))
    return [*hints, *found[:MAX_RELEVANT]]


def open_cases(context: Context, atoms: frozenset[Node]) -> list[Node]:
    """The conditions of the absolute values and indicators that have no value yet, innermost first."""
    found = []
    for atom in sorted(atoms, key=lambda atom: (atom.size, atom)):
        if atom.op in ("abs", "indicator", "inv"):
            inner = atom.args[0]
            if isinstance(inner, Poly) or is_relation(inner):
                found += open_cases(context, (inner if isinstance(inner, Poly) else side(inner)).atoms)
            if atom.op != "inv" and all(fact.formula.op != "==" for fact in facts_about(context, atom)):
                found.append(split_on(atom))
    return [case for case in found if case not in context.known and negation(case) not in context.known]


def _other_cases(context: Context, poly: Poly) -> Iterator[Node]:
    """Conditions from the facts: their absolute values, and the open cases of disjunctions."""
    facts = relevant(context, poly, Level.FULL)
    atoms = frozenset(top_atoms(facts)) | poly.atoms
    yield from open_cases(context, atoms)
    inside = atoms.union(*map(nested, atoms))
    hinted = [fact for fact in context.hints or () if fact.formula.op == "or"]
    clauses = [
        *hinted,
        *(context.clauses[::-1] if context.hints is None else ()),
        *instances(context, inside),
    ]
    for clause in clauses:
        if clause.formula.op == "or" and (clause in hinted or nested(clause.formula) & inside):
            cases = members("or", clause.formula)
            if not any(context.prove(case) for case in cases):
                yield from (case for case in cases if negation(case) not in context.known)
    for fact in context.relations:
        if fact.formula.op == "!=" and side(fact.formula).atoms <= inside:
            if (sign := sign_of(side(fact.formula), context.prove)) is None or sign.formula.op != ">":
                yield relation(">=", side(fact.formula))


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
