"""The model's quantities under one prior, signal and utility. Out of its ranges, a quantity is undefined."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import linprog

from .arithmetic import (
    ONE,
    VARIABLE,
    ZERO,
    binomial,
    coefficients,
    divide,
    ends,
    holds,
    hull,
    least,
    power,
    require,
    whole,
)
from .trees import Unknown, read

INTEGRANDS = ("E", "h", "pool")
QUANTITIES = (
    *INTEGRANDS, "s", "u", "observations", "survival", "n", "mu", "U", "stilde", "alive", "mean", "var",
    "tail", "treated", "W", "cutoff", "best_time", "optimum", "risk",
)  # fmt: skip
_LONGEST = 12
_UTILITIES = {
    "risky": lambda x, left, live: x - power(live, left),
    "partial": lambda x, left, live: x * (1 - power(live, left)),
}


class Population:
    """`values` holds T, B and the model's parameters, and `evaluate(tree, values)` gives numbers."""

    def __init__(self, model, values, evaluate):
        self.model, self.values, self.evaluate, self.masses = model, values, evaluate, {}

    def _at(self, tree, **values):
        return self.evaluate(tree, self.values | values)

    @cached_property
    def parts(self):
        """Each as (weight, point) or (weight, a, b)."""

        def split(tree, weight):
            match tree:
                case ("+", left, right):
                    return split(left, weight) + split(right, weight)
                case ("*", factor, prior):
                    return split(prior, weight * self._at(factor))
                case ("atom" | "beta", *arguments):
                    return [(weight, *map(self._at, arguments))]
                case "uniform":
                    return [(weight, ONE, ONE)]
            raise Unknown(f"the prior {tree}")

        parts = split(read(self.model["prior"]), ONE)
        for weight, *numbers in parts:
            inside = all(holds(x, 1) for x in numbers) if numbers[1:] else _is_share(numbers[0])
            require(holds(weight, 0, 1) and inside)
        return parts

    def expect(self, function):
        total = ZERO
        for weight, *numbers in self.parts:
            if holds(weight, 0):
                continue
            if len(numbers) == 1:
                total += weight * function(numbers[0])
                continue
            (a, b), moment = numbers, ONE
            for degree, coefficient in enumerate(coefficients(function(VARIABLE))):
                total += weight * coefficient * moment
                moment = divide(moment * (a + degree), a + b + degree)
        return total

    def s(self, x):
        require(_is_share(x))
        match tree := read(self.model["signal"]):
            case ("noisy", noise):
                require(_is_share(noise := self._at(noise)))
                return (1 - noise) * x + noise * (1 - x)
            case ("-", 1, ("^", ("-", 1, "p"), exponent)):
                require(holds(self._at(exponent), 1))
        return self._at(tree, p=x)

    def survival(self, x):
        require(_is_share(x))
        return self._at(read(self.model.get("survival", "1 - p")), p=x)

    def observations(self, t):
        self._time(t)
        return self._at(read(self.model.get("observations", "t")), t=t)

    def u(self, x, t):
        require(_is_share(x))
        left = self._horizon(t) - t
        match tree := read(self.model["utility"]):
            case ("-", "fully", "effective"):
                return 1 - power(self.survival(x), left)
            case (family, argument) if family in _UTILITIES:
                require(_is_share(argument := self._at(argument)))
                return _UTILITIES[family](argument, left, self.survival(x))
        return self._at(tree, p=x, t=t)

    def _time(self, t):
        require(whole(t, _LONGEST) >= 1)
        if "T" in self.values and not holds(self.values["T"] - t, 0, 1):
            raise Unknown("a time past the horizon, of a quantity that does not read the horizon")

    def _horizon(self, t):
        require(whole(t, _LONGEST) >= 1 and holds(self._at("T") - t, 0, 1))
        return self._at("T")

    @property
    def budget(self):
        require(holds(budget := self._at("B"), 1) and holds(1 - budget, 0, 1))
        return budget

    def _counts(self, t):
        return [*map(Fraction, range(whole(self.observations(t), 2 * _LONGEST) + 1))]

    def h(self, f, t, k):
        require(whole(k) in (counts := self._counts(t)))

        def weight(p):
            return power(self.survival(p), t - 1) * power(self.s(p), k) * power(1 - self.s(p), counts[-1] - k)

        return self.expect(lambda p: weight(p) * f(p))

    def n(self, t, k):
        if (t, k) not in self.masses:
            self.masses[t, k] = self.h(lambda p: ONE, t, k) * binomial(self.observations(t), k)
        return self.masses[t, k]

    def E(self, f, t, k):
        return divide(self.h(f, t, k) * binomial(self.observations(t), k), self.n(t, k))

    def mu(self, t, k):
        return self.E(lambda p: p, t, k)

    def U(self, t, k):
        self._horizon(t)
        return self.E(lambda p: self.u(p, t), t, k)

    def stilde(self, t, k):
        return self.E(lambda p: self.survival(p) * self.s(p), t, k)

    def alive(self, t):
        self._time(t)
        return self.expect(lambda p: power(self.survival(p), t - 1))

    def pool(self, f, t):
        alive = self.alive(t)
        return divide(self.expect(lambda p: power(self.survival(p), t - 1) * f(p)), alive)

    def mean(self, t):
        return self.pool(lambda p: p, t)

    def var(self, t):
        return self.pool(lambda p: p * p, t) - power(self.mean(t), 2 * ONE)

    def tail(self, t, k):
        require(0 <= whole(k) <= len(counts := self._counts(t)))
        return sum((self.n(t, j) for j in counts[int(k) :]), ZERO)

    def treated(self, t, k):
        require(whole(k) in self._counts(t))
        return least(self.budget, self.tail(t, k)) - least(self.budget, self.tail(t, k + 1))

    def W(self, t):
        _ = self._horizon(t), self.budget
        # By its mass, since under an interval of budgets an empty cell's share is an interval around 0.
        shares = {k: self.treated(t, k) for k in self._counts(t) if not holds(self.n(t, k), 0)}
        return sum((share * self.U(t, k) for k, share in shares.items() if share != 0), ZERO)

    def cutoff(self, t):
        budget = self.budget
        return max((k for k in self._counts(t) if holds(self.tail(t, k) - budget, 0, 1)), default=ZERO)

    def _times(self):
        return [*map(Fraction, range(1, whole(self._horizon(ONE), _LONGEST) + 1))]

    def best_time(self):
        best, welfare = ONE, {t: self.W(t) for t in self._times()}
        for t in self._times()[1:]:
            best = t if holds(welfare[t] - welfare[best], 1) else best
        return best

    def risk(self, t):
        """Of a pair in the order of their risks: the lower shows more positives, and a tie counts half."""
        require(holds(self.alive(t), 1))
        if any(len(part) > 2 for part in self.parts):
            raise Unknown("pairs under a density")
        counts, wrong, pairs = self._counts(t), ZERO, ZERO

        def chance(p, k):
            return binomial(counts[-1], k) * power(self.s(p), k) * power(1 - self.s(p), counts[-1] - k)

        for one, x in self.parts:
            for other, y in self.parts:
                if holds(y - x, 0, 1):
                    pairs += (weight := one * other * power(self.survival(x) * self.survival(y), t - 1))
                    odds = (
                        chance(x, i) * chance(y, j) * (2 * (i > j) + (i == j)) for i in counts for j in counts
                    )
                    wrong += weight * sum(odds) * (ONE / 2)
        return divide(wrong, pairs)

    def optimum(self):
        return best_welfare([(self, self.histories(lambda p, t: ONE, ZERO), ZERO)], self.budget)

    def histories(self, cost, lead, share=ONE):
        """For one history that ends in each cell: what treating it costs, and what it earns."""
        scale = self.expect(lambda p: power(self.survival(p), lead))

        def total(f, t, k):
            return divide(self.h(lambda p: power(self.survival(p), lead) * f(p, t), t, k) * share, scale)

        cells = [(t, k) for t in self._times() for k in self._counts(t)]
        return {(int(t), int(k)): (total(cost, t, k), total(self.u, t, k)) for t, k in cells}

    def paths(self, start, end):
        """The number of ways for a history to go on from one cell to another. All start from (0, 0)."""
        before, after = (t and int(self.observations(Fraction(t))) for t, _ in (start, end))
        return (
            math.comb(after - before, end[1] - start[1]) if start[0] <= end[0] and start[1] <= end[1] else 0
        )


