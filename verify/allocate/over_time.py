"""The best over-time allocation, by the method asked for."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

from verify.allocate.allocation import Allocation
from verify.allocate.floats import fast
from verify.allocate.floats.columns import Columns
from verify.allocate.floats.tables import tabulate
from verify.allocate.one_time import exact_welfare_by_time
from verify.trusted.allocation import exact as exact_solver
from verify.trusted.allocation import paper_algorithm
from verify.trusted.allocation.bounds import policy_value
from verify.trusted.allocation.certificate import Certified, certify
from verify.trusted.allocation.histories import PRECISION, Histories, dyadic, integrate, require_within_reach
from verify.trusted.allocation.policy import Plan, Policy, threshold_form
from verify.trusted.allocation.task import Number, Task, explained, fraction, make_task, rational
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE

METHODS = ("fast", "paper", "lp")
_SAME = 1e-12  # floats this close, relatively, are not told apart


@dataclass(frozen=True)
class _Solution:
    plan: Plan
    one_time: list[Any]  # W by time
    enclosure: tuple[fmpq, fmpq] | None = None
    certified: Certified | None = None
    notes: tuple[str, ...] = ()


def allocate(
    model: Model | str,
    horizon: int,
    budget: Number,
    *,
    method: str = "fast",
    exact: bool = False,
    cost: Number = 1,
    convention: str = "model",
    population: int | None = None,
) -> Allocation:
    """The policy with the most welfare within the budget. Text in place of a model is its prior.

    `budget` is a share of the initial pool; with a `population`, a budget of 1 or more counts people.
    `cost` is the cost of one treatment, an expression in t and T. With convention="section-5" the prior
    describes the pool one step before t = 1.

    >>> best = allocate("beta(1,1)", horizon=3, budget="10%", exact=True)
    >>> best.exact_welfare, best.thresholds, best.t_hat, best.rho
    (Fraction(1, 12), (1, 3, 4), 1, 0.8)
    """
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    task = make_task(model, horizon, budget, cost=cost, convention=convention, population=population)
    with explained():
        if method == "paper":
            solution = _as_printed(task)
        elif exact:
            require_within_reach(task.horizon)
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
        costs, columns = fast.cost_by_time(task), Columns(tabulate(task, task.horizon + 1))
        plan, masses = linear.solve(columns.tables, costs, float(task.budget)), columns.masses()
    else:
        costs = fast.cost_by_time(task)
        columns, masses = fast.band(task, costs)
        plan = fast.solve(task, columns, costs)
    return _Solution(
        plan, fast.one_time_welfare(float(task.budget), masses, columns.tables.utility, costs).tolist()
    )


def _exactly(task: Task, table: Histories, guess: Policy | None) -> _Solution:
    budget, centres = rational(task.budget), table.midpoints()
    policy, price = exact_solver.solve(table, budget, guess)
    certified = certify(task, table, policy.shares, price)
    spend, welfare = policy_value(centres, policy.shares)
    plan = Plan(policy, float(welfare), float(spend), float(price))
    return _Solution(
        plan, exact_welfare_by_time(centres, budget), (certified.lower, certified.upper), certified
    )


def _as_printed(task: Task) -> _Solution:
    paper_algorithm.require_short(task.horizon)
    if task.cost != ONE:
        raise InputError("the paper's algorithm takes every treatment to cost 1: use the method fast or lp")
    table = integrate(task)
    optimum = _exactly(task, table, None)
    assert optimum.certified is not None
    centres, budget = table.midpoints(), rational(task.budget)
    best = paper_algorithm.best_candidate(centres, exact_solver.usable(table, budget))
    policy = exact_solver.realise(centres, {} if best is None else best.shares)
    spend, welfare = policy_value(centres, policy.shares)
    plan = Plan(policy, float(welfare), float(spend), optimum.plan.price)
    if welfare >= optimum.certified.lower:
        certified = certify(task, table, policy.shares, optimum.certified.price)
        return _Solution(plan, optimum.one_time, (certified.lower, certified.upper), certified)
    with ctx.workprec(PRECISION):
        earned = policy_value(table, policy.shares)[1]
        ends = (
            (dyadic(earned.lower()), dyadic(earned.upper())) if isinstance(earned, arb) else (earned, earned)
        )
    note = (
        f"Algorithm 1 falls short of the optimum, {optimum.plan.welfare:.12g}: it tries only the "
        "thresholds of Theorem 5.1, and always spends the whole budget. The price is the optimum's."
    )
    return _Solution(plan, optimum.one_time, ends, None, (note,))


def _describe(task: Task, solution: _Solution, method: str, population: int | None) -> Allocation:
    plan, form, notes = solution.plan, threshold_form(solution.plan.policy), list(solution.notes)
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
