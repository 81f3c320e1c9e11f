"""A prior's components as densities of the logit x = ln(p/(1 - p)), which have no singular ends."""

from collections.abc import Iterable, Iterator

import numpy as np

from verify.allocate.floats.logarithms import Array, LogEvaluator, log_p, log_q
from verify.trusted.errors import InputError
from verify.trusted.language.terms import BINDERS, COMPARISONS, Term, apply, call, num
from verify.trusted.model.priors import Component

_EDGE = 600.0  # past this logit a user's density is continued as a power of p or of 1 - p
_SCAN = np.concatenate([np.arange(-60.0, -8), np.linspace(-8, 8, 1001), np.arange(9.0, 61)])


class Density:
    """Unnormalised. `breaks` are logits that cover its mass and mark its peaks and corners."""

    def __init__(self, evaluator: LogEvaluator, component: Component) -> None:
        self.evaluator, self.shape = evaluator, component.shape
        self.beta: tuple[float, ...] = ()
        if component.family == "beta":
            self.beta = self.rates = a, b = tuple(map(evaluator.task.real, component.parameters))
            widths = np.sqrt(1 / a + 1 / b) * np.array([-16, -8, -4, -2, 0, 2, 4, 8, 16])
            marks = np.log(a) - np.log(b) + widths
        else:
            ends = self._written(np.array([-_EDGE, 100 - _EDGE, _EDGE, _EDGE - 100]))
            with np.errstate(invalid="ignore"):
                self.rates = tuple(np.nan_to_num((ends[1::2] - ends[::2]) / 100, nan=1, posinf=1e9))
            if min(self.rates) <= 0:
                raise InputError("the prior's density does not have a finite integral")
            # A narrow peak lies where some part of the expression is zero, as in exp(-10^9*(p - 1/3)^2).
            steps = 10.0 ** -np.arange(1, 10)
            marks = np.add.outer(corners(evaluator, self.shape, peaks=True), [0, *steps, *-steps]).ravel()
        left, right = (2.0 ** np.arange(1 + np.log2(max(1000, 60 / rate))) for rate in self.rates)
        self.breaks = np.concatenate([-left, [0], right, marks])

    def log(self, x: Array) -> Array:
        if not self.beta:
            beyond = self.rates[0] * np.minimum(x + _EDGE, 0) - self.rates[1] * np.maximum(x - _EDGE, 0)
            return self._written(np.clip(x, -_EDGE, _EDGE)) + beyond
        a, b = self.beta
        if min(a, b) < 100:
            return a * log_p(x) + b * log_q(x)
        # Measured from the mode, since each term alone is huge.
        offset = x - (np.log(a) - np.log(b))
        with np.errstate(all="ignore"):
            near = -a * np.log1p(b / (a + b) * np.expm1(-offset)) - b * np.log1p(
                a / (a + b) * np.expm1(offset)
            )
        far = a * (log_p(x) + np.log1p(b / a)) + b * (log_q(x) + np.log1p(a / b))
        return np.where(np.abs(offset) < 1, near, far)

    def _written(self, x: Array) -> Array:
        sign, log = self.evaluator(self.shape, x)
        if np.isnan(log).any():
            raise InputError("the prior's density is undefined for some p in (0, 1)")
        # An integrable pole inside the range is a single point, which has no mass.
        return np.where((sign > 0) & (log < np.inf), log, -np.inf) + log_p(x) + log_q(x)


def corners(evaluator: LogEvaluator, term: Term, times: Iterable[int] = (), peaks: bool = False) -> Array:
    """Logits at which abs, min, max, if, sign, floor or ceil changes branch, at any of the times."""
    found: list[Array] = [np.empty(0)]
    for switch in dict.fromkeys(_switches(term, peaks)):
        for values in ({"t": t} for t in times) if "t" in switch.free else [{}]:
            found.append(_changes(evaluator, switch, values))
    return np.unique(np.concatenate(found))


def _switches(term: Term, peaks: bool) -> Iterator[Term]:
    if "p" not in term.free or term.op in BINDERS:
        return
    name = term.name if term.op == "call" else term.op
    if name in COMPARISONS or name in ("min", "max"):
        yield call("sign", apply("-", *term.args))
    elif name in ("abs", "sign", "floor", "ceil"):
        yield call("floor" if name in ("floor", "ceil") else "sign", term.args[0])
    elif peaks and name in ("+", "-"):
        yield call("sign", apply("+", term, num(0)))
    for arg in term.args:
        yield from _switches(arg, peaks)


def _changes(evaluator: LogEvaluator, step_function: Term, values: dict[str, int]) -> Array:
    """Where the function jumps, found by narrowing each bracket 64-fold at a time."""
    grid = _SCAN[None, :]
    for _ in range(9):
        levels = evaluator(step_function, grid.ravel(), **values).real.reshape(grid.shape)
        jumps = np.abs(np.diff(levels)) > 0.5
        if grid.shape[1] < _SCAN.size:
            jumps &= jumps.cumsum(axis=1) == 1  # rounding makes a function flicker at its jump
        grid = np.linspace(grid[:, :-1][jumps], grid[:, 1:][jumps], 65, axis=1)
        if not grid.size:
            break
    return grid[:, 32]
