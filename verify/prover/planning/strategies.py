"""The slower ways to prove a comparison, each tried with a share of the budget."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

from verify.prover.comparisons import arithmetic
from verify.prover.comparisons.cases import by_cases, open_cases
from verify.prover.comparisons.relevance import relevant
from verify.prover.comparisons.rewriting import normalised, top_atoms
from verify.prover.core.context import Context, Level, Strategy
from verify.prover.core.derived import (
    antisymmetry,
    by_contradiction,
    consequence,
    is_relation,
    nested,
)
from verify.prover.core.signs import factors, reduced, sign_of
from verify.prover.functions import elementary, moments
from verify.prover.functions.convexity import jensen_facts
from verify.prover.functions.integrals import integral_facts
from verify.prover.polynomials.systems import refute_at_once
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import integer, negation, relation, side
from verify.trusted.kernel.normal import Node, constant
from verify.trusted.kernel.rules import Theorem

MAX_NESTING = {"cases": 6}
MAX_ENUMERATED = 12


def prove_deeply(context: Context, goal: Node) -> Theorem | None:
    session = context.session
    if (theorem := context.prove(goal)) is not None:
        return theorem
    if (theorem := _at_once(context, goal)) is not None:
        return theorem
    if session.moves:
        return guided(context, goal)
    for strategy in session.library.strategies(context, goal, _in_turn(context, goal)):
        share = 0.85 if strategy is guided else 0.5
        if (theorem := session.within(share, partial(strategy, context, goal))) is not None:
            return theorem
    return None


def _at_once(context: Context, goal: Node) -> Theorem | None:
    """Most polynomial goals need no samples and no solver."""
    if (
        goal.op not in (">", ">=")
        or context.session.moves
        or any(atom.op != "var" for atom in side(goal).atoms)
    ):
        return None
    facts = [
        fact
        for fact in context.relations
        if side(fact.formula).atoms <= side(goal).atoms and fact.formula.op != "!="
    ]
    falsum = context.session.within(
        0.1, lambda: refute_at_once(context.session, [rules.assume(negation(goal)), *facts])
    )
    return falsum and by_contradiction(goal, falsum)


def guided(context: Context, goal: Node) -> Theorem | None:
    from verify.prover.planning.moves import settle  # it loads numpy

    return settle(context, goal)


def _briefly(strategy: Strategy, context: Context, goal: Node) -> Theorem | None:
    return context.session.within(0.12, partial(strategy, context, goal))


def _in_turn(context: Context, goal: Node) -> Iterator[Strategy]:
    """A script has made its goals small, and the model has its own methods. Other goals may be hard."""
    is_general = context.session.unaided and not any(
        atom.binds and atom.op not in ("sum", "prod") for atom in nested(goal)
    )
    if is_general:
        yield guided
    # Where samples could guide the search, the other strategies have little to add.
    is_seen = is_general and not any(name.endswith("()") for name in context.free | goal.free)
    for strategy in _strategies(context, goal):
        yield partial(_briefly, strategy) if is_seen and not context.universals else strategy
    if not is_general:
        yield guided


def _strategies(context: Context, goal: Node) -> Iterator[Strategy]:
    kinds = {atom.op for atom in nested(goal)}
    density = moments.Density.of(context, []) if "expect" in kinds else None
    is_beta = density is not None and density.exponents() is not None
    if is_beta:
        yield _in_mode("beta", Level.SIDE)
    yield lambda context, goal: context.prove(goal, Level.FULL)
    if "expect" not in kinds and (simpler := _without_signed_factors(context, goal)) is not None:
        yield simpler
        return
    if open_cases(context, side(goal).atoms):
        yield _nested("cases", _by_open_case)
    if kinds & {"pow", "exp", "ln"}:
        yield _in_mode("laws", Level.FULL)
    if "expect" in kinds:
        if is_beta:
            yield _in_mode("beta", Level.FULL)
        yield _with_moments(moments.decay_bounds)
        yield _with_jensen
    if kinds & {"expect", "sum"}:
        yield _under_the_integral
    if "expect" in kinds:
        yield _with_moments(moments.moment_order)
    if kinds & {"pow", "exp", "ln"} and "expect" not in kinds:
        yield _with_tangents("")
    if (
        "expect" not in kinds
        and kinds & {"pow", "exp", "ln", "sum", "prod", "binomial"}
        and not context.session.unaided
    ):
        yield guided
    if kinds & {"pow", "exp", "ln"} and "expect" not in kinds:
        yield _with_tangents("squares")
    if goal.op in ("==", "!="):
        yield _from_inequalities
    elif not kinds & {"sum"}:
        yield _in_mode("squares", Level.FULL)
    if not kinds & {"expect", "sum"}:
        yield _nested("cases", _by_order)


def _in_mode(mode: str, level: Level) -> Strategy:
    def strategy(context: Context, goal: Node) -> Theorem | None:
        falsum = arithmetic.refute(context.focus(context.hints, mode), rules.assume(negation(goal)), level)
        return falsum and by_contradiction(goal, falsum)

    return strategy


def _nested(name: str, strategy: Strategy) -> Strategy:
    def limited(context: Context, goal: Node) -> Theorem | None:
        if context.strategies.count(name) >= MAX_NESTING[name]:
            return None
        inner = context.focus(context.hints)
        inner.strategies += (name,)
        return strategy(inner, goal)

    return limited


def _split(context: Context, goal: Node, case: Node) -> Theorem | None:
    return by_cases(context, goal, case, lambda branch: branch.prove(goal, Level.DEEP))


def _by_open_case(context: Context, goal: Node) -> Theorem | None:
    cases = open_cases(context, side(goal).atoms)
    return _split(context, goal, cases[0]) if cases else None


def _with_moments(source: Callable[[Context, list[Node]], Iterator[Theorem | None]]) -> Strategy:
    def strategy(context: Context, goal: Node) -> Theorem | None:
        (target,) = normalised(context, [rules.assume(negation(goal))])
        facts = list(filter(None, source(context, top_atoms([target]))))
        if not facts or not is_relation(target.formula):
            return None
        for mode in ("", "squares"):
            inner = context.focus([*(context.hints or ()), *facts], mode)
            if (falsum := arithmetic.refute(inner, target, Level.FULL)) is not None:
                return by_contradiction(goal, falsum)
        return None

    return strategy


def _with_jensen(context: Context, goal: Node) -> Theorem | None:
    facts = list(filter(None, jensen_facts(context, sorted(side(goal).atoms))))
    return context.focus(facts).prove(goal, Level.FULL) if facts else None


def _without_signed_factors(context: Context, goal: Node) -> Strategy | None:
    """If dropping factors removes a power or a logarithm from the goal, the way to prove what is left."""
    (target,) = normalised(context, [rules.assume(negation(goal))])
    if not is_relation(target.formula):
        return None
    simpler = reduced(target, factors(side(target.formula)), lambda factor: sign_of(factor, context.side))
    if not is_relation(simpler.formula) or not side(simpler.formula).atoms < side(target.formula).atoms:
        return None
    if all(atom.op == "var" for atom in side(target.formula).atoms - side(simpler.formula).atoms):
        return None

    def strategy(context: Context, goal: Node) -> Theorem | None:
        theorem = context.prove(negation(simpler.formula), Level.DEEP)
        return theorem and by_contradiction(goal, rules.resolve(simpler, [theorem]))

    return strategy


def _under_the_integral(context: Context, goal: Node) -> Theorem | None:
    (target,) = normalised(context, [rules.assume(negation(goal))])
    if not is_relation(target.formula):
        return None
    found = filter(None, integral_facts(context.focus(None), target, Level.DEEP))
    theorem = context.add(*found).prove(negation(target.formula))
    return theorem and by_contradiction(goal, rules.resolve(target, [theorem]))


def _with_tangents(mode: str) -> Strategy:
    def strategy(context: Context, goal: Node) -> Theorem | None:
        known = relevant(context, side(goal), Level.FULL)
        atoms = sorted(side(goal).atoms.union(*(side(fact.formula).atoms for fact in known)))
        facts = [*known, *filter(None, elementary.tangents(context, atoms))]
        return _in_mode(mode, Level.FULL)(context.focus(facts), goal) if len(facts) > len(known) else None

    return strategy


def _from_inequalities(context: Context, goal: Node) -> Theorem | None:
    poly = side(goal)
    if goal.op == "!=":
        strict = context.prove(relation(">", poly), Level.DEEP) or context.prove(
            relation(">", -poly), Level.DEEP
        )
        return strict and consequence(strict, goal)
    upper = context.prove(relation(">=", poly), Level.DEEP)
    lower = upper and context.prove(relation(">=", -poly), Level.DEEP)
    return antisymmetry(poly, [upper, lower]) if upper and lower else None


def _by_order(context: Context, goal: Node) -> Theorem | None:
    """Split on the value of an integer with a short range, or on the order of a few variables."""
    names = sorted(
        (atom for atom in nested(goal) if atom.op == "var" and atom.name in goal.free), key=lambda a: a.name
    )
    for x in (atom.poly for atom in names if integer(atom.poly) in context.known):
        values = map(constant, range(-MAX_ENUMERATED, MAX_ENUMERATED + 1))
        low = next((value for value in values if not context.prove(relation(">", x - value))), None)
        if low is None or relation("==", x - low) in context.known:
            continue
        if context.prove(relation(">=", x - low)) and context.prove(relation(">=", low + MAX_ENUMERATED - x)):
            inner = context.focus(context.hints)
            inner.strategies = inner.strategies[:-1]  # the range ends this recursion, so no limit is needed
            return _split(inner, goal, relation("==", x - low))
    if len(names) <= 3:
        for a, b in combinations(names, 2):
            if sign_of(a.poly - b.poly, context.prove) is None:
                return by_cases(context, goal, relation(">=", a.poly - b.poly), lambda c: _ordered(c, goal))
    return None


def _ordered(context: Context, goal: Node) -> Theorem | None:
    return context.prove(goal, Level.FULL) or _by_order(context, goal)
