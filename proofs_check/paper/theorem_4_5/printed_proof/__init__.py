"""The printed proof of Theorem 4.5, in its order, and the account of its displayed formulas."""

from proofs_check.displays import Display
from proofs_check.paper.theorem_4_5.printed_proof import (
    common_bound,
    endings,
    higher_cutoff,
    opening,
    same_cutoff,
)

CLAIMS = [*opening.STEPS, *same_cutoff.STEPS, *higher_cutoff.STEPS, *common_bound.STEPS, *endings.STEPS]

_AUDITED_BY = {
    "the change in welfare, at the same cutoff": same_cutoff.change,
    "eq:_proof_N_k_update": opening.cell_update,
    "W at t + 1 regrouped, at the same cutoff": same_cutoff.regrouped,
    "the summand as an expectation": opening.survivors,
    "eq:_proof_util_of_failed_ones": opening.decay,
    "eq:_proof_upper_bound_W_t_step_1": same_cutoff.first_bound,
    "the fixed budget, at the same cutoff": same_cutoff.budget,
    "eq:_proof_delta_tp1": same_cutoff.next_share,
    "eq:_proof_upper_bound_W_t_step_2": same_cutoff.second_bound_as_printed,
    "the lower bound on Δ": same_cutoff.least_share,
    "eq:_proof_upper_bound_W_t_step_3": same_cutoff.third_bound,
    "the change in welfare, at the higher cutoff": higher_cutoff.change,
    "W at t + 1 regrouped, at the higher cutoff": higher_cutoff.regrouped,
    "eq:_proof_upper_bound_W_t_step_1_case_2": higher_cutoff.first_bound,
    "the fixed budget, at the higher cutoff": higher_cutoff.budget,
    "Δ simplified, at the higher cutoff": higher_cutoff.share,
    "the second bound, at the higher cutoff": higher_cutoff.second_bound,
    "the complementary bound from Lemma E.6": common_bound.failures,
    "the third bound with U in place of λ₁": common_bound.without_decay,
    "eq:_proof_upper_bound_W_t_step_4": common_bound.fourth_bound,
    "eq:_proof_N_s_identity": common_bound.rising_share,
    "eq:_proof_N_kp1_t_lb": common_bound.staying_share,
    "eq:_proof_upper_bound_W_t_step_5": common_bound.fifth_bound,
    "the bound of Lemma E.8": endings.utility_gap,
    "the bound on the gain from Lemma E.8": endings.sixth_bound,
    "eq:_proof_upper_bound_W_t_step_7": endings.seventh_bound,
    "the third bound with U(t, k) set to 0": endings.zero_utility,
    "eq:_proof_upper_bound_W_t_step_4_2": endings.one_cell,
    "the utility below its tangent": endings.below_tangent,
    "the last bound for λ₁-decaying utilities": endings.slope_bound,
}

DISPLAYS = [
    Display("theorem-4.5", "def:decaying_util", "definition"),
    Display("theorem-4.5", "the condition for (λ₁, λ₂)-decaying utilities", "claim", "theorem-4.5"),
    Display("theorem-4.5", "the condition for λ₁-decaying utilities", "claim", "theorem-4.5"),
    *(Display("theorem-4.5", label, "claim", step.id) for label, step in _AUDITED_BY.items()),
]
