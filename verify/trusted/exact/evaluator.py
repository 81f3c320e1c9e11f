"""Terms to values, under a concrete model. Values are exact; balls only settle signs and print digits."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

from flint import arb, fmpq

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact import balls, functions, measure, opaque, properties, quantifiers, series
from verify.trusted.exact.forms import Form, TooLarge, Value, levels
from verify.trusted.exact.instances import Given, Incomplete, Partial, exact_number, foreign_number
from verify.trusted.exact.region import DEFAULT_WORK, Region
from verify.trusted.exact.shortcuts import SHORTCUTS
from verify.trusted.exact.signs import Tie
from verify.trusted.language.builtins import CALLS, OPERATORS, Builtin
from verify.trusted.language.macros import FUNCTION_PARAMETER
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    PROPERTIES,
    QUANTIFIERS,
    Term,
    call,
)
from verify.trusted.model.quantities import COMPUTED, MODEL_FUNCTIONS, QUANTITIES
from verify.trusted.model.setting import Setting

Scope = dict[str, Any]
Computed = Mapping[str, Callable[..., Any]]

NOTHING: Mapping[str, Any] = MappingProxyType({})
# What a scope may hold beside variables.
_ARGUMENT = "f()"  # a definition's function argument
_DEFINITION = "definition()"  # the text is the model's: it keeps to its ranges, and its binders are its own
_NEARBY = "nearby()"  # around a derivative's point, where a quantity's formula extends past its ranges
_IN_FULL = "in full()"  # no sum is left to balls
_MODES = (_DEFINITION, _NEARBY, _IN_FULL)

_EXACT: dict[str, Callable[..., Any]] = {
    name: getattr(functions, entry.exact) for name, entry in (OPERATORS | CALLS).items() if entry.exact
}


class Closure(NamedTuple):
    """A function passed to a quantity, as f in E(f, t, k), with the model that it was written under."""

    term: Term
    scope: Scope
    evaluator: Evaluator

    def __call__(self, *args: Value) -> Value:
        term, scope, evaluator = self
        for x in args:
            (evaluator, scope), term = evaluator._within(term, scope, x), term.args[0]
        return evaluator._value(term, scope)


class Evaluator:
    """Rigorous values and truth, with each quantity of the model computed once.

    `values` holds ints, Fractions, fmpqs or closed expressions as text. Methods raise Undefined where there
    is no value, and Undecided rather than guess. `max_work` bounds all calls together.
    """

    def __init__(
        self,
        setting: Setting,
        values: Mapping[str, Any] = NOTHING,
        functions: Mapping[str, Given] = NOTHING,
        computed: Computed = NOTHING,
        *,
        max_work: int = DEFAULT_WORK,
        chosen: frozenset[str] = frozenset(),
        shortcuts: bool = True,
    ) -> None:
        self.setting, self.functions, self.computed = setting, functions, computed
        self.chosen = chosen  # those of s, u and shape that stand for a member of a class
        self.region = Region(max_work)
        self._shortcuts = SHORTCUTS if shortcuts else NOTHING
        self._known: dict[Any, Any] = {}
        self.tails: dict[int, list[Value]] = {}
        self._measure: measure.Measure | None = None
        self._outermost = self
        self._outer: tuple[Evaluator, str] | None = None  # from which it differs in that one variable
        self._abridged = False  # a sum was left to balls
        self.values: Scope = {}
        self.values = {name: self._number(value) for name, value in values.items()}

    @property
    def work(self) -> int:
        return self.region.work

    def assign(self, name: str, value: Any) -> None:
        """Give one more variable its value."""
        if name in self.values:
            raise InputError(f"{name} already has a value")
        self.values[name] = self._number(value)

    def value(self, term: Term, bound: Mapping[str, Any] = NOTHING, bits: int = 64) -> fmpq | arb:
        """The rational, or a ball with this many correct bits unless the value is zero in disguise."""
        found = self.exact(term, bound)
        return found if isinstance(found, fmpq) else balls.accurate(found, bits)

    def exact(self, term: Term, bound: Mapping[str, Any] = NOTHING) -> Value:
        return self._value(term, self._start(bound))

    def truth(self, term: Term, bound: Mapping[str, Any] = NOTHING) -> bool:
        return self._truth(term, self._start(bound))

    def _start(self, bound: Mapping[str, Any]) -> Scope:
        return self.values | {name: self._number(x) for name, x in bound.items()} if bound else self.values

    def _number(self, value: Any) -> Value:
        number = exact_number(value)
        return self._value(number, {}) if isinstance(number, Term) else number

    @property
    def measure(self) -> measure.Measure:
        if self._outer and self._outer[1] not in self.setting.prior.parameters:
            return self._outer[0].measure
        if self._measure is None:
            if not self.setting.prior.components:
                raise Incomplete(f"no member of the class of priors '{self.setting.prior.family}' is given")
            self._measure = measure.measure_of(
                self.setting.prior, lambda term, p: self._value(term, self._model({"p": p})), self.region
            )
        return self._measure

    def _value(self, term: Term, scope: Scope) -> Value:
        op, args = term.op, term.args
        if op == "var":
            if term.name not in scope:
                raise Incomplete(f"{term.name} has no value")
            return scope[term.name]
        if op == "num":
            return fmpq(term.value.numerator, term.value.denominator)
        if op == "call":
            return self._call(term, scope)
        if term.name:
            return self._binder(term, scope)
        if (operation := _EXACT.get(op)) is None:
            raise Undecided(f"the evaluator has no value for {term}")
        if len(args) == 1:
            return operation(self._value(args[0], scope), self.region)
        return operation(self._value(args[0], scope), self._value(args[1], scope), self.region)

    def _call(self, term: Term, scope: Scope) -> Value:
        name = term.name
        if name == "if":
            return self._value(term.args[1 if self._truth(term.args[0], scope) else 2], scope)
        args: list[Any] = [
            Closure(arg, scope, self) if arg.op == "of" else self._value(arg, scope) for arg in term.args
        ]
        if name in CALLS:
            return self._builtin(CALLS[name], args)
        if name == FUNCTION_PARAMETER and _ARGUMENT in scope:
            return scope[_ARGUMENT](*args)
        if name in QUANTITIES:
            if _DEFINITION not in scope and _NEARBY not in scope:
                numbers = self._here([arg for arg in args if not isinstance(arg, Closure)])
                self._once(("ranges", name, len(self.values), *numbers), partial(self._in_range, term, args))
            return self.quantity(name, *args)
        if name not in self.functions:
            raise Incomplete(f"the function {name} is not given")
        entry = self.functions[name].entry(args, self.region)
        return self._total(name, entry.body, dict(zip(entry.parameters, args, strict=False)))

    def _builtin(self, entry: Builtin, args: list[Value]) -> Any:
        if entry.exact:
            return _EXACT[entry.name](*args, self.region)
        if entry.formula or entry.conditions:
            raise Undecided(f"the evaluator cannot decide {entry.name}")
        scope = dict(zip(entry.parameters, args, strict=True))
        if not self._truth(parse(entry.domain), scope):
            raise Undefined(f"{entry.name}({', '.join(entry.parameters)}) needs {entry.domain}")
        if entry.definition:
            return self._value(parse(entry.definition), scope)
        return opaque.applied(entry, *args)

    def _model(self, arguments: Mapping[str, Any]) -> Scope:
        """The scope of one of the model's definitions."""
        return {**self.values, **arguments, _DEFINITION: True}

    def _in_range(self, use: Term, args: list[Any]) -> bool:
        """True, or Undefined is raised. A condition on a variable with no value is left to the caller."""
        quantity = QUANTITIES[use.name]
        scope = self._model(dict(zip(quantity.parameters, args, strict=True)))
        for condition in quantity.conditions_under(self.setting.dynamics):
            if condition.free <= scope.keys():
                key = (condition, *self._here([scope[name] for name in sorted(condition.free)]))
                if not self._once(key, partial(self._truth, condition, scope)):
                    raise Undefined(f"{use} is out of range: {quantity.signature} needs {condition}")
        return True

    def _here(self, values: Sequence[Value]) -> tuple[Any, ...]:
        """What identifies values that may depend on bound variables, and so on their cells."""
        if any(map(levels, values)):
            return (*map(str, values), self.region.place)
        return tuple(map(_key, values))

    def _total(self, name: str, body: Term, arguments: Scope) -> Value:
        """A function that the statement leaves open is total, so a gap is the instance's fault."""
        try:
            return self._outermost._value(body, self._outermost._model(arguments))
        except Undefined as error:
            raise Partial(f"the {name} chosen has no value at a point where it is needed: {error}") from None

    def quantity(self, name: str, *args: Any) -> Value:
        """A quantity of the model, at exact arguments that the caller knows to be in its ranges."""
        if self._outer and self._outer[1] not in self.setting.reads(call(name)):
            return self._outer[0].quantity(name, *args)
        if name in MODEL_FUNCTIONS:
            if (macro := self.setting.functions.get(name)) is None:
                raise Incomplete(f"the model gives no function {name}")
            arguments = dict(zip(macro.parameters, args, strict=True))
            key = (name, *self._here(args))
            if name in self.chosen:
                return self._once(key, lambda: self._total(name, macro.body, arguments))
            return self._once(key, lambda: self._value(macro.body, self._model(arguments)))
        return self._once((name, *map(_key, args)), lambda: self._by_definition(name, args))

    def _once(self, key: tuple[Any, ...], compute: Callable[[], Any]) -> Any:
        if any(part is None for part in key):
            return compute()
        if (found := self._known.get(key)) is None:
            found = self._known[key] = compute()
        return found

    def _by_definition(self, name: str, args: tuple[Any, ...]) -> Value:
        self.region.spend(1)
        if name in COMPUTED:
            if name not in self.computed:
                raise Undecided(f"no algorithm for {name}() is at hand")
            values = {}
            for key in sorted(self.setting.variables):
                if key not in self.values:
                    raise Incomplete(f"{key} has no value")
                if not isinstance(x := self.values[key], fmpq):
                    raise Undecided(f"{name}() needs a rational value for {key}")
                values[key] = Fraction(int(x.p), int(x.q))
            if values["T"].denominator != 1:
                raise Undefined(f"{name}() needs a whole horizon")
            return foreign_number(self.computed[name](self.setting, values))
        if name in self._shortcuts and (found := self._shortcuts[name](self, *args)) is not None:
            return found
        macro = QUANTITIES[name].macro_under(self.setting.dynamics)
        names = [_ARGUMENT if x == FUNCTION_PARAMETER else x for x in macro.parameters]
        return self._value(macro.body, self._model(dict(zip(names, args, strict=True))))

    def _within(self, binder: Term, scope: Scope, x: Value) -> tuple[Evaluator, Scope]:
        """Where the binder's variable is x. If that is one of the model's, the quantities follow it."""
        name, setting = binder.name, self.setting
        if _DEFINITION in scope or not setting.rebinds(binder):
            return self, {**scope, name: x}
        members = {"shape": setting.prior.parameters, "s": setting.signal.parameters}
        if any(name in members.get(function, setting.utility.parameters | {"T"}) for function in self.chosen):
            raise Undecided(f"a member of a class is chosen for one value of {name}, and cannot follow it")
        self.region.spend(2)
        inner = copy(self)
        inner.values, inner._outer = {**self.values, name: x}, (self, name)
        inner._known, inner.tails, inner._measure = {}, {}, None
        for condition in () if _NEARBY in scope else setting.asked_of(name):
            if not inner._truth(condition, inner._model({})):
                raise Undefined(f"the model needs {condition} wherever {name} is bound")
        return inner, {**scope, name: x}

    def _function(self, binder: Term, scope: Scope, evaluate: Callable[[Evaluator, Term, Scope], Any]) -> Any:
        def at(x: Value) -> Any:
            evaluator, inner = self._within(binder, scope, x)
            return evaluate(evaluator, binder.args[0], inner)

        return at

    def _around(self, binder: Term, scope: Scope, point: Value) -> properties.Function:
        """The body of a derivative. Ranges are needed at the point alone."""
        if _DEFINITION in scope or _NEARBY in scope:
            return self._function(binder, scope, Evaluator._value)
        if binder.args[0].calls & QUANTITIES.keys() or self.setting.rebinds(binder):
            self._function(binder, scope, Evaluator._value)(point)
        nearby = self._function(binder, {**scope, _NEARBY: True}, Evaluator._value)

        def extended(x: Value) -> Value:
            try:
                return nearby(x)
            except measure.BadPrior as error:  # the formula goes on past the edge, and a measure does not
                raise Undecided(f"beside the point of a derivative, {error}") from None

        return extended

    def _ends(self, binder: Term, scope: Scope) -> list[Any]:
        return [None if end in (INF, MINUS_INF) else self._value(end, scope) for end in binder.args[1:]]

    def _binder(self, term: Term, scope: Scope) -> Value:
        op, region = term.op, self.region
        function, ends = self._function(term, scope, Evaluator._value), self._ends(term, scope)
        if op in ("sum", "prod"):
            first, last = (
                functions.whole(end, region, f"a {op} whose ends are not integers") for end in ends
            )
            return self._series(term, scope, function, range(first, last + 1))
        ways: dict[str, Callable[[], Value]] = {
            "expect": lambda: self.measure.expect(function, region),
            "integral": lambda: measure.integral(function, ends[0], ends[1], region),
            "diff": lambda: properties.derivative_at(self._around(term, scope, ends[0]), ends[0], region),
            "subs": lambda: function(ends[0]),
        }
        if op not in ways:
            raise Undecided(f"the evaluator has no value for {term}")
        return self._once((_key(Closure(term, scope, self)),), ways[op])

    def _series(self, term: Term, scope: Scope, function: properties.Function, indices: range) -> Value:
        def in_full() -> Value:
            return series.accumulate(term.op, function, indices, term.args[0].size, self.region)

        def abridged() -> Value:
            if (found := opaque.long_series(term, scope, indices, self.region)) is None:
                return in_full()
            self._outermost._abridged = True
            return found

        if _IN_FULL in scope or not series.is_sprawling(function, indices):
            return in_full()
        return self._once((_key(Closure(term, scope, self)),), abridged)

    def _truth(self, term: Term, scope: Scope) -> bool:
        op, args, region = term.op, term.args, self.region
        if op in COMPARISONS:
            return bool(OPERATORS[op].ball(arb, self._compare(term, scope), 0))  # type: ignore[misc]
        if op == "not":
            return not self._truth(args[0], scope)
        if op in ("and", "or", "implies"):
            return self._connective(term, scope)
        if op == "call":
            if term.name == "atomless":
                return not self.measure.atoms
            return bool(self._builtin(CALLS[term.name], [self._value(arg, scope) for arg in args]))
        ends = self._ends(term, scope)
        if op in QUANTIFIERS:
            wanted, body = op.startswith("forall"), self._function(term, scope, Evaluator._truth)
            check = quantifiers.for_all_integers if op.endswith("_int") else quantifiers.for_all_reals
            defined = self._function(term, scope, Evaluator._defined)
            return check(lambda x: body(x) == wanted, defined, ends[0], ends[1], region) == wanted
        function = self._function(term, scope, Evaluator._value)
        if op == "integrable":
            return measure.is_integrable(function, ends[0], ends[1], region)
        if op in PROPERTIES:
            return properties.has_property(op, function, ends[0], ends[1], region)
        if op == "differentiable":
            return properties.slope(self._around(term, scope, ends[0]), ends[0], region) is not None
        if op == "prior_density":
            return self.measure.has_density(function, region)
        raise Undecided(f"the evaluator cannot decide {term}")

    def _compare(self, comparison: Term, scope: Scope) -> int:
        left, right = comparison.args
        try:
            return self.region.sign(self._value(left, scope) - self._value(right, scope))
        except Tie:
            if not self._outermost._abridged or _IN_FULL in scope:
                raise
        return self._compare(comparison, {**scope, _IN_FULL: True})

    def _connective(self, term: Term, scope: Scope) -> bool:
        left, right = term.args
        settled = term.op != "and"  # the result when the left side is enough
        try:
            if self._truth(left, scope) == (term.op == "or"):
                return settled
        except TooLarge:
            raise
        except Undecided as doubt:
            try:
                if self._defined(left, scope) and self._truth(right, scope) == settled:
                    return settled
            except Undefined:
                pass
            raise doubt
        return self._truth(right, scope)

    def _defined(self, term: Term, scope: Scope) -> bool:
        """True, or Undefined is raised. No comparison is decided unless definedness hangs on it."""
        op, args = term.op, term.args
        if op in COMPARISONS:
            for side in args:
                self._value(side, scope)
        elif op in ("not", "and", "or", "implies"):
            self._defined(args[0], scope)
            try:
                if op != "not":
                    self._defined(args[1], scope)
            except Undefined:
                if self._truth(args[0], scope) != (op == "or"):
                    raise
        elif op in ("forall", "exists"):
            low, high = self._ends(term, scope)
            quantifiers.throughout(self._function(term, scope, Evaluator._defined), low, high, self.region)
        else:
            self._truth(term, scope)
        return True


def _key(argument: Any) -> Any:
    """What identifies a constant or a closed function. None if it depends on a bound real variable."""
    if isinstance(argument, fmpq):
        return argument.p if argument.q == 1 else (argument.p, argument.q)
    if isinstance(argument, Form):
        return None if levels(argument) else argument.text
    term, scope, evaluator = argument
    parts = [_key(scope[name]) if name in scope else None for name in sorted(term.free)]
    if _ARGUMENT in scope and FUNCTION_PARAMETER in term.calls:
        parts.append(_key(scope[_ARGUMENT]))
    return (
        None
        if any(part is None for part in parts)
        else (term, evaluator, *parts, *(mode in scope for mode in _MODES))
    )
