"""What every kind of worker shares."""

from collections.abc import Callable, Generator
from typing import Any

from verify.trusted.precision import LOCK

Finished = Generator[tuple[int, Any], None, None]  # task numbers with their results, as they come


class Lost:
    """Stands for the result of a task that killed every worker that took it."""


def alone(function: Callable[[Any], Any], task: Any) -> Any:
    """Run a task while no other thread does arithmetic: flint and mpmath have one precision per process."""
    with LOCK:
        return function(task)
