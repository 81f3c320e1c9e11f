"""The ratios that docs/extensions.md gives, from the two proved bounds in ball arithmetic."""

from fractions import Fraction

import pytest
from flint import arb, fmpq

from proofs_check.extensions import over_time_ratio
from verify import Model, evaluate


def exact(text):
    return arb(fmpq(*Fraction(text).as_integer_ratio()))


def bounds(horizon, budget):
    """Under Beta(1/1000, 1): the cost and the welfare of the first positives, and a bound on each W(t)."""
    survive = [arb(1)]
    for step in range(1, 2 * horizon):
        survive.append(survive[-1] * step / (step + exact("0.001")))
    times = range(1, horizon + 1)
    cost = sum(survive[2 * j - 2] - survive[2 * j - 1] for j in times)
    lowest = {t: 1 - survive[horizon + t - 1] / survive[2 * t - 1] for t in times}
    once = [survive[t - 1] - survive[horizon - 1] - (survive[t - 1] - budget) * lowest[t] for t in times]
    return cost, cost - survive[horizon - 1] + survive[2 * horizon - 1], once


def test_the_recurrence_computes_the_proved_formulas():
    _, earned, once = bounds(4, exact("0.01"))
    for claim, value in ((over_time_ratio.from_below, earned), (over_time_ratio.from_above, once[1])):
        formula = claim.shows.split("= ", 1)[1].replace("(t", "(2").replace("+ t", "+ 2").replace("*t", "*2")
        at = {"T": 4} | ({"B": "0.01"} if "B" in formula else {})
        stated = evaluate(formula, Model("beta(0.001, 1)"), at=at, where=claim.where)
        assert float(stated) == pytest.approx(float(value), rel=1e-9)


@pytest.mark.parametrize(
    ("horizon", "budget", "ratio"),
    [
        (10, "0.00213", "1.567"),
        (100, "0.00328", "2.586"),
        (1000, "0.00442", "3.656"),
        (10_000, "0.00556", "4.69"),
    ],
)
def test_the_optimum_is_at_least_that_multiple_of_every_one_time_welfare(horizon, budget, ratio):
    cost, earned, once = bounds(horizon, exact(budget))
    assert cost < exact(budget)
    assert all(earned > exact(ratio) * welfare for welfare in once)


@pytest.mark.parametrize(
    ("horizon", "weights", "scale", "rest", "budget", "ratio"),
    [
        (15, {"0.45": 1, "0.8": 12}, 39, 8, "0.00495", 3.2),
        (30, {"0.35": 1, "0.5": 4, "0.75": 749}, 129, 12, "0.000049", 6.1),
        (
            60,
            {"0.3": 1, "0.4": 5, "0.5": 62, "0.6": 1291, "0.7": 165384, "0.85": 55442799769},
            476,
            21,
            "2.53e-9",
            13.4,
        ),
    ],
)
def test_rare_high_risks_make_the_ratio_a_fifth_of_the_horizon(horizon, weights, scale, rest, budget, ratio):
    rare = [f"{weight}*10^-{scale}*atom({risk})" for risk, weight in weights.items()]
    prior = " + ".join([*rare, f"(1 - {sum(weights.values())}*10^-{scale})*atom(10^-{rest})"])
    at = {"T": horizon, "B": f"{budget}*10^-{scale}"}
    assert float(evaluate("optimum()/W(best_time())", Model(prior), at=at)) > ratio > horizon / 5
