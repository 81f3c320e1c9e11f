"""Lemma E.12 (Appendix E.4): the fewest positives among those treated.

The cutoff is at most (γ + 1)·ln(1/B).
"""

from proofs_check.paper.lemma_e12 import our_proof
from verify import Claim, Model

lemma = Claim(
    "lemma-E.12",
    title="An upper bound on the cutoff",
    source="Appendix E.4, Lemma E.12 (lem:upper_bound_k)",
    model=Model(prior="non-increasing", signal="1 - (1 - p)^gamma"),
    given=["gamma > 1"],
    shows="cutoff(t) <= (gamma + 1)*ln(1/B)",
    reading="The pool is large, as the proof takes it to be, and the budget is at most the initial pool. "
    "Beyond that the bound is negative.",
    expected="proved",
    proof=our_proof.from_geometric_tails,
    cites=["remark-model/population-update"],
    comment="Our proof compares neighbouring cells at one time, and needs no derivative of the prior.",
)

CLAIMS = [lemma]
