"""The price method, for any arithmetic.

At a price for budget, each individual is an optimal stopping problem. The best rules at different prices
trace the concave curve of welfare against spend, and the optimum is that curve's point at the budget.
Nothing is assumed about the form of the policy.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from verify.trusted.allocation.task import Cell
from verify.trusted.errors import LimitError

MAX_ROUNDS = 2_000


@dataclass(frozen=True, eq=False)
class Rule:
    """Treat or wait in every cell. Only the problem that made it can read its `decisions`."""

    spend: Any
    welfare: Any
    decisions: Any


class Ends(NamedTuple):
    """Two rules that are best at the price, with the budget between their spends."""

    price: Any
    lean: Rule
    rich: Rule


class Stopping(Protocol):
    tolerance: Any  # relative differences up to this are ties
    nudges: Any  # relative changes of price that break ties, smallest first

    def best(self, price: Any) -> Rule:
        """The rule with the most welfare net of its spend at this price. It waits on a tie."""

    def disputed(self, lean: Rule, rich: Rule) -> list[Cell]:
        """Cells that both rules reach and decide differently: earliest first, then most positives first."""

    def blend(self, lean: Rule, rich: Rule, cells: Sequence[Cell]) -> Rule:
        """The rule that follows `rich` in these cells and where `lean` never comes, and `lean` elsewhere."""


@dataclass(frozen=True)
class Mixture:
    """A share `weight` of the pool follows `rich`, the rest `lean`. They differ only in the cell `split`."""

    price: Any
    lean: Rule
    rich: Rule
    weight: Any = 0
    split: Cell | None = None

    def mix(self, of_lean: Any, of_rich: Any) -> Any:
        return of_lean + self.weight * (of_rich - of_lean)


def bracket(problem: Stopping, budget: Any, lean: Rule, rich: Rule) -> Ends:
    """Start from any two rules with lean.spend <= budget < rich.spend, and raise the chord between them."""
    for _ in range(MAX_ROUNDS):
        price = (rich.welfare - lean.welfare) / (rich.spend - lean.spend)
        rule = problem.best(price)
        above_chord = (rule.welfare - lean.welfare) - price * (rule.spend - lean.spend)
        settled = above_chord <= problem.tolerance * (abs(rule.welfare) + abs(price) * rule.spend)
        lean, rich = (rule, rich) if rule.spend <= budget else (lean, rule)
        if settled:
            return Ends(price, lean, rich)
    raise LimitError(f"the price of budget did not settle within {MAX_ROUNDS} rounds")


def spend_exactly(problem: Stopping, budget: Any, price: Any, lean: Rule, rich: Rule) -> Mixture:
    """An optimum that splits at most one cell, from two rules that are best at the price."""
    cells = problem.disputed(lean, rich)
    if len(cells) > 1:
        lean, rich = _extremes(problem, budget, price, lean, rich)
        cells = problem.disputed(lean, rich)
    # Every blend is best at the price too. Bisect for two neighbours with the budget between them.
    low, high, below, above = 0, len(cells), lean, rich
    while high - low > 1:
        middle = (low + high) // 2
        rule = problem.blend(lean, rich, cells[:middle])
        if rule.spend <= budget:
            low, below = middle, rule
        else:
            high, above = middle, rule
    slack = problem.tolerance * budget
    if budget - below.spend <= slack or not cells:
        return Mixture(price, below, below)
    if above.spend - budget <= slack:
        return Mixture(price, above, above)
    return Mixture(price, below, above, (budget - below.spend) / (above.spend - below.spend), cells[low])


def _extremes(problem: Stopping, budget: Any, price: Any, lean: Rule, rich: Rule) -> tuple[Rule, Rule]:
    """The rules just above and just below the price, so that ties are broken the same way everywhere."""

    def beside(rule: Rule, direction: int) -> Rule:
        for nudge in problem.nudges:
            near = problem.best(price + direction * nudge * abs(price))
            loss = (rule.welfare - near.welfare) - price * (rule.spend - near.spend)
            as_good = loss <= 100 * problem.tolerance * (abs(near.welfare) + abs(price) * near.spend)
            if as_good and (near.spend <= budget) == (direction > 0):
                return near
        return rule

    return beside(lean, 1), beside(rich, -1)
