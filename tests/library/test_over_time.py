"""The proofs about prices and staircases do not go through for statements that are false."""

from dataclasses import replace

import pytest

from verify import Model
from verify.library.over_time import history_weights, priced_policies, single_crossing
from verify.library.over_time.weak_duality import weak_duality
from verify.prover import prove
from verify.trusted.errors import ProofFailed


def without(claim, hypothesis):
    assert hypothesis in claim.given
    return replace(claim, given=[text for text in claim.given if text != hypothesis])


@pytest.mark.parametrize(
    "twin",
    [
        without(single_crossing.single_crossing, single_crossing.EARLIER_IS_BETTER),
        without(priced_policies.split_cell, "0 <= rho <= 1"),
        without(weak_duality, "l >= 0"),
        replace(history_weights.earlier_is_better, model=Model(signal="increasing", utility="increasing")),
    ],
    ids=lambda claim: claim.id,
)
def test_a_false_twin_is_not_proved(twin):
    with pytest.raises(ProofFailed):
        prove(twin)
