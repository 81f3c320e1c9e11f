"""The quantities optimum() and algorithm_1(), which only an algorithm can give a value."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any

from flint import arb, fmpq

from verify.trusted.allocation import paper_algorithm
from verify.trusted.allocation.bounds import Part, best_values, enclose, policy_value
from verify.trusted.allocation.histories import PRECISION, Histories, integrate
from verify.trusted.allocation.task import Cell, Task, rational
from verify.trusted.errors import InputError, LimitError, Rejected, Undecided, Undefined
from verify.trusted.model.setting import Setting
from verify.trusted.precision import working_precision

MAX_HORIZON = 60
_MAX_ROUNDS = 2_000
_HAIR = fmpq(1, 2**80)  # of the budget, held back where the integrals are balls


def optimum(setting: Setting, values: Mapping[str, Any]) -> fmpq | arb:
    """The best welfare over all policies. The value comes from the two bounds, and not from `_propose`."""
    task = _task(setting, values)
    if task.horizon > MAX_HORIZON:
        raise LimitError(f"optimum() is computed up to a horizon of {MAX_HORIZON}: use allocate beyond that")
    table, budget = integrate(task), rational(task.budget)
    parts, price = _propose(table, budget if table.rational else budget * (1 - _HAIR))
    try:
        lower, upper, _ = enclose(parts, budget, price)
    except Rejected:
        raise Undecided("the model's integrals are too wide to keep the policy within the budget") from None
    with working_precision(PRECISION):
        return lower if lower == upper else arb(lower).union(arb(upper))


def _propose(table: Histories, budget: fmpq) -> tuple[list[Part], fmpq]:
    """Raise the chord between two rules, one on each side of the budget. Then mix the two."""
    centres = table.midpoints()

    def best(price: fmpq) -> tuple[fmpq, fmpq, dict[Cell, fmpq]]:
        rows = best_values(centres, price)
        shares = {(t, k): fmpq(1) for t, waits, now in rows for k in range(len(now)) if now[k] > waits[k]}
        return *policy_value(centres, shares), shares

    price = fmpq(0)
    lean: tuple[fmpq, fmpq, dict[Cell, fmpq]] = (fmpq(0), fmpq(0), {})
    if (rich := best(price))[0] <= budget:
        return [Part(table, rich[2], price)], price
    for _ in range(_MAX_ROUNDS):
        price = (rich[1] - lean[1]) / (rich[0] - lean[0])
        rule = best(price)
        if rule[1] - lean[1] <= price * (rule[0] - lean[0]):
            break
        lean, rich = (rule, rich) if rule[0] <= budget else (lean, rule)
    size = (budget - lean[0]) / (rich[0] - lean[0])
    return [Part(table, lean[2], price, 1 - size), Part(table, rich[2], price, size)], price


def algorithm_1(setting: Setting, values: Mapping[str, Any]) -> fmpq | arb:
    task = _task(setting, values)
    paper_algorithm.require_fit(task)
    table = integrate(task)
    with working_precision(PRECISION):
        welfare = paper_algorithm.returned_welfare(table, rational(task.budget))
    if isinstance(welfare, arb) and not welfare.is_finite():
        raise Undecided("it cannot be told whether a candidate of Algorithm 1 divides by zero")
    return welfare


def _task(setting: Setting, values: Mapping[str, Any]) -> Task:
    for name in sorted({"T", "B"} - values.keys()):
        raise InputError(f"an allocation needs a value for {name}")
    horizon, budget = Fraction(values["T"]), Fraction(values["B"])
    if horizon.denominator != 1 or horizon < 1 or not 0 < budget <= 1:
        raise Undefined("an allocation needs a whole horizon T >= 1 and a budget 0 < B <= 1")
    return Task(setting, int(horizon), budget, parameters=values)


COMPUTED: Mapping[str, Callable[..., Any]] = MappingProxyType(
    {"optimum": optimum, "algorithm_1": algorithm_1}
)
