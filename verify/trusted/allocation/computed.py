"""The quantities optimum() and algorithm_1(), which only an algorithm can give a value."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any

from flint import arb, ctx, fmpq

from verify.trusted.allocation import exact, paper_algorithm
from verify.trusted.allocation.bounds import enclose
from verify.trusted.allocation.histories import PRECISION, integrate
from verify.trusted.allocation.task import Task, rational
from verify.trusted.errors import LimitError, Rejected, Undecided, Undefined
from verify.trusted.model.setting import Setting

MAX_HORIZON = 60


def optimum(setting: Setting, values: Mapping[str, Any]) -> fmpq | arb:
    """The best welfare over all policies. The solver only proposes: the value comes from the two bounds."""
    task = _task(setting, values)
    if task.horizon > MAX_HORIZON:
        raise LimitError(f"optimum() is computed up to a horizon of {MAX_HORIZON}: use allocate beyond that")
    table, budget = integrate(task), rational(task.budget)
    policy, price = exact.solve(table, budget)
    try:
        lower, upper = enclose(table, budget, policy.shares, price)
    except Rejected:
        raise Undecided("the model's integrals are too wide to keep the policy within the budget") from None
    with ctx.workprec(PRECISION):
        return lower if lower == upper else arb(lower).union(arb(upper))


def algorithm_1(setting: Setting, values: Mapping[str, Any]) -> fmpq | arb:
    task = _task(setting, values)
    paper_algorithm.require_short(task.horizon)
    table = integrate(task)
    with ctx.workprec(PRECISION):
        welfare = paper_algorithm.returned_welfare(table, rational(task.budget))
    if isinstance(welfare, arb) and not welfare.is_finite():
        raise Undecided("it cannot be told whether a candidate of Algorithm 1 divides by zero")
    return welfare


def _task(setting: Setting, values: Mapping[str, Any]) -> Task:
    horizon, budget = Fraction(values["T"]), Fraction(values["B"])
    if horizon.denominator != 1 or horizon < 1 or not 0 < budget <= 1:
        raise Undefined("an allocation needs a whole horizon T >= 1 and a budget 0 < B <= 1")
    return Task(setting, int(horizon), budget, parameters=values)


COMPUTED: Mapping[str, Callable[..., Any]] = MappingProxyType(
    {"optimum": optimum, "algorithm_1": algorithm_1}
)
