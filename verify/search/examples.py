"""One simple instance in which the hypotheses and the conclusion all hold."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count

from verify.search.climbing import Climb
from verify.search.hunt import spaces
from verify.search.layout import Aim
from verify.search.shrinking import shrink
from verify.search.solving import mended
from verify.search.spans import Style
from verify.search.trials import Bench, Outcome, Trial, screening
from verify.trusted.language.statements import Instance
from verify.trusted.model.problem import Problem

WORK = 1_200_000
_SCOUTING_WORK = 300_000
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


def example_of(problem: Problem) -> Instance | None:
    """It meets the conclusion's premise too, if that is easy."""
    bench, refused, suspects = Bench(problem, "example", WORK), set(), 0
    with screening():
        for trial in _promising(bench, easy=True):
            if trial.is_suspect:
                if (suspects := suspects + 1) > _MAX_SUSPECTS:
                    break
                continue
            if bench.coverage.tried > _EASY_DRAWS or not trial.case.is_tame:
                trial = shrink(bench, trial, _SHRINKING_WORK)
            instance = trial.case.instance
            if str(instance) not in refused and bench.decide(instance).status == "holds":
                return instance
            refused.add(str(instance))
    return None


def foothold(problem: Problem, seed: int) -> dict[str, Fraction]:
    """The choices of an admissible candidate, if such are rare, so that not every chunk must find one."""
    bench = Bench(problem, f"{seed}/foothold", _SCOUTING_WORK)
    with screening():
        found = next((t for t in _promising(bench, easy=False) if t.outcome != Outcome.UNKNOWN), None)
    if found is None or bench.coverage.tried <= _EASY_DRAWS:
        return {}
    return {name: Fraction(made.value) for name, made in found.case.choices.items()}


def _promising(bench: Bench, easy: bool) -> Iterator[Trial]:
    """Candidates that meet the hypotheses, or may. With `easy`, some leave the conclusion's premise false."""
    found, drawing, climbing = spaces(bench.problem, (Aim.GUIDED,)), 0, 0
    best: Trial | None = None
    climb = Climb(bench, 0, relative=True)
    for draws in count():
        if (before := bench.work) <= 0:
            return
        if draws == _EASY_DRAWS and easy:
            found = found + spaces(bench.problem, (Aim.PLAIN,))
        style = Style.SIMPLE if draws < _EASY_DRAWS else _STYLES[draws % len(_STYLES)]
        trial = mended(bench, bench.draw(found[draws % len(found)], style), {})
        drawing += before - bench.work
        if trial and trial.outcome == Outcome.INADMISSIBLE:
            best = min(trial, best, key=climb.height)
            if draws >= 2 * _EASY_DRAWS and best and climbing <= drawing:
                before = bench.work
                trial, best = climb.run(best, 40_000, until_admissible=True), None
                climb, climbing = Climb(bench, 0, bench.random.random() < 0.7), climbing + before - bench.work
        # What the screen cannot settle, `decide` still may.
        if (
            trial
            and trial.outcome != Outcome.INADMISSIBLE
            and (trial.outcome != Outcome.UNKNOWN or trial.case.is_tame)
        ):
            yield trial
