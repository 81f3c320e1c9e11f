"""Model options, and the hypotheses that a statement brings with it."""

import pytest

from verify.trusted.errors import InputError
from verify.trusted.language.statements import Model, Statement
from verify.trusted.model.problem import elaborate
from verify.trusted.model.setting import parse_model


def hypotheses(shows, **options):
    return set(map(str, elaborate(Statement(shows, model=Model(**options))).hypotheses))


def test_a_quantity_brings_its_ranges():
    assert hypotheses("mu(t,k) > 0") == {
        "integer(t)",
        "integer(k)",
        "1 <= t",
        "0 <= k",
        "k <= t",
        "n(t, k) > 0",
    }
    assert {"t <= T", "0 < B", "B <= 1"} <= hypotheses("W(t) > 0")


def test_nothing_else_is_assumed():
    assert hypotheses("1/x + ln(y) > 0") == set()


def test_a_range_under_a_guard_is_asked_for_only_there():
    assert "k < t implies k + 1 <= t" in hypotheses("k < t implies n(t, k + 1) >= 0")


def test_parameters_and_classes_bring_their_conditions():
    assert {"a > 0", "b > 0"} <= hypotheses("mean(1) > 0", prior="beta(a,b)")
    assert "G >= 0" in hypotheses("mean(1) > 0", prior="g-decaying")
    assert "gamma > 0" in hypotheses("n(1,0) > 0", signal="1-(1-p)^γ")


def test_case_and_spaces_in_family_names_do_not_matter():
    assert parse_model(Model("BETA( 1, 2 )", "p", "Fully Effective")) == parse_model(Model("beta(1,2)"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"prior": "beta(-1,2)"}, "must be positive"),
        ({"prior": "beta(1)"}, "2 argument"),
        ({"prior": "gauss(0,1)"}, "unknown prior"),
        ({"prior": "0.5*uniform + 0.6*atom(0)"}, "add up to 1"),
        ({"prior": "atom(2)"}, r"lie in \[0, 1\]"),
        ({"prior": "beta(t,1)"}, "cannot depend on t"),
        ({"signal": "convex"}, "unknown signal"),
        ({"signal": "1-(1-p)^0"}, "must be positive"),
        ({"utility": "reduction(1)"}, "x > 1"),
        ({"utility": "decaying(0,1)"}, "must be positive"),
    ],
)
def test_a_bad_option_names_its_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(Model(**options))


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (Statement("mu(2,3) > 0"), "out of range"),
        (Statement("mu(2) > 0"), "2 argument"),
        (Statement("x(1) > 0"), "unknown function"),
        (Statement("N(t, k) > 0"), "did you mean n"),
        (Statement("binom(t, k) > 0"), "did you mean binomial"),
        (Statement("P(1/2) > 0"), "needs a prior with a density"),
        (Statement("T > 0", where=(("T", "1"),)), "taken by the model"),
    ],
)
def test_a_bad_statement_names_its_cause(statement, cause):
    with pytest.raises(InputError, match=cause):
        elaborate(statement)
