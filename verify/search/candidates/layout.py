"""A statement, laid out for search: the unknowns in order, what to check, and what to try to break."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property

from verify.search.algebra import negated
from verify.search.candidates.dependencies import PRIOR, SIGNAL, UTILITY, Dependencies, member
from verify.search.candidates.plan import Step, plan
from verify.search.candidates.tables import Grounder
from verify.trusted.language import meanings
from verify.trusted.language.builtins import CALLS
from verify.trusted.language.constants import rational_value
from verify.trusted.language.macros import expand
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    BINDERS,
    COMPARISONS,
    INF,
    MINUS_INF,
    ZERO,
    Term,
    apply,
    called,
    conjuncts,
    num,
    substitute,
    subterms,
    var,
)
from verify.trusted.model.problem import Problem

_ELEMENTARY = ("tstar_general", "tstar", "s", "u", "observations", "survival")


class Aim(Enum):
    PLAIN = "draws that meet the hypotheses"
    GUIDED = "draws that also meet the conclusion's premise, with its `forall` variables drawn too"
    CONTRARY = "draws that break the conclusion, climbing towards the hypotheses"


@dataclass(frozen=True, eq=False)
class Layout:
    """Names that end in ' belong to the search, and not to the statement."""

    steps: tuple[Step, ...]
    hypotheses: tuple[Term, ...]
    goals: tuple[Term, ...]
    entries: tuple[str, ...]  # of tables
    owed: tuple[Term, ...]  # ranges of quantities that no hypothesis holds
    checks_ranges: bool
    assumed: tuple[Term, ...]  # the hypotheses that were not taken from the conclusion

    @cached_property
    def formulas(self) -> tuple[Term, ...]:
        return self.hypotheses + self.goals

    @cached_property
    def definitions(self) -> dict[str, Term]:
        return {
            step.name: bound.root
            for step in self.steps
            for bound in reversed(step.bounds)
            if bound.op == "==" and not bound.guards
        }

    @cached_property
    def hazards(self) -> tuple[Term, ...]:
        """Formulas in the unknowns that must hold for the conclusion to be defined."""
        found = (hazard for goal in self.goals for hazard in _hazards(goal))
        moving = (hazard for hazard in found if rational_value(hazard.args[0]) is None)
        return tuple(dict.fromkeys((*moving, *self.owed)))

    @cached_property
    def landmarks(self) -> dict[str, tuple[Fraction, ...]]:
        """For each variable, the numbers that the statement adds to it, takes from it or compares it with."""
        found: dict[str, list[Fraction]] = {}
        for part in (part for formula in self.formulas for part in subterms(formula)):
            for one, other in (part.args, part.args[::-1]) if part.op in {"+", "-", *COMPARISONS} else ():
                if one.op == "var" and not other.free and (value := rational_value(other)) and value != 1:
                    found.setdefault(one.name, []).append(-value if part.op == "+" else value)
        return {name: tuple(values) for name, values in found.items()}


