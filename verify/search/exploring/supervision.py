"""Work that reports as it goes, so that Ctrl-C and a time limit lose nothing that was finished."""

from collections.abc import Callable
from math import inf

from verify.workers.backstop import CutShort, Post, time_limit, watch
from verify.workers.pool import Workers

INTERRUPTED = "interrupted"


def supervised(
    work: Callable[[Post], None],
    hear: Post,
    tick: Callable[[], None],
    workers: Workers,
    timeout: float | None,
) -> str:
    """Run `work(post)`, hand what it posts to `hear`, and say why it stopped early, if it did."""

    def heard(news: object) -> None:
        hear(news)
        tick()

    seconds = time_limit(timeout)
    try:
        if seconds == inf:
            work(heard)
        else:
            watch(work, seconds, heard, tick=lambda _: tick(), fresh=workers.cluster is not None)
    except CutShort as error:
        return str(error)
    except KeyboardInterrupt:
        return INTERRUPTED
    return ""
