"""Induction found unaided, on the goal or on a stronger one; and going through the values of an integer."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from flint import fmpq

from verify.prover.analysis.guidance import SIGN, Attempts, descend, ends, split, variables
from verify.prover.analysis.hypotheses import by_hypothesis
from verify.prover.analysis.variables import by_solution
from verify.prover.core.context import Context
from verify.prover.core.derived import either_way, for_each, name_of, nested, new_name, polys
from verify.prover.core.samples import Points, meeting, samples
from verify.prover.discrete.termwise import TERMWISE, with_universals_at
from verify.prover.polynomials.gram import simplest
from verify.prover.scripts.induction import Induction, met, specialized
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at, substitute
from verify.trusted.kernel.formulas import FALSE, TRUE, integer, negation, relation, side
from verify.trusted.kernel.functions import inverse
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem

INDUCTING = "induction"
MAX_FIRST_VALUES = 14
_RECURSIVE = ("sum", "prod", "binomial", "Gamma", "pow", "exp", "call")


def _counters(context: Context, goal: Node) -> list[str]:
    """The integers on which a part of the goal has a recurrence; upper ends first."""
    found: dict[str, int] = {}
    for atom in (atom for atom in nested(goal) if atom.op in _RECURSIVE and atom.args):
        for name in polys(atom)[-1].free | (polys(atom)[0].free if atom.op == "binomial" else frozenset()):
            if name in goal.free and integer(variable(name)) in context.known:
                found[name] = min(found.get(name, 9), _RECURSIVE.index(atom.op))
    return sorted(found, key=lambda name: (found[name], name))


def starts(context: Context, name: str) -> list[Poly]:
    """The integer lower bounds of a variable, the highest first."""
    lows = [low for low in ends(context, name)[0] if context.prove(integer(low))]
    lows = lows or [low for low in (ONE, ZERO) if context.prove(relation(">=", variable(name) - low))]
    lows = sorted(dict.fromkeys(lows), key=lambda low: (-len(low.atoms), -low.terms.get((), 0)))
    highest = [low for low in lows if all(context.prove(relation(">=", low - other)) for other in lows)]
    return highest or lows


def inducted(context: Context, goal: Node, name: str, low: Poly) -> Theorem | None:
    """The goal, for each value from `low` up to the variable's own."""
    x, j = variable(name), variable(new_name(goal, taken=context.free))
    plan = Induction(name_of(j), low, x, substitute(goal, {name: j}))
    if (base := descend(context, plan.at(low), "the base case", 0.4)) is None:
        return None
    guards = [integer(j), relation(">=", j - low), relation(">=", x - 1 - j), plan.hypothesis]
    inner = context.assume(*guards)
    if any(atom.op == "call" for atom in nested(goal)):
        inner = with_universals_at(inner, j, j + 1)
    inner.strategies = (*context.strategies, INDUCTING)
    if (step := descend(inner, plan.target, INDUCTING, 0.8)) is None:
        return None
    whole = plan.conclusion(
        context,
        rules.weaken(base, plan.base) if base.formula != plan.base != TRUE else base,
        for_each(j, guards, step),
    )
    return met(context, specialized(whole, x), goal)


def rests_on_integers(context: Context, goal: Node) -> bool:
    """Whether the goal seems to fail once its integers may be any reals."""
    facts = [formula for formula in context.known if formula.op != "integer"]
    return bool(_counters(context, goal)) and not meeting(facts, goal).allow(goal)


def by_induction(context: Context, goal: Node) -> Attempts:
    if {INDUCTING, TERMWISE, "the base case"} & set(context.session.moves):
        return
    for name in _counters(context, goal)[:2]:
        x = variable(name)
        if not (lows := starts(context, name)):
            if not context.prove(relation(">", -x)):
                yield split(context, goal, relation(">=", x))
            continue
        if goal.free != {name}:
            for claim in islice(_with_a_tail(context, goal, name), 1):
                yield _from_a_stronger(context, goal, claim, name, lows[0])
        stronger = list(_strengthened(context, goal, name, lows[0]))
        for claim, start in stronger[:2]:
            yield _from_a_later_start(context, goal, claim, name, start)
        yield inducted(context, goal, name, lows[0])


