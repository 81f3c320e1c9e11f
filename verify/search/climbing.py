"""From one candidate towards the hypotheses, and then towards the least room in a target formula."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from flint import arb

from verify.errors import Undecided, Undefined
from verify.logic.terms import COMPARISONS, CONNECTIVES, Term, num
from verify.search.algebra import minus, plus, simplest_between, times
from verify.search.choices import Change, Irrational, group_of
from verify.search.lines import Line, real_roots
from verify.search.screen.formulas import Room
from verify.search.screen.numbers import fraction
from verify.search.trials import Bench, Outcome, Trial

Height = tuple[int, int, float]

_LINE_WORK = 400
_MAX_POINTS = 8
_TIGHT = math.log(0.05)
_MAX_BITS = 200  # of a number that a climb goes on from
_WORST: Height = (3, 0, 0.0)


class Climb:
    """`target` numbers a goal or, past the goals, a hazard. A `relative` climb minimises the ratio of its sides."""

    def __init__(self, bench: Bench, target: int, relative: bool) -> None:
        self.bench, self.random, self.target, self.relative = bench, bench.random, target, relative
        self.steps: dict[str, float] = {}
        self.trail: list[Trial] = []

    def height(self, trial: Trial | None) -> Height:
        """Lower is better. Every admissible candidate is below every other."""
        if trial is None or trial.outcome == Outcome.UNKNOWN:
            return _WORST
        if trial.is_suspect:
            return -1, 0, 0.0
        if any(_bits(made.value) > _MAX_BITS for made in trial.case.choices.values()):
            return _WORST
        room = self._room(trial)
        if trial.outcome == Outcome.INADMISSIBLE:
            return 2, -trial.met, math.inf if room is None else self._distance(room)
        # An equality is a plateau, on which there is nothing to follow.
        return (1, 0, 0.0) if room is None or room.tied or room.gap == 0 else (0, 0, self._distance(room))

    def _distance(self, room: Room) -> float:
        gap = abs(arb(room.gap)) / room.scale if self.relative and room.scale > 0 else abs(arb(room.gap))
        return float(gap.mid().log()) if gap.mid() > 0 else -1e300

    def _formula(self, trial: Trial) -> Term:
        layout = trial.case.layout
        if trial.outcome == Outcome.INADMISSIBLE:
            return layout.hypotheses[trial.met]
        targets = layout.goals + layout.hazards
        return targets[self.target % len(targets)]

    def _room(self, trial: Trial) -> Room | None:
        return self.bench.room(trial, self._formula(trial))

    def run(self, start: Trial, work: int, until_admissible: bool = False) -> Trial:
        """The lowest candidate reached. Stops at a suspect, on a plateau, or when the moves stop helping."""
        self.trail, floor = [start], max(0, self.bench.work - work)
        patience = idle = 10 + 3 * min(len(start.case.choices), 10)
        while self.bench.work > floor and idle and (here := self.trail[-1]).case.choices:
            if (level := self.height(here)[0]) in (-1, 1) or (until_admissible and level < 2):
                break
            tight = level == 0 and self.relative and self.height(here)[2] < _TIGHT
            if tight and here.case.drawn and self.random.random() < 0.75:
                self._leap(here)
            else:
                self._move(here)
            idle = idle - 1 if self.trail[-1] is here else patience
        return self.trail[-1]

    def _attempt(self, here: Trial, change: Change) -> Trial | None:
        trial = self.bench.vary(here, change, follow=self.random.random() < 0.5)
        if trial and trial.outcome == Outcome.INADMISSIBLE and trial.met < here.met:
            trial = self._mended(trial, change)
        if trial and self.height(trial) < self.height(self.trail[-1]):
            self.trail.append(trial)
        return trial

    def _mended(self, trial: Trial, change: Change) -> Trial | None:
        """After a move has broken an equation, solve it again for another choice."""
        others = [
            name for name, made in trial.case.choices.items() if not made.discrete and name not in change
        ]
        if self._formula(trial).op != "==" or not others:
            return trial
        name = self.random.choice(others)
        solutions = list(self._along(trial, {name: Fraction(1)})) if name in trial.case.values else []
        if not solutions:
            value, span, _ = trial.case.choices[name]
            solutions = list(
                self._secant(trial, self.bench.vary(trial, {name: span.stepped(value, 0.5)}), name)
            )
        return self.bench.vary(trial, self.random.choice(solutions)) if solutions else trial

    def _leap(self, here: Trial) -> None:
        """Small steps lead to where the sides are equal for a dull reason, such as a prior with one atom.

        So keep most of what made this candidate tight, and draw a member, or a few choices, afresh.
        """
        choices, random = here.case.choices, self.random
        groups = {group_of(name) for name in random.choices(list(choices), k=random.choice((1, 1, 2, 3)))}
        self._attempt(here, dict.fromkeys(name for name in choices if group_of(name) in groups))

    def _move(self, here: Trial) -> None:
        random, choices = self.random, here.case.choices
        name, luck = random.choice(list(choices)), random.random()
        value, span, discrete = choices[name]
        if discrete and random.random() < 0.5:
            name = random.choice([other for other in choices if not choices[other].discrete] or [name])
            value, span, discrete = choices[name]
        if luck < 0.06:
            self._leap(here)
        elif discrete or luck < 0.15:
            self._attempt(here, {name: None})
        elif luck < 0.25:
            ends = [end for end in span.ends if end != value and luck < 0.21]
            self._attempt(here, {name: random.choice(ends or span.simpler(value) or [None])})
        elif luck < 0.35 and len(self.trail) > 2:
            self._onwards(here, random.choice(self.trail[-8:-2]))
        elif luck < 0.55 and name in here.case.values and self._lines(here, self._direction(here, name)):
            pass
        else:
            self._stride(here, name)

    def _stride(self, here: Trial, name: str) -> None:
        """Step one choice, further and further while that helps; then aim at where the room would run out."""
        step = self.steps.get(name) or self.random.choice((-1, 1)) * self.random.choice((0.2, 0.7, 2))
        for _ in range(4):
            value, span, _ = here.case.choices[name]
            trial = self._attempt(here, {name: span.stepped(value, step)})
            if trial is not self.trail[-1] or trial.is_suspect or name not in trial.case.choices:
                break
            here, step = trial, step * 2.5
        self.steps[name] = (
            step * -0.4 if 1e-12 < abs(step) < 30 and not (span.integer and abs(step) < 0.1) else 0
        )
        if trial is not here and self.random.random() < (
            1 if self._formula(here).op in ("==", "!=") else 0.25
        ):
            for change in self._secant(here, trial, name):
                self._attempt(here, change)

    def _secant(self, here: Trial, there: Trial | None, name: str) -> Iterator[Change]:
        formula = self._formula(here)
        if there is None or name not in there.case.choices or formula not in there.rooms:
            return
        x0, x1 = (trial.case.choices[name].value for trial in (here, there))
        try:
            y0, y1 = (self._signed_gap(trial, formula) for trial in (here, there))
        except (Undecided, Undefined):
            return
        if y0 == y1 or x0 == x1 or not y0:
            return
        root = x0 - y0 * (x1 - x0) / (y1 - y0)
        if formula.op not in ("==", "!="):
            root += (root - x0) / 8
        for share in (Fraction(1, 10**9), Fraction(1, 30))[: 1 + (formula.op in ("==", "!="))]:
            reach = abs(root - x0) * (share if formula.op in ("==", "!=") else Fraction(1, 10))
            yield {name: simplest_between(root - reach, root + reach)}

    def _signed_gap(self, trial: Trial, formula: Term) -> Fraction:
        screen = trial.case.screen
        if formula.op in ("==", "!="):
            return fraction(screen.value(minus(*formula.args), screen.values))
        return fraction(trial.rooms[formula].gap)

    def _onwards(self, here: Trial, earlier: Trial) -> None:
        """Repeat several steps at once, which follows a valley that no single choice runs along."""
        before = earlier.case.choices
        moved = {
            name: made.value - before[name].value
            for name, made in here.case.choices.items()
            if not made.discrete and name in before and made.value != before[name].value
        }
        if moved and not (moved.keys() <= here.case.values.keys() and self._lines(here, moved)):
            now = here.case.choices
            self._attempt(
                here, {name: now[name].span.repeated(before[name].value, now[name].value) for name in moved}
            )

    def _direction(self, here: Trial, name: str) -> dict[str, Fraction]:
        others = [x for x in here.case.values if x in here.case.choices and self.random.random() < 0.25]
        return {**{x: Fraction(self.random.choice((1, 1, -1, 2, -3))) for x in others}, name: Fraction(1)}

    def _lines(self, here: Trial, slopes: dict[str, Fraction]) -> bool:
        changes = list(self._along(here, slopes))
        for change in self.random.sample(changes, min(len(changes), _MAX_POINTS)):
            if not self.trail[-1].is_suspect:
                self._attempt(here, change)
        return bool(changes)

    def _along(self, here: Trial, slopes: dict[str, Fraction]) -> Iterator[Change]:
        """The points of a line at which the formula turns, between those, and where its room is least."""
        case = here.case
        screen = case.screen
        line = Line(
            slopes,
            case.layout.definitions,
            case.space.needs,
            lambda t: fraction(screen.value(t, screen.values)),
        )
        atom = self.random.choice(_comparisons(self._formula(here)) or [None])
        try:
            quotient = None if atom is None else line(minus(*atom.args))
        except (Undecided, Undefined):
            return
        self.bench.work -= 10 + 15 * len(line.known)
        if atom is None or quotient is None or max(part.degree() for part in quotient) < 1:
            return
        top, bottom = quotient
        self.bench.work -= _LINE_WORK * max(1, top.degree() + bottom.degree() - 1)
        exactly = atom.op in ("==", "!=")
        roots = real_roots(top if exactly else top * bottom) if top != 0 else []
        first = next(iter(slopes))
        points = [(z, term) for z, term in roots if term is not None]
        if not exactly or here.outcome == Outcome.HOLDS:
            marks = [z for z, _ in roots]
            marks = [marks[0] - 1 - abs(marks[0]), *marks, marks[-1] + 1 + abs(marks[-1])] if marks else []
            turning = top.derivative() * bottom - top * bottom.derivative()
            near = [] if exactly else [(a + (b - a) / 4, b - (b - a) / 4) for a, b in pairwise(marks)]
            near += [
                (z - abs(z) / 10**6, z + abs(z) / 10**6)
                for z, _ in (real_roots(turning) if turning != 0 else [])
            ]
            origin, slope = case.values[first], slopes[first]
            ends = [sorted(origin + slope * z for z in pair) for pair in near if pair[0] < pair[1]]
            points += [(z := (simplest_between(*pair) - origin) / slope, num(z)) for pair in ends]
        for z, term in points:
            moved = {name: case.values[name] + slope * z for name, slope in slopes.items()}
            if term.op == "num":
                yield moved
            elif exactly and not any(isinstance(case.values[name], Irrational) for name in slopes):
                yield {
                    name: Irrational.near(x, plus(num(case.values[name]), times(num(slopes[name]), term)))
                    for name, x in moved.items()
                }


def _bits(x: Fraction) -> int:
    return 0 if isinstance(x, Irrational) else max(x.numerator.bit_length(), x.denominator.bit_length())


def _comparisons(formula: Term) -> list[Term]:
    if formula.op in CONNECTIVES:
        return [found for arg in formula.args for found in _comparisons(arg)]
    return [formula] if formula.op in COMPARISONS else []
