"""Posterior means on a band of cells. They are ratios, so they do not underflow where masses do."""

from dataclasses import dataclass

import numpy as np

from verify.allocate.floats.individuals import LOG_ZERO, Saturating
from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.nodes import discretise, joined, starting_weights
from verify.trusted.allocation.task import Task
from verify.trusted.errors import LimitError

MAX_CELLS = 13_000_000
MAX_PRODUCTS = 5e10  # cells times quadrature nodes
_TILE = 32
_TILE_ENTRIES = 500_000


@dataclass(frozen=True)
class Tables:
    """Arrays indexed [k, t - 1] for k below the width. Entries with k > t mean nothing."""

    first: Array  # n(1, 0) and n(1, 1)
    negative: Array  # the chance to survive and show a negative
    positive: Array  # the chance to survive and show a positive
    utility: Array
    ceiling: float  # a saturating utility's limit,
    shortfall: Array | None  # and ceiling - utility, which keeps its digits where the utility has none left

    @property
    def width(self) -> int:
        return self.utility.shape[0]

    @property
    def horizon(self) -> int:
        return self.utility.shape[1]


def tabulate(task: Task, width: int) -> Tables:
    width = min(width, task.horizon + 1)
    if width * task.horizon > MAX_CELLS:
        raise LimitError(
            f"under this signal people reach so many positives that the tables pass {MAX_CELLS} cells: "
            "shorten the horizon"
        )
    prior, gamma, saturating = task.setting.prior, task.setting.signal.gamma, Saturating.of(task)
    is_beta = prior.family == "beta" and task.setting.standard_dynamics
    if is_beta and saturating is not None and gamma is not None and task.value(gamma) == 1:
        a, b = map(task.real, prior.components[0].parameters)
        return _conjugate(a, b + task.lead, saturating, width, task.horizon)
    return _Quadrature(task, width).tables()


def _conjugate(a: float, b: float, saturating: Saturating, width: int, horizon: int) -> Tables:
    """With s = p the posterior is Beta(a + k, b + 2t - k - 1)."""
    k, t = np.arange(width, dtype=float)[:, None], np.arange(1, horizon + 1)
    second = b + np.maximum(2 * t - 1 - k, 0)
    total = a + b + (2 * t - 1)
    survival = second / total
    negative = survival * ((second + 1) / (total + 1))
    positive = survival * ((a + k) / (total + 1))
    # Minus the logarithm of the chance to survive to the horizon, as a sum of positive terms.
    hazard = np.empty((width, horizon))
    later = np.cumsum(np.log1p(a / (b + np.arange(2 * horizon - 1, 0, -1))))[::-1]
    hazard[0] = later[2 * t - 2] - later[horizon + t - 2]
    np.log1p((horizon - t) / second[1:], out=hazard[1:])
    np.negative(np.cumsum(hazard, axis=0, out=hazard), out=hazard)
    utility = saturating.floor - saturating.scale * np.expm1(hazard)
    shortfall = saturating.scale * np.exp(hazard)
    first = np.array([b, a]) / (a + b)
    return Tables(first, negative, positive, utility, saturating.floor + saturating.scale, shortfall)


class _Quadrature:
    """Sums over the nodes, as matrix products: a factor for the time, times a factor for the positives."""

    def __init__(self, task: Task, width: int) -> None:
        self.task, self.width, self.saturating = task, width, Saturating.of(task)
        self.parts = discretise(task, width)
        self.survival, self.positive, self.negative = joined(self.parts)
        self.weights = starting_weights(task, self.parts)
        if width * task.horizon * self.weights.size > MAX_PRODUCTS:
            raise LimitError("this model needs too many quadrature nodes for so long a horizon")
        self.means = np.zeros((3 if self.saturating is None else 4, width, task.horizon))

    def tables(self) -> Tables:
        step = max(_TILE, _TILE_ENTRIES // self.weights.size)
        for start in range(1, self.task.horizon + 1, step):
            times = np.arange(start, min(start + step, self.task.horizon + 1))
            utility = np.array(
                [np.concatenate([p.people.utility(int(t)) for p in self.parts]) for t in times]
            )
            factors = [utility]
            if self.saturating is not None:
                factors.append(
                    self.saturating.scale * np.exp(np.outer(self.task.horizon - times, self.survival))
                )
            for low in range(0, self.width, _TILE):
                self._fill(times, factors, low, min(low + _TILE, self.width) - 1)
        first = np.exp(self.weights + np.array([self.negative, self.positive])).sum(axis=1)
        if self.saturating is None:
            return Tables(first, self.means[0], self.means[1], self.means[2], np.inf, None)
        ceiling = self.saturating.floor + self.saturating.scale
        return Tables(first, self.means[0], self.means[1], self.means[2], ceiling, self.means[3])

    def _fill(self, times: Array, factors: list[Array], low: int, high: int) -> None:
        """The cells with low <= k <= high at these times. What is left over is done in narrower tiles."""
        left_over = (times >= low) & (times < high)
        rows = np.flatnonzero(times >= high)
        if rows.size:
            t, k = times[rows], np.arange(low, high + 1)
            by_time = np.outer(t - 1, self.survival) + np.outer(t - high, self.negative)
            by_time = _relative(by_time + (self.weights + low * self.positive))
            by_count = _relative(np.outer(k - low, self.positive) + np.outer(high - k, self.negative))
            mass = by_count @ by_time.T
            if low < high:
                left_over[rows] = (mass < 1e-100).any(axis=0)
            steps = [by_count * np.exp(self.survival + log) for log in (self.negative, self.positive)]
            sums = [step @ by_time.T for step in steps] + [by_count @ (by_time * f[rows]).T for f in factors]
            sums[0][mass == 0] = 1e-300  # nobody comes to an empty cell; staying in it keeps its column whole
            self.means[:, low : high + 1, t - 1] = np.array(sums) / np.maximum(mass, 1e-300)
        if left_over.any():
            middle = (low + high) // 2
            for ends in ((low, middle), (middle + 1, high)):
                self._fill(times[left_over], [factor[left_over] for factor in factors], *ends)


def _relative(logs: Array) -> Array:
    """Each row as multiples of its largest entry; a row of zeros stays one."""
    logs -= np.maximum(logs.max(axis=1, keepdims=True), LOG_ZERO / 1e50)
    logs[logs < -350] = -np.inf  # products of two such numbers would be subnormal, and slow
    return np.exp(logs, out=logs)
