"""An allocation problem: a concrete model, a horizon, a budget and the cost of a treatment."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import Any

from flint import arb, fmpq

from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse_expression, parse_number
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE, Term
from verify.trusted.model.options import require_elementary
from verify.trusted.model.setting import Setting, parse_model

Number = int | float | str | Fraction

MAX_HORIZON = 100_000
MAX_MAGNITUDE = 10**100
CONVENTIONS = {"model": 0, "section-5": 1}  # how many steps before t = 1 the prior is placed
_MAX_WORK = 60_000_000
_BITS = 256


def rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


@dataclass(frozen=True, eq=False)
class Task:
    setting: Setting
    horizon: int
    budget: Fraction
    model: Model = Model()  # the setting as it was written
    cost: Term = ONE
    convention: str = "model"
    parameters: Mapping[str, Any] = field(default_factory=dict)

    @property
    def lead(self) -> int:
        return CONVENTIONS[self.convention]

    @property
    def signal(self) -> Term:
        return self.setting.functions["s"].body

    @property
    def utility(self) -> Term:
        return self.setting.functions["u"].body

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
        cost = self.value(self.cost, t=t)
        if not cost > 0:
            raise InputError(f"the cost of a treatment must be positive, but {self.cost} is not at t = {t}")
        return cost

    def to_json(self) -> dict[str, Any]:
        return {
            "model": self.model.to_json(),
            "horizon": self.horizon,
            "budget": str(self.budget),
            "cost": str(self.cost),
            "convention": self.convention,
        }

    def __str__(self) -> str:
        cost = "" if self.cost == ONE else f", cost {self.cost}"
        convention = ", prior placed one step before t = 1" if self.lead else ""
        return f"{self.model}, T = {self.horizon}, B = {self.budget}{cost}{convention}"


def make_task(
    model: Model | str,
    horizon: int,
    budget: Number,
    *,
    cost: Number = 1,
    convention: str = "model",
    population: int | None = None,
) -> Task:
    """A task from a user's input, checked. Text in place of a model is its prior."""
    model = Model(prior=model) if isinstance(model, str) else model
    if not isinstance(model, Model):
        raise InputError("the model must be a Model, or the text of a prior")
    if convention not in CONVENTIONS:
        raise InputError(f"unknown convention {convention!r}: choose from {', '.join(CONVENTIONS)}")
    horizon = whole_number(horizon, "the horizon", MAX_HORIZON)
    price_list = require_elementary(parse_expression(str(cost)), "the cost")
    if stray := sorted(price_list.free - {"t", "T"}):
        raise InputError(f"the cost may depend on t and T only, not on {stray[0]}")
    share = _share(budget, population, unit_cost=price_list == ONE)
    task = Task(_concrete(model), horizon, share, model, price_list, convention)
    with explained():
        task.cost_at(1)
        _validate(task)
    return task


def whole_number(value: Any, what: str, limit: int, least: int = 1) -> int:
    if isinstance(value, float) and value.is_integer():  # as in population=1e6
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {str(value)[:30]}")
    if int(value) > limit:
        raise LimitError(f"{what} is too large: the limit is {limit:,}")
    return int(value)


def exact_number(value: Number, what: str) -> Fraction:
    """A float is read as it prints, so 0.1 is 1/10."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"{what} must be a number, not {type(value).__name__}")
    try:
        return value if isinstance(value, Fraction) else parse_number(str(value), "it")
    except InputError as error:
        raise type(error)(f"in {what}: {error}") from None


def _share(budget: Number, population: int | None, unit_cost: bool) -> Fraction:
    share = exact_number(budget, "the budget")
    if population is not None:
        people = whole_number(population, "the population", 10**15)
        if share >= 1 and "%" not in str(budget):
            share /= people
    if share <= 0:
        raise InputError("the budget must be positive")
    if share > 1 and unit_cost:
        hint = (
            "write a percentage with %, or give a population to count it in people"
            if population is None
            else "it exceeds the population"
        )
        raise InputError(f"the budget is a share of the initial pool, so at most 1: {hint}")
    if max(share.numerator, share.denominator) > MAX_MAGNITUDE:
        raise LimitError("the budget has too many digits: the limit is 100")
    return share


def _concrete(model: Model) -> Setting:
    setting = parse_model(model)
    parts: dict[str, tuple[Any, bool, str]] = {
        "prior": (setting.prior, bool(setting.prior.components), "beta(0.028,0.35)"),
        "signal": (setting.signal, setting.signal.expression is not None, "1-(1-p)^2"),
        "utility": (setting.utility, setting.utility.expression is not None, "fully-effective"),
    }
    for name, (part, concrete, example) in parts.items():
        if not concrete:
            raise InputError(f"'{getattr(model, name)}' is a class: give one {name}, such as {example}")
        if symbols := sorted(part.parameters - {"T", "B"}):
            raise InputError(f"the {name} has the parameter {symbols[0]}: write a number in its place")
    return setting


def _validate(task: Task) -> None:
    setting = task.setting
    numbers = [term for part in setting.prior.components for term in (part.weight, *part.parameters)]
    numbers += [task.signal if setting.signal.gamma is None else setting.signal.gamma]
    numbers += setting.utility.arguments
    # The parser has already checked the named families at rational parameters.
    written = "expression" in (setting.signal.family, setting.utility.family)
    written |= any(part.family == "density" for part in setting.prior.components)
    if written or any(rational_value(term) is None for term in numbers):
        from verify.trusted.exact.validation import validate

        validate(setting, task.values)


@contextmanager
def explained() -> Iterator[None]:
    """To someone who asks for an allocation, a model without a value is bad input."""
    try:
        yield
    except Undefined as error:
        raise InputError(f"the model or the cost is undefined: {error}") from None
    except Undecided as error:
        raise LimitError(f"the model or the cost cannot be evaluated: {error}") from None
