"""Floating-point quadrature for the second path. It shares no code with the exact evaluator."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import Any

from mpmath import MPContext
from mpmath.calculus.quadrature import GaussLegendre

from verify.trusted.errors import Undecided, Undefined

Real = Any  # an mpf of the context at hand
Function = Callable[[Real], Real]

_MAX_EXTRA_BITS = 6000
_MAX_DEPTH = 60
_SMOOTH_DEPTH = 3
_GRID = 32


class _Unsettled(Undecided):
    pass


@lru_cache(maxsize=32)
def _rule(degree: int, bits: int) -> list[tuple[Any, Any]]:
    return [(x._mpf_, w._mpf_) for x, w in GaussLegendre(MPContext()).calc_nodes(degree, bits)]


class Quadrature:
    """Adaptive Gauss-Legendre rules. mpmath's `quad` has an absolute goal and misjudges singular ends."""

    def __init__(self, mp: Any, tolerance: Real) -> None:
        self.mp, self.tolerance, self.bits = mp, tolerance, mp.prec
        self.rules = {
            degree: [(mp.make_mpf(x), mp.make_mpf(w)) for x, w in _rule(degree, mp.prec + 20)]
            for degree in (2, 3, 4)
        }

    def _panel(self, f: Function, a: Real, b: Real, floor: Real) -> tuple[Real, Real, bool]:
        """The integral, that of the absolute value, and whether two rules agree."""
        centre, half, previous = (a + b) / 2, (b - a) / 2, None
        for rule in self.rules.values():
            terms = [w * f(centre + half * x) for x, w in rule]
            value, size = half * self.mp.fsum(terms), half * self.mp.fsum(terms, absolute=True)
            if previous is not None and abs(value - previous) <= self.tolerance * max(size, floor):
                return value, size, True
            previous = value
        return value, size, False

    def _adaptive(
        self, f: Function, a: Real, b: Real, floor: Real, deepest: int = _MAX_DEPTH
    ) -> tuple[Real, Real]:
        result = settled = self.mp.zero
        waiting = [(*self._panel(f, a, b, floor), a, b, 0)]
        while waiting:
            # The largest panel first, so that negligible ones are soon seen to be so.
            waiting.sort(key=lambda panel: panel[1])
            value, size, agreed, a, b, depth = waiting.pop()
            if agreed or size < self.tolerance * max(floor, settled):
                result, settled = result + value, settled + size
                continue
            if depth >= deepest:
                raise _Unsettled("the quadrature does not settle")
            for low, high in pairwise((a, (a + b) / 2, b)):
                waiting.append((*self._panel(f, low, high, max(floor, settled)), low, high, depth + 1))
        return result, settled

    def integral(self, f: Function, points: list[Real]) -> Real:
        """Over consecutive points, between which f is smooth. The first and last may be infinite."""
        result = floor = self.mp.zero
        for a, b in pairwise(points):
            agreed = False
            if self.mp.isfinite(b - a):
                # More bits mean a difference quotient, and x^c may be smooth where its slope in c is not.
                if self.mp.prec < 4 * self.bits:
                    with suppress(_Unsettled):
                        value, size = self._adaptive(f, a, b, floor, _SMOOTH_DEPTH)
                        agreed = True
                middle = (a + b) / 2
            else:
                middle = a + 1 if self.mp.isfinite(a) else b - 1 if self.mp.isfinite(b) else self.mp.zero
            halves = [(value, size)] if agreed else [self._towards(f, middle, end, floor) for end in (a, b)]
            result += sum(half[0] for half in halves)
            floor += sum(half[1] for half in halves)
        return result

    def _towards(self, f: Function, start: Real, end: Real, floor: Real) -> tuple[Real, Real]:
        """From `start` to an end that may be singular, in the logarithm of the distance to it."""
        mp = self.mp

        def stretched(y: Real) -> Real:
            if mp.isinf(end):
                return f(start + mp.sign(end) * mp.expm1(y)) * mp.exp(y)
            distance = (start - end) * mp.exp(-y)
            with mp.workprec(mp.prec + min(int(1.5 * y), _MAX_EXTRA_BITS)):
                return f(end + distance) * abs(distance)

        result = whole = previous = mp.zero
        low, high, growing = 0, 2, 0
        while high < (2**40 if end == 0 else _MAX_EXTRA_BITS // 2):
            value, size = self._adaptive(stretched, mp.mpf(low), mp.mpf(high), floor + whole)
            result, whole = result + value, whole + size
            if (
                high > 8
                and size <= previous
                and abs(stretched(mp.mpf(high))) * high <= self.tolerance * (floor + whole)
            ):
                return result, whole
            growing = growing + 1 if size > previous else 0
            if (
                high > 500
                and growing >= 4
                and abs(stretched(mp.mpf(high))) * 1.0001 >= abs(stretched(mp.mpf(low)))
            ):
                raise Undefined("an integral diverges")
            low, high, previous = high, 3 * high, size
        raise Undecided("the quadrature does not settle at an end")

    def grid(self, low: Real, high: Real) -> list[Real]:
        """Points of a closed range: evenly spread, and crowded towards the ends."""
        mp = self.mp
        if mp.isinf(high - low):
            far = [mp.mpf(4) ** power for power in range(-6, 7)]
            centre = low if mp.isfinite(low) else high if mp.isfinite(high) else mp.zero
            return sorted(x for step in (0, *far, *(-x for x in far)) if low <= (x := centre + step) <= high)
        near = [mp.mpf(2) ** -power for power in (7, 10, 15, 22, 30, 40)]
        shares = [mp.mpf(step) / _GRID for step in range(1, _GRID)] + near + [1 - x for x in near]
        return sorted({low, high, *(low + (high - low) * share for share in shares)}) if low <= high else []

    def zeros(self, f: Callable[[Real], Real | None], points: list[Real]) -> list[Real]:
        """Where f changes sign between neighbouring points. It returns None where it has no value."""
        samples = [(x, y) for x in points if (y := f(x)) is not None]
        found = [x for (_, before), (x, y) in pairwise(samples) if before and not y]
        found += [x for (x, y), (_, after) in pairwise(samples) if after and not y]
        for (a, left), (b, right) in pairwise(samples):
            if left * right >= 0:
                continue
            x = (a * right - b * left) / (right - left)
            for _ in range(self.bits):
                y = f(x)
                if not y or abs(y) < abs(right - left) * self.mp.eps * 2**10:
                    break
                a, b = (x, b) if y * left > 0 else (a, x)
                x = (a + b) / 2
            found.append(x)
        return found
