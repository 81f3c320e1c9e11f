"""The paper's Algorithms 1 and 2, line by line, in exact arithmetic.

Two readings are ours. A candidate with no change of expenditure, on which the printed formula for rho
divides by zero, is skipped. An expectation over an empty cell, which is only ever multiplied by 0, is 0.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, product
from typing import Any

from flint import arb, fmpq

from verify.trusted.allocation.histories import Histories
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.terms import ONE

MAX_HORIZON = 12
_ZERO = fmpq(0)


@dataclass(frozen=True)
class Candidate:
    welfare: Any
    thresholds: tuple[int, ...]
    t_hat: int
    rho: Any

    @property
    def shares(self) -> dict[tuple[int, int], Any]:
        """The share treated in each cell."""
        cells = {(t, k): fmpq(1) for t, q in enumerate(self.thresholds, 1) for k in range(q, t + 1)}
        return cells | {(self.t_hat, self.thresholds[self.t_hat - 1]): 1 - self.rho}


def require_fit(task: Task) -> None:
    if task.cost != ONE:
        raise InputError("the paper's algorithm takes every treatment to cost 1: use the method fast or lp")
    if not task.one_signal_a_step:
        raise InputError("the paper's algorithm takes one observation a step: use the method fast or lp")
    if task.horizon > MAX_HORIZON:
        raise LimitError(
            f"a horizon of {task.horizon} is too long for the paper's algorithm, which takes T^3*2^T steps: "
            f"its limit is {MAX_HORIZON}. The method fast reaches much further"
        )


def valid_sequences(horizon: int, t_hat: int) -> Iterator[tuple[int, ...]]:
    """q(1), ..., q(T): a start in {0, 1, 2}, then steps of 0 or 1, and of 1 or 2 after t_hat."""
    for start, *bits in product((0, 1, 2), *[(0, 1)] * (horizon - 1)):
        yield tuple(accumulate((bit + (t == t_hat) for t, bit in enumerate(bits, 1)), initial=start))


class _Algorithm:
    def __init__(self, table: Histories) -> None:
        self.horizon = table.horizon
        self.first = [mass / table.scale for mass in table.mass[1]]
        times = range(1, self.horizon + 1)
        self.U = {t: _given_cell(table.utility[t], table.mass[t]) for t in times}
        # The posterior means of (1 - p)(1 - s) and of (1 - p)s.
        self.negative = {t: _given_cell(table.mass[t + 1][:-1], table.mass[t]) for t in times[:-1]}
        self.positive = {t: _given_cell(table.mass[t + 1][1:], table.mass[t]) for t in times[:-1]}

    def simulate_trajectory(self, start: int, N: dict[int, Any], q: Sequence[int]) -> dict[int, Any]:
        """Algorithm 2: the untreated mass that reaches q(t), for t from `start`. N omits empty cells."""
        reaching = {start: N.get(q[start], _ZERO)}
        for t in range(start + 1, self.horizon + 1):
            untreated = [(k, mass) for k, mass in N.items() if k < q[t - 1]]
            N = {k: mass * self.negative[t - 1][k] for k, mass in untreated}
            for k, mass in untreated:
                N[k + 1] = N.get(k + 1, _ZERO) + mass * self.positive[t - 1][k]
            reaching[t] = N.get(q[t], _ZERO)
        return reaching

    def candidates(self, budget: fmpq) -> Iterator[Candidate]:
        """The loop of Algorithm 1: each candidate that it does not surely pass over."""
        for t_hat in range(1, self.horizon + 1):
            for thresholds in valid_sequences(self.horizon, t_hat):
                q = (0, *thresholds)
                if q[t_hat] > t_hat:
                    continue  # the cell is empty, so the change of expenditure is 0
                N = self.simulate_trajectory(1, dict(enumerate(self.first)), q)
                extra = self.first[1] if q[1] == 0 else _ZERO
                most = extra + sum(N.values())
                raised = [value + (t == t_hat) for t, value in enumerate(q)]
                delta = self.simulate_trajectory(t_hat, {q[t_hat]: N[t_hat]}, raised)
                saving = N[t_hat] - sum(delta[t] for t in range(t_hat + 1, self.horizon + 1))
                if saving == 0:
                    continue
                rho = (most - budget) / saving
                if rho > 1 or rho < 0:
                    continue
                treated = {t: N[t] + rho * delta.get(t, _ZERO) for t in N} | {t_hat: (1 - rho) * N[t_hat]}
                welfare = sum(mass * self.U[t][q[t]] for t, mass in treated.items() if q[t] <= t)
                yield Candidate(welfare + extra * self.U[1][1], thresholds, t_hat, rho)


def _given_cell(integrals: Sequence[Any], masses: Sequence[Any]) -> list[Any]:
    return [_ZERO if mass == 0 else value / mass for value, mass in zip(integrals, masses, strict=True)]


def best_candidate(table: Histories, budget: fmpq) -> Candidate | None:
    """What Algorithm 1 returns on a rational table; None if no candidate beats its initial welfare of 0."""
    best = max(_Algorithm(table).candidates(budget), key=lambda found: found.welfare, default=None)
    return best if best is not None and best.welfare > 0 else None


def returned_welfare(table: Histories, budget: fmpq) -> Any:
    """The welfare that Algorithm 1 returns: a rational, or a ball that holds it."""
    if table.rational:
        best = best_candidate(table, budget)
        return _ZERO if best is None else best.welfare
    surely = possibly = arb(0)
    for found in _Algorithm(table).candidates(budget):
        possibly = possibly.max(arb(found.welfare))
        if found.rho >= 0 and found.rho <= 1:
            surely = surely.max(arb(found.welfare))
    return surely.union(possibly)
