"""A symbolic form says what it takes for granted, and is refused where it has no value at all."""

import pytest
import sympy

from verify import evaluate
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Model

BETA = Model(prior="beta(a,b)")


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("(1 - x^2)/(1 - x)", ["1 - x != 0"]),
        ("sqrt(x)^2 + exp(ln(y))", ["x >= 0", "y > 0"]),
        ("x^(-1/2)*x^(3/2)", ["x >= 0", "x != 0"]),
        ("x^k", ["k >= 0 or x != 0"]),
        ("sum(j^2, j, 2, n)", ["integer(n)"]),
        ("sum(j^2, j, 2, t) + 2^x + x^2/3", []),
        ("if(x > 0, x, 0/0)", ["if(x > 0, x, 0/0) is defined"]),
        ("if(1 < 2, x, 1/x)", []),
        ("integral(x^c, x, 0, 1)", ["integral(x^c, x, 0, 1) is defined", "c > -1"]),
        ("expect(1/p)", ["a > 0", "b > 0", "expect(1/p) is defined", "a > 1"]),
        ("expect((a - 1)/p)", ["a > 0", "b > 0", "expect((a - 1)/p) is defined", "a > 1"]),
        ("diff(x^c, x, c)", ["diff(x^c, x, c) is defined", "c != 0"]),
        ("expect(p^2)", ["a > 0", "b > 0"]),
    ],
)
def test_conditions_are_listed(text, conditions):
    assert list(evaluate(text, BETA if "expect" in text else Model()).conditions) == conditions


def test_a_model_that_could_not_be_checked_is_a_condition():
    conditions = "; ".join(evaluate("mu(2,1)", Model("density(p^c)", "d*p")).conditions)
    assert "p^c is non-negative" in conditions and "s(p) <= 1" in conditions


@pytest.mark.parametrize(
    "text",
    ["x + sqrt(-1)^2", "x*(-8)^(1/3)", "x + 1/(1/0)", "x*integral(1/y, y, -1, 1)", "binomial(x, 1/2)", "x/0"],
)
def test_an_undefined_part_is_not_simplified_away(text):
    with pytest.raises(InputError, match="undefined"):
        evaluate(text)


@pytest.mark.parametrize(
    "body", ["a*abs(x)", "if(x == 0, 0, a*x)", "a*sign(x)*abs(x)", "x^k", "binomial(x, k)"]
)
def test_a_derivative_at_a_kink_is_left_unevaluated(body):
    found = evaluate(f"diff({body}, x, 0)")
    assert found.exact is None and found.closed_form.has(sympy.Derivative)


@pytest.mark.parametrize(
    ("text", "expression"),
    [
        ("x + floor(exp(10^-300)*10^300) - 10^300", "x + 1"),
        ("x*sign(ln(1 + 10^-300) - 10^-300)", "-x"),
        ("if(ln(6) == ln(2) + ln(3), x, y)", "x"),
    ],
)
def test_the_numbers_in_a_symbolic_form_are_compared_exactly(text, expression):
    assert evaluate(text).expression == expression
