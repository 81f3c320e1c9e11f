"""Arb enclosures of forms. A ball decides something only through a comparison that comes out True."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_mpoly

from verify.trusted.errors import Undecided
from verify.trusted.exact.forms import Atom, End, Form, Value
from verify.trusted.language.builtins import CALLS
from verify.trusted.precision import working_precision

MAX_PRECISION = 2**15
# An integral is dear to refine, and a tie that survives this many bits is most likely a true one.
MAX_INTEGRAL_PRECISION = 256

_BALLS: dict[str, Any] = {
    kind: CALLS[name].ball for kind, name in (("ln", "ln"), ("gamma", "Gamma"), ("normal", "normal_cdf"))
}
_NOWHERE: Mapping[int, arb] = MappingProxyType({})


def ball(value: Value, bits: int) -> arb:
    """An enclosure of a constant, computed with this working precision."""
    with working_precision(bits):
        return enclosure(value)


def refinements(value: Value) -> Iterator[arb]:
    bits, limit = 64, MAX_INTEGRAL_PRECISION if is_dear(value) else MAX_PRECISION
    while bits <= limit:
        yield ball(value, bits)
        bits *= 4 if bits < 4096 else 2


def accurate(value: Value, bits: int) -> arb:
    """An enclosure with this many correct bits, or the best within the limit."""
    working = bits + 24
    limit = 4 * bits + (MAX_INTEGRAL_PRECISION if is_dear(value) else MAX_PRECISION)
    while (found := ball(value, working)).rel_accuracy_bits() < bits and working < limit:
        working *= 2
    if not found.is_finite():
        raise Undecided("a number could not be enclosed")
    return found


def is_dear(value: Value) -> bool:
    return isinstance(value, Form) and any(
        atom.kind in ("integral", "root", "enclosed", "long") or is_dear(atom.argument)
        for monomial in value.terms
        for atom, _ in monomial
    )


def ball_sign(x: arb) -> int | None:
    return 1 if x > 0 else -1 if x < 0 else None


def enclosure(value: Value, box: Mapping[int, arb] = _NOWHERE) -> arb:
    """All values on the part of the box where the form's atoms are defined, at the current precision."""
    if not isinstance(value, Form):
        return arb(value)
    result = arb(0)
    for monomial, poly in value.terms.items():
        term = _polynomial(poly, box)
        for atom, power in monomial:
            if atom.kind == "exp":
                term *= (enclosure(atom.argument, box) * power).exp()
            else:
                inner = _function(atom, box) if atom.levels else _constant(atom, ctx.prec)
                term *= positive_power(inner, power) if atom.is_positive else whole_power(inner, int(power.p))
        result += term
    return result


def _polynomial(poly: fmpq_mpoly, box: Mapping[int, arb]) -> arb:
    result = arb(0)
    for exponents, coefficient in poly.terms():
        term = arb(coefficient)
        for level, exponent in enumerate(exponents):
            if exponent:
                term *= whole_power(box[level], int(exponent))
        result += term
    return result


def whole_power(x: Any, exponent: int) -> Any:
    """By products: Arb's own power of a ball around zero is nan."""
    if exponent <= 1:
        return x if exponent else x * 0 + 1
    half = whole_power(x, exponent // 2)
    return half * half * x if exponent % 2 else half * half


def positive_power(x: arb, power: fmpq) -> arb:
    """The power of a number that is known to be positive, though its ball may reach zero."""
    if power == 1:
        return x
    if x > 0:
        return x ** arb(power)
    top = x.upper()
    return (top ** arb(power)).union(arb(0)) if power > 0 and top > 0 else arb.nan()


def _function(atom: Atom, box: Mapping[int, arb]) -> arb:
    inner = enclosure(atom.argument, box)
    match atom.kind:
        case "base":
            return inner
        case "ln" | "gamma" | "normal":
            return _BALLS[atom.kind](arb, inner)
    return acb(inner).polygamma(atom.order).real if inner > 0 else arb.nan()


@lru_cache(maxsize=8192)
def _constant(atom: Atom, bits: int) -> arb:
    if atom.kind == "pi":
        return arb.pi()
    if atom.kind == "algebraic":
        poly, index = atom.data
        return real_roots(poly)[index]
    if atom.kind == "base" and isinstance(atom.argument, Form) and not is_dear(atom.argument):
        return accurate(atom.argument, bits)  # a sum that cancels must not drag an integral to its precision
    return _function(atom, _NOWHERE) if atom.data is None else atom.data.ball()


def real_roots(poly: Any) -> list[arb]:
    """Disjoint enclosures in rising order. Arb gives a real root an imaginary part of exactly zero."""
    roots = [root.real for root, _ in poly.numer().complex_roots() if root.imag.is_zero()]
    return sorted(roots, key=lambda root: exact(root.mid()))


def exact(point: arb) -> fmpq:
    """The rational that a ball of radius zero is."""
    mantissa, exponent = point.man_exp()
    if abs(exponent) > 100 * MAX_PRECISION:
        raise Undecided("a number is too large or too small to write out")
    return mantissa * fmpq(2) ** int(exponent)


def ends(x: arb) -> tuple[fmpq, fmpq]:
    if not x.is_finite():
        raise Undecided("a number could not be enclosed")
    middle, radius = exact(x.mid()), exact(x.rad())
    return middle - radius, middle + radius


def simplest(low: fmpq, high: fmpq) -> fmpq:
    """The rational of least denominator in [low, high]."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest(-high, -low)
    wholes = []
    while low.ceil() > high:
        wholes.append(whole := low.floor())
        low, high = 1 / (high - whole), 1 / (low - whole)
    result = fmpq(low.ceil())
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result


def between(low: End, high: End) -> fmpq:
    """A simple rational strictly between two constants, well away from both. None is infinite."""
    for bits in (64, 256, 1024, 4096):
        a = None if low is None else low if isinstance(low, fmpq) else ends(ball(low, bits))[1]
        b = None if high is None else high if isinstance(high, fmpq) else ends(ball(high, bits))[0]
        if a is None:
            return fmpq(0) if b is None else fmpq((b - abs(b)).floor() - 1)
        if b is None:
            return fmpq((a + abs(a)).ceil() + 1)
        if a < b:
            return simplest(a + (b - a) / 3, b - (b - a) / 3)
    raise Undecided("two points are too close to tell apart")
