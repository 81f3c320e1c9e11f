"""A sympy formula means in a statement what it means in sympy, or is refused with advice."""

import json
import pickle
from dataclasses import replace

import pytest
import scipy.stats
import sympy as sp
from sympy import stats

from verify import Claim, InputError, Instance, Model, check, evaluate, recheck
from verify.symbolic.reading import read
from verify.symbols import B, E, G, T, U, W, a, forall, k, mu, n, p, t

x, y, j = sp.symbols("x y j")
m = sp.Symbol("m", integer=True)
f = sp.Function("f")
POINT = {x: sp.Rational(7, 5), y: sp.Rational(-2, 3), m: 3}


@pytest.mark.parametrize(
    "expression",
    [
        -x / y**2 + 3 * x / 2 - (x - y) ** -3 - 1,
        (-2) ** m * x ** -sp.Rational(3, 2) * 2**-x,
        sp.E**y * sp.pi + sp.log(x, 3) - sp.sqrt(x),
        sp.Abs(y) + sp.sign(y) + sp.floor(y) + sp.ceiling(y) + sp.Min(x, y, 1) + sp.Max(x, y),
        sp.binomial(x, m) + sp.factorial(m) + sp.gamma(y) + sp.beta(x, m) + sp.loggamma(x),
        sp.rf(x, m) + sp.ff(x, m) + sp.rf(y, m**2) + sp.ff(y, m**2) + sp.harmonic(m, 2),
        sp.erf(y) + sp.erfc(x) + sp.sinh(y) + sp.cosh(y) + sp.tanh(x),
        sp.Mod(x, y) + sp.frac(y) + sp.Heaviside(m - 3) + sp.KroneckerDelta(m, 3),
        sp.Piecewise(
            (1, (x < 0) | (y > 0)), (2, sp.Xor(x > 1, y > 1) & sp.Equivalent(x > 0, y < 0)), (3, True)
        ),
        sp.Sum(j**2, (j, 1, m)) + sp.Product(j + x, (j, 0, m)) + sp.Sum(j * x, (j, 0, x), (x, 0, m)),
        sp.Sum(j, (j, 7, m)) + sp.Product(j, (j, 7, m)) + sp.Sum(j, (j, 5, 1)),
        sp.Integral(j * p, (j, 0, p), (p, x, y)) + sp.Integral(sp.exp(-j), (j, 0, sp.oo)),
        sp.Integral((j + 3) * sp.DiracDelta(2 * j - 1) + sp.DiracDelta(j - y) + j, (j, 0, 1)),
        sp.Derivative(x**3 * y, x, 2, y) + sp.Subs(sp.Derivative(j**2, j), j, y) + sp.Subs(j * x, j, 2),
        sp.Symbol("E") + sp.E,
    ],
    ids=str,
)
def test_the_value_is_sympys(expression):
    point = {symbol: POINT.get(symbol, 2) for symbol in expression.free_symbols}
    wanted = (
        expression.doit().subs(point).doit()
        if expression.has(sp.Derivative)
        else expression.subs(point).doit()
    )
    assert float(evaluate(expression, at=point)) == pytest.approx(float(wanted), rel=1e-13)


def test_crossed_limits_count_only_where_they_can_cross():
    gauss = sp.Eq(sp.Sum(j, (j, 1, m)), m * (m + 1) / 2)
    assert Claim("mine", gauss).shows.startswith("sum(j, j, 1, m) - sum(j, j, m + 1, 0) ==")
    assert Claim("mine", gauss, [m >= 0]).shows.startswith("sum(j, j, 1, m) ==")
    assert Claim("mine", sp.Sum(n(t, j), (j, k, t)) >= n(t, k)).shows == "sum(n(t, j), j, k, t) >= n(t, k)"


def test_assumptions_become_hypotheses_and_symbols_match_by_name():
    z, count = sp.Symbol("x", positive=True), sp.Symbol("c", integer=True, nonnegative=True)
    claim = Claim("mine", z + count > y, [x > 2 * y])
    assert (claim.given, claim.integers) == (("x > 2*y", "c >= 0", "x > 0"), ("c",))
    assert replace(claim, given=[]).given == ("c >= 0", "x > 0")
    assert Claim("mine", "x > 0", model=Model(stats.Beta("P", 1, count + 1))).given == ("c >= 0",)
    assert read(forall(z * y > 0, z)) == "forall x: x > 0 implies x*y > 0"


def test_a_guard_comes_before_what_it_guards():
    assert read(sp.And(1 / x > 0, sp.Ne(x, 0))) == "x != 0 and 1/x > 0"


def test_definitions_functions_and_instances():
    v = sp.Function("v")
    claim = Claim("mine", v(t) >= f(x), functions=[f(x)], where={v(t): E(p**2, t, 0)}, integers=[x])
    assert (claim.functions, claim.where, claim.integers) == (("f(x)",), {"v(t)": "E(p^2, t, 0)"}, ("x",))
    case = Instance({x: sp.Rational(1, 3), "y": 0.1}, {f(x): x**2}, prior=stats.Beta("P", 2, 3))
    assert case == Instance({"x": "1/3", "y": "0.1"}, {"f(x)": "x^2"}, prior="beta(2, 3)")


def test_a_verdict_and_its_certificate_hold_plain_text(tmp_path):
    finding = check(sp.Implies(x > 1, x**2 > x))
    finding.save(path := tmp_path / "proof.json")
    assert finding.verdict == "proved" and json.loads(path.read_text())["claims"][0]["statement"][
        "given"
    ] == ["x > 1"]
    assert isinstance(recheck(path)[-1].statement.model, Model)
    assert isinstance(check(x**2 > x).witness, Instance)


