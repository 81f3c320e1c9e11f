"""Beyond Lemma E.12: the cutoff is at most ln(alive(t)/B)/ln(1 + 1/γ), for any γ > 0."""

from verify import Claim
from verify.library.cells.geometric_tails import MODEL, power_of_cutoff

sharper = Claim(
    "lemma-E.12/sharper",
    kind="extension",
    model=MODEL,
    expected="proved",
    title="A smaller bound on the cutoff",
    given=["B <= alive(t)"],
    shows="cutoff(t)*ln(1 + 1/gamma) <= ln(alive(t)/B)",
    proof=lambda proof: power_of_cutoff(proof, "alive(t)"),
    comment="The active pool replaces the initial one, 1/ln(1 + 1/γ) replaces γ + 1, and any γ > 0 will do.",
)

CLAIMS = [sharper]
