"""An allocation problem: a concrete model, a horizon, a budget and the cost of a treatment."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from flint import arb, fmpq

from verify.trusted.errors import InputError, LimitError
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE, Term, var
from verify.trusted.model.options import require_elementary
from verify.trusted.model.setting import Setting, parse_model

Cell = tuple[int, int]  # (t, k)

MAX_MAGNITUDE = 10**100
MAX_GROUPS = 100
CONVENTIONS = {"model": 0, "section-5": 1}  # how many steps before t = 1 the prior is placed
_MAX_WORK = 60_000_000
_BITS = 256


def rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


@dataclass(frozen=True, eq=False)
class Task:
    """Where the pool has several groups, each is a task, and they have all else in common but the model."""

    setting: Setting
    horizon: int
    budget: Fraction  # of all groups together, per member of the whole initial pool
    model: Model = Model()  # the setting as it was written
    cost: Term = ONE
    convention: str = "model"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    share: Fraction = Fraction(1)  # of the initial pool that is in this group
    floor: Fraction = Fraction(0)  # the least to spend on this group, in the unit of the budget

    @property
    def lead(self) -> int:
        return CONVENTIONS[self.convention]

    @property
    def signal(self) -> Term:
        return self.setting.functions["s"].body

    @property
    def utility(self) -> Term:
        return self.setting.functions["u"].body

    @property
    def one_signal_a_step(self) -> bool:
        return self.setting.observations == var("t")

    @property
    def personal_cost(self) -> bool:
        return "p" in self.cost.free

    @cached_property
    def observations(self) -> dict[int, int]:
        """By time, the number of signals shown."""
        times = range(1, self.horizon + 1)
        if self.one_signal_a_step:
            return dict(zip(times, times, strict=True))
        counts = [self.value(self.setting.observations, t=t) for t in times]
        whole = all(isinstance(count, fmpq) and count.q == 1 for count in counts)
        if not (whole and all(earlier <= later for earlier, later in pairwise([0, *counts]))):
            raise InputError("the observations must be a whole number, at least 0, that never falls")
        return {t: int(count.p) for t, count in zip(times, counts, strict=True)}

    @cached_property
    def values(self) -> dict[str, Any]:
        return {**self.parameters, "T": self.horizon, "B": self.budget}

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.setting, self.values, max_work=_MAX_WORK)

    def value(self, term: Term, /, **bound: Any) -> Any:
        """A rational, or else a ball."""
        return self.evaluator.value(term, bound, _BITS)

    def real(self, term: Term) -> float:
        """A positive parameter as a float."""
        value = self.value(term)
        if not (value <= MAX_MAGNITUDE and value * MAX_MAGNITUDE >= 1):
            raise LimitError(f"{str(term)[:40]} is past the limits of a parameter, 10^-100 and 10^100")
        return float(value)

    def cost_at(self, t: int) -> fmpq | arb:
        """A cost that is the same for everyone."""
        cost = self.value(self.cost, t=t)
        if not cost > 0:
            raise InputError(f"the cost of a treatment must be positive, but {self.cost} is not at t = {t}")
        return cost

    def to_json(self) -> dict[str, Any]:
        return {"model": self.model.to_json(), **self.common_json()}

    def common_json(self) -> dict[str, Any]:
        budget, cost = str(self.budget), str(self.cost)
        return {"horizon": self.horizon, "budget": budget, "cost": cost, "convention": self.convention}


def read_task(model: Model, horizon: int, budget: Fraction, cost: str, convention: str) -> Task:
    """Whether the model is a valid one is not settled here, but by whatever integrates it."""
    if convention not in CONVENTIONS:
        raise InputError(f"unknown convention {convention[:30]!r}: choose from {', '.join(CONVENTIONS)}")
    if horizon < 1 or budget <= 0:
        raise InputError(f"the {'horizon' if horizon < 1 else 'budget'} must be positive")
    if max(budget.numerator, budget.denominator) > MAX_MAGNITUDE:
        raise LimitError("the budget has too many digits: the limit is 100")
    price_list = require_elementary(parse_expression(cost), "the cost")
    if stray := sorted(price_list.free - {"p", "t", "T"}):
        raise InputError(f"the cost may depend on p, t and T only, not on {stray[0]}")
    return Task(_concrete(model), horizon, budget, model, price_list, convention)


def require_partition(groups: list[Task]) -> None:
    if len(groups) > MAX_GROUPS:
        raise LimitError(f"too many groups: the limit is {MAX_GROUPS}")
    if not all(group.share > 0 and group.floor >= 0 for group in groups):
        raise InputError("a group's share must be positive, and its floor at least 0")
    if (total := sum(group.share for group in groups)) != 1:
        raise InputError(f"the groups' shares must add up to 1, not to {str(total)[:40]}")
    if sum(group.floor for group in groups) > groups[0].budget:
        raise InputError("the groups' floors add up to more than the budget")


def _concrete(model: Model) -> Setting:
    setting = parse_model(model)
    classes = {
        "prior": (not setting.prior.components, "beta(0.028,0.35)"),
        "signal": (setting.signal.expression is None, "1-(1-p)^2"),
        "utility": (setting.utility.expression is None, "fully-effective"),
    }
    for name, (is_class, example) in classes.items():
        if is_class:
            raise InputError(f"'{getattr(model, name)}' is a class: give one {name}, such as {example}")
    if symbols := sorted(setting.variables - {"T", "B"}):
        raise InputError(f"the model has the parameter {symbols[0]}: write a number in its place")
    return setting
