"""No assumed range hides what a statement asks about."""

import pytest

from verify import Claim, Model, check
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
        ("1/(1-x) > 2 implies s(x) >= 0", "ill-posed"),
        ("s(x/x) == 1", "ill-posed"),
        ("s(sqrt(x)) >= 0", "ill-posed"),
        ("k <= t or n(t,k) > 7", "ill-posed"),
        ("if(x^2 > 4, s(x), 6) > 5", "ill-posed"),
        ("forall x: x > 1 implies s(x) > 5", "ill-posed"),
        ("forall j in 0..t: j > k implies n(t, j + 1) >= 0", "ill-posed"),
        ("n(1,1) > 0 or mu(1,1) > 5", "ill-posed"),
        ("integral(s(x), x, 0, b) == b^2/2", "ill-posed"),
        ("k == 0 or mu(t,k-1) >= 0", "proved"),
        ("k < t implies mu(t,k+1) >= 0", "proved"),
        ("if(n(1,1) > 0, mu(1,1), 0) >= 0", "proved"),
        ("x > 1 and x < 0 implies x == 7", "proved"),
    ],
)
def test_the_verdict_is_about_every_case_that_the_statement_opens(shows, verdict):
    assert check(shows).verdict == verdict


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
