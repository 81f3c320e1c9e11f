import json
from fractions import Fraction

import pytest

from verify import InputError, Instance, Model, maximize, minimize, recheck
from verify.judge.bounds import upper_bounds


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr("verify.search.exploring.ascent.WORK_PER_UNKNOWN", 40_000)


def test_an_extreme_that_is_attained_is_exact_and_has_a_certificate(run, tmp_path):
    result = run(
        "maximize", "x*(1-x)^2", "--over", "x=0..1", "--json", "--certificate", tmp_path / "bound.json"
    )
    found = json.loads(result.stdout)
    assert (found["at"], found["decimal"], found["bound"]) == (
        {"x": "1/3"},
        "0.148148148148148",
        "0.148148148148149",
    )
    assert found["attained"] and "<= 4/27" in recheck(tmp_path / "bound.json")[-1].statement.shows


def test_an_irrational_extreme_lies_between_the_value_and_the_bound():
    found = minimize("x*ln(x)", {"x": (0.1, 2)})
    assert Fraction(found.bound) <= Fraction("-0.36787944117144233") <= Fraction(found.decimal) + 1e-15
    assert float(found.decimal) == pytest.approx(-0.36787944117144233, abs=1e-11)
    assert found.bound == "-0.36788" and not found.attained


def test_a_limit_that_is_never_reached_is_the_bound():
    found = maximize("x/(1 + 3*x)", given=["x > 0"])
    assert (found.exact_bound, found.attained) == ("1/3", False) and float(found.decimal) > 0.333333


def test_a_few_cases_are_all_gone_through():
    found = maximize("W(t)", {"t": "1..T"}, at={"T": 10, "B": "1%"}, model=Model(prior="beta(1, 21)"))
    assert (found.at, found.exact, found.attained) == ({"t": "3"}, "6139/1214400", True)


def test_a_kink_in_the_budget_is_hit_exactly():
    found = maximize("W(2) - W(1)", {"B": (0.001, 1)}, at={"T": 10}, model=Model(prior="beta(1, 21)"))
    assert (found.at, found.exact, found.attained) == ({"B": "7/88"}, "3/992", True)


def test_a_point_with_no_value_is_named_and_left_out():
    found = minimize("x + 1/x", {"x": (0, 5)})
    assert (found.at, found.exact_bound) == ({"x": "1"}, "2") and "no value at x = 0" in found.notes[0]


def test_a_search_that_falls_short_is_corrected_and_never_gives_a_false_bound(monkeypatch):
    monkeypatch.setattr("verify.search.exploring.ascent.best_points", lambda *_: [Instance({"x": "0"})])
    found = maximize("x", {"x": (0, 1)})
    assert (found.exact, found.exact_bound) == ("1", "1")


def test_what_has_no_bound_gets_none():
    found = maximize("x", {"x": "0..inf"})
    assert found.bound is None and found.finding is None and "infinite" in found.notes[-1]


@pytest.mark.parametrize(
    ("value", "is_exact", "bounds"),
    [
        ("0", True, ["0"]),
        ("4/27", True, ["4/27", "0.149", "0.2"]),
        ("-0.36787944", False, ["-0.367879", "-0.367", "-0.3"]),
    ],
)
def test_the_bounds_to_try_lie_above_the_value(value, is_exact, bounds):
    assert upper_bounds(Fraction(value), is_exact, 8) == list(map(Fraction, bounds))


@pytest.mark.parametrize(
    ("expression", "options", "cause"),
    [
        ("x > 0", {}, "is a statement"),
        ("x", {"given": ["x^2 < 0"]}, "no case"),
        ("x", {"effort": 0}, "effort"),
    ],
)
def test_bad_input_is_refused_with_its_cause(expression, options, cause):
    with pytest.raises(InputError, match=cause):
        maximize(expression, **options)
