"""Taking a goal apart by its logical form."""

from collections.abc import Iterator
from functools import partial

from flint import fmpq

from verify.prover.comparisons import arithmetic
from verify.prover.comparisons.cases import MAX_SPLITS, by_cases
from verify.prover.comparisons.sharpening import sharpened
from verify.prover.core.context import Context, Level, Library, Session
from verify.prover.core.derived import (
    cite,
    degree,
    detach,
    discharged,
    exactly,
    is_relation,
    new_name,
    witnessed,
)
from verify.prover.core.integers import prove_integer
from verify.prover.core.universals import instances, without_premises
from verify.prover.functions.regularity import PREDICATES, prove_regular
from verify.prover.planning.strategies import prove_deeply
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import FALSE, any_of, members, negation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, product, total, variable
from verify.trusted.kernel.rules import Theorem

RECENT_UNIVERSALS = 12


def empty_context(work: int, library: Library) -> Context:
    return Context(Session(_attempt, sharpened, work, library=library))


def _attempt(context: Context, goal: Node, level: Level) -> Theorem | None:
    if is_relation(goal):
        return (
            prove_deeply(context, goal)
            if level == Level.DEEP
            else arithmetic.prove_comparison(context, goal, level)
        )
    if goal == FALSE:
        return _absurd(context, level) if level else None
    if goal.op in ("and", "or"):
        return (_all if goal.op == "and" else _any)(context, goal, level)
    # First by its form: the range of a universal fact would ask for integrality again, without end.
    if goal.op == "integer" and (theorem := prove_integer(context, goal)) is not None:
        return theorem
    for fact in instances(context, frozenset([goal])):
        if fact.formula == goal:
            return fact
    if level == Level.DEEP and "integer" in (goal.op, negation(goal).op):
        from verify.prover.discrete.divisibility import prove_divisible  # it loads numpy

        return context.session.within(0.8, lambda: prove_divisible(context, goal))
    if goal.op == "forall":
        return _universal(context, goal, level)
    if goal.op in PREDICATES:
        return prove_regular(context, goal, level)
    if goal.op == "not" and level and negation(goal).op == "forall":
        return _existential(context, goal, level)
    return None


def _all(context: Context, goal: Node, level: Level) -> Theorem | None:
    proofs: list[Theorem] = []
    for part in members("and", goal):
        if (theorem := context.prove(part, level)) is None:
            return None
        proofs.append(theorem)
        if level >= Level.FULL and is_relation(part) and part.op != "==":
            context = context.add(theorem) if context.hints is None else context
    return rules.conjoin(proofs)


def _any(context: Context, goal: Node, level: Level) -> Theorem | None:
    cases = members("or", goal)
    for attempt in (context.recall, context.prove):
        if (theorem := next(filter(None, map(attempt, cases)), None)) is not None:
            return exactly(theorem, goal)
    if level == Level.QUICK:
        return None
    compound = [case for case in cases if case.op in ("and", "forall", *PREDICATES)]
    mains = compound or [case for case in cases if is_relation(case) or case.op == "not"][-1:] or cases[-1:]
    for main in mains:
        premises = [negation(case) for case in cases if case != main]
        inner = context.assume(*premises)
        theorem = inner.prove(main, level)
        if theorem is None and main == mains[-1] and level >= Level.FULL:
            theorem = (falsum := inner.prove(FALSE, Level.SIDE)) and exactly(falsum, main)
        if theorem is not None:
            return exactly(discharged(premises, theorem), goal)
    return None


def _universal(context: Context, goal: Node, level: Level) -> Theorem | None:
    if level == Level.QUICK:
        return None
    name = new_name(goal, taken=context.free)
    body = body_at(goal, variable(name))
    cases = members("or", body)
    # The range comes first in the body. Assuming it at once lets one context serve many goals.
    premises = [negation(case) for case in cases[:-1] if is_relation(case) or case.op == "not"]
    premises = [premise for premise in premises if premise.op != "forall"]
    rest = any_of(case for case in cases if negation(case) not in premises)
    inner = (
        context.assume(*premises)
        if any(name in p.free for p in premises)
        else context.fix(name).assume(*premises)
    )
    for fact in reversed(context.universals[-RECENT_UNIVERSALS:]):
        if set(members("and", (FALSE, *members("or", body_at(fact.formula, variable(name))))[-1])) & set(
            members("and", rest)
        ):
            inner = inner.add(without_premises(inner, rules.specialize(fact, variable(name))))
    theorem = inner.prove(rest, level)
    if theorem is None and level >= Level.FULL and premises:
        theorem = inner.prove(FALSE, Level.SIDE)
    return theorem and rules.generalize(exactly(discharged(premises, theorem), body), name)


def _existential(context: Context, goal: Node, level: Level) -> Theorem | None:
    for value in _guesses(context, goal):
        wanted = negation(body_at(negation(goal), value))
        if (theorem := context.prove(wanted, min(level, Level.SIDE))) is not None:
            return witnessed(goal, value, theorem)
    return _between_the_ends(context, goal) if level == Level.DEEP else None


def _between_the_ends(context: Context, goal: Node) -> Theorem | None:
    """A solution of an equation by the intermediate value theorem; else an end of the range or its middle."""
    name = new_name(goal, taken=context.free)
    x, parts = variable(name), members("and", negation(body_at(negation(goal), variable(name))))
    limits = [side(part).coefficients(max(x.atoms)) for part in parts[:2] if part.op == ">="]
    ends = [pair[0] * (-1 / pair[1].value) for pair in limits if len(pair) == 2 and pair[1].value]
    if len(ends) == 2 and len(parts) == 3 and parts[2].op == "==":
        for poly in (side(parts[2]), -side(parts[2])):
            clause = cite("intermediate-value", f=((name,), poly), a=ends[0], b=ends[1], y=ZERO)
            if goal in members("or", clause.formula) and (
                found := detach(clause, goal, lambda p: context.prove(p, Level.DEEP))
            ):
                return found
    for value in (
        *ends,
        *(end + step for end in ends for step in (1, -1)),
        *([total(ends) * fmpq(1, 2)] if ends else []),
    ):
        wanted = negation(body_at(negation(goal), value))
        if name not in value.free and (
            theorem := context.session.within(0.2, partial(context.prove, wanted, Level.DEEP))
        ):
            return witnessed(goal, value, theorem)
    return None


def _guesses(context: Context, goal: Node) -> Iterator[Poly]:
    """Small positive numbers, for a neighbourhood; then the goal's variables."""
    margins: dict[frozenset[str], list[Poly]] = {}
    for formula in (fact.formula for fact in reversed(context.relations)):
        if formula.op == ">" and degree(side(formula)) == 1 and formula.free <= goal.free:
            margins.setdefault(formula.free, []).append(side(formula))
    yield from (ONE, ZERO)
    yield from (product(group[:2]) * fmpq(1, 2) for group in list(margins.values())[:4])
    yield from (variable(name) for name in sorted(goal.free) if not name.endswith("()"))


def _absurd(context: Context, level: Level) -> Theorem | None:
    if (falsum := arithmetic.contradiction_in(context, level)) is not None:
        return falsum
    clauses = [fact for fact in (context.hints or context.clauses) if fact.formula.op == "or"]
    for clause in reversed(clauses[-3:]) if context.splits < MAX_SPLITS and level >= Level.FULL else ():
        cases = members("or", clause.formula)
        if not any(context.prove(case) for case in cases):
            case = next((case for case in cases if negation(case) not in context.known), None)
            return (
                None
                if case is None
                else by_cases(context, FALSE, case, lambda branch: branch.prove(FALSE, level))
            )
    return None
