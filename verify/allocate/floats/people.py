"""Individuals drawn from the prior and followed until they fail or are treated. No table is consulted."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verify.allocate.floats.densities import Density, corners
from verify.allocate.floats.individuals import Individuals
from verify.allocate.floats.logarithms import Array, LogEvaluator
from verify.allocate.floats.nodes import panels
from verify.trusted.allocation.task import Task
from verify.trusted.errors import LimitError

Integers = NDArray[np.int64]
_SLICES = 256  # of each panel, for drawing from a user's density
_MOST_DRAWS = 200  # per individual, to find those who survive to t = 1


class Population:
    def __init__(self, task: Task, random: np.random.Generator) -> None:
        self.task, self.random, self.evaluator = task, random, LogEvaluator(task)
        self.components = task.setting.prior.components
        self.weights = np.array([float(task.value(part.weight)) for part in self.components])
        self.curves = {
            index: self._distribution(Density(self.evaluator, part))
            for index, part in enumerate(self.components)
            if part.family == "density"
        }

    def _distribution(self, density: Density) -> tuple[Array, Array]:
        edges = np.unique(np.concatenate(panels(density, corners(self.evaluator, self.task.signal), 1)))
        x = np.append(np.linspace(edges[:-1], edges[1:], _SLICES, endpoint=False, axis=1), edges[-1])
        logs = density.log((x[:-1] + x[1:]) / 2) + np.log(np.maximum(np.diff(x), 1e-300))
        below = np.append(0, np.cumsum(np.exp(logs - logs.max())))
        return below / below[-1], x

    def draw(self, size: int) -> list[tuple[Individuals, Integers]]:
        """Groups of people. Each person is an index into the group's failure probabilities."""
        groups, missing = [], size
        for _ in range(_MOST_DRAWS):
            counts = self.random.multinomial(size, self.weights / self.weights.sum())
            drawn = [self._group(index, count) for index, count in enumerate(counts) if count]
            if self.task.lead:
                drawn = [(g, who[self.random.random(who.size) < np.exp(g.survival[who])]) for g, who in drawn]
            sizes = np.array([who.size for _, who in drawn])
            taken = self.random.multivariate_hypergeometric(sizes, min(missing, sizes.sum()))
            groups += [
                (group, who[:count]) for (group, who), count in zip(drawn, taken, strict=True) if count
            ]
            if not (missing := missing - taken.sum()):
                return groups
        raise LimitError("too few survive from the prior's time to t = 1 for a simulation")

    def _group(self, index: int, count: int) -> tuple[Individuals, Integers]:
        part, random = self.components[index], self.random
        if part.family == "atom":
            return Individuals(self.evaluator, atom=part.parameters[0]), np.zeros(count, np.int64)
        if part.family == "density":
            x = np.interp(random.random(count), *self.curves[index])
        else:
            # The logit is a difference of two log-gamma variables, in a form that cannot underflow.
            first, second = (
                np.log(random.standard_gamma(shape + 1, count)) - random.standard_exponential(count) / shape
                for shape in map(self.task.real, part.parameters)
            )
            x = first - second
        return Individuals(self.evaluator, x), np.arange(count)

    def run(self, size: int, shares: Array, costs: Array, budget: float) -> tuple[float, float]:
        """The total welfare and spend. `shares[k, t - 1]` is the chance to be called up in that cell.

        People are served by time, then by most positives, then at random, until one cannot be paid for.
        """
        groups = self.draw(size)
        follow = self._called_up if self.task.one_signal_a_step else self._called_up_in_steps
        called: list[Any] = [(group, *follow(group, who, shares)) for group, who in groups]
        times, positives = (np.concatenate([found[column] for found in called]) for column in (2, 3))
        worth = np.concatenate([_by_person(group.utility, who, when) for group, who, when, _ in called])
        if self.task.personal_cost:
            bills = np.concatenate([_by_person(group.cost, who, when) for group, who, when, _ in called])
        else:
            bills = np.atleast_2d(costs)[0, times - 1]
        queue = np.argsort(times * (len(shares) + 1.0) - positives - self.random.random(times.size))
        served = queue[np.logical_and.accumulate(_running_total(bills[queue]) <= budget * (1 + 1e-13))]
        return float(worth[served].sum()), float(bills[served].sum())

    def _called_up_in_steps(self, group: Individuals, who: Integers, shares: Array) -> list[Integers]:
        """As `_called_up`, for any number of signals a step."""
        last, positives, shown = self._wait(group.survival[who]), np.zeros(who.size, np.int64), 0
        found = [np.empty((3, 0), np.int64)]
        for t, signals in self.task.observations.items():
            positives += self.random.binomial(signals - shown, np.exp(group.positive[who]))
            chosen = self.random.random(who.size) < shares[positives, t - 1]
            found.append(np.array([who[chosen], np.full(chosen.sum(), t), positives[chosen]]))
            going_on = ~chosen & (last > t)
            who, last, positives, shown = who[going_on], last[going_on], positives[going_on], signals
        return list(np.concatenate(found, axis=1))

    def _called_up(self, group: Individuals, who: Integers, shares: Array) -> list[Integers]:
        """Who is called up, when, and with how many positives. Each jumps from one positive to the next."""
        horizon = self.task.horizon
        last = np.minimum(self._wait(group.survival[who]), horizon)  # the last time at which they are active
        since = np.zeros(who.size, np.int64)  # the time of their latest positive
        found = [np.empty((3, 0), np.int64)]
        for k, chances in enumerate(shares):
            until = since + self._wait(group.negative[who])
            # The first time, from each time on, at which this cell is called up.
            following = np.where(chances > 0, np.arange(1, horizon + 1), horizon + 1)
            following = np.minimum.accumulate(np.append(following, horizon + 1)[::-1])[::-1]
            when, end = following[np.maximum(since, 1) - 1], np.minimum(until - 1, last)
            asked = np.flatnonzero(when <= end)
            while asked.size:
                passed = asked[self.random.random(asked.size) >= chances[when[asked] - 1]]
                when[passed] = following[when[passed]]
                asked = passed[when[passed] <= end[passed]]
            chosen = when <= end
            found.append(np.array([who[chosen], when[chosen], np.full(chosen.sum(), k)]))
            going_on = ~chosen & (until <= last)
            who, last, since = who[going_on], last[going_on], until[going_on]
            if not who.size:
                break
        return list(np.concatenate(found, axis=1))

    def _wait(self, log_of_not: Array) -> Integers:
        """The number of trials up to the first success, cut off past the horizon."""
        with np.errstate(divide="ignore", over="ignore"):
            trials = self.random.standard_exponential(log_of_not.size) / np.abs(log_of_not)
        return np.minimum(trials, self.task.horizon + 1).astype(np.int64) + 1


def _running_total(bills: Array) -> Array:
    """A plain running sum drifts, and would turn away the last person whom the budget just pays for."""
    grain = 2 * np.spacing(np.abs(bills).sum() + 1e-300)
    coarse = np.round(bills / grain) * grain  # these add up exactly
    return np.cumsum(coarse) + np.cumsum(bills - coarse)


def _by_person(value: Callable[[int, Integers], Array], who: Integers, when: Integers) -> Array:
    found = np.empty(who.size)
    order = np.argsort(when)
    times, starts = np.unique(when[order], return_index=True)
    for t, places in zip(times.tolist(), np.split(order, starts[1:]), strict=False):
        found[places] = value(t, who[places])
    return found
