"""The sympy symbol of a variable.

Results hold plain symbols, so that `Symbol("a")` is the a in them, and sympy settles no comparison from an
assumption. Only inside the algebra of closed forms does sympy know that variables are real, and some whole.
"""

from collections.abc import Collection, Mapping
from typing import Any

import sympy

from verify.symbolic.algebra.bounded import Gamma, replaced
from verify.trusted.model.problem import ALWAYS_INTEGERS


def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name)


def informed(name: str, integers: Collection[str] = ALWAYS_INTEGERS) -> sympy.Symbol:
    return sympy.Symbol(name, integer=True) if name in integers else sympy.Symbol(name, real=True)


def outward(expression: Any, own: Mapping[str, Any]) -> Any:
    """With sympy's gamma, and with the user's `own` symbols or plain ones."""
    inner = [x for x in expression.free_symbols if not x.is_Dummy]
    return replaced(expression, {Gamma: sympy.gamma, **{x: own.get(x.name, symbol(x.name)) for x in inner}})
