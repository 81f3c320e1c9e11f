"""In place of Lemma E.8: for a G-decaying prior, U(k + 1) - U(k) ≤ L·(λ₂ - U(k))·m·K at time t + 1.

Here m = μ(t + 1, k + 1) and K = 1/(k + 2) + (1 + γ/2 + G)/(γ·(t - k) + t + 1).
"""

from proofs_check.paper.citation import citing
from proofs_check.paper.lemma_e8.statement import AS_USED, SOURCE, lemma
from verify import Claim
from verify.library.posteriors.adjacent_cells import WITH_MEAN
from verify.library.posteriors.utility_gap import utility_gap

repair = Claim(
    "lemma-E.8/repaired",
    kind="repair",
    title="The bound that Lemmas E.8 and E.9 were meant to give together",
    source=SOURCE,
    model=AS_USED,
    where=WITH_MEAN,
    given=["gamma >= 1", "k <= t", "1 <= t"],
    shows="U(t + 1, k + 1) - U(t + 1, k) <= slope(t + 1)*(l2 - U(t + 1, k))*m*K",
    expected="proved",
    proof=citing(utility_gap),
    mends=lemma.id,
    comment="For a G-decaying prior, replace the ratio of posterior means by the bound m*K on it. This is "
    "all that Theorem 4.5 needs, and K is smaller than the bracket of Lemma E.9.",
)

CLAIMS = [repair]
