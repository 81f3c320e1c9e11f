"""Terms to values, under a concrete model. Values are exact; balls only settle signs and print digits."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

from flint import arb, fmpq

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact import balls, functions, measure, properties, quantifiers, series
from verify.trusted.exact.forms import Atom, Form, TooLarge, Value, levels, lone
from verify.trusted.exact.instances import Given, Incomplete, Partial, exact_number, foreign_number
from verify.trusted.exact.region import DEFAULT_WORK, Region
from verify.trusted.exact.shortcuts import SHORTCUTS
from verify.trusted.language.macros import FUNCTION_PARAMETER
from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    PROPERTIES,
    QUANTIFIERS,
    Term,
    called,
    function_parts,
)
from verify.trusted.model.quantities import COMPUTED, MODEL_FUNCTIONS, QUANTITIES
from verify.trusted.model.setting import Setting

Scope = dict[str, Any]
Computed = Mapping[str, Callable[..., Any]]

NOTHING: Mapping[str, Any] = MappingProxyType({})
_ARGUMENT = "f()"  # where a definition's scope keeps its function argument
_called = lru_cache(maxsize=4096)(called)
_SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">": (1,), ">=": (0, 1)}
_BUILT_IN: dict[str, Callable[..., Value]] = {
    "ln": functions.ln,
    "sqrt": functions.sqrt,
    "floor": functions.floor,
    "binomial": functions.binomial,
    "exp": lambda x, region: functions.exp(x),
    "normal_cdf": lambda x, region: functions.normal_cdf(x),
    "abs": lambda x, region: x * region.sign(x),
    "sign": lambda x, region: fmpq(region.sign(x)),
    "min": lambda a, b, region: a if region.sign(b - a) >= 0 else b,
    "max": lambda a, b, region: b if region.sign(b - a) >= 0 else a,
    "pi": lambda region: lone(Atom("pi")),
}


class Closure(NamedTuple):
    """A function passed to a quantity, as f in E(f, t, k)."""

    term: Term
    scope: Scope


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
        self._known: dict[Any, Value] = {}
        self.tails: dict[int, list[Value]] = {}
        self._measure: measure.Measure | None = None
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
        if self._measure is None:
            if not self.setting.prior.components:
                raise Incomplete(f"no member of the class of priors '{self.setting.prior.family}' is given")
            self._measure = measure.measure_of(
                self.setting.prior, lambda term, p: self._value(term, {**self.values, "p": p}), self.region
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
        left = self._value(args[0], scope)
        if op == "neg":
            return -left
        right = self._value(args[1], scope)
        if op == "+":
            return left + right
        if op == "-":
            return left - right
        if op == "*":
            return series.within_size(left * right)
        return (functions.divide if op == "/" else functions.power)(left, right, self.region)

    def _call(self, term: Term, scope: Scope) -> Value:
        name = term.name
        if name == "if":
            return self._value(term.args[1 if self._truth(term.args[0], scope) else 2], scope)
        args: list[Any] = [
            Closure(arg, scope) if arg.op == "of" else self._value(arg, scope) for arg in term.args
        ]
        if name in _BUILT_IN:
            return _BUILT_IN[name](*args, self.region)
        if name == FUNCTION_PARAMETER and _ARGUMENT in scope:
            return self.apply(scope[_ARGUMENT], *args)
        if name in QUANTITIES:
            return self.quantity(name, *args)
        if name not in self.functions:
            raise Incomplete(f"the function {name} is not given")
        entry = self.functions[name].entry(args, self.region)
        return self._total(name, entry.body, dict(zip(entry.parameters, args, strict=False)))

    def apply(self, function: Closure, *args: Value) -> Value:
        names, body = function_parts(function.term)
        return self._value(body, function.scope | dict(zip(names, args, strict=True)))

    def _total(self, name: str, body: Term, arguments: Scope) -> Value:
        """A function that the statement leaves open is total, so a gap is the instance's fault."""
        try:
            return self._value(body, self.values | arguments)
        except Undefined as error:
            raise Partial(f"the {name} chosen has no value at a point where it is needed: {error}") from None

    def quantity(self, name: str, *args: Any) -> Value:
        """A quantity of the model, at exact arguments."""
        if name in MODEL_FUNCTIONS:
            if (macro := self.setting.functions.get(name)) is None:
                raise Incomplete(f"the model gives no function {name}")
            arguments = dict(zip(macro.parameters, args, strict=True))
            if name in self.chosen:
                return self._total(name, macro.body, arguments)
            return self._value(macro.body, self.values | arguments)
        return self._once((name, *map(_key, args)), lambda: self._by_definition(name, args))

    def _once(self, key: tuple[Any, ...], compute: Callable[[], Value]) -> Value:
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
            if any(isinstance(x, Form) for x in self.values.values()):
                raise Undecided(f"{name}() needs rational parameters")
            values = {key: Fraction(int(x.p), int(x.q)) for key, x in self.values.items()}
            return foreign_number(self.computed[name](self.setting, values))
        if name in self._shortcuts and (found := self._shortcuts[name](self, *args)) is not None:
            return found
        macro = QUANTITIES[name].macro
        names = [_ARGUMENT if x == FUNCTION_PARAMETER else x for x in macro.parameters]
        return self._value(macro.body, self.values | dict(zip(names, args, strict=True)))

    def _function(self, binder: Term, scope: Scope, evaluate: Callable[[Term, Scope], Any]) -> Any:
        name, body = binder.name, binder.args[0]
        return lambda x: evaluate(body, {**scope, name: x})

    def _ends(self, binder: Term, scope: Scope) -> list[Any]:
        return [None if end in (INF, MINUS_INF) else self._value(end, scope) for end in binder.args[1:]]

    def _binder(self, term: Term, scope: Scope) -> Value:
        op, region = term.op, self.region
        function, ends = self._function(term, scope, self._value), self._ends(term, scope)
        if op == "expect":
            return self._once((_key(Closure(term, scope)),), lambda: self.measure.expect(function, region))
        if op == "integral":
            return self._once(
                (_key(Closure(term, scope)),), lambda: measure.integral(function, ends[0], ends[1], region)
            )
        if op == "diff":
            return self._once(
                (_key(Closure(term, scope)),), lambda: properties.derivative_at(function, ends[0], region)
            )
        first, last = (functions.whole(end, region, f"a {op} whose ends are not integers") for end in ends)
        return series.accumulate(op, function, range(first, last + 1), term.args[0].size, region)

    def _truth(self, term: Term, scope: Scope) -> bool:
        op, args, region = term.op, term.args, self.region
        if op in COMPARISONS:
            return region.sign(self._value(args[0], scope) - self._value(args[1], scope)) in _SIGNS[op]
        if op == "not":
            return not self._truth(args[0], scope)
        if op in ("and", "or", "implies"):
            return self._connective(term, scope)
        if op == "call":
            if term.name == "atomless":
                return not self.measure.atoms
            return functions.is_integer(self._value(args[0], scope), region)
        ends = self._ends(term, scope)
        if op in QUANTIFIERS:
            wanted, body = op.startswith("forall"), self._function(term, scope, self._truth)
            check = quantifiers.for_all_integers if op.endswith("_int") else quantifiers.for_all_reals
            defined = self._function(term, scope, self._defined)
            return check(lambda x: body(x) == wanted, defined, ends[0], ends[1], region) == wanted
        function = self._function(term, scope, self._value)
        if op == "integrable":
            return measure.is_integrable(function, ends[0], ends[1], region)
        if op in PROPERTIES:
            return properties.has_property(op, function, ends[0], ends[1], region)
        if op == "differentiable":
            return properties.slope(function, ends[0], region) is not None
        return self.measure.has_density(function, region)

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
            quantifiers.throughout(self._function(term, scope, self._defined), low, high, self.region)
        else:
            self._truth(term, scope)
        return True


def _key(argument: Any) -> Any:
    """What identifies a constant or a closed function. None if it depends on a bound real variable."""
    if isinstance(argument, fmpq):
        return argument.p if argument.q == 1 else (argument.p, argument.q)
    if isinstance(argument, Form):
        return None if levels(argument) else argument.text
    term, scope = argument
    parts = [_key(scope[name]) if name in scope else None for name in sorted(term.free)]
    if _ARGUMENT in scope and FUNCTION_PARAMETER in _called(term):
        parts.append(_key(scope[_ARGUMENT]))
    return None if any(part is None for part in parts) else (term, *parts)
