"""Sections 2 and 3: what the model says about one individual, the pool and its cells."""

from proofs_check.displays import Display
from proofs_check.paper.remarks.model import our_proof
from verify import Claim, Instance, Model

ANY_SIGNAL = Model(signal="any")

expected_positives = Claim(
    "remark-model/expected-positives",
    kind="remark",
    title="An individual leaves s/p positives",
    source="Section 2, after eq:obs_model",
    reading="The expected count over the first T steps is s/p less a remainder that vanishes as T grows.",
    model=ANY_SIGNAL,
    given=["0 < p <= 1", "T >= 1"],
    shows="sum((1 - p)^(j - 1)*s(p), j, 1, T) == s(p)/p*(1 - (1 - p)^T)",
    expected="proved",
    proof=our_proof.expected_positives,
    example=Instance({"p": "1/3", "T": "4"}, signal="p"),
)

chance_to_fail = Claim(
    "remark-model/fully-effective-utility",
    kind="remark",
    title="Full effect is the chance to fail by T",
    source="Section 2, Example 2.1, eq:fully_effective_treatment_utility",
    reading="Someone active at time t fails between j and j + 1 with chance p(1 - p)^(j - t).",
    shows="u(p, t) == sum(p*(1 - p)^(j - t), j, t, T - 1)",
    expected="proved",
    proof=our_proof.chance_to_fail,
)

_SHIFTED = {"shifted(t)": "W(t) - u(0, t)*min(B, tail(t, 0))"}

zero_at_zero = Claim(
    "remark-model/zero-utility-at-zero",
    kind="remark",
    title="u(0) = 0 loses no generality",
    source="Section 2, targeting and allocation",
    reading="Subtracting u(0, t) from the utility does not change whether waiting one step gains.",
    model=Model(signal="increasing", utility="monotone"),
    where=_SHIFTED,
    given=["shifted(t + 1) > shifted(t)"],
    shows="W(t + 1) > W(t)",
    expected="refuted",
    witness=Instance(
        {"t": "1", "T": "6", "B": "1/100"},
        prior="beta(1,9)",
        signal="p",
        utility="1 - (1 - p)^(T - t) + T - t",
    ),
    comment="Setting u(0, t) = 0 is an assumption, not a normalisation. A utility at p = 0 that falls with "
    "time is a further cost of waiting, and removing it can change the best time.",
)

constant_at_zero = Claim(
    "remark-model/constant-utility-at-zero",
    kind="repair",
    mends=zero_at_zero.id,
    title="A constant u(0) can be subtracted",
    model=zero_at_zero.model,
    where=_SHIFTED,
    given=[*zero_at_zero.given, "u(0, t + 1) == u(0, t)", "B <= tail(t, 0)", "B <= tail(t + 1, 0)"],
    shows=zero_at_zero.shows,
    expected="proved",
    proof=our_proof.constant_at_zero,
    example=Instance(
        {"t": "1", "T": "6", "B": "1/100"}, prior="beta(1,9)", signal="p", utility="2 - (1 - p)^(T - t)"
    ),
    comment="The shift is harmless if it is the same at both times and the whole budget is spent at both.",
)

population_update = Claim(
    "remark-model/population-update",
    kind="remark",
    title="Survival reweights the pool by 1 - p",
    source="Section 3, eq:update_p",
    reading="The two sides give the same mean to every bounded f, which covers priors without a density.",
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="pool(f(p), t + 1) == pool((1 - p)/(1 - mean(t))*f(p), t)",
    expected="proved",
    proof=our_proof.some_survive,
)

pair_update = Claim(
    "remark-model/pair-update",
    kind="remark",
    title="Survival reweights independent pairs",
    source="Section 3, the display after eq:update_p",
    reading="The integrand is a product f(p_i)g(p_j); such products determine the law of the pair.",
    functions=["f(p)", "g(p)"],
    given=["bounded(f(p))", "bounded(g(p))"],
    shows="pool(of(pool(f(x)*g(p), t + 1), x), t + 1) "
    "== pool(of(pool((1 - x)*(1 - p)*f(x)*g(p), t), x), t)/(1 - mean(t))^2",
    expected="proved",
    proof=our_proof.pair_update,
)

mean_falls = Claim(
    "remark-model/mean-falls",
    kind="remark",
    title="Those at high risk leave first",
    source="Section 3, opening paragraphs",
    reading="Made exact: the pool's mean falls at each step, by its variance over 1 - mean.",
    shows="mean(t + 1) == mean(t) - var(t)/(1 - mean(t)) and mean(t + 1) <= mean(t)",
    expected="proved",
    proof=our_proof.mean_falls,
)

_RECURSION = "Proof of Theorem 4.5, eq:_proof_N_k_update"

inner_cells = Claim(
    "remark-model/recursion/inner-cells",
    kind="part",
    title="The recursion for 1 ≤ k ≤ t",
    source=_RECURSION,
    model=ANY_SIGNAL,
    shows="n(t + 1, k) == n(t, k)*(1 - mu(t, k) - stilde(t, k)) + n(t, k - 1)*stilde(t, k - 1)",
    expected="proved",
)

