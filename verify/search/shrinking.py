"""A candidate with the same outcome and the simplest numbers."""

import math
from collections.abc import Iterator
from fractions import Fraction

from verify.search.spans import complexity
from verify.search.trials import Bench, Trial

MAX_WORK = 250_000
_TRIES_PER_CHOICE = 24


def shrink(bench: Bench, trial: Trial, work: int = MAX_WORK) -> Trial:
    floor = bench.work - work
    improved = True
    while improved:
        improved = False
        for name in list(trial.case.choices):
            for value, follow in _simpler(trial, name):
                if bench.work < floor:
                    return trial
                found = bench.vary(trial, {name: value}, follow)
                if found and found.outcome == trial.outcome and _weight(found) < _weight(trial):
                    trial, improved = found, True
                    break
    return trial


def _simpler(trial: Trial, name: str) -> Iterator[tuple[Fraction, bool]]:
    if name not in trial.case.choices:
        return
    value, span, discrete = trial.case.choices[name]
    options = list(map(Fraction, range(int(value)))) if discrete else span.simpler(value)
    if len(options) > _TRIES_PER_CHOICE:
        options = options[: _TRIES_PER_CHOICE // 2] + options[_TRIES_PER_CHOICE // 2 :: 2]
    for option in options:
        yield option, False
        if name in trial.case.values and span.integer:
            yield option, True


def _weight(trial: Trial) -> float:
    """About the number of digits in the instance. It falls at each step, so shrinking ends."""
    case = trial.case
    numbers = {**{name: made.value for name, made in case.choices.items()}, **case.values}
    return sum(2 + math.log2(size) + negative / 8 for size, negative in map(complexity, numbers.values()))
