"""Allocations under a concrete model. Each function loads numpy and its solver on first use.

>>> from verify.allocate import allocate
>>> allocate("beta(0.028,0.35)", horizon=8, budget="10%").thresholds
(1, 1, 1, 1, 1, 1, 1, 3)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify.allocate.allocation import Allocation
    from verify.allocate.fitting import Fit, fit
    from verify.allocate.groups import Group, GroupAllocation, GroupPolicy
    from verify.allocate.one_time import Timing, timing
    from verify.allocate.over_time import allocate
    from verify.allocate.ranking_risk import Ranking, ranking
    from verify.allocate.simulation import Simulation, simulate

_HOMES = {
    "Allocation": "allocation", "allocate": "over_time",
    "Fit": "fitting", "fit": "fitting",
    "Group": "groups", "GroupAllocation": "groups", "GroupPolicy": "groups",
    "Ranking": "ranking_risk", "ranking": "ranking_risk",
    "Simulation": "simulation", "simulate": "simulation",
    "Timing": "one_time", "timing": "one_time",
}  # fmt: skip

__all__ = [
    "Allocation",
    "Fit",
    "Group",
    "GroupAllocation",
    "GroupPolicy",
    "Ranking",
    "Simulation",
    "Timing",
    "allocate",
    "fit",
    "ranking",
    "simulate",
    "timing",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
