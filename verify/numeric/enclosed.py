"""Rigorous numerical integration."""

from dataclasses import dataclass

from flint import arb

from verify.errors import Undecided
from verify.numeric.forms import Value


@dataclass(frozen=True)
class Integral:
    integrand: Value
    level: int
    low: Value | None
    high: Value | None

    def ball(self) -> arb:
        raise Undecided("an integral has no closed form")
