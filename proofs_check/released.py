"""What each id stated in release 0.1.0, so that its certificates open though a statement has been mended."""

import json
from collections.abc import Mapping
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

from verify import Claim

RELEASE = "0.1.0"
PATH = Path(__file__).with_name("released_statements.json")


def digest(parts: Any, statement: Any) -> str:
    """Of a claim's parts, or of its statement as a certificate holds it."""
    return blake2b(json.dumps([parts, statement], sort_keys=True).encode(), digest_size=16).hexdigest()


@cache
def _digests() -> dict[str, str]:
    return dict(json.loads(PATH.read_text()))


def superseded(certificate: Any, claims: Mapping[str, Claim]) -> set[str]:
    """The ids under which the certificate has the released statement, where `claims` has another."""
    entries = certificate.get("claims") if isinstance(certificate, dict) else None
    found = set()
    for entry in entries if isinstance(entries, list) else ():
        name = entry.get("id") if isinstance(entry, dict) else None
        if isinstance(name, str) and (claim := claims.get(name)) is not None:
            today = digest(
                [part.id for part in claim.parts], None if claim.parts else claim.statement.to_json()
            )
            if today != digest(entry.get("parts", []), entry.get("statement")) == _digests().get(name):
                found.add(name)
    return found
