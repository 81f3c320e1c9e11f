"""The best over-time allocation among groups with floors."""

from collections.abc import Mapping, Sequence

from verify.allocate.exact_stopping import HELD_BACK, ExactStopping, policy_of
from verify.allocate.floats import fast
from verify.allocate.floats.rows import RowStopping
from verify.allocate.floors import Member, require_reachable_floors, share_out
from verify.allocate.groups import GroupAllocation, GroupPolicy
from verify.allocate.policy import Plan, threshold_form
from verify.trusted.allocation.bounds import policy_value
from verify.trusted.allocation.certificate import Certified, Choice, certify
from verify.trusted.allocation.histories import integrate
from verify.trusted.allocation.task import Task, fraction, rational
from verify.trusted.errors import InputError, LimitError, Rejected

_BINDS = 1e-9


def among_groups(
    tasks: Mapping[str, Task], method: str, exact: bool, population: int | None
) -> GroupAllocation:
    if method == "paper":
        raise InputError("the paper's algorithm knows no groups: use the method fast or lp")
    certified, enclosure = None, None
    if exact:
        certified, plans = _exactly(tasks)
        price, enclosure = float(certified.price), (fraction(certified.lower), fraction(certified.upper))
    else:
        price, plans = _in_floats(tasks, method)
    groups = tuple(
        _describe(name, task, plan) for (name, task), plan in zip(tasks.items(), plans, strict=True)
    )
    notes = [
        f"The floor of {group.name} binds: a unit less of it would add {price - group.price:.6g} to welfare."
        for group in groups
        if price - group.price > _BINDS * (price + abs(group.price))
    ]
    return GroupAllocation(
        _task=next(iter(tasks.values())),
        _certified=certified,
        method=method,
        population=population,
        welfare=sum(group.welfare for group in groups),
        spend=sum(group.spend for group in groups),
        price=price,
        groups=groups,
        exact_welfare=enclosure[0] if enclosure is not None and enclosure[0] == enclosure[1] else None,
        enclosure=enclosure,
        notes=tuple(notes),
    )


def _in_floats(tasks: Mapping[str, Task], method: str) -> tuple[float, Sequence[Plan]]:
    listed = list(tasks.values())
    flows = [fast.rows_of(task) for task in listed]
    members = [
        Member(RowStopping(rows), float(task.share), float(task.floor), name)
        for (name, task), rows in zip(tasks.items(), flows, strict=True)
    ]
    if method == "lp":
        from verify.allocate.floats import linear

        linear.require_short(listed[0].horizon)
        require_reachable_floors(members)
        return linear.solve(listed, flows)
    price, mixtures = share_out(members, float(listed[0].budget))
    return price, [
        fast.plan_of(rows, rows.costs, mixture) for rows, mixture in zip(flows, mixtures, strict=True)
    ]


def _exactly(tasks: Mapping[str, Task]) -> tuple[Certified, Sequence[Plan]]:
    listed = list(tasks.values())
    tables = [integrate(task) for task in listed]
    problems = list(map(ExactStopping, tables))
    # A ball is never shown to equal a floor or the budget, so those are met with a hair to spare.
    hairs = [0 if table.rational else HELD_BACK for table in tables]
    budget = rational(listed[0].budget) * (1 - max(hairs))
    floors = [rational(task.floor) * (1 + hair) for task, hair in zip(listed, hairs, strict=True)]
    if sum(floors) > budget:
        raise LimitError(
            "where the integrals are irrational, floors that take the whole budget cannot be certified"
        )
    members = [
        Member(problem, rational(task.share) / problem.table.scale, floor, name)
        for (name, task), problem, floor in zip(tasks.items(), problems, floors, strict=True)
    ]
    price, mixtures = share_out(members, budget)
    choices, plans = [], []
    for task, problem, mixture in zip(listed, problems, mixtures, strict=True):
        policy, own_price = policy_of(problem, mixture), min(mixture.price, price)
        spend, welfare = policy_value(problem.table, policy.shares)
        choices.append(Choice(task, policy.shares, own_price))
        plans.append(Plan(policy, float(welfare), float(spend), float(own_price)))
    try:
        return certify(choices, tables, price), plans
    except Rejected as error:
        raise LimitError(f"the model's integrals are too wide to certify the optimum: {error}") from None


def _describe(name: str, task: Task, plan: Plan) -> GroupPolicy:
    share, form = float(task.share), threshold_form(plan.policy, task.observations)
    amounts = share, float(task.floor), share * plan.welfare, share * plan.spend, plan.price
    treated = {cell: share * mass for cell, mass in plan.policy.masses.items()}
    return GroupPolicy(name, task.model, *amounts, form.thresholds, form.t_hat, form.rho, treated)
