"""The over-time optimum in floating point: the price method on the band of cells that matters."""

from dataclasses import replace

import numpy as np

from verify.allocate.floats import rows
from verify.allocate.floats.columns import Columns, ColumnStopping
from verify.allocate.floats.logarithms import Array, LogEvaluator, signed
from verify.allocate.floats.nodes import typical_reach
from verify.allocate.floats.stopping import Flow, dot, spent
from verify.allocate.floats.tables import MAX_CELLS, tabulate
from verify.allocate.floors import Member, share_out
from verify.allocate.policy import Plan, Policy
from verify.allocate.price import Ends, Mixture, bracket, spend_exactly
from verify.trusted.allocation.task import Task
from verify.trusted.errors import LimitError

_FIRST_WIDTH = 64
_ROUGH_WIDTH = 8  # a few columns find the price nearly, at a fraction of the cost
_LEAVING = 1e-16  # the share of the budget that could be spent on those who leave the band
_UNTREATED = 1e-30  # the band is widened while more than this share of the budget goes to its last columns


def flow_of(task: Task) -> tuple[Flow, Array, Array]:
    """The flow of people, the costs, and n(t, k): on a band of columns if the model allows."""
    if _has_columns(task):
        costs = cost_by_time(task)
        columns, masses = _band(task, costs)
        return columns, costs, masses
    found = rows_of(task)
    return found, found.costs, found.masses()


def rows_of(task: Task) -> rows.Rows:
    rows.require_within_reach(task)
    if _has_columns(task):
        return rows.from_tables(tabulate(task, task.horizon + 1), cost_by_time(task))
    return rows.by_quadrature(task, None if task.personal_cost else cost_by_time(task))


def _has_columns(task: Task) -> bool:
    return task.one_signal_a_step and not task.personal_cost


def cost_by_time(task: Task) -> Array:
    if "t" not in task.cost.free:
        return np.full(task.horizon, task.real(task.cost))
    evaluator, anywhere, logs = LogEvaluator(task), np.zeros(1), np.empty(task.horizon)
    for t in range(1, task.horizon + 1):
        (sign,), (log,) = evaluator(task.cost, anywhere, t=t)
        # The exact value settles a doubtful cost, and names the fault in a bad one.
        logs[t - 1] = log if sign > 0 and np.isfinite(log) else signed(task.cost_at(t)).log
    if logs.max() > 230:
        raise LimitError("the cost of a treatment passes 10^100, the limit")
    return np.exp(logs)


def _band(task: Task, costs: Array) -> tuple[Columns, Array]:
    """Columns enough that next to nobody can leave them, and n(t, k) on them."""
    affordable = float(task.budget) / max(costs.max(), float(task.budget))
    width, widest = _FIRST_WIDTH, MAX_CELLS // task.horizon
    gamma = task.setting.signal.gamma
    if task.horizon > 1_000 and (gamma is None or task.value(gamma) > 10):
        reach = typical_reach(task)
        width = max(width, int(reach), min(int(reach + 10 * reach**0.5), widest))
    while True:
        columns = Columns(tabulate(task, width))
        masses = columns.masses()
        if width > task.horizon or masses[-1].dot(columns.tables.positive[-1]) <= _LEAVING * affordable:
            return columns, masses
        width = min(2 * width, widest) if width < widest else 2 * width


def solve(task: Task, flow: Flow, costs: Array) -> Plan:
    if isinstance(flow, Columns):
        return _by_columns(task, flow, costs)
    assert isinstance(flow, rows.Rows)
    _, [mixture] = share_out([Member(rows.RowStopping(flow), 1.0, 0.0)], float(task.budget))
    return plan_of(flow, costs, mixture)


