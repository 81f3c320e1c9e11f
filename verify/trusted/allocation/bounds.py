"""Rigorous bounds on the optimum: what a policy earns, and what no policy can beat. No solver is involved."""

from collections.abc import Mapping
from typing import Any

from flint import arb, ctx, fmpq

from verify.trusted.allocation.histories import PRECISION, Histories, dyadic
from verify.trusted.allocation.price import Cell
from verify.trusted.errors import Rejected


def policy_value(table: Histories, shares: Mapping[Cell, fmpq]) -> tuple[Any, Any]:
    """The spend and the welfare of treating these shares of those who come untreated to each cell."""
    spend = welfare = fmpq(0)
    untreated: list[Any] = [fmpq(1), fmpq(1)]  # by k: the cell's histories, counted with their shares
    for t in range(1, table.horizon + 1):
        for k in range(t + 1):
            if (t, k) in shares:
                treated = untreated[k] * shares[t, k]
                spend += treated * table.mass[t][k] * table.costs[t]
                welfare += treated * table.utility[t][k]
                untreated[k] -= treated
        untreated = [a + b for a, b in zip([*untreated, 0], [0, *untreated], strict=True)]
    return spend / table.scale, welfare / table.scale


def dual_bound(table: Histories, budget: fmpq, price: fmpq) -> Any:
    """By weak duality, no policy within the budget earns more than this, for any price of at least 0.

    `value` is the least table that is at least the net gain of treating, and at least the value of waiting.
    """
    top, bottom = price.p, price.q
    value: list[Any] = [fmpq(0)] * (table.horizon + 2)
    for t in range(table.horizon, 0, -1):
        charge = top * table.costs[t]
        value = [
            _larger(bottom * table.utility[t][k] - charge * table.mass[t][k], value[k] + value[k + 1])
            for k in range(t + 1)
        ]
    return price * budget + (value[0] + value[1]) / (bottom * table.scale)


def _larger(a: Any, b: Any) -> Any:
    return max(a, b) if isinstance(a, fmpq) and isinstance(b, fmpq) else arb(a).max(arb(b))


def enclose(table: Histories, budget: fmpq, shares: Mapping[Cell, fmpq], price: fmpq) -> tuple[fmpq, fmpq]:
    """The policy keeps to the budget and earns at least the first number; no policy beats the second."""
    if not price >= 0:
        raise Rejected("the price of budget is negative")
    for (t, k), share in shares.items():
        if not (1 <= t <= table.horizon and 0 <= k <= t and 0 <= share <= 1):
            raise Rejected(f"the policy cannot treat that share of the cell t = {t}, k = {k}")
    with ctx.workprec(PRECISION):
        spend, welfare = policy_value(table, shares)
        if not spend <= budget:
            raise Rejected("the policy spends more than the budget")
        bound = dual_bound(table, budget, price)
        lower = welfare if isinstance(welfare, fmpq) else dyadic(welfare.lower())
        return lower, bound if isinstance(bound, fmpq) else dyadic(bound.upper())
