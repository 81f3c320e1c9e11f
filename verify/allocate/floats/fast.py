"""The over-time optimum in floating point: the price method on the band of cells that matters."""

import numpy as np

from verify.allocate.floats.columns import Columns, FloatStopping
from verify.allocate.floats.logarithms import Array, signed
from verify.allocate.floats.tables import MAX_CELLS, tabulate
from verify.allocate.policy import Plan, Policy
from verify.allocate.price import Mixture, Rule, bracket, spend_exactly
from verify.allocate.task import Task
from verify.errors import LimitError

_FIRST_WIDTH = 64
_ROUGH_WIDTH = 8  # a few columns find the price nearly, at a fraction of the cost
_LEAVING = 1e-16  # the share of the budget that could be spent on those who leave the band
_UNTREATED = 1e-30  # the band is widened while more than this share of the budget goes to its last columns


def cost_by_time(task: Task) -> Array:
    if "t" not in task.cost.free:
        return np.full(task.horizon, task.real(task.cost))
    logs = np.array([signed(task.cost_at(t)).log for t in range(1, task.horizon + 1)])
    if logs.max() > 230:
        raise LimitError("the cost of a treatment passes 10^100, the limit")
    return np.exp(logs)


def band(task: Task, costs: Array, width: int = _FIRST_WIDTH) -> tuple[Columns, Array]:
    """Columns enough that next to nobody can leave them, and n(t, k) on them."""
    affordable = min(1.0, float(task.budget) / costs.max())
    while True:
        columns = Columns(tabulate(task, width))
        masses = columns.masses()
        if width > task.horizon or masses[-1].dot(columns.tables.positive[-1]) <= _LEAVING * affordable:
            return columns, masses
        width = 2 * width if 2 * width * task.horizon <= MAX_CELLS else width + width // 4


def solve(task: Task, columns: Columns, costs: Array) -> Plan:
    budget = float(task.budget)
    ends: list[Rule] = []
    if columns.tables.width > 3 * _ROUGH_WIDTH:
        ends = _price(FloatStopping(columns, columns.tables.utility, costs, _ROUGH_WIDTH), budget, ends)[1:]
    while True:
        tables = columns.tables
        problem, anchor = FloatStopping(columns, tables.utility, costs, tables.width), 0.0
        price, *ends = _price(problem, budget, ends)
        if tables.shortfall is not None and "t" not in task.cost.free and price > 0:
            # Near the ceiling all utilities round to it. Their shortfalls still tell the cells apart.
            if price > 0.999 * tables.ceiling / costs[0]:
                anchor = tables.ceiling / costs[0]
                problem = FloatStopping(columns, -tables.shortfall, costs, tables.width)
                price, *ends = bracket(problem, budget, *(problem.follow(e.decisions.stops) for e in ends))
        lean, rich = ends
        mixture = (
            Mixture(0.0, lean, lean) if lean is rich else spend_exactly(problem, budget, price, lean, rich)
        )
        plan = _plan(columns, costs, mixture, anchor)
        at_edge = sum(mass for (_, k), mass in plan.policy.masses.items() if k >= tables.width - 4)
        too_wide = 2 * tables.width * task.horizon > MAX_CELLS / 4
        if tables.width > task.horizon or at_edge <= _UNTREATED * budget or too_wide:
            return plan
        columns = Columns(tabulate(task, 2 * tables.width))


def _price(problem: FloatStopping, budget: float, known: list[Rule]) -> list:
    """The price and the two rules beside the budget. If it is not worth spending, 0 and one rule twice."""
    if len(known) == 2 and known[0] is not known[1]:
        lean, rich = (problem.follow(rule.decisions.stops) for rule in known)
    else:
        lean, rich = problem.follow(np.zeros((0, problem.costs.size), bool)), problem.best(0.0)
        if rich.spend <= budget * (1 + problem.tolerance):
            return [0.0, rich, rich]
    price, lean, rich = bracket(problem, budget, lean, rich)
    # Rules from a narrower band can overspend where the best rule of this one has money left.
    return [price, lean, rich] if price > 0 or not known else _price(problem, budget, [])


def _plan(columns: Columns, costs: Array, mixture: Mixture, anchor: float) -> Plan:
    treated = np.zeros_like(columns.stay)
    waiting = np.zeros(treated.shape, bool)
    for rule, weight in ((mixture.lean, 1 - mixture.weight), (mixture.rich, mixture.weight)):
        if weight:
            stops = rule.decisions.stops
            treated += weight * columns.masses(stops) * stops
            waiting |= rule.decisions.reached & ~stops
    times, positives = np.nonzero(treated.T)
    cells = list(zip((times + 1).tolist(), positives.tolist(), strict=True))
    shares = dict.fromkeys(cells, 1.0)
    if mixture.split in shares:
        t, k = mixture.split
        shares[t, k] = mixture.mix(
            *(int(rule.decisions.stops[k, t - 1]) for rule in (mixture.lean, mixture.rich))
        )
    masses = dict(zip(cells, treated[positives, times].tolist(), strict=True))
    welfare = float(np.vdot(treated, columns.tables.utility))
    spend = float(treated.sum(axis=0).dot(costs))
    return Plan(Policy(shares, masses, highest(waiting)), welfare, spend, float(mixture.price + anchor))


def highest(cells: np.ndarray) -> list[int]:
    """By time, the largest k that is marked, or -1."""
    return np.where(cells.any(axis=0), len(cells) - 1 - cells[::-1].argmax(axis=0), -1).tolist()


def one_time_welfare(budget: float, masses: Array, utility: Array, costs: Array) -> Array:
    """W by time: the whole budget goes to those with the most positives."""
    above = np.zeros_like(masses)
    np.cumsum(masses[:0:-1], axis=0, out=above[-2::-1])
    with np.errstate(divide="ignore", over="ignore"):
        return (np.clip(budget / costs - above, 0, masses) * utility).sum(axis=0)
