"""The model in sympy. Every expression here is generated from the table of quantities; no text is sympified.

sympy simplifies as it builds, so x/x is 1 here. This view is for reading and for algebra, not for verdicts.

>>> view = SymbolicModel(Model(prior="beta(a,b)"))
>>> view.expression("alive(t)")
Integral(p**(a - 1)*(1 - p)**(b - 1)*(1 - p)**(t - 1)/beta(a, b), (p, 0, 1))
"""

import operator
from collections.abc import Callable, Mapping
from typing import Any

import sympy

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.constants import MAX_BITS
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import (
    BINDERS,
    ONE,
    ZERO,
    Term,
    bind,
    call,
    fresh_name,
    function_parts,
    substitute,
    var,
)
from verify.trusted.model.priors import Component
from verify.trusted.model.problem import ALWAYS_INTEGERS, check_calls
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting, parse_model

Scope = Mapping[str, sympy.Basic]

Expect = sympy.Function("Expect", real=True)  # Expect(Lambda(p, f)): against a prior that is left open
_MAX_FACTORS = 30_000


class Integral(sympy.Integral):
    """sympy runs a quadrature just to print an integral that it takes for a number. This one waits."""

    is_number = False


class If(sympy.Function):
    """If(condition, a, b), used in place of Piecewise inside nested sums and integrals.

    There sympy lifts a Piecewise out of the inner one, though its condition mentions the inner variable.
    """

    @classmethod
    def eval(cls, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr | None:
        return yes if condition is sympy.true else no if condition is sympy.false else None


def symbol(name: str) -> sympy.Symbol:
    """The symbol that stands for a variable: t, k and T are integers, and the rest are real."""
    return sympy.Symbol(name, integer=True) if name in ALWAYS_INTEGERS else sympy.Symbol(name, real=True)


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    coefficient = base.as_coeff_Mul()[0]
    bits = max(abs(coefficient.p), coefficient.q).bit_length() - 1 if coefficient.is_Rational else 0
    if exponent.is_Rational and abs(exponent) * bits > MAX_BITS:
        raise LimitError(f"a number in the expression is too large: the limit is {MAX_BITS} bits")
    return base**exponent


def _binomial(top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    return sympy.binomial(top, bottom, evaluate=not (bottom.is_number and abs(bottom) > _MAX_FACTORS))


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "neg": operator.neg,
    "^": _power, "inf": lambda: sympy.oo,
    "<": sympy.Lt, "<=": sympy.Le, "==": sympy.Eq, "!=": sympy.Ne, ">": sympy.Gt, ">=": sympy.Ge,
    "and": sympy.And, "or": sympy.Or, "not": sympy.Not, "implies": sympy.Implies,
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "ln": sympy.log, "exp": sympy.exp, "sqrt": sympy.sqrt, "abs": sympy.Abs, "sign": sympy.sign,
    "floor": sympy.floor, "min": sympy.Min, "max": sympy.Max, "binomial": _binomial, "pi": lambda: sympy.pi,
    "normal_cdf": lambda x: (1 + sympy.erf(x / sympy.sqrt(2))) / 2,
    "integer": lambda x: sympy.Eq(sympy.floor(x), x),
}  # fmt: skip


class SymbolicModel:
    """A prior, a signal and a utility as sympy objects, and every quantity built from them."""

    def __init__(self, model: Model | Setting | None = None, values: Scope | None = None) -> None:
        self.setting = model if isinstance(model, Setting) else parse_model(model or Model())
        self.values = dict(values or {})
        self._bound: set[sympy.Symbol] = set()

    @property
    def signal(self) -> sympy.Lambda:
        """p -> s(p). A class gives an unspecified function."""
        return self.quantity("s")

    @property
    def utility(self) -> sympy.Lambda:
        """(p, t) -> u(p, t)."""
        return self.quantity("u")

    @property
    def prior(self) -> sympy.Lambda:
        """p -> the prior's density. An atom is a DiracDelta, and a class an unspecified function P."""
        p, components = symbol("p"), self.setting.prior.components
        if not components:
            return sympy.Lambda(p, sympy.Function("P", real=True)(p))
        return sympy.Lambda(p, sum(self._parameter(c.weight) * self.density(c, p) for c in components))

    def posterior(self, t: Any = None, k: Any = None) -> sympy.Lambda:
        """p -> the density of p among those active at time t with k positives."""
        p = symbol("p")
        scope = {
            "t": symbol("t") if t is None else sympy.S.One * t,
            "k": symbol("k") if k is None else sympy.S.One * k,
        }
        history = self.setting.write_out(parse("h(1, t, k)"))
        weight = self.convert(history.args[0], {**scope, history.name: p})
        return sympy.Lambda(p, self.prior(p) * weight / self.convert(history, {**scope, "p": p}))

    def quantity(self, name: str) -> sympy.Lambda:
        """A quantity as a function of its parameters. An integrand stays an unspecified function f."""
        if name not in QUANTITIES:
            raise InputError(f"unknown quantity '{name}': choose from {', '.join(QUANTITIES)}")
        names = ["p" if name in ("s", "u", "shape") and x == "x" else x for x in QUANTITIES[name].parameters]
        arguments = [var(x) for x in names]
        if names[:1] == ["f"]:
            inner = function_parts(parse(f"{name}(0)").args[0])[0]
            arguments[0] = call("f", *map(var, inner))
            for x in reversed(inner):
                arguments[0] = bind("of", x, arguments[0])
            names = names[1:]
        scope = {x: symbol(x) for x in names}
        body = self.convert(self.setting.write_out(call(name, *arguments)), scope)
        return sympy.Lambda(tuple(scope.values()), body)

    def expression(self, text: str | Term) -> sympy.Basic:
        """An expression or a comparison in the statement language, written out down to its integrals."""
        term = parse(text) if isinstance(text, str) else text
        check_calls(term, self.setting, {})
        return self.convert(self.setting.write_out(term), {})

    def density(self, component: Component, p: sympy.Expr) -> sympy.Expr:
        if component.family == "atom":
            return sympy.DiracDelta(p - self._parameter(component.parameters[0]))
        if component.family == "beta":
            mass = sympy.beta(*map(self._parameter, component.parameters))
        else:
            z = fresh_name("z", component.shape.free)
            mass = self._parameter(bind("integral", z, substitute(component.shape, {"p": var(z)}), ZERO, ONE))
        return self.convert(component.shape, {"p": p}) / mass

    def _parameter(self, term: Term) -> sympy.Expr:
        return self.convert(term, {})

    def convert(self, term: Term, scope: Scope) -> Any:
        """The term as it stands: a call that is not built in becomes an unspecified function."""
        if term.op == "num":
            return sympy.Rational(term.value.numerator, term.value.denominator)
        if term.op == "var":
            return scope.get(term.name, self.values.get(term.name, symbol(term.name)))
        if term.op in BINDERS:
            return self._binder(term, scope)
        if term.op == "call" and term.name == "if":
            condition = self.convert(term.args[0], scope)
            if condition in (sympy.true, sympy.false):
                return self.convert(term.args[1 if condition else 2], scope)
            yes, no = (self.convert(arg, scope) for arg in term.args[1:])
            return self.choice(condition, yes, no)
        args = [self.convert(arg, scope) for arg in term.args]
        if term.op != "call":
            return _OPERATIONS[term.op](*args)
        return (_FUNCTIONS.get(term.name) or sympy.Function(term.name, real=True))(*args)

    def choice(self, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr:
        nested = len(If(condition, yes, no).free_symbols & self._bound) > 1
        return If(condition, yes, no) if nested else sympy.Piecewise((yes, condition), (no, True))

    def _binder(self, term: Term, scope: Scope) -> Any:
        ends = [self.convert(end, scope) for end in term.args[1:]]
        outer = [*scope.values(), *(symbol(name) for name in term.free if name not in scope)]
        taken = {
            x.name for value in (*outer, *ends) for x in value.free_symbols
        } | self.setting.prior.parameters
        name = term.name.rstrip("'")
        while name in taken:
            name += "_"
        x = sympy.Symbol(name, integer=True) if term.op in ("sum", "prod") else sympy.Symbol(name, real=True)
        self._bound.add(x)

        def body(point: sympy.Expr) -> Any:
            return self.convert(term.args[0], {**scope, term.name: point})

        match term.op:
            case "sum" | "prod":
                return self.accumulate(term.op, body, x, *ends)
            case "integral":
                return self.integral(body, x, *ends)
            case "expect":
                return self.expect(body, x)
            case "diff":
                return sympy.diff(body(x), x).subs(x, ends[0])
            case "of":
                return sympy.Lambda(x, body(x))
        raise InputError(f"sympy has no counterpart of {term.op.removesuffix('_int')}")

    def accumulate(self, op: str, body: Callable[..., Any], x: sympy.Symbol, low: Any, high: Any) -> Any:
        if (high - low).is_Integer and high < low:
            return sympy.S.Zero if op == "sum" else sympy.S.One
        return (sympy.Sum if op == "sum" else sympy.Product)(body(x), (x, low, high))

    def integral(self, body: Callable[..., Any], x: sympy.Symbol, low: Any, high: Any) -> Any:
        return Integral(body(x), (x, low, high))

    def expect(self, body: Callable[..., Any], x: sympy.Symbol) -> Any:
        components = self.setting.prior.components
        if not components:
            return Expect(sympy.Lambda(x, body(x)))
        return sum(self._parameter(c.weight) * self.mean(c, body, x) for c in components)

    def mean(self, component: Component, body: Callable[..., Any], x: sympy.Symbol) -> Any:
        if component.family == "atom":
            return body(self._parameter(component.parameters[0]))
        return self.integral(lambda p: body(p) * self.density(component, p), x, sympy.S.Zero, sympy.S.One)


def to_sympy(term: Term) -> sympy.Basic:
    """A term in sympy, with the model's quantities left as named functions."""
    return SymbolicModel().convert(term, {})
