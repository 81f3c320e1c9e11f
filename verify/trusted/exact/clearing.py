"""Clearing denominators and common factors, so that a form that is zero in disguise shows it."""

from math import comb

from flint import fmpq, fmpq_poly

from verify.trusted.exact.forms import (
    ONE,
    ZERO,
    Atom,
    Form,
    Monomial,
    TooLarge,
    Value,
    gathered,
    lone,
    product_of,
    raised,
    terms_of,
    total,
)

# Powers of one base that lie further apart stay apart: 1 + q^1000 is easier than its expansion.
MAX_GAP = 150
MAX_TERMS = 2_000
_ROUNDS = 12
_MAX_WORK = 100_000  # products of two terms


def cleared(value: Value) -> tuple[Monomial, Value]:
    """A product of atoms, and the rest, which has no denominator and no atom common to all its terms.

    Where that would take too long, the rest is the whole value.
    """
    try:
        return _cleared(value)
    except TooLarge:
        return (), value


def _cleared(value: Value) -> tuple[Monomial, Value]:
    common: dict[Atom, fmpq] = {}
    for _ in range(_ROUNDS):
        if not isinstance(value, Form) or list(value.terms) == [()]:
            break
        rows = [dict(monomial) for monomial in value.terms]
        atoms = sorted({atom for row in rows for atom in row})
        _afford(len(rows) * len(atoms) // 10)
        for atom in atoms:
            if lowest := min(row.get(atom, ZERO) for row in rows):
                common[atom] = common.get(atom, ZERO) + lowest
                for row in rows:
                    row[atom] = row.get(atom, ZERO) - lowest
        factors = _multiplied_out(rows, atoms)
        value = total(
            product_of(row.items(), poly) * factor
            for row, poly, factor in zip(rows, value.terms.values(), factors, strict=True)
        )
        if all(factor is ONE for factor in factors):
            break
    return tuple(sorted(item for item in common.items() if item[1])), value


def _afford(work: int) -> None:
    if work > _MAX_WORK:
        raise TooLarge("an exact expression has too many terms")


def _multiplied_out(rows: list[dict[Atom, fmpq]], atoms: list[Atom]) -> list[Value]:
    """Take whole powers out of each row, and return what they multiply out to."""
    factors: list[Value] = [ONE] * len(rows)
    work = 0
    for atom in atoms:
        floors = _floors({row.get(atom, ZERO) for row in rows}) if atom.kind == "base" else {}
        for index, row in enumerate(rows):
            power = row.get(atom, ZERO)
            if atom.kind == "algebraic" and atom.data[0].degree() <= power <= MAX_TERMS:
                remainder = fmpq_poly([0, 1]) ** int(power.p) % atom.data[0]
                factors[index] *= total(c * lone(atom, fmpq(i)) for i, c in enumerate(remainder.coeffs()))
                row[atom] = ZERO
            elif (gap := int((power - floors.get(power, power)).p)) and is_small(atom.argument, gap):
                factor = raised(atom.argument, gap)
                _afford(work := work + len(terms_of(factors[index])) * len(terms_of(factor)))
                factors[index] *= factor
                row[atom] = floors[power]
    return factors


def _floors(powers: set[fmpq]) -> dict[fmpq, fmpq]:
    """For each power, the lowest that it reaches by short whole steps."""
    floors: dict[fmpq, fmpq] = {}
    last: dict[fmpq, tuple[fmpq, fmpq]] = {}
    for power in sorted(powers):
        fraction = power - power.floor()
        previous, floor = last.get(fraction, (fraction, fraction))
        floors[power] = floor if power - previous <= MAX_GAP else power
        last[fraction] = power, floors[power]
    return floors


def is_small(value: Value, exponent: int, limit: int = MAX_TERMS) -> bool:
    """Whether a whole power is cheap to multiply out."""
    terms = terms_of(value)
    if exponent > limit or any(exponent * poly.total_degree() > 4 * limit for poly in terms.values()):
        return False
    return comb(exponent + len(terms) - 1, exponent) <= limit


def ratio(a: Value, b: Value) -> fmpq | None:
    """The rational r with a = r*b term by term, if there is one."""
    left, right = terms_of(a), terms_of(b)
    if not right or left.keys() != right.keys():
        return None
    first = next(iter(right))
    candidate = left[first].leading_coefficient() / right[first].leading_coefficient()
    return candidate if all(left[m] == poly * candidate for m, poly in right.items()) else None


def normalised(value: Form) -> tuple[fmpq, Value]:
    """A positive rational, and a form that is the same for all positive multiples of this one."""
    scale = abs(value.terms[min(value.terms)].leading_coefficient())
    return scale, gathered((monomial, poly / scale) for monomial, poly in value.terms.items())
