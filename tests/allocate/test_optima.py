"""The methods agree with known optima, with each other, and with the model's own definitions."""

import json
from collections import Counter
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
import sympy
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from verify import Model
from verify.allocate import allocate, timing
from verify.symbolic.model import SymbolicModel, symbol
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.allocation.task import fraction
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.model.setting import parse_model

KNOWN = json.loads(Path(__file__).with_name("optima.json").read_text())
NELS = "beta(0.028,0.35)"

seeded = settings(derandomize=True, deadline=None, max_examples=30, database=None)
shapes = st.sampled_from(["0.028", "0.35", "1", "2", "7/2", "50"])
betas = st.builds("beta({},{})".format, shapes, shapes)
priors = st.one_of(
    betas,
    st.builds("0.9*{} + 0.1*atom({})".format, betas, st.sampled_from(["0", "1/3", "1"])),
    st.builds("(1 - 1e-6)*{} + 1e-6*{}".format, betas, betas),
    st.sampled_from(["density(p^3 + (1 - p)^3)", "density(if(p < 1/4, 5, 1))"]),
)
rising_signals = st.sampled_from(["p", "1-(1-p)^2", "1-(1-p)^5", "noisy(0.1)", "p^2"])
monotone_utilities = st.sampled_from(["fully-effective", "partial(0.3)", "p/t", "(2*p - p^2)*(T + 1 - t)"])
signals = rising_signals | st.sampled_from(["1 - p", "4*p*(1 - p)"])
utilities = monotone_utilities | st.sampled_from(["risky(0.6)", "reduction(2)", "p*t", "p - 1/5"])
budgets = st.sampled_from(["1e-4", "0.013", "0.1", "0.37", "0.9", "1"])
costs = st.sampled_from(["1", "0.8^(t - 1)", "t", "2 + (-1)^t"])


def by_definition(model, horizon, budget):
    evaluator = Evaluator(parse_model(model), {"T": horizon, "B": budget})
    return lambda text, **bound: fraction(evaluator.value(parse(text), bound))


def follow_thresholds(value, best):
    """Treated masses under the reported q, t-hat and rho, by the recursion for N with treatment."""
    treated, present = {}, {k: value("n(1, k)", k=k) for k in (0, 1)}
    for t, q in enumerate(best.thresholds, 1):
        following = dict.fromkeys(range(t + 2), 0)
        for k, mass in present.items():
            share = 1 - best.rho if (t, k) == (best.t_hat, q) else int(k >= q)
            treated[t, k] = mass * share
            if mass and share < 1:
                positive = value("stilde(t, k)", t=t, k=k)
                following[k] += mass * (1 - share) * (1 - value("mu(t, k)", t=t, k=k) - positive)
                following[k + 1] += mass * (1 - share) * positive
        present = following
    return {cell: mass for cell, mass in treated.items() if mass}


def of_polynomial(integral):
    x, low, high = integral.limits[0]
    antiderivative = sympy.Poly(integral.function, x).integrate()
    return antiderivative.eval(high) - antiderivative.eval(low)


def largest_difference(one, other):
    return max((abs(one.get(cell, 0) - other.get(cell, 0)) for cell in {*one, *other}), default=0)


@pytest.mark.parametrize("case", KNOWN, ids=lambda c: f"{c['prior']}-{c['horizon']}-{c['budget']}")
def test_known_optima(case):
    problem = Model(case["prior"], case["signal"]), case["horizon"], case["budget"]
    welfare, once = Fraction(case["over_time_welfare"]), Fraction(case["one_time_welfare"])
    assert allocate(*problem, exact=True).exact_welfare == welfare
    assert max(timing(*problem, exact=True).exact_welfare) == once
    for method, tolerance in (("fast", 1e-13), ("lp", 1e-9)):
        best = allocate(*problem, method=method)
        assert best.welfare == pytest.approx(float(welfare), rel=tolerance)
        assert best.one_time_welfare == pytest.approx(float(once), rel=1e-13)
        assert best.best_single_time == case["best_single_time"]
        assert best.gain == pytest.approx(float(welfare - once), abs=1e-10)
    if case["horizon"] <= 8 and case["budget"] != "0.2":
        assert allocate(*problem, method="paper", exact=True).exact_welfare == welfare


