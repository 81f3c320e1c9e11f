"""Theorem 3.1: a necessary condition for the ranking risk to fall, and an exact one in its place."""

from proofs_check.paper.proofs import ranking_risk as proofs
from verify import Claim, Instance, Model

SOURCE = "Section 3, Theorem 3.1 (thm:ranking_risk)"
MODEL = Model(prior="atomless", signal="increasing")
CONSTANTS = {"ell": "ln(1/alpha)", "reach": "sqrt(2*ell/t)"}
ASSUMPTIONS = [
    "0 < alpha < 1",
    "L > 0",
    "forall x in [0, 1]: forall y in [x, 1]: s(y) - s(x) >= L*(y - x)",
]
CONDITION = "var(t)/(1 - mean(t))^2 - reach/(L*(1 - mean(t))) < ell/t"
_IMPROVES = ["strict_risk(t + 1) < strict_risk(t)", "risk(t + 1) < risk(t)"]

_TWO_CLUSTERS = "density(if(p <= 1/100, 1, if(p >= 99/100, 10^6, 0)))"

theorem = Claim(
    "theorem-3.1",
    title="Ranking improves only at low inequality",
    source=SOURCE,
    reading="The paper says that this result rests on approximations, and gives no bound on their error. We "
    "audit it for the exact risk, which must fall under both tie rules, with the constants to which the "
    "statement refers: the proof's form of the O(1/√t) term, and C = ln(1/α). The noise factor 1 - 2ε is "
    "taken into L. The paper assumes an α, bounded away from 0, that leaves eq:deriv_ranking_risk "
    "unchanged. That formula has no value, so the assumption selects no α and we drop it: α is any constant "
    "in (0, 1), fixed before the prior and t. The prior has no point mass, as in Proposition E.4.",
    model=MODEL,
    where=CONSTANTS,
    given=[*ASSUMPTIONS, *_IMPROVES],
    shows=CONDITION,
    expected="refuted",
    witness=Instance({"alpha": "1/2", "L": "1", "t": "3"}, prior=_TWO_CLUSTERS, signal="p"),
    cites=["proposition-E.4", "remark-model/population-update", "remark-model/pair-update"],
    comment="With the proof's constants, the condition is not necessary: for each α ≥ 1/100, ranking can "
    "improve where it fails. If the constants may depend on the prior and t, it always holds and says "
    "nothing. The paper offers the theorem as an approximation, and its message, that ranking can worsen, "
    "is true.",
)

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
    shows=" and ".join([*_IMPROVES, f"not ({CONDITION})"]),
    expected="proved",
    example=Instance({"alpha": "1/100", "L": "1", "t": "12"}),
    comment="No α of at least 1/100 saves the theorem. A smaller fixed α is not settled here.",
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
    proof=lambda proof: proofs.non_increasing_priors(proof, ASSUMPTIONS[-1]),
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
    proof=proofs.chosen_alpha,
    example=Instance({"alpha": "1/2", "L": "1", "t": "1"}, prior="uniform"),
    comment="For each prior and time, a small enough α makes the condition hold, whether or not ranking "
    "improves. So the theorem has content only if α is fixed beforehand.",
)

EFFECTS = {
    "loss(x, y)": "misrank(t, x, y) + tie(t, x, y)/2",
    "reweighting(x, y)": "(1 - x)*(1 - y)/(1 - mean(t))^2 - 1",
    "population_effect": "pair(reweighting(p1, p2)*loss(p1, p2), t)",
    "observation_gain": "pair((s(p2) - s(p1))*tie(t, p1, p2), t + 1)/2",
}
_UNIFORM = Instance({"t": "1"}, prior="uniform", signal="p")

decomposition = Claim(
    "theorem-3.1/exact-condition/decomposition",
    kind="part",
    title="Population effect less observation gain",
    reading="Ties count half. The population effect is the covariance of a pair's loss with its relative "
    "chance to survive. One more observation helps only through the pairs that were tied.",
    model=Model(prior="atomless", signal="any"),
    where=EFFECTS,
    shows="risk(t + 1) - risk(t) == population_effect - observation_gain",
    expected="proved",
    proof=proofs.decomposition,
    example=_UNIFORM,
)

gain_is_nonnegative = Claim(
    "theorem-3.1/exact-condition/observations-help",
    kind="part",
    title="The observation gain is never negative",
    model=MODEL,
    where=EFFECTS,
    shows="observation_gain >= 0",
    expected="proved",
    proof=proofs.gain_is_nonnegative,
    example=_UNIFORM,
)

improves_exactly_when = Claim(
    "theorem-3.1/exact-condition/necessary-and-sufficient",
    kind="part",
    title="When ranking improves",
    model=MODEL,
    where=EFFECTS,
    shows="sign(risk(t + 1) - risk(t)) == sign(population_effect - observation_gain)",
    expected="proved",
    proof=lambda proof: proofs.improves_exactly_when(proof, decomposition),
    example=_UNIFORM,
)

strict_decomposition = Claim(
    "theorem-3.1/exact-condition/ties-as-printed",
    kind="part",
    title="The decomposition with ties as correct",
    reading="For the risk as printed. Here the second term can have either sign.",
    model=Model(prior="atomless", signal="any"),
    where={"reweighting(x, y)": EFFECTS["reweighting(x, y)"]},
    shows="strict_risk(t + 1) - strict_risk(t) == pair(reweighting(p1, p2)*misrank(t, p1, p2), t) "
    "+ pair(misrank(t + 1, p1, p2) - misrank(t, p1, p2), t + 1)",
    expected="proved",
    proof=proofs.strict_decomposition,
    example=_UNIFORM,
)

exact_condition = Claim(
    "theorem-3.1/exact-condition",
    kind="repair",
    mends=theorem.id,
    title="An exact condition for ranking to improve",
    parts=[decomposition, gain_is_nonnegative, improves_exactly_when, strict_decomposition],
    expected="proved",
    comment="The change in risk is exactly a population effect less an observation gain, and ranking "
    "improves just when the first is below the second. No approximation and no constant is needed.",
)

CLAIMS = [theorem, small_alpha, normal_approximation, non_increasing_priors, chosen_alpha, exact_condition]
