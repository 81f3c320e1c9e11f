import csv
import json
import signal
from fractions import Fraction

import pytest
import sympy

from proofs_check.report import figures
from verify import InputError, Model, evaluate, sweep, symbols

TAIL = Model(prior="beta(1, G + 1)")


def grid(over, **options):
    return [row.at["x"] for row in sweep("x", {"x": over}, **options).rows]


@pytest.mark.parametrize(
    ("over", "options", "points"),
    [
        ("0..1", {"points": 5}, ["0", "0.25", "0.5", "0.75", "1"]),
        ("0.001..1", {"points": 4}, ["0.001", "0.01", "0.1", "1"]),
        ("1..100:3:linear", {}, ["1", "50", "100"]),
        ("1..4:log:3", {}, ["1", "2", "4"]),
        ("5%, 1/3, sqrt(2), max(1, 2)", {}, ["0.05", "1/3", "sqrt(2)", "2"]),
        ((0, "pi()"), {"points": 3}, ["0", "1.6", "pi()"]),
        ("1..1.000002:3", {}, ["1", "1.000001", "1.000002"]),
        ("0.5..3.5", {"integers": ["x"]}, ["1", "2", "3"]),
        ("1..10^6:3", {"integers": ["x"]}, ["1", "1000", "1000000"]),
        (range(2), {}, ["0", "1"]),
        ([0.1, Fraction(1, 4)], {}, ["0.1", "0.25"]),
        (sympy.Interval(0, 1), {"points": 2}, ["0", "1"]),
    ],
)
def test_a_range_gives_these_points(over, options, points):
    assert grid(over, **options) == points


def test_each_row_is_what_evaluate_gives():
    found = sweep("W(2) - W(1)", {"B": "0.001..1:3", "G": [0, 20]}, at={"T": 10}, model=TAIL, digits=20)
    assert [tuple(row.at.values()) for row in found.rows][:3] == [
        ("0.001", "0"),
        ("0.001", "20"),
        ("0.032", "0"),
    ]
    for row in found.rows:
        value = evaluate("W(2) - W(1)", TAIL, {"T": 10, **row.at}, digits=20)
        assert (row.exact, row.decimal) == (value.exact, value.decimal)


def test_a_range_may_end_at_another_variable():
    found = sweep("mu(t, k)", {"k": "0..t", "t": "1..T"}, at={"T": 2}, model=Model(prior="uniform"))
    assert [row.exact for row in found.rows] == ["1/3", "2/3", "1/5", "2/5", "3/5"]


def test_sympy_latex_and_definitions_ask_the_same():
    over, at, model = {symbols.t: (1, 3)}, {symbols.k: 1}, Model(prior="uniform", survival="(1 - p)^2")
    asked = [(symbols.mu(symbols.t, symbols.k), None), (r"\mu_k^t", None), ("m(t)", {"m(t)": "mu(t, k)"})]
    for expression, where in asked:
        found = sweep(expression, over, at=at, model=model, where=where)
        assert [row.exact for row in found.rows] == ["2/3", "1/3", "2/9"]


def test_a_statement_says_where_it_holds_fails_and_has_no_meaning():
    found = sweep("1/x <= 1", {"x": "-1, 0, 1/2, 1, 3"}, given=["x != 3"])
    assert [(row.status, row.decimal, row.slack) for row in found.rows] == [
        ("holds", "1", 2),
        ("undefined", None, None),
        ("fails", "0", -1),
        ("holds", "1", 0),
        ("excluded", None, None),
    ]
    assert "It holds at 2 of 5 points, and fails at 1." in str(found)
    assert "1/x &lt;= 1" in found._repr_html_()


def test_the_result_does_not_depend_on_the_workers():
    alone, shared = (sweep("ln(x)", {"x": "-1..1"}, jobs=jobs, timeout=60).rows for jobs in (1, 2))
    assert alone == shared and {row.status for row in alone} == {"value", "undefined"}


