"""Expressions. A bound real variable is an array, with one axis for each that is bound around it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from verify.search.screen.numbers import (
    BITS,
    ONE,
    OPERATIONS,
    QUICK,
    ZERO,
    Array,
    Doubtful,
    Number,
    floating,
    whole,
)
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.language.builtins import CALLS, Builtin
from verify.trusted.language.macros import FUNCTION_PARAMETER, Macro
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, function_parts
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting

Scope = dict[str, Any]
Evaluate = Callable[[Term, Scope], Any]

MAX_WORK = 15_000
MAX_POINTS = 150_000
ARGUMENT = "f()"  # where a definition's scope keeps its function argument
_STEP, _COARSE_STEP = fmpq(1, 2**80), fmpq(1, 2**16)  # for balls, and for what quadrature gave
_IMAGINARY = 1e-40


class Closure(NamedTuple):
    term: Term
    scope: Scope


class Expressions:
    """Everything but integrals and formulas. `functions` holds the model's own and the unspecified ones.

    `work` counts about one for each microsecond. Where the hypotheses hold every range of every quantity,
    `checks_ranges` may be off.
    """

    def __init__(self, values: Scope, setting: Setting, checks_ranges: bool) -> None:
        self.values, self.setting, self.functions = values, setting, dict(setting.functions)
        self.checks_ranges = checks_ranges
        self.work, self.depth, self.points = 0, 0, 1
        self.known: dict[Any, Any] = {}
        self.complements: dict[int, tuple[Array, Array]] = {}

    def condition(self, formula: Term, scope: Scope) -> Any:
        """True or False, or an array of them. A number between them means true on that share of a point."""
        raise NotImplementedError

    def integral(self, term: Term, scope: Scope) -> Number:
        raise NotImplementedError

    def spend(self, work: int) -> None:
        if self.work + work > MAX_WORK:
            raise Undecided("the candidate is too much work")
        self.work += work

    def value(self, term: Term, scope: Scope) -> Number:
        op, args = term.op, term.args
        self.work += 1
        if op == "var":
            return scope[term.name]
        if op == "num":
            return fmpq(term.value.numerator, term.value.denominator)
        if op == "call":
            return self._call(term, scope)
        if term.name:
            return self._binder(term, scope)
        left = self.value(args[0], scope)
        if op == "neg":
            return -left
        if op == "-" and self.depth and type(left) is fmpq and left == 1:
            top, gap = self._below(args[1], scope)
            if gap is None or top == 1:
                return 1 - top if gap is None else gap
        right = self.value(args[1], scope)
        result = OPERATIONS[op](left, right)
        if type(result) is Array:
            self.spend(2 + result.size // (80 if op == "^" else 800))
            if op == "^" and type(right) is not Array and right > 1000 and result.dtype == float:
                top, gap = self._below(args[0], scope)
                if gap is not None and top == 1:
                    return np.where(abs(gap) < 0.5, np.exp(floating(right) * np.log1p(-gap)), result)
        return result

    def _below(self, term: Term, scope: Scope) -> tuple[Number, Array | None]:
        """The value as top - gap, so that 1 - x keeps its digits where x is near 1. A constant has no gap."""
        op, args = term.op, term.args
        self.work += 3
        if op == "call" and term.name in self.functions and not self.checks_ranges:
            macro = self.functions[term.name]
            return self._below(macro.body, self._scope(macro, [self.value(arg, scope) for arg in args]))
        if op in ("+", "-", "*", "^"):
            top, gap = self._below(args[0], scope)
            if op == "+" or (op == "*" and gap is None):
                other, more = self._below(args[1], scope)
                if more is not None:
                    more = more * floating(top) if op == "*" else more if gap is None else more + gap
                return OPERATIONS[op](top, other), gap if more is None else more
            right = self.value(args[1], scope)
            if gap is None:
                if op == "-" and type(right) is Array:
                    return top, right
                found = OPERATIONS[op](top, right)
            elif op == "^" and top == 1 and type(right) is not Array and right > 0 and _is_share(gap):
                self.spend(5 + gap.size // 50)
                return ONE, -np.expm1(floating(right) * np.log1p(-gap))
            else:
                found = self.value(term, scope)
        else:
            found = self.value(term, scope)
        if type(found) is not Array:
            return found, None
        return ONE, self.complements[id(found)][1] if id(found) in self.complements else 1 - found

    def _scope(self, macro: Macro, arguments: list[Any]) -> Scope:
        return self.values | dict(zip(macro.parameters, arguments, strict=True))

    def _call(self, term: Term, scope: Scope) -> Number:
        name = term.name
        if name == "if":
            return self._branch(term, scope)
        args = [Closure(arg, scope) if arg.op == "of" else self.value(arg, scope) for arg in term.args]
        if name in QUICK:
            self.work += 3
            return QUICK[name](*args)
        if name in CALLS:
            return self._tabled(CALLS[name], args)
        if name == FUNCTION_PARAMETER and ARGUMENT in scope:
            return self.apply(scope[ARGUMENT], *args)
        if self.checks_ranges and name in QUANTITIES:
            return self._in_range(name, args)
        return self.quantity(name, *args)

    def _in_range(self, name: str, args: list[Any]) -> Number:
        quantity = QUANTITIES[name]
        inside: Any = True
        scope = self.values | dict(zip(quantity.parameters, args, strict=True))
        with self.unchecked():
            for condition in quantity.conditions_under(self.setting.dynamics):
                if type(holds := self.condition(condition, scope)) is not Array and not holds:
                    raise Undefined(f"{name} needs {condition}")
                inside = inside & (holds > 0)
            found = self.quantity(name, *args)
        return found if np.all(inside) else np.where(inside, floating(found), np.nan)

    @contextmanager
    def unchecked(self) -> Iterator[None]:
        before, self.checks_ranges = self.checks_ranges, False
        try:
            yield
        finally:
            self.checks_ranges = before

    def _tabled(self, entry: Builtin, args: list[Number]) -> Number:
        """Any built-in, from its entry alone. In an array, nan marks where it is undefined."""
        self.spend(8)
        scope = dict(zip(entry.parameters, args, strict=True))
        arrays = [x for x in args if type(x) is Array]
        if not arrays and not self.condition(parse(entry.domain), scope):
            raise Undefined(f"{entry.name} needs {entry.domain}")
        if entry.definition and not entry.exact:
            found = self.value(parse(entry.definition), scope)
        elif any(map(np.iscomplexobj, arrays)) or entry.ball is None or entry.numpy is None:
            raise Doubtful(f"{entry.name} needs exact arithmetic")
        elif arrays:
            self.spend(arrays[0].size)
            found = entry.numpy(np, *map(floating, args))
        else:
            found = entry.ball(arb, *map(arb, args))
            return fmpq(found.unique_fmpz()) if found.is_integer() and abs(found) < 2**BITS else found
        return (
            np.where(self.condition(parse(entry.domain), scope), floating(found), np.nan) if arrays else found
        )

    def _branch(self, term: Term, scope: Scope) -> Number:
        chosen = self.condition(term.args[0], scope)
        if type(chosen) is not Array:
            return self.value(term.args[1 if chosen else 2], scope)
        if (share := chosen.max()) == chosen.min() != 0.5:
            return floating(self.value(term.args[1 if share else 2], scope)) + np.zeros(chosen.shape)
        first, second = (floating(self.value(arg, scope)) for arg in term.args[1:])
        self.spend(10 + chosen.size // 200)
        if chosen.dtype == bool:
            return np.where(chosen, first, second)
        return np.where(chosen == 1, first, np.where(chosen == 0, second, (first + second) / 2))

    def apply(self, function: Closure, *args: Number) -> Number:
        names, body = function_parts(function.term)
        return self.value(body, function.scope | dict(zip(names, args, strict=True)))

    def quantity(self, name: str, *args: Any) -> Number:
        key = (name, *((x.p, x.q) if type(x) is fmpq else id(x) for x in args))
        if key not in self.known:
            self.spend(6)
            constant = self.depth and all(type(x) is fmpq for x in args)
            with self.outermost() if constant else nullcontext():
                self.known[key] = (
                    self.computed(name, args),
                    args,
                )  # kept, so that nothing else takes their ids
        return self.known[key][0]

    def computed(self, name: str, args: tuple[Any, ...]) -> Number:
        if name in self.functions:
            return self.value(self.functions[name].body, self._scope(self.functions[name], list(args)))
        if not QUANTITIES[name].definition:
            raise Doubtful(f"{name} is computed by an algorithm")
        macro = QUANTITIES[name].macro_under(self.setting.dynamics)
        scope = self._scope(macro, list(args))
        if FUNCTION_PARAMETER in macro.parameters:
            scope[ARGUMENT] = args[0]
        return self.value(macro.body, scope)

    def _binder(self, term: Term, scope: Scope) -> Number:
        if term.op in ("expect", "integral"):
            return self.integral(term, scope)
        if term.op == "diff":
            return self.derivative(term, scope)
        if term.op == "subs":
            return self.function(term, scope)(self.value(term.args[1], scope))
        if term.op not in ("sum", "prod"):
            raise Doubtful(f"{term.op} needs exact arithmetic")
        first, last = (whole(self.value(end, scope)) for end in term.args[1:])
        self.spend(4 * max(last - first, 0))
        parts = map(self.function(term, scope), map(fmpq, range(first, last + 1)))
        return (
            reduce(OPERATIONS["+"], parts, ZERO) if term.op == "sum" else reduce(OPERATIONS["*"], parts, ONE)
        )

    def derivative(self, term: Term, scope: Scope) -> Number:
        point, function = self.value(term.args[1], scope), self.function(term, scope)

        def at(x: Number) -> Number:
            with self.unchecked():  # ranges are asked for at the point, and not around it
                return function(x)

        middle: Number = None if type(point) is Array else function(point)
        constant = middle is not None and type(middle) is not Array
        precise = constant and arb(middle).rad() <= _STEP**2 * abs(arb(middle)).upper()
        if precise or (constant and self.setting.rebinds(term)):
            step = (_STEP if precise else _COARSE_STEP) * (abs(point) if point != 0 else 1)
            left, right = at(point - step), at(point + step)
            slope, bend = (right - left) / (2 * step), abs(arb(right - 2 * middle + left) / step)
            if not bend < (1e-6 if precise else 1e-2) * abs(arb(slope)) + 1e-12:
                raise Doubtful("a function may have no derivative")
            return slope + arb(0, bend.upper()) if bend != 0 else slope
        # Differences of floats would cancel; a step along the imaginary axis does not.
        if any(np.iscomplexobj(x) for x in (point, *scope.values()) if type(x) is Array):
            raise Doubtful("a second derivative is needed")
        moved = at(np.atleast_1d(floating(point) + 1j * _IMAGINARY))
        slope = moved.imag / _IMAGINARY if type(moved) is Array else np.zeros(1)
        return arb(slope.item(), 1e-7 * abs(slope.item()) + 1e-13) if constant else slope

    @contextmanager
    def along(self, points: Array, complements: Array | None = None) -> Iterator[Array]:
        """The points along a new first axis."""
        if points.size * self.points > MAX_POINTS:
            raise Doubtful("too many real variables are bound")
        shape = (-1,) + (1,) * self.depth
        x = points.reshape(shape) if self.depth else points
        if complements is not None:
            self.complements[id(x)] = x, complements.reshape(shape)
        before = self.depth, self.points
        self.depth, self.points = self.depth + 1, self.points * points.size
        try:
            yield x
        finally:
            self.depth, self.points = before

    @contextmanager
    def outermost(self) -> Iterator[None]:
        """For what does not depend on the reals that are bound."""
        before, (self.depth, self.points) = (self.depth, self.points), (0, 1)
        try:
            yield
        finally:
            self.depth, self.points = before

    def function(
        self, binder: Term, scope: Scope, evaluate: Evaluate | None = None
    ) -> Callable[[Number], Any]:
        """The binder's body, or what `evaluate` makes of it, as a function of its variable."""
        body, name, evaluate = binder.args[0], binder.name, evaluate or self.value
        if not self.setting.rebinds(binder):
            return lambda x: evaluate(body, scope | {name: x})

        def in_another_model(x: Number) -> Any:
            if type(x) is Array:
                raise Doubtful(f"{name} is the model's, and runs along a range")
            with self.rebound(name, x):
                asked = (term for term in self.setting.asked_of(name) if not term.name or term.op == "call")
                if not all(self.condition(term, self.values) for term in asked):
                    raise Undefined(f"the model does not allow this {name}")
                return evaluate(body, scope | {name: x})

        return in_another_model

    @contextmanager
    def rebound(self, name: str, x: Number) -> Iterator[None]:
        """With another value for a variable that the quantities read."""
        before = self.values, self.known
        self.values, self.known = self.values | {name: x}, {}
        self.spend(20)
        try:
            yield
        finally:
            self.values, self.known = before


def _is_share(x: Array) -> bool:
    return x.dtype == float and bool(x.max() <= 1)
