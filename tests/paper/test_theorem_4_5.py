"""The context of the printed steps of Theorem 4.5 is no more than they need."""

from dataclasses import replace

import pytest

from proofs_check.paper.theorem_4_5.printed_proof import common_bound, endings, higher_cutoff, same_cutoff
from proofs_check.paper.theorem_4_5.printed_proof.context import GAINS, SPENT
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