def test_a_proof_script_takes_sympy_and_latex():
    def script(proof):
        proof.let({y: x**2})
        proof.done([proof.have(y > x), proof.have(r"x \cdot y > y")])

    assert check(Claim("mine", x**3 > x, [x > 1], proof=script)).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        (x == y, "Eq"),
        (sp.Symbol("x", real=True) ** 2 >= 0, "evaluate=False"),
        (sp.sin(x) <= 1, "sympy's sin"),
        (f(x) ** 2 >= 0, r'functions=\["f\(x\)"\]'),
        (x + 1, "not a statement"),
        (sp.Eq(x, sp.I), "real"),
        (sp.Symbol("q", prime=True) > y, "assumptions of q"),
        (sp.Eq(sp.Symbol("q", imaginary=True), y), "assumptions of q"),
        (sp.Symbol("x y") > 0, "needs a name"),
        (sp.Dummy("x") > x, "Dummy"),
        (sp.Sum(1 / j**2, (j, 1, sp.oo)) < x, "infinite"),
        (sp.Integral(sp.DiracDelta(x), (x, 0, 1)) > y, "at an end"),
        (sp.Integral(x, x) > 0, "both of its limits"),
        (stats.Beta("P", 1, 2) > x, "prior"),
        (mu, "give it its arguments"),
        ([x > 0], "not list"),
        (None, "not NoneType"),
    ],
    ids=str,
)
def test_bad_input_gets_advice(statement, advice):
    with pytest.raises(InputError, match=advice):
        check(statement)


def test_a_rounded_float_leaves_a_note():
    assert read(x > 0.1) == "x > 1/10" and not Claim("mine", x > 0.1).notes
    assert "Rational" in Claim("mine", x > 1 / 3).notes[0]


@pytest.mark.parametrize(
    "prior",
    [
        lambda: stats.Beta("P", 2, 3),
        lambda: stats.Uniform("P", 0, 1),
        lambda: stats.Uniform("P", sp.Rational(1, 4), sp.S.Half),
        lambda: stats.Bernoulli("P", sp.Rational(1, 3)),
        lambda: stats.FiniteRV("P", {sp.Rational(1, 5): sp.Rational(1, 4), sp.S.Half: sp.Rational(3, 4)}),
        lambda: stats.ContinuousRV(x, 2 * x, sp.Interval(0, 1)),
        lambda: scipy.stats.beta(0.028, b=0.35),
        lambda: scipy.stats.beta(2, 3, loc=0.1, scale=0.5),
        lambda: scipy.stats.uniform(0.2, 0.3),
        lambda: scipy.stats.powerlaw(3),
        lambda: scipy.stats.arcsine(),
        lambda: scipy.stats.triang(0.25),
        lambda: scipy.stats.truncnorm(-1, 3, loc=0.25, scale=0.25),
        lambda: scipy.stats.truncexpon(2, scale=0.5),
        lambda: scipy.stats.bernoulli(0.3),
        lambda: scipy.stats.rv_discrete(values=([0, 1], [0.25, 0.75])),
    ],
)
def test_a_random_variable_as_the_prior_keeps_its_mean(prior):
    variable = prior()
    mean = stats.E(variable) if isinstance(variable, sp.Basic) else variable.mean()
    assert float(evaluate("expect(p)", Model(variable))) == pytest.approx(float(mean))


@pytest.mark.parametrize(
    ("prior", "advice"),
    [
        (lambda: stats.Normal("P", 0, 1), r"\[0, 1\]"),
        (lambda: stats.Beta("P", 1, 2) / 2 + stats.Beta("Q", 2, 1) / 2, "mixture"),
        (lambda: scipy.stats.beta, "frozen"),
        (lambda: scipy.stats.beta(2, 3, scale=2), r"\[0, 1\]"),
        (lambda: scipy.stats.beta([1, 2], 3), "one finite number"),
        (lambda: scipy.stats.norm(), "norm is not read"),
        (lambda: 2 * x, "expression in p"),
        (lambda: 0.5, "cannot be float"),
    ],
)
def test_what_is_no_prior_is_refused(prior, advice):
    with pytest.raises(InputError, match=advice):
        Model(prior())


def test_a_family_whose_support_sympy_has_wrong():
    assert evaluate("expect(p)", Model(stats.Kumaraswamy("P", 2, 3))).exact == "16/35"


def test_a_model_in_sympy():
    model = Model(3 * (1 - p) ** G, sp.Lambda(x, x**2), p * (T - t), 2 * t, 1 - p / 2)
    assert model == Model("density(3*(1 - p)^G)", "p^2", "p*(T - t)", "2*t", "1 - p/2")
    assert pickle.loads(pickle.dumps(model)) == model


def test_the_quantities_see_the_models_variables():
    assert read((2 * mu(t, k)).diff(a)) == "2*diff(mu(t, k), a)"
    assert read(mu(t, k).diff(sp.Symbol("a", positive=True))) == "diff(mu(t, k), a)"
    assert read((W(t) + B).subs(B, B / 2)) == "B/2 + subs(W(t), B, B/2)"
    assert read(U(t, k).subs({t: 2, T: 5})) == "subs(U(2, k), T, 5)"
    assert mu(t, k).diff(B) == 0 and mu(t, k).subs(T, 3) == mu(t, k)


def test_an_integrand_keeps_its_variable():
    assert E(p * x, t, k).subs(p, 1) == E(p * x, t, k)
    assert read(E(p * x, t, k).subs(x, p)) == "E(of(p*p1, p1), t, k)"
    summed = sp.Sum(E(sp.Piecewise((1, p < j / 3), (0, True)), 2, j), (j, 0, 2))
    assert read(summed) == "sum(E(if(p < j/3, 1, 0), 2, j), j, 0, 2)"
