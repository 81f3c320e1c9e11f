"""Constants such as ln(2): their balls, and the rational bounds on them that the kernel confirms."""

from collections.abc import Mapping
from functools import lru_cache

from flint import arb, fmpq

from verify.prover.core.derived import polys
from verify.prover.core.printing import written
from verify.trusted.errors import VerifyError
from verify.trusted.kernel import rules
from verify.trusted.kernel.normal import Node, Poly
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


def computed(text: str) -> Theorem | None:
    try:
        return rules.compute(text)
    except VerifyError:
        return None


@lru_cache(maxsize=256)
def enclosure(atom: Node) -> Theorem | None:
    """Close rational bounds on a constant."""
    if atom.free or not abs(value := ball(atom.poly)) < _GRID**3:
        return None
    middle = (value * _GRID).mid().floor().unique_fmpz()
    return computed(f"{fmpq(middle - 1, _GRID)} < {written(atom.poly)} < {fmpq(middle + 2, _GRID)}")
