"""What judging a claim found."""

from collections.abc import Iterable

from verify.errors import InputError
from verify.logic.claims import Claim


def index(claims: Iterable[Claim]) -> dict[str, Claim]:
    """Claims by id, each followed by its parts."""
    found: dict[str, Claim] = {}

    def add(claim: Claim) -> None:
        if not isinstance(claim, Claim):
            raise InputError(f"expected a Claim, not {type(claim).__name__}")
        if found.setdefault(claim.id, claim) is not claim:
            raise InputError(f"two different claims have the id {claim.id}")
        for part in claim.parts:
            add(part)

    for claim in claims:
        add(claim)
    return found
