"""What a user's sympy symbol is called in a statement, and what it takes for granted."""

from functools import reduce
from typing import Any

import sympy
from sympy.core.function import FunctionClass

from verify.symbolic.latex.grammar import filled
from verify.symbolic.latex.notation import Notation
from verify.symbolic.latex.tokens import is_latex
from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    INF,
    MINUS_INF,
    ONE,
    Term,
    bind,
    call,
    var,
)

_SIGNS = {"positive": "x > 0", "negative": "x < 0", "nonnegative": "x >= 0", "nonpositive": "x <= 0"}
PROPERTIES = _SIGNS | {
    "zero": "x == 0", "nonzero": "x != 0", "integer": "integer(x)", "noninteger": "not integer(x)",
    "even": "integer(x/2)", "odd": "integer((x - 1)/2)",
}  # fmt: skip


def name_of(symbol: sympy.Symbol) -> str:
    """A name may be LaTeX, as sympy's often are."""
    try:
        term = Notation(symbol.name, {}).head() if is_latex(symbol.name) else parse(symbol.name)
    except InputError:
        term = ONE
    if term.op != "var":
        raise InputError(f"the symbol {symbol.name!r} needs a name of letters, digits and _, and no keyword")
    return term.name


def assumptions(symbol: Any) -> list[Term]:
    """What a symbol, or an applied Function, takes for granted. Every value here is real."""
    applied = isinstance(symbol.func, FunctionClass)
    stated = dict(symbol.func._kwargs) if applied else symbol.assumptions0
    if stated in ({}, {"commutative": True}, {"real": True}):
        return []
    try:
        real = sympy.Dummy(**{**stated, "real": True}) if stated.get("real", True) else None
    except ValueError:
        real = None
    kept: dict[str, bool] = {}
    for name in PROPERTIES if real is not None else ():
        if getattr(real, f"is_{name}") and not getattr(sympy.Dummy(real=True, **kept), f"is_{name}"):
            kept[name] = True
    if real is None or real.assumptions0 != sympy.Dummy(real=True, **kept).assumptions0:
        raise InputError(
            f"the assumptions of {symbol} cannot be stated: a symbol is real, and may be "
            f"{', '.join(PROPERTIES)}"
        )
    names = [f"x{number}" for number in range(len(symbol.args))]
    value = call(type(symbol).__name__, *map(var, names)) if applied else var(name_of(symbol))
    found = [filled(PROPERTIES[name], x=value) for name in kept]
    return [
        reduce(lambda body, x: bind("forall", x, body, MINUS_INF, INF), names[::-1], part) for part in found
    ]
