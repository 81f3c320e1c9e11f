"""The proofs of the catalogue as the tactics last found them. `proofs_check.renew` writes them.

Finding the proofs takes ten times as long as checking them. Nothing stored is believed: the kernel checks
each proof in every run, and one that is missing, stale or rejected is found again from its script.
"""

from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from proofs_check.catalogue import Catalogue, paper
from verify.judge.stored import StoredProof, match
from verify.library.proof_files import LIBRARY_PROOFS, ProofFile

PATH = Path(__file__).with_name("stored_proofs.json.xz")


class _OnDemand(Mapping[str, StoredProof]):
    def __init__(self, without: Collection[str]) -> None:
        self._claims, self._without = paper().claims, without
        files: list[Any] = [ProofFile(LIBRARY_PROOFS), ProofFile(PATH)]
        self._entries: Mapping[str, Any] = ChainMap(*files)

    def __getitem__(self, name: str) -> StoredProof:
        if name not in self._claims or name in self._without:
            raise KeyError(name)
        return match({name: self._entries[name]}, self._claims)[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._entries if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return any(True for _ in self)


def stored_proofs(without: Collection[str] = ()) -> Mapping[str, StoredProof]:
    """The stored proofs that still fit the catalogue's statements, by id."""
    return _OnDemand(without)


def proofs_for(catalogue: Catalogue) -> Mapping[str, StoredProof]:
    """A file's own claims always run their scripts. The lemmas that it takes from the paper need not."""
    return stored_proofs(without=() if catalogue is paper() else catalogue.claims)
