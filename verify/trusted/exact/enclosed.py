"""Rigorous numerical integration of a form that is analytic inside its range and may be singular at the ends.

Each half of the range is written in the distance d to its end, and then in y = -ln(d). That turns a power or
a logarithm of d into an entire function, which Arb integrates. What is left next to the end is bounded.
"""

from dataclasses import dataclass
from functools import cached_property
from math import factorial
from typing import Any

from flint import acb, arb, ctx, fmpq

from verify.trusted.errors import Undecided
from verify.trusted.exact import balls
from verify.trusted.exact.clearing import cleared
from verify.trusted.exact.forms import (
    ONE,
    ZERO,
    Atom,
    End,
    Value,
    as_polynomial,
    derivative,
    levels,
    lone,
    product_of,
    terms_of,
    total,
    univariate,
    variable,
)
from verify.trusted.exact.functions import polynomial_at
from verify.trusted.exact.limits import Approach
from verify.trusted.exact.region import Region
from verify.trusted.exact.remainders import remainder
from verify.trusted.precision import working_precision

MAX_EVALUATIONS = 30_000
_ROUNDS = 45
_STEEP = 100
_MAX_EXTRA_BITS = 30_000
_EXTRA_WORK = 20
_D = variable(0)
_DISTANCE = Atom("base", _D)


@dataclass(frozen=True)
class Integral:
    integrand: Value
    level: int
    low: End
    high: End

    def __post_init__(self) -> None:
        if not _is_elementary(self.integrand):
            raise Undecided("an integral of the Gamma function has no enclosure")

    def __str__(self) -> str:
        return f"{self.integrand}, {self.level}, {self.low}, {self.high}"

    @cached_property
    def halves(self) -> list[tuple["_Analytic", Value]]:
        """The integrand in the distance to each end, and how far that goes."""
        middle, halves = balls.between(self.low, self.high), []
        width: Value
        for end, side in ((self.low, 1), (self.high, -1)):
            if end is None:
                x, stretch, width = (
                    middle - (lone(_DISTANCE, -ONE) - 1) * side,
                    lone(_DISTANCE, fmpq(-2)),
                    ONE,
                )
            else:
                x, stretch, width = end + _D * side, ONE, (middle - end) * side
            halves.append((_Analytic(_moved(self.integrand, self.level, x) * stretch), width))
        return halves

    def ball(self) -> arb:
        try:
            return self._enclosure()
        except SystemError as error:
            # An interrupt that lands as Arb calls back is left pending, and comes out wrapped in this.
            cause: BaseException = error
            while isinstance(cause, SystemError) and cause.__cause__ is not None:
                cause = cause.__cause__
            raise cause from None

    def _enclosure(self) -> arb:
        goal, result, size = ctx.prec, arb(0), arb(0)
        with working_precision(goal + 20):
            tolerance = arb(2) ** -goal
            starts = [-balls.enclosure(width).log() for _, width in self.halves]
            for half, _ in self.halves:
                half.allowance = _EXTRA_WORK * ctx.prec**2
            size = sum((half.rough_size(y) for (half, _), y in zip(self.halves, starts, strict=True)), size)
            for (half, _), start in zip(self.halves, starts, strict=True):
                step = 6
                for _ in range(_ROUNDS):
                    stop = start.mid() + step
                    part = acb.integral(
                        half, start, stop, rel_tol=tolerance, abs_tol=(size * tolerance).mid(),
                        eval_limit=MAX_EVALUATIONS + 20 * goal, depth_limit=MAX_EVALUATIONS, use_heap=True,
                    ).real  # fmt: skip
                    error, half.interruption = half.interruption, None
                    if error is not None:
                        raise error
                    if not part.is_finite():
                        raise Undecided("an integral could not be enclosed")
                    result, size = result + part, size + part.abs_lower()
                    rest = remainder(half.form, stop)
                    if rest < size * tolerance:
                        break
                    start, step = stop, 3 * step
                result += rest.union(-rest)
        return result


def _is_elementary(value: Value) -> bool:
    """Built from the four functions that this module and `remainders` know."""
    return all(
        atom.kind in ("base", "ln", "exp", "normal") and _is_elementary(atom.argument)
        for monomial in terms_of(value)
        for atom, _ in monomial
        if atom.levels
    )


