"""The over-time optimum as a linear programme over all policies, solved by HiGHS."""

import highspy
import numpy as np

from verify.allocate.floats.fast import highest
from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.tables import Tables
from verify.trusted.allocation.policy import Plan, Policy
from verify.trusted.errors import LimitError

MAX_HORIZON = 400
_SMALLEST, _LARGEST = 1e-7, 1e14  # HiGHS drops a coefficient under 1e-9, and refuses one over 1e15
_TOLERANCE = 1e-10
_NOISE = 1e-8  # of the budget: the solver's masses below this say nothing about the policy


def require_short(horizon: int) -> None:
    if horizon > MAX_HORIZON:
        raise LimitError(
            f"a horizon of {horizon} is too long for the linear programme: its limit is {MAX_HORIZON}. "
            "The method fast reaches much further"
        )


def solve(tables: Tables, costs: Array, budget: float) -> Plan:
    """Each cell has a treated and a waiting mass, in units of the budget, which add up to what flows in.

    The flows are conditional probabilities, so the tiny masses of late cells are not coefficients.
    """
    time, k = np.nonzero(np.arange(tables.width) <= np.arange(1, tables.horizon + 1)[:, None])
    count = time.size
    cell = np.arange(count)
    moving = cell[time < tables.horizon - 1]
    below = moving + time[moving] + 2  # the cell with the same k, one step later
    rows = np.concatenate([cell, np.full(count, count), cell, below, below + 1])
    columns = np.concatenate([cell, cell, count + cell, count + moving, count + moving])
    flows = [-chance[k[moving], time[moving]] for chance in (tables.negative, tables.positive)]
    entries = np.concatenate([np.ones(count), costs[time] / costs[0], np.ones(count), *flows])
    unit = min(1.0, budget / costs[0])
    upper = np.concatenate([tables.first / unit, np.zeros(count - 2), [budget / costs[0] / unit]])
    utility = tables.utility[k, time]
    size = np.abs(utility).max() or 1.0

    objective = np.concatenate([utility / size, np.zeros(count)])
    values, price = _maximise(objective, (rows, columns, entries), upper)
    treated, waiting = np.where(values > _NOISE, values * unit, 0).reshape(2, count)
    cells = [(int(time[i]) + 1, int(k[i])) for i in np.flatnonzero(treated)]
    shares = dict(zip(cells, (treated[treated > 0] / (treated + waiting)[treated > 0]).tolist(), strict=True))
    waits = np.zeros(tables.utility.shape, bool)
    waits[k, time] = waiting > 0
    policy = Policy(shares, dict(zip(cells, treated[treated > 0].tolist(), strict=True)), highest(waits))
    welfare, spend = (float(unit * values[:count].dot(each)) for each in (utility, costs[time]))
    return Plan(policy, welfare, spend, float(abs(price) * size / costs[0]))


def _without_small_entries(rows: Array, columns: Array, entries: Array) -> tuple[Array, Array, Array]:
    """A coefficient too small for HiGHS becomes a product: the variable passes through scaled copies."""
    while (small := np.flatnonzero(np.abs(entries) < _SMALLEST)).size:
        equations, copies = (indices.max() + 1 + np.arange(small.size) for indices in (rows, columns))
        rows = np.concatenate([rows, equations, equations])
        columns = np.concatenate([columns, copies, columns[small]])
        entries = np.concatenate([entries, np.ones(small.size), np.full(small.size, -_SMALLEST)])
        columns[small], entries[small] = copies, entries[small] / _SMALLEST
    return rows, columns, entries


def _maximise(objective: Array, matrix: tuple[Array, Array, Array], limits: Array) -> tuple[Array, float]:
    """The solution, and the dual of the last row: the only one that is not an equation."""
    rows, columns, entries = _without_small_entries(*(part[matrix[2] != 0] for part in matrix))
    if max(np.abs(entries).max(), limits.max()) > _LARGEST:
        raise LimitError(
            "the budget or the costs span too many orders of magnitude for HiGHS: use the method fast"
        )
    wanted, last = objective.size, limits.size - 1
    objective = np.pad(objective, (0, columns.max() + 1 - wanted))
    upper = np.pad(limits, (0, rows.max() - last))
    order = np.argsort(columns, kind="stable")
    programme = highspy.HighsLp()
    programme.sense_ = highspy.ObjSense.kMaximize
    programme.num_col_, programme.num_row_ = objective.size, upper.size
    programme.col_cost_ = objective
    programme.col_lower_, programme.col_upper_ = np.zeros(objective.size), np.full(objective.size, np.inf)
    programme.row_lower_, programme.row_upper_ = (
        np.where(np.arange(upper.size) == last, -np.inf, upper),
        upper,
    )
    programme.a_matrix_.start_ = np.searchsorted(columns[order], np.arange(objective.size + 1)).tolist()
    programme.a_matrix_.index_, programme.a_matrix_.value_ = rows[order], entries[order]

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    for name in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        solver.setOptionValue(name, _TOLERANCE)
    solver.passModel(programme)
    if solver.getNumNz() != entries.size:
        raise LimitError("HiGHS dropped a coefficient of this model: use the method fast")
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        # Presolve multiplies the scaled copies together again.
        solver.clearSolver()
        solver.setOptionValue("presolve", "off")
        solver.run()
    if (status := solver.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise LimitError(
            f"HiGHS found no optimum ({solver.modelStatusToString(status)}): use the method fast"
        )
    solution = solver.getSolution()
    return np.array(solution.col_value)[:wanted], solution.row_dual[last]
