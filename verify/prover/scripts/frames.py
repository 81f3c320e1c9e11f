"""One goal of a proof script: its context, and the steps that lead back to the goal as first stated."""

from collections.abc import Callable
from dataclasses import dataclass, field

from verify.prover.core.context import Context, Level, OutOfWork
from verify.prover.core.derived import discharged, exactly
from verify.prover.core.printing import shown
from verify.trusted.errors import LimitError, ProofFailed
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import FALSE, any_of, members, negation
from verify.trusted.kernel.normal import Node, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language.terms import Term

MAX_SHOWN_FACTS = 30


@dataclass
class Frame:
    context: Context
    goal: Node
    written: Term | None  # the goal as the script wrote it, while it still has that form
    work: int
    at_hand: list[str | Node] = field(default_factory=list)
    closers: list[Callable[[Theorem], Theorem]] = field(default_factory=list)

    def child(self, goal: Node, written: Term | None) -> "Frame":
        return Frame(self.context, goal, written, self.work, list(self.at_hand))

    def learn(self, theorem: Theorem, text: str = "") -> None:
        self.context.session.work_left = self.work
        self.context = self.context.add(theorem)
        self.at_hand.append(text or theorem.formula)

    def assume(self, *formulas: Node) -> None:
        self.context.session.work_left = self.work
        self.context = self.context.assume(*formulas)
        self.at_hand += formulas

    def attempt(
        self, goal: Node, hints: list[Theorem] | None = None, level: Level = Level.DEEP
    ) -> Theorem | None:
        self.context.session.work_left = self.work
        try:
            return (self.context if hints is None else self.context.focus(hints)).prove(goal, level)
        except (OutOfWork, LimitError):
            return None

    def require(self, goal: Node, what: str = "", hints: list[Theorem] | None = None) -> Theorem:
        theorem = self.attempt(goal, hints)
        if theorem is None and goal != FALSE and hints is None and len(self.context.assumptions) > 0:
            theorem = (falsum := self.attempt(FALSE, level=Level.SIDE)) and exactly(falsum, goal)
        if theorem is None:
            part = next((p for p in members("and", goal) if self.context.recall(p) is None), goal)
            facts = (
                "".join(
                    f"\n    {fact if isinstance(fact, str) else shown(fact)}"
                    for fact in self.at_hand[-MAX_SHOWN_FACTS:]
                )
                or " none"
            )
            goals = f"{what}\n  written out: {shown(part)}" if what else shown(part)
            raise ProofFailed(f"goal left open: {goals}\n  hypotheses at hand:{facts}")
        return theorem

    def fix(self, name: str) -> None:
        """Go from `forall x: A(x)` to A(name)."""
        if name in self.context.free or name in self.goal.free:
            raise ProofFailed(f"the name {name} is in use: call the quantified variable something else")
        self.context = self.context.fix(name)
        if self.goal.op == "forall":
            self.goal = body_at(self.goal, variable(name))
            self.closers.append(lambda theorem: rules.generalize(theorem, name))

    def keep(self, conclusion: Node) -> None:
        """Go from a disjunction to some of its cases, assuming that the others are false."""
        whole, kept = self.goal, members("or", conclusion)
        if not set(kept) <= set(members("or", whole)):
            return
        premises = [negation(case) for case in members("or", whole) if case not in kept]
        self.assume(*premises)
        self.goal = any_of(kept)
        self.closers.append(lambda theorem: exactly(discharged(premises, theorem), whole))

    def close(self) -> Theorem:
        theorem = self.require(self.goal, "" if self.written is None else str(self.written))
        for closer in reversed(self.closers):
            theorem = closer(theorem)
        return theorem
