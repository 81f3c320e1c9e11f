"""The opening of the printed proof of Theorem 4.5: the cells, and how the cutoff can move."""

from proofs_check.paper.steps.general_timing.context import AT_CUTOFF, GAINS, step

bayes_rule = step(
    "cells",
    title="The mass and posterior of a cell",
    reading="The posterior is stated by its mean of every bounded f.",
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="n(t, k) == alive(t)*pool(binomial(t, k)*s(p)^k*(1 - s(p))^(t - k), t) and E(f(p), t, k) "
    "== pool(f(p)*s(p)^k*(1 - s(p))^(t - k), t)/pool(s(p)^k*(1 - s(p))^(t - k), t)",
)

top_down = step(
    "top-down-is-best",
    title="Treating from the top down is best",
    reading="No other way to spend at most B at time t, treating the mass x(j) of each cell, does better.",
    functions=["x(j)"],
    given=["forall j in 0..t: 0 <= x(j) <= n(t, j)", "sum(x(j), j, 0, t) <= B"],
    shows="sum(x(j)*U(t, j), j, 0, t) <= W(t)",
)

below_the_top = step(
    "cutoff-below-the-top",
    title="A budget above the top cell gives k < t",
    given=["B > n(t, t)"],
    shows="cutoff(t) < t",
    comment="The theorem does not assume that the budget exceeds the top cell. The case k = t, which the "
    "proof passes over, is harmless: Lemma E.12 then bounds t itself.",
)

rises_by_one = step(
    "cutoff-rises-by-at-most-one",
    title="The cutoff rises by at most one",
    shows="cutoff(t + 1) <= cutoff(t) + 1",
)

lower_cutoff_loses = step(
    "lower-cutoff-gains-nothing",
    title="If the cutoff falls, waiting gains nothing",
    given=[AT_CUTOFF, "cutoff(t + 1) < k"],
    shows="gain <= 0",
)

two_cases = step(
    "two-cases",
    title="A gain needs the next cutoff k or k + 1",
    given=[AT_CUTOFF, GAINS],
    shows="cutoff(t + 1) == k or cutoff(t + 1) == k + 1",
)

cell_update = step(
    "cell-update",
    title="The cell sizes, one step on",
    label="eq:_proof_N_k_update",
    reading="At k' = t + 1 the first term is absent, since that cell is empty at time t.",
    integers=["j"],
    given=["1 <= j <= t"],
    shows="n(t + 1, j) == n(t, j)*staying(j) + n(t, j - 1)*stilde(t, j - 1) "
    "and n(t + 1, t + 1) == n(t, t)*stilde(t, t)",
)

survivors = step(
    "utility-of-survivors",
    title="The utility that a cell carries forward",
    shows="carried(k) == E((1 - p)*u(p, t + 1), t, k)",
)

decay = step(
    "decay-of-survivors",
    title="Survivors lose λ₁μ of utility",
    label="eq:_proof_util_of_failed_ones",
    shows="E((1 - p)*u(p, t + 1), t, k) <= E(u(p, t) - l1*p, t, k) == U(t, k) - l1*mu(t, k)",
)

STEPS = [
    bayes_rule,
    top_down,
    below_the_top,
    rises_by_one,
    lower_cutoff_loses,
    two_cases,
    cell_update,
    survivors,
    decay,
]
