"""A closed form as short text in the statement language, so that it can be read back."""

from collections.abc import Iterable
from typing import Any

import sympy

from verify.symbolic import ordering
from verify.symbolic.algebra.bounded import applied, replaced
from verify.symbolic.algebra.from_sympy import from_sympy
from verify.trusted.language.terms import Term

_PHI = sympy.Function("normal_cdf")


def rising_in_gammas(x: Any, count: Any) -> Any:
    return applied(sympy.gamma, x + count) / applied(sympy.gamma, x)


def as_text(closed: Any, known: Iterable[Term] = ()) -> str:
    """What the language lacks is replaced here, where sympy can still cancel it."""
    images = {
        sympy.rf: rising_in_gammas,
        sympy.erf: lambda x: 2 * _PHI(sympy.sqrt(2) * x) - 1,
        sympy.erfc: lambda x: 2 * _PHI(-sympy.sqrt(2) * x),
        sympy.Mul: _shortest_product,
    }
    rewritten = closed.has(sympy.rf, sympy.erf, sympy.erfc)
    return str(from_sympy(replaced(closed, images) if rewritten else closed, ordering.linear(known)))


def _shortest_product(*factors: Any) -> Any:
    """(x - y)/x as 1 - y/x, where x is long."""
    product = sympy.Mul(*factors)
    sums = [factor for factor in sympy.Mul.make_args(product) if factor.is_Add]
    spread = [sympy.Add(*(part * (product / total) for part in total.args)) for total in sums]
    return min([product, *spread], key=lambda form: sum(1 for _ in sympy.preorder_traversal(form)))
