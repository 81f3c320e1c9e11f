"""Individuals with known failure probabilities: quadrature nodes, or the people of a simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from verify.allocate.floats.logarithms import Array, LogEvaluator, log_complement, log_p, log_q, signed
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError
from verify.trusted.language.terms import Term

LOG_ZERO = -1e200  # finite, so that 0^0 comes out as 1


@dataclass(frozen=True)
class Saturating:
    """The utility floor + scale*(1 - (1 - p)^(T - t)): fully effective, risky or partial."""

    floor: float
    scale: float

    @staticmethod
    def of(task: Task) -> "Saturating | None":
        utility = task.setting.utility
        if utility.family == "fully-effective":
            return Saturating(0.0, 1.0)
        if utility.family == "risky":
            return Saturating(float(task.value(utility.arguments[0]) - 1), 1.0)
        if utility.family == "partial":
            return Saturating(0.0, float(task.value(utility.arguments[0])))
        return None


class Individuals:
    """Logarithms of 1 - p, s and 1 - s at the logits `x`, or at one atom, where all is computed exactly."""

    def __init__(self, evaluator: LogEvaluator, x: Array | None = None, atom: Term | None = None) -> None:
        self.evaluator, self.task = evaluator, evaluator.task
        self.saturating = Saturating.of(self.task)
        self.x = np.zeros(1) if x is None else x
        self.atom: Any = None if atom is None else self.task.value(atom)
        with np.errstate(all="ignore"):
            self.survival, self.positive, self.negative = np.maximum(self._logs(), LOG_ZERO)
        _require_finite(self.positive + self.negative, "signal")

    def _logs(self) -> list[Array]:
        signal = self.task.setting.signal
        if self.atom is not None:
            rate = self.task.value(self.task.signal, p=self.atom)
            return [np.array([signed(value).log]) for value in (1 - self.atom, rate, 1 - rate)]
        survival = log_q(self.x)
        if signal.gamma is not None:
            gamma = float(self.task.value(signal.gamma))
            positive = log_p(self.x) if gamma == 1 else log_complement(gamma * survival)
            return [survival, positive, gamma * survival]
        rate = self.evaluator(self.task.signal, self.x)
        positive = np.where(rate.sign < 0, -np.inf, np.minimum(rate.log, 0))
        return [survival, positive, log_complement(positive)]

    def utility(self, t: int, who: slice | Array = slice(None)) -> Array:
        if self.saturating is not None:
            failing = -np.expm1((self.task.horizon - t) * self.survival[who])
            return self.saturating.floor + self.saturating.scale * failing
        if self.atom is not None:
            return np.array([float(self.task.value(self.task.utility, p=self.atom, t=t))])
        with np.errstate(all="ignore"):
            return _require_finite(self.evaluator(self.task.utility, self.x[who], t=t).real, "utility")


def _require_finite(values: Array, what: str) -> Array:
    if not np.isfinite(values).all():
        raise InputError(f"the {what} is undefined, or too large for floating point, for some p in (0, 1)")
    return values
