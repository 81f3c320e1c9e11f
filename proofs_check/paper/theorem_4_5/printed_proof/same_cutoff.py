"""The first case of the printed proof of Theorem 4.5: the cutoff stays at k. Δ is treated(t, k)."""

from proofs_check.paper.lemma_e5 import monotone_in_t
from proofs_check.paper.theorem_4_5.printed_proof.context import (
    AT_CUTOFF,
    NOTATION,
    SPENT,
    SPENT_READING,
    step,
)
from proofs_check.paper.theorem_4_5.printed_proof.regrouping import (
    at_the_cutoff,
    carried_in_two_ways,
    decayed,
    times,
)
from verify import Instance, Proof
from verify.library.cells import cell_flows
from verify.library.one_time import budget_shares, one_step_change, one_time_welfare

CASE = [AT_CUTOFF, "cutoff(t + 1) == k"]


def _change(proof: Proof) -> None:
    proof.done([proof.use(one_time_welfare.welfare_at_cutoff, t=time) for time in ("t", "t + 1")])


change = step(
    "same-cutoff-change",
    title="The change in welfare, cell by cell",
    given=CASE,
    shows="gain == (treated(t + 1, k)*U(t + 1, k) + value_above(t + 1)) "
    "- (treated(t, k)*U(t, k) + value_above(t))",
    proof=_change,
)


def _regrouped(proof: Proof) -> None:
    proof.let(NOTATION)
    proof.done([proof.use(one_time_welfare.welfare_at_cutoff, t="t + 1"), *carried_in_two_ways(proof)])


regrouped = step(
    "same-cutoff-regrouped",
    title="Next step's welfare, by today's cells",
    given=CASE,
    shows="W(t + 1) == treated(t + 1, k)*U(t + 1, k) + sum(n(t, j)*staying(j)*U(t + 1, j), j, k + 1, t) "
    "+ sum(n(t, j - 1)*stilde(t, j - 1)*U(t + 1, j), j, k + 1, t + 1) "
    "== treated(t + 1, k)*U(t + 1, k) + rising*U(t + 1, k + 1) + sum(n(t, j)*carried(j), j, k + 1, t)",
    proof=_regrouped,
)


def _first_bound(proof: Proof) -> None:
    welfare = [proof.use(one_time_welfare.welfare_at_cutoff, t=time) for time in ("t", "t + 1")]
    proof.done([*welfare, *decayed(proof)])


first_bound = step(
    "same-cutoff-first-bound",
    title="The first bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_1",
    given=CASE,
    shows="gain <= treated(t + 1, k)*U(t + 1, k) - treated(t, k)*U(t, k) "
    "+ rising*U(t + 1, k + 1) - l1*failing",
    proof=_first_bound,
)


def _budget(proof: Proof) -> None:
    proof.have("alive(t + 1) <= alive(t)", by=[])
    whole = [proof.algebra("min(B, a) == B", ["B <= a"], a=f"alive({time})") for time in ("t", "t + 1")]
    proof.done([*whole, *(proof.use(budget_shares.cutoff_share, t=time) for time in ("t", "t + 1"))])


budget = step(
    "same-cutoff-budget",
    title="The same budget is spent at both times",
    reading=SPENT_READING,
    given=[*CASE, SPENT],
    shows="treated(t + 1, k) "
    "== treated(t, k) + sum(n(t, j), j, k + 1, t) - sum(n(t + 1, j), j, k + 1, t + 1)",
    proof=_budget,
)

next_share = step(
    "same-cutoff-next-share",
    title="How many are treated at the next cutoff",
    label="eq:_proof_delta_tp1",
    reading=SPENT_READING,
    given=[*CASE, SPENT],
    shows="treated(t + 1, k) == treated(t, k) - rising + failing",
    proof=lambda proof: proof.done([proof.use(budget), proof.use(cell_flows.mass_above)]),
)

_SECOND_BOUND = (
    "gain <= -treated(t, k)*(U(t, k) - U(t + 1, k)) + rising*(U(t + 1, k + 1) - U(t + 1, k)) "
    "- {}*(l1 - U(t + 1, k))"
)

second_bound_as_printed = step(
    "sum-over-the-wrong-index",
    title="The sum runs over k, its terms have k'",
    label="eq:_proof_upper_bound_W_t_step_2",
    reading=f"As printed, k' (here j) is free, and may be any cell above the cutoff. {SPENT_READING}",
    integers=["j"],
    given=[*CASE, SPENT, "k < j <= t"],
    shows=_SECOND_BOUND.format("sum(n(t, j)*mu(t, j), i, k + 1, t)"),
    typo=True,
    expected="refuted",
    witness=Instance(
        {"G": "4", "gamma": "2", "l1": "1", "T": "4", "t": "2", "k": "0", "j": "1", "B": "1/2"},
        prior="beta(1,5)",
        utility="fully-effective",
    ),
    comment="The sum over k = k + 1, ..., t should run over k'. The slip recurs in six later places, which "
    "we audit as mended.",
)


def _second_bound(proof: Proof) -> None:
    proof.use(next_share)
    share = times(proof, "U(t + 1, k)", "treated(t + 1, k)", "treated(t, k) - rising + failing")
    proof.done([proof.use(first_bound), share])


second_bound = step(
    "same-cutoff-second-bound",
    title="The second bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_2",
    reading=SPENT_READING,
    mends=second_bound_as_printed.id,
    given=[*CASE, SPENT],
    shows=_SECOND_BOUND.format("failing"),
    proof=_second_bound,
)


def _later_is_lower(proof: Proof) -> None:
    proof.have("nonincreasing((1 - p)*(1 - s(p)))")
    with proof.pointwise("U(t + 1, k) <= E(u(p, t), t + 1, k)"):
        proof.have("u(p, t + 1) <= u(p, t)")
    proof.use(monotone_in_t, u="p, i -> u(p, t)")


later_is_lower = step(
    "same-count-is-worth-less-later",
    title="The same count is worth less a step later",
    reading="So the second bound falls as Δ grows.",
    shows="nonincreasing((1 - p)*(1 - s(p))) and U(t + 1, k) <= E(u(p, t), t + 1, k) <= U(t, k)",
    proof=_later_is_lower,
)

least_share = step(
    "same-cutoff-least-share",
    title="The fewest treated at today's cutoff",
    reading=f"The text calls this an upper bound on Δ; it is the lower bound that is needed. {SPENT_READING}",
    given=[*CASE, SPENT],
    shows="treated(t, k) >= rising - failing",
    proof=lambda proof: proof.done(
        [proof.use(next_share), proof.use(budget_shares.treated_shares, t="t + 1")]
    ),
)

THIRD_BOUND = "gain <= rising*(U(t + 1, k + 1) - U(t, k)) - failing*(l1 - U(t, k))"


def _third_bound(proof: Proof) -> None:
    at_the_cutoff(proof)
    proof.use(least_share)
    proof.use(one_step_change.ordered)
    values = {"x": "treated(t, k)", "y": "rising - failing", "a": "U(t, k)", "b": "U(t + 1, k)"}
    fewest = proof.algebra("x*(a - b) >= y*(a - b)", ["x >= y", "a >= b"], **values)
    proof.done([proof.use(second_bound), fewest])


third_bound = step(
    "same-cutoff-third-bound",
    title="The third bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_3",
    reading=SPENT_READING,
    given=[*CASE, SPENT],
    shows=THIRD_BOUND,
    proof=_third_bound,
)

STEPS = [
    change,
    regrouped,
    first_bound,
    budget,
    next_share,
    second_bound_as_printed,
    second_bound,
    later_is_lower,
    least_share,
    third_bound,
]
