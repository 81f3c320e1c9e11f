"""The opening of the printed proof of Theorem 4.5: the cells, and how the cutoff can move."""

from proofs_check.paper.theorem_4_5.printed_proof.context import AT_CUTOFF, GAINS, NOTATION, step
from verify import Proof
from verify.library.cells import cell_flows, cell_sums
from verify.library.one_time import budget_shares, one_step_change, one_time_welfare

bayes_rule = step(
    "cells",
    title="The mass and posterior of a cell",
    reading="The posterior is stated by its mean of every bounded f.",
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="n(t, k) == alive(t)*pool(binomial(t, k)*s(p)^k*(1 - s(p))^(t - k), t) and E(f(p), t, k) "
    "== pool(f(p)*s(p)^k*(1 - s(p))^(t - k), t)/pool(s(p)^k*(1 - s(p))^(t - k), t)",
)


def _top_down(proof: Proof) -> None:
    proof.let(c="cutoff(t)", price="U(t, c)")
    proof.use(cell_sums.cutoff_range)
    proof.use(one_time_welfare.occupied, k="c")
    with proof.pointwise("price >= 0"):
        proof.done([proof.have("u(p, t) >= u(0, t)"), proof.have("u(0, t) == 0")])
    proof.use(budget_shares.cutoff_share, k="c")
    welfare = proof.use(one_time_welfare.welfare_at_cutoff, k="c")
    one_time_welfare.utility_rises(proof, "t")
    with proof.termwise("sum(x(j), j, 0, t) <= tail(t, 0)") as within:
        proof.at("forall j in 0..t: 0 <= x(j) <= n(t, j)", "j")
    proof.have("sum(x(j), j, 0, t) <= alive(t)", by=[within, proof.use(cell_sums.whole_pool)])
    budget = proof.algebra(
        "v*y <= v*(z + w)",
        ["y <= B", "y <= a", "z == min(B, a) - w", "v >= 0"],
        v="price",
        y="sum(x(j), j, 0, t)",
        a="alive(t)",
        z="treated(t, c)",
        w="tail(t, c + 1)",
    )
    with proof.show("c < t implies price <= U(t, c + 1)"):
        proof.at("forall j in 0..t - 1: U(t, j) <= U(t, j + 1)", "c")
    dual = proof.use(budget_shares.knapsack, k="c", price="price", m="j -> n(t, j)", v="j -> U(t, j)")
    proof.done([dual, budget, welfare])


top_down = step(
    "top-down-is-best",
    title="Treating from the top down is best",
    reading="No other way to spend at most B at time t, treating the mass x(j) of each cell, does better.",
    functions=["x(j)"],
    given=["forall j in 0..t: 0 <= x(j) <= n(t, j)", "sum(x(j), j, 0, t) <= B"],
    shows="sum(x(j)*U(t, j), j, 0, t) <= W(t)",
    proof=_top_down,
)


def _below_the_top(proof: Proof) -> None:
    proof.have("tail(t, t) < B")
    proof.use(cell_sums.cutoff_reaches, k="t")


below_the_top = step(
    "cutoff-below-the-top",
    title="A budget above the top cell gives k < t",
    given=["B > n(t, t)"],
    shows="cutoff(t) < t",
    proof=_below_the_top,
    comment="The theorem does not assume that the budget exceeds the top cell. The case k = t, which the "
    "proof passes over, is harmless: Lemma E.12 then bounds t itself.",
)


def _rises_by_one(proof: Proof) -> None:
    proof.use(cell_sums.cutoff_range, t="t + 1")
    proof.use(cell_sums.cutoff_range)
    proof.use(cell_flows.cutoff_rises_slowly, k="cutoff(t)")


rises_by_one = step(
    "cutoff-rises-by-at-most-one",
    title="The cutoff rises by at most one",
    shows="cutoff(t + 1) <= cutoff(t) + 1",
    proof=_rises_by_one,
)


