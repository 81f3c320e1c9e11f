"""From one candidate towards the hypotheses, and then towards the least room in a target formula."""

import math
from fractions import Fraction

from flint import arb

from verify.search.candidates.choices import Change, Irrational, group_of
from verify.search.candidates.spans import Span
from verify.search.local import solving
from verify.search.local.sampler import Outcome, Sampler, Trial
from verify.search.screen.formulas import Room
from verify.trusted.language.terms import Term

# A level, how many hypotheses are met (negated), and the logarithm of the distance left.
Height = tuple[int, int, float]
SUSPECT, ADMISSIBLE, PLATEAU, INADMISSIBLE, UNKNOWN = range(5)

_MAX_POINTS = 8
_MAX_BITS = 200  # of a number that a climb goes on from
_NO_RATIO = 100.0  # puts a side that is zero behind every finite ratio
_LEVEL, _LEVEL_STEPS = 1e-9, 8  # as where one time is best, and the optimum is a fixed multiple of it
_TIGHT = math.log(0.05)


class Climb:
    """`target` numbers a goal or, after those, a hazard. A `relative` climb lowers the ratio of its sides."""

    def __init__(self, sampler: Sampler, target: int, relative: bool) -> None:
        self.sampler, self.random, self.target, self.relative = sampler, sampler.random, target, relative
        self.steps: dict[str, float] = {}
        self.promise: dict[str, float] = {}
        self.trail: list[Trial] = []
        self.level_steps = 0  # in a row, that left the room as it was

    def height(self, trial: Trial | None) -> Height:
        """Lower is better."""
        if trial is not None and trial.is_suspect:
            return SUSPECT, 0, 0.0
        if trial is None or trial.outcome == Outcome.UNKNOWN or _is_unwieldy(trial):
            return UNKNOWN, 0, 0.0
        room = self.sampler.room(trial, self._formula(trial))
        if trial.outcome == Outcome.INADMISSIBLE:
            return INADMISSIBLE, -trial.met, math.inf if room is None else self._distance(room)
        if room is None or room.tied or room.gap == 0:
            return PLATEAU, 0, 0.0
        return ADMISSIBLE, 0, self._distance(room)

    def _distance(self, room: Room) -> float:
        gap = abs(arb(room.gap)) / room.scale if self.relative and room.scale > 0 else abs(arb(room.gap))
        # A hypothesis that fails by a tie, such as W(2) > W(1) with both 0, shows no way to meet it.
        distance = float(gap.mid().log()) if gap > 0 else math.inf
        return distance + _NO_RATIO if self.relative and not room.scale > 0 else distance

    def _formula(self, trial: Trial) -> Term:
        layout = trial.candidate.layout
        if trial.outcome == Outcome.INADMISSIBLE:
            return layout.hypotheses[trial.met]
        targets = layout.goals + layout.hazards
        return targets[self.target % len(targets)]

    def run(self, start: Trial, work: int, until_admissible: bool = False) -> Trial:
        """The lowest candidate reached. Stops at a suspect, on a plateau, or when the moves stop helping."""
        self.trail, floor = [start], max(0, self.sampler.work - work)
        patience = idle = 10 + 3 * min(len(start.candidate.choices), 10)
        while self.sampler.work > floor and idle and (here := self.trail[-1]).candidate.choices:
            level, _, distance = self.height(here)
            if level in (SUSPECT, PLATEAU) or (until_admissible and level == ADMISSIBLE):
                break
            if self.level_steps >= _LEVEL_STEPS and here.candidate.space.integrates:
                break
            tight = level == ADMISSIBLE and self.relative and distance < _TIGHT and here.candidate.drawn
            with self.sampler.attempt():
                (self._leap if self.random.random() < (0.5 if tight else 0.06) else self._move)(here)
            idle = idle - 1 if self.trail[-1] is here else patience
        return self.trail[-1]

    def _attempt(self, here: Trial, change: Change, follow: bool = False) -> Trial | None:
        trial = self.sampler.vary(here, change, follow or self.random.random() < 0.6)
        if trial and trial.met < here.met:
            trial = solving.mended(self.sampler, trial, change)
        (level, _, distance), before = (height := self.height(trial)), self.height(self.trail[-1])
        if level == before[0] == ADMISSIBLE:
            self.level_steps = self.level_steps + 1 if abs(distance - before[2]) < _LEVEL else 0
        if trial and height < before:
            self.trail.append(trial)
        return trial

    def _leap(self, here: Trial) -> None:
        """Small steps lead to where the sides are equal for a dull reason, such as a prior with one atom.

        So keep most of what made this candidate tight, and draw a member, or a few choices, afresh.
        """
        choices, random = here.candidate.choices, self.random
        groups = {group_of(name) for name in random.choices(list(choices), k=random.choice((1, 1, 2, 3)))}
        self._attempt(here, dict.fromkeys(name for name in choices if group_of(name) in groups))

    def _move(self, here: Trial) -> None:
        random, choices, variables = self.random, here.candidate.choices, here.candidate.values
        for name, made in choices.items():
            fixed = made.span.low is not None and made.span.low == made.span.high
            self.promise.setdefault(
                name, 0.1 if fixed else 2 if name in variables else 0.5 if made.discrete else 1
            )
        (name,) = random.choices(list(choices), [self.promise[name] for name in choices])
        (value, span, discrete), luck = choices[name], random.random()
        if discrete or luck < 0.08:
            self._attempt(here, {name: None})
        elif luck < 0.18:
            ends = [end for end in span.ends if end != value and luck < 0.14]
            self._attempt(here, {name: random.choice(ends or span.simpler(value) or [None])})
        elif luck < 0.28:
            self._scale(here)
        elif luck < 0.38 and len(self.trail) > 2:
            self._onwards(here, random.choice(self.trail[-8:-2]))
        elif luck > 0.6 or name not in variables or not self._along(here, self._direction(here, name)):
            self._stride(here, name)
        gained = self.height(self.trail[-1]) < (*(before := self.height(here))[:2], before[2] - 0.05)
        self.promise[name] = min(4, max(0.1, self.promise[name] * (1.5 if gained else 0.7)))

    def _stride(self, here: Trial, name: str) -> None:
        """Step one choice, further and further while that helps; then aim at where the room would run out."""
        step = self.steps.get(name) or self.random.choice((-1, 1)) * self.random.choice((0.3, 1, 2))
        for _ in range(5):
            value, span, _ = here.candidate.choices[name]
            if (stepped := span.stepped(value, step)) == value:
                stepped = span.stepped(value, step := -step)
            trial = self._attempt(here, {name: stepped})
            if trial is not self.trail[-1] or trial.is_suspect or name not in trial.candidate.choices:
                break
            here, step = trial, step * 2
        useful = (0.1 if span.integer else 1e-12) < abs(step) < 30
        self.steps[name] = step * -0.5 if useful else 0
        formula = self._formula(here)
        if trial is not here and (formula.op in solving.EQUATIONS or self.random.random() < 0.25):
            for change in solving.secant(self.sampler, here, trial, formula, name):
                self._attempt(here, change)

    def _scale(self, here: Trial) -> None:
        """Several variables at once, since a bound is often tight only as they grow together."""
        names = [
            name
            for name in here.candidate.choices
            if name in here.candidate.values and self.random.random() < 0.6
        ]
        step = self.random.choice((1, 1, -1)) * self.random.choice((0.7, 2))
        while names and self.sampler.work > 0 and not here.is_suspect:
            made = here.candidate.choices
            change = {
                x: Span(made[x].span.low, integer=made[x].span.integer).stepped(made[x].value, step)
                for x in names
                if x in made
            }
            if (trial := self._attempt(here, change, follow=True)) is not self.trail[-1] or trial is None:
                return
            here, step = trial, step * 1.5

    def _onwards(self, here: Trial, earlier: Trial) -> None:
        """Repeat several steps at once, which follows a valley that no single choice runs along."""
        now, before = here.candidate.choices, earlier.candidate.choices
        moved = {
            name: made.value - before[name].value
            for name, made in now.items()
            if not made.discrete and name in before and made.value != before[name].value
        }
        if moved and not (moved.keys() <= here.candidate.values.keys() and self._along(here, moved)):
            self._attempt(here, {x: now[x].span.repeated(before[x].value, now[x].value) for x in moved})

    def _direction(self, here: Trial, name: str) -> dict[str, Fraction]:
        others = [
            x for x in here.candidate.values if x in here.candidate.choices and self.random.random() < 0.25
        ]
        return {**{x: Fraction(self.random.choice((1, 1, -1, 2, -3))) for x in others}, name: Fraction(1)}

    def _along(self, here: Trial, slopes: dict[str, Fraction]) -> bool:
        changes = solving.along(self.sampler, here, self._formula(here), slopes)
        for change in self.random.sample(changes, min(len(changes), _MAX_POINTS)):
            if not self.trail[-1].is_suspect:
                self._attempt(here, change)
        return bool(changes)


def _is_unwieldy(trial: Trial) -> bool:
    numbers = (
        made.value for made in trial.candidate.choices.values() if not isinstance(made.value, Irrational)
    )
    return any(max(x.numerator.bit_length(), x.denominator.bit_length()) > _MAX_BITS for x in numbers)
