"""Timing, ranking risk, simulation and fitting."""

from fractions import Fraction
from math import erfc, log, sqrt

import pytest

from verify import InputError, Model
from verify.allocate import allocate, fit, ranking, simulate, timing
from verify.allocate.looseness import GRID, silent_share
from verify.allocate.tasks import make_task
from verify.trusted.language.parser import parse

NELS = "beta(0.028,0.35)"


def t_star(T, G, gamma, B):
    return T / 2 + (G / 4 + (gamma + 1 / gamma) / 4 + 1) * ((gamma + 1) * log(1 / B) + 1)


def test_welfare_can_fall_and_then_rise():
    found = timing(Model("beta(1,21)", "1-(1-p)^3"), 10, "5%", exact=True)
    assert found.exact_welfare[:3] == (Fraction(27, 1100), Fraction(797, 32670), Fraction(65821, 2664090))
    assert (found.best_time, found.G) == (3, 20)
    assert (found.t_star, found.t_star_general) == pytest.approx((t_star(10, 20, 3, 0.05), 4 * log(20)))


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (Model(NELS, "1-(1-p)^2"), "G-decaying"),
        (Model("uniform", "noisy(0.1)"), "need the signal"),
        (Model("uniform", "1-(1-p)^2", "partial(0.5)"), "fully effective"),
    ],
)
def test_there_is_no_t_star_outside_its_theorem(model, reason):
    found = timing(model, 5, "0.1")
    assert found.t_star is None and reason in found.notes[-1]


def test_the_share_of_the_grid_on_which_t_star_says_nothing():
    values = {name: [float(text) for text in texts] for name, texts in GRID.items()}
    silent = [
        t_star(T, G, gamma, B) >= T
        for T in values["T"] for G in values["G"] for gamma in values["gamma"] for B in values["B"]
    ]  # fmt: skip
    share = silent_share()
    assert (share.silent, share.settings) == (sum(silent), 2268)


@pytest.mark.parametrize(
    "model",
    [
        Model("uniform"),
        Model("density(p^3 + (1 - p)^3)", "1-(1-p)^2"),
        Model("0.7*beta(1,4) + 0.2*atom(0.5) + 0.1*atom(0)", "noisy(0.1)"),
        Model("density(if(p < 1/100, 1, if(p > 99/100, 10^6, 0)))"),
    ],
    ids=str,
)
def test_ranking_risk_matches_its_definition(model):
    found, task = ranking(model, 3), make_task(model, 3, 1)
    for name, series in (("risk", found.risk), ("strict_risk", found.strict_risk), ("var", found.variance)):
        exact = [float(task.value(parse(f"{name}({t})"))) for t in (1, 2, 3)]
        assert series == pytest.approx(exact, rel=1e-8)


def test_the_normal_risk_of_two_atoms():
    apart = erfc(0.4 / sqrt(0.16 + 0.24) / sqrt(2)) / 2
    assert ranking("atom(0.2)/2 + atom(0.6)/2", 1).normal_risk[0] == pytest.approx(
        1 / 4 + apart / 2, rel=1e-7
    )


def test_the_normal_risk_of_a_density():
    points = [(j + 0.5) / 300 for j in range(300)]
    total = sum(erfc(abs(a - b) / sqrt(2 * (a * (1 - a) + b * (1 - b)))) for a in points for b in points)
    assert ranking("uniform", 1).normal_risk[0] == pytest.approx(total / 2 / 300**2, rel=1e-3)


def test_ranking_says_when_it_worsens():
    half, strict = ranking("uniform", 2).notes
    assert "never worsens" in half and "worsens from t = 1 to 2" in strict


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (Model(NELS), {}),
        (Model(NELS), {"convention": "section-5"}),
        (Model("0.8*beta(1,20) + 0.2*atom(0.3)", "noisy(0.2)", "reduction(2)"), {"cost": "0.9^t"}),
        (Model("density(p^(-1/2)*exp(-4*p))", "1-(1-p)^1.5", "sqrt(p)*t"), {}),
        (Model("beta(1,9)", "1 - p"), {}),
    ],
    ids=str,
)
def test_individuals_earn_the_large_n_optimum(model, options):
    found = simulate(model, 8, "0.1", population=50_000, runs=6, **options)
    assert found.large_n_welfare == pytest.approx(allocate(model, 8, "0.1", **options).welfare, rel=1e-10)
    assert found.welfare == pytest.approx(found.large_n_welfare, rel=0.012)
    assert found.interval[0] < found.welfare < found.interval[1] < 1.02 * found.welfare
    assert found.spend <= 0.1 + 1e-12


def test_a_one_time_allocation_and_given_thresholds():
    once = simulate("beta(1,9)", 4, "0.1", at_time=3, runs=4)
    assert once.large_n_welfare == pytest.approx(timing("beta(1,9)", 4, "0.1").welfare[2])
    assert once.welfare == pytest.approx(once.large_n_welfare, rel=0.01)
    greedy = simulate("uniform", 3, "0.1", thresholds=[1, 1, 1], runs=4)
    assert (greedy.large_n_welfare, greedy.spend) == pytest.approx((1 / 12, 0.1))


def test_the_interval_covers_the_truth_about_95_times_in_100():
    # The budget never binds, so a pool of any size expects exactly the large-N welfare.
    found = [
        simulate("uniform", 3, "100%", population=50, runs=3, seed=seed, at_time=2) for seed in range(100)
    ]
    assert 88 <= sum(low <= 1 / 6 <= high for low, high in (each.interval for each in found)) <= 99


def test_a_seed_fixes_the_simulation():
    first, again, other = (simulate(NELS, 5, 100, population=1000, seed=seed).welfare for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    "options",
    [
        {"runs": 1},
        {"at_time": 9},
        {"thresholds": [1]},
        {"population": 10**8},
        {"population": 10**7, "runs": 999},
    ],
    ids=str,
)
def test_a_bad_simulation_is_refused(options):
    with pytest.raises(InputError):
        simulate(NELS, 4, "10%", **options)


def test_each_formula_recovers_the_prior_from_its_own_moment():
    a, b = Fraction(7, 250), Fraction(7, 20)
    mean = a / (a + b)
    assert fit(mean, mean * (a + 1) / (a + b + 1)).printed == (a, b)
    assert fit(mean, mean * b / (a + b + 1)).corrected == (a, b)


@pytest.mark.parametrize(
    ("m0", "m1", "missing", "reason"),
    [
        ("0.1", "0.095", "corrected", "negative variance"),
        ("0.1", "0.09", "corrected", "the same p"),
        ("0.1", "0", "corrected", "0 or 1"),
        ("0.1", "0.2", "printed", "leave [0, 1]"),
    ],
)
def test_fit_explains_why_no_prior_fits(m0, m1, missing, reason):
    found = fit(m0, m1)
    assert getattr(found, missing) is None and reason in " ".join(found.notes)
