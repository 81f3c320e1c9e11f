"""What the results share: the same facts, table and notes, as text and in a notebook."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Sequence
from html import escape
from itertools import pairwise
from typing import Any

from verify.trusted.allocation.task import Task
from verify.trusted.language.terms import ONE

Facts = list[tuple[str, str]]
Rows = list[Sequence[str]]  # the first is the header

_WIDTH = 80
_MOST_ROWS = 30


class Result(ABC):
    notes: tuple[str, ...]

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """What the command prints with --json."""

    @abstractmethod
    def _layout(self) -> tuple[str, Facts, Rows]:
        """The title, the facts and the table."""

    def __repr__(self) -> str:
        title, facts, rows = self._layout()
        margin = max(len(name) for name, _ in facts) + 4
        blocks = ["\n".join([title, *(_wrap(text, f"  {name}".ljust(margin)) for name, text in facts)])]
        if rows:
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines = ("  " + "   ".join(map(str.rjust, row, widths)) for row in rows)
            blocks.append("\n".join(line.rstrip() for line in lines))
        return "\n\n".join([*blocks, *(_wrap(note, "") for note in self.notes)])

    def _repr_html_(self) -> str:
        title, facts, rows = self._layout()
        left = ' style="text-align:left;overflow-wrap:anywhere"'
        label = ' style="text-align:left;white-space:nowrap"'
        about = "".join(f"<tr><th{label}>{escape(a)}</th><td{left}>{escape(b)}</td></tr>" for a, b in facts)
        table = "".join(
            "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in row) + "</tr>"
            for tag, row in zip(["th", *["td"] * len(rows)], rows, strict=False)
        )
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return f"<div><b>{escape(title)}</b><table>{about}</table><table>{table}</table>{notes}</div>"


def _wrap(text: str, label: str) -> str:
    indents = {"initial_indent": label, "subsequent_indent": " " * len(label)}
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False, **indents)  # type: ignore[arg-type]


def task_facts(task: Task, population: int | None = None) -> Facts:
    facts = [*task.model.to_json().items(), *common_facts(task, population)]
    if task.lead:
        facts[0] = ("prior", f"{task.model.prior}, placed one step before t = 1 as in Section 5")
    return facts


def common_facts(task: Task, population: int | None) -> Facts:
    """All but the model."""
    facts = [("horizon", f"T = {task.horizon}")]
    budget = f"B = {float(task.budget):.10g} per member of the initial pool"
    if population is not None:
        total = float(task.budget * population)
        budget = f"{total:,.15g} for {population:,} people (B = {float(task.budget):.6g})"
    return [*facts, ("budget", budget), *([] if task.cost == ONE else [("cost", str(task.cost))])]


def spans(horizon: int) -> list[range]:
    """The times for each row of a table: one each, unless the horizon is long."""
    if horizon <= _MOST_ROWS:
        return [range(t, t + 1) for t in range(1, horizon + 1)]
    starts = {*range(1, 11), *(round(11 * ((horizon + 1) / 11) ** (j / 14)) for j in range(15))}
    return [range(start, end) for start, end in pairwise(sorted(starts))]


def between(first: int, last: int) -> str:
    return str(first) if first == last else f"{first} to {last}"
