"""One seeded chunk of a search: draw, climb, and have whatever looks wrong shrunk and decided."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from verify.search.candidates import tables
from verify.search.candidates.dependencies import Dependencies
from verify.search.candidates.layout import Aim
from verify.search.candidates.space import Space
from verify.search.candidates.spans import Style
from verify.search.local.climbing import INADMISSIBLE, Climb
from verify.search.local.sampler import Outcome, Sampler, Trial, screening
from verify.search.local.shrinking import shrink
from verify.search.local.solving import mended
from verify.search.local.statistics import NearMiss, Statistics, slacks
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
_OPENINGS = (Style.SIMPLE, Style.LOGARITHMIC, Style.MODERATE, Style.LOGARITHMIC)
_STYLES = (Style.SIMPLE, *[Style.MODERATE] * 4, Style.LOGARITHMIC, *[Style.WILD] * 2)
_STYLES_OF_THE_MODEL = (*_STYLES, *[Style.LOGARITHMIC] * 3)

Start = tuple[Space, Mapping[str, Fraction]]


@dataclass(frozen=True)
class Chunk:
    statement: Statement
    seed: str
    work: int
    hints: tuple[Instance, ...] = ()  # instances that are known to hold
    feasible_start: Mapping[str, Fraction] = field(default_factory=dict)
    number: int = 0  # the first starts from simple numbers, and looks hard for undefined points


@dataclass
class ChunkResult:
    """`decided` has the first instance that `decide` gave each status; `unknown` ones seemed false."""

    statistics: Statistics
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


def search_chunk(chunk: Chunk) -> ChunkResult:
    search = _ChunkSearch(chunk)
    with screening(), search.sampler.attempt():
        search.run()
    return search.result


def polish(chunk: Chunk, closest: list[list[NearMiss]]) -> ChunkResult:
    """Climb on from the nearest misses of a whole search, and put them in simple numbers."""
    search = _ChunkSearch(chunk)
    with screening(), search.sampler.attempt():
        search.polish(closest)
    return search.result


class _ChunkSearch:
    def __init__(self, chunk: Chunk) -> None:
        self.chunk, self.problem = chunk, elaborate(chunk.statement)
        self.sampler = Sampler(self.problem, chunk.seed, chunk.work)
        self.result = ChunkResult(self.sampler.statistics)
        self.ties = 0
        self.admissible: list[Trial] = []

    @cached_property
    def starts(self) -> list[Start]:
        """A space, and the choices to begin with. One that is listed more often is taken more often."""
        found = spaces(self.problem, (Aim.GUIDED, Aim.PLAIN, Aim.CONTRARY))
        starts: list[Start] = [
            (space, {}) for space in found for _ in range(6 if space.aim == Aim.GUIDED else 1)
        ]
        # With a feasible start, it is the hypotheses that are hard to meet, and not the conclusion to break.
        if feasible := self.chunk.feasible_start:
            starts += [(found[0], feasible), (found[2], feasible), (found[2], {})] * 2
        for hint in self.chunk.hints:
            with suppress(InputError):  # it mixes a table with expressions
                starts.append(self._near(hint, found))
        for number, (space, _) in enumerate(starts):
            space.number = number
        return starts

    def _near(self, hint: Instance, found: list[Space]) -> Start:
        heads = {
            parse(head, frozenset(self.problem.functions)): body for head, body in hint.functions.items()
        }
        texts = {**hint.values, **{str(head): body for head, body in heads.items()}}
        start = {name: x for name, text in texts.items() if (x := rational_value(parse(text))) is not None}
        if not all(head.free for head in heads):
            return found[0], start
        return Space(self.problem, Aim.GUIDED, found[0].needs, hint=hint), start

    def run(self) -> None:
        random, start = self.sampler.random, self.starts[0]
        style = _OPENINGS[self.chunk.number % len(_OPENINGS)]
        styles = _STYLES_OF_THE_MODEL if start[0].integrates else _STYLES
        # Draws that spread over the decades seldom meet hypotheses that are hard to meet.
        if self.chunk.feasible_start:
            style, styles = min(style, Style.MODERATE), _STYLES
        while self.sampler.work > 0 and "fails" not in self.result.decided:
            with self.sampler.attempt():
                self._round(*start, style)
            start, style = random.choice(self.starts), random.choice(styles)

    def _round(self, space: Space, start: Mapping[str, Fraction], style: Style) -> None:
        """Draw some candidates, and climb from the best."""
        random, goals, hazards = self.sampler.random, len(space.layout.goals), len(space.layout.hazards)
        share = 0.08 if self.chunk.number else 0.5
        poles = hazards and "undefined" not in self.result.decided and random.random() < share
        target = goals + random.randrange(hazards) if poles else random.randrange(goals)
        climb = Climb(
            self.sampler, random.randrange(1000) if space.tables else target, random.random() < 0.85
        )
        drawn = list(self._draws(space, style, start))
        best = min(drawn, key=lambda trial: self._rank(climb, trial))
        # Where admissible candidates are rare, go on from a known one as often as from scratch.
        if self.admissible and climb.height(best)[0] >= INADMISSIBLE and random.random() < 0.6:
            best = random.choice(self.admissible)
        if best is not None:
            self._examine(climb.run(best, random.choice(_CLIMBS) * (1 if best.candidate.drawn else 2)))
            self.admissible += [t for t in climb.trail if t.outcome == Outcome.HOLDS][:2]

    def _draws(self, space: Space, style: Style, start: Mapping[str, Fraction]) -> Iterator[Trial | None]:
        """Ever more of the start is drawn afresh. Tables keep their size, which is dear to plan."""
        sampler = self.sampler
        indices: dict[str, Fraction] = {}
        for index in range(_DRAWS):
            kept = {name: x for name, x in start.items() if sampler.random.random() * len(start) >= index / 3}
            # Entries that a recursion defines must be rational, which simple members see to.
            own = Style.SIMPLE if space.tables and index % 2 else style
            yield (trial := mended(sampler, sampler.draw(space, own, kept | indices), {}))
            if trial and space.tables:
                indices = {name: trial.candidate.values[name] for name in space.indices}
            if sampler.work <= 0 or (
                trial and trial.is_suspect and trial.outcome.value not in self.result.decided
            ):
                return

    def polish(self, closest: list[list[NearMiss]]) -> None:
        sampler, polished = self.sampler, []
        for relative, misses in enumerate(closest):
            trial = (
                sampler.draw(self.starts[misses[0].space][0], Style.LEAST, misses[0].choices)
                if misses
                else None
            )
            if trial and trial.outcome == Outcome.HOLDS and relative:
                ranks = [room.rank for room in trial.goal_rooms]
                self._examine(
                    trial := Climb(sampler, ranks.index(min(ranks)), True).run(trial, sampler.work // 2)
                )
            polished.append(self._simplified(trial, relative) if trial else [])
        sampler.statistics.closest = polished

    def _simplified(self, trial: Trial, relative: int) -> list[NearMiss]:
        def slack(trial: Trial) -> float:
            found = slacks(trial.candidate, trial.goal_rooms) if trial.outcome == Outcome.HOLDS else ()
            return found[relative] if found else math.inf

        if (least := slack(trial)) == math.inf:
            return []
        simple = shrink(
            self.sampler,
            trial,
            min(_TIDYING_WORK, self.chunk.work),
            keeps=lambda other: slack(other) <= _LEEWAY * least,
        )
        return [NearMiss(slack(simple), simple.candidate.instance, simple.candidate.space.number, {})]

    def _rank(self, climb: Climb, trial: Trial | None) -> tuple[bool, tuple[int, int, float]]:
        known = trial is not None and trial.is_suspect and trial.outcome.value in self.result.decided
        return known, climb.height(trial)

    def _examine(self, trial: Trial) -> None:
        decided = self.result.decided
        if trial.is_suspect and trial.outcome.value not in decided:
            for candidate in dict.fromkeys((shrink(self.sampler, trial).candidate, trial.candidate)):
                status = self.sampler.decide(candidate.instance).status
                decided.setdefault(status, candidate.instance)
                if status in ("fails", "undefined"):
                    return
        elif trial.outcome == Outcome.HOLDS and trial.candidate.is_tame and self.ties < _EXACT_TIES:
            # Below the screen's precision, an identity and a near miss look the same.
            tied = any(room.tied for room in trial.goal_rooms)
            self.ties += tied
            if tied and (status := self.sampler.decide(trial.candidate.instance).status) != "unknown":
                decided.setdefault(status, trial.candidate.instance)
