"""Our proof of Lemma E.12."""

from verify import Proof
from verify.library.cells.geometric_tails import power_of_cutoff


def from_geometric_tails(proof: Proof) -> None:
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