@seeded
@given(priors, rising_signals, monotone_utilities, st.integers(1, 5), budgets)
def test_three_methods_agree_with_the_definitions(prior, signal, utility, horizon, budget):
    model = Model(prior, signal, utility)
    exact = allocate(model, horizon, budget, exact=True)
    value = by_definition(model, horizon, budget)
    treated = follow_thresholds(value, exact)
    welfare = sum(mass * value("U(t, k)", t=t, k=k) for (t, k), mass in treated.items())
    assert exact.has_paper_form
    assert float(welfare) == pytest.approx(exact.welfare, rel=1e-11)
    assert largest_difference(treated, exact.treated) < 1e-12
    once = max(value("W(t)", t=t) for t in range(1, horizon + 1))
    assert exact.one_time_welfare == pytest.approx(float(once), rel=1e-14)
    for method in ("fast", "lp", "paper"):
        best = allocate(model, horizon, budget, method=method)
        assert best.welfare == pytest.approx(exact.welfare, rel=1e-8 if method == "lp" else 1e-11)
        if exact.price > 0:  # otherwise treatments of no worth are free, and the optimum is not unique
            assert largest_difference(best.treated, exact.treated) < 1e-6 * float(budget)


@seeded
@given(
    priors, signals, utilities, st.integers(1, 12), budgets, costs, st.sampled_from(["model", "section-5"])
)
def test_methods_agree_outside_the_paper(prior, signal, utility, horizon, budget, cost, convention):
    problem, options = (
        (Model(prior, signal, utility), horizon, budget),
        {"cost": cost, "convention": convention},
    )
    exact = allocate(*problem, exact=True, **options)
    for method, tolerance in (("fast", 1e-11), ("lp", 1e-7)):
        best = allocate(*problem, method=method, **options)
        assert best.welfare == pytest.approx(exact.welfare, rel=tolerance, abs=1e-18)
        assert best.spend <= float(budget) * (1 + tolerance)


@pytest.mark.parametrize(
    ("model", "horizon", "budget"),
    [
        (Model(NELS), 100, "0.1"),
        (Model(NELS), 70, "1e-7"),  # every utility that matters rounds to 1
        (Model("beta(1,1e15)"), 30, "1e-15"),
        (Model("beta(1e15,1)"), 30, "0.5"),  # the chance to stay in a column underflows
        (Model("beta(494,590)", "1-(1-p)^3", "p/t"), 70, "0.01"),
        (Model("beta(1e15,1e15)", "p^2", "p/t"), 10, "0.1"),
        (Model("beta(1e-6,1e-6)", "1-(1-p)^2"), 20, "0.6"),
        (Model("1e-15*uniform + (1-1e-15)*beta(1,1001)", "1-(1-p)^2"), 40, "1e-16"),
        (Model(NELS, "1-(1-p)^1.5"), 25, "0.1"),
        (Model("beta(1,9)", "noisy(0.4)"), 80, "0.1"),  # people pass the first band of columns
        (Model("beta(2,9)", "sqrt(p)", "min(1, p*(T - t))"), 6, "0.1"),
        (Model("density(exp(-5*p))"), 4, "0.1"),
    ],
    ids=str,
)
def test_floats_keep_their_digits(model, horizon, budget):
    fast, exact = allocate(model, horizon, budget), allocate(model, horizon, budget, exact=True)
    low, high = exact.enclosure
    assert high - low <= high / 10**18
    assert fast.welfare == pytest.approx(float(low), rel=1e-11, abs=0)
    if "1e15,1)" not in model.prior:  # there the two cells of t = 1 are tied in floating point
        assert largest_difference(fast.treated, exact.treated) < 1e-6 * float(budget)


@pytest.mark.parametrize(
    "same",
    [
        Model("density(p^(-0.972)*(1 - p)^(-0.65))"),
        Model(f"{NELS}/2 + {NELS}/2", "1 - (1 - p)", "1 - (1 - p)^(T - t)"),
    ],
    ids=str,
)
def test_quadrature_matches_the_closed_form_at_a_long_horizon(same):
    closed, summed = allocate(NELS, 1000, "0.1"), allocate(same, 1000, "0.1")
    assert summed.welfare == pytest.approx(closed.welfare, rel=1e-12)
    assert summed.thresholds[:900] == closed.thresholds[:900]


