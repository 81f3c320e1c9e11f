"""Goals that rest on their hypotheses: all the facts taken as one system, or one of them denied."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from flint import fmpq

from verify.prover.analysis.bounds import remainder, through
from verify.prover.analysis.guidance import (
    SIGN,
    Attempts,
    denied,
    descend,
    ends,
    is_linear,
    sign,
    split,
    variables,
    via,
)
from verify.prover.analysis.images import classes, image
from verify.prover.analysis.laws import normal_forms
from verify.prover.analysis.laws.rewriter import root_index
from verify.prover.analysis.theorems import General
from verify.prover.analysis.variables import simplified
from verify.prover.comparisons.combinations import by_products
from verify.prover.core.context import Context, Level, Session
from verify.prover.core.derived import by_contradiction, clash, is_relation, nested, polys
from verify.prover.core.integers import rounded
from verify.prover.core.known import Known
from verify.prover.core.lemmas import applied
from verify.prover.core.samples import meeting, samples
from verify.prover.core.signs import squared
from verify.prover.functions.atoms import facts_about
from verify.prover.functions.elementary import ordered
from verify.prover.polynomials.multipliers import linear_contradiction
from verify.prover.polynomials.systems import refute_at_once, refute_system
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, integer, members, negation, relation, side
from verify.trusted.kernel.normal import Node, Poly, constant, monomial, variable
from verify.trusted.kernel.rules import Theorem

DENYING = "denying a hypothesis"
MAX_FACTS = 40
_SAME_ORDER = General("x > 0 and y > 0 implies (x - y)*(ln(x) - ln(y)) >= 0")


def connected(context: Context, goal: Node) -> list[Theorem]:
    """The comparisons that share a variable with the goal, or with one that does."""
    names, found = set(goal.free), []
    while more := [f for f in context.relations if f not in found and not names.isdisjoint(f.formula.free)]:
        found += more
        names.update(*(fact.formula.free for fact in more))
    return found[:MAX_FACTS]


def without_absolute_bounds(context: Context) -> Context:
    """An upper bound on an absolute value becomes two bounds on what is inside."""
    for fact in (
        fact for fact in context.relations if fact.formula.op in (">", ">=") and not fact.formula.depth
    ):
        for atom in sorted(atom for atom in side(fact.formula).atoms if atom.op == "abs"):
            _, weight, *higher = side(fact.formula).coefficients(atom)
            sides = [relation(">=", atom.poly + polys(atom)[0] * direction) for direction in (1, -1)]
            laws = [Known.of(law) for law in facts_about(context, atom) if law.formula in sides]
            if not higher and (weight.value or 0) < 0 and len(laws) == 2:
                bounds = [Known.of(fact) + law * (-weight.leading / law.poly.terms[atom,]) for law in laws]
                inner = context.only([]).knowing(
                    [other for other in context.known.values() if other is not fact]
                )
                return without_absolute_bounds(inner.add(*(bound.theorem for bound in bounds)))
    return context


def _is_range(formula: Node) -> bool:
    return (is_relation(formula) and formula.op != "!=" and is_linear(formula)) or formula.op == "integer"


def essential(context: Context, goal: Node) -> list[Theorem]:
    """The nonlinear facts that do not seem to follow from the linear ones; none, if the goal needs none."""
    others = [
        fact for fact in connected(context, goal) if not _is_range(fact.formula) and fact.formula.op != "!="
    ]
    if not others:
        return []
    points = meeting(filter(_is_range, context.known), goal, *context.known)
    found = [fact for fact in others if not points.sees(side(fact.formula)) or not points.allow(fact.formula)]
    found = [] if points.sees(side(goal)) and points.allow(goal) else found
    # An induction hypothesis is true, so no sample shows that it is needed.
    if context.strategies and context.session.moves[-1:] != [SIGN] and _recurs(goal):
        found += [fact for fact in others if fact not in found and _recurs(fact.formula)]
    return found


def _recurs(formula: Node) -> bool:
    return any(
        atom.free and atom.op in ("sum", "prod", "binomial", "Gamma", "pow", "exp")
        for atom in nested(formula)
    )


def _system(context: Context, goal: Node, needed: Sequence[Theorem]) -> tuple[list[Theorem], list[Node]]:
    """The denial of the goal and the facts that bear on it, in common atoms."""
    known = connected(context, goal)
    plain = [fact for fact in known if _is_range(fact.formula)]
    if not needed:
        plain += [
            f
            for f in known
            if f not in plain and f.formula.op != "!=" and all(a.op == "var" for a in side(f.formula).atoms)
        ]
    facts, cases = simplified(context, [denied(goal), *needed, *_log_convexity(context, goal)])
    if goal.op in (">", "!="):
        plain += [squared(side(f.formula), f) for f in known if f.formula.op == "!=" and is_linear(f.formula)]
    target = facts[0] if not is_relation(facts[0].formula) else rounded(context, facts[0]) or facts[0]
    return [target, *facts[1:], *plain], cases


def _log_convexity(context: Context, goal: Node) -> Iterator[Theorem]:
    """For Gamma at a point that lies between two others, or within 1 of another."""
    places = [polys(atom)[0] for atom in sorted(side(goal).atoms) if atom.op == "Gamma"][:4]
    for x, middle in permutations(places, 2):
        gap = (middle - x).value
        if gap is not None and 0 < gap < 1:
            yield from filter(None, [applied(context, "gamma-log-convex", x=x, y=x + 1, a=constant(1 - gap))])
        elif middle * 2 - x in places and x.digest < (middle * 2 - x).digest:
            yield from filter(
                None, [applied(context, "gamma-log-convex", x=x, y=middle * 2 - x, a=constant(fmpq(1, 2)))]
            )


def _about_atoms(context: Context, facts: Iterable[Theorem]) -> list[Theorem]:
    """The sign of each function, the equation of each root, and bounds on each constant."""
    found: list[Theorem] = []
    waiting = sorted(frozenset().union(*(side(f.formula).atoms for f in facts if is_relation(f.formula))))
    for atom in waiting:
        if atom.op == "var":
            continue
        if q := root_index(atom):
            equation = applied(context, "power-power", x=polys(atom)[0], a=polys(atom)[1], b=constant(q))
            more = [sign(context, atom.poly), equation and _cleared(context, equation)]
        elif atom.op in ("exp", "ln", "Gamma") and atom.free:
            more = [sign(context, atom.poly)]
        else:
            more = [*facts_about(context, atom)]
        for fact in (fact for fact in more if fact and is_relation(fact.formula) and fact.formula.op != "!="):
            found.append(fact)
            waiting += sorted(side(fact.formula).atoms - set(waiting))
    for first, second in permutations([atom for atom in waiting if atom.op in ("ln", "exp")][:6], 2):
        (x,), (y,) = polys(first), polys(second)
        if first.op == second.op and first.free and context.prove(relation(">=", y - x)):
            found += filter(None, [ordered(context, first, second)])
        elif (
            first.op == second.op == "ln"
            and first < second
            and len(x.terms) == len(y.terms) == 1
            and not context.session.general
        ):
            found += filter(
                None,
                [_SAME_ORDER.applied(context, x=x, y=y)]
                if x.free and y.free and not context.prove(relation(">=", x - y))
                else [],
            )
    return found


def _cleared(context: Context, fact: Theorem) -> Theorem:
    """Without denominators, but with its roots as they are."""
    for atom in sorted(side(fact.formula).atoms):
        known = sign(context, polys(atom)[0]) if atom.op == "inv" else None
        if known and known.formula.op == ">" and (equation := applied(context, "inverse", x=polys(atom)[0])):
            fact = rules.eliminate(fact, equation, atom.poly, known)
    return fact


def _refute_briefly(session: Session, facts: Sequence[Theorem]) -> Theorem | None:
    comparisons = [fact for fact in facts if fact.formula.op in (">", ">=", "==")]
    return linear_contradiction(comparisons) or refute_at_once(session, facts, 6)


def by_algebra(context: Context, goal: Node, needed: Sequence[Theorem], thorough: bool = True) -> Attempts:
    """Each function is one more unknown."""
    facts, cases = _system(context, goal, needed)
    if cases and needed and thorough:
        yield split(context, goal, cases[0])
        return
    falsum = next((fact for fact in facts if fact.formula == FALSE), None)
    if falsum is None and is_relation(facts[0].formula) and facts[0].formula.op != "!=":
        facts += _about_atoms(context, facts)
        refute = refute_system if thorough else _refute_briefly
        falsum = context.session.within(0.8, lambda: refute(context.session, facts))
    yield falsum and by_contradiction(goal, falsum)


def by_monotonicity(context: Context, goal: Node, needed: Sequence[Theorem]) -> Attempts:
    """Products of the facts and of their logarithms, with what is known of each function and each pair."""
    inner = context.assume(negation(goal))
    facts, _ = _system(context, goal, needed)
    logarithms = [found for fact in facts if (found := _logarithm(inner, fact)) is not None]
    facts += normal_forms(inner, logarithms)[0]
    falsum = next((fact for fact in facts if fact.formula == FALSE), None)
    if falsum is None and is_relation(facts[0].formula):
        inner = inner.add(*facts)
        seeds = [
            facts[0],
            *(fact for fact in facts[-len(logarithms) :] if logarithms and is_relation(fact.formula)),
        ]
        tries = (
            lambda seed=seed: by_products(inner, seed, facts, Level.FULL if seed is facts[0] else Level.SIDE)
            for seed in seeds[:4]
        )
        falsum = next(filter(None, (context.session.within(0.25, attempt) for attempt in tries)), None)
    yield falsum and by_contradiction(goal, falsum)


def _logarithm(context: Context, fact: Theorem) -> Theorem | None:
    """A comparison of two positive products, one with an exponential, as one of their logarithms."""
    if fact.formula.op not in (">", ">="):
        return None
    parts = [
        monomial(key) * part
        for key, part in classes(side(fact.formula), lambda atom: atom.op == "exp").items()
    ]
    low = (
        next((-part for part in parts if context.prove(relation(">", -part))), None)
        if len(parts) == 2
        else None
    )
    return None if low is None else image(context, fact, low, side(fact.formula) + low, "ln")


def by_hypothesis(context: Context, goal: Node, needed: Sequence[Theorem]) -> Attempts:
    """A hypothesis bounds one of the goal's functions, or gives its value."""
    if (
        context.session.moves.count("using a hypothesis") >= 4
        or any(a.op == "call" for a in side(goal).atoms)
        and not goal.depth
    ):
        return
    points = samples(context, goal)
    for fact in needed[::-1][:5]:
        (target, bound), cases = simplified(context, [denied(goal), fact])
        if not is_relation(target.formula):
            yield via(context, goal, target, "rewriting")
        if not is_relation(target.formula) or not is_relation(bound.formula):
            continue
        wanted, rest_known = (
            negation(target.formula),
            context.without(fact) if _recurs(fact.formula) and context.strategies else context,
        )
        shared = side(wanted).atoms & side(bound.formula).atoms
        for atom in sorted(
            (a for a in shared if a.op != "var" and a.free),
            key=lambda a: (a.op == "exp", -a.depth, -a.size, a),
        )[:3]:
            if bound.formula.op == "==" and (value := _with_value(context, target, bound, atom)):
                yield via(rest_known, goal, value, "using a hypothesis")
                break
            if (
                wanted.op in (">", ">=")
                and (rest := remainder(points, wanted, atom, bound.formula)) is not None
            ):
                if -1 not in points.signs(rest):
                    theorem = through(rest_known, wanted, atom, bound, "using a hypothesis")
                    yield theorem and by_contradiction(goal, rules.resolve(target, [theorem]))
                elif (case := _early_exception(context, rest)) is not None:
                    yield split(context, goal, case, "the first values")
                    return
        if cases:
            yield split(context, goal, cases[0])
            return


