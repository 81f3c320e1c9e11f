"""Closed forms, exact fractions, correct digits, and bad input."""

from fractions import Fraction

import mpmath
import pytest
import sympy

from verify import InputError, Model, Statement, evaluate, symbols
from verify.trusted.model.problem import elaborate

NELS = Model(prior="beta(0.028,0.35)")
BETA = Model(prior="beta(a,b)")
POWER = "1-(1-p)^gamma"
POINT = {"a": "2/5", "b": "7/3", "gamma": "3/2", "t": "4", "k": "1", "T": "7", "B": "1/3", "E": "5"}


@pytest.fixture
def mp():
    context = mpmath.MPContext()
    context.dps = 90
    return context


def test_the_posterior_mean_under_a_beta_prior():
    result = evaluate("mu(t,k)", Model(prior="beta(a,b)"))
    assert (result.expression, result.exact, result.decimal) == ("(a + k)/(a + b + 2*t - 1)", None, None)
    assert {"a > 0", "k <= t"} <= set(result.conditions)


@pytest.mark.parametrize("text", ["mu(t,k)", "n(t,k)", "U(t,k)", "var(t)", "E(p^2,t,k)", "tail(3,1)", "W(1)"])
@pytest.mark.parametrize(
    ("prior", "signal"),
    [("beta(a,b)", "p"), ("beta(1,b)", POWER), ("beta(a,b)", POWER), ("0.3*beta(2,b)+0.7*atom(a)", "p")],
)
def test_closed_forms_agree_with_the_evaluator(text, prior, signal):
    assert not agrees_everywhere(text, Model(prior, signal)).has(sympy.Integral)


def agrees_everywhere(text, model):
    """In sympy, and read back from sympy and from the printed text. Returns the closed form."""
    found = evaluate(text, model)
    closed = found.closed_form
    point = {x: sympy.Rational(POINT[x.name]) for x in closed.free_symbols}
    used = elaborate(Statement(f"{text} == 0", model=model)).variables
    wanted = pytest.approx(float(evaluate(text, model, {name: POINT[name] for name in used})), rel=1e-12)
    assert float(closed.subs(point).doit()) == wanted
    for form in (closed, found.expression):
        assert float(evaluate(form, at=point)) == wanted
    return closed


@pytest.mark.parametrize(
    ("text", "model"),
    [
        ("diff(mu(t,k), a)", BETA),
        ("diff(n(t,k), b)", BETA),
        ("subs(U(t,k), T, T + 1) + subs(mu(t,k), a, 2*b)", BETA),
        ("subs(W(1), B, B/2)", BETA),
        ("subs(best_time(), T, 3)", Model("uniform")),
        ("mu(t,k) + n(t,k) + U(t,k)", Model("beta(a,b)", observations="2*t + 1", survival="(1-p)^gamma")),
        ("alive(3) + n(2,1)", Model("beta(a,b)", survival="1 - p/2")),
        ("Gamma(a + 2)/Gamma(a) + Beta(a, b) + factorial(t) + ceil(b) + log2(a) + log(a, b)", Model()),
        ("sum(1/j, j, t, k) + prod(j, j, t, k) + prod(2, j, t, k) + sum(j^2, j, t, k)", Model()),
        ("normal_cdf(a) + E*exp(1)", Model()),
    ],
)
def test_more_closed_forms(text, model):
    agrees_everywhere(text, model)


def test_a_closed_form_is_in_plain_symbols_or_in_ones_own():
    a, own = sympy.Symbol("a"), sympy.Symbol("a", positive=True)
    assert evaluate("mean(1)", BETA).closed_form.diff(a) != 0
    found = evaluate(own * symbols.mean(1), BETA)
    assert own in found.closed_form.free_symbols and a not in found.closed_form.free_symbols


@pytest.mark.parametrize(
    "text", ["sqrt(pi())*Gamma(7/250)/Gamma(66/125)", "E(sqrt(p),1,0)", "E(ln(p),1,0)", "normal_cdf(1)"]
)
def test_a_constant_is_printed_so_that_it_reads_back(text):
    found = evaluate(text, NELS)
    assert evaluate(found.expression, NELS).decimal == found.decimal


def test_values_convert(mp):
    third, root, digits = (
        evaluate("1/3"),
        evaluate("sqrt(2)", digits=3),
        evaluate("integral(x^x, x, 1, 2)", digits=40),
    )
    assert (float(third), float(root)) == (1 / 3, 2**0.5)
    assert (sympy.sympify(third), sympy.sympify(root)) == (sympy.Rational(1, 3), sympy.sqrt(2))
    assert mp.mpf(third) == mp.mpf(1) / 3 and abs(mp.mpf(digits) - mp.quad(lambda x: x**x, [1, 2])) < 1e-39
    assert str(sympy.sympify(digits)) == digits.decimal
    assert evaluate("3*x", at={"x": third}).exact == "1"
    with pytest.raises(InputError, match="not a number"):
        float(evaluate("x + 1"))


