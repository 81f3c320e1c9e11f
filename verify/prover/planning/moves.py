"""The search for a proof of one comparison: steps that lose nothing, then the moves that suit its shape."""

from collections.abc import Iterator

from verify.prover.analysis import hypotheses, images, pieces
from verify.prover.analysis.abstraction import by_abstraction, is_opaque
from verify.prover.analysis.bounds import by_bounds
from verify.prover.analysis.derivatives import by_both_ends, by_derivative
from verify.prover.analysis.guidance import SIGN, Attempts, denied, descend, oriented, sign, split, via
from verify.prover.analysis.laws.rewriter import root_index
from verify.prover.analysis.roots import by_estimates
from verify.prover.analysis.separable import by_tangent_lines
from verify.prover.analysis.variables import (
    by_reciprocal,
    by_solution,
    is_rational,
    simplified,
    solution,
    without_a_root,
)
from verify.prover.core.context import Context, Level, OpenGoal
from verify.prover.core.derived import antisymmetry, by_contradiction, consequence, is_relation, nested
from verify.prover.core.samples import samples
from verify.prover.core.signs import factors
from verify.prover.discrete import closed_forms, divisibility, induction, termwise
from verify.prover.functions.constants import computed
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import negation, relation, side
from verify.trusted.kernel.normal import Node
from verify.trusted.kernel.rules import Theorem

_DISCRETE = ("sum", "prod", "binomial", "Gamma", "floor")


def settle(context: Context, goal: Node) -> Theorem | None:
    context.session.spend(120 + 4 * len(side(goal).terms))
    if not goal.free and (theorem := computed(goal)) is not None:
        return theorem
    if context.hints is not None:
        context = context.only([*context.hints, *(context.known[formula] for formula in context.background)])
    context = hypotheses.without_absolute_bounds(context)
    if not _is_hidden(context, goal) and not samples(context, goal).allow(goal):
        return None
    return next(filter(None, _attempts(context, goal)), None)


def _is_hidden(context: Context, goal: Node) -> bool:
    """Whether it may rest on a fact that the samples do not meet."""
    return (
        any(
            f.formula.free & goal.free and any(map(is_opaque, side(f.formula).atoms))
            for f in context.relations
        )
        and not context.session.moves
    )


def _attempts(context: Context, goal: Node) -> Attempts:
    is_polynomial = is_rational(goal)
    if not is_polynomial:
        yield from by_tangent_lines(context, goal)
        yield from by_estimates(context, goal)
    is_inner = any(
        atom.op not in ("var", "inv")
        for formula in (goal, *context.known)
        for atom in nested(formula)
        if atom.free
    )
    if is_inner and (found := solution(context, goal, linear_only=is_polynomial)) is not None:
        yield by_solution(context, goal, *found)
        return
    yield from closed_forms.by_closed_forms(context, goal)
    yield from divisibility.by_remainders(context, goal)
    (target,), cases = simplified(context, [denied(goal)])
    if is_relation(target.formula) and not samples(context, goal).allow(negation(target.formula)):
        (target,), cases = simplified(context, [denied(goal)], drop_weak=False)
    if not is_relation(target.formula):
        yield via(context, goal, target, "rewriting")
        return
    simpler = negation(target.formula)
    entry = OpenGoal(simpler, tuple(context.session.moves), tuple(f.formula for f in context.relations))
    is_noted = SIGN not in entry.moves and samples(context, simpler).sees(side(simpler))
    noted = len(context.session.left_open)
    context.session.left_open += [entry] if is_noted else []
    if (theorem := next(filter(None, _on_a_normal_form(context, simpler, cases)), None)) is not None:
        del context.session.left_open[noted:]
        yield theorem if simpler == goal else by_contradiction(goal, rules.resolve(target, [theorem]))
    if is_polynomial:
        yield from by_tangent_lines(context, goal)
    elif simpler != goal and goal.op in (">", ">="):
        yield from by_bounds(context, goal)


def _on_a_normal_form(context: Context, goal: Node, cases: list[Node]) -> Attempts:
    yield context.prove(goal) or (None if goal.free else computed(goal))
    kinds = {atom.op for atom in nested(goal) if atom.free}
    needed = hypotheses.essential(context, goal)
    cases = [
        case
        for case in (*cases, *_factor_cases(context, goal))
        if is_relation(case) and not {case, negation(case)} & set(context.known)
    ]
    if needed and kinds - {"var"}:
        yield from hypotheses.by_hypothesis(context, goal, needed)
        if context.session.moves[-1:] == [induction.INDUCTING] and not cases and "call" not in kinds:
            # A step that its hypothesis does not carry is seldom proved.
            yield context.session.within(
                0.15, lambda: next(filter(None, _by_shape(context, goal, kinds, needed)), None)
            )
            return
    if cases:
        yield split(context, goal, cases[0])
        if goal.op != "==" and not kinds & {"sum", "prod", "pow"}:
            return
    yield from _by_shape(context, goal, kinds, needed)


