"""The over-time optimum as a linear programme over all policies. HiGHS proposes, and the dual checks."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from verify.allocate.floats.fast import highest
from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.rows import Rows
from verify.allocate.policy import Plan, Policy
from verify.trusted.allocation.task import Task
from verify.trusted.errors import LimitError

MAX_HORIZON = 400
_OPTIONS = {
    "output_flag": False, "threads": 1, "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10,
}  # fmt: skip
_NOISE = 1e-9  # the solver's shares below this say nothing about the policy
_GAP = 1e-7  # the most, relatively, by which the policy may miss the budget, a floor or the dual bound


def require_short(horizon: int) -> None:
    if horizon > MAX_HORIZON:
        raise LimitError(
            f"a horizon of {horizon} is too long for the linear programme: its limit is {MAX_HORIZON}. "
            "The method fast reaches much further"
        )


class _Block(NamedTuple):
    """One group's cells. Each has a treated and a waiting variable, which add up to what flows in.

    Waiting is measured in the cell's whole mass, and treatment in as much of that as the budget could buy.
    So every variable and coefficient lies in [0, 1], and the optimum is at least each term of the objective.
    """

    cells: tuple[Array, Array]  # k and t - 1
    treatable: Array  # the unit of treatment, as a share of the cell
    spend: Array  # of one unit of treatment, as a share of the budget
    welfare: Array
    inflow: tuple[Array, Array, Array]  # a cell, one before it, and the share of it that came from there


def solve(tasks: Sequence[Task], flows: Sequence[Rows]) -> tuple[float, list[Plan]]:
    """The price of budget, and a plan for each group. LimitError unless the dual confirms them."""
    budget = float(tasks[0].budget)
    blocks = [_block(rows, float(task.share), budget) for task, rows in zip(tasks, flows, strict=True)]
    unit = max(block.welfare.max(initial=0) for block in blocks) or 1.0
    values, duals = _maximise(blocks, [float(task.floor) / budget for task in tasks], unit)
    price, *subsidies = np.abs(duals) * unit / budget
    plans = [
        _plan(rows, block, found, float(price - subsidy))
        for rows, block, found, subsidy in zip(flows, blocks, values, subsidies, strict=True)
    ]
    _check(tasks, flows, plans, float(price))
    return float(price), plans


def _block(rows: Rows, share: float, budget: float) -> _Block:
    masses = rows.masses()
    time, k = np.nonzero(masses.T > 1e-290)
    numbers = np.full(masses.shape, -1)
    numbers[k, time] = np.arange(k.size)
    inflow = [np.empty((3, 0))]
    for t, move in enumerate(rows.moves):
        more, before = (each.ravel() for each in np.indices(move.shape))
        ends = np.stack([numbers[before + more, t + 1], numbers[before, t]])
        came = move.ravel() * masses[before, t] / np.maximum(masses[before + more, t + 1], 1e-300)
        inflow.append(np.vstack([ends, came])[:, ends.min(axis=0) >= 0])
    later, earlier, came = np.concatenate(inflow, axis=1)
    mass, cost = share * masses[k, time], rows.costs[k, time]
    with np.errstate(over="ignore", divide="ignore"):
        units = np.minimum(mass, budget / cost)
    flows = later.astype(int), earlier.astype(int), came
    return _Block((k, time), units / mass, units * cost / budget, units * rows.utility[k, time], flows)


def _maximise(blocks: Sequence[_Block], floors: Sequence[float], unit: float) -> tuple[list[Array], Array]:
    """Each block's variables, and the duals of the first rows: the budget's, and then each floor's."""
    low, high = (
        [np.array([-np.inf, *(f or -np.inf for f in floors)])],
        [np.array([1, *[np.inf] * len(floors)])],
    )
    entries, objective, row, column = [], [], 1 + len(floors), 0
    for group, block in enumerate(blocks):
        cell, (later, earlier, came) = np.arange(block.spend.size), block.inflow
        treated, waiting = column + cell, column + cell.size + cell
        entries += [
            np.broadcast_arrays(*entry)
            for entry in (
                (0, treated, block.spend),
                (1 + group, treated, block.spend * (floors[group] > 0)),
                (row + cell, treated, block.treatable),
                (row + cell, waiting, 1),
                (row + later, waiting[earlier], -came),
            )
        ]
        objective += [block.welfare / unit, np.zeros(cell.size)]
        low.append(1.0 * (block.cells[1] == 0))
        high.append(low[-1])
        row, column = row + cell.size, column + 2 * cell.size
    rows, columns, values = (np.concatenate(part) for part in zip(*entries, strict=True))
    kept = np.flatnonzero(np.abs(values) > _OPTIONS["small_matrix_value"])
    order = kept[np.argsort(columns[kept], kind="stable")]
    programme = highspy.HighsLp()
    programme.sense_ = highspy.ObjSense.kMaximize
    programme.num_col_, programme.num_row_ = column, row
    programme.col_cost_ = np.maximum(np.concatenate(objective), -1e15)
    programme.col_lower_, programme.col_upper_ = np.zeros(column), np.full(column, np.inf)
    programme.row_lower_, programme.row_upper_ = np.concatenate(low), np.concatenate(high)
    programme.a_matrix_.start_ = np.searchsorted(columns[order], np.arange(column + 1)).tolist()
    programme.a_matrix_.index_, programme.a_matrix_.value_ = rows[order], values[order]
    solution = _run(programme)
    ends = np.cumsum([2 * block.spend.size for block in blocks])[:-1]
    return np.split(np.array(solution.col_value), ends), np.array(solution.row_dual[: 1 + len(floors)])


