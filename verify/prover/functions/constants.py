"""Constants such as ln(2): their balls, and the rational bounds on them that the kernel confirms."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from math import floor, frexp

from flint import arb, fmpq

from verify.prover.core.derived import polys
from verify.prover.core.printing import written
from verify.trusted.errors import VerifyError
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import all_of, relation
from verify.trusted.kernel.normal import Node, Poly, constant
from verify.trusted.kernel.rules import Theorem

_GRID = 10**5  # constants are enclosed in steps this fine
_UNKNOWN = arb("nan")
_FUNCTIONS = {
    "inv": lambda x: 1 / x,
    "pow": lambda x, a: x**a,
    "abs": abs,
    "exp": arb.exp,
    "ln": arb.log,
    "floor": arb.floor,
    "pi": arb.pi,
    "normal_cdf": lambda x: (-x / arb(2).sqrt()).erfc() / 2,
    "binomial": lambda a, b: (a + 1).gamma() * (b + 1).rgamma() * (a - b + 1).rgamma(),
    "Gamma": arb.gamma,
}


def ball(poly: Poly, values: Mapping[str, arb] = {}) -> arb:
    """An enclosure of the value. It is not finite where there is none."""
    atoms = {atom: _atom_ball(atom, values) for atom in poly.atoms}
    result = arb(0)
    for monomial, coefficient in poly.terms.items():
        term = arb(coefficient)
        for atom in monomial:
            term *= atoms[atom]
        result += term
    return result


def _atom_ball(atom: Node, values: Mapping[str, arb]) -> arb:
    if atom.op == "var":
        return values.get(atom.name, _UNKNOWN)
    if atom.op not in _FUNCTIONS:
        return _UNKNOWN
    return _FUNCTIONS[atom.op](*(ball(arg, values) for arg in polys(atom)))  # type: ignore[operator]


def computed(goal: Node) -> Theorem | None:
    """A comparison of constants, if the kernel's own arithmetic confirms it."""
    try:
        theorem = rules.compute(written(goal))
    except VerifyError:
        return None
    return theorem if theorem.formula == goal else None


@lru_cache(maxsize=4096)
def rational_below(poly: Poly) -> tuple[fmpq, Callable[[], Theorem | None]] | None:
    """A number just below a constant, and the way to a proof of that."""
    value = ball(poly)
    if not value.is_finite() or not 2**-900 < abs(value).upper() < 2**900:
        return None
    mantissa, exponent = frexp(float((value - abs(value) * 2.0**-40 - value.rad() * 8).lower()))
    bound = fmpq(floor(mantissa * 2**42)) * fmpq(2) ** (exponent - 42)
    return bound, lambda: computed(relation(">", poly - constant(bound)))


@lru_cache(maxsize=256)
def enclosure(atom: Node) -> Theorem | None:
    """Close rational bounds on a constant."""
    if atom.free or not abs(value := ball(atom.poly)) < _GRID**2:
        return None
    middle = floor(float(value) * _GRID)
    low, high = (constant(fmpq(end, _GRID)) for end in (middle - 1, middle + 2))
    return computed(all_of([relation(">", atom.poly - low), relation(">", high - atom.poly)]))
