"""A user's expression at many points, as signs and logarithms.

In this form (1 - p)^10000 does not underflow and 1 - (1 - p)^gamma does not cancel, whether p is within
10^-300 of 0 or of 1. Points are given by their logit, x = ln(p/(1 - p)).
"""

from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from verify.trusted.allocation.task import Task, rational
from verify.trusted.errors import LimitError
from verify.trusted.language.meanings import definition
from verify.trusted.language.terms import BINDERS, COMPARISONS, ONE, Term, apply, var
from verify.trusted.model.options import COMPARE

Array = NDArray[Any]
MAX_POINTWISE = 100_000
_RULES = {"neg", "+", "-", "*", "/", "^", "sqrt", "exp", "ln", "abs", "sign", "floor", "min", "max", "if"}
_COMPLEMENT = apply("-", ONE, var("p"))


class Signed(NamedTuple):
    sign: Any
    log: Any

    @property
    def real(self) -> Any:
        return self.sign * np.exp(self.log)

    def __neg__(self) -> "Signed":
        return Signed(-self.sign, self.log)


def log_p(x: Array) -> Array:
    return -np.logaddexp(0, -x)


def log_q(x: Array) -> Array:
    return -np.logaddexp(0, x)


def log_complement(log: Any) -> Any:
    """ln(1 - y) from ln(y)."""
    return np.where(log > -0.7, np.log(-np.expm1(log)), np.log1p(-np.exp(log)))


def signed(value: Any) -> Signed:
    """From a rational or a ball."""
    middle = arb(value).mid()
    if middle == 0:
        return Signed(0.0, -np.inf)
    near_one = abs(middle) > 0.5 and abs(middle) < 2
    log = arb(abs(value) - 1).mid().log1p() if near_one else abs(middle).log()
    return Signed(1.0 if middle > 0 else -1.0, float(log))


def _from_real(value: Any) -> Signed:
    return Signed(np.sign(value), np.log(np.abs(value)))


def _add(left: Signed, right: Signed) -> Signed:
    high = np.maximum(left.log, right.log)
    gap = np.where(high == -np.inf, -np.inf, -np.abs(left.log - right.log))
    log = high + np.where(left.sign == right.sign, np.log1p(np.exp(gap)), log_complement(gap))
    return Signed(np.where(left.log > right.log, left.sign, right.sign) * (log > -np.inf), log)


def _multiply(left: Signed, right: Signed) -> Signed:
    return Signed(left.sign * right.sign, left.log + right.log)


def _choose(condition: Any, yes: Signed, no: Signed) -> Signed:
    return Signed(np.where(condition, yes.sign, no.sign), np.where(condition, yes.log, no.log))


