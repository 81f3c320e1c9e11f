"""Optimal stopping, a whole column of cells (one k, every t) at a time.

Someone with k positives stays in column k until they fail, show a positive or are treated. Multiply each
cell's value, and divide its mass, by the chance to have stayed in its column so far. Then a column's values
follow from the next column's by one running sum and one running maximum, and its masses from the previous
column's by one running sum. The work in Python grows with the number of columns, not of cells.
"""

from itertools import pairwise

import numpy as np

from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.stopping import Mask, MaskStopping
from verify.allocate.floats.tables import Tables
from verify.allocate.price import Rule

_SMALLEST = 1e-150
_running_sum, _running_maximum = np.add.accumulate, np.maximum.accumulate


class Columns:
    """The flow of people through a band of cells. Whoever leaves the band is never treated."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self.utility = tables, tables.utility
        too_early = np.arange(tables.horizon) < np.arange(tables.width)[:, None]
        self.stay = np.ones_like(tables.negative)
        self.stay[:, 1:] = tables.negative[:, :-1]
        self.stay[too_early] = 1
        np.cumprod(self.stay, axis=1, out=self.stay)
        # Before `stay` underflows it starts again from 1. By column: where, and the value that it had there.
        self.restarts = [self._restart(k) for k in range(tables.width)]
        self.link = tables.positive * self.stay  # from a cell to the next column's, one step later
        self.link[:-1, :-1] /= self.stay[1:, 1:]
        self.link[:, :-1][too_early[:, 1:]] = 0

    def _restart(self, k: int) -> dict[int, float]:
        stay, negative = self.stay[k], self.tables.negative[k]
        found, previous = {}, 0
        while stay[-1] < _SMALLEST:
            start = previous + int(np.argmax(stay[previous:] < _SMALLEST))
            found[start] = float(stay[start - 1] * negative[start - 1])
            # Past `end` the old entries remain. They are too small, so the next restart comes by then.
            end = min(stay.size, start + 2 * (start - previous) + 64)
            stay[start], previous = 1, start
            np.cumprod(negative[start : end - 1], out=stay[start + 1 : end])
        return found

    def masses(self, stops: Mask | None = None) -> Array:
        """The mass that comes untreated to each cell of the first columns; with no `stops`, n(t, k)."""
        stops = np.zeros(self.stay.shape, bool) if stops is None else stops
        width, horizon = stops.shape
        scaled = np.zeros((width + 1, horizon + 1))
        scaled[:2, 0] = self.tables.first
        edges = np.ones((width, horizon + 2), bool)
        edges[:, 1:-1] = stops
        columns, turns = divmod(np.flatnonzero(edges[:, 1:] != edges[:, :-1]), horizon + 1)
        # Each pair of turns is a run of times at which the column waits.
        for k, first, last in zip(
            columns[::2].tolist(), turns[::2].tolist(), turns[1::2].tolist(), strict=True
        ):
            run = scaled[k, first : last + 1]
            if restarts := self.restarts[k]:
                _sum_in_blocks(restarts, scaled[k], first, last)
            else:
                _running_sum(run, out=run)
            np.multiply(run[:-1], self.link[k, first:last], out=scaled[k + 1, first + 1 : last + 1])
        return scaled[:-1, :-1] * self.stay[:width]


class ColumnStopping(MaskStopping):
    """Only the first `width` columns are looked at."""

    def __init__(self, columns: Columns, rewards: Array, costs: Array, width: int) -> None:
        self.columns, self.rewards, self.costs, self.width = columns, rewards[:width], costs, width
        self.flow = columns
        # Work space. Time runs backwards in it, and a row of `_extra` or `_best` starts with a 0 for T + 1.
        self._gain = np.empty((width, costs.size))
        self._extra, self._best = np.zeros((2, width, costs.size + 1))
        rows = columns.link[:width, ::-1], self._gain, self._extra, self._best, columns.restarts[:width]
        self._rows = list(zip(*rows, strict=True))[::-1]

    def best(self, price: float) -> Rule:
        charge, stay = price * self.costs[::-1], self.columns.stay[: self.width, ::-1]
        gains = np.subtract(self.rewards[:, ::-1], charge, out=self._gain)
        gains *= stay
        value, patient = np.zeros(self.costs.size + 1), np.empty(self.costs.size)
        later, now = value[:-1], value[1:]
        for link, gain, extra, best, restarts in self._rows:
            # `patient` is the value of never being treated in this column, `extra` what treatment now adds
            # to that, and `best` what treatment at the best time from now on adds.
            np.multiply(link, later, out=patient)
            if restarts:
                _value_in_blocks(restarts, patient, gain, extra[1:], best[1:], now)
                continue
            _running_sum(patient, out=patient)
            np.subtract(gain, patient, out=extra[1:])
            _running_maximum(extra, out=best)
            np.add(patient, best[1:], out=now)
        advantage = self._extra[:, 1:]
        advantage -= self._best[:, :-1]
        # Rounding grows with the gain and with the charge that was taken off it.
        margin = np.abs(gains, out=gains)
        margin += stay * np.abs(charge)
        margin *= self.tolerance
        return self.follow((advantage > margin)[:, ::-1])

    def idle(self) -> Rule:
        return self.follow(np.zeros((1, self.costs.size), bool))

    def widened(self, rule: Rule) -> Rule:
        """A rule from a narrower band, on all the columns of this one."""
        if len(rule.decisions.stops) == self.width:
            return rule
        stops = np.zeros(self.rewards.shape, bool)
        stops[: len(rule.decisions.stops)] = rule.decisions.stops
        return self.follow(stops)


def _sum_in_blocks(restarts: dict[int, float], row: Array, first: int, last: int) -> None:
    for start, end in pairwise([first, *(t for t in restarts if first < t < last), last]):
        _running_sum(row[start:end], out=row[start:end])
        row[end] += row[end - 1] * restarts.get(end, 1.0)


def _value_in_blocks(
    restarts: dict[int, float], patient: Array, gain: Array, extra: Array, best: Array, value: Array
) -> None:
    """The same step for a column whose scale restarts: each block ends in the value of the one after it."""
    horizon = patient.size
    for end, start in pairwise([horizon, *reversed(restarts), 0]):
        block = slice(horizon - end, horizon - start)
        if end < horizon:
            patient[block.start] += restarts[end] * value[block.start - 1]
            best[block.start - 1] = 0  # that value is now part of `patient`
        _running_sum(patient[block], out=patient[block])
        np.subtract(gain[block], patient[block], out=extra[block])
        _running_maximum(np.maximum(extra[block], 0), out=best[block])
        np.add(patient[block], best[block], out=value[block])
