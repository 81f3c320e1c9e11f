"""Quicker routes to the quantities of a cell (t, k). Each is tested against the definition."""

from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from verify.search.screen.integrals import ROUGH, Integrals
from verify.search.screen.nodes import error_share
from verify.search.screen.numbers import (
    ONE,
    QUICK,
    ZERO,
    Array,
    Doubtful,
    Number,
    floating,
    sign,
    sure_sign,
    whole,
)
from verify.search.screen.optimum import best_welfare
from verify.search.screen.values import Closure
from verify.trusted.allocation.computed import MAX_HORIZON
from verify.trusted.errors import Undecided
from verify.trusted.language.parser import parse

_RATES = tuple(map(parse, ("survival(p)", "s(p)", "1 - s(p)")))
_UNIT, _UTILITY = parse("h(1, 1, 1)").args[0], parse("h(u(p, t), 1, 1)").args[0]
_LOG_ZERO = -1e200  # unlike minus infinity, it may be multiplied by 0
_SHARP = 2e-6
_LONG = 20  # observations; a shorter history makes no peak that the nodes miss
_MAX_FINER = 30
_BLOCK = 8  # cells of one time that are computed together


class TooSharp(Undecided):
    def __init__(self, cuts: list[float]) -> None:
        super().__init__("the posterior is too sharp")
        self.cuts = cuts


class History(NamedTuple):
    """The integrand of h(1, t, k) is `weights` times `scale`, so that nothing underflows."""

    weights: Array
    scale: Number
    mass: Number
    noise: float


