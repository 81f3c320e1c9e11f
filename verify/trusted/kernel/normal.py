"""Normal forms: polynomials with rational coefficients in atoms, and formulas about them.

Every function here is total, so that the normal form needs no side condition: 1/0 = 0, 0^0 = 1, and a
power, logarithm, binomial or derivative with no real value is 0. A sum or product runs over the integers
between its ends. `expect` and `integral` are extended linearly from the integrable functions to all. A
statement is proved only together with the conditions that keep it clear of these conventions (see
definedness.py).

Two forms are equal when their 256-bit digests are. A bound variable is named for the depth of the binders
beneath it, so its original name does not matter.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache
from hashlib import blake2b
from typing import Any, Generic, TypeVar

from flint import fmpq, fmpz

from verify.trusted.errors import LimitError

MAX_TERMS = 400_000
MAX_DEGREE = 2_000
MAX_BITS = 1_000_000
MAX_WORK = 3_000_000  # roughly, operations on terms

Monomial = tuple["Node", ...]  # sorted, with repeats
Value = TypeVar("Value")

_allowance: ContextVar[list[int] | None] = ContextVar("allowance", default=None)


@contextmanager
def metered() -> Iterator[None]:
    """Bound the work done inside, since a few short steps can describe an enormous polynomial."""
    token = _allowance.set(_allowance.get() or [MAX_WORK])
    try:
        yield
    finally:
        _allowance.reset(token)


def spend(work: int) -> None:
    if left := _allowance.get():
        left[0] -= work
        if left[0] < 0:
            raise LimitError(f"the proof needs too much work: the limit is {MAX_WORK} operations")


class _kept(Generic[Value]):
    """A property that is computed once. That of functools takes a lock, which is slow."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.compute = compute

    def __get__(self, owner: Any, kind: type | None = None) -> Value:
        value = owner.__dict__[self.compute.__name__] = self.compute(owner)
        return value


def _digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=32).hexdigest()


class Node(int):
    """An atom or a formula. Its integer value is its digest, which makes monomials quick to sort."""

    op: str
    name: str
    args: tuple[Form, ...]
    digest: str
    free: frozenset[str]  # variables, and unspecified functions as "f()"
    depth: int
    size: int

    def __repr__(self) -> str:
        return f"{self.op}{self.name and ':' + self.name}{list(self.args) or ''}"

    @_kept
    def poly(self) -> Poly:
        """The polynomial that consists of this atom."""
        return Poly({(self,): fmpq(1)})

    @property
    def binds(self) -> bool:
        return self.op != "var" and self.name.startswith("#")


@lru_cache(maxsize=2**17)
def node(op: str, name: str, *args: Form) -> Node:
    spend(20 + len(args))
    digest = _digest(repr((op, name, [arg.digest for arg in args])))
    result = Node(int(digest, 16))
    result.op, result.name, result.args, result.digest = op, name, args, digest
    free = [arg.free for arg in args]
    depths = [arg.depth for arg in args]
    if result.binds:
        free[0], depths[0] = free[0] - {name}, depths[0] + 1
    elif name:
        free.append(frozenset([name if op == "var" else f"{name}()"]))
    result.free = frozenset().union(*free)
    result.depth = max(depths, default=0)
    result.size = 1 + sum(arg.size for arg in args)
    return result