lowest_cell = Claim(
    "remark-model/recursion/lowest-cell",
    kind="part",
    title="The recursion for k = 0",
    source=_RECURSION,
    model=ANY_SIGNAL,
    shows="n(t + 1, 0) == n(t, 0)*(1 - mu(t, 0) - stilde(t, 0))",
    expected="proved",
)

highest_cell = Claim(
    "remark-model/recursion/highest-cell",
    kind="part",
    title="The recursion for k = t + 1",
    source=_RECURSION,
    model=ANY_SIGNAL,
    shows="n(t + 1, t + 1) == n(t, t)*stilde(t, t)",
    expected="proved",
)

recursion = Claim(
    "remark-model/recursion",
    kind="remark",
    title="The recursion for the cell sizes",
    source=_RECURSION,
    reading="A cell outside 0 ≤ k ≤ t is empty, so the two edge cells have one term each.",
    parts=[inner_cells, lowest_cell, highest_cell],
    expected="proved",
)

_WITH_TREATMENT = "Proof of Lemma F.1 (lem:update_n_iff)"

treatment_keeps_posteriors = Claim(
    "remark-model/recursion-with-treatment/posteriors",
    kind="part",
    title="Treatment leaves the posteriors alone",
    source=_WITH_TREATMENT,
    reading="A policy treats the share x(i, j) of each cell, whatever p is. Then m(i, j), the chance that "
    "someone with this p reaches the cell untreated, is the likelihood times a weight w(i, j) free of p.",
    model=ANY_SIGNAL,
    functions=["m(i, j)", "w(i, j)", "x(i, j)"],
    where={"kept(i, j)": "if(0 <= j <= i, 1 - x(i, j), 0)"},
    given=[
        "0 <= p <= 1 and t >= 1",
        "m(1, 0) == 1 - s(p) and m(1, 1) == s(p) and w(1, 0) == 1 and w(1, 1) == 1",
        "forall i in 1..t - 1: forall j in 0..i + 1: m(i + 1, j) == "
        "(1 - p)*((1 - s(p))*kept(i, j)*m(i, j) + s(p)*kept(i, j - 1)*m(i, j - 1))",
        "forall i in 1..t - 1: forall j in 0..i + 1: "
        "w(i + 1, j) == kept(i, j)*w(i, j) + kept(i, j - 1)*w(i, j - 1)",
    ],
    shows="forall j in 0..t: m(t, j) == w(t, j)*(1 - p)^(t - 1)*s(p)^j*(1 - s(p))^(t - j)",
    expected="proved",
    proof=our_proof.treatment_keeps_posteriors,
    example=Instance(
        {"p": "1/2", "t": "3"},
        {
            "x(i, j)": "1/3",
            "w(i, j)": "binomial(i, j)*(2/3)^(i - 1)",
            "m(i, j)": "binomial(i, j)/6^(i - 1)/2",
        },
        signal="p",
    ),
)

treated_masses = Claim(
    "remark-model/recursion-with-treatment/masses",
    kind="part",
    title="The untreated masses, one step on",
    source=_WITH_TREATMENT,
    reading="The weights a and b are left in the cells k and k - 1 after treatment, so the next cell has the "
    "weight a + b. At an edge, one of the two terms is absent.",
    model=ANY_SIGNAL,
    given=["n(t, k) > 0"],
    shows="(a + b)*h(1, t + 1, k) == a*h(1, t, k)*E((1 - p)*(1 - s(p)), t, k) "
    "+ b*h(1, t, k - 1)*E((1 - p)*s(p), t, k - 1)",
    expected="proved",
)

treated_edges = Claim(
    "remark-model/recursion-with-treatment/edges",
    kind="part",
    title="The same in the two edge cells",
    source=_WITH_TREATMENT,
    model=ANY_SIGNAL,
    shows="a*h(1, t + 1, 0) == a*h(1, t, 0)*E((1 - p)*(1 - s(p)), t, 0) "
    "and b*h(1, t + 1, t + 1) == b*h(1, t, t)*E((1 - p)*s(p), t, t)",
    expected="proved",
)

recursion_with_treatment = Claim(
    "remark-model/recursion-with-treatment",
    kind="remark",
    title="The recursion when some are treated",
    source=_WITH_TREATMENT,
    reading="Under any policy, a cell's untreated mass is w(t, k) h(1, t, k) for weights that add up along "
    "the triangle. The printed recursion follows, with the posteriors of the untreated model.",
    parts=[treatment_keeps_posteriors, treated_masses, treated_edges],
    expected="proved",
)

CLAIMS = [
    expected_positives,
    chance_to_fail,
    zero_at_zero,
    constant_at_zero,
    population_update,
    pair_update,
    mean_falls,
    recursion,
    recursion_with_treatment,
]

DISPLAYS = [
    Display("remark-model", "eq:obs_model", "definition"),
    Display("remark-model", "eq:fully_effective_treatment_utility", "claim", chance_to_fail.id),
    Display("remark-model", "eq:update_p", "claim", population_update.id),
    Display("remark-model", "the update of the mean over pairs", "claim", pair_update.id),
]
