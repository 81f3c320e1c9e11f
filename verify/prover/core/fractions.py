"""Polynomials in FLINT's form, and rational functions as quotients of polynomials."""

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from verify.prover.core.derived import polys
from verify.trusted.kernel.normal import ONE, Node, Poly, total


class Ring:
    """The polynomials in some atoms."""

    def __init__(self, *members: Poly) -> None:
        self.atoms = sorted(frozenset().union(*(poly.atoms for poly in members)))
        self.ring = fmpq_mpoly_ctx.get(("x", max(len(self.atoms), 1)))

    def into(self, poly: Poly) -> fmpq_mpoly:
        return self.ring.from_dict(
            {tuple(map(m.count, self.atoms)) or (0,): c for m, c in poly.terms.items()}
        )

    def back(self, poly: fmpq_mpoly) -> Poly:
        return Poly({self._monomial(powers): fmpq(c) for powers, c in poly.terms()})

    def _monomial(self, powers: Sequence[int]) -> tuple[Node, ...]:
        return tuple(atom for atom, power in zip(self.atoms, powers, strict=False) for _ in range(power))


def divided(poly: Poly, divisor: Poly) -> tuple[Poly, Poly]:
    """The quotient and the remainder."""
    ring = Ring(poly, divisor)
    quotient, remainder = divmod(ring.into(poly), ring.into(divisor))
    return ring.back(quotient), ring.back(remainder)


@lru_cache(maxsize=4096)
def as_fraction(poly: Poly) -> tuple[Poly, Poly]:
    """A numerator and a denominator in lowest terms."""
    below = ONE
    while inverses := [atom for atom in poly.atoms | below.atoms if atom.op == "inv"]:
        atom = max(inverses, key=lambda atom: (atom.size, atom))
        parts, (denominator,) = [poly.coefficients(atom), below.coefficients(atom)], polys(atom)
        highest = max(map(len, parts)) - 1
        poly, below = (total(c * denominator ** (highest - i) for i, c in enumerate(part)) for part in parts)
    if not below.atoms:
        return (poly * (1 / below.leading), ONE) if below.terms else (poly, below)
    ring = Ring(poly, below)
    top, bottom = ring.into(poly), ring.into(below)
    common = top.gcd(bottom)
    poly, below = ring.back(top / common), ring.back(bottom / common)
    return poly * (1 / below.leading), below * (1 / below.leading)
