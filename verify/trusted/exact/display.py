"""Exact values as text, with only correct digits."""

import math

from flint import arb, fmpq

from verify.trusted.errors import Undecided
from verify.trusted.exact import balls
from verify.trusted.exact.clearing import cleared
from verify.trusted.exact.forms import HALF, Value, is_zero
from verify.trusted.precision import working_precision

_LONGEST_FRACTION = 160  # bits


def rational(value: Value) -> fmpq | None:
    """The value, if it is a rational, perhaps in disguise. A ball proposes it and algebra confirms it."""
    if isinstance(value, fmpq):
        return value
    if _vanishes(value):
        return fmpq(0)
    enclosure = balls.ball(value, 128 if balls.is_dear(value) else 2048)
    if not (enclosure.is_finite() and fmpq(1, 2**999) < abs(enclosure) < 2**999):
        return None
    guess = balls.simplest(*balls.ends(enclosure))
    # Every ball holds a rational. Algebra is dear, so it is asked only about one too simple for chance.
    striking = enclosure.rad() * guess.q**2 < fmpq(1, 1000)
    return guess if striking and is_zero(cleared(value - guess)[1]) else None


def _vanishes(value: Value) -> bool:
    return not balls.ball_sign(balls.ball(value, 64)) and is_zero(cleared(value)[1])


def brief(value: Value, digits: int = 12) -> str:
    """A short fraction in full; anything else by its first digits, after a ~."""
    if isinstance(value, fmpq) and value.height_bits() <= _LONGEST_FRACTION:
        return str(value)
    if _vanishes(value):
        return "0"
    return "~" + decimal(value, digits)


def decimal(value: Value, digits: int) -> str:
    """Correctly rounded to this many significant digits. An expansion that ends sooner is not padded."""
    if is_zero(value):
        return "0"
    bits = math.ceil(digits * math.log2(10)) + 12
    for attempt in range(3):
        enclosure = balls.accurate(value, bits << attempt)
        if not (sign := balls.ball_sign(enclosure)):
            if abs(enclosure) < fmpq(1, 2 * 10**digits):
                return "0." + "0" * digits  # perhaps zero in disguise: correct to this many places
            break
        with working_precision((bits << attempt) + 100):
            exponent = int(balls.ends(abs(enclosure).log() / arb(10).log())[0].floor())
            low, high = balls.ends(abs(enclosure) * arb(10) ** (digits - 1 - exponent))
        if isinstance(value, fmpq):
            low = high = abs(value) * fmpq(10) ** (digits - 1 - exponent)
        while low + HALF >= 10**digits:
            low, high, exponent = low / 10, high / 10, exponent + 1
        rounded = (high + HALF).floor()
        # At the last attempt the value is a tie to far more digits, so either neighbour is right.
        if rounded == (low + HALF).floor() or (attempt == 2 and high - low < fmpq(1, 1000)):
            text = str(rounded).rstrip("0") if low == high == rounded else str((low + HALF).floor())
            return ("-" if sign < 0 else "") + _with_point(text, exponent, digits)
    raise Undecided(f"{digits} digits could not be certified")


def _with_point(text: str, exponent: int, digits: int) -> str:
    if not -7 < exponent < digits:
        return f"{text[0]}.{text[1:]}".removesuffix(".") + f"e{exponent:+d}"
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + text
    text = text.ljust(exponent + 1, "0")
    return f"{text[: exponent + 1]}.{text[exponent + 1 :]}".removesuffix(".")