def _by_shape(context: Context, goal: Node, kinds: set[str], needed: list[Theorem]) -> Attempts:
    if goal.op == "!=" and len(side(goal).terms) == 1 and (known := sign(context, side(goal))):
        yield consequence(known, goal)
    yield from termwise.by_signs_of_terms(context, goal)
    if "sum" in kinds and not context.strategies:
        yield from termwise.by_terms(context, goal)
    if kinds & {"sum", "prod"} and "call" in kinds and goal.op in (">", ">=") and not context.strategies:
        yield from images.by_powers(context, goal)
        yield from images.by_logarithms(context, goal)
    yield from closed_forms.by_the_whole_row(context, goal)
    is_recursive = kinds & {"sum", "prod", "Gamma", "binomial", "pow"} or (
        "call" in kinds and context.universals
    )
    if any(atom.op == "sum" for atom in side(goal).atoms) and "exp" in kinds and goal.op != "==":
        yield from by_bounds(context, goal)
    if is_recursive or induction.rests_on_integers(context, goal):
        yield from induction.by_induction(context, goal)
    yield from divisibility.by_floors(context, goal)
    if any(map(is_opaque, nested(goal))) or any(
        any(map(is_opaque, side(fact.formula).atoms)) for fact in needed
    ):
        yield from by_abstraction(context, goal)
        yield context.session.within(0.5, lambda: context.prove(goal, Level.FULL))
    elif goal.op in ("==", "!="):
        yield from _from_inequalities(context, goal, needed)
    else:
        yield from _on_an_inequality(context, goal, needed)
    yield from induction.by_values(context, goal)
    yield from hypotheses.by_alternatives(context, goal)


def _factor_cases(context: Context, goal: Node) -> Iterator[Node]:
    """The sign of the least of several factors."""
    parts = factors(side(goal))
    if goal.op != "==" and (len(parts) > 1 or parts[0][1] > 1):
        weak = oriented(context, parts[0][0], strict=False) or parts[0][1] % 2 == 0 or goal.op == "!="
        yield relation("!=" if weak else ">=", parts[0][0])


def _from_inequalities(context: Context, goal: Node, needed: list[Theorem]) -> Attempts:
    poly = side(goal)
    if goal.op == "==":
        if is_rational(goal):
            yield context.session.within(0.2, lambda: context.prove(goal, Level.FULL))
        upper = descend(context, relation(">=", poly), "one direction", 0.5)
        lower = upper and descend(context, relation(">=", -poly), "one direction", 0.9)
        yield upper and lower and antisymmetry(poly, [upper, lower])
        return
    for direction in (1, -1):
        yield (strict := descend(context, relation(">", poly * direction), "one direction")) and consequence(
            strict, goal
        )
    yield from pieces.by_order(context, goal)
    yield from hypotheses.by_algebra(context, goal, needed)
    yield from hypotheses.by_denial(context, goal, needed)


def _on_an_inequality(context: Context, goal: Node, needed: list[Theorem]) -> Attempts:
    functions = [atom for atom in nested(goal) if atom.op != "var"]
    is_algebraic = all(root_index(atom) or atom.op == "inv" or not atom.free for atom in functions)
    plain_facts = all(is_rational(fact.formula) for fact in needed)
    if not any(atom.free for atom in functions) and plain_facts:
        if images.is_steep(side(goal)):
            yield from images.by_logarithms(context, goal)
        if functions:
            yield from hypotheses.by_algebra(context, goal, needed, thorough=False)
            yield from pieces.by_intervals(context, goal)
            yield from images.by_powers(context, goal)
        yield from hypotheses.by_algebra(context, goal, needed)
        if not functions:
            return
    yield from hypotheses.by_algebra(context, goal, needed, thorough=False)
    if any(atom.op in _DISCRETE and atom.free for atom in side(goal).atoms):
        yield from by_bounds(context, goal)
        yield from images.by_powers(context, goal)
        yield from hypotheses.by_monotonicity(context, goal, needed)
        yield from hypotheses.by_algebra(context, goal, needed)
        return
    if needed:
        if not all(root_index(a) or a.op in ("var", "inv") for fact in needed for a in nested(fact.formula)):
            yield from hypotheses.by_monotonicity(context, goal, needed)
        if not plain_facts:
            yield from hypotheses.by_denial(context, goal, needed)
    yield from images.by_exponentials(context, goal)
    yield from images.by_logarithms(context, goal)
    if is_algebraic:
        if sum(bool(root_index(atom)) for atom in functions) > 2:
            yield from without_a_root(context, goal)
        yield from images.by_powers(context, goal)
        if needed or any(atom.free for atom in functions):
            yield from hypotheses.by_algebra(context, goal, needed)
    yield from without_a_root(context, goal)
    yield from by_derivative(context, goal)
    yield from pieces.by_intervals(context, goal)
    yield from by_both_ends(context, goal)
    yield from images.by_logarithms(context, goal, eagerly=False)
    if len(goal.free) > 1:
        yield from by_bounds(context, goal)
    yield from by_reciprocal(context, goal)
    yield from pieces.by_cutting(context, goal)
    if all(atom.op != "pow" for atom in functions):
        yield from induction.by_induction(context, goal)
    if len(goal.free) == 1:
        yield from by_bounds(context, goal)
    yield from pieces.by_order(context, goal)
    if not is_algebraic:
        yield from hypotheses.by_monotonicity(context, goal, needed)
        if plain_facts:
            yield from hypotheses.by_denial(context, goal, needed)
        yield from hypotheses.by_algebra(context, goal, needed)
