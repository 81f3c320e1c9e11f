"""The one way to set flint's precision, which all the threads of a process share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

LOCK = RLock()
if hasattr(os, "register_at_fork"):
    # The thread that held the lock does not exist in the child, unless it is the one that forked.
    os.register_at_fork(after_in_child=lambda: LOCK._is_owned() or LOCK._at_fork_reinit())  # type: ignore[attr-defined]


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """No other thread changes the precision meanwhile. A generator must not yield inside it."""
    with LOCK, ctx.workprec(bits):
        yield
