"""The built-in functions as atoms, folded where their value is plain."""

from math import factorial

from flint import fmpq

from verify.trusted.kernel.formulas import FALSE, TRUE, negation
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, node, product

MAX_EXPANDED = 48  # a larger constant power of a sum, or binomial coefficient, stays an atom
MAX_FOLDED_BITS = 100_000


def whole_number(poly: Poly) -> int | None:
    value = poly.value
    return int(value.p) if value is not None and value.q == 1 else None


def inverse(poly: Poly) -> Poly:
    if (value := poly.value) is not None:
        return constant(1 / value) if value else ZERO
    scale = 1 / poly.leading
    if len(poly.terms) > 1:
        return node("inv", "", poly * scale).poly * scale
    factors = [
        atom.args[0] if atom.op == "inv" else node("inv", "", atom.poly).poly for atom in max(poly.terms)
    ]
    return product(factors) * scale  # type: ignore[arg-type]


def power(base: Poly, exponent: Poly) -> Poly:
    if base == ONE:
        return ONE
    if (count := whole_number(exponent)) is not None:
        factor = base if count >= 0 else inverse(base)
        bits = max((c.height_bits() for c in base.terms.values()), default=1)
        if abs(count) * bits <= MAX_FOLDED_BITS:
            if (value := factor.value) is not None:
                return constant(value ** abs(count))
            if abs(count) <= MAX_EXPANDED:
                return factor ** abs(count)
    return node("pow", "", base, exponent).poly


def absolute(poly: Poly) -> Poly:
    if (value := poly.value) is not None:
        return constant(abs(value))
    return node("abs", "", poly * (1 / poly.leading)).poly * abs(poly.leading)


def indicator(condition: Node) -> Poly:
    """1 where the condition holds, and 0 elsewhere."""
    if condition in (TRUE, FALSE):
        return ONE if condition == TRUE else ZERO
    if condition.op in (">", "!=", "or", "not"):
        return ONE - node("indicator", "", negation(condition)).poly
    return node("indicator", "", condition).poly


def binomial(top: Poly, bottom: Poly) -> Poly:
    count = whole_number(bottom)
    if count is None or count > (MAX_EXPANDED if top.value is None else MAX_EXPANDED**2):
        return node("binomial", "", top, bottom).poly
    return product((top - index) * fmpq(1, index + 1) for index in range(count)) if count >= 0 else ZERO


def exp(poly: Poly) -> Poly:
    return ONE if poly == ZERO else node("exp", "", poly).poly


def ln(poly: Poly) -> Poly:
    return ZERO if poly == ONE else node("ln", "", poly).poly


def floor(poly: Poly) -> Poly:
    return node("floor", "", poly).poly if poly.value is None else constant(poly.value.floor())


def gamma(poly: Poly) -> Poly:
    count = whole_number(poly)
    if count is not None and 0 < count < MAX_EXPANDED:
        return constant(factorial(count - 1))
    return node("Gamma", "", poly).poly


def opaque(op: str, *args: Poly) -> Poly:
    return node(op, "", *args).poly