def test_a_quantity_of_ones_own():
    where = {"v(t, k)": "E(p^2, t, k) - mu(t, k)^2"}
    assert evaluate("v(1, 0)", Model("uniform"), where=where).exact == "1/18"


def test_a_closed_sum_is_zero_when_it_is_empty():
    closed = evaluate("sum(j^2, j, 2, n)").closed_form
    (n,) = closed.free_symbols
    assert [closed.subs(n, x) for x in (-3, 1, 2, 4)] == [0, 0, 4, 29]


def test_fractions_at_long_times_and_huge_parameters():
    assert evaluate("mu(1000,300)", NELS).fraction == Fraction("300.028") / Fraction("1999.378")
    huge = evaluate("mu(5,3)", Model(prior="beta(10^15,10^15-1)"))
    assert huge.fraction == Fraction(10**15 + 3, 2 * 10**15 + 8)


def test_a_tail_prior_is_rational_for_a_fractional_gamma():
    t, k, G, gamma = 1000, 400, 20, Fraction(3, 2)
    start, expected = G + t + gamma * (t - k), Fraction(1)
    for j in range(k + 1):
        expected *= (start + j * gamma) / (start + 1 + j * gamma)
    result = evaluate("1 - mu(t,k)", Model("beta(1,G+1)", POWER), {"t": t, "k": k, "G": G, "gamma": gamma})
    assert result.fraction == expected


@pytest.mark.parametrize(("t", "k"), [(1, 0), (1000, 300)])
def test_digits_on_the_prior_that_is_singular_at_both_ends(mp, t, k):
    a, b, half = mp.mpf(7) / 250 + k, mp.mpf(7) / 20 + 2 * t - 1 - k, mp.mpf(1) / 2
    below = half * mp.betainc(a, b, 0, half) - mp.betainc(a + 1, b, 0, half)
    references = {
        "ln(p)": mp.psi(0, a) - mp.psi(0, a + b),
        "ln(1 - p)": mp.psi(0, b) - mp.psi(0, a + b),
        "sqrt(p)": mp.beta(a + half, b) / mp.beta(a, b),
        "exp(p)": mp.hyp1f1(a, a + b, 1),
        "1/(1 + p)": mp.hyp2f1(1, a, a + b, -1),
        "abs(p - 1/2)": a / (a + b) - half + 2 * below / mp.beta(a, b),
        "min(p, 1/2)": half - below / mp.beta(a, b),
    }
    for integrand, reference in references.items():
        found = evaluate(f"E({integrand}, {t}, {k})", NELS, digits=40)
        assert found.exact is None
        assert found.decimal == mp.nstr(reference, 40, strip_zeros=False), integrand


def test_digits_under_a_very_narrow_prior(mp):
    found = evaluate("expect(ln(p))", Model(prior="beta(10^15,10^15)"), digits=30).decimal
    assert found == mp.nstr(mp.psi(0, 10**15) - mp.psi(0, 2 * 10**15), 30, strip_zeros=False)


def test_a_kink_at_the_peak_of_a_very_narrow_prior(mp):
    a = mp.mpf(10) ** 15
    reference = mp.exp(-2 * a * mp.ln(2) - mp.ln(a) - 2 * mp.loggamma(a) + mp.loggamma(2 * a))
    found = evaluate("expect(abs(p - 1/2))", Model(prior="beta(10^15,10^15)"), digits=12)
    assert float(found.decimal) == pytest.approx(float(reference), rel=1e-11)


def test_an_integrand_that_cancels_at_the_singular_end(mp):
    a, b = mp.mpf(7) / 250, mp.mpf(7) / 20
    reference = mp.hyp2f2(1, a, 2, a + b, 1)
    assert evaluate("expect((exp(p) - 1)/p)", NELS, digits=20).decimal == mp.nstr(
        reference, 20, strip_zeros=False
    )


@pytest.mark.parametrize(
    ("text", "digits", "decimal"),
    [
        ("2/3", 5, "0.66667"),
        ("-1/8", 15, "-0.125"),
        ("1200", 15, "1200"),
        ("0.99996", 4, "1.000"),
        ("9.9995 - sqrt(2)/10^14", 4, "9.999"),
        ("9.9995 + sqrt(2)/10^14", 4, "10.00"),
        ("10^20/3", 3, "3.33e+19"),
        ("sqrt(2)/1000", 4, "0.001414"),
        ("sqrt(10^40 + 1) - 10^20", 3, "5.00e-21"),
        ("exp(-10^15)", 3, "1.49e-434294481903252"),
    ],
)
def test_decimals_are_correctly_rounded(text, digits, decimal):
    assert evaluate(text, digits=digits).decimal == decimal


