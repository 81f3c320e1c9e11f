"""What --needed and --proof add to a claim's JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify.exposition.readable import ReadableProof
    from verify.judge.hypotheses import Need


def additions_json(
    needs: "Sequence[Need] | None", proofs: "Sequence[ReadableProof] | None"
) -> dict[str, Any]:
    """None stands for an option that was not given."""
    added: dict[str, Any] = {}
    if needs is not None:
        added["needed"] = [
            asdict(need) | {"needed": need.needed, "witness": need.witness and need.witness.to_json()}
            for need in needs
        ]
    if proofs is not None:
        added["proof"] = [
            {"claim": each.claim.id, **line.to_json()} for each in proofs for line in each.lines
        ]
    return added