def _from_a_stronger(context: Context, goal: Node, claim: Node, name: str, low: Poly) -> Theorem | None:
    if (fact := inducted(context, claim, name, low)) is None:
        return None
    inner = context.add(fact)
    return inner.prove(goal) or next(filter(None, by_hypothesis(inner, goal, [fact])), None)


def _from_a_later_start(context: Context, goal: Node, claim: Node, name: str, start: int) -> Theorem | None:
    case = relation(">=", variable(name) - start)
    later = context if context.prove(case) else context.assume(case)
    theorem = _from_a_stronger(later, goal, claim, name, constant(start))
    if theorem is None or later is context:
        return theorem
    earlier = each_value(context.assume(negation(case)), goal, name)
    return earlier and either_way(goal, case, theorem, earlier)


def _bounded(goal: Node, name: str) -> tuple[Node, Poly, Poly] | None:
    """The one sum or product that gains a term as the variable grows, the goal's rest, and its weight."""
    ranged = [atom for atom in side(goal).atoms if atom.op in ("sum", "prod") and name in atom.free]
    if goal.op not in (">", ">=") or len(ranged) != 1:
        return None
    (body, low, high), (rest, slope, *higher) = polys(ranged[0]), side(goal).coefficients(ranged[0])
    return (
        None
        if higher or name in body.free | low.free or (high - variable(name)).atoms
        else (ranged[0], rest, slope)
    )


def _with_a_tail(context: Context, goal: Node, name: str) -> Iterator[Node]:
    """With other variables about: a bound on a sum, less a simple multiple of its last term."""
    if (found := _bounded(goal, name)) is None or found[0].op != "sum":
        return
    (atom, rest, slope), x, points = found, variable(name), samples(context, goal)
    term = body_at(atom, polys(atom)[2])

    def survives(limit: Poly) -> bool:
        return -1 not in points.signs((substitute(limit - term, {name: x + 1}) - limit) * -slope)

    bound = -rest * inverse(slope)
    for tail in () if survives(bound) else (term * x, term, inverse(x), inverse(x + 1)):
        # The last weight leaves no slack at the first term.
        exact = substitute((bound - term) * inverse(tail), {name: polys(atom)[1]})
        for limit in (bound - tail * weight for weight in (ONE, ONE * fmpq(1, 2), ONE * 2, exact)):
            claim = relation(">=", (atom.poly - limit) * slope)
            if points.sees(side(claim)) and survives(limit) and points.allow(claim):
                yield claim


def _strengthened(context: Context, goal: Node, name: str, low: Poly) -> Iterator[tuple[Node, int]]:
    """Where a bound on a sum or product is too weak to carry an induction: a sharper one, and its start."""
    if goal.free != {name} or low.value is None or (found_bound := _bounded(goal, name)) is None:
        return
    (atom, rest, slope), x = found_bound, variable(name)
    places = np.concatenate([np.arange(60), np.round(np.geomspace(60, 30_000, 30))]) + float(low.value)
    here, after = (Points({name: places + shift}, len(places)) for shift in (0, 1))
    if len(signs := here.signs(slope)) != 1:
        return
    direction, bound, term = -signs.pop(), -rest * inverse(slope), body_at(atom, polys(atom)[2])

    def margins(limit: Poly) -> np.ndarray:
        """By how much the limit holds, survives a step, and implies the goal."""
        value = here.of(limit)
        moved = value + after.of(term) if atom.op == "sum" else value * after.of(term)
        noise = 1e-13 * (1 + abs(value))
        return (
            direction
            * np.stack([value - here.of(atom.poly), after.of(limit) - moved, here.of(bound) - value])
            + noise
        )

    with np.errstate(all="ignore"):
        plain = margins(bound)
        if not (plain[1, MAX_FIRST_VALUES:] < 0).any():
            return
        size = term if atom.op == "sum" else term - 1
        limits = (
            [substitute(bound, {name: x + constant(fmpq(1, d))}) for d in (2, -2, 3, -3, 4, -4, 1, -1)]
            if bound.free
            else []
        )
        found = [(start, limit) for limit in limits for start in range(3) if _holds(margins(limit), start)]
        factors = [x, ONE, inverse(x), *(x + constant(fmpq(half, 2)) for half in (-2, -1, 1, 2, 4))]
        for tail in (inverse(x), inverse(x + 1), *(size * factor for factor in factors)):
            change = margins(bound - tail) - plain
            for start in range(MAX_FIRST_VALUES):
                if (weight := _weight(plain, change, start)) is not None and _holds(
                    margins(bound - tail * weight), start
                ):
                    found.append((start, bound - tail * weight))
                    break
    for start, limit in sorted(found, key=lambda pair: (pair[0], pair[1].size)):
        yield relation(">=", (limit - atom.poly) * direction), start + int(low.value)


