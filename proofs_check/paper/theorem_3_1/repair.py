"""In place of Theorem 3.1: the change in risk is a population effect less an observation gain."""

from proofs_check.paper.theorem_3_1 import our_proof
from proofs_check.paper.theorem_3_1.statement import MODEL, theorem
from verify import Claim, Instance, Model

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
    proof=our_proof.decomposition,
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
    proof=our_proof.gain_is_nonnegative,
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
    proof=lambda proof: our_proof.improves_exactly_when(proof, decomposition),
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
    proof=our_proof.strict_decomposition,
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

CLAIMS = [exact_condition]
