"""Proofs that an earlier run found. They spare the tactics their work, and the kernel checks them anew."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from verify.claims.claim import Claim


@dataclass(frozen=True)
class StoredProof:
    """A certificate's entry for one claim, with the claims that it cites."""

    entry: Mapping[str, Any]
    lemmas: tuple[Claim, ...]


def match(entries: Mapping[str, Any], claims: Mapping[str, Claim]) -> dict[str, StoredProof]:
    """The entries that still fit: their own statement and each that they cite are those of `claims`."""

    def fits(name: str, statement: Any) -> bool:
        return name in claims and not claims[name].parts and claims[name].statement.to_json() == statement

    found = {}
    for name, entry in entries.items():
        cited = {step[1]: step[2] for step in entry["proof"]["steps"] if step[0] == "lemma"}
        if fits(name, entry["statement"]) and all(fits(*lemma) for lemma in cited.items()):
            found[name] = StoredProof(entry, tuple(claims[lemma] for lemma in cited))
    return found
