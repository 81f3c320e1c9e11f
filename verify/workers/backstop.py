"""A limit on the clock. Budgets count work, so this only ends what no budget foresaw.

The work is done in a child process, because nothing else can be stopped inside a long call to C.
"""

import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import ceil, inf
from numbers import Real
from time import monotonic
from typing import Any, TypeVar

from verify.trusted.errors import InputError, LimitError
from verify.workers.processes import Child, Died, Link, portable

GRACE_SECONDS = 2  # for a task that is interrupted to hand over what it has
_TICK_SECONDS = 1

Result = TypeVar("Result")
Post = Callable[[Any], None]
Progress = Callable[[str, int, int], None]  # the stage, how much of it is done, and its total


class CutShort(LimitError):
    """The work reached its time limit, or its process died."""


def time_limit(seconds: Any) -> float:
    """A user's timeout, checked. None is no limit."""
    if seconds is None:
        return inf
    if isinstance(seconds, bool) or not isinstance(seconds, Real) or not float(seconds) > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {str(seconds)[:30]}")
    return float(seconds)


def backstop(task: Callable[[], Result], seconds: float | None, progress: Progress | None = None) -> Result:
    """`task()`, or CutShort after so many seconds. `progress` hears how many of them have passed."""
    if (limit := time_limit(seconds)) == inf:
        return task()
    results: list[Result] = []

    def tick(elapsed: float) -> None:
        if progress is not None:
            progress("Seconds used", int(elapsed), ceil(limit))

    watch(lambda post: post(task()), limit, results.append, tick=tick, grace=0)
    return results[0]


def watch(
    task: Callable[[Post], None],
    seconds: float,
    on_post: Post,
    *,
    tick: Callable[[float], None] = lambda elapsed: None,
    grace: float = GRACE_SECONDS,
    fresh: bool = False,
) -> None:
    """Run `task(post)` in a child process, and hand whatever it posts to `on_post` here.

    At the limit, or on Ctrl-C, the task gets a KeyboardInterrupt and `grace` seconds to post its last. Then
    it is killed, and CutShort or KeyboardInterrupt is raised here. So is an error of the task's own.
    """
    child = Child(partial(_serve, task), fresh)
    try:
        try:
            if _relay(child, seconds, on_post, tick):
                return
            ending: BaseException = CutShort(f"stopped at the time limit of {seconds:g} s")
        except KeyboardInterrupt as interrupt:
            ending = interrupt
        except Died as death:
            raise CutShort(f"the process that did the work died ({death}), perhaps out of memory") from None
        child.process.terminate()
        with suppress(Exception):  # a library may turn the interrupt into an error of its own
            _relay(child, grace, on_post, tick)
        raise ending
    finally:
        child.stop()


@dataclass(frozen=True)
class _Message:
    value: Any = None
    is_last: bool = False  # then the value is the error that ended the task, if any


def _relay(child: Child, seconds: float, on_post: Post, tick: Callable[[float], None]) -> bool:
    """Whether the task ended within so many seconds."""
    start = monotonic()
    while (left := start + seconds - monotonic()) > 0:
        if not child.pipe.poll(min(left, _TICK_SECONDS)):
            tick(monotonic() - start)
        elif (message := child.receive()) is None:
            continue
        elif not message.is_last:
            on_post(message.value)
        elif message.value is not None:
            raise message.value
        else:
            return True
    return False


def _serve(task: Callable[[Post], None], link: Link) -> None:
    def interrupt(*_: Any) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise KeyboardInterrupt

    failure: Exception | None = None
    with suppress(KeyboardInterrupt):
        signal.signal(signal.SIGTERM, interrupt)
        try:
            task(lambda value: link.send(_Message(value)))
        except MemoryError:
            failure = CutShort("the work ran out of memory")
        except Exception as error:
            failure = portable(error)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        link.send(_Message(failure, is_last=True))
