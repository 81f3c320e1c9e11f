"""A witness must meet every hypothesis, and what cannot be settled is `unknown`."""

from dataclasses import replace

import pytest
from flint import arb

from verify.symbolic.second_path import confirmation as quadrature
from verify.trusted.exact.decide import Decision, decide, decide_closed
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Instance, Model, Statement
from verify.trusted.model.problem import elaborate

CLASSES = Statement("U(t,k) <= 1/100", model=Model("g-decaying", "concave", "decaying(l1,l2)"))
MEMBER = Instance(
    {"t": "12", "k": "11", "T": "15", "G": "1000", "l1": "1", "l2": "1"},
    prior="10^-15*uniform + (1 - 10^-15)*beta(1,1001)",
    signal="1-(1-p)^2",
    utility="fully-effective",
)


def status(statement, *args, **members):
    return decide(elaborate(statement), Instance(*args, **members)).status


def test_members_that_meet_the_decay_inequalities_with_equality_are_admitted():
    assert decide(elaborate(CLASSES), MEMBER).status == "fails"


@pytest.mark.parametrize(
    "change",
    [
        {"values": {**MEMBER.values, "G": "999.999"}},
        {"values": {**MEMBER.values, "l1": "1.000001"}},
        {"values": {**MEMBER.values, "l2": "0.999999"}},
        {"values": {**MEMBER.values, "k": "13"}},
        {"values": {**MEMBER.values, "t": "23/2"}},
        {"values": {**MEMBER.values, "z": "1"}},
        {"values": {"t": "12"}},
        {"prior": None},
        {"prior": "any"},
        {"prior": "beta(1.000001,5)"},
        {"prior": "0.999*uniform + 0.001*atom(0)"},
        {"prior": "density(if(p < 1/2, 2, 1))"},
        {"prior": "beta(1,z)"},
        {"signal": "p^1.000001"},
        {"signal": "p/2"},
        {"utility": "risky(1/2)"},
        {"utility": "reduction(2)"},
    ],
    ids=str,
)
def test_a_near_miss_is_inadmissible(change):
    assert decide(elaborate(CLASSES), replace(MEMBER, **change)).status == "inadmissible"


def test_an_instance_cannot_override_a_concrete_model():
    statement = Statement("mu(1,0) == 1/3", model=Model(prior="uniform"))
    assert status(statement) == "holds"
    assert status(statement, prior="beta(2,1)") == status(statement, signal="p^2") == "inadmissible"


def test_a_mixture_cannot_hide_a_negative_density():
    assert status(Statement("mean(1) <= 1"), prior="density(p - 0.45)/2 + uniform/2") == "inadmissible"


def test_the_detail_shows_the_numbers():
    decision = decide(elaborate(Statement("x*y <= x + y")), Instance({"x": "5/2", "y": "2"}))
    assert decision == Decision("fails", "5 <= 9/2 is false", -0.5)
    with pytest.raises(TypeError):
        bool(decision)


def test_undefined_hypotheses_and_conclusions_differ():
    assert status(Statement("a/(b - 1) == 4"), {"a": "1", "b": "1"}) == "undefined"
    assert status(Statement("a == 0", ("a/(b - 1) == 4",)), {"a": "1", "b": "1"}) == "inadmissible"


def test_an_open_hypothesis_leaves_the_case_unknown():
    tie = "integral(4/(1 + y^2), y, 0, 1) == pi()"
    assert status(Statement("x > 0", (tie,)), {"x": "-1"}) == "unknown"
    assert status(Statement("x > 0", (tie, "x > -1")), {"x": "-1"}) == "inadmissible"


def test_a_value_may_be_irrational():
    assert status(Statement("l < 1/2", ("l == ln(1/a)",)), {"l": "ln(2)", "a": "1/2"}) == "fails"


def test_a_gap_in_a_chosen_function_does_not_make_a_statement_ill_posed():
    statement = Statement("f(0) + f(1) > 0", functions=("f(x)",))
    assert status(statement, functions={"f(x)": "1/x"}) == "unknown"
    assert status(statement, functions={"f(1)": "1"}) == "unknown"
    assert status(statement, functions={"f(1)": "1", "f(0)": "-1"}) == "fails"
    assert status(statement, functions={"f(x)": "1/x", "f(0)": "0"}) == "holds"
    assert status(statement, functions={"f(1)": "1", "f(2/2)": "2", "f(0)": "0"}) == "inadmissible"
    assert status(statement) == "inadmissible"
    slope = Statement("slope(1) >= 0", model=Model(utility="standard"))
    assert status(slope, {"T": "1"}, utility="sqrt(p)") == "unknown"


def test_a_table_is_a_function_on_the_whole_line():
    statement = Statement("nondecreasing(f(p))", functions=("f(x)",))
    assert status(statement, functions={"f(x)": "x", "f(1/2)": "0"}) == "fails"


def test_a_computed_ball_settles_only_strict_comparisons():
    def outcome(text):
        problem = elaborate(Statement(text, model=Model(prior="uniform")))
        computed = dict.fromkeys(["optimum", "algorithm_1"], lambda setting, values: arb(0.25, 1e-9))
        return decide(problem, Instance({"T": "2", "B": "1/2"}), computed).status

    assert [outcome("optimum() < B"), outcome("optimum() == algorithm_1()")] == ["holds", "unknown"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("ln(2) < 1", True), ("2^10 < 1000", False), ("1/0 > 0", None), ("x == x", None), ("s(0) == 0", None),
     ("expect(1) == 1", None), ("atomless()", None), ("f(1) == f(1)", None)],
)  # fmt: skip
def test_closed_formulas(text, expected):
    assert decide_closed(parse(text)) is expected


def test_mpmath_confirms_a_witness_and_objects_to_a_wrong_decision(monkeypatch):
    problem = elaborate(Statement("risk(2) <= risk(1)"))
    witness = Instance(prior="density(p^3 + (1 - p)^3)")
    assert quadrature.confirm(problem, witness).agrees is True
    monkeypatch.setattr(quadrature, "decide", lambda *_: Decision("fails", ""))
    assert quadrature.confirm(elaborate(Statement("mu(2,1) <= mu(1,1)")), witness).agrees is False


def test_mpmath_confirms_a_divergence():
    assert (
        quadrature.confirm(elaborate(Statement("expect(1/p) > 0")), Instance(prior="uniform")).agrees is True
    )
