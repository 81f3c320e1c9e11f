"""The over-time optimum in exact arithmetic."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from verify.trusted.allocation.histories import Histories
from verify.trusted.allocation.policy import Policy
from verify.trusted.allocation.price import Cell, Mixture, Rule, bracket, spend_exactly

# An irrational problem is solved at the midpoints of its balls, with a hair of the budget held back.
_ROUNDING = fmpq(1, 2**90)
_HELD_BACK = fmpq(1, 2**80)


@dataclass(frozen=True)
class _Decisions:
    treated: dict[Cell, int]  # how many histories end in treatment at the cell
    waiting: set[Cell]


class ExactStopping:
    """Values are kept multiplied by the mass of one history, so that a step back in time is one addition."""

    def __init__(self, histories: Histories) -> None:
        self.table = histories.midpoints()
        self.tolerance = fmpq(0) if histories.rational else _ROUNDING
        self.nudges = [fmpq(1, 2**60)]

    def best(self, price: fmpq) -> Rule:
        table = self.table
        top, bottom = price.p, price.q
        later = [fmpq(0)] * (table.horizon + 2)
        stops = {}
        for t in range(table.horizon, 0, -1):
            charge = top * table.costs[t]
            gains = [bottom * u - charge * h for h, u in zip(table.mass[t], table.utility[t], strict=True)]
            waits = [later[k] + later[k + 1] for k in range(t + 1)]
            bars = waits
            if self.tolerance:
                bars = [
                    w + (w + charge * h) * self.tolerance for w, h in zip(waits, table.mass[t], strict=True)
                ]
            stops[t] = [gain > bar for gain, bar in zip(gains, bars, strict=True)]
            later = [gains[k] if stops[t][k] else waits[k] for k in range(t + 1)]
        return self.follow(lambda t, k: stops[t][k])

    def follow(self, treats: Callable[[int, int], bool]) -> Rule:
        table = self.table
        decisions = _Decisions({}, set())
        spend = welfare = fmpq(0)
        counts = {0: 1, 1: 1}
        for t in range(1, table.horizon + 1):
            following: dict[int, int] = {}
            for k, count in counts.items():
                if table.mass[t][k] == 0:
                    continue
                if treats(t, k):
                    decisions.treated[t, k] = count
                    spend += count * table.mass[t][k] * table.costs[t]
                    welfare += count * table.utility[t][k]
                else:
                    decisions.waiting.add((t, k))
                    following[k] = following.get(k, 0) + count
                    following[k + 1] = following.get(k + 1, 0) + count
            counts = following
        return Rule(spend, welfare, decisions)

    def disputed(self, lean: Rule, rich: Rule) -> list[Cell]:
        one, other = lean.decisions, rich.decisions
        cells = (one.waiting & other.treated.keys()) | (other.waiting & one.treated.keys())
        return sorted(cells, key=lambda cell: (cell[0], -cell[1]))

    def blend(self, lean: Rule, rich: Rule, cells: Sequence[Cell]) -> Rule:
        treated = {*lean.decisions.treated, *(rich.decisions.treated.keys() - lean.decisions.waiting)}
        return self.treating(treated ^ set(cells))

    def treating(self, cells: Collection[Cell]) -> Rule:
        return self.follow(lambda t, k: (t, k) in cells)


def usable(histories: Histories, budget: fmpq) -> fmpq:
    return budget if histories.rational else budget * (1 - _HELD_BACK)


def solve(histories: Histories, budget: fmpq, guess: Policy | None = None) -> tuple[Policy, fmpq]:
    """An optimal policy and the price of budget. A good `guess` saves rounds; a bad one does no harm."""
    problem = ExactStopping(histories)
    scaled = usable(histories, budget) * problem.table.scale
    rich = problem.best(fmpq(0))
    if rich.spend <= scaled:
        return _policy(problem, Mixture(fmpq(0), rich, rich)), fmpq(0)
    lean = problem.treating(())
    if guess is not None:
        whole = {cell for cell, share in guess.shares.items() if share == 1}
        for rule in (problem.treating(whole), problem.treating(guess.shares)):
            lean, rich = (rule, rich) if rule.spend <= scaled else (lean, rule)
    mixture = spend_exactly(problem, scaled, *bracket(problem, scaled, lean, rich))
    return _policy(problem, mixture), mixture.price


def realise(histories: Histories, shares: Mapping[Cell, fmpq]) -> Policy:
    """The policy that treats these shares, of which at most one is neither 0 nor 1."""
    problem = ExactStopping(histories)
    whole = {cell for cell, share in shares.items() if share == 1}
    without = problem.treating(whole)
    for cell, share in shares.items():
        if 0 < share < 1:
            return _policy(problem, Mixture(None, without, problem.treating({*whole, cell}), share, cell))
    return _policy(problem, Mixture(None, without, without))


def _policy(problem: ExactStopping, mixture: Mixture) -> Policy:
    lean, rich, table = mixture.lean.decisions, mixture.rich.decisions, problem.table
    shares = dict.fromkeys(sorted(lean.treated.keys() | rich.treated.keys()), fmpq(1))
    if mixture.split is not None:
        shares[mixture.split] = mixture.mix(*(int(mixture.split in rule.treated) for rule in (lean, rich)))
    masses = {}
    for t, k in shares:
        count = mixture.mix(lean.treated.get((t, k), 0), rich.treated.get((t, k), 0))
        masses[t, k] = float(count * table.mass[t][k] / table.scale)
    highest = [-1] * table.horizon
    for t, k in lean.waiting | rich.waiting:
        highest[t - 1] = max(highest[t - 1], k)
    return Policy(shares, masses, highest)
