"""The paper's proofs as the tactics last found them. `python -m proofs_check.stored_proofs` renews the file.

Finding the proofs takes ten times as long as checking them. Nothing in the file is believed: the kernel
checks each proof in every run, and one that is missing, stale or rejected is found again from its script.
A proof that still checks is kept, so after changing a script, name its claim: `... stored_proofs ID...`.
The library's lemmas have a file of their own, beside them; `--library` renews that one alone.
"""

import sys
from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from proofs_check.catalogue import Catalogue, paper
from verify import library
from verify.judge.stored import StoredProof, match
from verify.library.proof_files import LIBRARY_PROOFS, ProofFile, write_proofs

PATH = Path(__file__).with_name("stored_proofs.json.xz")


class _OnDemand(Mapping[str, StoredProof]):
    def __init__(self, without: Collection[str]) -> None:
        self._claims, self._without = paper().claims, without
        self._entries = ChainMap(ProofFile(LIBRARY_PROOFS), ProofFile(PATH))  # type: ignore[arg-type]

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


def renew(anew: Sequence[str] = (), library_only: bool = False) -> None:
    """Store a proof of every true claim. Those named, with all filed under them, run their scripts."""
    from proofs_check.commands import common
    from verify import audit

    own = library.lemmas()
    claims = own.values() if library_only else paper().claims.values()
    claims = [claim for claim in claims if claim.expected in ("proved", "vacuous")]
    kept = stored_proofs(without={claim.id for claim in paper().select(anew)} if anew else ())
    with common.progress() as progress:
        findings = audit(claims, jobs=1 if library_only else common.cores(), stored=kept, progress=progress)
    proved = [each.certificate() for each in findings.values() if each.verdict in ("proved", "vacuous")]
    entries = {entry["id"]: entry for each in proved for entry in each["claims"] if "proof" in entry}
    write_proofs(LIBRARY_PROOFS, (entry for name, entry in entries.items() if name in own))
    if not library_only:
        write_proofs(PATH, (entry for name, entry in entries.items() if name not in own))
    print(f"Stored {len(entries)} proofs.")
    for each in findings.values():
        if not each.as_expected:
            print(
                f"{each.claim.id} is {each.verdict}: {each.open_goal.partition(chr(10))[0] or each.evidence}"
            )


if __name__ == "__main__":
    renew([word for word in sys.argv[1:] if word != "--library"], "--library" in sys.argv)
