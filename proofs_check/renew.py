"""`python -m proofs_check.renew [ID...]` stores a proof of every true claim, the library's beside it.

A proof that still checks is kept, so after changing a script, name its claim. `--all` runs every script, and
`--library` leaves the paper's claims alone.
"""

import sys
from collections.abc import Sequence

from proofs_check.catalogue import paper
from proofs_check.commands import common
from proofs_check.stored_proofs import PATH, stored_proofs
from verify import audit, library
from verify.library.proof_files import LIBRARY_PROOFS, write_proofs


def renew(words: Sequence[str]) -> bool:
    """Whether every claim got the verdict that is expected of it."""
    own, library_only = library.lemmas(), "--library" in words
    named = [word for word in words if word not in ("--all", "--library")]
    every = own if library_only else paper().claims
    anew = every if "--all" in words else {claim.id for claim in paper().select(named)} if named else ()
    claims = [claim for claim in every.values() if claim.expected in ("proved", "vacuous")]
    with common.progress() as progress:
        findings = audit(claims, jobs=common.cores(), stored=stored_proofs(without=anew), progress=progress)
    proved = [each.certificate() for each in findings.values() if each.verdict in ("proved", "vacuous")]
    entries = {entry["id"]: entry for each in proved for entry in each["claims"] if "proof" in entry}
    write_proofs(LIBRARY_PROOFS, (entry for name, entry in entries.items() if name in own))
    if not library_only:
        write_proofs(PATH, (entry for name, entry in entries.items() if name not in own))
    print(f"Stored {len(entries)} proofs.")
    unexpected = [each for each in findings.values() if not each.as_expected]
    for each in unexpected:
        print(f"{each.claim.id} is {each.verdict}: {each.open_goal.partition(chr(10))[0] or each.evidence}")
    return not unexpected


if __name__ == "__main__":
    sys.exit(0 if renew(sys.argv[1:]) else 1)
