"""The paper's proofs as the tactics last found them. `python -m proofs_check.stored_proofs` renews the file.

Finding the proofs takes ten times as long as checking them. Nothing in the file is believed: the kernel
checks each proof in every run, and one that is missing, stale or rejected is found again from its script.
A proof that still checks is kept, so after changing a script, name its claim: `... stored_proofs ID...`.
"""

import json
import lzma
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from proofs_check.catalogue import Catalogue, paper
from verify.judge.stored import StoredProof, match
from verify.trusted.files import write_whole

PATH = Path(__file__).with_name("stored_proofs.json.xz")


@cache
def stored_proofs() -> dict[str, StoredProof]:
    entries = json.loads(lzma.decompress(PATH.read_bytes())) if PATH.exists() else {}
    return match(entries, paper().claims)


def proofs_for(catalogue: Catalogue) -> dict[str, StoredProof]:
    """A file's own claims always run their scripts. The lemmas that it takes from the paper need not."""
    own = () if catalogue is paper() else catalogue.claims
    return {name: proof for name, proof in stored_proofs().items() if name not in own}


def renew(anew: Sequence[str] = ()) -> None:
    """Store a proof of every true claim. Those named, with all filed under them, run their scripts."""
    from proofs_check.commands import common
    from verify import audit

    claims = [claim for claim in paper().claims.values() if claim.expected in ("proved", "vacuous")]
    changed = {claim.id for claim in paper().select(anew)} if anew else set()
    kept = {name: proof for name, proof in stored_proofs().items() if name not in changed}
    with common.progress() as progress:
        findings = audit(claims, jobs=common.cores(), stored=kept, progress=progress)
    proved = [each.certificate() for each in findings.values() if each.verdict in ("proved", "vacuous")]
    entries = {entry["id"]: entry for each in proved for entry in each["claims"] if "proof" in entry}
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
