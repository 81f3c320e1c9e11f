"""The result of `allocate`."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from pathlib import Path
from typing import Any

from verify.allocate.results import Facts, Result, Rows, between, spans, task_facts
from verify.trusted.allocation.certificate import Certified, decimal
from verify.trusted.allocation.task import Cell, Task, rational
from verify.trusted.errors import InputError
from verify.trusted.files import write_json

_LONGEST_FRACTION = 200


class Certifiable(Result):
    """What an allocation with exact=True adds."""

    _certified: Certified | None
    population: int | None
    welfare: float
    spend: float
    price: float
    exact_welfare: Fraction | None
    enclosure: tuple[Fraction, Fraction] | None

    def certificate(self) -> dict[str, Any]:
        """The policy and its dual, which `recheck` verifies. Needs exact=True."""
        if self._certified is None:
            reason = "is not optimal" if self.enclosure else "was not computed with exact=True"
            raise InputError(f"there is no certificate: this allocation {reason}")
        return self._certified.to_json()

    def save(self, path: str | Path) -> None:
        """Write the certificate."""
        write_json(path, self.certificate())

    def _decimal_ends(self) -> list[str]:
        ends = zip(self.enclosure or (), (ROUND_FLOOR, ROUND_CEILING), strict=True)
        return [str(decimal(rational(end), rounding)) for end, rounding in ends]

    def _welfare_json(self) -> dict[str, Any]:
        document: dict[str, Any] = {}
        if self.enclosure is not None:
            document["exact_welfare"] = (
                None if self.exact_welfare is None else str(rational(self.exact_welfare))
            )
            document["enclosure"] = self._decimal_ends()
        if (people := self.population) is not None:
            document["population"] = people
            document["total_welfare"] = people * self.welfare
        return document

    def _welfare_facts(self) -> Facts:
        total = "" if self.population is None else f" a head, {self.welfare * self.population:,.8g} in all"
        facts = [("welfare", f"{self.welfare:.12g}{total}")]
        if self.exact_welfare is not None:
            text = str(rational(self.exact_welfare))
            long = f"a fraction of {len(text) - 1:,} digits: see exact_welfare (--json)"
            facts.append(("exactly", text if len(text) <= _LONGEST_FRACTION else long))
        elif self.enclosure is not None:
            facts.append(("rigorously", "between {} and {}".format(*self._decimal_ends())))
        spend = self.spend * (self.population or 1)
        return [*facts, ("spend", f"{spend:,.10g}"), ("price of budget", f"{self.price:.10g}")]


@dataclass(frozen=True, repr=False, eq=False)
class Allocation(Certifiable):
    """An over-time allocation. Masses and welfare are per member of the initial pool.

    Everyone with at least `thresholds[t - 1]` positives is treated at time t, except that at `t_hat` a share
    `rho` of those exactly at the threshold wait. All three are None if the policy has no thresholds.
    """

    _task: Task
    _certified: Certified | None
    method: str
    population: int | None
    welfare: float
    spend: float
    price: float  # the welfare that one more unit of budget would buy
    thresholds: tuple[int, ...] | None
    t_hat: int | None
    rho: float | None
    has_paper_form: bool  # thresholds that also rise as Theorem 5.1 says
    treated: Mapping[Cell, float]  # by (t, k), where anyone is treated
    best_single_time: int
    one_time_welfare: float
    gain: float  # over the best one-time allocation
    exact_welfare: Fraction | None
    enclosure: tuple[Fraction, Fraction] | None  # of the welfare; both ends are equal if it is rational
    notes: tuple[str, ...]

    @property
    def treated_by_time(self) -> tuple[float, ...]:
        masses = [0.0] * self._task.horizon
        for (t, _), mass in self.treated.items():
            masses[t - 1] += mass
        return tuple(masses)

    def to_json(self) -> dict[str, Any]:
        plain = (
            "method", "welfare", "spend", "price", "thresholds", "t_hat", "rho", "has_paper_form",
            "best_single_time", "one_time_welfare", "gain", "treated_by_time", "notes",
        )  # fmt: skip
        document = self._task.to_json() | {name: getattr(self, name) for name in plain}
        document |= self._welfare_json()
        if (people := self.population) is not None:
            document["people_by_time"] = [people * mass for mass in self.treated_by_time]
        return document | {
            "treated": [{"t": t, "k": k, "mass": mass} for (t, k), mass in self.treated.items()]
        }

    def _layout(self) -> tuple[str, Facts, Rows]:
        facts = [*task_facts(self._task, self.population), *self._welfare_facts()]
        share = f" ({self.gain / self.one_time_welfare:+.2%})" if self.one_time_welfare > 0 else ""
        facts += [
            ("best one time", f"t = {self.best_single_time}, with welfare {self.one_time_welfare:.12g}"),
            ("gain over it", f"{self.gain:.6g}{share}"),
        ]
        if self.thresholds is not None and self.t_hat is not None:
            rule = "treat everyone with at least q(t) positives"
            if self.rho:
                rule += (
                    f"; at t-hat = {self.t_hat}, leave a share rho = {self.rho:.6g} of those with exactly "
                )
                rule += f"{self.thresholds[self.t_hat - 1]} untreated"
            facts.append(("policy", rule if self.treated else "treat nobody"))
        return f"Over-time allocation (method {self.method})", facts, self._rows()

    def _rows(self) -> Rows:
        masses, people = self.treated_by_time, self.population
        rows: Rows = [("t", "q(t)" if self.thresholds else "positives treated", "treated", "")]
        for times in spans(self._task.horizon):
            if self.thresholds:
                levels = self.thresholds[times[0] - 1 : times[-1]]
                rule = between(min(levels), max(levels))
            else:
                counts = sorted({k for t, k in self.treated if t in times})
                rule = (
                    ", ".join(map(str, counts)) if len(counts) < 9 else f"some of {counts[0]} to {counts[-1]}"
                )
            mass = sum(masses[t - 1] for t in times)
            amount = f"{mass:.6g}" if people is None else f"{mass * people:,.1f}"
            rows.append(
                (between(times[0], times[-1]), rule, amount, "t-hat" * bool(self.rho and self.t_hat in times))
            )
        return rows
