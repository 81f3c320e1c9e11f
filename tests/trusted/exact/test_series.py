"""Long sums and products: right, and stopped by the work limit as their numbers grow."""

from fractions import Fraction
from math import factorial

import mpmath
import pytest
from flint import fmpq

from verify import evaluate
from verify.trusted.errors import Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.forms import TooLarge
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model


@pytest.mark.parametrize("last", [-1, 0, 1, 2, 32, 33, 200])
def test_every_term_counts_once(run, last):
    harmonic = sum(Fraction(1, j) for j in range(1, last + 1))
    assert run(f"sum(1/j, j, 1, {last})") == fmpq(harmonic.numerator, harmonic.denominator)
    assert run(f"prod(j, j, 1, {last})") == factorial(max(last, 0))


@pytest.mark.parametrize(
    "text",
    [
        "prod(sqrt(j) + 1, j, 2, 60)",
        "sum(1/j^300, j, 1, 2000)",
        "sum(binomial(20000, j), j, 9000, 11000)",
        "binomial(sqrt(2) + sqrt(3) + pi() + ln(2), 200)",
        "expect(prod(p + j, j, 1, 2000))",
    ],
)
def test_growing_numbers_are_charged_for(text):
    with pytest.raises(TooLarge, match="work"):
        Evaluator(parse_model(Model("uniform")), max_work=200_000).exact(parse(text))


def test_digits_do_not_wait_for_a_common_denominator():
    expected = mpmath.fsum(1 / (mpmath.sqrt(j) + 1) for j in range(2, 61))
    assert evaluate("sum(1/(sqrt(j) + 1), j, 2, 60)", digits=12).decimal == mpmath.nstr(expected, 12)


def test_a_long_sum_of_roots_is_enclosed():
    n = 200_000
    euler_maclaurin = 2 / 3 * n**1.5 + n**0.5 / 2 + mpmath.zeta(-0.5) + n**-0.5 / 24
    found = Evaluator(parse_model(Model())).value(parse(f"sum(sqrt(j), j, 1, {n})"), bits=40)
    assert float(found) == pytest.approx(float(euler_maclaurin), rel=1e-12)


def test_a_tie_between_long_sums_is_settled_term_by_term(run):
    assert run("sum(sqrt(j), j, 1, 2100) == sum(sqrt(i + 1), i, 0, 2099)") is True


@pytest.mark.parametrize("body", ["sqrt(j) + 1/(j - 150)", "sqrt(j) + sqrt(99 - j)^0"])
def test_a_long_sum_is_undefined_if_one_term_is(run, body):
    with pytest.raises(Undefined):
        run(f"sum({body}, j, 1, 2100)")
