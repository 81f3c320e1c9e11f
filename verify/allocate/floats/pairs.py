"""Integrals over pairs of active individuals with p1 <= p2."""

from math import erfc, lgamma

import numpy as np
from numpy.polynomial import legendre

from verify.allocate.floats.densities import Density, corners
from verify.allocate.floats.individuals import LOG_ZERO, Individuals
from verify.allocate.floats.logarithms import Array, LogEvaluator, signed
from verify.allocate.floats.nodes import POINTS, WEIGHTS, gauss, log_total, panels
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError

MAX_NODES = 4_000
_Z = np.linspace(-9, 9, 72_001)


def _within_panel() -> Array:
    """[i, j]: how much of node i's weight counts in an integral from the panel's start to node j."""
    basis = np.linalg.inv(legendre.legvander(POINTS, POINTS.size - 1))
    return legendre.legval(POINTS, legendre.legint(basis, lbnd=-1)) / WEIGHTS[:, None]


class Pairs:
    """All components share their panels and no atom lies inside one, so the order of two nodes is plain."""

    def __init__(self, task: Task) -> None:
        evaluator, self.observations = LogEvaluator(task), task.observations
        people, places, densities = [], [], []
        log_weights: list[Array] = []
        for part in task.setting.prior.components:
            weight = signed(task.value(part.weight)).log
            if part.family == "atom":
                people.append(atom := Individuals(evaluator, atom=part.parameters[0]))
                log_weights.append(np.array([weight]))
                places.append(np.array([signed(atom.atom).log - signed(1 - atom.atom).log]))
            elif weight > -np.inf:
                densities.append((weight, Density(evaluator, part)))
        self.atoms = len(people)
        if densities:
            breaks = np.concatenate(
                [corners(evaluator, task.signal), corners(evaluator, task.setting.survival), *places]
            )
            ends = [
                end
                for _, each in densities
                for end in panels(each, breaks[np.isfinite(breaks)], task.observations[task.horizon])
            ]
            edges = np.unique(np.concatenate(ends))
            logs = []
            for weight, density in densities:
                x, log = gauss(density, edges[:-1], edges[1:])
                logs.append(log - log_total(log) + weight)
            people.append(Individuals(evaluator, x))
            log_weights.append(np.logaddexp.reduce(logs))
            places.append(x)
        self.log_weights, x = np.concatenate(log_weights), np.concatenate(places)
        if x.size > MAX_NODES:
            raise LimitError(f"the ranking risk of this model needs more than {MAX_NODES} quadrature nodes")
        self.complement, self.survival, self.positive, self.negative = (
            np.concatenate([getattr(each, name) for each in people])
            for name in ("complement", "survival", "positive", "negative")
        )
        self.same = x[:, None] == x
        self.order = (x[:, None] <= x).astype(float)
        block = _within_panel()
        for start in range(self.atoms, x.size, POINTS.size):
            panel = slice(start, start + POINTS.size)
            self.order[panel, panel], self.same[panel, panel] = block, False
        self._prepare_normal(x)

    def _prepare_normal(self, x: Array) -> None:
        first, second = self.pairs = np.nonzero(self.order)
        rate, spread = np.exp(self.positive), np.exp(self.positive + self.negative)
        # Inside a panel the gap keeps its sign, so that the integrand is smooth across the diagonal.
        gap = np.abs(rate[second] - rate[first]) * np.where(x[first] <= x[second], 1, -1)
        self.distance = gap / np.sqrt(spread[first] + spread[second] + 1e-300)
        self.count = self.order[self.pairs] * np.where(self.same[self.pairs], 1, 2)
        self.tail = np.array([erfc(z / 2**0.5) / 2 for z in _Z])

    def at(self, t: int) -> tuple[float, float, float, float, float]:
        """The risk with ties counting half, the strict and the normal risk, and p's mean and variance."""
        logs = self.log_weights + (t - 1) * self.survival
        if logs.max() < LOG_ZERO / 2:
            raise InputError(f"nobody is active at t = {t}, so there is no ranking")
        weights = np.exp(logs - log_total(logs))
        signals = self.observations[t]
        k = np.arange(signals + 1)
        choices = np.array([lgamma(signals + 1) - lgamma(j + 1) - lgamma(signals - j + 1) for j in k])
        chances = weights * np.exp(
            choices[:, None] + np.outer(k, self.positive) + np.outer(signals - k, self.negative)
        )
        joint = (
            chances @ self.order @ chances.T
        )  # by the positives of the one with p1, and of the one with p2
        strict, tie = np.tril(joint, -1).sum() / joint.sum(), np.trace(joint) / joint.sum()
        misranked = np.interp(self.distance * signals**0.5, _Z, self.tail)
        normal = (self.count * weights[self.pairs[0]] * weights[self.pairs[1]]).dot(misranked)
        p = -np.expm1(self.complement)
        mean = weights.dot(p)
        return (
            float(strict + tie / 2),
            float(strict),
            float(normal),
            float(mean),
            float(weights.dot((p - mean) ** 2)),
        )
