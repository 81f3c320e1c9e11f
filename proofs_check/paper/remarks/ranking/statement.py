"""Section 3: how ties count, that ranking can worsen, and what the theorem's condition is said to show."""

from proofs_check.displays import Display
from proofs_check.paper.remarks.ranking import our_proof
from proofs_check.paper.theorem_3_1.repair import EFFECTS, decomposition, gain_is_nonnegative
from proofs_check.paper.theorem_3_1.statement import ASSUMPTIONS, MODEL, theorem
from verify import Claim, Instance, Model

_UNIFORM = Instance({"t": "1"}, prior="uniform", signal="p")

# Two independent individuals show i and j positives, and the one with fewer has the larger p.
ZERO_ONE = {
    "seen(j, x)": "(1 - x)^(t - 1)*chance(t, j, x)",
    "first_is_higher(i, j)": "expect(expect(if(p1 > p2, 1, 0)*seen(i, p1)*seen(j, p2), p2), p1)",
    "second_is_higher(i, j)": "expect(expect(if(p1 < p2, 1, 0)*seen(i, p1)*seen(j, p2), p2), p1)",
    "errors(i)": "sum(second_is_higher(i, j), j, 0, i - 1) + sum(first_is_higher(j, i), j, 0, i)",
    "zero_one_risk": "sum(errors(i), i, 0, t)/alive(t)^2",
}

printed_risk = Claim(
    "remark-ranking/zero-one-risk",
    kind="remark",
    title="The printed risk is the zero-one risk",
    source="Section 3, eq:ideal_ranking_risk",
    reading="The zero-one risk is that of Lemma E.3's optimal rule, which must order every pair: it puts the "
    "second individual higher unless the first has more positives.",
    model=MODEL,
    where=ZERO_ONE,
    shows="zero_one_risk == strict_risk(t)",
    expected="refuted",
    witness=_UNIFORM,
    comment="The printed ranking risk counts every tie as correct, so it is below the risk of any rule. "
    "Under a uniform prior at t = 1 it is 1/12, where the best rule errs on 1/3 of the pairs.",
)

ties_count_half = Claim(
    "remark-ranking/ties-count-half",
    kind="repair",
    mends=printed_risk.id,
    title="The zero-one risk counts ties half",
    model=MODEL,
    where=ZERO_ONE,
    shows="zero_one_risk == risk(t)",
    expected="proved",
    proof=our_proof.ties_count_half,
    example=_UNIFORM,
    comment="Add half the chance of a tie to the printed formula.",
)

tie_rules_differ = Claim(
    "remark-ranking/tie-rules-disagree",
    kind="remark",
    title="The tie rule can reverse the trend",
    source="Section 3, eq:ideal_ranking_risk",
    model=Model(prior="uniform"),
    shows="strict_risk(1) == 1/12 < strict_risk(2) == 139/1260 and risk(1) == 1/3 > risk(2) == 32/105",
    expected="proved",
    comment="Under a uniform prior the printed risk rises from t = 1 to 2, only because fewer pairs are "
    "tied. The zero-one risk falls.",
)

_HEADLINE = "Abstract, and the opening of Section 3"

worsens_at_high_inequality = Claim(
    "remark-ranking/can-worsen/high-inequality",
    kind="part",
    title="It worsens for a U-shaped prior",
    source=_HEADLINE,
    model=Model(prior="1/2*beta(4,1) + 1/2*beta(1,4)"),
    shows="strict_risk(1) == 23/420 < strict_risk(2) == 1424/17325 "
    "and risk(1) == 32/105 < risk(2) == 425/1386",
    expected="proved",
)

worsens_when_decaying = Claim(
    "remark-ranking/can-worsen/g-decaying",
    kind="part",
    title="It worsens for a G-decaying prior",
    source=_HEADLINE,
    reading="The last clause says that this prior is G-decaying with G = 8.",
    model=Model(prior="density(1 + 9*(1 - p)^8)"),
    shows="strict_risk(1) < strict_risk(2) and risk(1) < risk(2) "
    "and (forall p in [0, 1]: -8*shape(p) <= (1 - p)*diff(shape(p), p) <= 0)",
    expected="proved",
)

can_worsen = Claim(
    "remark-ranking/can-worsen",
    kind="remark",
    title="Ranking can worsen with time",
    source=_HEADLINE,
    reading="Exact risks from t = 1 to 2 with s = p, under both tie rules.",
    parts=[worsens_at_high_inequality, worsens_when_decaying],
    expected="proved",
    comment="The paper's headline about ranking is true under either tie rule, and for a G-decaying prior "
    "too.",
)

