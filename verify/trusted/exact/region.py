"""Where the bound variables are: each in an open cell, on which every sign asked for is constant.

A formula is evaluated once for a whole cell. If a sign turns out to change inside, `Split` names the point,
and the evaluation starts again on either side of it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq

from verify.trusted.errors import Undecided
from verify.trusted.exact import signs
from verify.trusted.exact.balls import between
from verify.trusted.exact.cells import Cell, Cells, Split
from verify.trusted.exact.forms import HALF, MAX_LEVELS, End, Form, TooLarge, Value, levels, variable
from verify.trusted.exact.functions import substitute
from verify.trusted.exact.limits import Approach

MAX_PIECES = 400
DEFAULT_WORK = 20_000_000  # a unit is very roughly a microsecond
_STEP = 30
_SHORT = 3

Result = TypeVar("Result")


class Piece(NamedTuple, Generic[Result]):
    low: End
    high: End
    result: Result


class Region:
    def __init__(self, max_work: int = DEFAULT_WORK) -> None:
        self.cells: list[Cell] = []
        self.place = ""  # names the cells
        self.work, self.max_work = 0, max_work
        self._found: dict[tuple[Any, str, str], Any] = {}

    def once(self, question: Callable[[Form, Cells], Result], form: Form) -> Result:
        """The answer for a form on these cells. Short forms, such as 1 - p, come up again and again."""
        if len(form.terms) > 1 or any(len(poly) > _SHORT for poly in form.terms.values()):
            return question(form, self)
        self.spend(1)
        if (key := (question, form.text, self.place)) not in self._found:
            self._found[key] = question(form, self)
        return self._found[key]

    def spend(self, steps: int) -> None:
        """Work is counted, not timed, so that every machine gives the same answer."""
        self.work += _STEP * steps
        if self.work > self.max_work:
            raise TooLarge("the evaluation needs more work than its limit allows")

    def sign(self, value: Value) -> int:
        """-1, 0 or 1, the same throughout the cells."""
        if isinstance(value, fmpq):
            return 1 if value > 0 else -1 if value else 0
        return self.once(signs.sign, value)

    def at_a_point(self, value: Value) -> Value:
        """The value at some point of the cells."""
        while found := levels(value):
            level = max(found)
            low, high, side = self.cells[level]
            if side is not None:
                raise Undecided("a function cannot be sampled next to a point")
            if not levels(low) | levels(high):
                point = between(low, high)
            else:
                point = high - 1 if low is None else low + 1 if high is None else (low + high) * HALF
            value = substitute(value, level, point, self)
        return value

    def sign_at_a_point(self, value: Value) -> int:
        """The sign of a value that is known to have no zero on the cells."""
        if any(cell.side is not None for cell in self.cells):
            return self.sign(value)
        return self.sign(self.at_a_point(value))

    @contextmanager
    def inside(self, cell: Cell) -> Iterator[Form]:
        """A new variable that ranges over the cell."""
        if len(self.cells) == MAX_LEVELS:
            raise TooLarge(f"more than {MAX_LEVELS} real variables are bound inside one another")
        self.cells.append(cell)
        outside, self.place = self.place, f"{self.place}{tuple(cell)}"
        try:
            yield variable(len(self.cells) - 1)
        finally:
            self.cells.pop()
            self.place = outside

    @property
    def next_level(self) -> int:
        return len(self.cells)

    def pieces(self, low: End, high: End, function: Callable[[Form], Result]) -> list[Piece[Result]]:
        """Open cells that cover (low, high) but for the points between them, each with its result."""
        waiting, done = [(low, high)], []
        while waiting:
            self.spend(10)
            low, high = waiting.pop()
            try:
                with self.inside(Cell(low, high)) as x:
                    done.append(Piece(low, high, function(x)))
            except Split as split:
                if split.level != self.next_level:
                    raise
                waiting += [(split.point, high), (low, split.point)]
                if len(waiting) + len(done) > MAX_PIECES or len(waiting) > MAX_PIECES // 10:
                    raise Undecided("a range falls into too many pieces") from None
        return done

    def ends_of(self, piece: Piece[Result]) -> tuple[Approach, Approach]:
        return Approach(self, self.next_level, piece.low, 1), Approach(self, self.next_level, piece.high, -1)

    def compare(self, low: End, high: End) -> int:
        """The sign of the length of a range, whose ends may be infinite."""
        return 1 if low is None or high is None else self.sign(high - low)
