"""Exact values of constant expressions, and linear forms."""

from fractions import Fraction

from verify.trusted.errors import LimitError
from verify.trusted.language.terms import Term

MAX_BITS = 400_000


def rational_value(term: Term) -> Fraction | None:
    """The value of an expression in numbers, + - * / and integer powers; None for anything else."""
    if term.op == "num":
        return term.value
    if term.free or term.op not in ("neg", "+", "-", "*", "/", "^"):
        return None
    values = [value for arg in term.args if (value := rational_value(arg)) is not None]
    if len(values) < len(term.args):
        return None
    left, right = values[0], values[-1]
    if term.op == "^":
        too_big = abs(right) * (_bits(left) - 1) > MAX_BITS
    else:
        too_big = _bits(left) + _bits(right) > 2 * MAX_BITS
    if too_big:
        raise LimitError(f"a number in the expression is too large: the limit is {MAX_BITS} bits")
    match term.op:
        case "neg":
            return -left
        case "+":
            return left + right
        case "-":
            return left - right
        case "*":
            return left * right
        case "/":
            return left / right if right else None
    return left ** int(right) if right.denominator == 1 and (left or right >= 0) else None


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def linear_form(term: Term) -> dict[str, Fraction] | None:
    """Non-zero coefficients by variable, the constant under ""; None unless the term is plainly linear."""
    if (value := rational_value(term)) is not None:
        return {"": value} if value else {}
    if term.op == "var":
        return {term.name: Fraction(1)}
    if term.op == "*":
        for constant, other in (term.args, term.args[::-1]):
            if (value := rational_value(constant)) is not None:
                return _combine([(value, other)])
    signs = {"+": (1, 1), "-": (1, -1), "neg": (-1,)}.get(term.op)
    return _combine(list(zip(map(Fraction, signs), term.args, strict=True))) if signs else None


def _combine(parts: list[tuple[Fraction, Term]]) -> dict[str, Fraction] | None:
    total: dict[str, Fraction] = {}
    for weight, part in parts:
        form = linear_form(part)
        if form is None:
            return None
        for name, coefficient in form.items():
            total[name] = total.get(name, Fraction(0)) + weight * coefficient
    return {name: coefficient for name, coefficient in total.items() if coefficient}
