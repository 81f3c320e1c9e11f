"""sympy works out whatever it can, even 3^(10^10) or (10^15)!. These forms stop short of that."""

from typing import Any

import sympy

from verify.trusted.errors import LimitError
from verify.trusted.language.constants import MAX_BITS

Gamma = sympy.Function("Gamma", real=True)  # inert, for the algebra of closed forms; `outward` replaces it

_MAX_FACTORS = 2_000


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    numbers = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(base)]
    bits = sum(max(abs(x.p), x.q).bit_length() - 1 for x in numbers if x.is_Rational)
    if exponent.is_Rational and abs(exponent) * bits > MAX_BITS:
        raise LimitError(f"a number in the expression is too large: the limit is {MAX_BITS} bits")
    return base**exponent


def applied(function: Any, *arguments: Any) -> Any:
    """The function's value, unless sympy would multiply out a huge number or try to order symbols."""
    if function is sympy.Pow:
        return power(*arguments)
    if function in (sympy.Min, sympy.Max) or isinstance(function, type) and issubclass(function, sympy.Rel):
        return function(*arguments, evaluate=all(argument.is_Rational for argument in arguments))
    if function is sympy.binomial and not arguments[1].is_number:  # sympy has binomial(-1, k) infinite
        return function(*arguments, evaluate=not arguments[0].is_number)
    counts = {
        sympy.gamma: 0,
        sympy.factorial: 0,
        sympy.binomial: 1,
        sympy.rf: 1,
        sympy.beta: 0,
        sympy.polygamma: 1,
    }
    if function in counts and any(
        x.is_Rational and abs(x) > _MAX_FACTORS for x in arguments[counts[function] :]
    ):
        return function(*arguments, evaluate=False)
    return function(*arguments)


class Library:
    """Stands in for sympy in the table of built-ins."""

    def __getattr__(self, name: str) -> Any:
        found = getattr(sympy, name)
        return (lambda *arguments: applied(found, *arguments)) if isinstance(found, type) else found


def replaced(expression: Any, images: dict[Any, Any]) -> Any:
    """As `xreplace`, within these bounds. An image may be that of a function."""
    if expression.is_Atom or not expression.args:
        return images.get(expression, expression)
    arguments = [replaced(argument, images) for argument in expression.args]
    function = images.get(expression.func, expression.func)
    if function is expression.func and all(a is b for a, b in zip(arguments, expression.args, strict=True)):
        return expression
    return applied(function, *arguments)
