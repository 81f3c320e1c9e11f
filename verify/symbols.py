r"""The model's variables and quantities, for formulas in sympy.

The symbols are plain, so Symbol("a") is the a here. In a statement t, k and T are integers.

>>> import sympy
>>> sympy.latex(mu(t + 1, k) <= mu(t, k))
'\\mu_{k}^{t + 1} \\leq \\mu_{k}^{t}'
>>> W(t).subs(t, 3).diff(B)
Derivative(W(3), B)
"""

from typing import Any

from verify.symbolic.algebra.variables import symbol as _symbol
from verify.symbolic.algebra.vocabulary import WORDS as _WORDS

_VARIABLES = ("t", "k", "T", "B", "p", "p1", "p2", "j", "a", "b", "G", "gamma")
_NAMES = {**{name: _symbol(name) for name in _VARIABLES}, **_WORDS}

globals().update(_NAMES)
__all__ = list(_NAMES)


def __getattr__(name: str) -> Any:
    advice = {"N": ": sizes are shares of the initial pool, so N_k^t is n(t, k) and B/N is B"}.get(name, "")
    raise AttributeError(f"verify.symbols has no {name}{advice or '; make a variable with sympy.Symbol'}")