def test_a_horizon_of_ten_thousand():
    best = allocate(NELS, 10_000, "0.1")
    assert allocate(NELS, 1000, "0.1").welfare < best.welfare < 0.1
    assert best.has_paper_form
    assert sum(best.treated_by_time) == pytest.approx(0.1, rel=1e-12)


@pytest.mark.parametrize(
    "utility", ["sum(p^j, j, 1, 2)/t", "2*binomial(p + 1, 2)/t", "diff(p^2/2 + p^3/3, p)/t"]
)
def test_any_way_to_write_a_utility(utility):
    plain = allocate(Model("beta(2,5)", "p", "(p + p^2)/t"), 2, "0.4", exact=True)
    assert allocate(Model("beta(2,5)", "p", utility), 2, "0.4").welfare == pytest.approx(
        plain.welfare, rel=1e-12
    )


def test_the_price_is_the_slope_of_welfare():
    best, more = (allocate(NELS, 8, budget, exact=True) for budget in ("0.1", "0.100001"))
    assert best.price == pytest.approx(float((more.exact_welfare - best.exact_welfare) * 10**6), rel=1e-14)


def test_the_section_5_convention_adds_one_to_beta():
    earlier = allocate(NELS, 8, "0.1", convention="section-5", exact=True)
    assert earlier.exact_welfare == allocate("beta(0.028,1.35)", 8, "0.1", exact=True).exact_welfare


def test_computed_quantities_take_symbolic_parameters():
    setting = parse_model(Model("beta(1,G+1)", "1-(1-p)^gamma"))
    values = {"G": Fraction(3), "gamma": Fraction(2), "T": Fraction(6), "B": Fraction(1, 2)}
    assert [COMPUTED[name](setting, values) for name in ("optimum", "algorithm_1")] == [fmpq(1355, 3978)] * 2


def test_computed_quantities_are_balls_where_irrational():
    model = Model("beta(0.3,0.7)", "1-(1-p)^1.5")
    setting, values = parse_model(model), {"T": Fraction(4), "B": Fraction(2, 5)}
    best, printed = (COMPUTED[name](setting, values) for name in ("optimum", "algorithm_1"))
    with ctx.workprec(200):
        assert isinstance(best, arb) and best.overlaps(printed) and best.rad() < 1e-20
    assert float(best) == pytest.approx(allocate(model, 4, "0.4").welfare, rel=1e-12)


@pytest.mark.parametrize(
    "model",
    [Model("density(2 - p)", "1-(1-p)^2"), Model("density(1 + p^2)", "4*p*(1 - p)", "p*t - 1/2")],
    ids=str,
)
def test_no_mixture_of_rules_beats_the_optimum_under_the_sympy_model(model):
    view, cells = SymbolicModel(model), [(t, k) for t in (1, 2, 3) for k in range(t + 1)]

    def integral(f, t, k):
        value = view.expression(f"h({f}, {t}, {k})").subs(symbol("T"), 3)
        value = value.replace(lambda part: isinstance(part, sympy.Integral), of_polynomial)
        return Fraction(int(value.p), int(value.q))

    values = {(t, k): (integral(1, t, k), integral(f"u(p, {t})", t, k)) for t, k in cells}
    points = set()
    for stops in product((0, 1), repeat=len(cells)):
        histories, spend, welfare = Counter({(1, 0): 1, (1, 1): 1}), 0, 0
        for (t, k), stop in zip(cells, stops, strict=True):
            count, (mass, utility) = histories[t, k], values[t, k]
            spend, welfare = spend + stop * count * mass, welfare + stop * count * utility
            histories.update(dict.fromkeys([(t + 1, k), (t + 1, k + 1)], (1 - stop) * count))
        points.add((spend, welfare))
    for budget in (Fraction(1, 10), Fraction(3, 5)):
        within, beyond = (
            [point for point in points if (point[0] > budget) == over] for over in (False, True)
        )
        mixed = [v + (w - v) * (budget - a) / (b - a) for a, v in within for b, w in beyond]
        assert allocate(model, 3, budget, exact=True).exact_welfare == max(*mixed, *(v for _, v in within))
