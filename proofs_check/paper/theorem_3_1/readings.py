"""Theorem 3.1 under other readings, and in special cases."""

from proofs_check.paper.theorem_3_1 import our_proof
from proofs_check.paper.theorem_3_1.statement import ASSUMPTIONS, CONDITION, CONSTANTS, IMPROVES, SOURCE
from verify import Claim, Instance, Model

small_alpha = Claim(
    "theorem-3.1/fails-at-small-alpha",
    kind="special-case",
    title="It fails for α = 1/100 too",
    source=SOURCE,
    reading="One exact case, with s = p. A smaller α makes the condition easier to meet, so this case serves "
    "for every α ≥ 1/100.",
    model=Model(prior="density(if(p <= 1/10000, 1, if(p >= 999/1000, 10^35, 0)))"),
    where=CONSTANTS,
    given=["alpha == 1/100", "L == 1", "t == 12"],
    shows=" and ".join([*IMPROVES, f"not ({CONDITION})"]),
    expected="proved",
    example=Instance({"alpha": "1/100", "L": "1", "t": "12"}),
    comment="With a density, no α of at least 1/100 saves the theorem.",
)

normal_approximation = Claim(
    "theorem-3.1/for-the-normal-approximation",
    kind="special-case",
    title="The same for the approximate risk",
    source=f"{SOURCE}, with eq:clt_ranking_risk",
    reading="The risk is the paper's normal approximation. That is continuous in a prior inside (0, 1), so "
    "narrow densities around the atoms of a witness are witnesses too.",
    model=Model(signal="increasing"),
    where=CONSTANTS,
    given=[*ASSUMPTIONS, "normal_risk(t + 1) < normal_risk(t)"],
    shows=CONDITION,
    expected="refuted",
    witness=Instance(
        {"alpha": "1/2", "L": "1", "t": "3"}, prior="0.00001*atom(0.01) + 0.99999*atom(0.99)", signal="p"
    ),
    comment="The condition is not necessary for the paper's own approximation of the risk either.",
)

non_increasing_priors = Claim(
    "theorem-3.1/non-increasing-priors",
    kind="special-case",
    title="Under G-decaying priors it says nothing",
    source=SOURCE,
    model=Model(prior="non-increasing", signal="increasing"),
    where=CONSTANTS,
    given=[*ASSUMPTIONS, "alpha <= 7/8"],
    shows=CONDITION,
    expected="proved",
    proof=lambda proof: our_proof.non_increasing_priors(proof, ASSUMPTIONS[-1]),
    example=Instance({"alpha": "1/2", "L": "1", "t": "1"}, prior="uniform", signal="p"),
    comment="For a non-increasing density and α ≤ 7/8 the condition always holds, whether or not ranking "
    "improves. So the theorem is true there, and rules nothing out.",
)

chosen_alpha = Claim(
    "theorem-3.1/alpha-chosen-afterwards",
    kind="special-case",
    title="With α fitted to the pool it says nothing",
    source=SOURCE,
    reading="The reading most favourable to the theorem: α may depend on the prior and on t. The hypothesis "
    "on ln(1/α) is met by every small enough α.",
    where=CONSTANTS,
    given=["0 < alpha < 1", "L > 0", "mean(t) < 1", "var(t)/(1 - mean(t))^2 <= ell/t"],
    shows=CONDITION,
    expected="proved",
    proof=our_proof.chosen_alpha,
    example=Instance({"alpha": "1/2", "L": "1", "t": "1"}, prior="uniform"),
    comment="For each prior and time, a small enough α makes the condition hold, whether or not ranking "
    "improves. So the theorem has content only if α is fixed beforehand.",
)

under_assumption_4_2 = Claim(
    "theorem-3.1/under-assumption-4.2",
    kind="special-case",
    title="The signal of Section 4 has no Lipschitz inverse",
    source=f"{SOURCE}, with assump:obs_model",
    model=Model(signal="1 - (1 - p)^gamma"),
    where=CONSTANTS,
    given=["gamma > 1", *ASSUMPTIONS],
    shows=CONDITION,
    expected="vacuous",
    proof=lambda proof: our_proof.no_lipschitz_inverse(proof, ASSUMPTIONS[-1]),
    comment="The signal of Assumption 4.2 is flat at p = 1, so Theorem 3.1 does not cover it.",
)

CLAIMS = [small_alpha, normal_approximation, non_increasing_priors, chosen_alpha, under_assumption_4_2]
