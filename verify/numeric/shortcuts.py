"""Faster routes to some quantities. Each returns None where it does not apply, and is tested against the definition."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from flint import fmpq

from verify.numeric.forms import ZERO, Value

if TYPE_CHECKING:
    from verify.numeric.evaluator import Evaluator

_STRIDE = 16


def _tail(evaluator: Evaluator, t: Value, k: Value) -> Value | None:
    """Sums share their upper parts, so that all tails at one time cost little more than the longest."""
    if not (isinstance(t, fmpq) and isinstance(k, fmpq) and t.q == k.q == 1 and 0 <= t - k <= 100_000):
        return None
    result, start = ZERO, t + 1
    if t - k > _STRIDE:
        step = _STRIDE
        while (t + 1 - k) > step * _STRIDE:
            step *= _STRIDE
        start = k + 1 + (t - k).p % step
        result = evaluator.quantity("tail", t, start)
    for offset in range(int((start - k).p)):
        result += evaluator.quantity("n", t, k + offset)
    return result


SHORTCUTS: dict[str, Callable[..., Value | None]] = {}
