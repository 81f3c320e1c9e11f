"""No assumed range hides what a statement asks about."""

import pytest

from verify import Claim, Model, Rejected, check
from verify.trusted.certificate import check_entry
from verify.trusted.language.statements import Statement
from verify.trusted.model.problem import elaborate


@pytest.mark.parametrize(
    ("shows", "verdict"),
    [
        ("t > T implies mean(t) > 5", "vacuous"),
        ("k > t implies n(t,k) > 7", "vacuous"),
        ("x > 1 implies y > 0 implies s(x) > 5", "vacuous"),
        ("if(n(1,1) > 0, mu(1,1), 0) > 0", "refuted"),
        ("n(1,1) > 0 and mu(1,1) > 0", "refuted"),
        ("if(x > 0, mean(t), t) > 0", "refuted"),
        ("x^2 <= 1 and s(x) >= 0", "refuted"),
        ("if(t > T, mean(t), 6) > 5", "refuted"),
        ("if(expect(p) > 2, s(x), x) <= 1", "refuted"),
        ("if(diff(y^2, y) > 0, min(s(x), 0), x) <= 1", "refuted or ill-posed"),
        ("1/(1-x) > 2 implies s(x) >= 0", "ill-posed"),
        ("s(x/x) == 1", "ill-posed"),
        ("s(sqrt(x)) >= 0", "ill-posed"),
        ("k <= t or n(t,k) > 7", "ill-posed"),
        ("if(x^2 > 4, s(x), 6) > 5", "ill-posed"),
        ("forall x: x > 1 implies s(x) > 5", "ill-posed"),
        ("forall j in 0..t: j > k implies n(t, j + 1) >= 0", "ill-posed"),
        ("n(1,1) > 0 or mu(1,1) > 5", "ill-posed"),
        ("integral(s(x), x, 0, b) == b^2/2", "ill-posed"),
        ("y <= 0 or s(x) + s(x + 2) > 5", "ill-posed"),
        ("y <= 0 or s(sqrt(2)) > 5", "ill-posed"),
        ("k <= 1 or n(t, t^2 + 1) > 7", "ill-posed"),
        ("x <= 0 or x >= 1 or n(t, x) > 7", "ill-posed"),
        ("s(y) >= x - 1 and s(x) >= 0", "refuted"),
        ("n(t, 0) <= t - k + 1 and n(t, k) >= 0", "refuted or ill-posed"),
        ("k == 0 or mu(t,k-1) >= 0", "proved"),
        ("k < t implies mu(t,k+1) >= 0", "proved"),
        ("if(n(1,1) > 0, mu(1,1), 0) >= 0", "proved"),
        ("x > 1 and x < 0 implies x == 7", "proved"),
    ],
)
def test_the_verdict_is_about_every_case_that_the_statement_opens(shows, verdict):
    assert check(shows).verdict in verdict.split(" or ")


@pytest.mark.parametrize(
    ("shows", "given"),
    [
        ("n(1,1) > 0", "y > 0 implies mu(1,1) > 0"),
        ("x <= 1", "forall j in 1..m: s(x) > 0"),
        ("n(1,1) > 0", "exists j in 0..1: n(1,j) >= 1/2 and mu(1,j) >= 0"),
    ],
)
def test_a_hypothesis_brings_no_range_for_a_part_that_it_does_not_reach(shows, given):
    assert check(shows, [given]).verdict == "refuted"


def test_every_range_is_assumed_or_owed():
    problem = elaborate(Statement("tie(1, integral(x, x, 0, 1), y) >= 0"))
    assert list(map(str, problem.ranges)) == ["0 <= y", "y <= 1"]
    assert list(map(str, problem.owed)) == ["0 <= integral(x, x, 0, 1)", "integral(x, x, 0, 1) <= 1"]


def test_a_witness_is_never_read_as_the_release_read_it():
    statement = Statement("integral(s(x), x, a, b) == integral(s(x), x, a, b)")
    witness = {"values": {"a": "2", "b": "0"}}
    entry = {"id": "c", "verdict": "ill-posed", "statement": statement.to_json(), "witness": witness}
    with pytest.raises(Rejected, match="inadmissible"):
        check_entry(entry, as_released=True)


def test_an_integral_is_not_refuted_where_its_integrand_has_no_value():
    assert check("abs(integral(s(x),x,a,b)) <= 1").verdict in ("proved", "tested")


@pytest.mark.parametrize(
    ("shows", "assumed", "owed"),
    [
        ("s(x/y) <= 1", ["y != 0 implies 0 <= x/y", "y != 0 implies x/y <= 1"], []),
        ("x <= 1 or s(x) > 5", ["not x <= 1 implies 0 <= x"], ["not x <= 1 implies x <= 1"]),
        ("if(x > 0, s(x), 0) >= 0", ["x > 0 implies x <= 1"], []),
    ],
)
def test_what_is_assumed_and_what_is_owed(shows, assumed, owed):
    problem = elaborate(Statement(shows))
    assert (list(map(str, problem.ranges)), list(map(str, problem.owed))) == (assumed, owed)


def test_a_free_N_gets_a_note():
    assert "B is already" in elaborate(Statement("W(t) <= B/N")).notes[0]
    assert elaborate(Statement("N^2 >= 0")).notes == ()


def test_the_names_of_a_priors_parameters_keep_their_case():
    claim = Claim("c", "mean(1) == Alpha/(Alpha+Beta)", model=Model("Beta(Alpha,Beta)"))
    assert check(claim).verdict == "proved"
