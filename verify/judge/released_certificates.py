"""Certificates that only the reading of release 0.1.0 accepts.

That release assumed some ranges that a proof must now show, and let `compute` call the evaluator. Its sound
certificates still open, and say what they rest on. Those that gave a wrong verdict must not.
"""

import json
from hashlib import blake2b
from typing import Any

from verify.claims.claim import Claim
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.certificate import Checked, Memo, check_certificate
from verify.trusted.errors import Rejected

# Digests of the released audit's own statements that lean on an assumed range. Their certificates are
# accepted with that assumption stated, and with no search.
_RELEASED_AUDIT = {
    "af38d0032b63d051f0e7d28dd45c2840",
    "cd57d664675ee9c148d7e234e0198c0c",
    "d4cf9664596cdde17d1ab428b4e93df4",
    "fa546e19a6a4cfdbff2367ba2a5472d3",
}


def check_saved(data: Any, memo: Memo | None = None) -> list[Checked]:
    """As `check_certificate`, and failing that, as the release read it."""
    try:
        return check_certificate(data, COMPUTED, memo)
    except Rejected as error:
        try:
            established = check_certificate(data, COMPUTED, memo, as_released=True)
        except Rejected:
            raise error from None
    by_id = {entry.id: entry for entry in established}
    subjects = [established[-1]]
    for entry in subjects:
        subjects += [by_id[part] for part in entry.parts if part in by_id and by_id[part] not in subjects]
        if entry.assumes and _digest(entry) not in _RELEASED_AUDIT:
            _require_no_other_verdict(entry)
    return established


def _digest(entry: Checked) -> str:
    stated = None if entry.statement is None else entry.statement.to_json()
    return blake2b(json.dumps(stated).encode(), digest_size=16).hexdigest()


def _require_no_other_verdict(entry: Checked) -> None:
    # Only here does a recheck search, so only here is the judge loaded.
    from verify.judge.findings import SETTLED
    from verify.judge.hearing import check

    stated = entry.statement
    assert stated is not None
    lists = (stated.integers, stated.functions, dict(stated.where))
    today = check(Claim("statement", stated.shows, stated.given, stated.model, *lists))
    if today.verdict in SETTLED and today.verdict != entry.verdict:
        raise Rejected(
            f"{entry.id}: the proof takes for granted that {'; '.join(entry.assumes)}, "
            f"and without that the statement is {today.verdict} ({today.evidence})"
        )
