"""Optimal stopping, a row of cells (one t, every k) at a time.

This is slower than by columns, and serves any number of signals a step and a cost that depends on p.
"""

from dataclasses import dataclass, replace
from math import lgamma

import numpy as np

from verify.allocate.floats.individuals import LOG_ZERO
from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.nodes import discretise, joined, starting_weights
from verify.allocate.floats.stopping import Mask, MaskStopping
from verify.allocate.floats.tables import Tables
from verify.allocate.price import Rule
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError

MAX_HORIZON = 1_000
MAX_OBSERVATIONS = 2_000
MAX_MOVES = 5_000_000
MAX_PRODUCTS = 4e9  # cells times quadrature nodes


@dataclass(frozen=True)
class Rows:
    """The flow of people through every cell. `utility` and `costs` are posterior means, by [k, t - 1]."""

    first: Array  # n(1, k)
    moves: list[Array]  # [t - 1][j, k]: the chance to survive the step, and to show j more positives
    utility: Array
    costs: Array

    @property
    def widths(self) -> list[int]:
        """By time, the number of cells."""
        return [self.first.size, *(sum(move.shape) - 1 for move in self.moves)]

    def masses(self, stops: Array | None = None) -> Array:
        """The mass that comes untreated to each cell; with no `stops`, n(t, k). A stop may be a share."""
        staying, masses = np.ones(self.utility.shape), np.zeros(self.utility.shape)
        if stops is not None:
            staying[: len(stops)] -= stops
        masses[: self.first.size, 0] = self.first
        for time, move in enumerate(self.moves):
            width = move.shape[1]
            for j, moved in enumerate(move * (masses[:width, time] * staying[:width, time])):
                masses[j : j + width, time + 1] += moved
        return masses if stops is None else masses[: len(stops)]

    def best(self, price: float, tolerance: float = 0) -> tuple[Mask, float]:
        """Where to treat at this price, and the welfare of that net of its spend."""
        gains = self.utility - price * self.costs
        margins = tolerance * (np.abs(gains) + abs(price) * self.costs)
        stops, value = np.zeros(gains.shape, bool), np.zeros(0)
        for time, width in reversed(list(enumerate(self.widths))):
            wait = np.zeros(width)
            for j, chance in enumerate(self.moves[time] if time < len(self.moves) else ()):
                wait += chance * value[j : j + width]
            stops[:width, time] = gains[:width, time] - wait > margins[:width, time]
            value = np.maximum(gains[:width, time], wait)
        return stops, float(self.first.dot(value))


class RowStopping(MaskStopping):
    def __init__(self, rows: Rows) -> None:
        self.flow, self.rewards, self.costs = rows, rows.utility, rows.costs
        self.rows = rows

    def best(self, price: float) -> Rule:
        return self.follow(self.rows.best(price, self.tolerance)[0])

    def idle(self) -> Rule:
        return self.follow(np.zeros(self.rewards.shape, bool))

    def most_spend(self) -> float:
        return replace(self.rows, utility=self.costs).best(0)[1]


def require_within_reach(task: Task) -> None:
    what = "with groups, other observations or a cost that depends on p"
    if task.horizon > MAX_HORIZON:
        raise LimitError(f"the horizon is too long: {what}, the limit is {MAX_HORIZON:,}")
    counts = task.observations
    moves = sum((counts[t] + 1) * (counts[t + 1] - counts[t] + 1) for t in range(1, task.horizon))
    if counts[task.horizon] > MAX_OBSERVATIONS or moves > MAX_MOVES:
        raise LimitError(
            f"there are too many observations: the limits are {MAX_OBSERVATIONS:,} by the horizon, and "
            f"{MAX_MOVES:,} ways from one cell to the next"
        )


def from_tables(tables: Tables, costs: Array) -> Rows:
    """From a band that holds every cell."""
    chances = np.stack([tables.negative, tables.positive])
    moves = [chances[:, : t + 1, t - 1] for t in range(1, tables.horizon)]
    exists = np.arange(tables.width)[:, None] <= np.arange(1, tables.horizon + 1)
    return Rows(tables.first, moves, tables.utility * exists, np.broadcast_to(costs, exists.shape))


def by_quadrature(task: Task, costs: Array | None) -> Rows:
    """`costs` are by time, or None if they depend on p."""
    counts = task.observations
    parts = discretise(task, counts[task.horizon] + 1)
    survival, positive, negative = joined(parts)
    weights = starting_weights(task, parts)
    if (sum(counts.values()) + task.horizon) * weights.size > MAX_PRODUCTS:
        raise LimitError("this model needs too many quadrature nodes for so long a horizon")

    def history(signals: int) -> Array:
        k = np.arange(signals + 1)
        return np.outer(k, positive) + np.outer(signals - k, negative)

    def chances(signals: int) -> Array:
        ways = [lgamma(signals + 1) - lgamma(k + 1) - lgamma(signals - k + 1) for k in range(signals + 1)]
        return np.exp(history(signals) + np.array(ways)[:, None])

    shape = counts[task.horizon] + 1, task.horizon
    moves, utility, cost = [], np.zeros(shape), np.ones(shape) * (1 if costs is None else costs)
    for t, signals in counts.items():
        logs = history(signals) + (weights + (t - 1) * survival)
        top = logs.max(axis=1, keepdims=True)
        occupied = np.flatnonzero(top > LOG_ZERO / 2)
        posterior = np.exp(np.maximum(logs - top, -700)) * (logs - top > -700)
        posterior /= posterior.sum(axis=1, keepdims=True)
        utility[occupied, t - 1] = posterior[occupied] @ np.concatenate([p.people.utility(t) for p in parts])
        if costs is None:
            cost[occupied, t - 1] = posterior[occupied] @ np.concatenate([p.people.cost(t) for p in parts])
            for k in np.flatnonzero(cost[:, t - 1] <= 0):
                raise InputError(
                    f"the mean cost of a treatment must be positive, but is not at t = {t}, k = {k}"
                )
        if t < task.horizon:
            moves.append((chances(counts[t + 1] - signals) * np.exp(survival)) @ posterior.T)
    return Rows(chances(counts[1]) @ np.exp(weights), moves, utility, cost)