def test_digits_without_an_enclosure_say_so(mp):
    found = evaluate("expect(ln(-ln(p)))", Model(prior="uniform"), digits=10)
    assert (found.decimal, found.certified) == (mp.nstr(-mp.euler, 10), False)
    assert evaluate("expect(ln(1 + p^2))", Model(prior="uniform")).certified


def test_irrational_exponents_are_certified(mp):
    a, b, c = mp.mpf(7) / 250, mp.mpf(7) / 20, mp.sqrt(2)
    cases = [
        ("expect(p^sqrt(2))", NELS, mp.beta(a + c, b) / mp.beta(a, b)),
        ("expect(p^2*(1 - p)^(-sqrt(2)/5))", NELS, mp.beta(a + 2, b - c / 5) / mp.beta(a, b)),
        ("mu(3,1)", Model("beta(ln(2),sqrt(2))"), (mp.ln(2) + 1) / (mp.ln(2) + c + 5)),
        ("n(1,1)", Model("uniform", "1-(1-p)^sqrt(2)"), c / (c + 1)),
        ("h(1,60,50)", Model("uniform", "1-(1-p)^sqrt(2)"), mp.beta(60 / c + 10, 51) / c),
        # Floating-point quadrature steps over this peak.
        ("expect(p^sqrt(2) + 10^7*exp(-10^14*(p - 1/3)^2))", Model("uniform"), c - 1 + mp.sqrt(mp.pi)),
    ]
    for text, model, reference in cases:
        found = evaluate(text, model, digits=40)
        assert (found.decimal, found.certified) == (mp.nstr(reference, 40, strip_zeros=False), True), text


def test_an_irrational_exponent_that_diverges_has_no_value():
    with pytest.raises(InputError, match="undefined|cannot be evaluated"):
        evaluate("expect(p^(-sqrt(2)))", Model("uniform"))


def test_a_rational_in_disguise_is_exact():
    assert evaluate("1/(1 + sqrt(2)) - sqrt(2) + 1/3").exact == "-2/3"


@pytest.mark.parametrize(
    ("text", "model", "at", "cause"),
    [
        ("mu(t,k)", NELS, {"t": "2", "k": "3"}, "k <= t"),
        ("mu(t,0)", NELS, {"t": "1.5"}, "integer"),
        ("mu(2,1)", NELS, {"z": "1"}, "variable z"),
        ("x", NELS, {"x": "nan"}, "not a real number"),
        ("9^9^9^9", NELS, {}, "too large"),
        ("x^x^x^x", NELS, {"x": "9"}, "too large|cannot be evaluated"),
        ("sum(j, j, 1, 10^9)", NELS, {}, "more than"),
        ("sign(integral(ln(x), x, 0, 1) + 1 + 10^-300)", NELS, {}, "could not be shown equal"),
        ("x*floor(exp(10^6))", NELS, {}, "integer part"),
        ("abs(x*(exp(exp(exp(100))) - 1))", NELS, {}, "too long"),
        ("integral(1/(x*ln(x)^2), x, 2, inf)", NELS, {}, "too slowly"),
        ("integral(x^(10^10), x, a, 3)", NELS, {}, "too large"),
        ("subs(x^(10^10), x, 3*a)", NELS, {}, "too large"),
        ("diff(a*x^(10^11), x, 2)", NELS, {}, "too large"),
        ("optimum()", NELS, {"T": "4"}, "value to B"),
        ("risk(5000)", NELS, {}, "work"),
        ("1 < 2", NELS, {}, "statement"),
        ("W(1)", NELS, {"T": "3", "B": "2"}, "B <= 1"),
        ("E(1/p, 1, 0)", NELS, {}, "diverges"),
        ("mu(2,1)", Model(prior="atom(0)"), {}, r"n\(2, 1\) > 0"),
        ("mu(2,1)", Model(prior="beta(a,1)"), {"a": "-1"}, "positive"),
        ("mu(2,1)", Model(prior="density(p - 1/3)"), {}, "negative"),
        ("mu(2,1)", Model(prior="density(1/p)/2 + uniform/2"), {}, "no finite integral"),
        ("mu(2,1)", Model("uniform", "4.0001*p*(1-p)"), {}, r"must lie in \[0, 1\]"),
        ("mu(2,1)", Model("uniform", POWER), {"gamma": "-1"}, "gamma > 0"),
        ("U(2,1)", Model("uniform", "p", "ln(p)"), {"T": "3"}, "bounded"),
    ],
)
def test_bad_input_names_its_cause(text, model, at, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(text, model, at)
