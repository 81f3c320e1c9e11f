"""The context of Section 4's steps is no more than they need, and its closed forms give known values."""

from dataclasses import replace

import pytest

from proofs_check.extensions import beta_posteriors, half_horizon, tail_priors
from proofs_check.paper.steps.general_timing import common_bound, endings, higher_cutoff, same_cutoff
from proofs_check.paper.steps.general_timing.context import GAINS, SPENT
from verify import Instance
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate


def status(claim, instance):
    return decide(elaborate(claim.statement), instance).status


def without(claim, hypothesis):
    assert hypothesis in claim.given
    return replace(claim, given=[text for text in claim.given if text != hypothesis])


def uniform(**values):
    fixed = {"G": "0", "gamma": "2", "l1": "1", "T": "6"}
    return Instance({**fixed, **values}, prior="beta(1,1)", utility="fully-effective")


@pytest.mark.parametrize(
    ("step", "loss"),
    [
        (higher_cutoff.third_bound, uniform(T="3", t="1", k="1", B="1/100")),
        (common_bound.without_decay, uniform(T="3", t="1", k="1", B="1/100")),
        (endings.zero_utility, uniform(t="4", k="1", B="1/9")),
    ],
    ids=["third", "without-decay", "zero-utility"],
)
def test_the_later_bounds_hold_only_when_waiting_gains(step, loss):
    assert status(step, loss) == "inadmissible"
    assert status(without(step, GAINS), loss) == "fails"


@pytest.mark.parametrize("step", [same_cutoff.budget, same_cutoff.next_share], ids=lambda s: s.id)
def test_the_budget_equations_need_a_pool_as_large_as_the_budget(step):
    too_large = uniform(t="1", k="0", B="9/10")
    assert status(step, too_large) == "inadmissible"
    assert status(without(step, SPENT), too_large) == "fails"


@pytest.mark.parametrize("step", [endings.utility_gap, endings.sixth_bound], ids=lambda s: s.id)
def test_the_false_steps_are_refuted_in_the_whole_context_of_the_proof(step):
    assert step.given == endings.seventh_bound.given
    assert status(step, step.witness) == "fails"
    assert status(endings.seventh_bound, step.witness) == "holds"


@pytest.mark.parametrize(
    ("claim", "values", "quantity"),
    [
        (beta_posteriors.posterior_mean, {"a": "2", "b": "3", "t": "3", "k": "1"}, "mu(t, k) == 3/10"),
        (beta_posteriors.mass, {"a": "1", "b": "1", "t": "2", "k": "1"}, "n(t, k) == 1/6"),
        (tail_priors.mass, {"G": "0", "gamma": "2", "t": "2", "k": "1"}, "tail(t, k) == 1/3"),
        (tail_priors.utility, {"G": "0", "gamma": "3/2", "T": "2", "t": "1", "k": "1"}, "U(t, k) == 9/14"),
    ],
)
def test_a_closed_form_gives_the_value_found_by_integration(claim, values, quantity):
    assert status(replace(claim, shows=f"({claim.shows}) and {quantity}"), Instance(values)) == "holds"


@pytest.mark.parametrize("t", [1, 2, 5])
def test_half_the_horizon_is_reached_and_one_step_less_of_horizon_gains_nothing(t):
    values = {"G": "1000", "gamma": "2", "t": str(t), "B": "1e-20"}
    assert status(half_horizon.attained, Instance({**values, "T": str(2 * t + 3)})) == "holds"
    shorter = without(half_horizon.attained, "T == 2*t + 3")
    assert status(shorter, Instance({**values, "T": str(2 * t + 2)})) == "fails"
