"""Lemma E.9: what one more step, and one more positive observation, do to the posterior mean."""

from proofs_check.extensions.sharper_mean_gap import sharper
from verify import Claim, Model, Proof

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


def _from_the_sharper_bound(proof: Proof) -> None:
    proof.use(sharper)
    proof.have("0 <= m <= 1")
    proof.algebra(
        "gap <= x*(1 - x)*(1/(k + 1) + (2 + gamma + 1/gamma + G)/d)",
        ["gap <= x*(1 - x)*(1/(k + 2) + (1 + gamma/2 + G)/d)", "0 <= x <= 1", "k >= 0", "gamma > 1", "d > 0"],
        gap="m - mu(t + 1, k)",
        x="m",
        d="gamma*(t - k) + t + 1",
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
    proof=_from_the_sharper_bound,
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
