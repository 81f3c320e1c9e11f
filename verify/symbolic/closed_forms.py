"""Closed forms for symbolic input, from Beta integrals and finite sums, and never from `integrate`."""

from collections.abc import Callable
from typing import Any

import sympy
from flint import arb, fmpq
from sympy import S

from verify.symbolic.model import Integral, Scope, SymbolicModel
from verify.symbolic.provisos import has_kink
from verify.symbolic.tidying import Gamma, from_constant, tidy
from verify.trusted.errors import LimitError
from verify.trusted.exact import balls
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Incomplete
from verify.trusted.language.terms import BINDERS, Term, fresh_name, subterms
from verify.trusted.model.priors import Component

MAX_STEPS = 60_000
MAX_NUMBER_BITS = 13_000
_MAX_WRITTEN_OUT = 60
_MAX_SUMMANDS = 9
_MAX_PIECES = 400

# coefficient * x^i * (1 - x)^j * (1 - (1 - x)^g)^m, by (i, j, g, m)
Pieces = dict[tuple[Any, Any, Any, Any], Any]
_PLAIN = (S.Zero, S.Zero, S.One, S.Zero)


class _NoClosedForm(Exception):
    pass


class ClosedForms(SymbolicModel):
    """What has no closed form stays a Sum or an Integral."""

    def __init__(self, evaluator: Evaluator) -> None:
        values = {name: from_constant(value) for name, value in evaluator.values.items()}
        if any(value is None for value in values.values()):
            raise LimitError("a value is too long to put into a symbolic form")
        super().__init__(evaluator.setting, values)
        self.evaluator, self.steps = evaluator, 0
        # What the formulas used so far have assumed.
        self.positive: list[sympy.Expr] = []
        self.nonzero: list[sympy.Expr] = []

    def closed(self, term: Term) -> sympy.Expr:
        return tidy(self.expression(term))

    def convert(self, term: Term, scope: Scope) -> Any:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise LimitError("the symbolic form is too large: give more of its variables a value")
        closed = term.args and term.free <= self.values.keys() - scope.keys()
        if closed and (constant := self._constant(term)) is not None:
            return constant
        if term.op in ("<", "<=", ">", ">=") or (term.op == "call" and term.name in ("min", "max")):
            args = [tidy(self.convert(arg, scope)) for arg in term.args]
            return _compared(term.name or term.op, args)
        return self._derivative(term, scope) if term.op == "diff" else super().convert(term, scope)

    def _derivative(self, term: Term, scope: Scope) -> Any:
        """At a kink sympy differentiates one branch, and for x^c it writes c*x^c/x, which is wrong at 0."""
        x, point = sympy.Dummy(term.name, real=True), self.convert(term.args[1], scope)
        body = self.convert(term.args[0], {**scope, term.name: x})
        powers = [part for part in body.atoms(sympy.Pow) if part.base.has(x) and not part.exp.is_Integer]
        bases = sorted({part.base.subs(x, point) for part in powers}, key=str)
        digamma = any(part.has(x) for part in body.atoms(sympy.binomial))  # with poles at the integers
        if has_kink(term) or digamma or 0 in bases:
            return sympy.Subs(sympy.Derivative(body, x), x, point)
        self.nonzero += [base for base in bases if not base.is_number]
        return super().convert(term, scope)

    def _beta_mean(self, integrand: sympy.Expr, x: sympy.Symbol, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
        found = _beta_mean(pieces := _pieces(integrand, x), a, b)
        for i, j, g, m in pieces:
            self.positive += [a + i, b + j, *([g, m + 1] if m != 0 else [])]
        return found

    def convergence(self) -> list[str]:
        """Where each Beta integral converges. Their sum may have a value elsewhere, but not this one."""
        least: dict[Any, Any] = {}
        for offset, rest in (sympy.expand_mul(x).as_coeff_Add() for x in self.positive if not x.is_number):
            least[rest] = min(offset, least.get(rest, offset))
        return sorted(f"{rest} > {-offset}" for rest, offset in least.items())

    def _constant(self, term: Term) -> Any:
        """A truth value or a rational, found exactly: sympy settles signs and floors in floating point."""
        if any(part.op in BINDERS or part.op == "inf" for part in subterms(term)):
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

    def accumulate(self, op: str, body: Callable[..., Any], x: sympy.Symbol, low: Any, high: Any) -> Any:
        if (high - low).is_Integer and high - low < _MAX_SUMMANDS:
            parts = [body(low + step) for step in range(high - low + 1)]
            return sympy.Add(*parts) if op == "sum" else sympy.Mul(*parts)
        summand = tidy(body(x))
        if op == "sum" and (partial := _partial_sum(summand, x)) is not None:
            closed = tidy(partial.subs(x, high) - partial.subs(x, low - 1))
            return self.choice(high >= low, closed, S.Zero)
        return super().accumulate(op, lambda _: summand, x, low, high)

    def choice(self, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr:
        return super().choice(condition, tidy(yes), tidy(no))

    def integral(self, body: Callable[..., Any], x: sympy.Symbol, low: Any, high: Any) -> Any:
        integrand = body(x)
        try:
            if (low, high) == (0, 1):
                return self._beta_mean(integrand, x, S.One, S.One)
            pieces = _pieces(integrand, x, in_x=True)
            if low.is_finite and high.is_finite and all(i.is_Integer and i >= 0 for i, *_ in pieces):
                return sum(c * (high ** (i + 1) - low ** (i + 1)) / (i + 1) for (i, *_), c in pieces.items())
        except _NoClosedForm:
            pass
        return Integral(integrand, (x, low, high))

    def mean(self, component: Component, body: Callable[..., Any], x: sympy.Symbol) -> Any:
        if component.family == "beta":
            try:
                return self._beta_mean(body(x), x, *map(self._parameter, component.parameters))
            except _NoClosedForm:
                return Integral(body(x) * self.density(component, x), (x, 0, 1))
        return super().mean(component, body, x)


def _partial_sum(summand: sympy.Expr, x: sympy.Symbol) -> sympy.Expr | None:
    """F with F(x) - F(x - 1) = summand, for a polynomial, by Bernoulli's formula."""
    try:
        powers = {i: c for (i, *_), c in _pieces(summand, x, in_x=True).items()}
    except _NoClosedForm:
        return None
    if not all(i.is_Integer and 0 <= i <= _MAX_WRITTEN_OUT for i in powers):
        return None
    return sympy.Add(*(c * sympy.bernoulli(i + 1, x + 1) / (i + 1) for i, c in powers.items()))


def _compared(kind: str, args: list[Any]) -> Any:
    """Left as it is unless both sides are numbers: sympy's own attempts to order symbols can take minutes."""
    make = {"min": sympy.Min, "max": sympy.Max, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}
    return make[kind](*args, evaluate=all(arg.is_Rational for arg in args))


def _pieces(expression: sympy.Expr, x: sympy.Symbol, in_x: bool = False) -> Pieces:
    """With `in_x`, in powers of x alone."""
    if x not in expression.free_symbols:
        return {_PLAIN: expression}
    if expression == x:
        return {(S.One, *_PLAIN[1:]): S.One}
    if expression == 1 - x and not in_x:
        return {(S.Zero, S.One, *_PLAIN[2:]): S.One}
    if expression.is_Add:
        if not in_x and (g := _signal_power(expression, x)) is not None:
            return {(S.Zero, S.Zero, g, S.One): S.One}
        found: Pieces = {}
        for part in expression.args:
            for key, coefficient in _pieces(part, x, in_x).items():
                found[key] = found.get(key, 0) + coefficient
        return found
    if expression.is_Mul:
        factors = [_pieces(factor, x, in_x) for factor in expression.args]
    elif expression.is_Pow and x not in expression.exp.free_symbols:
        base, e = _pieces(expression.base, x, in_x), expression.exp
        (i, j, g, m), coefficient = next(iter(base.items()))
        if len(base) == 1 and (not in_x or e.is_Integer):
            return {(i * e, j * e, g, m * e): coefficient**e}
        if not (e.is_Integer and 0 < e <= _MAX_WRITTEN_OUT):
            raise _NoClosedForm
        factors = [base] * int(e)
    else:
        raise _NoClosedForm
    result: Pieces = {_PLAIN: S.One}
    for factor in factors:
        result = _times(result, factor)
    return result


def _signal_power(expression: sympy.Expr, x: sympy.Symbol) -> Any:
    """g, if the expression is 1 - (1 - x)^g and g is not plainly negative."""
    base, g = (1 - expression).as_base_exp()
    return g if base == 1 - x and x not in g.free_symbols and not g.could_extract_minus_sign() else None


def _times(left: Pieces, right: Pieces) -> Pieces:
    if len(left) * len(right) > _MAX_PIECES:
        raise _NoClosedForm
    found: Pieces = {}
    for (i, j, g, m), a in left.items():
        for (i2, j2, g2, m2), b in right.items():
            if m != 0 and m2 != 0 and g != g2:
                parts = _times({(i, j, g, m): a}, _multiplied_out((i2, j2, g2, m2), b))
            else:
                parts = {(i + i2, j + j2, g2 if m == 0 else g, m + m2): a * b}
            for key, coefficient in parts.items():
                found[key] = found.get(key, 0) + coefficient
    return found


def _multiplied_out(key: tuple[Any, Any, Any, Any], coefficient: Any) -> Pieces:
    i, j, g, m = key
    if not (m.is_Integer and 0 <= m <= _MAX_WRITTEN_OUT):
        raise _NoClosedForm
    return {
        (i, j + g * n, S.One, S.Zero): coefficient * (-1) ** n * sympy.binomial(m, n) for n in range(m + 1)
    }


def _beta_mean(pieces: Pieces, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    parts = []
    for (i, j, g, m), coefficient in pieces.items():
        first = a + i
        if m == 0:
            part = _beta(first, b + j)
        elif first.is_Integer and 0 < first <= 12 and not (g.is_Integer and m.is_Integer and m < 0):
            # Write x^(first - 1) in powers of 1 - x, and substitute z = (1 - x)^g.
            signs = [(-1) ** n * sympy.binomial(first - 1, n) for n in range(first)]
            part = sum(sign * _beta((b + j + n) / g, m + 1) for n, sign in enumerate(signs)) / g
        elif m.is_Integer and 0 < m <= _MAX_WRITTEN_OUT:
            part = sum(c * _beta(first, b + key[1]) for key, c in _multiplied_out((i, j, g, m), 1).items())
        elif m.is_integer and not m.could_extract_minus_sign():
            taken = {x.name for part in (first, b, j, g, m) for x in part.free_symbols}
            n = sympy.Symbol(fresh_name("i", taken), integer=True)
            summand = (-1) ** n * sympy.binomial(m, n) * _beta(first, b + j + g * n) / _beta(a, b)
            parts.append(coefficient * sympy.Sum(tidy(summand), (n, 0, m)))
            continue
        else:
            raise _NoClosedForm
        parts.append(coefficient * part / _beta(a, b))
    return sympy.Add(*parts)


def _beta(a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    a, b = sympy.expand_mul(a), sympy.expand_mul(b)
    if a.is_nonpositive or b.is_nonpositive:
        raise _NoClosedForm
    return Gamma(a) * Gamma(b) / Gamma(a + b)
