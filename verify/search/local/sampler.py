"""Screening candidates within a budget of work, and keeping count."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from random import Random
from typing import TypeVar

import numpy as np

from verify.search.candidates.candidate import Candidate
from verify.search.candidates.choices import Choices
from verify.search.candidates.drawing import build
from verify.search.candidates.layout import Aim, Layout
from verify.search.candidates.space import Space
from verify.search.candidates.spans import Style
from verify.search.local.statistics import Statistics
from verify.search.screen.formulas import Room, compared
from verify.search.screen.numbers import BITS, Doubtful
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import Undefined
from verify.trusted.exact.decide import Decision, decide
from verify.trusted.exact.region import DEFAULT_WORK
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import COMPARISONS, Term
from verify.trusted.model.problem import Problem
from verify.trusted.precision import working_precision

_OVERHEAD = 60
_FAILURE_WORK = 2_000
_DECISION_WORK = 10_000
_MAX_DECISION_WORK = 1_500_000
# A candidate that the screen chokes on is passed over: the screen only proposes.
PASSED_OVER: tuple[type[Exception], ...] = (Exception,)

Answer = TypeVar("Answer")


class Outcome(Enum):
    UNKNOWN = "unknown"
    INADMISSIBLE = "inadmissible"
    HOLDS = "holds"
    FAILS = "fails"
    UNDEFINED = "undefined"


@dataclass(eq=False)
class Trial:
    """What the screen made of a candidate: the room in each formula that it reached, hypotheses first."""

    candidate: Candidate
    outcome: Outcome = Outcome.UNKNOWN
    rooms: dict[Term, Room] = field(default_factory=dict)
    met: int = 0  # how many hypotheses, in their order

    @property
    def is_suspect(self) -> bool:
        return self.outcome in (Outcome.FAILS, Outcome.UNDEFINED)

    @property
    def goal_rooms(self) -> list[Room]:
        return [self.rooms[goal] for goal in self.candidate.layout.goals]

    def room(self, formula: Term) -> Room:
        if formula not in self.rooms:
            screen = self.candidate.screen
            try:
                self.rooms[formula] = screen.settled(formula)
            except Doubtful:
                if not self.candidate.is_tame:
                    raise
                self.rooms[formula] = self._exact_room(formula)
        return self.rooms[formula]

    def _exact_room(self, formula: Term) -> Room:
        holds = self.candidate.exactly(lambda evaluator: evaluator.truth(formula))
        if formula.op in COMPARISONS:
            sides = self.candidate.exactly(lambda evaluator: [evaluator.value(side) for side in formula.args])
            with suppress(Doubtful):
                return compared(formula.op, *sides)._replace(holds=holds)
        return Room(holds)

    def _has_undefined_premise(self, hypothesis: Term) -> bool:
        """A premise is aimed at like a hypothesis, but where it has no value the statement has none."""
        layout, conclusion = self.candidate.layout, self.candidate.space.problem.conclusion
        with suppress(Undefined):
            if (
                hypothesis in layout.assumed
                or layout.entries
                or not all(self.room(h).holds for h in layout.assumed)
            ):
                return False
            try:
                self.room(conclusion)
            except Undefined:
                return True
        return False

    def screen(self) -> Outcome:
        layout = self.candidate.layout
        for hypothesis in layout.hypotheses:
            try:
                room = self.room(hypothesis)
            except Undefined:
                return Outcome.UNDEFINED if self._has_undefined_premise(hypothesis) else Outcome.INADMISSIBLE
            if not room.holds:
                return Outcome.INADMISSIBLE
            defining = hypothesis.op == "==" and hypothesis.args[0].name in layout.definitions
            if room.tied and not defining and not self.candidate.is_tame:
                return Outcome.UNKNOWN
            self.met += 1
        for goal in layout.goals:
            try:
                room = self.room(goal)
            except Undefined:
                return Outcome.UNDEFINED
            if not room.holds:
                if not room.tied:
                    return Outcome.FAILS
                # Only exact arithmetic tells a tie from a small strict inequality.
                if not self.candidate.is_tame:
                    return Outcome.UNKNOWN
                if not self._exact_room(goal).holds:
                    return Outcome.FAILS
        space = self.candidate.space
        if space.aim == Aim.PLAIN and not all(self.room(premise).holds for premise in space.problem.premises):
            return Outcome.UNKNOWN  # such a case is no example
        return Outcome.HOLDS


class Sampler:
    """Where one seeded run tries its candidates."""

    def __init__(self, problem: Problem, seed: str, work: int) -> None:
        self.problem, self.random, self.work = problem, Random(seed), work
        self.statistics = Statistics()
        self.layouts: set[Layout] = set()

    def draw(self, space: Space, style: Style, start: Mapping[str, Fraction] | None = None) -> Trial | None:
        return self._tried(space, Choices(self.random, style, changed=start))

    def vary(
        self,
        trial: Trial,
        changed: Mapping[str, Fraction | None],
        follow: bool = False,
        style: Style | None = None,
    ) -> Trial | None:
        if style is None:
            style = self.random.choice((Style.SIMPLE, Style.MODERATE, Style.MODERATE, Style.WILD))
        return self._tried(
            trial.candidate.space, Choices(self.random, style, trial.candidate.choices, changed, follow)
        )

    def _tried(self, space: Space, choices: Choices) -> Trial | None:
        self.statistics.tried += 1
        begun: list[Candidate] = []
        try:
            trial = Trial(candidate := build(space, choices, begun))
        except PASSED_OVER:
            return None
        finally:
            self.work -= _OVERHEAD + 15 * len(choices.made)
            for each in begun:
                self.work -= 40 * len(each.values) + each.spent()
        if candidate.layout not in self.layouts:
            self.layouts.add(candidate.layout)
            self.work -= 6 * sum(formula.size for formula in candidate.layout.formulas)
        trial.outcome = self.tolerant(trial, trial.screen) or Outcome.UNKNOWN
        if trial.outcome == Outcome.HOLDS:
            self.tolerant(trial, lambda: self.statistics.add(candidate, trial.goal_rooms))
        return trial

    def room(self, trial: Trial, formula: Term) -> Room | None:
        """The room in one more formula, if it has any."""
        return trial.rooms.get(formula) or self.tolerant(trial, lambda: trial.room(formula))

    def tolerant(self, trial: Trial, compute: Callable[[], Answer]) -> Answer | None:
        """Compute something about the candidate, and pay for it."""
        try:
            return compute()
        except PASSED_OVER:
            return None
        finally:
            self.work -= trial.candidate.spent()

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A step that fails costs some work, and nothing else."""
        try:
            yield
        except PASSED_OVER:
            self.work -= _FAILURE_WORK

    def decide(self, instance: Instance) -> Decision:
        self.work -= _DECISION_WORK
        return decided(self.problem, instance, _MAX_DECISION_WORK)


def decided(problem: Problem, instance: Instance, max_work: int = DEFAULT_WORK) -> Decision:
    with working_precision(53):
        return decide(problem, instance, COMPUTED, max_work)


@contextmanager
def screening() -> Iterator[None]:
    """The screen's precision. It looks for nan and infinity itself."""
    with working_precision(BITS), np.errstate(all="ignore"):
        yield
