"""The first case of the printed proof of Theorem 4.5: the cutoff stays at k. Δ is treated(t, k)."""

from proofs_check.paper.steps.general_timing.context import AT_CUTOFF, SPENT, SPENT_READING, step
from verify import Instance

CASE = [AT_CUTOFF, "cutoff(t + 1) == k"]

change = step(
    "same-cutoff-change",
    title="The change in welfare, cell by cell",
    given=CASE,
    shows="gain == (treated(t + 1, k)*U(t + 1, k) + value_above(t + 1)) "
    "- (treated(t, k)*U(t, k) + value_above(t))",
)

regrouped = step(
    "same-cutoff-regrouped",
    title="Next step's welfare, by today's cells",
    given=CASE,
    shows="W(t + 1) == treated(t + 1, k)*U(t + 1, k) + sum(n(t, j)*staying(j)*U(t + 1, j), j, k + 1, t) "
    "+ sum(n(t, j - 1)*stilde(t, j - 1)*U(t + 1, j), j, k + 1, t + 1) "
    "== treated(t + 1, k)*U(t + 1, k) + rising*U(t + 1, k + 1) + sum(n(t, j)*carried(j), j, k + 1, t)",
)

first_bound = step(
    "same-cutoff-first-bound",
    title="The first bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_1",
    given=CASE,
    shows="gain <= treated(t + 1, k)*U(t + 1, k) - treated(t, k)*U(t, k) + rising*U(t + 1, k + 1) - l1*failing",
)

budget = step(
    "same-cutoff-budget",
    title="The same budget is spent at both times",
    reading=SPENT_READING,
    given=[*CASE, SPENT],
    shows="treated(t + 1, k) == treated(t, k) + sum(n(t, j), j, k + 1, t) - sum(n(t + 1, j), j, k + 1, t + 1)",
)

next_share = step(
    "same-cutoff-next-share",
    title="How many are treated at the next cutoff",
    label="eq:_proof_delta_tp1",
    reading=SPENT_READING,
    given=[*CASE, SPENT],
    shows="treated(t + 1, k) == treated(t, k) - rising + failing",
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

second_bound = step(
    "same-cutoff-second-bound",
    title="The second bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_2",
    reading=SPENT_READING,
    mends=second_bound_as_printed.id,
    given=[*CASE, SPENT],
    shows=_SECOND_BOUND.format("failing"),
)

later_is_lower = step(
    "same-count-is-worth-less-later",
    title="The same count is worth less a step later",
    reading="So the second bound falls as Δ grows.",
    shows="nonincreasing((1 - p)*(1 - s(p))) and U(t + 1, k) <= E(u(p, t), t + 1, k) <= U(t, k)",
)

least_share = step(
    "same-cutoff-least-share",
    title="The fewest treated at today's cutoff",
    reading=f"The text calls this an upper bound on Δ; it is the lower bound that is needed. {SPENT_READING}",
    given=[*CASE, SPENT],
    shows="treated(t, k) >= rising - failing",
)

THIRD_BOUND = "gain <= rising*(U(t + 1, k + 1) - U(t, k)) - failing*(l1 - U(t, k))"

third_bound = step(
    "same-cutoff-third-bound",
    title="The third bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_3",
    given=CASE,
    shows=THIRD_BOUND,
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
