"""Integrals over [0, 1] of sums of powers of x, 1 - x and 1 - (1 - x)^g, in Gamma functions."""

from typing import Any

import sympy
from sympy import S

from verify.symbolic.algebra.bounded import Gamma, power
from verify.symbolic.algebra.tidying import tidy
from verify.trusted.language.terms import fresh_name

MAX_WRITTEN_OUT = 60
_MAX_PIECES = 400

# coefficient * x^i * (1 - x)^j * (1 - (1 - x)^g)^m, by (i, j, g, m)
Pieces = dict[tuple[Any, Any, Any, Any], Any]
_PLAIN = (S.Zero, S.Zero, S.One, S.Zero)


class NoClosedForm(Exception):
    pass


def pieces_of(expression: sympy.Expr, x: sympy.Symbol, in_x: bool = False) -> Pieces:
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
            for key, coefficient in pieces_of(part, x, in_x).items():
                found[key] = found.get(key, 0) + coefficient
        return found
    if expression.is_Mul:
        factors = [pieces_of(factor, x, in_x) for factor in expression.args]
    elif expression.is_Pow and x not in expression.exp.free_symbols:
        base, e = pieces_of(expression.base, x, in_x), expression.exp
        (i, j, g, m), coefficient = next(iter(base.items()))
        if len(base) == 1 and (not in_x or e.is_Integer):
            return {(i * e, j * e, g, m * e): power(coefficient, e)}
        if not (e.is_Integer and 0 < e <= MAX_WRITTEN_OUT):
            raise NoClosedForm
        factors = [base] * int(e)
    else:
        raise NoClosedForm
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
        raise NoClosedForm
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
    if not (m.is_Integer and 0 <= m <= MAX_WRITTEN_OUT):
        raise NoClosedForm
    return {
        (i, j + g * n, S.One, S.Zero): coefficient * (-1) ** n * sympy.binomial(m, n) for n in range(m + 1)
    }


def beta_mean(pieces: Pieces, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    parts = []
    for (i, j, g, m), coefficient in pieces.items():
        first = a + i
        if m == 0:
            part = _beta(first, b + j)
        elif first.is_Integer and 0 < first <= 12 and not (g.is_Integer and m.is_Integer and m < 0):
            # Write x^(first - 1) in powers of 1 - x, and substitute z = (1 - x)^g.
            signs = [(-1) ** n * sympy.binomial(first - 1, n) for n in range(first)]
            part = sum(sign * _beta((b + j + n) / g, m + 1) for n, sign in enumerate(signs)) / g
        elif m.is_Integer and 0 < m <= MAX_WRITTEN_OUT:
            part = sum(c * _beta(first, b + key[1]) for key, c in _multiplied_out((i, j, g, m), 1).items())
        elif m.is_integer and not m.could_extract_minus_sign():
            taken = {x.name for part in (first, b, j, g, m) for x in part.free_symbols}
            n = sympy.Symbol(fresh_name("i", taken), integer=True)
            summand = (-1) ** n * sympy.binomial(m, n) * _beta(first, b + j + g * n) / _beta(a, b)
            parts.append(coefficient * sympy.Sum(tidy(summand), (n, 0, m)))
            continue
        else:
            raise NoClosedForm
        parts.append(coefficient * part / _beta(a, b))
    return sympy.Add(*parts)


def _beta(a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    a, b = sympy.expand_mul(a), sympy.expand_mul(b)
    if a.is_nonpositive or b.is_nonpositive:
        raise NoClosedForm
    return Gamma(a) * Gamma(b) / Gamma(a + b)
