"""Integrals with a DiracDelta, which the statement language lacks."""

from typing import Any

import sympy
from sympy import S

from verify.trusted.errors import InputError


def sifted(body: Any, x: sympy.Symbol, low: Any, high: Any) -> Any:
    """The integral without its DiracDeltas. One at an end has no value: sympy gives it 0 or 1/2."""
    deltas = sorted((delta for delta in body.atoms(sympy.DiracDelta) if delta.has(x)), key=str)
    marks = {delta: sympy.Dummy() for delta in deltas}
    marked, none = body.xreplace(marks), dict.fromkeys(marks.values(), S.Zero)
    rest = marked.xreplace(none)
    total = sympy.Integral(rest, (x, low, high)) if rest != 0 else S.Zero
    for delta, mark in marks.items():
        weight, slope = marked.diff(mark), delta.args[0].diff(x)
        if weight.has(*none) or len(delta.args) > 1 or not (slope.is_number and slope != 0):
            raise InputError(f"{delta} must be a plain factor of the integrand, with a linear argument")
        point = -delta.args[0].subs(x, 0) / slope
        if point in (low, high):
            raise InputError(
                f"{delta} lies at an end of its integral, where its weight is a matter of convention"
            )
        off_the_ends = sympy.Ne(point, low) & sympy.Ne(point, high)
        inside = sympy.Piecewise(((sympy.sign(high - point) - sympy.sign(low - point)) / 2, off_the_ends))
        total += weight.subs(x, point) * inside / abs(slope) if inside != 0 else 0
    return total
