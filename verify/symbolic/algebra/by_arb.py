"""Numbers for sympy from the rigorous evaluator. sympy's own quadrature is unsure at singular ends."""

from typing import Any

import mpmath
import sympy
from flint import fmpq

from verify.symbolic.algebra.from_sympy import from_sympy
from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Incomplete
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

_GUARD_BITS = 10


def number(expression: sympy.Expr, precision: int) -> Any:
    """A Rational, a Float with so many correct bits, nan where there is no value, or None."""
    if expression.free_symbols:
        return None
    try:
        term = parse(str(from_sympy(expression)))
        value = Evaluator(parse_model(Model(utility="any", signal="any"))).value(
            term, bits=precision + _GUARD_BITS
        )
    except (InputError, Incomplete, Undecided):
        return None
    except Undefined:
        return sympy.nan
    if isinstance(value, fmpq):
        return sympy.Rational(int(value.p), int(value.q))
    middle = mpmath.libmp.from_man_exp(*map(int, value.mid().man_exp()), precision, "n")
    return sympy.Float._new(middle, precision)


class ByArb:
    """Its `evalf` gives correct digits, or leaves it standing."""

    is_number = False  # or sympy would work it out just to print it

    def _eval_evalf(self, precision: int) -> Any:
        found = number(self, precision)
        return found._eval_evalf(precision) if found is not None and found.is_Rational else found
