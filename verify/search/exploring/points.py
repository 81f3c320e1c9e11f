"""An expression or a statement at one point, evaluated rigorously."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from verify.search.exploring.axes import tidy
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact import display
from verify.trusted.exact.decide import decide_with, evaluator_for
from verify.trusted.language.statements import MEMBERS, Instance
from verify.trusted.model.problem import Problem

_LONGEST_FRACTION = 4_000  # bits


@dataclass(frozen=True)
class Point:
    """`status` is value, holds, fails, undefined, excluded (by a hypothesis or a range) or unknown.

    `decimal` has only correct digits. For a statement it is 1 where that holds and 0 where it fails.
    """

    at: Mapping[str, str]
    status: str
    decimal: str | None = None
    exact: str | None = None  # the fraction, where the value is shown to be one
    slack: float | None = None  # of a comparison: the room that it has, negative where it fails
    reason: str = ""  # why there is no value

    @property
    def value(self) -> float:
        """As a float, and nan where there is none."""
        return float(self.decimal or "nan")

    def to_json(self) -> dict[str, Any]:
        slack = self.slack if self.slack is not None and abs(self.slack) < float("inf") else None
        return vars(self) | {"at": dict(self.at), "slack": slack, "reason": self.reason or None}


def has_value(expression: str) -> str:
    """A statement that is true wherever it is defined."""
    return f"0*({expression}) == 0"


def evaluated(problem: Problem, instance: Instance, is_statement: bool, digits: int) -> Point:
    """Unless it `is_statement`, the problem's conclusion is `has_value` of the expression."""
    members = {name: text for name in MEMBERS if (text := getattr(instance, name))}
    at = {name: tidy(text) for name, text in instance.values.items()} | members
    try:
        evaluator = evaluator_for(problem, instance, COMPUTED)
    except (InputError, Undefined, Undecided) as error:
        return Point(at, "unknown" if isinstance(error, Undecided) else "excluded", reason=str(error))
    decision = decide_with(problem, evaluator)
    if decision.status not in ("holds", "fails"):
        status = "excluded" if decision.status == "inadmissible" else decision.status
        return Point(at, status, reason=decision.detail.removeprefix("the conclusion is undefined: "))
    if is_statement:
        indicator = str(int(decision.status == "holds"))
        return Point(at, decision.status, indicator, indicator, decision.slack)
    try:
        value = evaluator.exact(problem.conclusion.args[0].args[1])
        fraction = display.rational(value)
        decimal = display.decimal(value if fraction is None else fraction, digits)
    except (Undecided, Undefined, InputError) as error:
        return Point(at, "unknown", reason=str(error))
    is_short = fraction is not None and fraction.height_bits() <= _LONGEST_FRACTION
    return Point(at, "value", decimal, str(fraction) if is_short else None)
