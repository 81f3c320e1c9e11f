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

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import cached_property, lru_cache
from hashlib import blake2b

from flint import fmpq, fmpz

from verify.trusted.errors import LimitError

MAX_TERMS = 400_000
MAX_DEGREE = 2_000
MAX_BITS = 1_000_000
MAX_WORK = 3_000_000  # roughly, operations on terms

Monomial = tuple["Node", ...]  # sorted, with repeats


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

    @cached_property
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

    @cached_property
    def digest(self) -> str:
        parts = (f"{self.terms[m]}:{','.join([atom.digest for atom in m])}" for m in sorted(self.terms))
        return _digest("poly " + " ".join(parts))

    @cached_property
    def atoms(self) -> frozenset[Node]:
        return frozenset().union(*self.terms)

    @cached_property
    def free(self) -> frozenset[str]:
        return frozenset().union(*(atom.free for atom in self.atoms))

    @cached_property
    def depth(self) -> int:
        return max((atom.depth for atom in self.atoms), default=0)

    @cached_property
    def size(self) -> int:
        return len(self.terms) + sum(atom.size for atom in self.atoms)

    @cached_property
    def bits(self) -> int:
        return max(map(fmpq.height_bits, self.terms.values()), default=0)

    @property
    def value(self) -> fmpq | None:
        """The number, if the polynomial is constant."""
        return None if self.atoms else self.terms.get((), fmpq(0))

    @property
    def leading(self) -> fmpq:
        return self.terms[max(self.terms)]

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __repr__(self) -> str:
        return " + ".join(f"{c}*{list(m)}" for m, c in self.terms.items()) or "0"

    def __add__(self, other: Poly | int) -> Poly:
        return total([self, constant(other) if isinstance(other, int) else other])

    def __neg__(self) -> Poly:
        return self * -1

    def __sub__(self, other: Poly | int) -> Poly:
        return self + other * -1

    def __mul__(self, other: Poly | fmpq | int) -> Poly:
        if not isinstance(other, Poly):
            if other == 1:
                return self
            _afford(len(self.terms), 0, self.bits + fmpq(other).height_bits())
            return Poly({m: c * other for m, c in self.terms.items()} if other else {})
        degree = sum(max(map(len, poly.terms), default=0) for poly in (self, other))
        _afford(len(self.terms) * len(other.terms), degree, self.bits + other.bits)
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


ZERO, ONE = constant(0), constant(1)
