"""Lemma E.8 under other readings, and in special cases."""

from proofs_check.paper.lemma_e8.statement import AS_USED, BOUND, SOURCE
from verify import Claim, Instance

as_used = Claim(
    "lemma-E.8/under-the-hypotheses-of-4.5",
    kind="special-case",
    title="The lemma where Theorem 4.5 uses it",
    source=SOURCE,
    model=AS_USED,
    given=["gamma > 1", "l1 >= l2", "k < t"],
    shows=BOUND,
    expected="refuted",
    witness=Instance(
        {"T": "15", "t": "12", "k": "11", "l1": "1", "l2": "1", "gamma": "2", "G": "1000"},
        prior="10^-15*beta(1, 1) + (1 - 10^-15)*beta(1, 1001)",
        utility="fully-effective",
    ),
    comment="A G-decaying prior and Assumption 4.2 do not save the lemma.",
)

CLAIMS = [as_used]
