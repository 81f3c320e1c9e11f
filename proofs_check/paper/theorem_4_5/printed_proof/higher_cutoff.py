"""The second case of the printed proof of Theorem 4.5: the cutoff moves to k + 1."""

from proofs_check.paper.theorem_4_5.printed_proof.context import (
    AT_CUTOFF,
    GAINS,
    GAINS_READING,
    example,
    step,
)
from proofs_check.paper.theorem_4_5.printed_proof.regrouping import (
    at_the_cutoff,
    carried_in_two_ways,
    decayed,
    loses_at_first_rate,
    times,
)
from proofs_check.paper.theorem_4_5.printed_proof.same_cutoff import THIRD_BOUND
from verify import Proof
from verify.claims.script import Fact
from verify.library.cells import cell_flows, cell_sums
from verify.library.one_time import budget_shares, one_step_change, one_time_welfare

CASE = [AT_CUTOFF, "cutoff(t + 1) == k + 1"]
_SHORTFALL = "(treated(t + 1, k + 1) - n(t + 1, k + 1))"


def _next_welfare(proof: Proof) -> list[Fact]:
    welfare = proof.use(one_time_welfare.welfare_at_cutoff, t="t + 1", k="k + 1")
    return [welfare, *cell_sums.first_apart(proof, "n(t + 1, i)*U(t + 1, i)", "k + 1", "t + 1")]


change = step(
    "higher-cutoff-change",
    title="The change in welfare, cell by cell",
    given=CASE,
    example=example(),
    shows=f"gain == ({_SHORTFALL}*U(t + 1, k + 1) + value_above(t + 1)) "
    "- (treated(t, k)*U(t, k) + value_above(t))",
    proof=lambda proof: proof.done([proof.use(one_time_welfare.welfare_at_cutoff), *_next_welfare(proof)]),
)


def _regrouped(proof: Proof) -> None:
    at_the_cutoff(proof)
    proof.done([*_next_welfare(proof), *carried_in_two_ways(proof)])


regrouped = step(
    "higher-cutoff-regrouped",
    title="Next step's welfare, by today's cells",
    given=CASE,
    example=example(),
    shows=f"W(t + 1) == {_SHORTFALL}*U(t + 1, k + 1) + sum(n(t, j)*staying(j)*U(t + 1, j), j, k + 1, t) "
    "+ sum(n(t, j - 1)*stilde(t, j - 1)*U(t + 1, j), j, k + 1, t + 1) "
    f"== {_SHORTFALL}*U(t + 1, k + 1) + rising*U(t + 1, k + 1) + sum(n(t, j)*carried(j), j, k + 1, t)",
    proof=_regrouped,
)


def _first_bound(proof: Proof) -> None:
    proof.done([proof.use(one_time_welfare.welfare_at_cutoff), *_next_welfare(proof), *decayed(proof)])


first_bound = step(
    "higher-cutoff-first-bound",
    title="The first bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_1_case_2",
    given=CASE,
    example=example(),
    shows=f"gain <= {_SHORTFALL}*U(t + 1, k + 1) - treated(t, k)*U(t, k) "
    "+ rising*U(t + 1, k + 1) - l1*failing",
    proof=_first_bound,
)


def _budget(proof: Proof) -> None:
    proof.use(cell_sums.cutoff_brackets, t="t + 1", k="k + 1")
    pool = [
        proof.use(cell_sums.tails_fall, t="t + 1", k="0", m="k + 1"),
        proof.use(cell_sums.whole_pool, t="t + 1"),
    ]
    proof.have("B <= alive(t + 1)", by=[*pool, "tail(t + 1, k + 1) >= B"])
    proof.have("alive(t + 1) <= alive(t)", by=[])
    whole = [proof.algebra("min(B, a) == B", ["B <= a"], a=f"alive({time})") for time in ("t", "t + 1")]
    shares = [
        proof.use(budget_shares.cutoff_share),
        proof.use(budget_shares.cutoff_share, t="t + 1", k="k + 1"),
    ]
    proof.done([*whole, *shares, *cell_sums.first_apart(proof, "n(t + 1, i)", "k + 1", "t + 1")])


budget = step(
    "higher-cutoff-budget",
    title="The same budget is spent at both times",
    given=CASE,
    example=example(),
    shows=f"treated(t, k) == {_SHORTFALL} + sum(n(t + 1, j), j, k + 1, t + 1) - sum(n(t, j), j, k + 1, t)",
    proof=_budget,
)

share = step(
    "higher-cutoff-share",
    title="How many are treated at today's cutoff",
    given=CASE,
    example=example(),
    shows=f"treated(t, k) == {_SHORTFALL} + rising - failing",
    proof=lambda proof: proof.done([proof.use(budget), proof.use(cell_flows.mass_above)]),
)


def _second_bound(proof: Proof) -> None:
    proof.use(share)
    today = times(proof, "U(t, k)", "treated(t, k)", f"{_SHORTFALL} + rising - failing")
    proof.done([proof.use(first_bound), today])


second_bound = step(
    "higher-cutoff-second-bound",
    title="The second bound on the gain",
    given=CASE,
    example=example(),
    shows="gain <= (n(t + 1, k + 1) - treated(t + 1, k + 1))*(U(t, k) - U(t + 1, k + 1)) "
    "+ rising*(U(t + 1, k + 1) - U(t, k)) - failing*(l1 - U(t, k))",
    proof=_second_bound,
)

newcomers = step(
    "newcomers-must-be-worth-more",
    title="A gain needs U(t + 1, k + 1) > U(t, k)",
    reading="The proof argues this in the second case and later uses it in both, so it is stated for both.",
    given=[AT_CUTOFF, GAINS],
    shows="U(t + 1, k + 1) > U(t, k)",
    proof=lambda proof: proof.use(one_step_change.worth_more),
)


def _third_bound(proof: Proof) -> None:
    loses_at_first_rate(proof)
    proof.use(one_step_change.at_todays_price, rate="l1")


third_bound = step(
    "third-bound",
    title="The third bound holds in both cases",
    label="eq:_proof_upper_bound_W_t_step_3",
    reading=GAINS_READING,
    given=[AT_CUTOFF, GAINS],
    shows=THIRD_BOUND,
    proof=_third_bound,
)

STEPS = [change, regrouped, first_bound, budget, share, second_bound, newcomers, third_bound]
