"""Ties, idle budgets, policies without thresholds, and bad input."""

from fractions import Fraction

import pytest

from verify import InputError, Model, evaluate
from verify.allocate import allocate, simulate

SOLVERS = [{}, {"method": "lp"}, {"exact": True}]
every_solver = pytest.mark.parametrize("how", SOLVERS, ids=str)


@every_solver
def test_one_step_of_a_fully_effective_treatment_is_worth_nothing(how):
    assert allocate("uniform", 1, "0.5", **how).welfare == 0


@every_solver
def test_a_whole_budget_treats_everyone_at_once(how):
    best = allocate("uniform", 4, 1, **how)
    assert (best.welfare, best.spend) == pytest.approx((3 / 4, 1))
    assert best.thresholds == (0, 0, 0, 0)


@every_solver
def test_a_budget_that_is_not_worth_spending(how):
    # Only (1, 1) has a positive utility, 1/2 - 1/3.
    best = allocate(Model("uniform", "p", "risky(0.5)"), 2, "0.9", **how)
    assert (best.welfare, best.spend, best.price) == pytest.approx((1 / 12, 1 / 2, 0))
    assert "not worth spending" in best.notes[0]


@every_solver
def test_nobody_is_treated_when_every_utility_is_negative(how):
    best = allocate(Model("uniform", "p", "p - 2"), 3, "0.5", **how)
    assert (best.welfare, best.spend, best.treated) == (0, 0, {})


def test_the_printed_algorithm_spends_everything_and_says_so():
    best = allocate(Model("uniform", "p", "risky(0.5)"), 2, "0.9", method="paper", exact=True)
    assert (best.exact_welfare, best.spend) == (Fraction(1, 60), 0.9)
    assert "falls short of the optimum, 0.08333" in best.notes[0]
    with pytest.raises(InputError, match="not optimal"):
        best.certificate()


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    "model",
    [
        Model("atom(0.3)"),
        Model("atom(0.3)", "1-(1-p)^1.5"),
        Model("uniform", "1/2"),
        Model("uniform", "p", "1"),
    ],
    ids=str,
)
@pytest.mark.parametrize("budget", ["0.1", "0.7"])
def test_ties_are_broken_into_the_paper_form(model, budget, exact):
    best = allocate(model, 5, budget, exact=exact)
    assert best.has_paper_form
    assert best.treated_by_time[0] == pytest.approx(float(budget))


def test_a_budget_that_ends_at_a_cell_splits_none():
    best = allocate("uniform", 2, "0.5")
    assert (best.treated, best.rho) == ({(1, 1): 0.5}, 0)


@every_solver
def test_an_optimum_without_thresholds_is_not_given_any(how):
    best = allocate(Model("uniform", "1 - p"), 3, "0.1", **how)
    assert (best.thresholds, best.t_hat, best.rho, best.has_paper_form) == (None, None, None, False)
    assert best.treated == pytest.approx({(1, 0): 0.1})
    assert "treats k = 0 while some with k = 1 wait" in str(best).replace("\n", " ")


@every_solver
def test_a_falling_cost_can_lower_the_threshold(how):
    best = allocate("beta(1,9)", 6, "0.1", cost="if(t < 4, 1, 1/100)", **how)
    assert best.thresholds[3] == 0 and not best.has_paper_form
    assert "threshold goes from" in best.notes[0]


def test_discounting_at_a_long_horizon():
    best = allocate("beta(0.028,0.35)", 5000, "0.1", cost="0.999^(t - 1)")
    spend = sum(mass * 0.999**step for step, mass in enumerate(best.treated_by_time))
    assert spend == pytest.approx(0.1, rel=1e-11)


def test_a_corner_at_every_time():
    best = allocate(Model("beta(1,20)", "p", "min(1, p*(T - t))"), 100, "0.1")
    assert allocate("beta(1,20)", 100, "0.1").welfare < best.welfare < 0.1


def test_a_dearer_treatment_is_a_smaller_budget():
    dear = allocate("beta(1,9)", 6, "0.3", cost=3, exact=True)
    assert dear.exact_welfare == allocate("beta(1,9)", 6, "0.1", exact=True).exact_welfare


