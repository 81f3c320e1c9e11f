"""The second case of the printed proof of Theorem 4.5: the cutoff moves to k + 1."""

from proofs_check.paper.steps.general_timing.context import AT_CUTOFF, GAINS, GAINS_READING, step
from proofs_check.paper.steps.general_timing.same_cutoff import THIRD_BOUND

CASE = [AT_CUTOFF, "cutoff(t + 1) == k + 1"]
_SHORTFALL = "(treated(t + 1, k + 1) - n(t + 1, k + 1))"

change = step(
    "higher-cutoff-change",
    title="The change in welfare, cell by cell",
    given=CASE,
    shows=f"gain == ({_SHORTFALL}*U(t + 1, k + 1) + value_above(t + 1)) "
    "- (treated(t, k)*U(t, k) + value_above(t))",
)

regrouped = step(
    "higher-cutoff-regrouped",
    title="Next step's welfare, by today's cells",
    given=CASE,
    shows=f"W(t + 1) == {_SHORTFALL}*U(t + 1, k + 1) + sum(n(t, j)*staying(j)*U(t + 1, j), j, k + 1, t) "
    "+ sum(n(t, j - 1)*stilde(t, j - 1)*U(t + 1, j), j, k + 1, t + 1) "
    f"== {_SHORTFALL}*U(t + 1, k + 1) + rising*U(t + 1, k + 1) + sum(n(t, j)*carried(j), j, k + 1, t)",
)

first_bound = step(
    "higher-cutoff-first-bound",
    title="The first bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_1_case_2",
    given=CASE,
    shows=f"gain <= {_SHORTFALL}*U(t + 1, k + 1) - treated(t, k)*U(t, k) + rising*U(t + 1, k + 1) - l1*failing",
)

budget = step(
    "higher-cutoff-budget",
    title="The same budget is spent at both times",
    given=CASE,
    shows=f"treated(t, k) == {_SHORTFALL} + sum(n(t + 1, j), j, k + 1, t + 1) - sum(n(t, j), j, k + 1, t)",
)

share = step(
    "higher-cutoff-share",
    title="How many are treated at today's cutoff",
    given=CASE,
    shows=f"treated(t, k) == {_SHORTFALL} + rising - failing",
)

second_bound = step(
    "higher-cutoff-second-bound",
    title="The second bound on the gain",
    given=CASE,
    shows="gain <= (n(t + 1, k + 1) - treated(t + 1, k + 1))*(U(t, k) - U(t + 1, k + 1)) "
    "+ rising*(U(t + 1, k + 1) - U(t, k)) - failing*(l1 - U(t, k))",
)

newcomers = step(
    "newcomers-must-be-worth-more",
    title="A gain needs U(t + 1, k + 1) > U(t, k)",
    reading="The proof argues this in the second case and later uses it in both, so it is stated for both.",
    given=[AT_CUTOFF, GAINS],
    shows="U(t + 1, k + 1) > U(t, k)",
)

third_bound = step(
    "third-bound",
    title="The third bound holds in both cases",
    label="eq:_proof_upper_bound_W_t_step_3",
    reading=GAINS_READING,
    given=[AT_CUTOFF, GAINS],
    shows=THIRD_BOUND,
)

STEPS = [change, regrouped, first_bound, budget, share, second_bound, newcomers, third_bound]
