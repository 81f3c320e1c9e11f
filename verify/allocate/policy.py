"""A policy, cell by cell, and its description by thresholds where it has one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from verify.trusted.allocation.task import Cell


@dataclass(frozen=True)
class Policy:
    shares: Mapping[Cell, Any]  # of those who come to the cell untreated; only cells where some are treated
    masses: Mapping[Cell, float]  # treated in the same cells, as shares of the initial pool
    highest_waiting: Sequence[int]  # by time from t = 1: the most positives of anyone left untreated, or -1


@dataclass(frozen=True)
class Plan:
    """What a solver returns."""

    policy: Policy
    welfare: float
    spend: float
    price: float


@dataclass(frozen=True)
class Form:
    """Treat all with at least q(t) positives, except at t_hat a share `rho` of those with just q(t)."""

    thresholds: tuple[int, ...] | None
    t_hat: int | None = None
    rho: float | None = None
    departure: str = ""  # how the policy differs from the paper's form


def threshold_form(policy: Policy, observations: Mapping[int, int]) -> Form:
    horizon = len(policy.highest_waiting)
    lowest: dict[int, int] = {}
    for t, k in policy.shares:
        lowest[t] = min(k, lowest.get(t, k))
    for t, k in sorted(lowest.items()):
        if (passed_over := policy.highest_waiting[t - 1]) > k:
            return Form(
                None, departure=f"at t = {t} it treats k = {k} while some with k = {passed_over} wait"
            )
    split = [cell for cell, share in policy.shares.items() if share != 1]
    if len(split) > 1:
        return Form(None, departure=f"it splits {len(split)} cells")
    t_hat, rho = (split[0][0], float(1 - policy.shares[split[0]])) if split else (horizon, 0.0)

    # Where nobody is treated, q(t) is one more than anyone can have, unless a later threshold is lower.
    q = [1]
    for t in range(1, horizon + 1):
        nobody_left = t > 1 and q[-1] == 0 and t - 1 != t_hat
        signals = observations[t] - observations.get(t - 1, 0)
        q.append(lowest.get(t, 0 if nobody_left else q[-1] + signals + (t - 1 == t_hat)))
    for t in range(horizon - 1, 0, -1):
        if t not in lowest:
            q[t] = max(min(q[t], q[t + 1] - (t == t_hat)), policy.highest_waiting[t - 1] + 1)
    for t in range(1, horizon):
        if q[t + 1] - q[t] - (t == t_hat) not in (0, 1):
            departure = f"its threshold goes from {q[t]} at t = {t} to {q[t + 1]} at t = {t + 1}"
            return Form(tuple(q[1:]), t_hat, rho, departure)
    return Form(tuple(q[1:]), t_hat, rho)
