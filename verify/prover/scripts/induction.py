"""Induction over a range of integers, from the kernel's induction on the distance from one end."""

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import TRUTH, detach, discharged, exactly, new_name
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import for_all, substitute
from verify.trusted.kernel.formulas import TRUE, implication, integer, relation
from verify.trusted.kernel.normal import ZERO, Node, Poly, variable
from verify.trusted.kernel.rules import Theorem


class Induction:
    """`body` for every integer `name` from `low` to `high`. The far end may be None."""

    def __init__(
        self, name: str, low: Poly | None, high: Poly | None, body: Node, downward: bool = False
    ) -> None:
        self.name, self.low, self.high, self.body, self.downward = name, low, high, body, downward
        self.start: Poly = high if downward else low  # type: ignore[assignment]
        self.whole = for_all(name, low, high, body, whole=True)
        following = self.at(variable(name) + 1)
        self.hypothesis, self.target = (following, body) if downward else (body, following)
        self.base = self._claim(ZERO)
        last = None if high is None else high - 1
        self.step = for_all(name, low, last, implication([self.hypothesis], self.target), whole=True)

    def at(self, value: Poly) -> Node:
        return substitute(self.body, {self.name: value})

    def _index(self, distance: Poly) -> Poly:
        return self.start - distance if self.downward else self.start + distance

    def _within(self, distance: Poly) -> list[Node]:
        return (
            [] if self.low is None or self.high is None else [relation(">=", self.high - self.low - distance)]
        )

    def _claim(self, distance: Poly) -> Node:
        return implication(self._within(distance), self.at(self._index(distance)))

    def conclusion(self, context: Context, base: Theorem, step: Theorem) -> Theorem:
        name = new_name(self.whole, taken=context.free)
        n = variable(name)
        guards = [integer(n), relation(">=", n), self._claim(n), *self._within(n + 1)]
        inner = context.assume(*guards)
        inner = inner.add(met(inner, rules.assume(self._claim(n)), self.at(self._index(n))))
        instance = specialized(step, self._index(n + 1) if self.downward else self._index(n))
        advanced = discharged(guards, met(inner, instance, self.at(self._index(n + 1))))
        advanced = rules.generalize(exactly(advanced, implication(guards[:3], self._claim(n + 1))), name)
        every = for_all(name, ZERO, None, self._claim(n), whole=True)
        reached = met(context.add(base, advanced), rules.induction(self._claim(n), name), every)
        guards = [integer(n), *(relation(">=", gap) for gap in self._gaps(n))]
        instance = specialized(reached, self.start - n if self.downward else n - self.start)
        theorem = discharged(guards, met(context.assume(*guards), instance, self.at(n)))
        return rules.generalize(exactly(theorem, implication(guards, self.at(n))), name)

    def _gaps(self, n: Poly) -> list[Poly]:
        return [
            *([] if self.low is None else [n - self.low]),
            *([] if self.high is None else [self.high - n]),
        ]


def specialized(theorem: Theorem, value: Poly) -> Theorem:
    return rules.specialize(theorem, value) if theorem.formula.op == "forall" else theorem


def met(context: Context, clause: Theorem, conclusion: Node) -> Theorem:
    theorem = (
        TRUTH if conclusion == TRUE else detach(clause, conclusion, lambda p: context.prove(p, Level.FULL))
    )
    if theorem is None:
        raise ProofFailed("the ends of an induction must be integers")
    return theorem
