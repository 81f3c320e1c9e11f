"""Finding proofs. Nothing here is trusted: the kernel checks what comes out.

Each folder imports only those before it: core, polynomials, functions, comparisons, scripts, analysis,
discrete, planning. The tactics load with the first proof.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify.claims.claim import Claim
    from verify.prover.core.context import Library

__all__ = ["Proved", "prove"]


@dataclass(frozen=True)
class Proved:
    proof: dict[str, Any]
    lemmas: list[Claim]


def prove(
    claim: Claim, *, vacuous: bool = False, effort: float = 1, library: Library | None = None
) -> Proved:
    """A proof of the claim, or with `vacuous` of a contradiction among its hypotheses; or ProofFailed."""
    from verify.prover.planning.claims import find_proof

    return Proved(*find_proof(claim, vacuous, effort, library))
