"""Values that sympy, mpmath or Arb get wrong when they are asked in the obvious way."""

import signal
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq

from verify import evaluate
from verify.symbolic.second_path.floating import Floating
from verify.trusted.errors import InputError
from verify.trusted.exact import balls
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

NELS = Model(prior="beta(0.028,0.35)")
KERNEL = "integral(p^(0.028 - 1)*(1 - p)^(0.35 - 1), p, 0, 1)"


def test_a_singular_beta_integral_is_positive():
    assert evaluate("integral(p^(7/250 - 1)*(1 - p)^(-1/2), p, 0, 1)", digits=4).decimal == "37.08"


def test_a_beta_integral_with_a_whole_exponent_is_rational():
    expected = Fraction(250, 7)
    for j in range(1, 30):
        expected *= j / (j + Fraction(7, 250))
    assert evaluate("integral(p^(7/250 - 1)*(1 - p)^29, p, 0, 1)").fraction == expected


def test_finite_sums_are_added_exactly():
    assert evaluate("sum(binomial(60, k)/2^60, k, 0, 60)").exact == "1"
    assert evaluate("sum(binomial(2, k)*k^2, k, 0, n)", at={"n": 1}).exact == "2"
    symbolic = evaluate("sum(binomial(2, k)*k^2, k, 0, n)").closed_form
    assert symbolic.subs(dict.fromkeys(symbolic.free_symbols, 1)).doit() == 2


@pytest.mark.parametrize("text", ["(1 - x^2)/(1 - x) - (1 + x)", "(x - 1)/(x - 1)", "0*(1/(x - 1))"])
def test_nothing_cancels_before_it_is_defined(text):
    with pytest.raises(InputError, match="division by zero"):
        evaluate(text, at={"x": 1})


def test_names_that_sympy_reserves_are_plain_variables():
    assert (
        evaluate("beta + gamma + N + E + I", at=dict.fromkeys(["beta", "gamma", "N", "E", "I"], 2)).exact
        == "10"
    )
    assert len(evaluate("beta + gamma + N + E + I").closed_form.free_symbols) == 5


def test_both_paths_get_the_kernel_that_is_singular_at_both_ends():
    assert evaluate(KERNEL, digits=12).decimal == "38.0826043697"
    assert float(Floating(parse_model(NELS), {}).value(parse(KERNEL))) == pytest.approx(
        38.0826043697, abs=1e-10
    )


def test_a_polynomial_tail_is_not_cut_short():
    assert evaluate("integral(1000/(x + 1000)^2, x, 0, inf)").exact == "1"
    assert evaluate("integral(2/(pi()*(1 + x^2)), x, 0, inf)", digits=25).decimal == "1." + "0" * 24


def test_exp_is_enclosed(run):
    with ctx.workprec(300):
        assert run("exp(3893924827815215/2^50)").contains(arb(fmpq(3893924827815215, 2**50)).exp())


def test_global_precision_is_neither_read_nor_changed():
    before = mpmath.mp.prec, ctx.prec
    usual = evaluate("E(exp(p), 2, 1)", NELS, digits=30)
    assert (mpmath.mp.prec, ctx.prec) == before
    with ctx.workprec(5), mpmath.workprec(5):
        assert evaluate("E(exp(p), 2, 1)", NELS, digits=30) == usual


def test_a_ball_around_zero_decides_nothing_and_has_a_square(run):
    around_zero = arb(0, 1)
    assert balls.ball_sign(around_zero) is None
    assert balls.whole_power(around_zero, 2).contains(1)
    assert run("max(0, sqrt(1 + 10^-100) - 1) > 0")


def test_a_decimal_is_exact():
    assert evaluate("x", at={"x": "0.028"}).fraction == Fraction(7, 250)


def test_a_root_is_integrated_away_from_its_branch_cut():
    assert evaluate("integral(sqrt(x), x, 1, 4)").exact == "14/3"
    assert evaluate("integral(sqrt(1 + x^2)*x, x, 0, sqrt(3))", digits=20).decimal == "2." + "3" * 19


def test_a_beta_function_below_the_range_of_floats():
    assert evaluate("integral(p^493*(1 - p)^589, p, 0, 1)", digits=2).decimal == "5.2e-326"


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
def test_an_interrupt_inside_arb_s_quadrature_comes_out_as_itself():
    value = Evaluator(parse_model(Model())).exact(parse("integral(x^x, x, 0, 1)"))
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for step in range(1, 6):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, step / 200)
                balls.ball(value, 1000 + step)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
