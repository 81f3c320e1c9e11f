"""Lemma E.9 (Appendix E.3): what one more step, and one more positive, do to the posterior mean.

With m = μ(t + 1, k + 1): m ≤ μ(t, k + 1), and
m - μ(t + 1, k) ≤ m·(1 - m)·(1/(k + 1) + (2 + γ + 1/γ + G)/(γ·(t - k) + t + 1)).
"""

from proofs_check.paper.lemma_e9 import our_proof
from verify import Claim, Model

SOURCE = "Appendix E.3, Lemma E.9 (lem:bound_effect_of_one_obs_on_mu)"
MODEL = Model(prior="g-decaying", signal="1 - (1 - p)^gamma")
GIVEN = ["gamma > 1", "0 <= k < t"]

one_more_step = Claim(
    "lemma-E.9/one-more-step",
    kind="part",
    title="The effect of one more time step",
    source=SOURCE,
    model=MODEL,
    given=GIVEN,
    shows="mu(t, k + 1) >= mu(t + 1, k + 1)",
    expected="proved",
)


one_more_observation = Claim(
    "lemma-E.9/one-more-observation",
    kind="part",
    title="The effect of one more positive observation",
    source=SOURCE,
    model=MODEL,
    where={"m": "mu(t + 1, k + 1)"},
    given=GIVEN,
    shows="m - mu(t + 1, k) <= m*(1 - m)*(1/(k + 1) + (2 + gamma + 1/gamma + G)/(gamma*(t - k) + t + 1))",
    expected="proved",
    proof=our_proof.from_the_sharper_bound,
)

lemma = Claim(
    "lemma-E.9",
    title="Bounds on the change in the posterior mean",
    source=SOURCE,
    parts=[one_more_step, one_more_observation],
    reading="A G-decaying density is differentiable inside (0, 1) and is extended to the ends by its limits.",
    expected="proved",
    cites=["lemma-E.1", "remark-model/population-update"],
    comment="Our proof is not the printed one. It integrates by parts against p - mu and bounds the mean "
    "from below, which gives a smaller bracket.",
)

CLAIMS = [lemma]
