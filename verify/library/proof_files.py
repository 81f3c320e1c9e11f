"""Files of proofs that an earlier run found. None is believed: the kernel checks each anew."""

import json
import lzma
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from verify.trusted.files import write_whole

LIBRARY_PROOFS = Path(__file__).with_name("stored_proofs.json.xz")


class ProofFile(Mapping[str, Any]):
    """Certificate entries by id. Parsing all costs more than checking a few, so each waits its turn."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def _text(self) -> str:
        return lzma.decompress(self.path.read_bytes()).decode() if self.path.exists() else ""

    @cached_property
    def _starts(self) -> dict[str, int]:
        return {found[1]: found.start() for found in re.finditer(r'\{"id":"([^"]+)"', self._text)}

    def __getitem__(self, name: str) -> Any:
        return json.JSONDecoder().raw_decode(self._text, self._starts[name])[0]

    def __contains__(self, name: object) -> bool:
        return name in self._starts

    def __iter__(self) -> Iterator[str]:
        return iter(self._starts)

    def __len__(self) -> int:
        return len(self._starts)


def write_proofs(path: Path, entries: Iterable[Mapping[str, Any]]) -> None:
    # An entry is found by the id with which it starts.
    by_id = {entry["id"]: {"id": entry["id"], **entry} for entry in entries}
    write_whole(path, lzma.compress(json.dumps(dict(sorted(by_id.items())), separators=(",", ":")).encode()))
