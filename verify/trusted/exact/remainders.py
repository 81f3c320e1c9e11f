"""A bound on the integral of a form over 0 < d <= exp(-L), next to an end where it may be singular."""

from typing import NamedTuple

from flint import arb, fmpq, fmpq_mpoly

from verify.trusted.exact import balls
from verify.trusted.exact.forms import (
    ONE,
    ZERO,
    Atom,
    Monomial,
    Value,
    derivative,
    levels,
    lone,
    terms_of,
    total,
    univariate,
    variable,
)
from verify.trusted.exact.limits import Approach
from verify.trusted.exact.region import Region

_DISTANCE = Atom("base", variable(0))
_MAX_CANCELLATIONS = 6


class Scaled(NamedTuple):
    """Throughout the range, the function over d^power*ln(1/d)^logs lies in the ball."""

    ball: arb
    power: fmpq = ZERO
    logs: fmpq = ZERO


_UNKNOWN = Scaled(arb.nan())


def remainder(form: Value, start: arb) -> arb:
    """At least the integral of |form| over 0 < d <= exp(-start); infinite if no bound is found."""
    if start > 1:
        ball, power, logs = _Near(start).form(form)
        size = ball.abs_upper() * start ** arb(logs)
        rate = power + 1 - max(logs, ZERO) / start
        if ball.is_finite() and rate > 0:
            return (size * (-start * (power + 1)).exp() / rate).upper()
        if ball.is_finite() and power == -1 and logs < -1:
            return (size * start / (-logs - 1)).upper()
    return arb.pos_inf()


class _Near:
    def __init__(self, start: arb) -> None:
        self.start, self.end = start, Approach(Region(), 0, ZERO, 1)

    def span(self, power: fmpq, logs: fmpq) -> arb:
        """All values of d^power*ln(1/d)^logs, if that falls with d."""
        if not power and not logs:
            return arb(1)
        if power >= 0 and (logs <= 0 or self.start * power > logs):
            return ((-self.start * power).exp() * self.start ** arb(logs)).union(arb(0))
        return arb.nan()

    def plain(self, scaled: Scaled) -> arb:
        return scaled.ball * self.span(scaled.power, scaled.logs)

    def form(self, value: Value, depth: int = 0) -> Scaled:
        if not levels(value):
            return Scaled(balls.enclosure(value))
        parts = [self._term(*item, depth) for item in terms_of(value).items()]
        _, power, logs = min(parts, key=lambda part: (part.power, -part.logs))
        ball = sum((part.ball * self.span(part.power - power, part.logs - logs) for part in parts), arb(0))
        if len(parts) > 1 and not logs and depth < _MAX_CANCELLATIONS and not balls.ball_sign(ball):
            # If the largest terms cancel, the function is the integral of its derivative from 0.
            scaled = value * lone(_DISTANCE, -power)
            lead = self.end.leading(scaled)
            if lead is not None and lead.order > (0, ZERO, ZERO):
                slope = self.form(derivative(scaled, 0), depth + 1)
                if slope.power > -1 and not slope.logs:
                    return Scaled(slope.ball / (slope.power + 1), power + slope.power + 1)
        return Scaled(ball, power, logs)

    def _term(self, monomial: Monomial, poly: fmpq_mpoly, depth: int) -> Scaled:
        listed = univariate(poly, 0).coeffs()
        lowest = next(index for index, coefficient in enumerate(listed) if coefficient)
        ball, d = arb(0), self.span(ONE, ZERO)
        for coefficient in reversed(listed[lowest:]):
            ball = ball * d + coefficient
        parts = [self._atom(atom, e, depth) for atom, e in monomial if atom.kind != "exp"]
        parts.append(
            self._exp(self.form(total(a.argument * e for a, e in monomial if a.kind == "exp"), depth))
        )
        power, logs = fmpq(lowest), ZERO
        for part in parts:
            ball, power, logs = ball * part.ball, power + part.power, logs + part.logs
        return Scaled(ball, power, logs)

    def _atom(self, atom: Atom, exponent: fmpq, depth: int) -> Scaled:
        if not atom.levels:
            return Scaled(balls.enclosure(lone(atom, exponent)))
        inner = self.form(atom.argument, depth)
        if atom.kind == "ln":
            inner = self._ln(inner, atom.argument, depth)
            ball = balls.whole_power(inner.ball, int(exponent.p))
        else:
            inner = self._normal(inner) if atom.kind == "normal" else inner
            ball = balls.positive_power(inner.ball, exponent)
        return Scaled(ball, inner.power * exponent, inner.logs * exponent)

    def _ln(self, inner: Scaled, argument: Value, depth: int) -> Scaled:
        if inner.power or inner.logs:
            # ln(L)/L lies in [0, 1/2], and 1/L in [0, 1/start].
            rest = inner.ball.log() * self.span(ZERO, -ONE) + inner.logs * arb(0).union(arb(1) / 2)
            return Scaled(rest - inner.power, logs=ONE)
        if balls.ball_sign(inner.ball - 1):
            return Scaled(inner.ball.log())
        # ln(g) is (g - 1)/x for some x between 1 and g.
        small = self.form(argument - 1, depth)
        return small._replace(ball=small.ball / inner.ball.union(arb(1))) if inner.ball > 0 else _UNKNOWN

    def _exp(self, inner: Scaled) -> Scaled:
        if inner.power >= 0:
            return Scaled(self.plain(inner).exp())
        if inner.logs < 0 or not inner.ball < 0:
            return _UNKNOWN
        # For u >= v and n <= c*v, exp(-c*u) <= exp(-c*v)*(u/v)^-n.
        least = (-self.start * inner.power).exp()
        height = (-inner.ball).lower() * least
        n = 1000 if height > 1000 else max(int(balls.ends(height)[0].floor()), 0)
        return Scaled(((-height).exp() * least**n).union(arb(0)), -inner.power * n)

    def _normal(self, inner: Scaled) -> Scaled:
        if inner.power >= 0 and (plain := self.plain(inner)).is_finite():
            return Scaled((-plain / arb(2).sqrt()).erfc() / 2)
        if inner.ball < 0 and inner.power < 0 <= inner.logs:
            bell = self._exp(Scaled(-inner.ball * inner.ball / 2, 2 * inner.power))
            return bell._replace(ball=bell.ball.union(arb(0)))
        return Scaled(arb(1).union(arb(1) / 2 if inner.ball > 0 else arb(0)))