population_effect_hurts = Claim(
    "remark-ranking/population-effect-hurts",
    kind="remark",
    title="The population effect hurts ranking",
    source="Section 1, and the discussion of eq:deriv_ranking_risk",
    reading="The population effect is the exact one: the change in risk when the pool moves on a step and "
    "the observations do not.",
    model=MODEL,
    where=EFFECTS,
    shows="population_effect >= 0",
    expected="refuted",
    witness=Instance({"t": "1"}, prior="beta(4,1)", signal="p"),
    comment="The change in the population can help ranking as well as hurt it. When most of the pool is "
    "alike and at high risk, its departure leaves pairs that are easier to tell apart.",
)

worsening_needs_population_effect = Claim(
    "remark-ranking/only-the-population-hurts",
    kind="repair",
    mends=population_effect_hurts.id,
    title="Only the population effect can hurt",
    model=MODEL,
    where=EFFECTS,
    given=["risk(t + 1) >= risk(t)"],
    shows="population_effect >= 0",
    expected="proved",
    proof=lambda proof: our_proof.only_the_population_hurts(proof, decomposition, gain_is_nonnegative),
    example=Instance({"t": "1"}, prior="1/2*beta(4,1) + 1/2*beta(1,4)", signal="p"),
    comment="Whenever ranking worsens, the population effect is the cause.",
)

_CONDITION = {"excess(v, m, t)": "v/(1 - m)^2 - sqrt(2*ell/t)/(L*(1 - m)) - ell/t"}

harder_in_the_model = Claim(
    "remark-ranking/harder-later-in-the-model",
    kind="remark",
    title="The left side of the condition rises with t",
    source="Section 3, after Theorem 3.1",
    reading="The variance and the mean are those of the pool at each time, as in the condition itself.",
    model=MODEL,
    where={"side(j)": "var(j)/(1 - mean(j))^2 - sqrt(2*ln(1/alpha)/j)/(L*(1 - mean(j)))"},
    given=ASSUMPTIONS,
    shows="side(t + 1) >= side(t)",
    expected="refuted",
    witness=theorem.witness,
    comment="The left side of Theorem 3.1's condition can fall with t, because the pool's variance falls as "
    "those at high risk leave. It rises if the mean and variance are held fixed.",
)

harder_later = Claim(
    "remark-ranking/harder-later",
    kind="repair",
    mends=harder_in_the_model.id,
    title="For a fixed mean and variance, it is harder to meet later",
    source="Section 3, after Theorem 3.1",
    reading="The pool's variance v and mean m are held fixed. In the model both change with t.",
    where=_CONDITION,
    given=["ell > 0", "L > 0", "m < 1", "t >= 1"],
    shows="excess(v, m, t + 1) > excess(v, m, t)",
    expected="proved",
)

harder_with_inequality = Claim(
    "remark-ranking/harder-with-inequality",
    kind="remark",
    title="And at a higher mean or variance",
    source="Section 3, after Theorem 3.1",
    reading="If the condition fails at the variance v and the mean m, it fails at any larger ones.",
    where=_CONDITION,
    given=["ell > 0", "L > 0", "t >= 1", "v <= v2", "m <= m2 < 1", "excess(v, m, t) >= 0"],
    shows="excess(v2, m2, t) >= 0",
    expected="proved",
    example=Instance({"ell": "1/10", "L": "1", "t": "5", "v": "1/5", "v2": "1/5", "m": "1/2", "m2": "3/5"}),
)

bayes_optimal = Claim(
    "remark-ranking/optimal-in-the-pool",
    kind="remark",
    title="Ranking the active pool by y is optimal",
    source="Section 3, after eq:def_y",
    reading="Proposition E.4 for the pool at time t, whose law is the prior reweighted by survival.",
    model=MODEL,
    integers=["i", "j"],
    where={
        name: ZERO_ONE[name] for name in ("seen(j, x)", "first_is_higher(i, j)", "second_is_higher(i, j)")
    },
    given=["t >= 1", "0 <= i <= j <= t"],
    shows="first_is_higher(i, j) <= second_is_higher(i, j)",
    expected="proved",
    proof=our_proof.optimal_in_the_pool,
    example=Instance({"t": "1", "i": "0", "j": "1"}, prior="uniform", signal="p"),
)

CLAIMS = [
    can_worsen,
    printed_risk,
    ties_count_half,
    tie_rules_differ,
    bayes_optimal,
    population_effect_hurts,
    worsening_needs_population_effect,
    harder_in_the_model,
    harder_later,
    harder_with_inequality,
]

DISPLAYS = [
    Display("remark-ranking", "eq:def_y", "definition"),
    Display("remark-ranking", "eq:ideal_ranking_risk", "claim", printed_risk.id),
]
