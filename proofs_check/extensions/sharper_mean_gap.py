"""Lemma E.9's bound, with a smaller bracket and for k = t and gamma = 1 as well."""

from proofs_check.extensions.adjacent_cells import MODEL, WITH_MEAN, bracket, by_parts
from verify import Claim, Proof


def _proof(proof: Proof) -> None:
    proof.let(lower="mu(t + 1, k)")
    proof.have("0 < m <= 1 and 0 <= lower <= 1")
    proof.use(bracket)
    parts = proof.use(by_parts, f="p -> p - lower", b="p -> (1 - p)*(1 + G*lower)")
    proof.have("D*(m - lower) <= (1 - m)*(1 + G*lower)", by=[parts])
    proof.algebra(
        "x - y <= x*(1 - x)*c",
        ["d*(x - y) <= (1 - x)*(1 + G*y)", "1 + G*x <= x*c*(d + (1 - x)*G)", "d + (1 - x)*G > 0", "x <= 1"],
        x="m",
        y="lower",
        c="K",
        d="D",
    )


sharper = Claim(
    "lemma-E.9/sharper",
    kind="extension",
    title="A smaller bound on the effect of one more positive observation",
    model=MODEL,
    where=WITH_MEAN,
    given=["gamma >= 1", "k <= t", "1 <= t"],
    shows="m - mu(t + 1, k) <= m*(1 - m)*K",
    expected="proved",
    proof=_proof,
    comment="The bracket has k + 2 for k + 1, and 1 + gamma/2 + G for 2 + gamma + 1/gamma + G.",
)

CLAIMS = [sharper]
