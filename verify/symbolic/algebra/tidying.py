"""Making a closed form readable, within bounded work: Gamma functions cancel and fractions are factored."""

from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import S

from verify.symbolic.algebra.bounded import Gamma
from verify.trusted.exact import forms

_MAX_GAP = 40
_MAX_TERMS = 4_000
_MAX_GENERATORS = 40
_MAX_SHOWN = 12
_TYPICAL = {"T": 10_000, "t": 100}


class _TooLarge(Exception):
    pass


def tidy(expression: sympy.Expr) -> sympy.Expr:
    if expression.is_Atom:
        return expression
    expression = _factored(expression.xreplace(_lowered(_gammas(expression))))
    if replacements := _as_rising_factorials(_gammas(expression)):
        expression = _factored(expression.xreplace(replacements))
    return expression


def _gammas(expression: sympy.Expr) -> list[sympy.Expr]:
    """The arguments of the Gamma functions that stand outside every sum and integral."""
    found = {part.args[0] for part in _generators(expression) if part.func == Gamma}
    return sorted(found, key=sympy.default_sort_key)


def _lowered(arguments: list[sympy.Expr]) -> dict[Any, Any]:
    """Gamma(x + 2) as x*(x + 1)*Gamma(x), where Gamma(x) occurs too."""
    replacements, last = {}, {(S.Zero, S.Zero): (S.One, S.One)}
    for x in sorted(arguments, key=lambda x: x.as_coeff_Add()[0]):
        offset, rest = x.as_coeff_Add()
        previous, anchor = last.get((rest, offset % 1), (x, x))
        if x - previous > _MAX_GAP * (100 if rest == 0 else 1):
            anchor = x
        last[rest, offset % 1] = x, anchor
        replacements[Gamma(x)] = sympy.Mul(
            *(anchor + n for n in range(x - anchor)), 1 if anchor == 1 else Gamma(anchor)
        )
    return replacements


def _as_rising_factorials(arguments: list[sympy.Expr]) -> dict[Any, Any]:
    """Gamma(a + k) as Gamma(a) times a rising factorial, so that Gamma(a) can cancel."""
    replacements: dict[Any, Any] = {}
    anchors: list[sympy.Expr] = []
    for x in sorted(
        arguments, key=lambda x: x.xreplace({s: _TYPICAL.get(s.name, 3) for s in x.free_symbols})
    ):
        anchor = next((y for y in anchors if (x - y).is_integer), None)
        if anchor is not None:
            replacements[Gamma(x)] = Gamma(anchor) * sympy.rf(anchor, x - anchor, evaluate=False)
        elif x.is_integer and not x.is_number and abs(x.as_coeff_Add()[0]) < _MAX_GAP:
            replacements[Gamma(x)] = sympy.factorial(x - 1)
        else:
            anchors.append(x)
    return replacements


def _is_arithmetic(expression: sympy.Expr) -> bool:
    if expression.is_Pow:
        return bool(expression.exp.is_Integer and abs(expression.exp) <= _MAX_GAP)
    return bool(expression.is_Add or expression.is_Mul or expression.is_Rational)


def _generators(expression: sympy.Expr) -> set[sympy.Expr]:
    if not _is_arithmetic(expression):
        return {expression}
    return set().union(*map(_generators, expression.args))


def _factored(expression: sympy.Expr) -> sympy.Expr:
    """In lowest terms and factored, unless that is longer. FLINT does it, since its cost can be watched."""
    generators = sorted(_generators(expression), key=sympy.default_sort_key)
    if not 0 < len(generators) <= _MAX_GENERATORS:
        return expression
    ring = fmpq_mpoly_ctx.get(("g", len(generators)), "lex")
    one, known = ring.constant(1), dict(zip(generators, ring.gens(), strict=True))

    def times(a: Any, b: Any) -> Any:
        if len(a) * len(b) > 100 * _MAX_TERMS or len(result := a * b) > _MAX_TERMS:
            raise _TooLarge
        return result

    def fraction(part: sympy.Expr) -> tuple[Any, Any]:
        if part.is_Rational:
            return ring.constant(fmpq(part.p, part.q)), one
        if not _is_arithmetic(part):
            return known[part], one
        if part.is_Pow:
            pieces = [fraction(part.base)[:: 1 if part.exp > 0 else -1]] * abs(int(part.exp))
        else:
            pieces = list(map(fraction, part.args))
        top, bottom = pieces[0]
        for a, b in pieces[1:]:
            top, bottom = times(top, b) + times(a, bottom) if part.is_Add else times(top, a), times(bottom, b)
            if bottom.is_zero():
                raise ZeroDivisionError
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        return top, bottom

    def written(poly: Any) -> sympy.Expr:
        content, factors = poly.factor()
        sums = [
            sympy.Add(
                *(_rational(c) * prod(map(sympy.Pow, generators, map(int, e))) for e, c in factor.terms())
            )
            ** count
            for factor, count in factors
        ]
        return sympy.Mul(_rational(content), *sums)

    try:
        top, bottom = fraction(expression)
        if bottom.is_zero():
            raise ZeroDivisionError
    except _TooLarge:
        return expression
    result = written(top) / written(bottom)
    return result if _length(result) <= _length(expression) else expression


def _length(expression: sympy.Expr) -> int:
    return 1 + sum(map(_length, expression.args)) + 20 * (expression.func == Gamma)


def _rational(value: fmpq) -> sympy.Rational:
    return sympy.Rational(int(value.p), int(value.q))


def from_constant(value: forms.Value) -> sympy.Expr | None:
    """An exact constant in sympy, if it is short and made of named functions."""
    if isinstance(value, fmpq):
        return _rational(value) if value.height_bits() < 2000 else None
    if len(value.terms) > _MAX_SHOWN:
        return None
    makers = {
        "base": lambda x: x, "ln": sympy.log, "exp": sympy.exp, "gamma": Gamma, "pi": lambda _: sympy.pi,
        "normal": lambda x: sympy.erfc(-x / sympy.sqrt(2)) / 2,
    }  # fmt: skip
    result = S.Zero
    for monomial, poly in value.terms.items():
        term = from_constant(poly.leading_coefficient())
        for atom, power in monomial:
            inner = from_constant(atom.argument)
            if term is None or inner is None or atom.kind not in makers or abs(power) > 1000:
                return None
            term *= makers[atom.kind](inner) ** _rational(power)
        if term is None:
            return None
        result += term
    return result