@pytest.mark.parametrize("budget", [500, "500", "5%", 0.05, Fraction(1, 20)])
def test_a_budget_in_people(budget):
    document = allocate("beta(1,9)", 4, budget, population=10_000).to_json()
    assert document["budget"] == "1/20"
    assert sum(document["people_by_time"]) == pytest.approx(500)


def test_highs_keeps_coefficients_far_below_its_cutoff():
    model = Model("beta(1,1e12)", "p", "1 - p")
    assert allocate(model, 5, "0.3", method="lp").welfare == pytest.approx(allocate(model, 5, "0.3").welfare)


def test_a_notebook_shows_the_table_and_escapes_the_model():
    page = allocate(Model("density(if(p<1/2,2,1))"), 3, "0.1")._repr_html_()
    assert "if(p&lt;1/2,2,1)" in page and "<th>q(t)</th>" in page


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"model": "any"}, "is a class"),
        ({"model": "beta(a,1)"}, "parameter a"),
        ({"model": "beta(-1,1)"}, "must be positive"),
        ({"model": "beta(1e200,1)"}, "limits of a parameter"),
        ({"model": "density(p - 1/2)"}, "negative"),
        ({"model": "density(1/p)"}, "integra"),
        ({"model": Model("uniform", "2*p")}, r"must lie in \[0, 1\]"),
        ({"model": Model("uniform", "p", "1/p")}, "bounded"),
        ({"model": Model("uniform", "p", "p/(t - 50)"), "horizon": 100}, "undefined"),
        ({"model": "atom(1)", "convention": "section-5"}, "nobody survives"),
        ({"model": 3}, "must be a Model"),
        ({"horizon": 0}, "at least 1"),
        ({"horizon": 2.5}, "whole number"),
        ({"horizon": 10**9}, "limit is 100,000"),
        ({"horizon": 13, "method": "paper"}, "limit is 12"),
        ({"horizon": 401, "method": "lp"}, "limit is 400"),
        ({"horizon": 401, "exact": True}, "limit is 400"),
        ({"horizon": 31, "exact": True, "model": Model("uniform", "sqrt(p)")}, "cell by cell"),
        ({"horizon": 100_000, "model": Model("beta(0.1,1)", "noisy(0.4)")}, "so many positives"),
        ({"budget": 0}, "positive"),
        ({"budget": 2}, "at most 1"),
        ({"budget": float("nan")}, "not a real number"),
        ({"budget": "1e-400"}, "digits"),
        ({"budget": 20, "population": 10}, "exceeds the population"),
        ({"cost": "3 - t"}, "not at t = 3"),
        ({"cost": "x"}, "p, t and T only"),
        ({"cost": "1/(t - 2)^2"}, "undefined"),
        ({"cost": "t", "method": "paper"}, "cost 1"),
        ({"method": "simplex"}, "unknown method"),
        ({"convention": "other"}, "unknown convention"),
    ],
    ids=str,
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        allocate(**{"model": "uniform", "horizon": 4, "budget": "0.1", **change})


def test_a_whole_float_is_a_count():
    assert allocate("uniform", 3.0, 1e5, population=1e6).welfare == allocate("uniform", 3, "10%").welfare


@pytest.mark.parametrize("cost", ["2", "0.9^(t - 1)", "1 + p"])
def test_a_budget_that_lacks_its_percent_sign_gets_the_hint_at_any_cost(cost):
    with pytest.raises(InputError, match="write a percentage"):
        allocate("uniform", 4, 10, cost=cost)
    assert allocate("uniform", 4, 10, cost=f"40*({cost})").spend == pytest.approx(10)


@pytest.mark.parametrize("cost", ["0.3", "0.3 + 0*t", "0.3 + 0*p"])
def test_a_simulation_treats_the_last_person_whom_the_budget_pays_for(cost):
    run = simulate("uniform", 2, 3000, population=20_000, cost=cost, at_time=1, runs=2)
    assert run.spend * 20_000 == pytest.approx(3000, abs=1e-6)


@pytest.mark.parametrize(
    "utility", ["ceil(4*p)", "log2(1 + p)", "log(1 + p, 3)", "Gamma(1 + p)", "subs(x^2, x, p)"]
)
def test_floats_know_every_function(utility):
    best = allocate(Model("uniform", "p", utility), 1, "0.1")
    assert best.welfare == pytest.approx(
        float(evaluate("U(1, 1)", Model("uniform", "p", utility), {"T": 1}).decimal) / 10
    )
