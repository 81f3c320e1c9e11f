"""What the two solvers in floating point share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from verify.allocate.floats.logarithms import Array
from verify.allocate.price import Rule
from verify.trusted.allocation.task import Cell

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Decisions:
    stops: Mask
    reached: Mask


class Flow(Protocol):
    """How people move through the cells. Arrays are indexed [k, t - 1]."""

    @property
    def utility(self) -> Array: ...

    def masses(self, stops: Mask | None = None) -> Array: ...


class MaskStopping:
    """Rules as arrays of stops. Treating in a cell earns `rewards`, and `costs` are by time or by cell."""

    tolerance = 1e-13
    nudges = (1e-11, 1e-8, 1e-5)
    flow: Flow
    rewards: Array
    costs: Array

    def follow(self, stops: Mask) -> Rule:
        masses = self.flow.masses(stops)
        reached = masses > 0
        masses *= stops
        return Rule(
            spent(masses, self.costs), dot(masses, self.rewards[: len(stops)]), Decisions(stops, reached)
        )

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


def spent(masses: Array, costs: Array) -> float:
    return float(masses.sum(axis=0).dot(costs)) if costs.ndim == 1 else dot(masses, costs[: len(masses)])


def dot(left: Array, right: Array) -> float:
    """Row by row, which rounds less than one long sum and starts no threads."""
    return float(np.einsum("kt,kt->k", left, right).sum())
