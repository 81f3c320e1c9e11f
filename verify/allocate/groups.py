"""A pool of several groups that share one budget: how to ask for it, and the result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any

from verify.allocate.allocation import Certifiable
from verify.allocate.results import Facts, Rows, common_facts
from verify.allocate.tasks import Number, as_model, exact_number, make_task, per_head
from verify.trusted.allocation.certificate import Certified
from verify.trusted.allocation.task import Cell, Task, require_partition
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Model

_MOST_THRESHOLDS = 30


@dataclass(frozen=True)
class Group:
    """A `share` of the initial pool with a model of its own, or just a prior of its own.

    At least `floor` must be spent on it. That is in the unit of the budget, so floors add up to at most B.
    """

    share: Number
    model: Model | str
    floor: Number = 0
    name: str = ""


@dataclass(frozen=True)
class GroupPolicy:
    """What one group gets. Masses, spend and welfare are per member of the whole initial pool."""

    name: str
    model: Model
    share: float
    floor: float
    welfare: float
    spend: float
    price: float  # below the price of budget where the floor binds; negative if it forces harm
    thresholds: tuple[int, ...] | None
    t_hat: int | None
    rho: float | None
    treated: Mapping[Cell, float]

    def to_json(self) -> dict[str, Any]:
        plain = {field.name: getattr(self, field.name) for field in fields(self)}
        treated = [{"t": t, "k": k, "mass": mass} for (t, k), mass in self.treated.items()]
        return plain | {"model": self.model.to_json(), "treated": treated}


@dataclass(frozen=True, repr=False, eq=False)
class GroupAllocation(Certifiable):
    """An over-time allocation among groups. The fields that Allocation has too mean the same."""

    _task: Task
    _certified: Certified | None
    method: str
    population: int | None
    welfare: float
    spend: float
    price: float
    groups: tuple[GroupPolicy, ...]
    exact_welfare: Fraction | None
    enclosure: tuple[Fraction, Fraction] | None
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        plain = {name: getattr(self, name) for name in ("method", "welfare", "spend", "price", "notes")}
        groups = [group.to_json() for group in self.groups]
        return self._task.common_json() | plain | self._welfare_json() | {"groups": groups}

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = [*common_facts(self._task, self.population), *self._welfare_facts()]
        if self._task.lead:
            facts.insert(0, ("priors", "placed one step before t = 1 as in Section 5"))
        people = self.population or 1
        rows: Rows = [("", "share", "floor", "spend", "welfare", "price")]
        for group in self.groups:
            facts.append((group.name, f"{group.model}: {_rule(group)}"))
            amounts = (f"{amount * people:,.6g}" for amount in (group.floor, group.spend, group.welfare))
            rows.append((group.name, f"{group.share:.6g}", *amounts, f"{group.price:.6g}"))
        return f"Over-time allocation among groups (method {self.method})", facts, rows


def _rule(group: GroupPolicy) -> str:
    if not group.treated:
        return "treat nobody"
    if group.thresholds is None:
        return "a policy without thresholds, listed in `treated` (--json)"
    shown = [
        *map(str, group.thresholds[:_MOST_THRESHOLDS]),
        *["..."] * (len(group.thresholds) > _MOST_THRESHOLDS),
    ]
    split = f", t-hat = {group.t_hat}, rho = {group.rho:.6g}" if group.rho else ""
    return f"q = ({', '.join(shown)}){split}"


def group_tasks(
    groups: Sequence[Group], shared: Model, population: int | None, **common: Any
) -> dict[str, Task]:
    """Each group's task, by its name. One that gives just a prior takes the rest from the `shared` model."""
    if not (isinstance(groups, list | tuple) and groups and all(isinstance(each, Group) for each in groups)):
        raise InputError('the groups must be a list of Group, such as Group("30%", "beta(1,9)", floor="2%")')
    tasks: dict[str, Task] = {}
    for number, group in enumerate(groups, 1):
        name = str(group.name or f"group {number}")
        if name in tasks:
            raise InputError(f"two groups are named {name}")
        try:
            model = as_model(group.model, shared)
            share, floor = (
                exact_number(group.share, "the share"),
                per_head(group.floor, population, "the floor"),
            )
            tasks[name] = replace(make_task(model, population=population, **common), share=share, floor=floor)
        except InputError as error:
            raise type(error)(f"in {name}: {error}") from None
    require_partition(list(tasks.values()))
    return tasks
