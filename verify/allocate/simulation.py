"""A finite population under a hard budget: a check on the large-N formulas from outside them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from verify.allocate.floats import fast
from verify.allocate.floats.columns import Columns
from verify.allocate.floats.logarithms import Array
from verify.allocate.floats.people import Population
from verify.allocate.floats.stopping import Flow
from verify.allocate.results import Facts, Result, Rows, task_facts
from verify.allocate.tasks import Number, explained, make_task, whole_number
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.statements import Model

DEFAULT_POPULATION = 100_000
MAX_POPULATION = 10_000_000
MAX_RUNS = 10_000
MAX_EVENTS = 500_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(Result):
    """Welfare and spend are per member of the initial pool, and are means over the runs."""

    _task: Task
    policy: str
    population: int
    runs: int
    seed: int
    welfare: float
    interval: tuple[float, float]  # 95% confidence, for the expected welfare of a population of this size
    spend: float
    large_n_welfare: float
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        names = (
            "policy",
            "population",
            "runs",
            "seed",
            "welfare",
            "interval",
            "spend",
            "large_n_welfare",
            "notes",
        )
        return self._task.to_json() | {name: getattr(self, name) for name in names}

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = [
            *task_facts(self._task, self.population),
            ("policy", self.policy),
            ("runs", f"{self.runs:,}, seed {self.seed}"),
            ("spend", f"{self.spend * self.population:,.8g} a run"),
            ("welfare", f"{self.welfare:.6g} a head"),
            ("95% interval", "{:.6g} to {:.6g}".format(*self.interval)),
            ("large-N value", f"{self.large_n_welfare:.6g}"),
        ]
        return "Simulation under a hard budget", facts, []


def simulate(
    model: Model | str,
    horizon: int,
    budget: Number,
    *,
    population: int | None = None,
    runs: int = 10,
    seed: int = 0,
    at_time: int | None = None,
    thresholds: Sequence[int] | None = None,
    cost: Number = 1,
    convention: str = "model",
) -> Simulation:
    """Run the optimal policy, or the one-time allocation `at_time`, or your own `thresholds` q(1), ..., q(T).

    Treatment stops when the next person cannot be paid for. That ties people together, so the interval comes
    from independent runs.
    """
    task = make_task(model, horizon, budget, cost=cost, convention=convention, population=population)
    size = whole_number(
        DEFAULT_POPULATION if population is None else population, "the population", MAX_POPULATION
    )
    runs, seed = (
        whole_number(runs, "the number of runs", MAX_RUNS, 2),
        whole_number(seed, "the seed", 2**63, 0),
    )
    with explained():
        flow, costs, masses = fast.flow_of(task)
        policy, shares = _shares(task, flow, costs, at_time, thresholds)
        # A person's events are their positives, or else every step.
        events = (masses * flow.tables.positive if isinstance(flow, Columns) else masses).sum()
        if runs * (size * (2 + events) + shares.size / 4) > MAX_EVENTS:
            raise LimitError(f"the runs would pass {MAX_EVENTS:,} events: ask for fewer runs or fewer people")
        people = Population(task, np.random.default_rng(seed))
        welfare, spend = (
            np.array([people.run(size, shares, costs, float(task.budget * size)) for _ in range(runs)]).T
            / size
        )
    mean, margin = float(welfare.mean()), float(_student_quantile(runs - 1) * welfare.std(ddof=1) / runs**0.5)
    limit = _large_n_welfare(flow, shares, costs, float(task.budget))
    notes = []
    if abs(limit - mean) > margin + 1e-12 * abs(limit):
        notes.append(
            "The large-N value lies outside the interval. That happens by chance one time in twenty, "
            "and more often with many runs: under a hard budget a finite pool does not earn quite the limit."
        )
    interval = (mean - margin, mean + margin)
    return Simulation(
        task, policy, size, runs, seed, mean, interval, float(spend.mean()), limit, tuple(notes)
    )


def _shares(
    task: Task, flow: Flow, costs: Array, at_time: int | None, thresholds: Sequence[int] | None
) -> tuple[str, Array]:
    shares = np.zeros_like(flow.utility)
    if at_time is not None and thresholds is not None:
        raise InputError("give a single time or thresholds, not both")
    if at_time is not None:
        shares[:, whole_number(at_time, "the time of a one-time allocation", task.horizon) - 1] = 1
        return f"spend all at t = {at_time}, on those with the most positives", shares
    if thresholds is not None:
        if len(thresholds) != task.horizon:
            raise InputError(
                f"give one threshold for each of the {task.horizon} times, not {len(thresholds)}"
            )
        q = [whole_number(value, "a threshold", 10**9, 0) for value in thresholds]
        return f"thresholds {', '.join(map(str, q))}", shares + (np.arange(len(shares))[:, None] >= q)
    for (t, k), share in fast.solve(task, flow, costs).policy.shares.items():
        if k < len(shares):
            shares[k, t - 1] = share
    return "the optimal over-time allocation", shares


def _large_n_welfare(flow: Flow, shares: Array, costs: Array, budget: float) -> float:
    """At most one cell is split, so the policy is a mixture of two rules."""
    split = (shares % 1).max()
    called = sum(
        w * flow.masses(stops) * stops for w, stops in ((1 - split, shares == 1), (split, shares > 0))
    )
    mass, utility, cost = (
        np.broadcast_to(each, shares.shape)[::-1].T.ravel() for each in (called, flow.utility, costs)
    )
    spent_before = np.append(0, np.cumsum(mass * cost)[:-1])
    with np.errstate(all="ignore"):
        return float(np.fmin(np.maximum((budget - spent_before) / cost, 0), mass).dot(utility))


def _student_quantile(freedom: int) -> float:
    """The half-width of Student's 95% interval, in standard errors."""
    import mpmath

    def excess(x: Any) -> Any:
        return mpmath.betainc(0.5, freedom / 2, 0, x**2 / (freedom + x**2), regularized=True) - 0.95

    return float(mpmath.findroot(excess, (1.9, 13), solver="bisect", tol=1e-12, verify=False))