def _moved(value: Value, level: int, point: Value) -> Value:
    """A change of variable. Each atom keeps its sign, so none is asked for."""
    if level not in levels(value):
        return value
    return total(
        polynomial_at(poly, level, point)
        * product_of(
            (Atom(atom.kind, _moved(atom.argument, level, point)) if atom.levels else atom, power)
            for atom, power in monomial
        )
        for monomial, poly in terms_of(value).items()
    )


class _Analytic:
    """y -> d*form(d) at d = exp(-y), for complex balls. It is nan wherever it might not be analytic."""

    def __init__(self, form: Value) -> None:
        self.form = form
        self.end = Approach(Region(), 0, ZERO, 1)
        # How many times the precision may grow, to make up for cancellation at a small d.
        singular = any(power < -1 for m in terms_of(form) for atom, power in m if atom == _DISTANCE)
        self.cancels = _MAX_EXTRA_BITS if singular else 0
        self.largest = ONE
        self.allowance = 0  # for evaluations with thousands of extra bits, as along a tail like 1/ln(d)^2
        self.interruption: BaseException | None = None
        common, rest = cleared(form) if singular else ((), ONE)
        if len(terms_of(rest)) > 1 and levels(rest) and _is_regular(rest, self.end):
            # Terms that cancel at d = 0 go in as one factor. To the power 1, its sign does not matter.
            form, self.cancels = product_of([*common, (Atom("base", rest), ONE)]), 0
        self.top = _Sum(form * lone(_DISTANCE), self)

    def rough_size(self, start: arb) -> arb:
        """A guess on the low side, from the height of a narrow peak. It only sets the tolerance."""
        if self.largest <= _STEEP:
            return arb(0)
        bits = self.largest.height_bits()
        low, high = start.mid(), start.mid() + bits + 8
        for _ in range(bits + 10):
            a, b = ((2 * low + high) / 3).mid(), ((low + 2 * high) / 3).mid()
            left, right = (abs(self._at(acb(y))).lower() for y in (a, b))
            low, high = (a, high) if left < right else (low, b)
        return left / self.largest if left > 0 else arb(0)

    def __call__(self, y: acb, analytic: bool) -> acb:
        # Arb cannot pass an exception on, Ctrl-C included, so it is kept until Arb gives up.
        if self.interruption is None:
            try:
                return self._at(y)
            except BaseException as error:
                self.interruption = error
        return acb(arb.nan())

    def _at(self, y: acb) -> acb:
        extra = self.largest.height_bits()
        if self.cancels and y.real > 0 and y.rad() < 1:
            extra += min(3 * int(balls.exact(y.real.mid()).floor()), self.cancels * ctx.prec, _MAX_EXTRA_BITS)
            self.allowance -= (extra // 1000) ** 2
            if self.allowance < 0:
                raise Undecided("an integral converges too slowly to be enclosed")
        with working_precision(ctx.prec + extra):
            return self.top(-y, (-y).exp())


class _Sum:
    """A form, as a function of ln(d) and d. One that is regular at 0 needs no ln(d)."""

    def __init__(self, form: Value, owner: _Analytic, centred: bool = True) -> None:
        self.terms: list[Any] = []
        for monomial, poly in terms_of(form).items():
            listed = univariate(poly, 0).coeffs()
            lowest = next(index for index, coefficient in enumerate(listed) if coefficient)
            constant = product_of(factor for factor in monomial if not factor[0].levels)
            parts = [(_Factor(atom, owner), e) for atom, e in monomial if atom.levels and atom != _DISTANCE]
            steepest = max((abs(e) for _, e in monomial), default=ZERO)
            owner.largest = max(owner.largest, fmpq(steepest.ceil()))
            power = dict(monomial).get(_DISTANCE, ZERO) + lowest
            exponential = [(factor, e) for factor, e in parts if _is_exponential(factor.kind, e)]
            plain = [(factor, e) for factor, e in parts if not _is_exponential(factor.kind, e)]
            rate = _Sum(_rate(exponential, power), owner, False) if centred and steepest > _STEEP else None
            self.terms.append((listed[lowest:][::-1], constant, power, plain, exponential, rate))

    def __call__(self, log: acb | None, d: acb) -> acb:
        result = acb(0)
        for listed, constant, power, plain, exponential, rate in self.terms:
            term = acb(0)
            for coefficient in listed:
                term = term * d + coefficient
            if log is None:
                term, power = term * balls.whole_power(d, int(power.p)), ZERO
            for factor, e in plain:
                inner = factor.value(log, d)
                term *= balls.whole_power(inner, int(e.p)) if e.q == 1 and e > 0 else (_log(inner) * e).exp()
            exponent = _exponent(exponential, power, log, d)
            if rate and log is not None and exponent.is_finite() and exponent.rad() > 1:
                # The mean value form: huge powers that nearly cancel swamp the direct enclosure.
                centre = log.mid()
                other = _exponent(exponential, power, centre, centre.exp()) + rate(log, d) * (log - centre)
                exponent = other if other.is_finite() and other.rad() < exponent.rad() else exponent
            result += term * _exp(exponent) * balls.enclosure(constant)
        return result


def _is_exponential(kind: str, power: fmpq) -> bool:
    return kind == "exp" or (kind == "base" and not (power.q == 1 and 0 < power <= _STEEP))


def _rate(factors: list[tuple["_Factor", fmpq]], power: fmpq) -> Value:
    """The derivative of the product's logarithm with respect to ln(d), over one denominator."""
    slopes = (
        derivative(f.argument, 0) * e * (ONE if f.kind == "exp" else lone(Atom("base", f.argument), -ONE))
        for f, e in factors
    )
    common, rest = cleared(total(slopes) * _D + power)
    return product_of(common) * rest


def _exponent(factors: list[tuple["_Factor", fmpq]], power: fmpq, log: acb | None, d: acb) -> acb:
    # Collecting the powers of d first keeps a wide ln(d) from being counted twice.
    order = sum((factor.order * e for factor, e in factors), power)
    return sum((factor.log_of_scaled(log, d) * e for factor, e in factors), _times(log, order))


def _times(log: acb | None, order: fmpq) -> acb:
    return acb(0) if log is None else log * order


def _exp(z: acb) -> acb:
    """Arb rounds the midpoint of a wide ball to 30 bits, which is too few for a huge exponent."""
    return z.mid().exp() * (z - z.mid()).exp() if z.is_finite() else acb(arb.nan())


def _log(z: acb) -> acb:
    return z.log() if z.real > 0 else acb(arb.nan())


class _Factor:
    """An atom. A positive argument is written d^order times a function that stays away from zero."""

    def __init__(self, atom: Atom, owner: _Analytic) -> None:
        self.kind, self.order, self.taylor = atom.kind, ZERO, None
        self.argument = atom.argument
        if atom.kind in ("base", "ln") and (lead := owner.end.leading(atom.argument)) and not lead.flat:
            self.order = lead.power
        if self.order > 0 and as_polynomial(atom.argument) is None:
            if self.order.q == 1 and self.order <= 8 and _is_regular(atom.argument, owner.end):
                high = atom.argument
                for _ in range(int(self.order.p)):
                    high = derivative(high, 0)
                self.taylor = _Sum(high * fmpq(1, factorial(int(self.order.p))), owner)
            owner.cancels = max(owner.cancels, int(self.order.p) if self.taylor else _MAX_EXTRA_BITS)
        self.scaled = _Sum(atom.argument * lone(_DISTANCE, -self.order), owner)

    def _scaled(self, log: acb | None, d: acb) -> acb:
        direct = self.scaled(log, d)
        if self.taylor is None or direct.rad() < arb(2) ** (-ctx.prec * 3 // 4):
            return direct
        # Taylor's remainder is a mean of the derivative between 0 and d.
        other = self.taylor(None, d.union(acb(0)))
        return direct if direct.is_finite() and not other.rad() < direct.rad() else other

    def log_of_scaled(self, log: acb | None, d: acb) -> acb:
        return self._scaled(log, d) if self.kind == "exp" else _log(self._scaled(log, d))

    def value(self, log: acb | None, d: acb) -> acb:
        scaled = self._scaled(log, d)
        if self.kind == "base":
            return scaled * _times(log, self.order).exp()
        if self.kind == "ln":
            return _log(scaled) + _times(log, self.order)
        return (-scaled / arb(2).sqrt()).erfc() / 2


def _is_regular(value: Value, end: Approach) -> bool:
    """Analytic at d = 0 as written: no argument of a power or a logarithm vanishes there."""
    return all(
        _is_regular(atom.argument, end)
        and (atom.kind not in ("base", "ln") or end.limit_sign(atom.argument) > 0)
        for monomial in terms_of(value)
        for atom, _ in monomial
        if atom.levels
    )