def _by_columns(task: Task, columns: Columns, costs: Array) -> Plan:
    budget, ends = float(task.budget), None
    if columns.tables.width > 3 * _ROUGH_WIDTH:
        ends = _ends(ColumnStopping(columns, columns.tables.utility, costs, _ROUGH_WIDTH), budget, None)
    while True:
        tables = columns.tables
        problem = ColumnStopping(columns, tables.utility, costs, tables.width)
        ends = _ends(problem, budget, ends)
        plan = plan_of(columns, costs, _mixture(problem, budget, ends, "t" not in task.cost.free))
        at_edge = sum(mass for (_, k), mass in plan.policy.masses.items() if k >= tables.width - 4)
        too_wide = 2 * tables.width * task.horizon > MAX_CELLS / 4
        if tables.width > task.horizon or at_edge <= _UNTREATED * budget or too_wide:
            return plan
        columns = Columns(tabulate(task, 2 * tables.width))


def _ends(problem: ColumnStopping, budget: float, narrower: Ends | None) -> Ends:
    """The price and the two rules beside the budget. If it is not worth spending, 0 and one rule twice."""
    if narrower is not None and narrower.price > 0:
        found = bracket(problem, budget, narrower.lean, narrower.rich)
        if found.price > 0:  # if not, the best rule of this wider band has money left
            return found
    rich = problem.best(0.0)
    if rich.spend <= budget * (1 + problem.tolerance):
        return Ends(0.0, rich, rich)
    return bracket(problem, budget, problem.idle(), rich)


def _mixture(problem: ColumnStopping, budget: float, ends: Ends, constant_cost: bool) -> Mixture:
    if ends.lean is ends.rich:
        return Mixture(*ends)
    tables, anchor = problem.columns.tables, 0.0
    if (
        constant_cost
        and tables.shortfall is not None
        and ends.price * problem.costs[0] > 0.999 * tables.ceiling
    ):
        # Near the ceiling all utilities round to it. Their shortfalls still tell the cells apart.
        anchor = tables.ceiling / problem.costs[0]
        problem = ColumnStopping(problem.columns, -tables.shortfall, problem.costs, tables.width)
        ends = bracket(problem, budget, *(problem.follow(rule.decisions.stops) for rule in ends[1:]))
    found = spend_exactly(problem, budget, ends.price, problem.widened(ends.lean), problem.widened(ends.rich))
    return replace(found, price=max(found.price + anchor, 0.0))


def plan_of(flow: Flow, costs: Array, mixture: Mixture) -> Plan:
    lean, rich = mixture.lean.decisions, mixture.rich.decisions
    waiting = lean.reached & ~lean.stops | rich.reached & ~rich.stops
    used = 1 + np.flatnonzero((lean.reached & lean.stops | rich.reached & rich.stops).any(axis=1)).max(
        initial=0
    )
    treated = (1 - mixture.weight) * flow.masses(lean.stops[:used]) * lean.stops[:used]
    treated += mixture.weight * flow.masses(rich.stops[:used]) * rich.stops[:used]
    times, positives = np.nonzero(treated.T)
    cells = list(zip((times + 1).tolist(), positives.tolist(), strict=True))
    shares = dict.fromkeys(cells, 1.0)
    if mixture.split in shares:
        t, k = mixture.split
        shares[t, k] = mixture.mix(int(lean.stops[k, t - 1]), int(rich.stops[k, t - 1]))
    masses = dict(zip(cells, treated[positives, times].tolist(), strict=True))
    welfare = dot(treated, flow.utility[:used])
    spend = spent(treated, costs)
    return Plan(Policy(shares, masses, highest(waiting)), welfare, spend, float(mixture.price))


def highest(cells: np.ndarray) -> list[int]:
    """By time, the largest k that is marked, or -1."""
    return np.where(cells.any(axis=0), len(cells) - 1 - cells[::-1].argmax(axis=0), -1).tolist()


def one_time_welfare(budget: float, masses: Array, utility: Array, costs: Array) -> Array:
    """W by time: the whole budget goes to those with the most positives."""
    bills = masses if costs.ndim == 1 else masses * costs
    above = np.zeros_like(masses)
    np.cumsum(bills[:0:-1], axis=0, out=above[-2::-1])
    with np.errstate(divide="ignore", over="ignore"):
        room = budget / costs - above if costs.ndim == 1 else (budget - above) / costs
        return (np.clip(room, 0, masses) * utility).sum(axis=0)
