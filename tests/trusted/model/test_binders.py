"""A binder, or a definition's parameter, gives its value to the quantities that read that name."""

import pytest

from verify import Claim, InputError, Instance, Model, check
from verify.trusted.exact.decide import decide
from verify.trusted.kernel.definedness import normal_form
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Statement
from verify.trusted.model.problem import elaborate
from verify.trusted.model.setting import parse_model


def test_a_derivative_in_T_is_not_taken_at_an_assumed_time():
    assert check("diff(T*alive(t),T,1) == 1", ["T == 5"]).verdict == "refuted"


def test_a_definitions_parameter_reaches_into_the_model():
    assert check(Claim("c", "F(1/10) == F(9/10)", where={"F(B)": "W(1)"})).verdict == "refuted"


@pytest.mark.parametrize(
    ("bound", "plain", "model"),
    [
        ("subs(treated(t, k), B, B/2)", "min(B/2, tail(t, k)) - min(B/2, tail(t, k + 1))", Model()),
        ("subs(u(x, t), T, T + 1)", "1 - (1 - x)^(T + 1 - t)", Model()),
        ("subs(s(x), g, 2*g)", "1 - (1 - x)^(2*g)", Model(signal="1 - (1 - p)^g")),
        ("subs(alive(t), j, 1/2)", "(1/2)^(t - 1)", Model("atom(j)")),
        ("subs(tail(1, 0) + n(1, 1), j, j/2)", "1 + j/2", Model("atom(j)")),
        ("subs(expect(p), a, 2)", "integral(p^2, p, 0, 1)/integral(p, p, 0, 1)", Model("beta(a, 1)")),
    ],
)
def test_the_kernel_reads_the_new_value(bound, plain, model):
    setting = parse_model(model)
    assert normal_form(parse(bound), setting) == normal_form(parse(plain), setting)


def test_the_new_value_must_meet_the_models_hypotheses():
    problem = elaborate(Statement("subs(mean(1), a, a - 1) > 0", model=Model("beta(a, b)")))
    assert "a - 1 > 0" in map(str, problem.ranges)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (Statement("diff(mean(1), G) < 0", model=Model("g-decaying")), "class of priors"),
        (Statement("subs(W(1), T, 2) > 0", model=Model(utility="standard")), "class of utilities"),
        (Statement("expect(mean(1), a) > 0", model=Model("beta(a, b)")), "another name"),
        (Statement("F(B) > 0", where=(("F(x)", "subs(x*W(1), B, 1/2)"),)), "cannot depend on B"),
        (Statement("F(W(1)) > 0", where=(("F(x)", "sum(x, B, 1, 1)"),)), "cannot depend on B"),
        (Statement("F(j) > 0", (), Model("atom(j1)"), where=(("F(x)", "sum(x*mean(j), j, 1, 2)"),)), "clash"),
        (Statement("diff(F, x) > 0", where=(("F", "x^2"),)), "make x a parameter"),
    ],
)
def test_what_cannot_take_a_new_value_is_refused(statement, cause):
    with pytest.raises(InputError, match=cause):
        elaborate(statement)


def test_a_name_that_a_statement_declares_wins():
    assert check(Claim("c", "survival(2) == 4", where={"survival(x)": "x^2"})).verdict == "proved"
    assert check(Claim("c", "Gamma(1) == 1", functions=["Gamma(x)"])).verdict == "refuted"


def test_a_derivative_at_the_edge_of_a_parameter_is_not_called_ill_posed():
    problem = elaborate(Statement("diff(mean(1), x) == 1", model=Model("atom(x)")))
    assert [decide(problem, Instance({"x": x})).status for x in ("1/2", "1")] == ["holds", "unknown"]


def test_an_abbreviation_cannot_be_declared_an_integer():
    with pytest.raises(InputError, match="assume integer"):
        elaborate(Statement("x > 0", integers=("x",), where=(("x", "y/2"),)))
