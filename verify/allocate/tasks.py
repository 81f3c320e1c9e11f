"""From a user's input to a task."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from verify.symbolic.reading import read, read_option
from verify.trusted.allocation.task import Task, rational, read_task
from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact.validation import validate
from verify.trusted.language.parser import parse, parse_number
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE, Term
from verify.trusted.precision import LOCK

Number = int | float | str | Fraction

MAX_HORIZON = 100_000
_TIMES_SAMPLED = 200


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
    horizon = whole_number(horizon, "the horizon", MAX_HORIZON)
    share = per_head(budget, population, "the budget")
    task = read_task(as_model(model), horizon, share, read(cost), str(convention))
    with explained():
        validate(task.setting, task.values)
        _check_cost(task)
        if share > 1 and (task.cost == ONE or population is None and _exceeds_every_cost(task)):
            _refuse_budget(task, population)
    return task


def as_model(model: Any, rest: Model = Model()) -> Model:  # noqa: B008 (frozen)
    """What is not a Model is its prior: text, or a distribution of sympy's or scipy's."""
    if isinstance(model, Model):
        return model
    if model is None or isinstance(model, Real):
        raise InputError("the model must be a Model, or a prior")
    return replace(rest, prior=read_option("prior", model))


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


def per_head(amount: Number, population: int | None, what: str) -> Fraction:
    """With a population, an amount of 1 or more that is no percentage counts people."""
    share = exact_number(amount, what)
    if population is not None:
        people = whole_number(population, "the population", 10**15)
        if share >= 1 and "%" not in str(amount):
            share /= people
    return share


def _check_cost(task: Task) -> None:
    """At t = 1. Later times are checked as they are used."""
    if not task.personal_cost:
        task.cost_at(1)
    elif not task.evaluator.truth(_for_everyone(task, ">= 0"), {"t": 1}):
        raise InputError(
            f"the cost of a treatment cannot be negative, but {task.cost} is for some p in [0, 1]"
        )


def _exceeds_every_cost(task: Task) -> bool:
    """Whether the budget would treat everyone at any time, with money left. Then it was meant otherwise."""
    times = {1}
    if "t" in task.cost.free:
        times = {*range(1, task.horizon, 1 + task.horizon // _TIMES_SAMPLED), task.horizon}
    if task.personal_cost:
        return all(task.evaluator.truth(_for_everyone(task, "< B"), {"t": t}) for t in times)
    return all(task.cost_at(t) < rational(task.budget) for t in times)


def _for_everyone(task: Task, comparison: str) -> Term:
    return parse(f"forall p in [0, 1]: ({task.cost}) {comparison}")


def _refuse_budget(task: Task, population: int | None) -> None:
    limit = "1" if task.cost == ONE else "the cost of a treatment"
    hint = "write a percentage with %, or give a population to count it in people"
    raise InputError(
        f"the budget is a share of the initial pool, so at most {limit}: "
        + (hint if population is None else "it exceeds the population")
    )


@contextmanager
def explained() -> Iterator[None]:
    """To someone who asks for an allocation, a model without a value is bad input."""
    try:
        with LOCK:
            yield
    except Undefined as error:
        raise InputError(f"the model or the cost is undefined: {error}") from None
    except Undecided as error:
        raise LimitError(f"the model or the cost cannot be evaluated: {error}") from None
