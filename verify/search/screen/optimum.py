"""The best over-time welfare in floats, as the least value of its Lagrangian dual."""

from collections.abc import Sequence

import numpy as np

from verify.search.screen.numbers import Array

_ROUNDS = 30
_CLOSED = 1e-13


def best_welfare(tables: Sequence[Array], budget: float) -> tuple[float, float, int]:
    """The optimum, how far it may be above the truth, and the number of backward passes that were made.

    Each time has a table with a column for each count: one history's utility, and its mass.
    """
    lean, rich, upper = np.zeros(2), _best_rule(tables, 0.0), np.inf
    if rich[1] <= budget:
        return rich[0], 0.0, 1
    for passes in range(2, _ROUNDS):  # noqa: B007 (it is returned)
        price = (rich[0] - lean[0]) / (rich[1] - lean[1])
        lower, rule = lean[0] + price * (budget - lean[1]), _best_rule(tables, price)
        upper = min(upper, rule[0] + price * (budget - rule[1]))
        if upper - lower <= _CLOSED * abs(lower):
            break
        lean, rich = (rule, rich) if rule[1] <= budget else (lean, rule)
    return upper, abs(upper - lower), passes


def _best_rule(tables: Sequence[Array], price: float) -> Array:
    """The welfare and the spend of the stopping rule that is best when budget has this price."""
    net, later = np.array([1.0, -price]), np.zeros_like(tables[-1])
    for table in reversed(tables):
        while later.shape != table.shape:
            later = later[:, 1:] + later[:, :-1]
        later = np.where(net @ (table - later) > 0, table, later)
    while later.shape[1] > 1:
        later = later[:, 1:] + later[:, :-1]
    return later[:, 0]
