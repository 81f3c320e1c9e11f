"""How a form behaves as one variable nears an end of its cell."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import functions
from verify.trusted.exact.cells import Cells
from verify.trusted.exact.forms import (
    ONE,
    ZERO,
    Atom,
    End,
    Monomial,
    Value,
    coefficients,
    derivative,
    levels,
    lone,
    terms_of,
    total,
    variable,
)

_MAX_CANCELLATIONS = 8
_UNKNOWN = "the behaviour of a function at an end of its range could not be found"


class Leading(NamedTuple):
    """coefficient * d^power * ln(1/d)^logs, as the distance d falls to 0. The coefficient is not zero.

    With `flat` 1 or -1 the function is smaller or larger than every power, and only its sign is known.
    """

    coefficient: Value
    power: fmpq = ZERO
    logs: fmpq = ZERO
    flat: int = 0

    @property
    def order(self) -> tuple[int, fmpq, fmpq]:
        """The lower, the larger the function."""
        return (self.flat, ZERO, ZERO) if self.flat else (0, self.power, -self.logs)

    def times(self, other: Leading) -> Leading:
        if self.flat * other.flat < 0:
            raise Undecided(_UNKNOWN)
        coefficient = self.coefficient * other.coefficient
        return Leading(coefficient, self.power + other.power, self.logs + other.logs, self.flat or other.flat)


_FINITE = Leading(ONE).order


class Approach(NamedTuple):
    """The variable is end + side*d; for an infinite end, which is None, it is -side/d."""

    region: Cells
    level: int
    end: End
    side: int

    def limit(self, value: Value) -> tuple[int, Value]:
        """(0, the limit), or (1, 0) and (-1, 0) for the two infinities."""
        if self.end is not None:
            try:
                return 0, functions.substitute(value, self.level, self.end, self.region)
            except Undefined:
                pass
        lead = self.leading(value)
        if lead is None or lead.order > _FINITE:
            return 0, ZERO
        return (0, lead.coefficient) if lead.order == _FINITE else (self.region.sign(lead.coefficient), ZERO)

    def limit_sign(self, value: Value) -> int:
        infinite, finite = self.limit(value)
        return infinite or self.region.sign(finite)

    def is_integrable(self, value: Value) -> bool:
        lead = self.leading(value)
        return lead is None or lead.order > (0, ONE if self.end is None else -ONE, ONE)

    def leading(self, value: Value, depth: int = 0) -> Leading | None:
        """None for a function that is zero near the end."""
        if self.level not in levels(value):
            return Leading(value) if self.region.sign(value) else None
        self.region.spend(len(terms_of(value)))
        leads = [lead for item in terms_of(value).items() if (lead := self._term(*item, depth)) is not None]
        if not leads:
            return None
        first = min(leads, key=lambda lead: lead.order)
        largest = [lead.coefficient for lead in leads if lead.order == first.order]
        if first.flat:
            if len(set(map(self.region.sign, largest))) > 1:
                raise Undecided(_UNKNOWN)
            return first
        if len(largest) == 1 or self.region.sign(total(largest)):
            return first._replace(coefficient=total(largest))
        if first.logs or depth >= _MAX_CANCELLATIONS:
            raise Undecided(_UNKNOWN)
        return self._by_lhopital(value, first.power, depth + 1)

    def _by_lhopital(self, value: Value, power: fmpq, depth: int) -> Leading | None:
        """The value over d^power tends to zero, so it is the integral of its derivative."""
        x = variable(self.level)
        if self.end is None:
            scaled, stretch = value * lone(Atom("base", x * -self.side), power), -2
        else:
            scaled, stretch = value * lone(Atom("base", (x - self.end) * self.side), -power), 0
        slope = self.leading(derivative(scaled, self.level) * self.side, depth)
        if slope is None or slope.flat > 0:
            return slope
        raised = slope.power + stretch + 1
        if slope.flat or raised <= 0:
            raise Undecided(_UNKNOWN)
        return Leading(slope.coefficient * (1 / raised), raised + power, slope.logs)

    def _term(self, monomial: Monomial, poly: fmpq_mpoly, depth: int) -> Leading | None:
        parts = [self._polynomial(poly)]
        parts += [self._atom(atom, e, depth) for atom, e in monomial if atom.kind != "exp"]
        parts.append(self._exp(total(a.argument * e for a, e in monomial if a.kind == "exp"), depth))
        result = Leading(ONE)
        for part in parts:
            if part is None:
                return None
            result = result.times(part)
        return result

    def _polynomial(self, poly: fmpq_mpoly) -> Leading | None:
        if self.end is None:
            for degree, coefficient in reversed(list(enumerate(coefficients(poly, self.level)))):
                if self.region.sign(coefficient):
                    return Leading(coefficient * (-self.side) ** degree, fmpq(-degree))
            return None
        degree = 0
        while not poly.is_zero():
            if self.region.sign(coefficient := functions.polynomial_at(poly, self.level, self.end)):
                return Leading(coefficient, fmpq(degree))
            degree += 1
            poly = poly.derivative(self.level) * fmpq(self.side, degree)
        return None

    def _exp(self, exponent: Value, depth: int) -> Leading:
        if self.level not in levels(exponent):
            return Leading(functions.exp(exponent))
        lead = self.leading(exponent, depth)
        if lead is None or lead.order >= _FINITE:
            return Leading(functions.exp(lead.coefficient) if lead and lead.order == _FINITE else ONE)
        if not lead.flat and not lead.power:
            raise Undecided(_UNKNOWN)
        return Leading(ONE, flat=-self.region.sign(lead.coefficient))

    def _atom(self, atom: Atom, exponent: fmpq, depth: int) -> Leading | None:
        if self.level not in atom.levels:
            return (
                self.leading(lone(atom, exponent)) if not atom.is_positive else Leading(lone(atom, exponent))
            )
        lead = self.leading(atom.argument, depth)
        if atom.kind == "normal":
            lead = self._normal(lead)
        elif atom.kind not in ("base", "ln"):
            if lead is None or lead.order != _FINITE:
                raise Undecided(_UNKNOWN)
            if not self.region.sign(
                limit := functions.applied(atom, lead.coefficient, exponent, self.region)
            ):
                raise Undecided(_UNKNOWN)
            return Leading(limit)
        elif lead is None or (atom.kind == "ln" and lead.flat):
            raise Undecided(_UNKNOWN)
        elif atom.kind == "ln":
            if lead.power:
                lead = Leading(-lead.power, logs=ONE)
            elif lead.logs:
                raise Undecided(_UNKNOWN)
            elif self.region.sign(lead.coefficient - 1):
                lead = Leading(functions.ln(lead.coefficient, self.region))
            elif (lead := self.leading(atom.argument - 1, depth)) is None:
                return None
        coefficient = functions.power(lead.coefficient, exponent, self.region)
        flat = lead.flat if exponent > 0 else -lead.flat
        return Leading(coefficient, lead.power * exponent, lead.logs * exponent, flat)

    def _normal(self, lead: Leading | None) -> Leading:
        if lead is None or lead.order >= _FINITE:
            return Leading(functions.normal_cdf(lead.coefficient if lead and lead.order == _FINITE else ZERO))
        if self.region.sign(lead.coefficient) > 0:
            return Leading(ONE)
        if not lead.flat and not lead.power:
            raise Undecided(_UNKNOWN)
        return Leading(ONE, flat=1)
