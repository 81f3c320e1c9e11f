"""One simple instance in which the hypotheses and the conclusion all hold."""

from itertools import cycle

from verify.logic.claims import Instance
from verify.model.problem import Problem
from verify.search.climbing import Climb
from verify.search.hunt import spaces
from verify.search.layout import Aim
from verify.search.shrinking import shrink
from verify.search.spans import Style
from verify.search.trials import Bench, Outcome, screening

WORK = 400_000
_EASY_ROUNDS = 6
_STYLES = (
    Style.SIMPLE,
    Style.SIMPLE,
    Style.MODERATE,
    Style.SIMPLE,
    Style.MODERATE,
    Style.MODERATE,
    Style.WILD,
)


def example_of(problem: Problem) -> Instance | None:
    """It meets the conclusion's premise too, if that is easy."""
    bench, refused = Bench(problem, "example", WORK), set()
    with screening():
        found = spaces(problem, (Aim.GUIDED,))
        for rounds, style in enumerate(cycle(_STYLES)):
            if bench.work <= 0:
                break
            if rounds == _EASY_ROUNDS:
                found += spaces(problem, (Aim.PLAIN,))
            trial = bench.draw(found[rounds % len(found)], style)
            if trial and trial.outcome == Outcome.INADMISSIBLE and rounds >= _EASY_ROUNDS and rounds % 3 == 0:
                trial = Climb(bench, 0, bench.random.random() < 0.7).run(trial, 40, until_admissible=True)
            # What the screen cannot settle, `decide` still may.
            if trial and (
                trial.outcome == Outcome.HOLDS or (trial.outcome == Outcome.UNKNOWN and trial.case.is_tame)
            ):
                simple = trial.case.is_tame and len(str(trial.case.instance)) < 200 and rounds < _EASY_ROUNDS
                instance = (trial if simple else shrink(bench, trial, 30_000)).case.instance
                if str(instance) not in refused and bench.decide(instance).status == "holds":
                    return instance
                refused.add(str(instance))
    return None
