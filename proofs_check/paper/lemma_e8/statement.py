"""Lemma E.8 (Appendix E.3): what one more positive observation adds to expected utility.

At time t + 1, with L the utility's slope at 0:
U(k + 1) - U(k) ≤ L·(λ₂ - U(k))·(μ(k + 1) - μ(k))/(1 - μ(k)).
"""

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
    comment="The proof takes π(p) - p to be non-decreasing, but it is zero at both ends. The bound can fail "
    "for a prior with two clusters, even under the hypotheses of Theorem 4.5.",
)

CLAIMS = [lemma]
