"""The meaning of the statement language, case by case."""

import pytest
from flint import fmpq

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

TRUE = [
    "0^0 == 1 and (-2)^3 == -8 and (-1)^(-3) == -1 and 8^(2/3) == 4",
    "binomial(1/2, 2) == -1/8 and binomial(3, -1) == 0 and binomial(3, 5) == 0 and binomial(-2, 3) == -4",
    "sum(j, j, 3, 1) == 0 and prod(j, j, 3, 1) == 1",
    "1 == 1 or 1/0 == 1",
    "if(1 > 2, ln(0), 5) == 5",
    "sqrt(2)*sqrt(3) == sqrt(6) and ln(6) == ln(2) + ln(3) and exp(ln(3)/2) == sqrt(3)",
    "1/(1 + sqrt(2)) == sqrt(2) - 1",
    "normal_cdf(1) + normal_cdf(-1) == 1",
    "floor(exp(3)) == 20 and floor(-sqrt(2)) == -2 and integer(sqrt(2)^2) and not integer(ln(2))",
    "exp(pi()*sqrt(163)) < 640320^3 + 744",
    "forall x: exp(x) >= 1 + x",
    "forall x in [0, inf]: ln(1 + x) >= x/(1 + x)",
    "forall x in [0, sqrt(2)]: x^2 <= 2",
    "forall x in [1, 0]: 1/0 > 1",
    "exists x in [0, 2]: x^3 == 2",
    "exists x in [0, 2]: exp(x) == 2 + x",
    "forall x: forall y: x^2 + y^2 >= 2*x*y",
    "forall x in [0, 1]: exists y in [0, 1]: x + y == 1",
    "forall x in [0, 1]: forall y in [x, 1]: (1 - y)^(5/2) <= (1 - x)^(5/2)",
    "forall x in [0, 1]: integral(1 - 2*p, p, 0, x) >= 0",
    "forall j in 1..10^12: j^2 >= j",
    "forall j in 1/2..5/2: j == 1 or j == 2",
    "concave(1 - (1 - p)^(3/2)) and concave(min(2*p, 1))",
    "concave(sqrt(p)) and concave(if(p > 0, 1, 0))",
    "nondecreasing(if(p >= 1/3, 1, p)) and nondecreasing(floor(3*p))",
    "nonincreasing(exp(-x), x, -inf, inf)",
    "continuous(if(p > 0, p*ln(p), 0)) and continuous(p^p)",
    "continuous(if(p > 0, (exp(p) - 1 - p)/p^2, 1/2))",
    "diff(abs(x)^3, x, 0) == 0 and diff(diff(x^3, x), x, 2) == 12 and diff(x^x, x, 1) == 1",
    "integrable(1/sqrt(p)) and integrable(1/(x*ln(x)^2), x, 2, inf) and integrable(exp(-x^2), x, -inf, inf)",
    "integral(x, x, 1, 0) == -1/2 and integral(1/x, x, 1, 2) == ln(2)",
    "integral(x*exp(-x), x, 0, inf) == 1",
]
FALSE = [
    "forall x in [0, 1]: x > 0",
    "forall x in [0, 1]: (x - 1/3)^2 > 0",
    "forall x in [0, 2]: (x^2 - 2)^2 >= 10^-40",
    "forall x: exp(x) > 1 + x",
    "forall x in [0, 1]: 10^-15 + x^1000*(1 - x) >= 10^-14*x",
    "exists x: x^2 < 0",
    "forall x in [0, 1]: forall y in [0, 1]: exp(x*y) <= 1 + x + y/2",
    "forall j in 0..inf: j^2 > j",
    "convex(min(2*p, 1))",
    "concave(if(p < 1/2, p, p + 10^-30))",
    "concave(if(p > 0, 0, 1))",
    "nondecreasing(if(p == 1/2, 0, p))",
    "nondecreasing((p - 1/2)^3 - 10^-30*p)",
    "continuous(sign(p))",
    "bounded(if(p > 0, ln(p), 0))",
    "differentiable(abs(x), x, 0)",
    "differentiable(sign(x)*sqrt(abs(x)), x, 0)",
    "differentiable(if(x == 0, 1, x), x, 0)",
    "integrable(1/p)",
    "integrable(1/(x*ln(x)), x, 2, inf)",
    "integrable(1/x, x, -1, 1)",
]
UNDEFINED = [
    "0^(-1) > 0",
    "(-8)^(1/3) < 0",
    "1/(sqrt(2)^2 - 2) > 0",
    "0*ln(0) == 0",
    "binomial(2, 1/2) > 0",
    "sum(j, j, 0, 1/2) > 0",
    "1/0 == 1 or 1 == 1",
    "forall x in [0, 2]: (1 - x^2)/(1 - x) == 1 + x",
    "forall x in [0, 2]: 1/(x^3 - 2) > 100",
    "exists x in [0, 1]: x == 0 or 1/(x - 1) > 0",
    "forall j in 1..5: 1/(j - 5) > 0",
    "bounded(1/p)",
    "nonincreasing(p + 0/(3*p - 1))",
    "diff(abs(x), x, 0) == 0",
    "diff(x^(3/2), x, 0) == 0",
    "integral(1/x, x, -1, 1) == 0",
    "expect(1/p) > 0",
    "expect(sqrt(p - 1/2)) > 0",
]


@pytest.mark.parametrize("text", TRUE)
def test_true(run, text):
    assert run(text) is True


@pytest.mark.parametrize("text", FALSE)
def test_false(run, text):
    assert run(text) is False


@pytest.mark.parametrize("text", UNDEFINED)
def test_undefined(run, text):
    with pytest.raises(Undefined):
        run(text)


def test_an_equality_that_algebra_misses_is_left_open(run):
    for relation in ("==", "!=", "<", ">="):
        with pytest.raises(Undecided):
            run(f"integral(4/(1 + x^2), x, 0, 1) {relation} pi()")


def test_a_model_function_sees_its_parameter_bound(run):
    assert run("sum(s(1/2), x, 1, 1) + s(1/2)", signal="x*p", x="1/2") == fmpq(3, 4)
    assert run("sum(E(p + t, 1, 0), t, 1, 2)") == 3 + fmpq(2, 3)


def test_no_float_enters(run):
    with pytest.raises(InputError, match="not exact"):
        run("x", x=0.028)


def test_work_is_bounded_and_the_same_each_time():
    setting, term = parse_model(Model(prior="beta(2,3)")), parse("risk(6) + sum(mu(9, j), j, 0, 9)")
    first, second = Evaluator(setting), Evaluator(setting)
    assert first.value(term) == second.value(term)
    assert first.work == second.work
    with pytest.raises(Undecided, match="work"):
        Evaluator(setting, max_work=first.work - 1).value(term)
