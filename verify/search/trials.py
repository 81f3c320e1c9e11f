"""Screening candidates within a budget of work, and keeping count."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from random import Random

import numpy as np
from flint import ctx

from verify.allocate.computed import COMPUTED
from verify.errors import InputError, Undecided, Undefined
from verify.logic.claims import Instance
from verify.logic.terms import COMPARISONS, Term
from verify.model.problem import Problem
from verify.numeric.decide import Decision, decide
from verify.numeric.evaluator import Evaluator
from verify.numeric.region import DEFAULT_WORK
from verify.search.choices import Choices
from verify.search.coverage import Coverage
from verify.search.screen.formulas import Room, compared
from verify.search.screen.numbers import BITS, Doubtful
from verify.search.space import Case, Space
from verify.search.spans import Style

_OVERHEAD = 60
_DECISION_WORK = 10_000
_MAX_DECISION_WORK = 1_500_000
_UNKNOWN = (Undecided, InputError, ArithmeticError, RecursionError)


class Outcome(Enum):
    UNKNOWN = "unknown"
    INADMISSIBLE = "inadmissible"
    HOLDS = "holds"
    FAILS = "fails"
    UNDEFINED = "undefined"


@dataclass(eq=False)
class Trial:
    """What the screen made of a candidate: the room in each formula that it reached, hypotheses first."""

    case: Case
    outcome: Outcome = Outcome.UNKNOWN
    rooms: dict[Term, Room] = field(default_factory=dict)
    met: int = 0  # how many hypotheses, in their order
    _evaluator: Evaluator | None = None

    @property
    def is_suspect(self) -> bool:
        return self.outcome in (Outcome.FAILS, Outcome.UNDEFINED)

    def room(self, formula: Term) -> Room:
        if formula not in self.rooms:
            screen = self.case.screen
            try:
                self.rooms[formula] = screen.room(formula, screen.values)
            except Doubtful:
                if not self.case.is_tame:
                    raise
                self.rooms[formula] = self._exact_room(formula)
        return self.rooms[formula]

    def _exact_room(self, formula: Term) -> Room:
        evaluator = self._evaluator = self._evaluator or self.case.evaluator()
        before = evaluator.work
        try:
            holds = evaluator.truth(formula)
            if formula.op not in COMPARISONS:
                return Room(holds)
            try:
                return compared(formula.op, *map(evaluator.value, formula.args))._replace(holds=holds)
            except Doubtful:
                return Room(holds)
        finally:
            self.case.work += 1_000 + 10_000 * self.case.space.is_computed + evaluator.work - before

    def screen(self) -> Outcome:
        layout = self.case.layout
        for hypothesis in layout.hypotheses:
            try:
                room = self.room(hypothesis)
            except Undefined:
                return Outcome.INADMISSIBLE
            if not room.holds:
                return Outcome.INADMISSIBLE
            if room.tied and not self.case.is_tame:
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
                if not self.case.is_tame:
                    return Outcome.UNKNOWN
                if not self._exact_room(goal).holds:
                    return Outcome.FAILS
        return Outcome.HOLDS


class Bench:
    """Where one seeded run tries its candidates."""

    def __init__(self, problem: Problem, seed: str, work: int) -> None:
        self.problem, self.random, self.work = problem, Random(seed), work
        self.coverage = Coverage()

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
        return self._tried(trial.case.space, Choices(self.random, style, trial.case.choices, changed, follow))

    def _tried(self, space: Space, choices: Choices) -> Trial | None:
        self.coverage.tried += 1
        try:
            trial = Trial(space.build(choices))
        except (*_UNKNOWN, Undefined):
            self.work -= 8 * _OVERHEAD
            return None
        try:
            trial.outcome = trial.screen()
        except _UNKNOWN:
            trial.outcome = Outcome.UNKNOWN
        self.work -= _OVERHEAD + 40 * len(trial.case.values) + 15 * len(choices.made)
        self._charge(trial)
        if trial.outcome == Outcome.HOLDS:
            self.coverage.add(trial.case, [trial.rooms[goal] for goal in trial.case.layout.goals])
        return trial

    def room(self, trial: Trial, formula: Term) -> Room | None:
        """The room in one more formula, if it has any."""
        if formula in trial.rooms:
            return trial.rooms[formula]
        try:
            return trial.room(formula)
        except (*_UNKNOWN, Undefined):
            return None
        finally:
            self._charge(trial)

    def _charge(self, trial: Trial) -> None:
        case = trial.case
        self.work -= case.work + case.screen.work
        case.work = case.screen.work = 0

    def decide(self, instance: Instance) -> Decision:
        self.work -= _DECISION_WORK
        return decided(self.problem, instance, _MAX_DECISION_WORK)


def decided(problem: Problem, instance: Instance, max_work: int = DEFAULT_WORK) -> Decision:
    with ctx.workprec(53):
        return decide(problem, instance, COMPUTED, max_work)


@contextmanager
def screening() -> Iterator[None]:
    """The screen's precision. It looks for nan and infinity itself."""
    with ctx.workprec(BITS), np.errstate(all="ignore"):
        yield
