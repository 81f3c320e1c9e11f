"""One seeded chunk of a search: draw, climb, and have whatever looks wrong shrunk and decided."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from verify.search import tables
from verify.search.climbing import INADMISSIBLE, Climb
from verify.search.coverage import Call, Coverage, slacks
from verify.search.layout import Aim
from verify.search.needs import Dependencies
from verify.search.shrinking import shrink
from verify.search.solving import mended
from verify.search.space import Space
from verify.search.spans import Style
from verify.search.trials import Bench, Outcome, Trial, screening
from verify.trusted.errors import InputError
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.language.terms import called, subterms
from verify.trusted.model.problem import Problem, elaborate

_DRAWS = 14
_CLIMBS = (10_000, 20_000, 20_000, 60_000)  # work
_EXACT_TIES = 1
_TIDYING_WORK = 40_000
_LEEWAY = 1.05  # what simple numbers may add to the smallest slack
_STYLES = (
    Style.SIMPLE,
    Style.MODERATE,
    Style.MODERATE,
    Style.MODERATE,
    Style.MODERATE,
    Style.WILD,
    Style.WILD,
)


@dataclass(frozen=True)
class Chunk:
    statement: Statement
    seed: str
    work: int
    hints: tuple[Instance, ...] = ()  # instances that are known to hold
    foothold: Mapping[str, Fraction] = field(default_factory=dict)
    first: bool = False  # it starts from simple numbers, and looks hard for undefined points


@dataclass
class Catch:
    """`decided` has the first instance that `decide` gave each status; `unknown` ones seemed false."""

    coverage: Coverage
    decided: dict[str, Instance] = field(default_factory=dict)


@lru_cache(maxsize=16)
def spaces(problem: Problem, aims: tuple[Aim, ...]) -> list[Space]:
    """One for each aim, with the functions of integers as tables and as expressions."""
    needs, formulas = Dependencies(problem), (problem.conclusion, *problem.given, *problem.ranges)
    indexed = {name: tables.indices(name, formulas, problem.integers) for name in problem.functions}
    tabled = [name for name, indices in indexed.items() if indices is not None]
    indices = frozenset().union(*(indexed[name] or () for name in tabled))
    found = [Space(problem, aim, needs, tabled, indices) for aim in aims] if tabled else []
    # An expression reaches larger indices than a table, but will not solve a recursion.
    equations = (part for formula in problem.given for part in subterms(formula) if part.op == "==")
    if any(called(equation) & set(tabled) for equation in equations):
        return found
    return found + [Space(problem, aim, needs) for aim in aims[: 1 if tabled else None]]


def hunt(chunk: Chunk) -> Catch:
    with screening():
        return _Hunt(chunk).run()


def polish(chunk: Chunk, closest: list[list[Call]]) -> Catch:
    """Climb on from the closest calls of a whole search, and put them in simple numbers."""
    with screening():
        return _Hunt(chunk).polish(closest)


class _Hunt:
    def __init__(self, chunk: Chunk) -> None:
        self.problem = problem = elaborate(chunk.statement)
        self.bench = Bench(problem, chunk.seed, chunk.work)
        self.catch = Catch(self.bench.coverage)
        self.ties = 0
        self.opening, self.poles = (Style.SIMPLE, 0.5) if chunk.first else (Style.MODERATE, 0.08)
        found = spaces(problem, (Aim.GUIDED, Aim.PLAIN, Aim.CONTRARY))
        self.starts: list[tuple[Space, Mapping[str, Fraction]]] = [
            (space, {}) for space in found for _ in range(6 if space.aim == Aim.GUIDED else 1)
        ]
        if chunk.foothold:  # then it is the hypotheses that are hard to meet, and not the conclusion to break
            self.starts += [(found[0], chunk.foothold), (found[2], chunk.foothold), (found[2], {})] * 2
        self.admissible: list[Trial] = []
        for hint in chunk.hints:
            try:
                self.starts.append(self._near(hint, found))
            except InputError:  # it mixes a table with expressions
                continue

        for number, (space, _) in enumerate(self.starts):
            space.number = number

    def _near(self, hint: Instance, found: list[Space]) -> tuple[Space, dict[str, Fraction]]:
        texts = {**hint.values, **{str(parse(head)): body for head, body in hint.functions.items()}}
        start = {name: x for name, text in texts.items() if (x := rational_value(parse(text))) is not None}
        if not all(parse(head).free for head in hint.functions):
            return found[0], start
        return Space(self.problem, Aim.GUIDED, found[0].needs, hint=hint), start

    def run(self) -> Catch:
        bench, random, rounds = self.bench, self.bench.random, 0
        while bench.work > 0 and "fails" not in self.catch.decided:
            space, start = random.choice(self.starts) if rounds else self.starts[0]
            style = random.choice(_STYLES) if rounds else self.opening
            goals, hazards = len(space.layout.goals), len(space.layout.hazards)
            poles = hazards and "undefined" not in self.catch.decided and random.random() < self.poles
            target = goals + random.randrange(hazards) if poles else random.randrange(goals)
            climb = Climb(bench, random.randrange(1000) if space.tables else target, random.random() < 0.85)
            drawn = list(self._draws(space, style, start))
            best = min(drawn, key=lambda trial: self._rank(climb, trial))
            # Where admissible candidates are rare, go on from a known one as often as from scratch.
            if self.admissible and climb.height(best)[0] >= INADMISSIBLE and random.random() < 0.6:
                best = random.choice(self.admissible)
            if best is not None:
                self._examine(climb.run(best, random.choice(_CLIMBS) * (1 if best.case.drawn else 2)))
                self.admissible += [t for t in climb.trail if t.outcome == Outcome.HOLDS][:2]
            rounds += 1
        return self.catch

    def _draws(self, space: Space, style: Style, start: Mapping[str, Fraction]) -> Iterator[Trial | None]:
        """Ever more of the start is drawn afresh. Tables keep their size, which is dear to plan."""
        bench = self.bench
        indices: dict[str, Fraction] = {}
        for index in range(_DRAWS):
            kept = {name: x for name, x in start.items() if bench.random.random() * len(start) >= index / 3}
            # Entries that a recursion defines must be rational, which simple members see to.
            own = Style.SIMPLE if space.tables and index % 2 else style
            yield (trial := mended(bench, bench.draw(space, own, kept | indices), {}))
            if trial and space.tables:
                indices = {name: trial.case.values[name] for name in space.indices}
            if bench.work <= 0 or (
                trial and trial.is_suspect and trial.outcome.value not in self.catch.decided
            ):
                return

    def polish(self, closest: list[list[Call]]) -> Catch:
        bench, polished = self.bench, []
        for relative, calls in enumerate(closest):
            trial = (
                bench.draw(self.starts[calls[0].space][0], Style.LEAST, calls[0].choices) if calls else None
            )
            if trial and trial.outcome == Outcome.HOLDS and relative:
                ranks = [room.rank for room in trial.goal_rooms]
                self._examine(
                    trial := Climb(bench, ranks.index(min(ranks)), True).run(trial, bench.work // 2)
                )
            polished.append(self._simplified(trial, relative) if trial else [])
        bench.coverage.closest = polished
        return self.catch

    def _simplified(self, trial: Trial, relative: int) -> list[Call]:
        def slack(trial: Trial) -> float:
            found = slacks(trial.case, trial.goal_rooms) if trial.outcome == Outcome.HOLDS else ()
            return found[relative] if found else math.inf

        if (least := slack(trial)) == math.inf:
            return []
        simple = shrink(self.bench, trial, _TIDYING_WORK, keeps=lambda other: slack(other) <= _LEEWAY * least)
        return [Call(slack(simple), simple.case.instance, simple.case.space.number, {})]

    def _rank(self, climb: Climb, trial: Trial | None) -> tuple[bool, tuple[int, int, float]]:
        known = trial is not None and trial.is_suspect and trial.outcome.value in self.catch.decided
        return known, climb.height(trial)

    def _examine(self, trial: Trial) -> None:
        decided = self.catch.decided
        if trial.is_suspect and trial.outcome.value not in decided:
            for case in dict.fromkeys((shrink(self.bench, trial).case, trial.case)):
                status = self.bench.decide(case.instance).status
                decided.setdefault(status, case.instance)
                if status in ("fails", "undefined"):
                    return
        elif trial.outcome == Outcome.HOLDS and trial.case.is_tame and self.ties < _EXACT_TIES:
            # Below the screen's precision, an identity and a near miss look the same.
            tied = any(room.tied for room in trial.goal_rooms)
            self.ties += tied
            if tied and (status := self.bench.decide(trial.case.instance).status) != "unknown":
                decided.setdefault(status, trial.case.instance)
