"""Sharing many certificates among processes. Each file is still checked whole, by one of them."""

import multiprocessing
import re
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from verify.trusted.files import MAX_FILE_BYTES

FEWEST_FILES = 40

_ID = re.compile(rb'"id":"([^"]*)"')
_check: Callable[[Path], Any]


def checked(check: Callable[[Path], Any], paths: Sequence[Path], jobs: int) -> Iterable[Any]:
    """`check` of each path, in order."""
    if jobs < 2 or len(paths) < FEWEST_FILES or sys.platform != "linux":
        return map(check, paths)
    # Forked workers inherit `check`, which holds proof scripts and so cannot be pickled.
    with multiprocessing.get_context("fork").Pool(jobs, _start, (check,)) as pool:
        parts = shares(paths, jobs)
        results = pool.map(_check_all, parts, chunksize=1)
    found = {
        path: each
        for part, done in zip(parts, results, strict=True)
        for path, each in zip(part, done, strict=True)
    }
    return [found[path] for path in paths]


def shares(paths: Sequence[Path], count: int) -> list[list[Path]]:
    """A process checks a repeated lemma once, so each file goes where it adds least to the work."""
    claims = {path: _ids(path) for path in paths}
    held: list[set[bytes]] = [set() for _ in range(count)]
    parts: list[list[Path]] = [[] for _ in range(count)]
    for path in sorted(claims, key=lambda path: -len(claims[path])):
        new = [len(claims[path] - ids) for ids in held]
        # A claim that two processes both need costs twice, so new claims weigh more than the load.
        costs = [added and len(ids) + 3 * added for ids, added in zip(held, new, strict=True)]
        best = costs.index(min(costs))
        held[best] |= claims[path]
        parts[best].append(path)
    return parts


def _ids(path: Path) -> set[bytes]:
    with suppress(OSError):  # the check itself reports a file that cannot be read
        if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES:
            return set(_ID.findall(path.read_bytes()))
    return set()


def _start(check: Callable[[Path], Any]) -> None:
    global _check
    _check = check
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business


def _check_all(paths: list[Path]) -> list[Any]:
    return list(map(_check, paths))