def _with_value(context: Context, target: Theorem, equation: Theorem, atom: Node) -> Theorem | None:
    parts = side(equation.formula).coefficients(atom)
    known = sign(context, parts[1]) if len(parts) == 2 and atom not in nested(parts[0]) else None
    return rules.eliminate(target, equation, atom.poly, known) if known and known.formula.op != ">=" else None


def _early_exception(context: Context, poly: Poly) -> Node | None:
    """That an integer is past its least value, if the polynomial is negative only near that."""
    points = samples(context, poly)
    value, error = points.measured(poly)
    for name in variables(poly):
        x, lows = variable(name), [end for end in ends(context, name)[0] if end.value is not None]
        if integer(x) in context.known and lows:
            low = max(lows, key=lambda end: end.value)  # type: ignore[arg-type, return-value]
            if points.of(x - low)[value < -error].max() < 6 < points.of(x - low).max():
                return relation(">=", x - low - 1)
    return None


def by_denial(context: Context, goal: Node, needed: Sequence[Theorem]) -> Attempts:
    """If the goal were false, a hypothesis would be."""
    if DENYING in context.session.moves:
        return
    for fact in sorted(needed, key=lambda fact: -fact.formula.size)[:3]:
        kept = [
            f for f in context.known.values() if not fact.assumptions <= f.assumptions or _is_range(f.formula)
        ]
        inner = context.only([*kept, denied(goal)])
        points, poly = samples(inner, fact.formula), side(fact.formula)
        denials = [relation(">", poly), relation(">", -poly)] if fact.formula.op == "==" else []
        for denial in (*denials, negation(fact.formula)):
            if points.count and points.allow(denial):
                falsum = (theorem := descend(inner, denial, DENYING)) and clash(fact, theorem)
                yield falsum and by_contradiction(goal, falsum)
                break


def by_alternatives(context: Context, goal: Node) -> Attempts:
    """Split on a disjunction among the hypotheses, or on a number that is not 0."""
    cases = []
    for clause in context.clauses:
        parts = members("or", clause.formula)
        if clause.formula.free & goal.free and all(p.op != "integer" and not context.prove(p) for p in parts):
            cases += [part for part in parts if negation(part) not in context.known][:1]
    points = samples(context, goal)
    for fact in connected(context, goal):
        if fact.formula.op == "!=" and is_linear(fact.formula) and len(points.signs(side(fact.formula))) == 2:
            cases.append(relation(">", side(fact.formula)))
    if cases and context.session.moves.count("alternatives") < 4:
        yield split(context, goal, cases[0], "alternatives")
