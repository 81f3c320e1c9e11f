"""Individuals with known failure probabilities: quadrature nodes, or the people of a simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from verify.allocate.floats.logarithms import Array, LogEvaluator, log_complement, log_p, log_q, signed
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError
from verify.trusted.language.terms import Term
from verify.trusted.model.dynamics import UNLESS_FAILING

LOG_ZERO = -1e200  # finite, so that 0^0 comes out as 1


@dataclass(frozen=True)
class Saturating:
    """The utility floor + scale*(1 - survival^(T - t)): fully effective, risky or partial."""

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
    """Logarithms of 1 - p, survival, s and 1 - s at the logits `x`, or at one atom, where they are exact."""

    def __init__(self, evaluator: LogEvaluator, x: Array | None = None, atom: Term | None = None) -> None:
        self.evaluator, self.task = evaluator, evaluator.task
        self.saturating = Saturating.of(self.task)
        self.x = np.zeros(1) if x is None else x
        self.atom: Any = None if atom is None else self.task.value(atom)
        with np.errstate(all="ignore"):
            self.complement, self.positive, self.negative = np.maximum(self._logs(), LOG_ZERO)
            self.survival = np.maximum(self._survival(), LOG_ZERO)
        _require_finite(self.survival, "survival")
        _require_finite(self.positive + self.negative, "signal")

    def _logs(self) -> list[Array]:
        signal = self.task.setting.signal
        if self.atom is not None:
            rate = self.task.value(self.task.signal, p=self.atom)
            return [np.array([signed(value).log]) for value in (1 - self.atom, rate, 1 - rate)]
        complement = log_q(self.x)
        if signal.gamma is not None:
            gamma = float(self.task.value(signal.gamma))
            positive = log_p(self.x) if gamma == 1 else log_complement(gamma * complement)
            return [complement, positive, gamma * complement]
        positive = self._chance(self.task.signal)
        return [complement, positive, log_complement(positive)]

    def _survival(self) -> Array:
        if (survival := self.task.setting.survival) == UNLESS_FAILING:
            return self.complement
        if self.atom is not None:
            return np.array([signed(self.task.value(survival, p=self.atom)).log])
        return self._chance(survival)

    def _chance(self, term: Term) -> Array:
        """Rounding can take a probability just outside [0, 1]."""
        sign, log = self.evaluator(term, self.x)
        return np.where(sign < 0, -np.inf, np.minimum(log, 0))

    def utility(self, t: int, who: slice | Array = slice(None)) -> Array:
        if self.saturating is not None:
            failing = -np.expm1((self.task.horizon - t) * self.survival[who])
            return self.saturating.floor + self.saturating.scale * failing
        return self._values(self.task.utility, "utility", t, who)

    def cost(self, t: int, who: slice | Array = slice(None)) -> Array:
        return self._values(self.task.cost, "cost", t, who)

    def _values(self, term: Term, what: str, t: int, who: slice | Array) -> Array:
        if self.atom is not None:
            return np.array([float(self.task.value(term, p=self.atom, t=t))])
        with np.errstate(all="ignore"):
            return _require_finite(self.evaluator(term, self.x[who], t=t).real, what)


def _require_finite(values: Array, what: str) -> Array:
    if not np.isfinite(values).all():
        raise InputError(f"the {what} is undefined, or too large for floating point, for some p in (0, 1)")
    return values
