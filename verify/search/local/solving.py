"""Changes to a candidate that aim straight at the place where a formula turns."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from flint import fmpq

from verify.search.algebra import inverted, minus, plus, simplest_between, times
from verify.search.candidates.choices import Change, Irrational, as_term, group_of
from verify.search.candidates.members import LEVELS
from verify.search.local.lines import Line, real_roots
from verify.search.local.sampler import Outcome, Sampler, Trial
from verify.search.screen.numbers import fraction
from verify.trusted.language.terms import (
    BINDERS,
    COMPARISONS,
    CONNECTIVES,
    FUNCTIONS,
    ZERO,
    Term,
    called,
    num,
    substitute,
    subterms,
)

EQUATIONS = ("==", "!=")
_ROOT_WORK = 400


def along(sampler: Sampler, trial: Trial, formula: Term, slopes: Mapping[str, Fraction]) -> list[Change]:
    """The points of a line at which a rational formula turns, between those, and where its room is least."""
    candidate, screen = trial.candidate, trial.candidate.screen
    if formula.op in EQUATIONS and len(slopes) == 1:
        name = next(iter(slopes))
        if (solution := sampler.tolerant(trial, lambda: _transcendental(trial, formula, name))) is not None:
            return [{name: solution}]
    line = Line(
        slopes,
        candidate.layout.definitions,
        candidate.space.needs,
        lambda t: fraction(screen.value(t, screen.values)),
    )
    atom = sampler.random.choice(_comparisons(formula) or [None])
    quotient = None if atom is None else sampler.tolerant(trial, lambda: line(minus(*atom.args)))
    sampler.work -= 10 + 15 * len(line.known)
    if atom is None or quotient is None or max(part.degree() for part in quotient) < 1:
        return []
    top, bottom = quotient
    sampler.work -= _ROOT_WORK * max(1, top.degree() + bottom.degree() - 1)
    exactly = atom.op in EQUATIONS
    roots = real_roots(top if exactly else top * bottom)
    stretches = [] if exactly else list(_between([root.near for root in roots]))
    if not exactly or trial.outcome == Outcome.HOLDS:
        turning = real_roots(top.derivative() * bottom - top * bottom.derivative())
        stretches += [(z - abs(z) / 10**6, z + abs(z) / 10**6) for z, *_ in turning if z]
    origin, slope = next((candidate.values[name], slope) for name, slope in slopes.items())
    distances = [root.near for root in roots if root.radical == ZERO]
    distances += [
        (simplest_between(*sorted(origin + slope * z for z in ends)) - origin) / slope for ends in stretches
    ]
    changes: list[Change] = [
        {x: candidate.values[x] + slope * z for x, slope in slopes.items()} for z in distances
    ]
    if exactly and not any(isinstance(candidate.values[name], Irrational) for name in slopes):
        changes += [
            {x: _moved(candidate.values[x], slope, *root) for x, slope in slopes.items()}
            for root in roots
            if root.radical not in (None, ZERO)
        ]
    return changes


def _transcendental(trial: Trial, equation: Term, name: str) -> Irrational | None:
    """A solution such as ln(2) or pi(), which no polynomial has for a root."""
    candidate, calls = trial.candidate, called(equation)
    if not calls <= FUNCTIONS.keys() or any(part.op in BINDERS for part in subterms(equation)):
        return None
    solution = inverted(minus(*equation.args), name, ZERO)
    if solution is None or not called(solution) & {"ln", "exp", "pi"}:
        return None
    closed = substitute(solution, {other: as_term(candidate.values[other]) for other in solution.free})
    value = candidate.screen.value(closed, {})
    return None if type(value) is fmpq else Irrational.near(fraction(value), closed)


def _between(marks: list[Fraction]) -> Iterator[tuple[Fraction, Fraction]]:
    """The middle of each stretch between the marks, and of one beyond each end."""
    marks = [marks[0] - 1 - abs(marks[0]), *marks, marks[-1] + 1 + abs(marks[-1])] if marks else []
    return ((a + (b - a) / 4, b - (b - a) / 4) for a, b in pairwise(marks) if a < b)


def _moved(x: Fraction, slope: Fraction, near: Fraction, centre: Fraction, radical: Any) -> Irrational:
    return Irrational.near(x + slope * near, plus(num(x + slope * centre), times(num(slope), radical)))


def _comparisons(formula: Term) -> list[Term]:
    if formula.op in CONNECTIVES:
        return [found for arg in formula.args for found in _comparisons(arg)]
    return [formula] if formula.op in COMPARISONS else []


def secant(sampler: Sampler, here: Trial, there: Trial | None, formula: Term, name: str) -> list[Change]:
    """From two candidates that differ in one choice: where the room runs out, if it is linear in that."""
    if there is None or name not in there.candidate.choices or formula not in there.rooms:
        return []
    x0, x1 = (trial.candidate.choices[name].value for trial in (here, there))
    y0, y1 = (sampler.tolerant(trial, partial(_gap, trial, formula)) for trial in (here, there))
    if not y0 or y1 is None or y0 == y1 or x0 == x1:
        return []
    root = x0 - y0 * (x1 - x0) / (y1 - y0)
    reach = abs(root - x0)
    if formula.op not in EQUATIONS:
        return [
            {
                name: simplest_between(
                    *sorted(root + (root - x0) * share for share in (Fraction(1, 50), Fraction(1, 4)))
                )
            }
        ]
    near = [simplest_between(root - reach / share, root + reach / share) for share in (10**11, 10)]
    return [{name: x} for x in dict.fromkeys([root] * (root.denominator < 10**40) + near)]


def _gap(trial: Trial, formula: Term) -> Fraction:
    if formula.op not in EQUATIONS:
        return fraction(trial.rooms[formula].gap)
    candidate, difference = trial.candidate, minus(*formula.args)
    gap = candidate.screen.value(difference, candidate.screen.values)
    # A hypothesis must come out exactly equal, which quadrature cannot arrange.
    if (
        type(gap) is not fmpq
        and formula in candidate.layout.hypotheses
        and candidate.drawn
        and candidate.is_tame
    ):
        gap = candidate.exactly(lambda evaluator: evaluator.value(difference))
    return fraction(gap)


def mended(sampler: Sampler, trial: Trial | None, kept: Change) -> Trial | None:
    """A candidate that fails an equation among the hypotheses, with that solved for a choice not `kept`."""
    if trial is None or trial.outcome != Outcome.INADMISSIBLE:
        return trial
    candidate = trial.candidate
    equation = candidate.layout.hypotheses[trial.met]
    if equation.op != "==" or equation not in trial.rooms:
        return trial
    needed = {name.removeprefix("@") for name in candidate.space.needs(equation)}
    names = [
        name
        for name, made in candidate.choices.items()
        if not made.discrete and name not in kept and group_of(name).removeprefix("@") in needed
    ]
    if not names:
        return trial
    name = sampler.random.choice([name for name in names if name.endswith(LEVELS)] or names)
    changes = along(sampler, trial, equation, {name: Fraction(1)}) if name in candidate.values else []
    if changes:
        return sampler.vary(trial, sampler.random.choice(changes))
    value, span, _ = candidate.choices[name]
    other = next(iter(span.simpler(value)), span.stepped(value, 0.7))
    changes = secant(sampler, trial, sampler.vary(trial, {name: other}), equation, name)
    return sampler.vary(trial, changes[0]) if changes else trial
