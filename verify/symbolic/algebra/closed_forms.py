"""Closed forms for symbolic input, from Beta integrals and finite sums, and never from `integrate`."""

from collections.abc import Collection, Iterable
from typing import Any

import sympy
from flint import arb, fmpq
from sympy import S

from verify.symbolic.algebra.as_text import rising_in_gammas
from verify.symbolic.algebra.beta_integrals import MAX_WRITTEN_OUT, NoClosedForm, beta_mean, pieces_of
from verify.symbolic.algebra.bounded import Gamma, applied, power, replaced
from verify.symbolic.algebra.conversion import Body, Scope, WrittenOut, bases_of_powers
from verify.symbolic.algebra.integrals import Integral
from verify.symbolic.algebra.tidying import from_constant, tidy
from verify.symbolic.algebra.variables import informed
from verify.trusted.errors import InputError, LimitError
from verify.trusted.exact import balls
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Incomplete
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import BINDERS, COMPARISONS, Term, subterms
from verify.trusted.model.priors import Component

MAX_STEPS = 60_000
MAX_NUMBER_BITS = 11_000
_MAX_SUMMANDS = 9
_NO_CASE = parse("0/0")  # how LaTeX cases and a Piecewise end when they have no "otherwise"


class ClosedForms(WrittenOut):
    """What has no closed form stays a Sum or an Integral. Its results are for `outward`."""

    def __init__(self, evaluator: Evaluator, integers: Collection[str], known: Iterable[Term]) -> None:
        values = {name: from_constant(value) for name, value in evaluator.values.items()}
        if any(value is None for value in values.values()):
            raise LimitError("a value is too long to put into a symbolic form")
        super().__init__(evaluator.setting, values, {}, known)
        self.evaluator, self.integers, self.steps = evaluator, integers, 0
        # What the formulas used so far have assumed.
        self.positive: list[sympy.Expr] = []
        self.nonzero: list[sympy.Expr] = []

    def closed(self, term: Term) -> sympy.Expr:
        return tidy(self.convert(self.setting.write_out(term), {}))

    def convert(self, term: Term, scope: Scope) -> Any:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise LimitError("the symbolic form is too large: give more of its variables a value")
        closed = term.args and term.free <= self.values.keys() - scope.keys()
        if closed and (constant := self._constant(term, scope)) is not None:
            return constant
        if term.op == "call" and term.name == "if" and term.args[2] == _NO_CASE:
            # Where the whole is defined, as its conditions say, a branch with no value is not taken.
            return self.convert(term.args[1], scope)
        return super().convert(term, scope)

    def _variable(self, name: str) -> Any:
        return self.values[name] if name in self.values else informed(name, self.integers)

    def _bound_symbol(self, name: str, whole: bool) -> sympy.Symbol:
        return informed(name, [name] * whole)

    def _applied(self, term: Term, args: list[Any], scope: Scope) -> Any:
        kind = term.name or term.op
        if kind in (*COMPARISONS, "min", "max"):
            args = list(map(tidy, args))
        if kind == "Gamma":
            return Gamma(*args)
        if kind == "Beta":
            return Gamma(args[0]) * Gamma(args[1]) / Gamma(args[0] + args[1])
        return super()._applied(term, args, scope)

    def _computed(self, name: str, scope: Scope) -> Any:
        if missing := sorted(self.setting.variables - self.values.keys() - scope.keys()):
            raise InputError(f"{name}() has no closed form: give a value to {', '.join(missing)}")
        if not self.setting.prior.components or not {"s", "u"} <= self.setting.functions.keys():
            raise InputError(f"{name}() has no closed form: choose one prior, one signal and one utility")
        values = {x: self.convert(Term("var", name=x), scope) for x in self.setting.variables}
        if all(value.is_Rational for value in values.values()):
            evaluator = Evaluator(
                self.setting, {x: str(y) for x, y in values.items()}, computed=self.evaluator.computed
            )
            if isinstance(found := evaluator.exact(Term("call", name=name)), fmpq):
                return sympy.Rational(int(found.p), int(found.q))
        return super()._computed(name, scope)

    def _other_binder(self, term: Term, body: Body, x: sympy.Symbol, ends: list[Any]) -> Any:
        if term.op.endswith("_int") and _is_short(*ends):
            join = sympy.And if term.op == "forall_int" else sympy.Or
            return join(*(body(ends[0] + step) for step in range(ends[1] - ends[0] + 1)))
        return super()._other_binder(term, body, x, ends)

    def _derivative(self, term: Term, body: sympy.Expr, x: sympy.Symbol, point: sympy.Expr) -> Any:
        body = replaced(tidy(body), {Gamma: sympy.gamma, sympy.rf: rising_in_gammas})
        slope = super()._derivative(term, body, x, point)
        if not isinstance(slope, sympy.Subs):
            self.nonzero += [base for base in bases_of_powers(body, x, point) if not base.is_number]
        return replaced(slope, {sympy.gamma: Gamma})

    def _beta_mean(self, integrand: sympy.Expr, x: sympy.Symbol, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        found = beta_mean(pieces := pieces_of(integrand, x), a, b)
        for i, j, g, m in pieces:
            self.positive += [a + i, b + j, *([g, m + 1] if m != 0 else [])]
        return found

    def convergence(self) -> list[sympy.Rel]:
        """Where each Beta integral converges. Their sum may have a value elsewhere, but not this one."""
        least: dict[Any, Any] = {}
        for offset, rest in (sympy.expand_mul(x).as_coeff_Add() for x in self.positive if not x.is_number):
            least[rest] = min(offset, least.get(rest, offset))
        return sorted((applied(sympy.Gt, rest, -offset) for rest, offset in least.items()), key=str)

    def _constant(self, term: Term, scope: Scope) -> Any:
        """A truth value or a rational, found exactly: sympy settles signs and floors in floating point."""
        if any(part.op in BINDERS or part.op == "inf" for part in subterms(term)):
            return None
        if self.setting.reads(term) & self.setting.variables - (self.values.keys() - scope.keys()):
            return None
        try:
            if term.is_formula:
                return S.true if self.evaluator.truth(term) else S.false
            value = self.evaluator.exact(term)
        except Incomplete:
            return None
        if not abs(balls.ball(value, 64)) < arb(2) ** MAX_NUMBER_BITS:
            raise LimitError("a number in the symbolic form is too long to print")
        return from_constant(value) if isinstance(value, fmpq) else None

    def accumulate(self, op: str, body: Body, x: sympy.Symbol, low: Any, high: Any) -> Any:
        if _is_short(low, high):
            parts = [body(low + step) for step in range(high - low + 1)]
            return sympy.Add(*parts) if op == "sum" else sympy.Mul(*parts)
        summand = tidy(body(x))
        if op == "sum" and (partial := _partial_sum(summand, x)) is not None:
            closed = tidy(replaced(partial, {x: high}) - replaced(partial, {x: low - 1}))
        elif op == "prod" and x not in summand.free_symbols:
            closed = power(summand, high - low + 1)
        else:
            return super().accumulate(op, lambda _: summand, x, low, high)
        if self._in_order(low, high):
            return closed
        return self.choice(applied(sympy.Ge, high, low), closed, S.Zero if op == "sum" else S.One)

    def choice(self, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr:
        if condition in (S.true, S.false):
            return yes if condition else no
        return super().choice(condition, tidy(yes), tidy(no))

    def integral(self, body: Body, x: sympy.Symbol, low: Any, high: Any) -> Any:
        integrand = body(x)
        try:
            if (low, high) == (0, 1):
                return self._beta_mean(integrand, x, S.One, S.One)
            pieces = pieces_of(integrand, x, in_x=True)
            if low.is_finite and high.is_finite and all(i.is_Integer and i >= 0 for i, *_ in pieces):
                return sum(
                    c * (power(high, i + 1) - power(low, i + 1)) / (i + 1) for (i, *_), c in pieces.items()
                )
        except NoClosedForm:
            pass
        return Integral(integrand, (x, low, high))

    def mean(self, component: Component, body: Body, x: sympy.Symbol) -> Any:
        if component.family == "beta":
            try:
                return self._beta_mean(body(x), x, *map(self._parameter, component.parameters))
            except NoClosedForm:
                return Integral(body(x) * self.density(component, x), (x, 0, 1))
        return super().mean(component, body, x)


def _is_short(low: Any, high: Any) -> bool:
    return bool((high - low).is_Integer and high - low < _MAX_SUMMANDS)


def _partial_sum(summand: sympy.Expr, x: sympy.Symbol) -> sympy.Expr | None:
    """F with F(x) - F(x - 1) = summand, for a polynomial, by Bernoulli's formula."""
    try:
        powers = {i: c for (i, *_), c in pieces_of(summand, x, in_x=True).items()}
    except NoClosedForm:
        return None
    if not all(i.is_Integer and 0 <= i <= MAX_WRITTEN_OUT for i in powers):
        return None
    return sympy.Add(*(c * sympy.bernoulli(i + 1, x + 1) / (i + 1) for i, c in powers.items()))
