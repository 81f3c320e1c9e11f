"""The data of the paper's figures, and whether the trends that it describes appear in them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from verify import InputError, Model
from verify.allocate import Allocation, allocate, timing

HORIZON = 10  # the paper does not state its own
ILLUSTRATION_HORIZON = 6
MAX_HORIZON = 200
POPULATION = 10_000
NELS = "beta(0.028,0.35)"
CONVENTIONS = {"model": "Prior at t = 1 (the model)", "section-5": "Prior one step earlier (Section 5)"}


@dataclass(frozen=True)
class Comparison:
    title: str
    labels: Sequence[str]
    allocations: Mapping[str, Sequence[Allocation]]  # by convention
    remarks: Sequence[str]


@dataclass(frozen=True)
class Illustration:
    budgets: Sequence[int]
    gains: Mapping[str, Mapping[int, Sequence[float]]]  # W(2) - W(1) in people, by convention and G
    remarks: Sequence[str]


def mean_time(best: Allocation) -> float:
    masses = best.treated_by_time
    return sum(t * mass for t, mass in enumerate(masses, 1)) / sum(masses)


def by_budget(horizon: int = HORIZON) -> Comparison:
    cases = {f"B = {budget}": (NELS, budget) for budget in ("5%", "10%", "20%")}
    title = f"Optimal allocation by budget: prior {NELS}, T = {horizon}"
    return _compare(title, cases, horizon, "a larger budget")


def by_prior(horizon: int = HORIZON) -> Comparison:
    cases = {prior: (prior, "10%") for prior in ("beta(0.1,1)", "beta(0.2,1)", "beta(0.4,1)")}
    found = _compare(
        f"Optimal allocation by prior: B = 10%, T = {horizon}", cases, horizon, "a flatter prior"
    )
    # The paper's panels start with the flattest prior.
    rows = {convention: row[::-1] for convention, row in found.allocations.items()}
    return Comparison(found.title, found.labels[::-1], rows, found.remarks)


def _require_horizon(horizon: int) -> None:
    if not 2 <= horizon <= MAX_HORIZON:
        raise InputError(f"the paper's figures are drawn for horizons from 2 to {MAX_HORIZON}")


def _change(before: float, after: float) -> str:
    return "earlier" if after < before else "later" if after > before else "no earlier"


def _compare(title: str, cases: Mapping[str, tuple[str, str]], horizon: int, cause: str) -> Comparison:
    """The cases are in the order in which the paper expects allocation to get earlier."""
    _require_horizon(horizon)
    allocations = {
        convention: [
            allocate(prior, horizon, budget, convention=convention) for prior, budget in cases.values()
        ]
        for convention in CONVENTIONS
    }
    remarks = [
        f"The paper says that {cause} means earlier allocation. It states no horizon: we chose T = {horizon}."
    ]
    for convention, row in allocations.items():
        times = [round(mean_time(best), 9) for best in row]
        steps = [
            f"{_change(before, after)} from {first} to {second}"
            for (before, after), (first, second) in zip(pairwise(times), pairwise(cases), strict=True)
        ]
        verdict = ("does not appear", "appears in part", "appears")[sum(b < a for a, b in pairwise(times))]
        remarks.append(
            f"{CONVENTIONS[convention]}: the trend {verdict}. "
            f"On average, treatment is {', and '.join(steps)}."
        )
    return Comparison(title, list(cases), allocations, remarks)


def illustration(horizon: int = ILLUSTRATION_HORIZON) -> Illustration:
    _require_horizon(horizon)
    budgets = [1, *range(10, 501, 10)]

    def gain(G: int, people: int, convention: str) -> float:
        welfare = timing(
            Model(f"beta(1,{G + 1})"), horizon, f"{people}/{POPULATION}", convention=convention
        ).welfare
        return round(POPULATION * (welfare[1] - welfare[0]), 9)

    gains = {
        convention: {G: [gain(G, people, convention) for people in budgets] for G in (0, 2, 4, 8, 16)}
        for convention in CONVENTIONS
    }
    remarks = [
        "The paper says that waiting does not pay under high inequality (small G), or with a large budget."
    ]
    for convention, curves in gains.items():
        paying = {
            G: [b for b, value in zip(budgets, curve, strict=True) if value > 0]
            for G, curve in curves.items()
        }
        where = [f"G = {G} up to {found[-1]}" for G, found in paying.items() if found]
        never = ", ".join(str(G) for G, found in paying.items() if not found)
        parts = [f"never pays at G = {never}"] * bool(never) + [f"pays at {', '.join(where)} people"] * bool(
            where
        )
        remarks.append(f"{CONVENTIONS[convention]}: of the budgets drawn, waiting {'; it '.join(parts)}.")
    return Illustration(budgets, gains, remarks)
