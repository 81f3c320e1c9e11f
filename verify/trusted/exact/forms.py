"""Exact values that are not rational: irrational constants, and functions of bound variables.

A form is a sum of terms, each a polynomial in the bound variables times a product of powers of atoms.
It is built for one cell of a `Region`, where each of its atoms is analytic. Nothing here rounds.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from hashlib import blake2b
from math import comb
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from verify.trusted.errors import Undecided

MAX_LEVELS = 6
MAX_PRODUCT = 300_000
MAX_BITS = 2_000_000

RING = fmpq_mpoly_ctx.get(("x", MAX_LEVELS), "lex")
ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)
_UNIT = RING.constant(1)


class TooLarge(Undecided):
    """The work or the size of a number is past a limit."""


class Atom(str):
    """A building block, named by its content so that equal atoms cancel.

    base(g) is g itself, known to be positive. ln(g), exp(g), normal(g), gamma(g) and pi are what they say,
    and psi0(g), psi1(g), ... are the derivatives of ln(gamma(g)); g is positive in these too.
    The other kinds, such as root and integral, are constants that `data` describes.
    """

    kind: str
    argument: Value
    data: Any
    levels: frozenset[int]

    def __new__(cls, kind: str, argument: Value = ZERO, data: Any = None) -> Atom:
        text = f"{argument}" if data is None else f"{argument}; {data}"
        if len(text) > 80:
            text = blake2b(text.encode(), digest_size=24).hexdigest()
        atom = super().__new__(cls, f"{kind}({text})")
        atom.kind, atom.argument, atom.data, atom.levels = kind, argument, data, levels(argument)
        return atom

    @property
    def order(self) -> int:
        """The n of psi<n>. Asked once the other functions are ruled out, so an unknown one stops here."""
        if not self.kind.startswith("psi"):
            raise Undecided(f"nothing is known of the function {self.kind}")
        return int(self.kind.removeprefix("psi"))

    @property
    def is_positive(self) -> bool:
        return self.kind in ("base", "exp", "normal", "gamma", "pi")


Monomial: TypeAlias = tuple[tuple[Atom, fmpq], ...]


class Form:
    def __init__(self, terms: dict[Monomial, fmpq_mpoly]) -> None:
        self.terms = terms

    @cached_property
    def levels(self) -> frozenset[int]:
        """The bound variables that occur."""
        found: set[int] = set()
        for monomial, poly in self.terms.items():
            found.update(level for level, degree in enumerate(poly.degrees()) if degree > 0)
            found.update(*(atom.levels for atom, _ in monomial))
        return frozenset(found)

    @cached_property
    def text(self) -> str:
        return " + ".join(
            f"({self.terms[monomial]})" + "".join(f"*{atom}^({power})" for atom, power in monomial)
            for monomial in sorted(self.terms)
        )

    def __repr__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        raise TypeError("only a region can tell whether a form is zero")

    def __add__(self, other: Value | int) -> Value:
        return gathered([*self.terms.items(), *terms_of(other).items()])

    def __neg__(self) -> Form:
        return Form({monomial: -poly for monomial, poly in self.terms.items()})

    def __sub__(self, other: Value | int) -> Value:
        return self + -other

    def __rsub__(self, other: Value | int) -> Value:
        return -self + other

    def __mul__(self, other: Value | int) -> Value:
        if not isinstance(other, Form):
            return Form({m: poly * other for m, poly in self.terms.items()}) if other else ZERO
        if len(self.terms) * len(other.terms) > MAX_PRODUCT:
            raise TooLarge("an exact expression has too many terms")
        return gathered(
            _product(left, right, a, b) for left, a in self.terms.items() for right, b in other.terms.items()
        )

    __radd__ = __add__
    __rmul__ = __mul__


Value: TypeAlias = fmpq | Form
End: TypeAlias = Any  # of a range: a Value, or None where the range is infinite


def terms_of(value: Value | int) -> dict[Monomial, fmpq_mpoly]:
    if isinstance(value, Form):
        return value.terms
    return {(): RING.constant(value)} if value else {}


def levels(value: Value | None) -> frozenset[int]:
    return value.levels if isinstance(value, Form) else frozenset()


def size_in_bits(value: Value) -> int:
    """Roughly, judging each polynomial by its middle coefficient."""
    polys = terms_of(value).values()
    return sum(len(poly) * (64 + poly.coefficient(len(poly) // 2).height_bits()) for poly in polys)


def is_zero(value: Value) -> bool:
    """Zero as written. A form may still be zero in disguise."""
    return isinstance(value, fmpq) and not value


def gathered(parts: Iterable[tuple[Monomial, fmpq_mpoly]]) -> Value:
    terms: dict[Monomial, fmpq_mpoly] = {}
    for monomial, poly in parts:
        earlier = terms.pop(monomial, None)
        if not (poly := poly if earlier is None else earlier + poly).is_zero():
            terms[monomial] = poly
    if len(terms) == 1 and () in terms and terms[()].is_constant():
        return terms[()].leading_coefficient()
    return Form(terms) if terms else ZERO


def total(values: Iterable[Value]) -> Value:
    rational = ZERO
    parts: list[tuple[Monomial, fmpq_mpoly]] = []
    for value in values:
        if isinstance(value, Form):
            parts.extend(value.terms.items())
        else:
            rational += value
    return gathered([*parts, *terms_of(rational).items()]) if parts else rational


def polynomial(poly: fmpq_mpoly) -> Value:
    return gathered([((), poly)])


def variable(level: int) -> Form:
    return Form({(): RING.gen(level)})


def product_of(powers: Iterable[tuple[Atom, fmpq]], poly: fmpq_mpoly = _UNIT) -> Value:
    return gathered([_product((), tuple(powers), _UNIT, poly, merged=False)])


def lone(atom: Atom, power: fmpq = ONE) -> Value:
    return product_of([(atom, power)])


def _product(
    left: Monomial, right: Monomial, a: fmpq_mpoly, b: fmpq_mpoly, merged: bool = True
) -> tuple[Monomial, fmpq_mpoly]:
    if len(a) * len(b) > 50 * MAX_PRODUCT:
        raise TooLarge("a polynomial has too many terms")
    poly = a * b
    if merged and not (left and right):
        return left or right, poly
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers[atom] + power if atom in powers else power
    for atom, power in powers.items():
        # Whole powers of a rational belong in the coefficient: sqrt(2)*sqrt(2) is 2.
        if atom.kind == "base" and isinstance(atom.argument, fmpq) and fits(atom.argument, power):
            poly *= atom.argument ** int(power.floor())
            powers[atom] = power - power.floor()
    return tuple(sorted(item for item in powers.items() if item[1])), poly


def fits(base: fmpq, exponent: fmpq) -> bool:
    """Whether the power is small enough to write out."""
    return abs(exponent) * (base.height_bits() - 1) <= MAX_BITS


def raised(value: Value, exponent: int) -> Value:
    """A non-negative whole power, multiplied out."""
    if isinstance(value, fmpq):
        return value**exponent
    if list(value.terms) == [()]:
        return polynomial(value.terms[()] ** exponent)
    if exponent <= 1:
        return value if exponent else ONE
    if len(value.terms) == 2:
        (left, a), (right, b) = value.terms.items()
        return total(
            product_of(
                [*((atom, e * n) for atom, e in left), *((atom, e * (exponent - n)) for atom, e in right)],
                a**n * b ** (exponent - n) * comb(exponent, n),
            )
            for n in range(exponent + 1)
        )
    half = raised(value, exponent // 2)
    return half * half * value if exponent % 2 else half * half


def as_polynomial(value: Value) -> fmpq_mpoly | None:
    terms = terms_of(value)
    return None if set(terms) - {()} else terms.get((), RING.constant(0))


def univariate(poly: fmpq_mpoly, level: int) -> fmpq_poly:
    """A polynomial that has no other variable."""
    if any(degree > 0 for other, degree in enumerate(poly.degrees()) if other != level):
        raise Undecided("a polynomial in several variables stands where one is needed")
    listed = [ZERO] * (max(poly.degrees()[level], 0) + 1)
    for exponents, coefficient in poly.terms():
        listed[exponents[level]] = coefficient
    return fmpq_poly(listed)


def coefficients(poly: fmpq_mpoly, level: int) -> list[Value]:
    """By rising power of one variable."""
    degree = int(max(poly.degrees()[level], 0))
    if poly.total_degree() <= degree and sum(poly.degrees()) <= degree:
        return [*univariate(poly, level).coeffs()] or [ZERO]
    rows: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(degree + 1)]
    for exponents, coefficient in poly.terms():
        rows[exponents[level]][(*exponents[:level], 0, *exponents[level + 1 :])] = coefficient
    return [polynomial(RING.from_dict(row)) for row in rows]


def derivative(value: Value, level: int) -> Value:
    if level not in levels(value):
        return ZERO
    parts = []
    for monomial, poly in terms_of(value).items():
        parts.append(gathered([(monomial, poly.derivative(level))]))
        for atom, power in monomial:
            if level in atom.levels:
                parts.append(product_of([*monomial, (atom, -ONE)], poly * power) * _slope(atom, level))
    return total(parts)


def _slope(atom: Atom, level: int) -> Value:
    inner = derivative(atom.argument, level)
    match atom.kind:
        case "base":
            return inner
        case "ln":
            return inner * lone(Atom("base", atom.argument), -ONE)
        case "exp":
            return inner * lone(atom)
        case "normal":
            bell = Atom("exp", atom.argument * atom.argument)
            return inner * product_of([(bell, -HALF), (Atom("pi"), -HALF), (Atom("base", fmpq(2)), -HALF)])
        case "gamma":
            return inner * lone(atom) * lone(Atom("psi0", atom.argument))
    return inner * lone(Atom(f"psi{atom.order + 1}", atom.argument))
