"""Other observations, survival and costs, held to the definitions and to a programme over histories."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from verify import InputError, Model, evaluate
from verify.allocate import Group, allocate, ranking, simulate, timing
from verify.trusted.allocation.certificate import recheck_allocation
from verify.trusted.allocation.computed import optimum
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.model.setting import parse_model

seeded = settings(derandomize=True, deadline=None, max_examples=15, database=None)
models = st.builds(
    Model,
    st.sampled_from(["beta(1/2,3)", "0.9*beta(1,9) + 0.1*atom(1/2)", "density(2 - p)"]),
    st.sampled_from(["p", "1-(1-p)^2", "noisy(0.1)"]),
    st.sampled_from(["fully-effective", "risky(0.6)", "reduction(2)", "p*t"]),
    st.sampled_from(["t", "2*t", "t - 1", "t + 2", "floor(t/2)", "min(t, 2)"]),
    st.sampled_from(["1-p", "(1-p)^2", "1-p/2", "9/10"]),
)
costs = st.sampled_from(["1", "1 + p", "p + t/4", "0.8^t"])
budgets = st.sampled_from(["0.013", "0.1", "0.37"])


def definitions(model, horizon, budget):
    evaluator = Evaluator(parse_model(model), {"T": horizon, "B": budget})
    return lambda text, **bound: evaluator.value(parse(text), bound)


def best_over_histories(groups, horizon, budget, cost):
    """One variable for each time and each whole history of signals. No cell, price or recursion is used."""
    worth, bills, owners, paths = [], [], [], []
    for number, group in enumerate(groups):
        value, place = definitions(group.model, horizon, budget), {}
        counts = {t: int(value("observations(t)", t=t)) for t in range(1, horizon + 1)}
        for t, count in counts.items():
            for history in product((0, 1), repeat=count):
                place[t, history] = len(worth)
                for column, f in ((worth, "u(p, t)"), (bills, cost)):
                    column.append(float(group.share) * float(value(f"h({f}, t, k)", t=t, k=sum(history))))
                owners.append(number)
        for whole in product((0, 1), repeat=counts[horizon]):
            paths.append({place[t, whole[:count]] for t, count in counts.items()})
    once = [[i in path for i in range(len(worth))] for path in paths]
    floors = [
        [-bill * (own == n) for bill, own in zip(bills, owners, strict=True)] for n in range(len(groups))
    ]
    limits = [1] * len(once) + [float(budget)] + [-float(group.floor) for group in groups]
    return -linprog([-each for each in worth], [*once, bills, *floors], limits).fun


@seeded
@given(models, st.integers(1, 3), budgets, costs)
def test_every_method_finds_the_optimum(model, horizon, budget, cost):
    exact = allocate(model, horizon, budget, cost=cost, exact=True)
    assert exact.welfare == pytest.approx(best_over_histories([Group(1, model)], horizon, budget, cost))
    assert str(recheck_allocation(exact.certificate()).lower) == str(exact.exact_welfare)
    for method, tolerance in (("fast", 1e-11), ("lp", 1e-7)):
        found = allocate(model, horizon, budget, cost=cost, method=method)
        assert (found.welfare, found.one_time_welfare) == pytest.approx(
            (exact.welfare, exact.one_time_welfare), rel=tolerance
        )
    if cost == "1":
        values = {"T": Fraction(horizon), "B": Fraction(budget)}
        assert str(optimum(parse_model(model), values)) == str(exact.exact_welfare)


@seeded
@given(
    models,
    models,
    st.integers(1, 3),
    costs,
    st.sampled_from(["0", "0.01", "0.04"]),
    st.sampled_from(["0", "0.06"]),
)
def test_groups_share_a_budget_above_their_floors(first, second, horizon, cost, one_floor, other_floor):
    groups = [Group("0.3", first, one_floor), Group("0.7", second, other_floor)]
    exact = allocate("any", horizon, "0.1", cost=cost, groups=groups, exact=True)
    assert exact.welfare == pytest.approx(best_over_histories(groups, horizon, "0.1", cost), abs=1e-9)
    assert str(recheck_allocation(exact.certificate()).lower) == str(exact.exact_welfare)
    for method, tolerance in (("fast", 1e-11), ("lp", 1e-7)):
        found = allocate("any", horizon, "0.1", cost=cost, groups=groups, method=method)
        assert found.welfare == pytest.approx(exact.welfare, rel=tolerance)
        assert all(group.spend >= group.floor * (1 - tolerance) for group in found.groups)


@pytest.mark.parametrize("exact", [False, True])
def test_a_floor_may_take_in_a_whole_group_and_force_harm(exact):
    groups = [Group("1/4", "beta(1,9)", "1/4", "forced"), Group("3/4", "beta(3,1)")]
    forced, _ = allocate(Model(utility="p - 1/2"), 3, "0.3", groups=groups, exact=exact).groups
    assert (forced.spend, forced.welfare) == pytest.approx((1 / 4, (1 / 10 - 1 / 2) / 4)) and forced.price < 0


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ([Group("1/2", "uniform")], "add up to 1"),
        ([Group("1/2", "uniform", "0.3")] * 2, "more than the budget"),
        ([Group("0.1", "uniform", "0.2"), Group("0.9", "uniform")], "floor of group 1 cannot be met"),
        ([Group(1, "beta(a,1)", name="mine")], "in mine: .* parameter a"),
        ([Group(2, "uniform"), Group(-1, "uniform")], "must be positive"),
        (["uniform"], "list of Group"),
    ],
)
def test_bad_groups_are_refused(groups, cause):
    with pytest.raises(InputError, match=cause):
        allocate("any", 3, "0.5", groups=groups)


@pytest.mark.parametrize(
    ("model", "horizon", "options"),
    [
        (Model("beta(0.028,0.35)", observations="2*t + 1"), 25, {}),
        (Model("beta(1,9)", survival="(1-p)^(1/2)"), 20, {"convention": "section-5"}),
        (Model("beta(1,9)", survival="1-p/2", observations="t - 1"), 12, {"convention": "section-5"}),
        (Model("beta(1,3)", survival="min(1, 3/2 - p)"), 3, {"cost": "if(p < 1/3, 1, 2)"}),
    ],
    ids=str,
)
def test_floats_keep_their_digits(model, horizon, options):
    exact = allocate(model, horizon, "0.1", exact=True, **options)
    assert allocate(model, horizon, "0.1", **options).welfare == pytest.approx(exact.welfare, rel=1e-11)


@pytest.mark.parametrize("observations", ["t", "2*t - 2"])
def test_timing_ranking_and_simulation_follow_the_model(observations):
    model = Model("beta(1,3)", observations=observations, survival="1-p/2")
    value = definitions(model, 3, "1/5")
    once = [float(value("W(t)", t=t)) for t in (1, 2, 3)]
    for exact in (False, True):
        found = timing(model, 3, "1/5", exact=exact)
        assert found.welfare == pytest.approx(once) and found.t_star is None
    risks = ranking(model, 2)
    expected = [float(evaluate(text, model).decimal) for text in ("risk(2)", "mean(2)")]
    assert [risks.risk[1], risks.mean[1]] == pytest.approx(expected)
    for cost in ("1", "1/2 + 2*p"):
        run = simulate(model, 4, "0.3", cost=cost, population=20_000, runs=4)
        assert run.large_n_welfare == pytest.approx(allocate(model, 4, "0.3", cost=cost).welfare)
        assert run.welfare == pytest.approx(run.large_n_welfare, rel=0.02)


def test_the_papers_algorithm_refuses_other_observations():
    with pytest.raises(InputError, match="one observation a step"):
        allocate(Model("uniform", observations="2*t"), 3, "0.1", method="paper")
