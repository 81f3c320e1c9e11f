"""Dividing many certificates into lots, one for each worker."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from verify.trusted.files import MAX_FILE_BYTES

_ID = re.compile(rb'"id":"([^"]*)"')


def lots(paths: Sequence[Path], count: int) -> list[list[Path]]:
    """A lemma that recurs in a lot is checked once, so each file goes where it adds least to the work."""
    claims = {path: _ids(path) for path in paths}
    held: list[set[bytes]] = [set() for _ in range(count)]
    parts: list[list[Path]] = [[] for _ in range(count)]
    for path in sorted(claims, key=lambda path: -len(claims[path])):
        new = [len(claims[path] - ids) for ids in held]
        # A claim that two workers both need costs twice, so new claims weigh more than the load.
        costs = [added and len(ids) + 3 * added for ids, added in zip(held, new, strict=True)]
        best = costs.index(min(costs))
        held[best] |= claims[path]
        parts[best].append(path)
    return [part for part in parts if part]


def _ids(path: Path) -> set[bytes]:
    """A file that names no claim, as that of an allocation does not, counts as one of its own."""
    found = set()
    with suppress(OSError):  # the check itself reports a file that cannot be read
        if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES:
            found = set(_ID.findall(path.read_bytes()))
    return found or {bytes(path)}
