"""One simple instance in which the hypotheses and the conclusion all hold."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count

from verify.search.candidates.layout import Aim
from verify.search.candidates.spans import Style
from verify.search.chunks import spaces
from verify.search.local.climbing import Climb
from verify.search.local.sampler import Outcome, Sampler, Trial, screening
from verify.search.local.shrinking import shrink
from verify.search.local.solving import mended
from verify.search.rational_points import rational_points
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import Term, conjuncts
from verify.trusted.model.linear import can_hold, is_linear
from verify.trusted.model.problem import Problem

WORK = 1_200_000
_FEASIBILITY_WORK = 300_000
_SHRINKING_WORK = 60_000
_EASY_DRAWS = 6
_MAX_SUSPECTS = 60
_STYLES = (
    Style.MODERATE,
    Style.SIMPLE,
    Style.MODERATE,
    Style.MODERATE,
    Style.MODERATE,
    Style.WILD,
    Style.SIMPLE,
)


def is_plainly_empty(problem: Problem, premises: Iterable[Term]) -> bool:
    """Whether the linear hypotheses and premises contradict each other, so that no draw can meet them."""
    formulas = (part for formula in (*problem.hypotheses, *premises) for part in conjuncts(formula))
    return can_hold([formula for formula in formulas if is_linear(formula)], problem.integers) is False


def example_of(problem: Problem, share: float = 1) -> Instance | None:
    """It meets the conclusion's premise too, if that is easy. `share` scales the work."""
    if is_plainly_empty(problem, problem.premises):
        return None
    sampler, refused, suspects = Sampler(problem, "example", int(share * WORK)), set(), 0
    with screening(), sampler.attempt():
        for instance in rational_points(problem):
            if sampler.decide(instance).status == "holds":
                return instance
        for trial in _promising(sampler, easy=not problem.premises):
            if trial.is_suspect:
                if (suspects := suspects + 1) > _MAX_SUSPECTS:
                    break
                continue
            if sampler.statistics.tried > _EASY_DRAWS or not trial.candidate.is_tame:
                trial = shrink(sampler, trial, _SHRINKING_WORK)
            instance = trial.candidate.instance
            if str(instance) not in refused and sampler.decide(instance).status == "holds":
                return instance
            refused.add(str(instance))
    return None


def feasible_start(problem: Problem, seed: str, share: float) -> dict[str, Fraction]:
    """The choices of an admissible candidate, if such are rare, so that not every chunk must find one."""
    sampler = Sampler(problem, f"{seed}/feasible_start", int(share * _FEASIBILITY_WORK))
    found = None
    with screening(), sampler.attempt():
        found = next((t for t in _promising(sampler, easy=False) if t.outcome != Outcome.UNKNOWN), None)
    if found is None or sampler.statistics.tried <= _EASY_DRAWS:
        return {}
    return {name: Fraction(made.value) for name, made in found.candidate.choices.items()}


def _promising(sampler: Sampler, easy: bool) -> Iterator[Trial]:
    """Candidates that meet the hypotheses, or may. With `easy`, some leave the conclusion's premise false."""
    found, drawing, climbing = spaces(sampler.problem, (Aim.GUIDED,)), 0, 0
    best: Trial | None = None
    climb = Climb(sampler, 0, relative=True)
    for draws in count():
        if (before := sampler.work) <= 0:
            return
        if draws == _EASY_DRAWS and easy:
            found = found + spaces(sampler.problem, (Aim.PLAIN,))
        style = Style.SIMPLE if draws < _EASY_DRAWS else _STYLES[draws % len(_STYLES)]
        trial = sampler.draw(found[draws % len(found)], style)
        with sampler.attempt():
            trial = mended(sampler, trial, {})
        drawing += before - sampler.work
        if trial and trial.outcome == Outcome.INADMISSIBLE:
            best = min(trial, best, key=climb.height)
            if draws >= 2 * _EASY_DRAWS and best and climbing <= drawing:
                before = sampler.work
                trial, best = climb.run(best, 40_000, until_admissible=True), None
                climb, climbing = (
                    Climb(sampler, 0, sampler.random.random() < 0.7),
                    climbing + before - sampler.work,
                )
        # What the screen cannot settle, `decide` still may.
        if (
            trial
            and trial.outcome != Outcome.INADMISSIBLE
            and (trial.outcome != Outcome.UNKNOWN or trial.candidate.is_tame)
        ):
            yield trial