def _lower_cutoff_loses(proof: Proof) -> None:
    proof.let(failing=NOTATION["failing"])
    proof.use(cell_sums.cutoff_range, t="t + 1")
    proof.have("1 <= k <= t", by=[proof.use(cell_sums.cutoff_range), AT_CUTOFF, "cutoff(t + 1) < k"])
    proof.use(cell_sums.cutoff_reaches, t="t + 1")
    proof.have("tail(t + 1, k) < B")
    proof.use(cell_sums.cutoff_brackets)
    proof.have("tail(t, k) >= B")
    for time, count in (("t", "k"), ("t + 1", "k - 1"), ("t + 1", "k"), ("t + 1", "k + 1")):
        proof.use(one_time_welfare.occupied, t=time, k=count)
    proof.use(one_step_change.ordered)
    proof.use(one_step_change.rate_of_risers)
    proof.use(cell_flows.failing_mass)
    proof.use(one_step_change.failures)
    proof.use(cell_flows.carried_forward)
    proof.have("mu(t, k) >= 0 and stilde(t, k) >= 0 and 1 - mu(t, k) - stilde(t, k) >= 0")
    stayers = proof.have("n(t + 1, k) >= n(t, k)*(1 - mu(t, k) - stilde(t, k))", by=[])
    moved = [
        proof.use(cell_flows.mass_above),
        proof.have("tail(t + 1, k) == n(t + 1, k) + tail(t + 1, k + 1)", by=[]),
    ]
    left = proof.algebra("min(B, a) - min(B, b) == B - b", ["b < B <= a"], a="tail(t, k)", b="tail(t, k + 1)")
    proof.have(
        "treated(t, k) + failing > n(t, k)*(1 - mu(t, k))", by=[stayers, *moved, left, "tail(t + 1, k) < B"]
    )
    proof.use(budget_shares.treated_shares)
    cell = {"x": "treated(t, k)", "F": "failing", "m": "n(t, k)", "a": "mu(t, k)", "b": "stilde(t, k)"}
    signs = ["x >= 0", "F >= 0", "m >= 0", "a >= 0", "b >= 0", "a + b <= 1"]
    proof.algebra("x*(a + b) + F >= m*b", ["x + F > m*(1 - a)", *signs], **cell)
    bound = proof.use(one_step_change.at_a_rate, price="U(t + 1, k)", rate="U(t + 1, k + 1)")
    no_gain = proof.algebra(
        "x*(low - v) + (m*b - F)*(high - low) <= 0",
        ["x*(a + b) + F >= m*b", "v >= low + (a + b)*(high - low)", "high >= low", "x >= 0"],
        low="U(t + 1, k)",
        high="U(t + 1, k + 1)",
        v="U(t, k)",
        **cell,
    )
    proof.done([bound, no_gain])


lower_cutoff_loses = step(
    "lower-cutoff-gains-nothing",
    title="If the cutoff falls, waiting gains nothing",
    given=[AT_CUTOFF, "cutoff(t + 1) < k"],
    shows="gain <= 0",
    proof=_lower_cutoff_loses,
)


def _two_cases(proof: Proof) -> None:
    proof.use(cell_sums.cutoff_range, t="t + 1")
    with proof.case("cutoff(t + 1) < k"):
        proof.use(lower_cutoff_loses)
    proof.have("cutoff(t + 1) <= k + 1", by=[proof.use(rises_by_one), AT_CUTOFF])
    proof.algebra("c == k or c == k + 1", ["integer(c)", "integer(k)", "k <= c <= k + 1"], c="cutoff(t + 1)")


two_cases = step(
    "two-cases",
    title="A gain needs the next cutoff k or k + 1",
    given=[AT_CUTOFF, GAINS],
    shows="cutoff(t + 1) == k or cutoff(t + 1) == k + 1",
    proof=_two_cases,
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
    proof=lambda proof: proof.use(cell_flows.carried_forward),
)


def _decay(proof: Proof) -> None:
    with proof.pointwise("E((1 - p)*u(p, t + 1), t, k) <= E(u(p, t) - l1*p, t, k)"):
        proof.have("(1 - p)*u(p, t + 1) <= u(p, t) - l1*p")


decay = step(
    "decay-of-survivors",
    title="Survivors lose λ₁μ of utility",
    label="eq:_proof_util_of_failed_ones",
    shows="E((1 - p)*u(p, t + 1), t, k) <= E(u(p, t) - l1*p, t, k) == U(t, k) - l1*mu(t, k)",
    proof=_decay,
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
