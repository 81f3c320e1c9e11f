"""The cases that an extreme is taken over, as hypotheses, as a list, or as quantifiers."""

from contextlib import suppress
from dataclasses import replace

from verify.search.exploring.axes import Axis
from verify.search.exploring.questions import Question
from verify.search.exploring.sweeps import grid_of
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.model.problem import elaborate

_MOST_LISTED = 200


def as_hypotheses(question: Question) -> Statement:
    ranges = [axis.hypothesis for axis in question.ordered_axes if axis.hypothesis]
    return replace(question.statement, given=(*_pins(question), *ranges, *question.statement.given))


def as_list(question: Question) -> list[Instance] | None:
    """Every case, if there are few."""
    if all(axis.values or question.is_integer(axis.name) for axis in question.axes):
        with suppress(InputError):
            grid = grid_of(
                replace(question, axes=tuple(replace(a, points=None) for a in question.axes)),
                _MOST_LISTED + 1,
            )
            if len(grid) <= _MOST_LISTED and not any(_is_thinned(axis, grid) for axis in question.axes):
                names = elaborate(as_hypotheses(question)).variables
                return [Instance({name: {**question.fixed, **each}[name] for name in names}) for each in grid]
    return None


def _is_thinned(axis: Axis, grid: list[dict[str, str]]) -> bool:
    """Whether the grid leaves out some of its integers."""
    found = {int(point[axis.name]) for point in grid} if not axis.values else {0}
    return len(found) <= max(found) - min(found)


def as_quantifiers(question: Question, shows: str) -> Statement | None:
    """That `shows` holds throughout, as a statement with one case, if the ranges cover all that varies."""
    if question.open_variables or question.classes:
        return None
    if given := question.statement.given:
        shows = f"({') and ('.join(given)}) implies {shows}"
    for axis in reversed(question.ordered_axes):
        pairs = [(x, x) for x in axis.values] or [(axis.low or "-inf", axis.high or "inf")]
        span = "{}..{}" if question.is_integer(axis.name) else "[{}, {}]"
        parts = [f"forall {axis.name} in {span.format(*pair)}: {shows}" for pair in pairs]
        shows = f"({') and ('.join(parts)})" if parts[1:] else parts[0]
    return replace(question.statement, shows=shows, given=_pins(question))


def _pins(question: Question) -> tuple[str, ...]:
    return tuple(f"{name} == {text}" for name, text in question.fixed.items() if name in question.variables)