def best_welfare(groups, budget):
    """A linear programme in the number of histories that end in treatment at each cell.

    A group is a population, its histories, and the least that must be spent on it.
    """
    spend, worth = (
        [[float(ends(pair[side])[0]) for pair in cells.values()] for _, cells, _ in groups] for side in (0, 1)
    )
    sizes = abs(np.concatenate([*spend, *worth]))
    if ((sizes > 0) & (sizes < 1e-6) | (sizes > 1e3)).any() or not isinstance(budget, Fraction):
        raise Unknown("the programme is badly scaled")
    flows = block_diag(*([[people.paths(a, b) for a in cells] for b in cells] for people, cells, _ in groups))
    limits = [people.paths((0, 0), cell) for people, cells, _ in groups for cell in cells]
    limits += [float(min(budget, 10**6)), *(-float(floor) for *_, floor in groups)]
    solved = linprog(
        -np.concatenate(worth), np.vstack([flows, np.concatenate(spend), -block_diag(*spend)]), limits
    )
    if not solved.success:
        raise Unknown(solved.message)
    return hull(*(Fraction(-solved.fun + error) for error in (-1e-6, 1e-6)))


def _is_share(x):
    return x is VARIABLE or (holds(x, 0, 1) and holds(1 - x, 0, 1))
