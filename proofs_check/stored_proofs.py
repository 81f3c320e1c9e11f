"""The paper's proofs as the tactics last found them. `python -m proofs_check.stored_proofs` renews the file.

Finding the proofs takes ten times as long as checking them. Nothing in the file is believed: the kernel
checks each proof in every run, and one that is missing, stale or rejected is found again from its script.
A proof that still checks is kept, so after changing a script, name its claim: `... stored_proofs ID...`.
"""

import json
import lzma
import re
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from proofs_check.catalogue import Catalogue, paper
from verify.judge.stored import StoredProof, match
from verify.trusted.files import write_whole

PATH = Path(__file__).with_name("stored_proofs.json.xz")


class _OnDemand(Mapping[str, StoredProof]):
    """Parsing every proof takes longer than checking a few, so each is parsed when it is asked for."""

    def __init__(self, without: Collection[str]) -> None:
        self._claims, self._without = paper().claims, without

    @cached_property
    def _text(self) -> str:
        return lzma.decompress(PATH.read_bytes()).decode() if PATH.exists() else ""

    @cached_property
    def _starts(self) -> dict[str, int]:
        return {found[1]: found.start() for found in re.finditer(r'\{"id":"([^"]+)"', self._text)}

    def __getitem__(self, name: str) -> StoredProof:
        if name not in self._claims or name in self._without:
            raise KeyError(name)
        entry, _ = json.JSONDecoder().raw_decode(self._text, self._starts[name])
        return match({name: entry}, self._claims)[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._starts if name in self)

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


def renew(anew: Sequence[str] = ()) -> None:
    """Store a proof of every true claim. Those named, with all filed under them, run their scripts."""
    from proofs_check.commands import common
    from verify import audit

    claims = [claim for claim in paper().claims.values() if claim.expected in ("proved", "vacuous")]
    kept = stored_proofs(without={claim.id for claim in paper().select(anew)} if anew else ())
    with common.progress() as progress:
        findings = audit(claims, jobs=common.cores(), stored=kept, progress=progress)
    proved = [each.certificate() for each in findings.values() if each.verdict in ("proved", "vacuous")]
    proofs = [entry for each in proved for entry in each["claims"] if "proof" in entry]
    # An entry is found by the id with which it starts.
    entries = {entry["id"]: {"id": entry["id"], **entry} for entry in proofs}
    write_whole(
        PATH, lzma.compress(json.dumps(dict(sorted(entries.items())), separators=(",", ":")).encode())
    )
    print(f"Stored {len(entries)} proofs.")
    for each in findings.values():
        if not each.as_expected:
            print(
                f"{each.claim.id} is {each.verdict}: {each.open_goal.partition(chr(10))[0] or each.evidence}"
            )


if __name__ == "__main__":
    renew(sys.argv[1:])
