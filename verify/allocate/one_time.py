"""Spending the whole budget at one time: the welfare W(t), beside the paper's bound t*."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Any

from flint import fmpq

from verify.allocate.floats import fast
from verify.allocate.results import Facts, Result, Rows, spans, task_facts
from verify.allocate.tasks import Number, explained, make_task
from verify.trusted.allocation.histories import Histories, integrate
from verify.trusted.allocation.task import Task, fraction, rational
from verify.trusted.errors import LimitError
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model

_T_STAR, _T_STAR_GENERAL = parse("tstar(G, gamma)"), parse("tstar_general(gamma)")


@dataclass(frozen=True, repr=False, eq=False)
class Timing(Result):
    """`welfare[t - 1]` is W(t). Each t* is None where the model is outside its formula."""

    _task: Task
    welfare: tuple[float, ...]
    exact_welfare: tuple[Fraction, ...] | None
    best_time: int
    G: float | None  # the least for which the prior is G-decaying
    t_star: float | None  # Theorem 4.3
    t_star_general: float | None  # Theorem 4.5
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        names = ("welfare", "best_time", "G", "t_star", "t_star_general", "notes")
        exact = self.exact_welfare and [str(rational(value)) for value in self.exact_welfare]
        return self._task.to_json() | {name: getattr(self, name) for name in names} | {"exact_welfare": exact}

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = task_facts(self._task)
        facts.append(
            ("best time", f"t = {self.best_time}, with welfare {self.welfare[self.best_time - 1]:.12g}")
        )
        if self.t_star is not None:
            facts.append(("t*, Theorem 4.3", f"{self.t_star:.6g}, with G = {self.G:.6g}"))
        if self.t_star_general is not None:
            facts.append(("t*, Theorem 4.5", f"{self.t_star_general:.6g}"))
        rows: Rows = [("t", "W(t)", *["exactly"] * bool(self.exact_welfare), "")]
        for t in sorted({self.best_time, *(times[-1] for times in spans(self._task.horizon))}):
            exact = [str(rational(self.exact_welfare[t - 1]))] if self.exact_welfare else []
            exact = [text if len(text) <= 44 else "see --json" for text in exact]
            rows.append((str(t), f"{self.welfare[t - 1]:.10g}", *exact, "best" * (t == self.best_time)))
        return "One-time allocation", facts, rows


def timing(
    model: Model | str, horizon: int, budget: Number, *, exact: bool = False, convention: str = "model"
) -> Timing:
    """The welfare of spending the whole budget at each time, on those with the most positives.

    >>> timing(Model("beta(1,21)", "1-(1-p)^3"), horizon=10, budget="5%").best_time
    3
    """
    task = make_task(model, horizon, budget, convention=convention)
    fractions, notes = None, []
    welfare: list[Any]
    with explained():
        if exact:
            table = integrate(task)
            welfare = exact_welfare_by_time(table.midpoints(), rational(task.budget))
            fractions = tuple(map(fraction, welfare)) if table.rational else None
            notes += (
                [] if table.rational else ["The model's integrals are not rational: there are no fractions."]
            )
        else:
            flow, costs, masses = fast.flow_of(task)
            welfare = fast.one_time_welfare(float(task.budget), masses, flow.utility, costs).tolist()
        G, t_star, general, remark = _bounds(task)
    best: Any = max(welfare)
    best_time = next(
        t for t, value in enumerate(welfare, 1) if value >= best - (0 if exact else 1e-12 * abs(best))
    )
    return Timing(
        task, tuple(map(float, welfare)), fractions, best_time, G, t_star, general, (*notes, remark)
    )


def exact_welfare_by_time(table: Histories, budget: fmpq) -> list[fmpq]:
    found = []
    for t in range(1, table.horizon + 1):
        room, welfare = budget * table.scale / table.costs[t], fmpq(0)
        for k in range(signals := len(table.mass[t]) - 1, -1, -1):
            bill, utility = comb(signals, k) * table.billed[t][k], comb(signals, k) * table.utility[t][k]
            if bill > room:
                welfare += utility * room / bill
                break
            room, welfare = room - bill, welfare + utility
        found.append(welfare / table.scale)
    return found


def _bounds(task: Task) -> tuple[float | None, float | None, float | None, str]:
    """The least G, both t*, and what Theorem 4.3 says here."""
    from verify.symbolic.membership import least_G

    if not task.setting.standard_dynamics:
        return None, None, None, "There is no t*: both theorems need one signal a step, and survival 1 - p."
    if (power := task.setting.signal.gamma) is None:
        return None, None, None, "There is no t*: both theorems need the signal 1 - (1 - p)^gamma."
    gamma = task.evaluator.exact(power)
    try:
        least = least_G(task.model.prior, {name: str(value) for name, value in task.values.items()})
    except LimitError:
        return None, None, None, "There is no t*: it could not be settled whether the prior is G-decaying."
    if least is None:
        return None, None, None, "There is no t*: both theorems need a G-decaying prior, and this one is not."
    G = Fraction(least.decimal or 0) + task.lead  # a step of survival multiplies the density by 1 - p
    general = float(task.value(_T_STAR_GENERAL, gamma=gamma))
    if task.setting.utility.family != "fully-effective":
        return float(G), None, general, "Theorem 4.3 is about fully effective treatments only."
    t_star = float(task.value(_T_STAR, G=G, gamma=gamma))
    if not task.value(power) > 1:
        remark = "The theorems assume gamma > 1, so here their formulas promise nothing."
    elif t_star >= task.horizon:
        remark = "Theorem 4.3 says nothing here, since its t* is not below the horizon."
    else:
        remark = "By Theorem 4.3, W(t + 1) > W(t) only if t is below its t*."
    return float(G), t_star, general, remark
