"""Checking a saved certificate. No search, tactic or solver is loaded."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from verify.claims.claim import Claim
from verify.judge.released_certificates import check_saved
from verify.trusted.allocation.certificate import recheck_allocation
from verify.trusted.certificate import Checked, Memo
from verify.trusted.errors import Rejected
from verify.trusted.files import read_json
from verify.trusted.language.verdicts import Verdict
from verify.trusted.precision import LOCK


def recheck(path: str | Path, claims: Mapping[str, Claim] | None = None) -> list[Checked]:
    """All that the certificate establishes, with its subject last. That of an allocation has one entry.

    An entry that has the id of one of `claims` must have that claim's statement. A certificate that does not
    hold raises Rejected, and a file that is not one raises InputError.
    """
    data = read_json(path)
    if is_allocation(data):
        return [Checked("allocation", Verdict.PROVED, None, detail=str(recheck_allocation(data)))]
    return recheck_claim(data, claims or {})


def is_allocation(data: Any) -> bool:
    return isinstance(data, dict) and data.get("kind") == "allocation"


def recheck_claim(data: Any, claims: Mapping[str, Claim], memo: Memo | None = None) -> list[Checked]:
    with LOCK:
        established = check_saved(data, memo)
    for entry in established:
        if (claim := claims.get(entry.id)) is not None:
            stated = (tuple(part.id for part in claim.parts), None if claim.parts else claim.statement)
            if (entry.parts, entry.statement) != stated:
                raise Rejected(
                    f"{entry.id}: the statement is not the one that the catalogue has under this id"
                )
    return established
