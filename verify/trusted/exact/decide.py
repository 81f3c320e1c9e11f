"""One case of a statement, decided rigorously. This is the only source of the verdict `refuted`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact import balls
from verify.trusted.exact.display import brief
from verify.trusted.exact.evaluator import NOTHING, Computed, Evaluator
from verify.trusted.exact.instances import Given, Incomplete, Partial, concrete_setting, read_functions
from verify.trusted.exact.region import DEFAULT_WORK
from verify.trusted.language.statements import MEMBERS, Instance, Model
from verify.trusted.language.terms import BINDERS, COMPARISONS, OVER_PRIOR, Term, called, subterms
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting, parse_model

Status = Literal["holds", "fails", "undefined", "inadmissible", "unknown"]


@dataclass(frozen=True)
class Decision:
    """`slack` is the room that a comparison has, negative if it fails. It decides nothing."""

    status: Status
    detail: str
    slack: float | None = None

    def __bool__(self) -> bool:
        raise TypeError("a decision is not true or false: compare its status")


def evaluator_for(
    problem: Problem, instance: Instance, computed: Computed = NOTHING, max_work: int = DEFAULT_WORK
) -> Evaluator:
    """InputError unless the instance gives exactly the statement's variables and functions."""
    for name in sorted(set(problem.variables) ^ set(instance.values)):
        known = name in problem.variables
        raise InputError(f"{name} has no value" if known else f"the statement has no variable {name}")
    setting, chosen = concrete_setting(problem, instance)
    functions = read_functions(instance.functions, problem.functions)
    _require_same_binders(problem, setting, functions)
    return Evaluator(setting, instance.values, functions, computed, max_work=max_work, chosen=chosen)


def _require_same_binders(problem: Problem, concrete: Setting, functions: Mapping[str, Given]) -> None:
    """What the instance chooses is fixed, so no binder of the statement may reach into it."""
    stated = (problem.conclusion, *problem.given)
    binders = [part for formula in stated for part in subterms(formula) if part.op in BINDERS]
    macros = [m for given in functions.values() for m in (given.elsewhere, *given.table.values()) if m]
    mentioned = frozenset().union(*(macro.free for macro in macros))
    for member in MEMBERS:
        if (option := getattr(concrete, member)) != getattr(problem.setting, member):
            mentioned |= option.parameters
    for binder in binders:
        if binder.name in mentioned and concrete.rebinds(binder):
            raise InputError(f"the instance cannot mention {binder.name}, which the statement binds")


def decide(
    problem: Problem, instance: Instance, computed: Computed = NOTHING, max_work: int = DEFAULT_WORK
) -> Decision:
    """Whether the instance meets every hypothesis, and if so, what becomes of the conclusion."""
    try:
        evaluator = evaluator_for(problem, instance, computed, max_work)
        if evaluator.setting.dynamics != problem.setting.dynamics:
            raise Undecided("the instance is not read under the statement's observations and survival")
    except (InputError, Undefined) as error:
        return Decision("inadmissible", str(error))
    except Undecided as error:
        return Decision("unknown", str(error))
    return decide_with(problem, evaluator)


def decide_with(problem: Problem, evaluator: Evaluator) -> Decision:
    """As `decide`, with the evaluator that `evaluator_for` gives."""
    try:
        objection = _objection(problem, evaluator)
        if objection is not None:
            return objection
        decision = _conclude(problem.conclusion, evaluator)
        for premise in problem.premises if decision.status == "holds" else ():
            if not evaluator.truth(premise):
                return Decision("inadmissible", f"the premise {premise} is false")
        return decision
    except Incomplete as error:
        return Decision("inadmissible", str(error))
    except (Undecided, Partial, InputError) as error:
        return Decision("unknown", str(error))
    except RecursionError:
        return Decision("unknown", "the statement is nested too deeply to evaluate")


def _objection(problem: Problem, evaluator: Evaluator) -> Decision | None:
    doubt = None
    # The members chosen bring hypotheses of their own. Short ones go first, since any false one settles it.
    hypotheses = dict.fromkeys((*problem.hypotheses, *evaluator.setting.hypotheses))
    for hypothesis in sorted(hypotheses, key=lambda term: term.size):
        try:
            if not evaluator.truth(hypothesis):
                return Decision("inadmissible", f"the hypothesis {hypothesis} is false")
        except Undefined as error:
            return Decision("inadmissible", f"the hypothesis {hypothesis} is undefined: {error}")
        except Undecided as error:
            doubt = doubt or f"the hypothesis {hypothesis} could not be decided: {error}"
    prior = evaluator.setting.prior
    if prior.components and prior.parameters <= set(evaluator.values):
        try:
            _ = evaluator.measure
        except Undefined as error:
            return Decision("inadmissible", str(error))
    return None if doubt is None else Decision("unknown", doubt)


def _conclude(conclusion: Term, evaluator: Evaluator) -> Decision:
    try:
        holds = evaluator.truth(conclusion)
    except Partial:
        raise
    except Undefined as error:
        return Decision("undefined", f"the conclusion is undefined: {error}")
    try:
        text, slack = _describe(conclusion, holds, evaluator)
    except Undecided:
        text, slack = str(conclusion), None
    return Decision("holds" if holds else "fails", f"{text} is {'true' if holds else 'false'}", slack)


def _describe(formula: Term, holds: bool, evaluator: Evaluator) -> tuple[str, float | None]:
    """The comparison that settles the formula, with its numbers."""
    if formula.op == "and" and holds:
        texts, slacks = zip(*(_describe(part, True, evaluator) for part in formula.args), strict=True)
        return " and ".join(texts), min((slack for slack in slacks if slack is not None), default=None)
    if formula.op in ("and", "implies") and evaluator.truth(formula.args[0]):
        return _describe(formula.args[1], holds, evaluator)
    if formula.op == "and":
        return _describe(formula.args[0], False, evaluator)
    if formula.op not in COMPARISONS:
        return str(formula), None
    left, right = map(evaluator.exact, formula.args)
    gap = right - left
    tied = evaluator.region.sign(gap) == 0
    size = (
        0.0 if tied else abs(float(balls.ball(gap, 53) if isinstance(gap, fmpq) else balls.accurate(gap, 20)))
    )
    digits = 12
    while not tied and digits < 60 and brief(left, digits) == brief(right, digits):
        digits += 12
    return f"{brief(left, digits)} {formula.op} {brief(right, digits)}", size if holds or tied else -size


def decide_closed(formula: Term) -> bool | None:
    """The truth of a formula in numbers and built-in functions. None if it is anything else, or undefined."""
    uses_prior = any(part.op in OVER_PRIOR for part in subterms(formula))
    if formula.free or not formula.is_formula or uses_prior or called(formula) & QUANTITIES.keys():
        return None
    try:
        return Evaluator(parse_model(Model())).truth(formula)
    except (Undefined, Undecided, InputError, RecursionError):
        return None