class Cells(Integrals):
    def computed(self, name: str, args: tuple[Any, ...]) -> Number:
        shortcut = _SHORTCUTS.get(name)
        return shortcut(self, *args) if shortcut else super().computed(name, args)

    def _shown(self, t: int) -> int:
        """The number of observations by this time."""
        return t if self.setting.standard_dynamics else whole(self.quantity("observations", fmpq(t)))

    def _ways(self, t: Number, k: Number) -> Number:
        return QUICK["binomial"](fmpq(self._shown(whole(t))), k)

    def _history(self, t: int, k: int, block: int = 1) -> History:
        if (t, k) not in self.cells:
            self._weigh(t, range(k, max(k - block, -1), -1))
        if (history := self.cells[t, k]).mass is None:
            raise Undecided("the posterior is too sharp")
        return history

    def _log_weights(self, t: int, counts: range) -> Array:
        """For each count, the logarithm of one history's mass at each node."""
        if "log rates" not in self.cells:
            rates = np.array([self._on(rate, self.nodes.p, self.nodes.q) for rate in _RATES])
            self.cells["log rates"] = np.maximum(np.log(rates), _LOG_ZERO)
        shown = self._shown(t)
        powers = np.array([(t - 1, k, shown - k) for k in counts], float)
        return powers @ self.cells["log rates"] + self.nodes.log_weight

    def _weigh(self, t: int, counts: range) -> None:
        nodes, shown = self.nodes, self._shown(t)
        self.spend(40 + len(counts) * (6 + len(nodes.p) // 70))
        logs = self._log_weights(t, counts)
        shifts = logs.max(axis=1)
        weights = np.exp(np.maximum(logs - shifts[:, None], -600))  # subnormal numbers are slow
        weights[weights < 1e-260] = 0
        sums = weights.sum(axis=1)
        roughness = abs(weights @ nodes.excess) / sums
        for k, row, shift, total, rough in zip(
            counts, weights, *(x.tolist() for x in (shifts, sums, roughness)), strict=True
        ):
            if shift <= _LOG_ZERO / 2:
                self.cells[t, k] = History(row, ZERO, ZERO, 0)
            elif total >= 1:
                scale, noise = arb(shift).exp(), 1e-15 * (abs(shift) + t + shown)
                error = error_share(rough, nodes) + noise
                if (
                    rough > _SHARP
                    and len(counts) == 1
                    and max(t, shown) > _LONG
                    and len(self.finer) < _MAX_FINER
                ):
                    raise TooSharp(_around(nodes.p[nodes.spread], nodes.p[nodes.spread & (row > 1e-12)]))
                self.cells[t, k] = History(
                    row, scale, arb(total, total * error) * scale if error < ROUGH else None, noise
                )
            else:
                raise Doubtful("the signal rate is not a probability")

    def _h(self, function: Closure, t: Number, k: Number) -> Number:
        weights, scale, mass, noise = self._history(whole(t), whole(k))
        if mass is ZERO or function.term == _UNIT:
            return mass
        with self.along(self.nodes.p, self.nodes.q) as p:
            found = self._total(floating(self.apply(function, p)), weights, self.nodes, noise)
        return found * (float(scale) if type(found) is Array else scale)

    def _n(self, t: Number, k: Number, block: int = 1) -> Number:
        return self._ways(t, k) * self._history(whole(t), whole(k), block).mass

    def _tail(self, t: Number, k: Number) -> Number:
        tails = self.cells.setdefault(("tails", t.p), [ZERO])
        beyond = self._shown(whole(t)) + 1
        while len(tails) <= whole(beyond - k):
            self.spend(10)
            tails.append(tails[-1] + self._n(t, fmpq(beyond - len(tails)), _BLOCK))
        return tails[whole(beyond - k)]

    def _cutoff(self, t: Number) -> Number:
        for k in map(fmpq, range(self._shown(whole(t)), 0, -1)):
            if (direction := sign(self._tail(t, k) - self.values["B"])) is None:
                raise Doubtful("the budget may end just at a cell's edge")
            if direction >= 0:
                return k
        return ZERO

    def _welfare(self, t: Number) -> Number:
        """One integral over the cells treated in full, and one over each that the budget may end in."""
        budget, utility = self.values["B"], Closure(_UTILITY, self.values | {"t": t})
        welfare, in_full, scale, noise = ZERO, 0.0, None, 0.0
        for k in map(fmpq, range(self._shown(whole(t)), -1, -1)):
            if (left := budget - self._tail(t, k + 1)) <= 0:
                break
            if self._tail(t, k) < budget:
                history = self._history(whole(t), whole(k))
                scale, noise = arb(budget), max(noise, history.noise)
                share = float(self._ways(t, k) * history.scale / scale)
                in_full = in_full + share * history.weights
            elif sign(mass := self._n(t, k)):
                treated = QUICK["min"](mass, QUICK["max"](ZERO, left))
                welfare += treated / mass * self._ways(t, k) * self._h(utility, t, k)
        if scale is None:
            return welfare
        with self.along(self.nodes.p, self.nodes.q) as p:
            return welfare + scale * self._total(floating(self.apply(utility, p)), in_full, self.nodes, noise)

    def _best_time(self) -> Number:
        best = ONE
        for t in map(fmpq, range(2, whole(self.values["T"]) + 1)):
            if sure_sign(self.quantity("W", t) - self.quantity("W", best)) > 0:
                best = t
        return best

    def _optimum(self) -> Number:
        if (horizon := whole(self.values["T"])) > MAX_HORIZON:
            raise Undecided("the horizon is too long for the optimum to be decided")
        nodes, tables, errors = self.nodes, [], []
        for t in range(1, horizon + 1):
            self.spend(25 + (counts := self._shown(t) + 1) * len(nodes.p) // 150)
            weights = np.exp(np.maximum(self._log_weights(t, range(counts)), -600))
            with self.along(nodes.p, nodes.q) as p:
                utility = floating(self.quantity("u", p, fmpq(t))) + 0 * p
            heights = np.array([utility, np.ones_like(utility)])
            tables.append(heights @ weights.T)
            errors.append((heights * nodes.excess) @ weights.T)
        budget = floating(self.values["B"])
        if not budget > 1e-100 or not all(np.isfinite(table).all() for table in tables):
            raise Doubtful("the optimum is out of the range of floats")
        welfare, gap, passes = best_welfare(tables, budget)
        rough, _, more = best_welfare([a + b for a, b in zip(tables, errors, strict=True)], budget)
        self.spend(4 * horizon * (passes + more))
        share = error_share(abs(rough - welfare) / welfare, nodes) if welfare > 0 else 0
        return arb(welfare, gap + welfare * (share + 1e-12) + 1e-200)


def _around(points: Array, peak: Array) -> list[float]:
    """Even cuts across the points of the peak, from the point before it to the one after."""
    low, high = points[points < peak.min()].max(initial=0), points[points > peak.max()].min(initial=1)
    return np.linspace(low, high, 10).tolist()


_SHORTCUTS: dict[str, Any] = {
    "h": Cells._h,
    "n": Cells._n,
    "tail": Cells._tail,
    "cutoff": Cells._cutoff,
    "W": Cells._welfare,
    "best_time": Cells._best_time,
    "optimum": Cells._optimum,
}