def test_ctrl_c_keeps_the_points_that_are_done():
    def progress(stage, done, total):
        if done == 2:
            signal.default_int_handler(signal.SIGINT, None)

    found = sweep("x", {"x": "1..4:4"}, progress=progress)
    assert found.interrupted and [row.decimal for row in found.rows] == ["1", "2", None, None]


@pytest.mark.parametrize(
    ("expression", "over", "options", "cause"),
    [
        ("x", {}, {"at": {"x": 1}}, "needs a range"),
        ("x + y", {"x": "0..1"}, {}, "a value or a range for y"),
        ("x", {"x": "0..1", "z": "0..1"}, {}, "does not depend on z"),
        ("x", {"x": "0..1"}, {"at": {"x": 1}}, "given twice"),
        ("x", {"x": "1..0"}, {}, "backwards"),
        ("x", {"x": "0..inf"}, {}, "finite ends"),
        ("x", {"x": "0,001..1"}, {}, "comma"),
        ("x", {"x": "0..1:log"}, {}, "positive"),
        ("x", {"x": "0..1:often"}, {}, ":POINTS"),
        ("x", {"x": "1,,2"}, {}, "cannot read"),
        ("x", {"x": 3}, {}, "a pair"),
        ("x*y", {"x": "0..y", "y": "0..x"}, {}, "depend on each other"),
        ("x*y", {"x": "0..1:1000", "y": "0..1:1000"}, {}, "too many points"),
        ("mean(t)", {"t": "1..3"}, {}, "is a class"),
        ("mean(t)", {"t": "1, 3/2"}, {"model": Model(prior="uniform")}, "must be an integer"),
        ("W(1)", {"B": "2..3"}, {"model": Model(prior="uniform"), "at": {"T": 2}}, "B <= 1"),
    ],
)
def test_bad_input_is_refused_with_its_cause(expression, over, options, cause):
    with pytest.raises(InputError, match=cause):
        sweep(expression, over, **options)


def test_the_command_prints_json_and_writes_csv_and_a_plot(run, tmp_path):
    files = ["--csv", tmp_path / "a.csv", "--plot", tmp_path / "a.png"]
    result = run("sweep", "-1/x", "--over", "x=-1,0,2", "--json", "--jobs", 1, *files)
    rows = json.loads(result.stdout)["rows"]
    assert [(row["at"], row["decimal"]) for row in rows] == [
        ({"x": "-1"}, "1"),
        ({"x": "0"}, None),
        ({"x": "2"}, "-0.5"),
    ]
    table = list(csv.reader((tmp_path / "a.csv").read_text().splitlines()))
    assert table == [
        ["x", "decimal", "status"],
        ["-1", "1", "value"],
        ["0", "", "undefined"],
        ["2", "-0.5", "value"],
    ]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_three_ranges_are_refused_as_a_plot_before_any_work(run, tmp_path):
    ranges = [word for name in "xyz" for word in ("--over", f"{name}=0..1:40")]
    result = run("sweep", "x*y*z", *ranges, "--plot", tmp_path / "a.png")
    assert result.exit_code == 2 and "one or two ranges" in result.stderr


def test_one_range_is_drawn_as_a_curve_for_each_listed_value():
    (axes,) = figures.draw(sweep("x*y", {"x": "0.01..1:3", "y": [1, 2]})).axes
    curves = {line.get_label(): list(line.get_ydata()) for line in axes.lines if len(line.get_ydata())}
    assert axes.get_xscale() == "log" and curves == {"y = 1": [0.01, 0.1, 1], "y = 2": [0.02, 0.2, 2]}


def test_two_ranges_are_drawn_as_a_phase_diagram():
    (axes,) = figures.draw(sweep("x > 1/y", {"x": "0..2:3", "y": "0..1:2"})).axes
    assert axes.collections[0].get_array().tolist() == [[None] * 3, [0, 0, 1]]
