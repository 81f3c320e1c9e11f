"""Quantities outside their ranges, and under a binder of one of the model's variables."""

from fractions import Fraction

import pytest
from flint import fmpq

from verify.symbolic.second_path.floating import Floating
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import read_functions
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

SETTING = parse_model(Model("beta(a,b)", "p", "partial(c)"))
AT = {"a": 2, "b": 3, "c": Fraction(1, 2), "T": 4, "B": Fraction(1, 5)}


def interpreters():
    return (Evaluator(SETTING, AT), Evaluator(SETTING, AT, shortcuts=False), Floating(SETTING, AT, digits=9))


@pytest.mark.parametrize(
    "text",
    [
        "s(2)", "n(2, 3)", "n(0, 0)", "h(1, 2, -1)", "alive(3/2)", "tail(2, 4)", "W(5)", "u(1/2, 5)",
        "misrank(2, 1/2, 2)", "integral(s(x), x, 0, 2)", "integral(s(x), x, 1, -1)", "sum(n(2, j), j, 0, 3)",
        "E(s(2*p), 1, 1)", "diff(s(x), x, 2)", "subs(s(x), x, -1)", "subs(W(1), B, 2)", "subs(W(3), T, 2)",
        "subs(mean(1), a, 0)", "subs(U(1, 1), c, 2)", "sum(mean(1), b, 0, 1)", "diff(U(1, 1), c, 2)",
        "risk(0)", "if(exists x in [0, 2]: s(x) > 0, 1, 0)", "if(concave(W(1), B, 0, 1), 1, 0)",
    ],
)  # fmt: skip
def test_outside_its_ranges_a_quantity_has_no_value(text):
    for interpreter in interpreters():
        with pytest.raises(Undefined):
            interpreter.value(parse(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("diff(s(x), x, 1)", "1"),
        ("slope(1)", "3/2"),
        ("sum(if(j <= 1, n(1, j), 0), j, 0, 3)", "1"),
        ("diff(mu(3, 1), a)", "7/100"),  # of (a + 1)/(a + b + 5)
        ("diff(diff(mean(1), a), b)", "-1/125"),
        ("diff(u(1/2, 3), c, 1)", "1/2"),
        ("diff(T*alive(2), T, 1)", "3/5"),
        ("subs(mean(1), a, a + 1) - mean(1)", "1/10"),
        ("subs(subs(mean(1), a, b), b, 7)", "1/2"),
        ("subs(expect(p), a, 1)", "1/4"),
        ("E(subs(mean(1), a, 1)*p, 1, 1)", "1/8"),
        ("subs(E(u(p, 1), 1, 1), T, 2) + E(u(p, 1), 1, 1)*0", "1/4"),
        ("sum(W(1), T, 1, 2)", "1/20"),
        ("subs(treated(1, 1), B, 1) + treated(1, 1)", "3/5"),
        ("integral(treated(1, 1), B, 1/5, 1)", "3/10"),
        ("if(concave(W(2), B, 1/100, 1) and not convex(W(2), B, 1/100, 1), 1, 0)", "1"),
        ("if(exists T in 1..3: W(1) == 0, 1, 0)", "1"),
    ],
)
def test_a_bound_value_reaches_inside_the_model(text, value):
    *rigorous, floating = (interpreter.value(parse(text)) for interpreter in interpreters())
    assert rigorous == [fmpq(value)] * 2
    assert float(floating) == pytest.approx(float(Fraction(value)), rel=1e-7)


def test_a_derivative_in_a_power_of_the_signal_needs_no_closed_form():
    setting, term = parse_model(Model("beta(1/2,3)", "1-(1-p)^g")), parse("diff(mu(1, 1), g)")
    exact, floating = (kind(setting, {"g": 2}).value(term) for kind in (Evaluator, Floating))
    assert float(exact) == pytest.approx(float(floating), rel=1e-9)


def test_the_posterior_mean_rises_in_a_and_falls_in_b(run):
    def holds(shape, name):
        return run(f"{shape}(mu(3, 1), {name}, 1/10, 10)", "beta(a,b)", a=1, b=2)

    assert holds("nondecreasing", "a") and holds("nonincreasing", "b")
    assert not holds("nonincreasing", "a") and not holds("convex", "a")


def test_a_definition_s_own_variables_are_not_the_model_s(run):
    assert run("tail(1, 0)", "atom(j)", shortcuts=False, j="1/3") == 1
    assert run("tail(1, 1)", "atom(j)", shortcuts=False, j="1/3") == fmpq(1, 3)


def test_an_algorithm_is_run_at_the_bound_horizon():
    evaluator = Evaluator(SETTING, AT, computed={"optimum": lambda setting, values: values["T"] ** 2})
    assert evaluator.value(parse("subs(optimum(), T, T + 1) - optimum()")) == 9
    with pytest.raises(Undecided):
        evaluator.value(parse("diff(optimum(), B)"))


def test_what_an_instance_chose_does_not_follow_a_binder():
    functions = read_functions({"f(x)": "T*x"}, {"f": ("x",)})
    assert Evaluator(SETTING, AT, functions).value(parse("subs(f(1) + W(1), T, 1)")) == 4
    evaluator = Evaluator(SETTING, AT, chosen=frozenset({"shape"}))
    with pytest.raises(Undecided):
        evaluator.value(parse("subs(mean(1), a, 1)"))


@pytest.mark.parametrize(
    "model",
    [
        Model("beta(2,3)", observations="2*t - 1"),
        Model("beta(1,3)", "1-(1-p)^2", observations="t + 1"),
        Model("1/2*beta(2,1) + 1/2*atom(1/3)", survival="1 - p/2", observations="t - 1"),
        Model("beta(1,2)", survival="(1-p)^2"),
    ],
    ids=str,
)
def test_shortcuts_and_the_second_path_follow_the_dynamics(model):
    setting, at = parse_model(model), {"T": 3, "B": Fraction(1, 4)}
    fast, plain = (Evaluator(setting, at, shortcuts=shortcuts) for shortcuts in (True, False))
    for text in ("mu(2, 1)", "tail(2, 1)", "W(2)", "cutoff(2)", "best_time()", "risk(2)", "strict_risk(1)"):
        assert fast.value(parse(text)) == plain.value(parse(text)), text
    assert fast.value(parse("tail(2, 0) - alive(2)")) == 0
    assert float(Floating(setting, at, digits=9).value(parse("W(2)"))) == pytest.approx(
        float(fast.value(parse("W(2)")))
    )


def test_a_cell_under_other_dynamics(run):
    # The integral of (1 - p/2)*3*p*(1 - p)^2.
    assert run("n(2, 1)", observations="t + 1", survival="1 - p/2") == fmpq(1, 5)


def test_a_whole_budget_treats_everyone(run):
    assert run("W(2000)", "beta(0.028,0.35)", T=2000, B=1) == 0
    assert run("W(3)", "beta(2,3)", T=5, B=1) == run("W(3)", "beta(2,3)", shortcuts=False, T=5, B=1)
