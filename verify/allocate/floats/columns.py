"""Optimal stopping, a whole column of cells (one k, every t) at a time.

Someone with k positives stays in column k until they fail, show a positive or are treated. So a column's
values follow from the next column's by one running sum and one running maximum, and its masses from the
previous column's by one running sum. The work in Python grows with the number of columns, not of cells.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.tables import Tables
from verify.allocate.price import Cell, Rule

Mask = NDArray[np.bool_]
_SMALLEST = 1e-150


@dataclass(frozen=True)
class Decisions:
    stops: Mask
    reached: Mask


class Columns:
    """The flow of people through a band of cells. Whoever leaves the band is never treated."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        # The chance to have stayed in the column since the start of a block. A new block starts before
        # that underflows.
        before_start = np.arange(tables.horizon) < np.arange(tables.width)[:, None]
        self.stay = np.ones_like(tables.negative)
        self.stay[:, 1:] = tables.negative[:, :-1]
        self.stay[before_start] = 1
        np.cumprod(self.stay, axis=1, out=self.stay)
        self.blocks = [self._blocks(k) for k in range(tables.width)]

    def _blocks(self, k: int) -> list[int]:
        starts, stay, horizon = [max(k - 1, 0)], self.stay[k], self.tables.horizon
        while stay[-1] < _SMALLEST:
            start = starts[-1] + int(np.argmax(stay[starts[-1] :] < _SMALLEST))
            end = min(horizon, start + 2 * (start - starts[-1]) + 64)
            stay[start] = 1
            np.cumprod(self.tables.negative[k, start : end - 1], out=stay[start + 1 : end])
            starts.append(start)  # if the row was not redone to its end, the next block starts by `end`
        return [*starts, horizon]

    def arrivals(self, stops: Mask) -> Iterator[tuple[int, Array]]:
        """For each column that anyone reaches: k, and the mass that comes untreated to each cell."""
        tables = self.tables
        mass = np.zeros(tables.horizon + 1)
        for k, stop in enumerate(stops):
            if k < 2:
                mass[0] = tables.first[k]
            elif not mass.any():
                return
            blocks, stay = self.blocks[k], self.stay[k]
            turns = (stop[1:] != stop[:-1]).nonzero()[0].tolist()
            leaving = np.zeros(tables.horizon + 1)
            for start, end in pairwise(sorted({*blocks, *(turn + 1 for turn in turns if turn >= blocks[0])})):
                if not stop[start]:
                    run, weight = mass[start:end], stay[start:end]
                    np.multiply(np.add.accumulate(run / weight), weight, out=run)
                    np.multiply(run, tables.positive[k, start:end], out=leaving[start + 1 : end + 1])
                    mass[end] += run[-1] * tables.negative[k, end - 1]
            yield k, mass[:-1]
            mass = leaving
            mass[-1] = 0

    def masses(self, stops: Mask | None = None) -> Array:
        """The mass that comes untreated to each cell; with no `stops`, n(t, k)."""
        found = np.zeros_like(self.stay)
        for k, mass in self.arrivals(np.zeros(found.shape, bool) if stops is None else stops):
            found[k] = mass
        return found


class FloatStopping:
    """Treating in a cell earns `rewards`, and only the first `width` columns are looked at."""

    tolerance = 1e-13
    nudges = (1e-11, 1e-8, 1e-5)

    def __init__(self, columns: Columns, rewards: Array, costs: Array, width: int) -> None:
        self.columns, self.rewards, self.costs, self.width = columns, rewards, costs, width

    def best(self, price: float) -> Rule:
        columns, tables = self.columns, self.columns.tables
        stops = np.zeros((self.width, tables.horizon), bool)
        charge = price * self.costs
        above = np.zeros(tables.horizon + 1)
        for k in range(self.width - 1, -1, -1):
            value = np.zeros(tables.horizon + 1)
            for end, start in pairwise(reversed(columns.blocks[k])):
                span = slice(start, end)
                stay = columns.stay[k, span]
                # What never being treated in this column is worth, and what treatment adds to that.
                patient = tables.positive[k, span] * above[start + 1 : end + 1]
                patient[-1] += tables.negative[k, end - 1] * value[end]
                patient *= stay
                np.add.accumulate(patient[::-1], out=patient[::-1])
                extra = np.zeros(end - start + 1)
                np.subtract((self.rewards[k, span] - charge[span]) * stay, patient, out=extra[:-1])
                best = np.maximum.accumulate(extra[::-1])[::-1]
                patient += best[:-1]
                np.divide(patient, stay, out=value[span])
                np.greater(extra[:-1] - best[1:], self.tolerance * patient, out=stops[k, span])
            above = value
        return self.follow(stops)

    def follow(self, stops: Mask) -> Rule:
        if len(stops) < self.width:
            stops = np.concatenate([stops, np.zeros((self.width - len(stops), stops.shape[1]), bool)])
        reached = np.zeros_like(stops)
        spend = welfare = 0.0
        for k, mass in self.columns.arrivals(stops):
            np.greater(mass, 0, out=reached[k])
            treated = mass * stops[k]
            spend += treated.dot(self.costs)
            welfare += treated.dot(self.rewards[k])
        return Rule(float(spend), float(welfare), Decisions(stops, reached))

    def disputed(self, lean: Rule, rich: Rule) -> list[Cell]:
        one, other = lean.decisions, rich.decisions
        positives, times = np.nonzero(one.reached & other.reached & (one.stops != other.stops))
        cells = zip((times + 1).tolist(), positives.tolist(), strict=True)
        return sorted(cells, key=lambda cell: (cell[0], -cell[1]))

    def blend(self, lean: Rule, rich: Rule, cells: Sequence[Cell]) -> Rule:
        stops = np.where(lean.decisions.reached, lean.decisions.stops, rich.decisions.stops)
        for t, k in cells:
            stops[k, t - 1] = rich.decisions.stops[k, t - 1]
        return self.follow(stops)
