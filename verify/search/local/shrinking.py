"""A candidate with the same outcome and the simplest numbers."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from verify.search.candidates.choices import Change, group_of
from verify.search.candidates.spans import Style, complexity
from verify.search.local.sampler import Sampler, Trial

MAX_WORK = 400_000
_TRIES_PER_CHOICE = (2, 8, 30)


def shrink(
    sampler: Sampler, trial: Trial, work: int = MAX_WORK, keeps: Callable[[Trial], bool] | None = None
) -> Trial:
    """Whole members first, then a few values for each choice, then many."""
    floor = sampler.work - work
    for tries in _TRIES_PER_CHOICE:
        start = None
        while trial is not start:
            start = trial
            for name in dict.fromkeys([*map(group_of, trial.candidate.choices), *trial.candidate.choices]):
                for change, follow in _simpler(trial, name, tries):
                    if sampler.work < floor:
                        return trial
                    found = sampler.vary(trial, change, follow, Style.LEAST)
                    alike = found and found.outcome == trial.outcome and (keeps is None or keeps(found))
                    if found and alike and _weight(found) < _weight(trial):
                        trial = found
                        break
    return trial


def _simpler(trial: Trial, name: str, tries: int) -> Iterator[tuple[Change, bool]]:
    choices = trial.candidate.choices
    if name not in choices:
        group = [other for other in choices if group_of(other) == name]
        if any(
            choices[other].value > 1 or choices[other].discrete and choices[other].value for other in group
        ):
            yield dict.fromkeys(group), False
        return
    value, span, discrete = choices[name]
    options = list(map(Fraction, range(int(value)))) if discrete else span.simpler(value)
    for option in options[:: max(1, math.ceil(len(options) / tries))]:
        yield {name: option}, True
        if name in trial.candidate.values and tries > _TRIES_PER_CHOICE[0]:
            yield {name: option}, False


def _weight(trial: Trial) -> float:
    """About the number of digits in the instance. It falls at each step, so shrinking ends."""
    candidate = trial.candidate
    numbers = {**{name: made.value for name, made in candidate.choices.items()}, **candidate.values}
    return sum(2 + math.log2(size) + negative / 8 for size, negative in map(complexity, numbers.values()))
