"""The over-time optimum in exact arithmetic."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from verify.allocate.policy import Policy
from verify.allocate.price import Mixture, Rule, bracket, spend_exactly
from verify.trusted.allocation.bounds import earlier, gains
from verify.trusted.allocation.histories import Histories
from verify.trusted.allocation.task import Cell

# An irrational problem is solved at the midpoints of its balls, with a hair of the budget held back.
_ROUNDING = fmpq(1, 2**90)
HELD_BACK = fmpq(1, 2**80)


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
        later = [fmpq(0)] * len(table.mass[table.horizon])
        stops = {}
        for t in range(table.horizon, 0, -1):
            now = gains(table, price, t)
            bars = waits = earlier(later, len(now))
            if self.tolerance:
                charge = abs(price.p) * table.costs[t]
                bars = [
                    w + (w + charge * h) * self.tolerance for w, h in zip(waits, table.billed[t], strict=True)
                ]
            stops[t] = [gain > bar for gain, bar in zip(now, bars, strict=True)]
            later = [gain if stop else wait for gain, wait, stop in zip(now, waits, stops[t], strict=True)]
        return self.follow(lambda t, k: stops[t][k])

    def idle(self) -> Rule:
        return self.treating(())

    def most_spend(self) -> fmpq:
        worthless = {t: [fmpq(0)] * len(row) for t, row in self.table.mass.items()}
        return ExactStopping(replace(self.table, utility=worthless)).best(fmpq(-1)).spend

    def follow(self, treats: Callable[[int, int], bool]) -> Rule:
        table = self.table
        decisions = _Decisions({}, set())
        spend = welfare = fmpq(0)
        counts, signals = {0: 1}, 0
        for t in range(1, table.horizon + 1):
            for _ in range(signals, signals := len(table.mass[t]) - 1):
                following = dict(counts)
                for k, count in counts.items():
                    following[k + 1] = following.get(k + 1, 0) + count
                counts = following
            for k, count in list(counts.items()):
                if table.mass[t][k] == 0:
                    del counts[k]
                elif treats(t, k):
                    decisions.treated[t, k] = counts.pop(k)
                    spend += count * table.billed[t][k] * table.costs[t]
                    welfare += count * table.utility[t][k]
                else:
                    decisions.waiting.add((t, k))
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
    return budget if histories.rational else budget * (1 - HELD_BACK)


def solve(histories: Histories, budget: fmpq, guess: Policy | None = None) -> tuple[Policy, fmpq]:
    """An optimal policy and the price of budget. A good `guess` saves rounds; a bad one does no harm."""
    problem = ExactStopping(histories)
    scaled = usable(histories, budget) * problem.table.scale
    rich = problem.best(fmpq(0))
    if rich.spend <= scaled:
        return policy_of(problem, Mixture(fmpq(0), rich, rich)), fmpq(0)
    lean = problem.idle()
    if guess is not None:
        whole = {cell for cell, share in guess.shares.items() if share == 1}
        for rule in (problem.treating(whole), problem.treating(guess.shares)):
            lean, rich = (rule, rich) if rule.spend <= scaled else (lean, rule)
    mixture = spend_exactly(problem, scaled, *bracket(problem, scaled, lean, rich))
    return policy_of(problem, mixture), mixture.price


def realise(histories: Histories, shares: Mapping[Cell, fmpq]) -> Policy:
    """The policy that treats these shares, of which at most one is neither 0 nor 1."""
    problem = ExactStopping(histories)
    whole = {cell for cell, share in shares.items() if share == 1}
    without = problem.treating(whole)
    for cell, share in shares.items():
        if 0 < share < 1:
            return policy_of(problem, Mixture(None, without, problem.treating({*whole, cell}), share, cell))
    return policy_of(problem, Mixture(None, without, without))


def policy_of(problem: ExactStopping, mixture: Mixture) -> Policy:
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
