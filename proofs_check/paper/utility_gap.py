"""Lemma E.8: what one more positive observation adds to expected utility."""

from proofs_check.extensions.adjacent_cells import WITH_MEAN
from proofs_check.paper.proofs import utility_gap as proofs
from verify import Claim, Instance, Model

SOURCE = "Appendix E.3, Lemma E.8 (lem:bound_effect_of_one_obs_on_util)"
BOUND = (
    "U(t + 1, k + 1) - U(t + 1, k) "
    "<= slope(t + 1)*(l2 - U(t + 1, k))*(mu(t + 1, k + 1) - mu(t + 1, k))/(1 - mu(t + 1, k))"
)
AS_USED = Model(prior="g-decaying", signal="1 - (1 - p)^gamma", utility="decaying(l1, l2)")

lemma = Claim(
    "lemma-E.8",
    title="A bound on the effect of one more positive observation on expected utility",
    source=SOURCE,
    model=Model(prior="any", signal="concave", utility="decaying(l1, l2)"),
    shows=BOUND,
    reading="The Lipschitz constant is the slope at 0: the least one for a concave non-decreasing utility, "
    "and the one that the proof of Theorem 4.5 puts in. The standing assumptions on utilities are included.",
    expected="refuted",
    witness=Instance(
        {"T": "4", "t": "1", "k": "0", "l1": "1", "l2": "1"},
        prior="(1 - 10^-6)*beta(51, 1) + 10^-6*beta(1, 1)",
        signal="p",
        utility="fully-effective",
    ),
    comment="The proof takes pi(p) - p to be non-decreasing, but it is zero at both ends. The bound can "
    "fail for mixtures whose weights differ greatly, even under the hypotheses of Theorem 4.5.",
)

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
    proof=proofs.repaired,
    mends=lemma.id,
    comment="For a G-decaying prior, replace the ratio of posterior means by the bound m*K on it. This is "
    "all that Theorem 4.5 needs, and K is smaller than the bracket of Lemma E.9.",
)

CLAIMS = [lemma, as_used, repair]
