"""The cells that bound variables range over, and what functions and signs ask of them."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

from verify.trusted.exact.forms import End, Form, Value

Result = TypeVar("Result")


class Cell(NamedTuple):
    """The open interval (low, high), where None is infinite.

    With a `side`, all points close enough to `low`: to its right (1), to its left (-1) or around it (0).
    """

    low: End
    high: End
    side: int | None = None


class Split(Exception):
    """A sign may change at this point, which lies strictly inside the cell of this variable."""

    def __init__(self, level: int, point: Value) -> None:
        self.level, self.point = level, point


class Cells(Protocol):
    """`Region` implements these, by means of the modules that call them."""

    cells: list[Cell]

    def once(self, question: Callable[[Form, "Cells"], Result], form: Form) -> Result: ...
    def spend(self, steps: int) -> None: ...
    def sign(self, value: Value) -> int: ...
    def at_a_point(self, value: Value) -> Value: ...
    def sign_at_a_point(self, value: Value) -> int: ...
    def compare(self, low: End, high: End) -> int: ...
