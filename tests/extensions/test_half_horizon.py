"""The half-horizon bound cannot be lowered."""

from dataclasses import replace

import pytest

from proofs_check.extensions import half_horizon
from verify import Instance
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate


def status(claim, instance):
    return decide(elaborate(claim.statement), instance).status


@pytest.mark.parametrize("t", [1, 2, 5])
def test_half_the_horizon_is_reached_and_one_step_less_of_horizon_gains_nothing(t):
    values = {"G": "1000", "gamma": "2", "t": str(t), "B": "1e-20"}
    assert status(half_horizon.attained, Instance({**values, "T": str(2 * t + 3)})) == "holds"
    shorter = replace(
        half_horizon.attained, given=[g for g in half_horizon.attained.given if g != "T == 2*t + 3"]
    )
    assert status(shorter, Instance({**values, "T": str(2 * t + 2)})) == "fails"
