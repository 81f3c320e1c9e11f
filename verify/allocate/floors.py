"""The price method for several groups that share a budget, each with a floor under what is spent on it.

All groups face one price. A group that would get less than its floor is given just that, at a lower price of
its own, and the others share what is left. Their price can only rise, so no such group is ever let go again.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from verify.allocate.price import MAX_ROUNDS, Mixture, Rule, Stopping, bracket, spend_exactly
from verify.trusted.errors import InputError, LimitError


class GroupStopping(Stopping, Protocol):
    def idle(self) -> Rule:
        """The rule that treats nobody."""

    def most_spend(self) -> Any:
        """The most that any rule can spend."""


class Member(NamedTuple):
    problem: GroupStopping
    weight: Any  # turns the problem's spend and welfare into the unit of the budget
    floor: Any
    name: str = ""


def share_out(members: Sequence[Member], budget: Any) -> tuple[Any, list[Mixture]]:
    """The price of budget, and what is done in each group."""
    require_reachable_floors(members)
    held: dict[int, Mixture] = {}
    while free := [number for number in range(len(members)) if number not in held]:
        left = max(budget - sum(members[number].floor for number in held), 0 * budget)
        found = dict(zip(free, _Pooled([members[number] for number in free]).solve(left), strict=True))
        short = [number for number in free if _falls_short(members[number], found[number])]
        if not short:
            return found[free[0]].price, [(held | found)[number] for number in range(len(members))]
        held |= {number: _at_floor(members[number]) for number in short}
    mixtures = [held[number] for number in range(len(members))]
    return max(0 * budget, *(mixture.price for mixture in mixtures)), mixtures


def require_reachable_floors(members: Sequence[Member]) -> None:
    for problem, weight, floor, name in members:
        if floor and (most := weight * problem.most_spend()) < floor * (1 - problem.tolerance):
            raise InputError(
                f"the floor of {name} cannot be met: treating everyone in it costs at most {float(most):.6g}"
            )


def _falls_short(member: Member, mixture: Mixture) -> bool:
    spend = member.weight * mixture.mix(mixture.lean.spend, mixture.rich.spend)
    return spend < member.floor * (1 - member.problem.tolerance)


def _at_floor(member: Member) -> Mixture:
    """A floor can force treatments that do harm, and then the group's price is negative."""
    problem, floor = member.problem, member.floor / member.weight
    reached = floor * (1 - problem.tolerance)
    price = 0 * floor
    for _ in range(MAX_ROUNDS // 10):
        if (rich := problem.best(price)).spend > floor:
            return spend_exactly(problem, floor, *bracket(problem, floor, problem.idle(), rich))
        if rich.spend >= reached:
            return Mixture(price, rich, rich)
        price = 16 * price - 1
    raise LimitError(f"no price was found at which {member.name} meets its floor")


class _Pooled:
    """Several stopping problems as one. Its cells are (t, k, group), and its decisions each group's rule."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.members, self.problems = members, [member.problem for member in members]
        self.tolerance = max(problem.tolerance for problem in self.problems)
        self.nudges = self.problems[0].nudges

    def solve(self, budget: Any) -> list[Mixture]:
        rich = self.best(0 * budget)
        if rich.spend <= budget:
            whole = Mixture(0 * budget, rich, rich)
        else:
            whole = spend_exactly(self, budget, *bracket(self, budget, self.idle(), rich))
        mixtures = [Mixture(whole.price, rule, rule) for rule in whole.lean.decisions]
        split: Any = whole.split
        if split is not None:
            t, k, group = split
            rules = whole.lean.decisions[group], whole.rich.decisions[group]
            mixtures[group] = Mixture(whole.price, *rules, whole.weight, (t, k))
        return mixtures

    def best(self, price: Any) -> Rule:
        return self._together([problem.best(price) for problem in self.problems])

    def idle(self) -> Rule:
        return self._together([problem.idle() for problem in self.problems])

    def disputed(self, lean: Rule, rich: Rule) -> list[Any]:
        cells = [
            (t, k, group)
            for group, problem in enumerate(self.problems)
            for t, k in problem.disputed(lean.decisions[group], rich.decisions[group])
        ]
        return sorted(cells, key=lambda cell: (cell[0], -cell[1]))

    def blend(self, lean: Rule, rich: Rule, cells: Sequence[Any]) -> Rule:
        rules = [
            problem.blend(
                lean.decisions[group], rich.decisions[group], [c[:2] for c in cells if c[2] == group]
            )
            for group, problem in enumerate(self.problems)
        ]
        return self._together(rules)

    def _together(self, rules: list[Rule]) -> Rule:
        weighed = list(zip((member.weight for member in self.members), rules, strict=True))
        spend, welfare = (
            sum(w * getattr(rule, name) for w, rule in weighed) for name in ("spend", "welfare")
        )
        return Rule(spend, welfare, rules)
