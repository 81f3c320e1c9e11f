"""Where an expression seems to be greatest: climbs from many starts, then a simplex from the best."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, cycle
from typing import NamedTuple

from flint import arb

from verify.search.candidates.choices import Irrational
from verify.search.candidates.layout import Aim
from verify.search.candidates.spans import Style
from verify.search.chunks import spaces
from verify.search.local.climbing import ADMISSIBLE, Climb, Height
from verify.search.local.sampler import Outcome, Sampler, Trial, screening
from verify.search.local.shrinking import shrink
from verify.search.local.solving import mended
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.language.terms import ZERO, Term, apply
from verify.trusted.model.problem import elaborate
from verify.workers.pool import Workers

CHUNKS_PER_EFFORT = 4
WORK_PER_UNKNOWN = 60_000  # in one chunk
_MOST_UNKNOWNS = 4  # that count; a class counts as so many
_DRAWS, _CLIMB_WORK = 16, 40_000
_STYLES = (Style.MODERATE, Style.LOGARITHMIC, Style.SIMPLE, Style.LOGARITHMIC, Style.MODERATE, Style.WILD)
_TINY = arb(10) ** -30
_LEEWAY = 1e-12  # of the height, that simple numbers may cost
_PROPOSALS = 4
_LONG = 1_000


@dataclass(frozen=True)
class Objective:
    """The statement concludes `has_value` of an expression, whose greatest value times `sign` is sought."""

    statement: Statement
    sign: int
    unknowns: int | None  # how many variables are free; None if a class is

    @property
    def work(self) -> int:
        return WORK_PER_UNKNOWN * (
            _MOST_UNKNOWNS if self.unknowns is None else min(max(self.unknowns, 1), _MOST_UNKNOWNS)
        )

    @property
    def formula(self) -> Term:
        """Its room is the value to lower."""
        expression = elaborate(self.statement).conclusion.args[0].args[1]
        return apply("<=" if self.sign > 0 else ">=", expression, ZERO)


class _Summit(NamedTuple):
    depth: float
    choices: dict[str, Fraction]
    instance: Instance


class _Ascent(Climb):
    def __init__(self, sampler: Sampler, formula: Term) -> None:
        super().__init__(sampler, 0, relative=False)
        self.objective = formula

    def height(self, trial: Trial | None) -> Height:
        if trial is None or trial.outcome != Outcome.HOLDS:
            return super().height(None if trial and trial.is_suspect else trial)
        if (
            super().height(trial)[0] > ADMISSIBLE + 1
            or (room := self.sampler.room(trial, self.objective)) is None
        ):
            return super().height(None)
        # The pessimistic end, on a signed log scale: noise must not pass for a summit.
        gap = arb(room.gap).upper()
        return ADMISSIBLE, 0, float((gap / _TINY).asinh())

    def depth(self, trial: Trial | None) -> float:
        level, _, depth = self.height(trial)
        return depth if level == ADMISSIBLE else math.inf

    def _formula(self, trial: Trial) -> Term:
        return self.objective if trial.outcome == Outcome.HOLDS else super()._formula(trial)


def best_points(
    objective: Objective,
    effort: int,
    seed: int,
    workers: Workers,
    progress: Callable[[Instance | None, int, int], None],
) -> list[Instance]:
    """A few instances, the most promising first. Nothing about them is certain.

    After each chunk, `progress` gets that chunk's best, how many chunks are done, and their number.
    """
    tasks, done = [(objective, f"{seed}/{i}", i) for i in range(effort * CHUNKS_PER_EFFORT)], count(1)
    batch = workers.run(
        _climb, tasks, lambda _, found: progress(found[0].instance if found else None, next(done), len(tasks))
    )
    if batch.interrupted:
        raise KeyboardInterrupt
    summits = sorted(
        (each for found in batch.results.values() for each in found), key=lambda each: each.depth
    )
    finished = _finished(objective, summits[0]) if summits else []
    # The last is the likeliest to be simple enough to decide, if the best are not.
    return [*finished, *(each.instance for each in (*summits[:_PROPOSALS], *summits[-1:]))]


def _summit(ascent: _Ascent, trial: Trial) -> _Summit:
    choices = {name: Fraction(made.value) for name, made in trial.candidate.choices.items()}
    return _Summit(ascent.depth(trial), choices, trial.candidate.instance)


def _climb(task: tuple[Objective, str, int]) -> list[_Summit]:
    objective, seed, number = task
    sampler, summits = Sampler(problem := elaborate(objective.statement), seed, objective.work), []
    styles = cycle(_STYLES[number % len(_STYLES) :] + _STYLES)
    with screening(), sampler.attempt():
        (space,) = spaces(problem, (Aim.PLAIN,))
        while sampler.work > 0:
            with sampler.attempt():
                ascent, style = _Ascent(sampler, objective.formula), next(styles)
                drawn = [
                    mended(sampler, sampler.draw(space, style), {}) for _ in range(_DRAWS) if sampler.work > 0
                ]
                if (start := min(drawn, key=ascent.height)) is None:
                    continue
                if ascent.depth(top := ascent.run(start, _CLIMB_WORK)) < math.inf:
                    summits.append(_summit(ascent, top))
                if not start.candidate.choices:
                    break
    return sorted(summits, key=lambda each: each.depth)[:_PROPOSALS]


def _finished(objective: Objective, summit: _Summit) -> list[Instance]:
    """The summit to full precision, in simple numbers."""
    sampler = Sampler(problem := elaborate(objective.statement), "finish", 3 * objective.work)
    with screening(), sampler.attempt():
        ascent = _Ascent(sampler, objective.formula)
        if trial := sampler.draw(spaces(problem, (Aim.PLAIN,))[0], Style.LEAST, summit.choices):
            trial = _by_simplex(ascent, ascent.run(trial, objective.work // 2))
            least = ascent.depth(trial)
            simple = shrink(
                sampler, trial, 2 * objective.work, keeps=lambda other: ascent.depth(other) <= least + _LEEWAY
            )
            simple = _in_decimals(ascent, simple, least + _LEEWAY)
            return [simple.candidate.instance, trial.candidate.instance]
    return []


def _in_decimals(ascent: _Ascent, trial: Trial, allowed: float) -> Trial:
    """A long fraction is only near some other number, and a decimal says so more plainly."""
    for name, made in trial.candidate.choices.items():
        for digits in range(1, 15) if made.value.denominator > _LONG else ():
            other = ascent.sampler.vary(trial, {name: Fraction(f"{float(made.value):.{digits}g}")})
            if other and ascent.depth(other) <= allowed:
                trial = other
                break
    return trial


def _by_simplex(ascent: _Ascent, start: Trial) -> Trial:
    """Nelder and Mead's method on the real choices, which follows a ridge or a kink that steps do not."""
    from scipy.optimize import minimize

    made, best = start.candidate.choices, start
    names = [n for n, (x, span, _) in made.items() if not span.integer and not isinstance(x, Irrational)]
    scales = [float(abs(made[name].value) or 1) / 16 for name in names]

    def depth(offsets: list[float]) -> float:
        nonlocal best
        if ascent.sampler.work <= 0:
            return math.inf
        moved = zip(names, scales, offsets, strict=True)
        change = {name: Fraction(f"{float(made[name].value) + scale * z:.14g}") for name, scale, z in moved}
        if (found := ascent.depth(trial := ascent.sampler.vary(start, change))) < ascent.depth(
            best
        ) and trial:
            best = trial
        return min(found, 1e9)

    if names:
        corners = [[float(i == j) for j in range(len(names))] for i in range(-1, len(names))]
        options = {"initial_simplex": corners, "xatol": 1e-11, "fatol": 1e-13, "maxfev": 250 * len(names)}
        minimize(depth, corners[0], method="Nelder-Mead", options=options)
    return best
