"""The logic around the blocks of a script: induction, and going under an integral or a sum."""

from collections.abc import Callable
from typing import Any

from verify.errors import ProofFailed
from verify.kernel import functions, rules
from verify.kernel.building import body_at, for_all, substitute
from verify.kernel.formulas import TRUE, implication, integer, members, negation, relation
from verify.kernel.normal import ONE, ZERO, Node, Poly, variable
from verify.kernel.rules import Theorem
from verify.kernel.translate import translate
from verify.logic import terms
from verify.logic.terms import INF, MINUS_INF, Term
from verify.search.tactics.context import Context
from verify.search.tactics.derived import antisymmetry, cite, detach, exactly, new_name
from verify.search.tactics.frames import Frame
from verify.search.tactics.goals import discharged
from verify.search.tactics.integrals import expectation_rules


def _premises_met(frame: Frame, clause: Theorem, conclusion: Node) -> Theorem:
    if conclusion == TRUE:
        return rules.conjoin([])
    return detach(clause, conclusion, frame.require) or clause


class Induction:
    """`forall j in a..b: A(j)`, from the kernel's induction on the distance from one end."""

    def __init__(self, written: Term, downward: bool, normal: Callable[[Term], Any]) -> None:
        if written.op != "forall_int" or written.args[1 + downward] in (INF, MINUS_INF):
            raise ProofFailed("induction needs a formula `forall j in a..b: ...` that starts at a finite end")
        self.name, self.downward, self.whole = written.name, downward, normal(written)
        self.low, self.high = (None if end in (INF, MINUS_INF) else normal(end) for end in written.args[1:])
        self.start: Poly = self.high if downward else self.low  # type: ignore[assignment]
        self.body, j = normal(written.args[0]), variable(self.name)
        following = terms.substitute(
            written.args[0], {self.name: terms.apply("+", terms.var(self.name), terms.ONE)}
        )
        self.written_target = written.args[0] if downward else following
        self.hypothesis, self.target = (
            (self._at(j + 1), self.body) if downward else (self.body, self._at(j + 1))
        )
        self.base = implication(self._within(ZERO), self._at(self.start))
        last = None if self.high is None else self.high - 1
        self.step = for_all(
            self.name, self.low, last, implication([self.hypothesis], self.target), whole=True
        )

    def _at(self, value: Poly) -> Node:
        return substitute(self.body, {self.name: value})

    def _index(self, distance: Poly) -> Poly:
        return self.start - distance if self.downward else self.start + distance

    def _within(self, distance: Poly) -> list[Node]:
        return (
            [] if self.low is None or self.high is None else [relation(">=", self.high - self.low - distance)]
        )

    def _claim(self, distance: Poly) -> Node:
        return implication(self._within(distance), self._at(self._index(distance)))

    def conclusion(self, frame: Frame, base: Theorem, step: Theorem) -> Theorem:
        name = new_name(self.whole, taken=frame.context.free)
        n = variable(name)
        inner = frame.child(self._claim(n + 1), None)
        guards = [integer(n), relation(">=", n), self._claim(n), *self._within(n + 1)]
        inner.assume(*guards)
        inner.learn(_premises_met(inner, rules.assume(self._claim(n)), self._at(self._index(n))))
        instance = rules.specialize(step, self._index(n + 1) if self.downward else self._index(n))
        advanced = discharged(guards, _premises_met(inner, instance, self._at(self._index(n + 1))))
        wanted = implication(guards[:3], self._claim(n + 1))
        inner = frame.child(self.whole, None)
        inner.learn(rules.conjoin([base, rules.generalize(exactly(advanced, wanted), name)]))
        every = for_all(name, ZERO, None, self._claim(n), whole=True)
        reached = _premises_met(inner, rules.induction(self._claim(n), name), every)
        inner.fix(name)
        inner.keep(self._at(n))
        distance = self.start - n if self.downward else n - self.start
        inner.learn(_premises_met(inner, rules.specialize(reached, distance), self._at(n)))
        return inner.close()


class Opening:
    """A comparison that is linear in integrals or in sums, and the comparison inside that gives it."""

    def __init__(self, context: Context, written: Term, name: str, operator: str) -> None:
        if written.op not in terms.COMPARISONS - {"!="} or (operator == "sum" and written.op in "<>"):
            raise ProofFailed(f"this block cannot prove {written}")
        if name in written.free:
            raise ProofFailed(f"the name {name} is in use: pass another as `name`")
        self.name, self.operator = name, operator
        self.ends: set[tuple[Poly, ...]] = set()
        high, low = written.args[::-1] if written.op[0] == "<" else written.args
        self.op, self.goal = written.op.replace("<", ">"), translate(written)
        self.gap = translate(high) - translate(low)
        self.inside = self._opened(high) - self._opened(low)
        self.inner = relation(self.op, self.inside)
        if operator == "expect":
            self.clause = cite(expectation_rules(context, self.op)[0], f=((name,), self.inside))
            premises = [negation(case) for case in members("or", self.clause.formula)]
            self.everywhere = next((premise for premise in premises if premise.op == "forall"), TRUE)
        elif len(self.ends) == 1:
            self.everywhere = for_all(name, *next(iter(self.ends)), self.inner, whole=True)  # type: ignore[call-arg]
        else:
            raise ProofFailed(f"the sums in {written} must all have the same range")

    def _has(self, term: Term) -> bool:
        if term.op == self.operator or term.op not in ("+", "-", "*", "/", "neg"):
            return term.op == self.operator
        return any(map(self._has, term.args[:1] if term.op == "/" else term.args))

    def _opened(self, term: Term) -> Poly:
        if not self._has(term):
            if self.operator == "sum" and translate(term) != ZERO:
                raise ProofFailed(f"{term} is not a multiple of a sum")
            return translate(term)  # type: ignore[no-any-return]
        if term.op == self.operator:
            self.ends.add(tuple(map(translate, term.args[1:])))
            return substitute(translate(term.args[0]), {term.name: variable(self.name)})  # type: ignore[no-any-return]
        if term.op == "/":
            return self._opened(term.args[0]) * functions.inverse(translate(term.args[1]))
        if term.op == "*":
            opened, fixed = term.args[::-1] if self._has(term.args[1]) else term.args
            return self._opened(opened) * translate(fixed)
        parts = list(map(self._opened, term.args))
        return -parts[0] if term.op == "neg" else parts[0] + parts[1] * (ONE if term.op == "+" else -ONE)

    def conclusion(self, frame: Frame, everywhere: Theorem) -> Theorem:
        inner = frame.child(self.goal, None)
        inner.learn(everywhere)
        if self.operator == "expect":
            return _premises_met(inner, self.clause, self.goal)
        ((low, high),) = self.ends
        bounds = []
        for sign in (1, -1) if self.op == "==" else (1,):
            weak = frame.child(
                for_all(self.name, low, high, relation(">=", self.inside * sign), whole=True), None
            )
            weak.fix(self.name)
            weak.keep(relation(">=", self.inside * sign))
            if everywhere.formula.op == "forall" and body_at(everywhere.formula, variable(self.name)) != TRUE:
                weak.learn(_premises_met(weak, rules.specialize(everywhere, variable(self.name)), self.inner))
            inner.learn(weak.close())
            clause = cite("sum-positive", f=((self.name,), self.inside * sign), a=low, b=high)
            bounds.append(_premises_met(inner, clause, relation(">=", self.gap * sign)))
        return antisymmetry(self.gap, bounds) if self.op == "==" and self.goal != TRUE else bounds[0]
