"""Terms in sympy, by the table of built-ins. No text is sympified.

sympy simplifies as it builds, so x/x is 1 here: this is for reading and for algebra, and not for verdicts.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import sympy
from sympy import S

from verify.symbolic import ordering
from verify.symbolic.algebra.bounded import Library, applied, power, replaced
from verify.symbolic.algebra.from_sympy import from_sympy
from verify.symbolic.algebra.integrals import Integral, Sum
from verify.symbolic.algebra.variables import symbol
from verify.symbolic.algebra.vocabulary import WORDS, If
from verify.symbolic.provisos import has_kink
from verify.trusted.errors import InputError
from verify.trusted.language.builtins import BINDERS
from verify.trusted.language.meanings import builtin
from verify.trusted.language.terms import (
    COMPARISONS,
    CONNECTIVES,
    ONE,
    ZERO,
    Term,
    bind,
    fresh_name,
    function_parts,
    substitute,
    var,
)
from verify.trusted.model.priors import Component
from verify.trusted.model.quantities import COMPUTED
from verify.trusted.model.setting import Setting

Scope = Mapping[str, sympy.Basic]
Body = Callable[..., Any]

Expect = sympy.Function("Expect", real=True)  # Expect(Lambda(p, f)): against a prior that is left open
_SYMPY = Library()


class Conversion:
    """The quantities stay named. `own` holds the user's symbols, and `known` the hypotheses at hand."""

    def __init__(self, own: Scope, known: Iterable[Term] = ()) -> None:
        self._own, self.facts = dict(own), ordering.linear(known)
        self._bound: list[sympy.Symbol] = []

    def convert(self, term: Term, scope: Scope) -> Any:
        """The term as it stands: a call that is in no table becomes an unspecified function."""
        if term.op == "num":
            return sympy.Rational(term.value.numerator, term.value.denominator)
        if term.op == "inf":
            return sympy.oo
        if term.op == "var":
            return scope[term.name] if term.name in scope else self._variable(term.name)
        if term.op == "of":
            names, body = function_parts(term)
            variables = [self._fresh(term, name, scope) for name in names]
            return sympy.Lambda(
                tuple(variables), self.convert(body, {**scope, **dict(zip(names, variables, strict=True))})
            )
        if term.op in BINDERS:
            return self._binder(term, scope)
        if term.op == "call" and term.name == "if":
            condition = self.convert(term.args[0], scope)
            if condition in (sympy.true, sympy.false):
                return self.convert(term.args[1 if condition else 2], scope)
            return self.choice(condition, *(self.convert(arg, scope) for arg in term.args[1:]))
        args = [self.convert(arg, scope) for arg in term.args]
        try:
            return self._applied(term, args, scope)
        except TypeError as error:  # it will not compare what is not real
            raise InputError(f"sympy cannot hold {term}, since a part of it is undefined: {error}") from None

    def _variable(self, name: str) -> Any:
        return self._own.get(name, symbol(name))

    def _applied(self, term: Term, args: list[Any], scope: Scope) -> Any:
        if term.op in COMPARISONS:
            return sympy.Rel(*args, term.op, evaluate=False)
        if term.op == "implies":
            return sympy.Implies(*args, evaluate=False)
        if term.op == "^":
            return power(*args)
        if term.op == "call" and term.name in WORDS:
            return WORDS[term.name](*args)
        if (entry := builtin(term)) is not None:
            return entry.sympy(sympy if term.op in CONNECTIVES else _SYMPY, *args)
        if term.op != "call":
            raise InputError(f"sympy has no counterpart of {term.op}")
        return sympy.Function(str(term.name))(*args)

    def choice(self, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr:
        choice = If(condition, yes, no)
        nested = len(choice.free_symbols & set(self._bound)) > 1 or condition.has(
            sympy.Piecewise, sympy.Lambda, Integral, Sum
        )
        return choice if nested else sympy.Piecewise((yes, condition), (no, True), evaluate=False)

    def _fresh(self, binder: Term, name: str, scope: Scope) -> sympy.Symbol:
        """A binder of the model's variable must keep its name, which is what the quantities read."""
        return symbol(name if name.isidentifier() else fresh_name(name.rstrip("'"), binder.args[0].free))

    @contextmanager
    def _within(self, op: str, x: sympy.Symbol, ends: list[Any]) -> Iterator[None]:
        outer, written = (self.facts, self._bound), _as_terms(ends)
        self.facts = ordering.inside(self.facts, op if len(written) == 2 else "of", x.name, written)
        self._bound = [*self._bound, x]
        yield
        self.facts, self._bound = outer

    def _binder(self, term: Term, scope: Scope) -> Any:
        ends, x = [self.convert(end, scope) for end in term.args[1:]], self._fresh(term, term.name, scope)

        def body(point: sympy.Expr) -> Any:
            with self._within(term.op, x, ends):
                return self.convert(term.args[0], {**scope, term.name: point})

        if term.op in ("sum", "prod"):
            return self.accumulate(term.op, body, x, *ends)
        if term.op == "integral":
            return self.integral(body, x, *ends)
        return self._other_binder(term, body, x, ends)

    def _other_binder(self, term: Term, body: Body, x: sympy.Symbol, ends: list[Any]) -> Any:
        if term.op == "diff":
            slope = sympy.Derivative(body(x), x, evaluate=False)
            return slope if ends == [x] else WORDS["subs"](slope, x, *ends)
        if term.op not in WORDS:
            raise InputError(f"sympy has no counterpart of {term.op}")
        return WORDS[term.op](sympy.Expr.__new__(sympy.Lambda, sympy.Tuple(x), body(x)), *ends)

    def _in_order(self, low: Any, high: Any) -> bool:
        if (high - low).is_Integer:
            return bool(high - low >= -1)
        return len(written := _as_terms([low, high])) == 2 and ordering.in_order(
            written[0], written[1], self.facts
        )

    def accumulate(self, op: str, body: Body, x: sympy.Symbol, low: Any, high: Any) -> Any:
        """Where its limits cross, ours is empty and sympy's runs backwards. So they may not cross."""
        if (high - low).is_Integer and high - low < 0:
            return S.Zero if op == "sum" else S.One
        last = high if self._in_order(low, high) else applied(sympy.Max, high, low - 1)
        return (Sum if op == "sum" else sympy.Product)(body(x), (x, low, last))

    def integral(self, body: Body, x: sympy.Symbol, low: Any, high: Any) -> Any:
        return Integral(body(x), (x, low, high))


def bases_of_powers(body: sympy.Expr, x: sympy.Symbol, point: sympy.Expr) -> list[sympy.Expr]:
    """Those that vary with x under an exponent that is no whole number, at the point."""
    powers = [part for part in body.atoms(sympy.Pow) if part.base.has(x) and not part.exp.is_Integer]
    return sorted({replaced(part.base, {x: point}) for part in powers}, key=str)


def _as_terms(ends: list[Any]) -> list[Term]:
    try:
        return [from_sympy(end) for end in ends]
    except InputError:  # then nothing is known of them
        return []


class WrittenOut(Conversion):
    """For terms whose quantities are written out, under one model. `values` replace variables."""

    def __init__(self, setting: Setting, values: Scope, own: Scope, known: Iterable[Term] = ()) -> None:
        numbers = {name: from_sympy(value) for name, value in values.items() if value.is_Rational}
        super().__init__(
            own, [substitute(fact, numbers) for fact in known if not fact.free & (values.keys() - numbers)]
        )
        self.setting, self.values = setting, dict(values)

    def _variable(self, name: str) -> Any:
        return self.values[name] if name in self.values else super()._variable(name)

    def _applied(self, term: Term, args: list[Any], scope: Scope) -> Any:
        if term.op in COMPARISONS and all(arg.is_Rational for arg in args):
            return sympy.Rel(*args, term.op)
        if term.op == "call" and term.name in COMPUTED:
            return self._computed(term.name, scope)
        if term.op == "call" and term.name in ("s", "u", "shape"):  # those that a class leaves open
            return sympy.Function(term.name, real=True)(*args)
        return super()._applied(term, args, scope)

    def _computed(self, name: str, scope: Scope) -> Any:
        """It has no formula, so the values of the model's variables go around it."""
        found, done = WORDS[name](), set()
        for variable in sorted(self.setting.variables & {*scope, *self.values}):
            if variable in done:
                raise InputError(f"{name}() has no formula, and cannot take these substitutions at once")
            value = self.convert(var(variable), scope)
            found = WORDS["subs"](found, symbol(variable), value)
            done |= {x.name for x in value.free_symbols}
        return found

    def _fresh(self, binder: Term, name: str, scope: Scope) -> sympy.Symbol:
        outer = [*scope.values(), *map(self._variable, binder.free - scope.keys())]
        taken = {x.name for value in outer for x in value.free_symbols} | self.setting.variables
        name = name.rstrip("'")
        while name in taken:
            name += "_"
        return self._bound_symbol(name, BINDERS[binder.op].kind == "integers")

    def _bound_symbol(self, name: str, whole: bool) -> sympy.Symbol:
        return symbol(name)

    def _other_binder(self, term: Term, body: Body, x: sympy.Symbol, ends: list[Any]) -> Any:
        if term.op == "expect":
            return self.expect(body, x)
        if term.op == "diff":
            return self._derivative(term, body(x), x, *ends)
        return body(*ends) if term.op == "subs" else super()._other_binder(term, body, x, ends)

    def _derivative(self, term: Term, body: sympy.Expr, x: sympy.Symbol, point: sympy.Expr) -> Any:
        """At a kink sympy differentiates one branch, and for x^c it writes c*x^c/x, which is wrong at 0."""
        # The derivative of a binomial coefficient is in digamma functions, with poles at the integers.
        unsafe = any(part.has(x) for part in body.atoms(sympy.binomial, sympy.factorial, sympy.Lambda))
        if has_kink(term) or unsafe or 0 in bases_of_powers(body, x, point):
            return sympy.Subs(sympy.Derivative(body, x), x, point)
        slope = body.diff(x)
        return slope.subs(x, point) if slope.has(sympy.Derivative) else replaced(slope, {x: point})

    def _parameter(self, term: Term) -> sympy.Expr:
        return self.convert(term, {})

    def density(self, component: Component, p: sympy.Expr) -> sympy.Expr:
        if component.family == "atom":
            place = self._parameter(component.parameters[0])
            if place in (0, 1):
                raise InputError(
                    f"sympy integrates a DiracDelta at an end to 0 or 1/2, so atom({place}) has no density "
                    "here: take a mean with expression(expect(f)) or expression(E(f, t, k))"
                )
            return sympy.DiracDelta(p - place)
        if component.family == "beta":
            mass = applied(sympy.beta, *map(self._parameter, component.parameters))
        else:
            z = fresh_name("z", component.shape.free)
            mass = self._parameter(bind("integral", z, substitute(component.shape, {"p": var(z)}), ZERO, ONE))
        return self.convert(component.shape, {"p": p}) / mass

    def expect(self, body: Body, x: sympy.Symbol) -> Any:
        components = self.setting.prior.components
        if not components:
            return Expect(sympy.Lambda(x, body(x)))
        return sum(self._parameter(c.weight) * self.mean(c, body, x) for c in components)

    def mean(self, component: Component, body: Body, x: sympy.Symbol) -> Any:
        if component.family == "atom":
            return body(self._parameter(component.parameters[0]))
        return self.integral(lambda p: body(p) * self.density(component, p), x, S.Zero, S.One)
