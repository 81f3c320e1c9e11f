"""The best over-time allocation, by the method asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, overload

from flint import fmpq

from verify.allocate import exact_stopping
from verify.allocate.allocation import Allocation
from verify.allocate.among_groups import among_groups
from verify.allocate.floats import fast
from verify.allocate.groups import Group, GroupAllocation, group_tasks
from verify.allocate.one_time import exact_welfare_by_time
from verify.allocate.policy import Plan, Policy, threshold_form
from verify.allocate.tasks import Number, as_model, explained, make_task
from verify.trusted.allocation import paper_algorithm
from verify.trusted.allocation.bounds import ends, policy_value
from verify.trusted.allocation.certificate import Certified, Choice, certify
from verify.trusted.allocation.histories import PRECISION, Histories, integrate
from verify.trusted.allocation.task import Task, fraction, rational
from verify.trusted.errors import InputError, LimitError, Rejected
from verify.trusted.language.statements import Model
from verify.trusted.precision import working_precision

METHODS = ("fast", "paper", "lp")
_SAME = 1e-12  # floats this close, relatively, are not told apart


@dataclass(frozen=True)
class _Solution:
    plan: Plan
    one_time: list[Any]  # W by time
    enclosure: tuple[fmpq, fmpq] | None = None
    certified: Certified | None = None
    notes: tuple[str, ...] = ()


@overload
def allocate(
    model: Model | str, horizon: int, budget: Number, *, groups: None = None, **options: Any
) -> Allocation: ...


@overload
def allocate(
    model: Model | str, horizon: int, budget: Number, *, groups: Sequence[Group], **options: Any
) -> GroupAllocation: ...


def allocate(  # type: ignore[misc]
    model: Model | str,
    horizon: int,
    budget: Number,
    *,
    method: str = "fast",
    exact: bool = False,
    cost: Number = 1,
    convention: str = "model",
    population: int | None = None,
    groups: Sequence[Group] | None = None,
) -> Allocation | GroupAllocation:
    """The policy with the most welfare within the budget. Text in place of a model is its prior.

    `budget` is a share of the initial pool; with a `population`, a budget of 1 or more counts people.
    `cost` is the cost of one treatment, an expression in p, t and T. With convention="section-5" the prior
    describes the pool one step before t = 1. With `groups`, each has its own prior in place of the model's.

    >>> best = allocate("beta(1,1)", horizon=3, budget="10%", exact=True)
    >>> best.exact_welfare, best.thresholds, best.t_hat, best.rho
    (Fraction(1, 12), (1, 3, 4), 1, 0.8)
    """
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    if groups is not None:
        common = {"horizon": horizon, "budget": budget, "cost": cost, "convention": convention}
        tasks = group_tasks(groups, as_model(model), population, **common)
        with explained():
            return among_groups(tasks, method, exact, population)
    task = make_task(model, horizon, budget, cost=cost, convention=convention, population=population)
    with explained():
        if method == "paper":
            solution = _as_printed(task)
        elif exact:
            table = integrate(task)
            solution = _exactly(task, table, _in_floats(task, method).plan.policy)
        else:
            solution = _in_floats(task, method)
    return _describe(
        task, solution if exact else replace(solution, enclosure=None, certified=None), method, population
    )


def _in_floats(task: Task, method: str) -> _Solution:
    if method == "lp":
        from verify.allocate.floats import linear

        linear.require_short(task.horizon)
        rows = fast.rows_of(task)
        utility, costs, masses, (_, [plan]) = (
            rows.utility,
            rows.costs,
            rows.masses(),
            linear.solve([task], [rows]),
        )
    else:
        flow, costs, masses = fast.flow_of(task)
        utility, plan = flow.utility, fast.solve(task, flow, costs)
    return _Solution(plan, fast.one_time_welfare(float(task.budget), masses, utility, costs).tolist())


def _certified(task: Task, table: Histories, policy: Policy, price: fmpq) -> Certified:
    try:
        return certify([Choice(task, policy.shares, price)], [table], price)
    except Rejected:
        raise LimitError(
            "the model's integrals cannot be enclosed tightly enough to certify the optimum"
        ) from None


def _exactly(task: Task, table: Histories, guess: Policy | None) -> _Solution:
    budget, centres = rational(task.budget), table.midpoints()
    policy, price = exact_stopping.solve(table, budget, guess)
    certified = _certified(task, table, policy, price)
    spend, welfare = policy_value(centres, policy.shares)
    plan = Plan(policy, float(welfare), float(spend), float(price))
    return _Solution(
        plan, exact_welfare_by_time(centres, budget), (certified.lower, certified.upper), certified
    )


def _as_printed(task: Task) -> _Solution:
    paper_algorithm.require_fit(task)
    table = integrate(task)
    optimum = _exactly(task, table, None)
    assert optimum.certified is not None
    centres, budget = table.midpoints(), rational(task.budget)
    best = paper_algorithm.best_candidate(centres, exact_stopping.usable(table, budget))
    policy = exact_stopping.realise(centres, {} if best is None else best.shares)
    spend, welfare = policy_value(centres, policy.shares)
    plan = Plan(policy, float(welfare), float(spend), optimum.plan.price)
    if welfare >= optimum.certified.lower:
        certified = _certified(task, table, policy, optimum.certified.price)
        return _Solution(plan, optimum.one_time, (certified.lower, certified.upper), certified)
    with working_precision(PRECISION):
        earned = ends(policy_value(table, policy.shares)[1])
    note = (
        f"Algorithm 1 falls short of the optimum, {optimum.plan.welfare:.12g}: it tries only the "
        "thresholds of Theorem 5.1, and always spends the whole budget. The price is the optimum's."
    )
    return _Solution(plan, optimum.one_time, earned, None, (note,))


def _describe(task: Task, solution: _Solution, method: str, population: int | None) -> Allocation:
    plan, form, notes = (
        solution.plan,
        threshold_form(solution.plan.policy, task.observations),
        list(solution.notes),
    )
    best = max(solution.one_time)
    blur = 0 if isinstance(best, fmpq) else _SAME * abs(best)
    best_time = next(t for t, welfare in enumerate(solution.one_time, 1) if welfare >= best - blur)
    gain = plan.welfare - float(best)
    if form.departure:
        notes.append(f"This policy lacks the form of Theorem 5.1: {form.departure}.")
    if plan.spend < float(task.budget) * (1 - 1e-9) and not solution.notes:
        notes.append("The budget is not worth spending in full: no further treatment would add welfare.")
    enclosure: tuple[Fraction, Fraction] | None = None
    if solution.enclosure is not None:
        enclosure = fraction(solution.enclosure[0]), fraction(solution.enclosure[1])
    return Allocation(
        _task=task,
        _certified=solution.certified,
        method=method,
        population=population,
        welfare=plan.welfare,
        spend=plan.spend,
        price=plan.price,
        thresholds=form.thresholds,
        t_hat=form.t_hat,
        rho=form.rho,
        has_paper_form=not form.departure,
        treated=plan.policy.masses,
        best_single_time=best_time,
        one_time_welfare=float(best),
        gain=0.0 if abs(gain) <= _SAME * abs(plan.welfare) else gain,
        exact_welfare=enclosure[0] if enclosure is not None and enclosure[0] == enclosure[1] else None,
        enclosure=enclosure,
        notes=tuple(notes),
    )
