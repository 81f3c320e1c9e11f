"""Lemma E.8 under other readings, and in special cases."""

from proofs_check.paper.lemma_e8.statement import AS_USED, BOUND, SOURCE
from verify import Claim, Instance, Model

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

by_hand = Claim(
    "lemma-E.8/by-hand",
    kind="special-case",
    title="A counterexample in small numbers",
    source=SOURCE,
    reading="The lemma at t = 1 and k = 0, with s = p and the fully effective utility, which has λ₂ = 1.",
    model=Model("1/33*atom(0) + 32/33*atom(1/2)"),
    given=["T == 4"],
    shows="mu(2, 0) == 2/5 and mu(2, 1) == 1/2 and U(2, 0) == 3/5 and U(2, 1) == 3/4 and "
    "U(2, 1) - U(2, 0) == 3/20 > slope(2)*(1 - U(2, 0))*(mu(2, 1) - mu(2, 0))/(1 - mu(2, 0)) == 2/15",
    expected="proved",
)

CLAIMS = [as_used, by_hand]
