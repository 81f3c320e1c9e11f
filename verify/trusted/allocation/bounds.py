"""Rigorous bounds on the optimum: what a policy earns, and what no policy can beat. No solver is involved."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb, fmpq

from verify.trusted.allocation.histories import PRECISION, Histories, dyadic
from verify.trusted.allocation.task import Cell
from verify.trusted.errors import Rejected
from verify.trusted.precision import working_precision


class Part(NamedTuple):
    """A part of the pool, with its policy and the price at which it is charged for treatments."""

    table: Histories
    shares: Mapping[Cell, fmpq]  # treated, of those who come untreated to each cell
    price: fmpq
    size: fmpq = fmpq(1)
    floor: fmpq = fmpq(0)


def policy_value(table: Histories, shares: Mapping[Cell, fmpq]) -> tuple[Any, Any]:
    """The spend and the welfare of treating these shares of those who come untreated to each cell."""
    spend = welfare = fmpq(0)
    untreated: list[Any] = [fmpq(1)]  # by k: the cell's histories, counted with their shares
    for t in range(1, table.horizon + 1):
        while len(untreated) < len(table.mass[t]):  # one more signal, positive or not
            untreated = [a + b for a, b in pairwise([0, *untreated, 0])]
        for k in range(len(untreated)):
            if (t, k) in shares:
                treated = untreated[k] * shares[t, k]
                spend += treated * table.billed[t][k] * table.costs[t]
                welfare += treated * table.utility[t][k]
                untreated[k] -= treated
    return spend / table.scale, welfare / table.scale


def gains(table: Histories, price: fmpq, t: int) -> list[Any]:
    """By k, what treating one history adds net of its cost, times the price's denominator."""
    charge = price.p * table.costs[t]
    return [price.q * u - charge * h for u, h in zip(table.utility[t], table.billed[t], strict=True)]


def earlier(values: list[Any], width: int) -> list[Any]:
    """The value of waiting, for the histories of a time that has `width` cells."""
    while len(values) > width:
        values = [a + b for a, b in pairwise(values)]
    return values


def best_values(table: Histories, price: fmpq) -> Iterator[tuple[int, list[Any], list[Any]]]:
    """From the horizon back, each time with its values of waiting, and the larger of those and `gains`."""
    values: list[Any] = [fmpq(0)] * len(table.mass[table.horizon])
    for t in range(table.horizon, 0, -1):
        waits = earlier(values, len(table.mass[t]))
        values = list(map(_larger, gains(table, price, t), waits))
        yield t, waits, values


def _surplus(table: Histories, price: fmpq) -> Any:
    """No policy's welfare less price times spend is more than this."""
    for _, _, values in best_values(table, price):
        first = values
    return earlier(first, 1)[0] / (price.q * table.scale)


def _larger(a: Any, b: Any) -> Any:
    return max(a, b) if isinstance(a, fmpq) and isinstance(b, fmpq) else arb(a).max(arb(b))


class Bounds(NamedTuple):
    lower: fmpq  # the policy keeps to the budget and the floors, and earns at least this
    upper: fmpq  # no policy that does so earns more
    touch: bool  # nothing but the width of the balls lies between the two


def enclose(parts: Sequence[Part], budget: fmpq, price: fmpq) -> Bounds:
    """By weak duality. A part's price is that of the budget, less a subsidy of at least 0 on its floor."""
    if not price >= 0:
        raise Rejected("the price of budget is negative")
    with working_precision(PRECISION):
        spend, welfare, bound = fmpq(0), fmpq(0), price * budget
        for table, shares, own_price, size, floor in parts:
            for (t, k), share in shares.items():
                if not (1 <= t <= table.horizon and 0 <= k < len(table.mass[t]) and 0 <= share <= 1):
                    raise Rejected(f"the policy cannot treat that share of the cell t = {t}, k = {k}")
            if not (own_price == price or (own_price < price and floor > 0)):
                raise Rejected("a group's price may only be lower than that of the budget, and for a floor")
            spent, earned = (size * value for value in policy_value(table, shares))
            if floor > 0 and not spent >= floor:
                raise Rejected("the policy is not shown to spend a group's floor on it")
            spend, welfare = spend + spent, welfare + earned
            bound += size * _surplus(table, own_price) - (price - own_price) * floor
        if not spend <= budget:
            raise Rejected("the policy is not shown to keep to the budget")
        if isinstance(welfare, fmpq) and isinstance(bound, fmpq):
            return Bounds(welfare, bound, welfare == bound)
        return Bounds(ends(welfare)[0], ends(bound)[1], arb(welfare).overlaps(arb(bound)))


def ends(value: Any) -> tuple[fmpq, fmpq]:
    if isinstance(value, fmpq):
        return value, value
    if not value.is_finite():
        raise Rejected("the welfare cannot be enclosed")
    with working_precision(PRECISION):
        return dyadic(value.lower()), dyadic(value.upper())
