"""The ranking risk over time, by quadrature over pairs of individuals."""

from dataclasses import dataclass
from typing import Any

from verify.allocate.floats.pairs import Pairs
from verify.allocate.results import Facts, Result, Rows, between, spans
from verify.allocate.tasks import explained, make_task, whole_number
from verify.trusted.allocation.task import Task
from verify.trusted.language.statements import Model

MAX_HORIZON = 200
MAX_OBSERVATIONS = 1_000
_SERIES = ("risk", "strict_risk", "normal_risk", "mean", "variance")


@dataclass(frozen=True, repr=False, eq=False)
class Ranking(Result):
    """Series by time, from t = 1."""

    _task: Task
    risk: tuple[float, ...]  # ties count half
    strict_risk: tuple[float, ...]  # ties count as correct, as printed
    normal_risk: tuple[float, ...]  # the normal approximation
    mean: tuple[float, ...]  # of p in the active pool
    variance: tuple[float, ...]
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        about = {"model": self._task.model.to_json(), "horizon": self._task.horizon, "notes": self.notes}
        return about | {name: getattr(self, name) for name in _SERIES}

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = [fact for fact in self._task.model.to_json().items() if fact[0] != "utility"]
        rows: Rows = [("t", "ties half", "as printed", "normal", "mean of p", "variance")]
        for times in spans(self._task.horizon):
            rows.append((str(times[-1]), *(f"{getattr(self, name)[times[-1] - 1]:#.6g}" for name in _SERIES)))
        return "Ranking risk", facts, rows


def ranking(model: Model | str, horizon: int) -> Ranking:
    """The chance that two active individuals are ranked wrongly by their numbers of positives.

    >>> round(ranking("beta(1,1)", horizon=2).risk[1] * 105, 9)
    32.0
    """
    task = make_task(model, whole_number(horizon, "the horizon", MAX_HORIZON), 1)
    with explained():
        whole_number(task.observations[task.horizon], "the number of observations", MAX_OBSERVATIONS, 0)
        pairs = Pairs(task)
        half, strict, *rest = zip(*(pairs.at(t) for t in range(1, task.horizon + 1)), strict=True)
    notes = (
        _trend("With ties counting half", half),
        _trend("As printed, with ties counting as correct", strict),
    )
    return Ranking(task, half, strict, rest[0], rest[1], rest[2], notes)


def _trend(reading: str, risk: tuple[float, ...]) -> str:
    runs: list[list[int]] = []
    for t in range(1, len(risk)):
        if risk[t] > risk[t - 1] * (1 + 1e-8):
            if runs and runs[-1][1] == t:
                runs[-1][1] = t + 1
            else:
                runs.append([t, t + 1])
    when = " and ".join(f"from t = {between(*run)}" for run in runs)
    return f"{reading}, the ranking {f'worsens {when}' if runs else 'never worsens within the horizon'}."