class Poly:
    """A polynomial in atoms. It is never changed once made."""

    def __init__(self, terms: dict[Monomial, fmpq]) -> None:
        self.terms = terms

    @_kept
    def digest(self) -> str:
        parts = [f"{self.terms[m]}:{','.join([atom.digest for atom in m])}" for m in sorted(self.terms)]
        return _digest("poly " + " ".join(parts))

    @_kept
    def atoms(self) -> frozenset[Node]:
        return frozenset().union(*self.terms)

    @_kept
    def free(self) -> frozenset[str]:
        return frozenset().union(*[atom.free for atom in self.atoms])

    @_kept
    def depth(self) -> int:
        return max([0, *[atom.depth for atom in self.atoms]])

    @_kept
    def size(self) -> int:
        return len(self.terms) + sum([atom.size for atom in self.atoms])

    @_kept
    def bits(self) -> int:
        return max(map(fmpq.height_bits, self.terms.values())) if self.terms else 0

    @_kept
    def degree(self) -> int:
        return max(map(len, self.terms)) if self.terms else 0

    @property
    def value(self) -> fmpq | None:
        """The number, if the polynomial is constant."""
        return None if any(self.terms) else self.terms.get((), fmpq(0))

    @_kept
    def leading(self) -> fmpq:
        return self.terms[max(self.terms)]

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return self is other or isinstance(other, Poly) and self.terms == other.terms

    def __repr__(self) -> str:
        return " + ".join(f"{c}*{list(m)}" for m, c in self.terms.items()) or "0"

    def __add__(self, other: Poly | int) -> Poly:
        return total([self, constant(other) if isinstance(other, int) else other])

    def __neg__(self) -> Poly:
        spend(2 + len(self.terms))
        return Poly({m: -c for m, c in self.terms.items()})

    def __sub__(self, other: Poly | int) -> Poly:
        return self + -other

    def __mul__(self, other: Poly | fmpq | int) -> Poly:
        if not isinstance(other, Poly):
            if other == 1:
                return self
            _afford(len(self.terms), 0, self.bits + fmpq(other).height_bits())
            return Poly({m: c * other for m, c in self.terms.items()} if other else {})
        _afford(len(self.terms) * len(other.terms), self.degree + other.degree, self.bits + other.bits)
        terms: dict[Monomial, fmpq] = {}
        for left, a in self.terms.items():
            for right, b in other.terms.items():
                monomial = tuple(sorted(left + right))
                terms[monomial] = terms[monomial] + a * b if monomial in terms else a * b
        return Poly({m: c for m, c in terms.items() if c})

    def __pow__(self, exponent: int) -> Poly:
        return product([self] * exponent)

    def coefficients(self, atom: Node) -> list[Poly]:
        """The coefficients of 1, atom, atom^2 and so on."""
        found: list[dict[Monomial, fmpq]] = [
            {} for _ in range(1 + max(m.count(atom) for m in [(), *self.terms]))
        ]
        for monomial, coefficient in self.terms.items():
            found[monomial.count(atom)][tuple(a for a in monomial if a != atom)] = coefficient
        return [Poly(terms) for terms in found]


Form = Poly | Node


def _afford(terms: int, degree: int, bits: int) -> None:
    if terms > MAX_TERMS or degree > MAX_DEGREE or bits > MAX_BITS:
        raise LimitError("a polynomial in the proof is too large")
    spend(2 + terms * (1 + degree // 8 + bits // 64))


def constant(value: int | fmpz | fmpq | Fraction) -> Poly:
    return Poly({(): fmpq(value.numerator, value.denominator)} if value else {})


def monomial(atoms: Iterable[Node]) -> Poly:
    return Poly({tuple(sorted(atoms)): fmpq(1)})


def variable(name: str) -> Poly:
    return node("var", name).poly


def total(polys: Iterable[Poly]) -> Poly:
    terms: dict[Monomial, fmpq] = {}
    for poly in polys:
        spend(1 + len(poly.terms))
        for m, c in poly.terms.items():
            terms[m] = terms[m] + c if m in terms else c
    return Poly({m: c for m, c in terms.items() if c})


def product(polys: Iterable[Poly]) -> Poly:
    result = ONE
    for poly in polys:
        result = poly if result is ONE else result * poly
    return result


def scaled_product(coefficient: fmpq, atoms: Iterable[Node], factors: Iterable[Poly]) -> Poly:
    """As `product`, with the factors that are one term each multiplied in one go."""
    joined, sums = list(atoms), []
    for factor in factors:
        if len(factor.terms) == 1:
            ((more, scale),) = factor.terms.items()
            joined += more
            coefficient *= scale
            if len(joined) > MAX_DEGREE or coefficient.height_bits() > MAX_BITS:
                raise LimitError("a polynomial in the proof is too large")
        else:
            sums.append(factor)
    _afford(1, len(joined), coefficient.height_bits())
    return product([Poly({tuple(sorted(joined)): coefficient} if coefficient else {}), *sums])


ZERO, ONE = constant(0), constant(1)
