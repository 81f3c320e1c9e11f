"""The closed forms give known values."""

from dataclasses import replace

import pytest

from verify import Instance
from verify.library.closed_forms import beta_posteriors, tail_priors
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate


def status(claim, instance):
    return decide(elaborate(claim.statement), instance).status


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
