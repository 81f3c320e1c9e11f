"""The proof of a claim that says what another one says."""

from collections.abc import Callable

from verify import Claim, Proof


def citing(claim: Claim) -> Callable[[Proof], None]:
    return lambda proof: proof.done([proof.use(claim)])