def lay_out(
    problem: Problem,
    aim: Aim,
    needs: Dependencies,
    extra: Sequence[Term] = (),
    tables: Sequence[str] = (),
    indices: Mapping[str, Fraction] | None = None,
) -> Layout:
    """With `tables`, those functions are written out entry by entry, for these values of the `indices`."""
    setting = problem.setting
    # A drawn member is in its class by construction, and the screen normalises a concrete prior itself.
    stated = [
        h for h in setting.hypotheses if not needs(h) & {PRIOR, SIGNAL, UTILITY} and h.op != "prior_density"
    ]
    hypotheses = [
        *filter(needs, stated),
        *problem.ranges,
        *problem.given,
        *extra,
        *_decay_rates(problem, aim),
    ]
    goal, integers, count = problem.conclusion, set(problem.integers), len(hypotheses)
    lifted: list[str] = []
    while aim != Aim.PLAIN and (goal.op == "implies" or (goal.op in ("forall", "forall_int") and not tables)):
        if goal.op == "implies":
            hypotheses.append(goal.args[0])
            goal = goal.args[1]
            continue
        if setting.rebinds(goal):
            break
        lifted.append(name := f"{goal.name}{len(lifted)}'")
        integers |= {name} if goal.op == "forall_int" else set()
        ends = ((goal.args[1], var(name)), (var(name), goal.args[2]))
        hypotheses += [apply("<=", *pair) for pair in ends if not {INF, MINUS_INF} & set(pair)]
        goal = substitute(goal.args[0], {goal.name: var(name)})

    used = frozenset().union(*map(needs, (goal, *hypotheses, *setting.hypotheses)))
    ground = Grounder(tables, indices or {})
    checks_ranges = bool(problem.owed) or any(map(setting.has_rebinder, (goal, *hypotheses)))
    macros = {
        name: setting.macros[name] for name in _ELEMENTARY if name in setting.macros and not checks_ranges
    }
    goal, *hypotheses = (
        expand(ground(formula) if tables else formula, macros, bare=False) for formula in (goal, *hypotheses)
    )
    assumed = tuple(part for formula in hypotheses[:count] for part in conjuncts(formula))
    hypotheses = list(dict.fromkeys(part for formula in hypotheses for part in conjuncts(formula)))
    hypotheses += [apply("==", var(name), num(value)) for name, value in (indices or {}).items()]
    selectors: list[str] = []
    wanted = [*hypotheses, *(conjuncts(negated(goal)) if aim == Aim.CONTRARY else ())]
    wanted = [part for formula in wanted for part in _one_branch(formula, selectors)]

    functions = [member(name) for name in problem.functions if name not in tables]
    members = [name for name in (PRIOR, SIGNAL, UTILITY) if name in used] + functions
    prerequisites = {
        PRIOR: setting.prior.parameters,
        UTILITY: setting.utility.parameters & set(problem.variables),
    }
    early = sorted(problem.variables, key=lambda name: (name != "t", name != "T", name not in integers))
    first = [
        name for name in early if name in ("t", "T") or name in prerequisites[PRIOR] | prerequisites[UTILITY]
    ]
    entries = sorted(ground.entries, key=lambda name: (ground.entries[name], name))
    unknowns = [*selectors, *dict.fromkeys([*first, *members, *early]), *lifted, *entries]
    integers |= set(selectors)
    steps = plan(unknowns, wanted, needs, prerequisites, integers, in_order=set(entries), leading=selectors)
    cheap_first = sorted(hypotheses, key=lambda term: (bool(needs(term) - term.free), _binders(term)))
    return Layout(
        tuple(steps),
        tuple(cheap_first),
        tuple(conjuncts(goal)),
        tuple(entries),
        problem.owed,
        checks_ranges,
        assumed,
    )


def _decay_rates(problem: Problem, aim: Aim) -> Iterable[Term]:
    """The decaying class is empty at other rates, but for the utility 0 at T = 1."""
    utility = problem.setting.utility
    if utility.family != "decaying" or len(utility.arguments) < 2:
        return ()
    text = f"{'T >= 2 implies ' * (aim == Aim.PLAIN)}a <= b and 1 <= b"
    return (substitute(parse(text), dict(zip("ab", utility.arguments, strict=True))),)


def _one_branch(formula: Term, selectors: list[str]) -> list[Term]:
    """A disjunction as bounds: a new unknown selects the branch to meet."""

    def branches(term: Term) -> list[Term]:
        return [branch for arg in term.args for branch in branches(arg)] if term.op == "or" else [term]

    if formula.op != "or":
        return [formula]
    options = branches(formula)
    selectors.append(f"branch{len(selectors)}'")
    selector = var(selectors[-1])
    guarded = [apply("implies", apply("==", selector, num(i)), option) for i, option in enumerate(options)]
    return [apply("<=", ZERO, selector), apply("<", selector, num(len(options))), *guarded]


def _binders(term: Term) -> int:
    return sum(part.op in BINDERS for part in subterms(term)) + len(called(term))


def _hazards(term: Term) -> Iterator[Term]:
    kind = term.name if term.op == "call" else term.op
    if term.op == "call" and term.name in CALLS:
        for condition in meanings.domain(term):
            # Whole numbers are the first that any draw tries, so only a comparison is worth aiming at.
            yield from (part for part in subterms(condition) if part.op in COMPARISONS)
    if kind == "^" and (term.args[1].op != "num" or term.args[1].value.denominator != 1):
        yield apply(">", term.args[0], ZERO)
    if kind == "/":
        yield from (apply("!=", factor, ZERO) for factor in _factors(term.args[1]))
    for index, arg in enumerate(term.args):
        bound = term.name if index == 0 and term.op in BINDERS else ""
        yield from (hazard for hazard in _hazards(arg) if bound not in hazard.free)


def _factors(term: Term) -> list[Term]:
    """Terms that make this one zero where they are."""
    if term.op == "*":
        return [factor for arg in term.args for factor in _factors(arg)]
    if term.op in ("neg", "/", "^") or (term.op == "call" and term.name in ("abs", "sqrt")):
        return _factors(term.args[0])
    return [apply("-", term.args[0], num(1))] if term.op == "call" and term.name == "ln" else [term]
