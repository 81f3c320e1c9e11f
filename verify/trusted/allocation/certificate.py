"""Certificates of optimal allocations: a policy, a price of budget, and the welfare that they pin down."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from flint import fmpq

from verify.trusted.allocation.bounds import enclose
from verify.trusted.allocation.histories import Histories, integrate
from verify.trusted.allocation.price import Cell
from verify.trusted.allocation.task import Task, explained, make_task, rational
from verify.trusted.errors import InputError, LimitError, Rejected
from verify.trusted.language.statements import Model

FORMAT = 1
MAX_DIGITS = 100_000
DIGITS = 25  # of the ends of an enclosure
_GAP = fmpq(1, 10**18)
_NUMBER = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")
_FIELDS = {
    "format": int, "kind": str, "model": dict, "horizon": int, "budget": str, "cost": str, "convention": str,
    "welfare_at_least": str, "welfare_at_most": str, "price": str, "policy": list,
}  # fmt: skip


@dataclass(frozen=True)
class Certified:
    """The policy earns at least `lower` within the budget, and no policy earns more than `upper`."""

    task: Task
    shares: Mapping[Cell, fmpq]
    price: fmpq
    lower: fmpq
    upper: fmpq

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "kind": "allocation",
            **self.task.to_json(),
            "welfare_at_least": str(self.lower),
            "welfare_at_most": str(self.upper),
            "price": str(self.price),
            "policy": [[t, k, str(share)] for (t, k), share in sorted(self.shares.items())],
        }

    def __str__(self) -> str:
        if self.lower != self.upper:
            welfare = f"between {decimal(self.lower, ROUND_FLOOR)} and {decimal(self.upper, ROUND_CEILING)}"
        elif len(text := str(self.lower)) <= 100:
            welfare = f"exactly {text}"
        else:
            welfare = f"exactly the fraction in the file, about {float(self.lower):.15g}"
        finding = "the policy is within the budget and optimal over all policies"
        return f"{self.task}: {finding}, with welfare {welfare}"


def decimal(value: fmpq, rounding: str) -> Decimal:
    return Context(prec=DIGITS, rounding=rounding).divide(Decimal(int(value.p)), Decimal(int(value.q)))


def certify(task: Task, table: Histories, shares: Mapping[Cell, fmpq], price: fmpq) -> Certified:
    loose = LimitError("the model's integrals cannot be enclosed tightly enough to certify the optimum")
    try:
        lower, upper = enclose(table, rational(task.budget), shares, price)
    except Rejected:
        raise loose from None
    if not table.rational:
        ends = decimal(lower, ROUND_FLOOR), decimal(upper, ROUND_CEILING)
        lower, upper = (fmpq(*end.as_integer_ratio()) for end in ends)
    if not _closes(task, table, lower, upper):
        raise loose
    return Certified(task, shares, price, lower, upper)


def _closes(task: Task, table: Histories, lower: fmpq, upper: fmpq) -> bool:
    allowed = 0 if table.rational else _GAP * max(abs(upper), _GAP * rational(task.budget))
    return bool(upper - lower <= allowed)


def recheck_allocation(data: Any) -> Certified:
    """What the certificate establishes. A wrong one raises Rejected, and a malformed one InputError."""
    claimed = _read(data)
    with explained():
        table = integrate(claimed.task)
    lower, upper = enclose(table, rational(claimed.task.budget), claimed.shares, claimed.price)
    if lower < claimed.lower:
        raise Rejected("the policy earns less than the certificate says")
    if upper > claimed.upper:
        raise Rejected("the price does not bound the welfare of all policies by what the certificate says")
    if not _closes(claimed.task, table, claimed.lower, claimed.upper):
        raise Rejected("the bounds leave a gap, so the policy is not shown to be optimal")
    return claimed


def _read(data: Any) -> Certified:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError("this is not a certificate: it has no format field")
    if type(data["format"]) is not int or data["format"] != FORMAT:
        version = str(data["format"])[:20]
        raise InputError(f"unknown certificate format {version}: this version reads format {FORMAT}")
    if {name: type(value) for name, value in data.items()} != _FIELDS or data["kind"] != "allocation":
        raise InputError(f"the certificate of an allocation needs the fields {', '.join(_FIELDS)}")
    if not all(isinstance(row, list) and [*map(type, row)] == [int, int, str] for row in data["policy"]):
        raise InputError("the policy in the file is malformed: each entry is [t, k, share]")
    shares = {(t, k): _number(share) for t, k, share in data["policy"]}
    if len(shares) < len(data["policy"]):
        raise Rejected("the policy names a cell twice")
    if sum(share != 1 for share in shares.values()) > 1:
        raise Rejected("the policy may treat only one cell in part")
    options = {name: data[name] for name in ("cost", "convention")}
    task = make_task(Model.from_json(data["model"]), data["horizon"], data["budget"], **options)
    numbers = (_number(data[name]) for name in ("price", "welfare_at_least", "welfare_at_most"))
    return Certified(task, shares, *numbers)


def _number(text: str) -> fmpq:
    if len(text) > MAX_DIGITS:
        raise LimitError(f"a number in the file is too long: the limit is {MAX_DIGITS} digits")
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{text[:30]!r} in the file is not a fraction")
    return fmpq(text)
