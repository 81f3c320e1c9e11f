"""A Beta prior from the shares of a pool that fail at its first two steps."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verify.allocate.results import Facts, Result, Rows
from verify.allocate.tasks import Number, exact_number
from verify.trusted.allocation.task import MAX_MAGNITUDE
from verify.trusted.errors import InputError, LimitError

Parameters = tuple[Fraction, Fraction]


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Result):
    """Alpha and beta by each formula, or None where no Beta prior fits; `notes` then says why."""

    m0: Fraction
    m1: Fraction
    printed: Parameters | None  # takes m1 for E[p^2]
    corrected: Parameters | None  # takes m1 for E[p(1 - p)]
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        fits = {
            name: found and {"alpha": float(found[0]), "beta": float(found[1]), "prior": _prior(found)}
            for name, found in (("printed", self.printed), ("corrected", self.corrected))
        }
        return {"m0": str(self.m0), "m1": str(self.m1), **fits, "notes": self.notes}

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = [
            ("first step", f"m0 = {float(self.m0):.10g}"),
            ("second step", f"m1 = {float(self.m1):.10g}"),
        ]
        for name, found in (("as printed", self.printed), ("corrected", self.corrected)):
            about = found and f"{_prior(found)}, about beta({float(found[0]):.6g}, {float(found[1]):.6g})"
            facts.append((name, about or "no Beta prior fits"))
        return "Beta prior from two failure shares", facts, []


def fit(m0: Number, m1: Number) -> Fit:
    """`m0` and `m1` are the shares of the initial pool that fail at the first step and at the second.

    >>> fit("1/2", "1/6").corrected
    (Fraction(1, 1), Fraction(1, 1))
    """
    first, second = exact_number(m0, "m0"), exact_number(m1, "m1")
    if first < 0 or second < 0 or first + second > 1:
        raise InputError("m0 and m1 are shares of one pool: neither can be negative, nor their sum above 1")
    if max(first.denominator, second.denominator) > MAX_MAGNITUDE:
        raise LimitError("a share has too many digits: the limit is 100")
    printed, corrected = _by_moments(first, second), _by_moments(first, first - second)
    notes = [
        "The printed formula takes m1 for E[p^2]. Someone who fails at the second step has survived the "
        "first, so the share is E[p(1 - p)]: that is the corrected formula."
    ]
    if printed is None:
        notes.append(
            f"As printed, a Beta prior needs m1 strictly between m0^2 = {float(first**2):.6g} and m0 = "
            f"{float(first):.6g}: {_reason(first, second)}."
        )
    if corrected is None:
        notes.append(
            f"Corrected, a Beta prior needs m1 strictly between 0 and m0(1 - m0) = "
            f"{float(first * (1 - first)):.6g}: {_reason(first, first - second)}."
        )
    return Fit(first, second, printed, corrected, tuple(notes))


def _by_moments(mean: Fraction, square: Fraction) -> Parameters | None:
    if not mean**2 < square < mean:
        return None
    total = (mean - square) / (square - mean**2)
    return mean * total, (1 - mean) * total


def _reason(mean: Fraction, square: Fraction) -> str:
    if square <= mean**2:
        return (
            "here everyone would have the same p"
            if square == mean**2
            else "here p would have a negative variance"
        )
    return "here every p would be 0 or 1" if square == mean else "here p would have to leave [0, 1]"


def _prior(parameters: Parameters) -> str:
    return "beta({},{})".format(*parameters)
