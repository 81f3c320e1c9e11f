import pytest

from verify.symbolic import membership
from verify.trusted.errors import InputError


@pytest.mark.parametrize(
    ("prior", "least"),
    [
        ("uniform", "0"),
        ("beta(1,21)", "20"),
        ("beta(1,10^15)", "999999999999999"),
        ("0.001*uniform + 0.999*beta(1,101)", "100899/1009"),
        ("density(exp(-3*p))", "3"),
        ("density(1 - p^2)", "1"),
        ("density(2 - p^2)", "0.292893218813452"),
        ("beta(0.028,0.35)", "None"),
        ("beta(1/2,1)", "None"),
        ("beta(2,2)", "None"),
        ("density(max(0, 1 - 2*p)^2)", "None"),
        ("density(min(1, 2 - 2*p))", "None"),
        ("uniform/2 + atom(0)/2", "None"),
    ],
)
def test_the_least_G(prior, least):
    assert str(membership.least_G(prior)) == least


def test_a_prior_is_G_decaying_from_its_least_G_on():
    found = [membership.prior_belongs("beta(1,7/2)", "g-decaying", {"G": G}) for G in ("2.4999", "2.5", "3")]
    assert found == [False, True, True]


@pytest.mark.parametrize(
    ("prior", "family", "expected"),
    [
        ("beta(1/2,1)", "non-increasing", True),
        ("0.3*beta(1,2.5) + 0.7*beta(1,7/3)", "non-increasing", True),
        ("density(if(p < 1/2, 2, 1))", "non-increasing", True),
        ("density(if(p < 1/2, 1, 2))", "non-increasing", False),
        ("beta(0.028,0.35)", "non-increasing", False),
        ("beta(0.028,0.35)", "any-density", True),
        ("atom(1/2)", "atomless", False),
        ("atom(1/2)", "any-density", False),
    ],
)
def test_classes_of_priors(prior, family, expected):
    assert membership.prior_belongs(prior, family) is expected


@pytest.mark.parametrize(
    ("signal", "increasing", "concave"),
    [
        ("1-(1-p)^2.5", True, True),
        ("1-(1-p)^0.5", True, False),
        ("ln(1+p)/ln(2)", True, True),
        ("noisy(0.1)", True, False),
        ("noisy(0.9)", False, False),
    ],
)
def test_classes_of_signals(signal, increasing, concave):
    assert [membership.signal_belongs(signal, name) for name in ("increasing", "concave")] == [
        increasing,
        concave,
    ]


@pytest.mark.parametrize(
    ("utility", "broken"),
    [
        ("fully-effective", set()),
        ("partial(1/3)", set()),
        ("risky(1/2)", {"zero at p = 0"}),
        ("reduction(2)", {"non-decreasing in p", "non-increasing in t", "concave in p"}),
        ("t*p", {"non-increasing in t"}),
    ],
)
def test_each_standing_assumption(utility, broken):
    found = membership.standing_assumptions(utility, {"T": 6})
    assert found == {name: name not in broken for name in found}
    assert broken <= set(found)


def test_decay_rates_are_sharp():
    rates = ("1/3, 1", "0.34, 1", "1/3, 0.99")
    found = [membership.utility_belongs("partial(1/3)", f"decaying({pair})", {"T": 5}) for pair in rates]
    assert found == [True, False, False]


def test_a_missing_value_is_bad_input():
    with pytest.raises(InputError, match="G has no value"):
        membership.prior_belongs("uniform", "g-decaying")


@pytest.mark.parametrize(
    ("prior", "family", "expected"),
    [
        ("density((1-(1-p)^3)/p)", "g-decaying", True),
        ("density((1 - exp(-p))/p)", "g-decaying", True),
        ("density(if(p == 1/2 or p == 1, 5, 1))", "g-decaying", True),
        ("density(if(p == 1/2, 5, 1))", "non-increasing", True),
        ("density(if(p <= 1/2, 2, 1))", "g-decaying", False),
        ("density(-ln(p))", "g-decaying", False),
    ],
)
def test_single_points_of_a_density_do_not_matter(prior, family, expected):
    assert membership.prior_belongs(prior, family, {"G": 5}) is expected


@pytest.mark.parametrize(("x", "expected"), [(5, False), (1, True)])
def test_a_parameter_may_be_named_as_a_variable_of_the_class(x, expected):
    assert membership.prior_belongs("density(3 + (x - 2)*p)", "non-increasing", {"x": x}) is expected
