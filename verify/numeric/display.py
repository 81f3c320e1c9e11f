"""Exact values as text, with only correct digits."""

from flint import fmpq

from verify.numeric import balls
from verify.numeric.clearing import cleared
from verify.numeric.forms import Value, is_zero

_LONGEST_FRACTION = 160  # bits


def rational(value: Value) -> fmpq | None:
    """The value, if it is a rational, perhaps in disguise. A ball proposes it and algebra confirms it."""
    if isinstance(value, fmpq):
        return value
    if is_zero(cleared(value)[1]):
        return fmpq(0)
    enclosure = balls.ball(value, 128 if balls.is_dear(value) else 2048)
    if not (enclosure.is_finite() and fmpq(1, 2**999) < abs(enclosure) < 2**999):
        return None
    guess = balls.simplest(*balls.ends(enclosure))
    return guess if is_zero(cleared(value - guess)[1]) else None


def brief(value: Value, digits: int = 12) -> str:
    """A short fraction in full; anything else by its first digits, after a ~."""
    if isinstance(value, fmpq) and value.height_bits() <= _LONGEST_FRACTION:
        return str(value)
    if is_zero(cleared(value)[1]):
        return "0"
    return "~" + balls.accurate(value, 4 * digits).str(digits, radius=False)