class LogEvaluator:
    """Parts that are free of p are computed exactly, and so is any operation without a rule here."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.pointwise = 0

    def __call__(self, term: Term, x: Array, **values: int) -> Signed:
        with np.errstate(all="ignore"):
            sign, log = self._value(term, x, values)
        return Signed(np.broadcast_to(sign, x.shape), np.broadcast_to(log, x.shape))

    def _value(self, term: Term, x: Array, values: dict[str, int]) -> Signed:
        if "p" not in term.free and not _compounds(term):
            return signed(self.task.value(term, **values))
        if term.op == "var" or term == _COMPLEMENT:
            return Signed(1.0, log_p(x) if term.op == "var" else log_q(x))
        name = term.name if term.op == "call" else term.op
        if name in ("sum", "prod") and not any("p" in end.free for end in term.args[1:]):
            low, high = (int(self.task.value(end, **values)) for end in term.args[1:])
            self._charge(max(high - low, 0))
            parts = (self._value(term.args[0], x, values | {term.name: j}) for j in range(low, high + 1))
            start = signed(fmpq(int(name == "prod")))
            return reduce(_add if name == "sum" else _multiply, parts, start)
        if name not in _RULES:
            if name not in BINDERS and (equal := definition(term)) is not None:
                return self._value(equal, x, values)
            return self._one_by_one(term, x, values)
        if name == "if":
            condition = np.broadcast_to(self._truth(term.args[0], x, values), x.shape)
            if condition.all() or not condition.any():  # the other branch may be undefined
                return self._value(term.args[1 if condition.all() else 2], x, values)
            return _choose(condition, *(self._value(arg, x, values) for arg in term.args[1:]))
        args = [self._value(arg, x, values) for arg in term.args]
        if name == "^" and "p" not in term.args[1].free:
            return _power(args[0], float(self.task.value(term.args[1], **values)))
        return _apply(name, args[0], args[-1])

    def _truth(self, term: Term, x: Array, values: dict[str, int]) -> Any:
        if "p" not in term.free:
            return self.task.evaluator.truth(term, values)
        if term.op in COMPARISONS:
            return COMPARE[term.op](self._value(apply("-", *term.args), x, values).sign, 0)
        if term.op not in ("and", "or", "implies", "not"):
            self._charge(x.size)
            return np.array([self.task.evaluator.truth(term, {**values, "p": _point(logit)}) for logit in x])
        first, second = (self._truth(arg, x, values) for arg in (term.args[0], term.args[-1]))
        if term.op in ("and", "or"):
            return np.logical_and(first, second) if term.op == "and" else np.logical_or(first, second)
        return np.logical_or(np.logical_not(first), second if term.op == "implies" else False)

    def _one_by_one(self, term: Term, x: Array, values: dict[str, int]) -> Signed:
        self._charge(x.size)
        found = [signed(self.task.value(term, **values, p=_point(logit))) for logit in x]
        return Signed(*np.array(found).reshape(-1, 2).T)

    def _charge(self, evaluations: int) -> None:
        self.pointwise += evaluations
        if self.pointwise > MAX_POINTWISE:
            raise LimitError(
                "the model has a sum, an integral, a derivative or a special function that must be "
                f"evaluated more than {MAX_POINTWISE} times, the limit: shorten the horizon"
            )


@lru_cache(maxsize=1024)
def _compounds(term: Term) -> bool:
    """Arithmetic on a power such as 0.99^t, whose exact value is very long at late times."""
    if term.op == "^" and "t" in term.args[1].free:
        return True
    return term.op in ("neg", "+", "-", "*", "/", "^") and any(map(_compounds, term.args))


def _point(logit: float) -> fmpq:
    nearer_end = rational(Fraction(float(np.exp(log_q(np.abs(logit))))))
    return nearer_end if logit < 0 else 1 - nearer_end


def _power(base: Signed, exponent: Any) -> Signed:
    sign = np.where(base.sign < 0, np.power(-1.0, exponent), (base.sign > 0) | (exponent == 0))
    return Signed(sign, np.where(exponent == 0, 0.0, exponent * base.log))


def _apply(name: str, left: Signed, right: Signed) -> Signed:
    match name:
        case "neg":
            return -left
        case "+" | "-":
            return _add(left, right if name == "+" else -right)
        case "*":
            return _multiply(left, right)
        case "/":
            return Signed(left.sign * right.sign, left.log - right.log)
        case "^" | "sqrt":
            # Rounding can take a base that is 0 just below it.
            return _power(Signed(np.abs(left.sign), left.log), right.real if name == "^" else 0.5)
        case "exp":
            return Signed(1.0, left.real)
        case "ln":
            return _from_real(left.log)
        case "abs":
            return Signed(np.abs(left.sign), left.log)
        case "sign" | "floor":
            return _from_real(left.sign if name == "sign" else np.floor(left.real))
        case "min" | "max":
            smaller = _add(left, -right).sign < 0
            return _choose(smaller, left, right) if name == "min" else _choose(smaller, right, left)
    raise LimitError(f"floating point has no rule for {name}")