def _run(programme: highspy.HighsLp) -> highspy.HighsSolution:
    solver = highspy.Highs()
    for name, value in _OPTIONS.items():
        solver.setOptionValue(name, value)
    solver.passModel(programme)
    for presolve in ("on", "off"):
        solver.clearSolver()
        solver.setOptionValue("presolve", presolve)
        # HiGHS refuses to run while its pool of threads has another size, whether ours or another caller's.
        highspy.Highs.resetGlobalScheduler(True)
        solver.run()
        highspy.Highs.resetGlobalScheduler(True)
        if (status := solver.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
            return solver.getSolution()
    raise LimitError(f"HiGHS found no optimum ({solver.modelStatusToString(status)}): use the method fast")


def _plan(rows: Rows, block: _Block, values: Array, price: float) -> Plan:
    """The policy that the solver's values describe. What it earns and spends is worked out afresh."""
    treated, waiting = np.where(values > _NOISE, values, 0).reshape(2, -1)
    treated = treated * block.treatable
    shares = np.zeros(rows.utility.shape)
    shares[block.cells] = np.divide(treated, treated + waiting, out=np.zeros(treated.size), where=treated > 0)
    arriving = rows.masses(shares)
    masses, waits = arriving * shares, np.zeros(shares.shape, bool)
    waits[block.cells] = (waiting > 0) & (block.spend > _NOISE)
    cells = {(t + 1, k): (k, t) for t, k in np.argwhere(masses.T).tolist()}
    by_cell = ({cell: float(table[at]) for cell, at in cells.items()} for table in (shares, masses))
    policy = Policy(next(by_cell), next(by_cell), highest(waits))
    return Plan(policy, float((masses * rows.utility).sum()), float((masses * rows.costs).sum()), price)


def _check(tasks: Sequence[Task], flows: Sequence[Rows], plans: Sequence[Plan], price: float) -> None:
    budget = float(tasks[0].budget)
    # Any prices give a bound. These are raised a little, or rounding in a tie would swamp a tiny budget.
    nudge = _GAP / 100 * max(price, *(abs(plan.price) for plan in plans))
    spend, welfare, bound, meets_floors = 0.0, 0.0, (price + nudge) * budget, True
    for task, rows, plan in zip(tasks, flows, plans, strict=True):
        share, floor = float(task.share), float(task.floor)
        spend, welfare = spend + share * plan.spend, welfare + share * plan.welfare
        bound += share * rows.best(plan.price + nudge)[1] - (price - plan.price) * floor
        meets_floors &= share * plan.spend >= floor * (1 - _GAP)
    if not (meets_floors and spend <= budget * (1 + _GAP) and bound - welfare <= _GAP * abs(bound)):
        raise LimitError(
            f"HiGHS's plan earns {welfare:.9g} and spends {spend:.9g}, which its dual ({bound:.9g}) does not "
            "confirm as the optimum. The problem is too badly scaled for it: use the method fast"
        )
