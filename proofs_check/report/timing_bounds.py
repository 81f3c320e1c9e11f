"""The bound on the best time that `sharper-timing` gives, beside the paper's and the true best time."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import ceil

from verify import InputError, Model
from verify.allocate import timing
from verify.allocate.looseness import GRID
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.model.setting import parse_model

HORIZON, MAX_HORIZON = 50, 200
_GAMMA, _G, _BUDGET = Fraction(2), Fraction(5), Fraction(1, 100)


def allows_a_gain(t: int, T: int, G: Fraction, gamma: Fraction, B: Fraction) -> bool:
    """The condition of `sharper-timing`, in exact arithmetic."""
    cap = (G + 1) / (G + t)
    for c in range(t + 1):
        if c and cap < B:
            break  # the cap only falls
        K = Fraction(1, c + 2) + (1 + gamma / 2 + G) / (gamma * (t - c) + t + 1)
        if (c + 1) * (T - t - 1) * min(Fraction(1), K) > t - c:
            return True
        cap *= gamma * (t - c) / (gamma * (t - c) + t)
    return False


def sharper_bound(T: int, G: Fraction, gamma: Fraction, B: Fraction) -> int:
    """The best time is the first, or the end of a step that gains."""
    return next((t + 1 for t in range(T - 2, 0, -1) if allows_a_gain(t, T, G, gamma, B)), 1)


def _t_star_is_at_most(time: int, T: int, G: Fraction, gamma: Fraction, B: Fraction) -> bool:
    values = {name: str(value) for name, value in (("T", T), ("G", G), ("gamma", gamma), ("B", B))}
    return Evaluator(parse_model(Model()), values).truth(parse(f"tstar(G, gamma) <= {time}"))


@dataclass(frozen=True)
class Informative:
    """The settings of the grid in which a bound rules out T - 1, the last time of any use."""

    paper: int
    sharper: int
    settings: int


def informative() -> Informative:
    points = [(int(T), Fraction(G), Fraction(g), Fraction(B)) for T, G, g, B in product(*GRID.values())]
    paper = sum(_t_star_is_at_most(T - 2, T, G, gamma, B) for T, G, gamma, B in points)
    sharper = sum(not allows_a_gain(T - 2, T, G, gamma, B) for T, G, gamma, B in points)
    return Informative(paper, sharper, len(points))


@dataclass(frozen=True)
class Curves:
    varied: str
    fixed: str
    values: list[float]
    paper: list[int]
    sharper: list[int]
    best: list[int]  # under the tail prior, which is one G-decaying prior


def curves(horizon: int = HORIZON) -> Iterator[Curves]:
    if not 3 <= horizon <= MAX_HORIZON:
        raise InputError(f"the bounds are drawn for horizons from 3 to {MAX_HORIZON}")
    budgets = [Fraction(f"{10 ** (-step / 6):.2g}") for step in range(24, 0, -1)]
    decays = list(map(Fraction, range(0, 51, 2)))
    for varied, fixed, values, points in (
        ("B", f"G = {_G}", budgets, [(_G, B) for B in budgets]),
        ("G", f"B = {float(_BUDGET)}", decays, [(G, _BUDGET) for G in decays]),
    ):
        found = [
            timing(Model(f"beta(1, {G + 1})", f"1 - (1 - p)^{_GAMMA}"), horizon, str(B)) for G, B in points
        ]
        yield Curves(
            varied,
            f"{fixed}, γ = {_GAMMA}",
            list(map(float, values)),
            [min(ceil(each.t_star or horizon), horizon - 1) for each in found],
            [sharper_bound(horizon, G, _GAMMA, B) for G, B in points],
            [each.best_time for each in found],
        )
