"""Lemma E.12: the fewest positives among those treated is at most logarithmic in 1/B."""

from proofs_check.extensions.sharper_cutoff import MODEL, power_of_cutoff
from verify import Claim, Proof


def _proof(proof: Proof) -> None:
    proof.have("alive(t) <= 1")
    power_of_cutoff(proof, "1")
    inverse = proof.rule("ln-product", x="1 + 1/gamma", y="gamma/(gamma + 1)")
    one = proof.rule("congruence", f="x -> ln(x)", x="(1 + 1/gamma)*(gamma/(gamma + 1))", y="1")
    tangent = proof.rule("ln-tangent", x="gamma/(gamma + 1)")
    proof.have("(gamma + 1)*ln(1 + 1/gamma) >= 1", by=[inverse, one, tangent])
    proof.algebra(
        "c <= (gamma + 1)*y",
        ["c*x <= y", "(gamma + 1)*x >= 1", "c >= 0", "gamma > 1"],
        c="cutoff(t)",
        x="ln(1 + 1/gamma)",
        y="ln(1/B)",
    )


lemma = Claim(
    "lemma-E.12",
    title="An upper bound on the cutoff",
    source="Appendix E.4, Lemma E.12 (lem:upper_bound_k)",
    model=MODEL,
    given=["gamma > 1"],
    shows="cutoff(t) <= (gamma + 1)*ln(1/B)",
    reading="The budget is at most the initial pool. Beyond that the bound is negative.",
    expected="proved",
    proof=_proof,
    cites=["remark-model/population-update"],
    comment="Our proof compares neighbouring cells at one time, and needs no derivative of the prior.",
)

CLAIMS = [lemma]
