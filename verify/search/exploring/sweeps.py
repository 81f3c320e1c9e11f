"""`sweep`: an expression or a statement at each point of a grid."""

import csv
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

from verify.allocate.results import Facts, Result, Rows
from verify.search.exploring.axes import MAX_POINTS, Axis, point_count
from verify.search.exploring.points import Point, evaluated
from verify.search.exploring.questions import Question, read_question
from verify.search.exploring.supervision import INTERRUPTED, supervised
from verify.trusted.errors import InputError, LimitError
from verify.trusted.files import write_whole
from verify.trusted.language.statements import Instance, Model
from verify.workers.backstop import Post, Progress
from verify.workers.pool import Workers

_TASKS, _MOST_PER_TASK = 200, 20
_REASONS_SHOWN = 3
_EXAMPLES = {"prior": "beta(1,21)", "signal": "p", "utility": "fully-effective"}
_MEANINGS = {
    "undefined": "has no value",
    "excluded": "is outside the hypotheses or the model's ranges",
    "unknown": "could not be decided",
}


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """One `Point` for each point of the grid, with the last variable changing fastest."""

    question: Question
    rows: tuple[Point, ...]
    stopped: str = ""  # why some points were not reached

    @property
    def interrupted(self) -> bool:
        return self.stopped == INTERRUPTED

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        counts, notes = Counter(row.status for row in self.rows), list(self.question.notes)
        of_all = f"of {len(self.rows):,} points"
        if self.question.is_statement:
            notes.append(f"It holds at {counts['holds']:,} {of_all}, and fails at {counts['fails']:,}.")
        for status, meaning in _MEANINGS.items():
            reasons = list(dict.fromkeys(row.reason for row in self.rows if row.status == status))
            if reasons:
                listed = "; ".join(reasons[:_REASONS_SHOWN] + ["..."] * (len(reasons) > _REASONS_SHOWN))
                notes.append(f"At {counts[status]:,} {of_all} it {meaning}: {listed}.")
        return tuple(notes)

    def _table(self, cell: Any) -> Rows:
        names = [axis.name for axis in self.question.axes]
        return [[*(row.at[name] for name in names), *cell(row)] for row in self.rows]

    def _layout(self) -> tuple[str, Facts, Rows]:
        question, has_slack = self.question, any(row.slack is not None for row in self.rows)

        def cell(row: Point) -> list[str]:
            slack = ["" if row.slack is None else f"{row.slack:.3g}"] * has_slack
            return [row.decimal if row.status == "value" and row.decimal else row.status, *slack]

        header = [*(axis.name for axis in question.axes), "outcome" if question.is_statement else "value"]
        return question.expression, question.facts(), [header + ["slack"] * has_slack, *self._table(cell)]

    def to_json(self) -> dict[str, Any]:
        rows = [row.to_json() for row in self.rows]
        return {
            **self.question.to_json(),
            "rows": rows,
            "notes": list(self.notes),
            "interrupted": self.interrupted,
        }

    def to_csv(self) -> str:
        """A column for each swept variable, then `decimal` and `status`, and for a statement `slack`."""
        fields = ("decimal", "status", *["slack"] * self.question.is_statement)
        writer = csv.writer(text := StringIO(), lineterminator="\n")
        writer.writerow([*(axis.name for axis in self.question.axes), *fields])
        writer.writerows(self._table(lambda row: [getattr(row, name) for name in fields]))
        return text.getvalue()

    def save(self, path: str | Path) -> None:
        """Write the CSV file."""
        write_whole(path, self.to_csv().encode())


def sweep(
    expression: Any,
    over: Mapping[Any, Any],
    *,
    at: Mapping[Any, Any] | None = None,
    model: Model = Model(),  # noqa: B008 (frozen)
    given: Collection[Any] = (),
    integers: Collection[Any] = (),
    where: Mapping[Any, Any] | None = None,
    points: int | None = None,
    digits: int = 15,
    jobs: int = 1,
    cluster: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """The rigorous value of an expression, or the truth of a statement, on a grid.

    `over` gives each variable a pair (low, high), a list of values, or text as on the command line, and `at`
    fixes the others. A range gets `points` values. After Ctrl-C or `timeout` seconds, the rest are unknown.

    >>> [row.exact for row in sweep("mean(t)", {"t": (1, 3)}, model=Model(prior="uniform")).rows]
    ['1/2', '1/3', '1/4']
    """
    question = read_question(expression, over, at, model, given, integers, where, digits)
    grid, workers = grid_of(question, point_count(points)), Workers(jobs, cluster)
    if not question.axes:
        raise InputError("a sweep needs a range or a list of values for some variable")
    size = max(1, min(_MOST_PER_TASK, len(grid) // _TASKS))
    tasks = [grid[start : start + size] for start in range(0, len(grid), size)]
    done: dict[int, list[Point]] = {}

    def work(post: Post) -> None:
        if workers.run(
            partial(_evaluate, question), tasks, lambda number, rows: post({number: rows})
        ).interrupted:
            raise KeyboardInterrupt

    def tick() -> None:
        if progress is not None:
            progress("Evaluating", min(len(done) * size, len(grid)), len(grid))

    stopped = supervised(work, done.update, tick, workers, timeout)
    if len(done) < len(tasks):
        stopped = stopped or "every worker that took the point died"
    rows = [
        row
        for number, task in enumerate(tasks)
        for row in done.get(number) or [Point(values, "unknown", reason=stopped) for values in task]
    ]
    if not stopped and all(row.decimal is None for row in rows):
        first = ", ".join(f"{name} = {value}" for name, value in rows[0].at.items())
        raise InputError(f"{question.expression} has no value on this grid; at {first}: {rows[0].reason}")
    return Sweep(question, tuple(rows), stopped)


def grid_of(question: Question, points: int | None) -> list[dict[str, str]]:
    """The swept variables' values at each point."""
    for option in question.classes:
        text = getattr(question.statement.model, option)
        raise InputError(f"the {option} '{text}' is a class: give one {option}, such as {_EXAMPLES[option]}")
    if missing := question.open_variables:
        raise InputError(f"give a value or a range for {', '.join(missing)}")

    def beneath(axes: Sequence[Axis], values: dict[str, str]) -> Iterator[dict[str, str]]:
        if not axes:
            yield values
            return
        axis, known = axes[0], {**question.fixed, **values}
        key = (axis.name, *(known.get(name) for name in sorted(axis.needs)))
        if key not in grids:
            grids[key] = axis.grid(
                partial(question.number, values=known), question.is_integer(axis.name), points
            )
        for text in grids[key]:
            yield from beneath(axes[1:], {**values, axis.name: text})

    grids: dict[tuple[str | None, ...], list[str]] = {}
    grid = list(islice(beneath(question.ordered_axes, {}), MAX_POINTS + 1))
    if len(grid) > MAX_POINTS:
        raise LimitError(f"the grid has too many points: the limit is {MAX_POINTS:,}")
    if not grid:
        raise InputError(f"the grid is empty: {'; '.join(map(str, question.axes))}")
    return grid


def _evaluate(question: Question, grid: list[dict[str, str]]) -> list[Point]:
    problem, rows = question.problem, []
    for swept in grid:
        values = {**question.fixed, **swept}
        instance = Instance({name: values[name] for name in problem.variables})
        point = evaluated(problem, instance, question.is_statement, question.digits)
        rows.append(replace(point, at=swept))
    return rows
