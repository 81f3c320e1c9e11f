"""Tanh-sinh quadrature in Arb's numbers. A result's radius is an estimate of its error, not a bound."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import lru_cache
from itertools import count, pairwise

from flint import arb, ctx

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.precision import working_precision

Function = Callable[[arb], arb]
Integrand = Callable[[arb, arb], arb]  # the point, and an error that would not matter there

_FIRST_LEVEL = 3
_LEAST_REACH, _MAX_REACH = 4, 9  # to within 10^-37 of an end, and 10^-5500
_MAX_EXTRA_BITS = 20_000
_GRID = 24


@lru_cache(maxsize=2**15)
def _node(t: float, bits: int) -> tuple[arb, arb, int]:
    """The odds e^(-pi*sinh(t)), the rate at which their logarithm falls, and how many bits down they are."""
    depth = arb.pi() * arb(t).sinh()
    return (
        (-depth).exp().mid(),
        (arb.pi() * arb(t).cosh()).mid(),
        min(int(1.5 * float(depth)), _MAX_EXTRA_BITS),
    )


def integral(f: Integrand, low: arb, high: arb, goal: int, levels: int, enough: arb) -> arb:
    """Of a function that is smooth inside, to `goal` bits or to within `enough`. One end may be infinite.

    The nodes crowd towards both ends, so a singularity or a narrow peak there is seen at any scale.
    """
    bits, tolerance = ctx.prec, arb(2) ** -goal
    finite, width = low.is_finite() and high.is_finite(), high - low
    start, way = (low, 1) if low.is_finite() else (high, -1)
    total = size = arb(0)  # in units of the step
    allowed = enough

    def add(t: float, side: int) -> arb:
        nonlocal total, size
        odds, rate, depth = _node(t, bits)
        with working_precision(bits + depth) if t > _LEAST_REACH else nullcontext():
            if finite:
                distance = width * odds / (1 + odds)
                x, weight = low + distance if side < 0 else high - distance, distance * rate / (1 + odds)
            else:
                distance = odds if side < 0 else 1 / odds
                x, weight = start + way * distance, distance * rate
            term = f(x.mid(), allowed / weight / 16) * weight
        if not term.is_finite():
            raise Undefined("an integrand has no value somewhere")
        total, size = total + term, size + abs(term.mid())
        return abs(term.mid())

    add(0, 1)
    reach, beyond = {}, arb(0)
    for side in (-1, 1):
        for step in count(1):
            allowed = enough.max(tolerance * size / 4).mid()
            if (last := add(step / 4, side)) <= allowed / 4 and step >= 4 * _LEAST_REACH:
                break
            if step == 4 * _MAX_REACH:
                raise Undecided("an integral does not settle at an end: it may diverge")
        reach[side], beyond = step / 4, beyond + last
    change = size
    for level in range(_FIRST_LEVEL, levels + 1):
        before, last_change = total, change
        for side, far in reach.items():
            for odd in range(1, int(far * 2**level), 2):
                add(odd / 2**level, side)
        change = abs((total - 2 * before).mid()) / 2**level
        allowed = enough.max(tolerance * size / 2**level).mid()
        if change <= allowed:
            return total / 2**level + arb(0, (change + beyond + tolerance * size / 2**level).upper())
    return total / 2**levels + arb(0, (change if 16 * change < last_change else size / 2**levels).upper())


def landmarks(g: Function, low: arb, high: arb, turning: bool) -> list[arb]:
    """The zeros of g inside the range, and with `turning` its peaks and troughs, as far as a grid shows."""
    grid = _grid(low, high)

    def slope(x: arb) -> arb:
        step = (abs(x) + (high - low if (high - low).is_finite() else 1)) * arb(2) ** (-ctx.prec // 2)
        return g((x + step).mid()) - g((x - step).mid())

    turns = _zeros(slope, grid) if turning else []
    return [x for x in (*turns, *_zeros(g, sorted([*grid, *turns]))) if low < x < high]


def _grid(low: arb, high: arb) -> list[arb]:
    if (high - low).is_finite():
        near = [arb(2) ** -power for power in (8, 16, 32, 64)]
        shares = [*(arb(step) / _GRID for step in range(1, _GRID)), *near, *(1 - x for x in near)]
        return sorted((low + (high - low) * share).mid() for share in shares)
    centre = low if low.is_finite() else high if high.is_finite() else arb(0)
    steps = [arb(2) ** power for power in (-64, -32, -16, *range(-8, 16), *range(16, 130, 8))]
    return sorted(x for step in (*steps, *(-x for x in steps)) if low < (x := (centre + step).mid()) < high)


def _zeros(g: Function, points: list[arb]) -> list[arb]:
    def height(x: arb) -> arb | None:
        try:
            y = g(x)
        except Undefined:
            return None
        return None if not y.is_finite() else y.mid() if y > 0 or y < 0 else arb(0)

    samples = [(x, y) for x in points if (y := height(x)) is not None]
    found = []
    for (a, left), (b, right) in pairwise(samples):
        if (left == 0) != (right == 0):
            found.append(a if left == 0 else b)
        if not left * right < 0:
            continue
        for step in range(2 * ctx.prec):  # by secants, with a bisection in between in case they stall
            x = ((a + b) / 2 if step % 3 == 2 else (a * right - b * left) / (right - left)).mid()
            if (y := height(x)) is None or y == 0 or not a < x < b:
                break
            a, left, b, right = (x, y, b, right / 2) if y * left > 0 else (a, left / 2, x, y)
        found.append(x)
    return found