def _rows(margins: np.ndarray, start: int) -> np.ndarray:
    return np.concatenate([margins[0, start : start + 1], margins[1:, start:].ravel()])


def _holds(margins: np.ndarray, start: int) -> bool:
    return bool(np.isfinite(margins[:, start]).all()) and not (_rows(margins, start) < 0).any()


def _weight(plain: np.ndarray, change: np.ndarray, start: int) -> fmpq | None:
    """A simple c for which each margin plain + c*change is at least 0."""
    values, rates = _rows(plain, start), _rows(change, start)
    clear = np.isfinite(values) & (abs(rates) > 1e-10)
    limits = -values[clear] / rates[clear]
    low, high = limits[rates[clear] > 0].max(initial=-np.inf), limits[rates[clear] < 0].min(initial=np.inf)
    return (
        simplest((low + high) / 2, (high - low) / 2 + 1e-9)
        if np.isfinite(high - low) and low <= high + 1e-9
        else None
    )


def each_value(context: Context, goal: Node, name: str) -> Theorem | None:
    """Go up through the values of an integer, until its range is used up."""
    x, settled = variable(name), []
    for _ in range(4 * MAX_FIRST_VALUES):
        if FALSE in context.known:
            break
        if not (lows := starts(context, name)):
            return None
        case = relation(">=", lows[0] - x)
        branch = context.assume(case)
        if FALSE not in branch.known and (same := branch.prove(relation("==", x - lows[0]))) is not None:
            theorem = by_solution(branch, goal, name, lows[0], same)
        else:
            theorem = branch.recall(goal)
        if theorem is None:
            return None
        settled.append((case, theorem))
        context = context.assume(negation(case))
    theorem = context.recall(goal)
    for case, proof in reversed(settled):
        theorem = theorem and either_way(goal, case, proof, theorem)
    return theorem


def by_values(context: Context, goal: Node) -> Attempts:
    """An integer with a short range takes each value in turn; one with a long range, its first apart."""
    points = samples(context, goal)
    names = [name for name in variables(goal) if integer(variable(name)) in context.known]
    for name in names if points.count else ():
        x, values = variable(name), points.values[name]
        low, high = (constant(int(end)) for end in (values.min(), values.max()))
        if values.max() - values.min() < 3 * MAX_FIRST_VALUES and len(values) > 3 * (
            values.max() - values.min()
        ):
            bounds = (
                [descend(context, relation(">", gap + 1), SIGN, 0.15) for gap in (high - x, x - low)]
                if values.max() < 200 and np.unique(values).size > values.max() - values.min()
                else [None]
            )
            if all(bounds):
                yield each_value(context.add(*filter(None, bounds)), goal, name)
                return
    if context.session.moves.count("the first values") < 2 and points.sees(side(goal)):
        for name in names[:2]:
            x, lows = variable(name), starts(context, name)
            yield (
                split(
                    context,
                    goal,
                    relation(">=", x - lows[0] - 1) if lows else relation(">=", x),
                    "the first values",
                )
                if lows or len(points.signs(x)) == 2
                else None
            )
