"""Certificates of optimal allocations: a policy, a price of budget, and the welfare that they pin down."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any, NamedTuple

from flint import fmpq

from verify.trusted.allocation.bounds import Bounds, Part, enclose
from verify.trusted.allocation.histories import Histories, integrate
from verify.trusted.allocation.task import Cell, Task, fraction, rational, read_task, require_partition
from verify.trusted.errors import InputError, LimitError, Rejected, Undecided, Undefined
from verify.trusted.language.parser import parse_number
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE
from verify.trusted.precision import LOCK

FORMAT = 1
MAX_DIGITS = 100_000
DIGITS = 25  # of the ends of an enclosure
_GAP = fmpq(1, 10**18)
_NUMBER = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_COMMON = {
    "format": int, "kind": str, "horizon": int, "budget": str, "cost": str, "convention": str,
    "welfare_at_least": str, "welfare_at_most": str, "price": str,
}  # fmt: skip
_POLICY = {"model": dict, "policy": list}
_GROUP = {**_POLICY, "share": str, "floor": str, "price": str}


class Choice(NamedTuple):
    """What is done in one group, or in the whole pool."""

    task: Task
    shares: Mapping[Cell, fmpq]
    price: fmpq


@dataclass(frozen=True)
class Certified:
    """The policy earns at least `lower` within the budget, and no policy earns more than `upper`."""

    choices: Sequence[Choice]
    price: fmpq
    lower: fmpq
    upper: fmpq

    @property
    def _has_groups(self) -> bool:
        return len(self.choices) > 1 or self.choices[0].task.floor > 0

    def to_json(self) -> dict[str, Any]:
        groups = [
            {
                "model": task.model.to_json(),
                "share": str(task.share),
                "floor": str(task.floor),
                "price": str(price),
                "policy": [[t, k, str(share)] for (t, k), share in sorted(shares.items())],
            }
            for task, shares, price in self.choices
        ]
        task = self.choices[0].task
        return {
            "format": FORMAT,
            "kind": "allocation",
            **(task.common_json() if self._has_groups else task.to_json()),
            "welfare_at_least": str(self.lower),
            "welfare_at_most": str(self.upper),
            "price": str(self.price),
            **({"groups": groups} if self._has_groups else {"policy": groups[0]["policy"]}),
        }

    def __str__(self) -> str:
        tasks, finding = [choice.task for choice in self.choices], "the policy is within the budget"
        task, pool = tasks[0], str(tasks[0].model)
        if self._has_groups:
            pool = " and ".join(f"a share {g.share} with floor {g.floor} ({g.model})" for g in tasks)
            finding += " and the floors"
        cost = "" if task.cost == ONE else f", cost {task.cost}"
        convention = ", prior placed one step before t = 1" if task.lead else ""
        low, high = decimal(self.lower, ROUND_FLOOR), decimal(self.upper, ROUND_CEILING)
        if self.lower != self.upper:
            welfare = f"between {low} and {high}"
        elif len(text := str(self.lower)) <= 100:
            welfare = f"exactly {text}"
        else:
            welfare = f"exactly the fraction in the file, about {low:.15g}"
        problem = f"{pool}, T = {task.horizon}, B = {task.budget}{cost}{convention}"
        return f"{problem}: {finding} and optimal over all policies, with welfare {welfare}"


def decimal(value: fmpq, rounding: str) -> Decimal:
    return Context(prec=DIGITS, rounding=rounding).divide(Decimal(int(value.p)), Decimal(int(value.q)))


def certify(choices: Sequence[Choice], tables: Sequence[Histories], price: fmpq) -> Certified:
    """Rejected unless the choices are optimal."""
    bounds = _bounds(choices, tables, price)
    lower, upper = bounds.lower, bounds.upper
    if not all(table.rational for table in tables):
        ends = decimal(lower, ROUND_FLOOR), decimal(upper, ROUND_CEILING)
        lower, upper = (fmpq(*end.as_integer_ratio()) for end in ends)
    return _confirmed(Certified(choices, price, lower, upper), tables, bounds)


def recheck_allocation(data: Any) -> Certified:
    """What the certificate establishes. A malformed one raises InputError, and any other fault Rejected."""
    with LOCK:
        claimed = _read(data)
        try:
            tables = [integrate(choice.task) for choice in claimed.choices]
        except Undefined as error:
            raise InputError(f"the model or the cost is undefined: {error}") from None
        except Undecided as error:
            raise Rejected(f"nothing can be established: {error}") from None
        return _confirmed(claimed, tables, _bounds(claimed.choices, tables, claimed.price))


def _bounds(choices: Sequence[Choice], tables: Sequence[Histories], price: fmpq) -> Bounds:
    parts = [
        Part(table, shares, own_price, rational(task.share), rational(task.floor))
        for (task, shares, own_price), table in zip(choices, tables, strict=True)
    ]
    return enclose(parts, rational(choices[0].task.budget), price)


def _confirmed(claimed: Certified, tables: Sequence[Histories], bounds: Bounds) -> Certified:
    if not bounds.lower >= claimed.lower:
        raise Rejected("the policy earns less than the certificate says")
    if not bounds.upper <= claimed.upper:
        raise Rejected("the price does not bound the welfare of all policies by what the certificate says")
    # An optimum of 0 has no digits to agree on. There the gap must be tiny, and all due to rounding.
    size = max(abs(claimed.upper), _GAP if bounds.touch and bounds.lower <= 0 <= bounds.upper else 0)
    if not claimed.upper - claimed.lower <= (0 if all(table.rational for table in tables) else _GAP * size):
        raise Rejected("the bounds leave a gap, so the policy is not shown to be optimal")
    return claimed


def _read(data: Any) -> Certified:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError("this is not a certificate: it has no format field")
    if type(data["format"]) is not int or data["format"] != FORMAT:
        version = str(data["format"])[:20]
        raise InputError(f"unknown certificate format {version}: this version reads format {FORMAT}")
    _require_fields(data, _COMMON | ({"groups": list} if "groups" in data else _POLICY), "an allocation")
    if data["kind"] != "allocation":
        raise InputError("this is not the certificate of an allocation")
    common = data["horizon"], parse_number(data["budget"], "the budget"), data["cost"], data["convention"]
    whole_pool = {"share": "1", "floor": "0", **{name: data.get(name) for name in (*_POLICY, "price")}}
    choices = []
    for group in data.get("groups", [whole_pool]):
        _require_fields(group, _GROUP, "a group")
        share, floor, price = (_number(group[name]) for name in ("share", "floor", "price"))
        task = read_task(Model.from_json(group["model"]), *common)
        task = replace(task, share=fraction(share), floor=fraction(floor))
        choices.append(Choice(task, _policy(group["policy"]), price))
    require_partition([choice.task for choice in choices])
    return Certified(
        choices, *(_number(data[name]) for name in ("price", "welfare_at_least", "welfare_at_most"))
    )


def _require_fields(data: Any, fields: Mapping[str, type], what: str) -> None:
    if not isinstance(data, dict) or {name: type(value) for name, value in data.items()} != fields:
        raise InputError(f"in a certificate, {what} needs the fields {', '.join(fields)}")


def _policy(rows: list[Any]) -> dict[Cell, fmpq]:
    if not all(isinstance(row, list) and [*map(type, row)] == [int, int, str] for row in rows):
        raise InputError("the policy in the file is malformed: each entry is [t, k, share]")
    shares = {(t, k): _number(share) for t, k, share in rows}
    if len(shares) < len(rows):
        raise Rejected("the policy names a cell twice")
    if sum(share != 1 for share in shares.values()) > 1:
        raise Rejected("the policy may treat only one cell in part")
    return shares


def _number(text: str) -> fmpq:
    if len(text) > MAX_DIGITS:
        raise LimitError(f"a number in the file is too long: the limit is {MAX_DIGITS} digits")
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{text[:30]!r} in the file is not a fraction")
    return fmpq(text)
