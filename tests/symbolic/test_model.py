"""The sympy view says what the table of quantities says."""

import mpmath
import pytest
import sympy
from sympy import stats

from verify import InputError, Model, SymbolicModel, check, evaluate, to_sympy
from verify.symbolic.algebra.conversion import Expect
from verify.symbolic.algebra.vocabulary import If
from verify.symbols import B, G, T, a, b, k, mu, n, p, t, tstar
from verify.trusted.model.quantities import COMPUTED, QUANTITIES

TAIL = Model(stats.Beta("P", 1, G + 1), signal=p)


def added(summand, limits):
    return sum(summand.subs(limits[0], j) for j in range(limits[1], limits[2] + 1))


def integrated(expression):
    """With each integral of a polynomial done by its antiderivative."""

    def value(integral):
        x, low, high = integral.limits[0]
        antiderivative = sympy.Poly(integral.function, x).integrate().as_expr()
        return antiderivative.subs(x, high) - antiderivative.subs(x, low)

    return expression.replace(lambda part: isinstance(part, sympy.Integral), value)


@pytest.mark.parametrize("name", QUANTITIES)
def test_every_quantity_has_a_view_with_no_stray_variable(name):
    function = SymbolicModel(Model("beta(a,b)", "1-(1-p)^gamma")).quantity(name)
    assert {x.name for x in function.free_symbols} <= {
        "a",
        "b",
        "gamma",
        "T",
        "B",
        *["G"] * (name in COMPUTED),
    }


@pytest.mark.parametrize("text", ["mu(2,1)", "U(2,0)", "var(2)", "stilde(1,1)", "tail(2,1)"])
def test_sympy_integrates_the_view_to_the_evaluators_value(text):
    model = Model("0.75*density(1 + p) + 0.25*atom(1/3)", "p^2", "partial(1/2)")
    viewed = integrated(SymbolicModel(model).expression(text).subs(T, 4).replace(sympy.Sum, added))
    assert str(viewed) == evaluate(text, model, {"T": 4}).exact


def test_the_three_options_as_functions():
    view = SymbolicModel(Model("density(1 - p)", "noisy(1/10)", "risky(1/2)"))
    assert integrated(view.prior(p)).expand() == 2 - 2 * p
    assert view.signal(0) == sympy.Rational(1, 10)
    assert view.utility(p, t) == sympy.S.Half - (1 - p) ** (T - t)
    assert view.posterior(1, 1)(1) == 0
    assert integrated(sympy.Integral(view.posterior(2, 1)(p), (p, 0, 1))) == 1


def test_classes_stay_unspecified():
    mean = SymbolicModel(Model(signal="increasing")).expression("mu(t,k)")
    assert mean.has(Expect) and mean.free_symbols == {t, k} and "s(p)" in str(mean)


def test_a_condition_stays_inside_its_integral():
    risk = SymbolicModel(Model("uniform")).expression("ordered(p1)")
    assert risk.has(If) and not risk.free_symbols


def test_a_bound_variable_captures_no_parameter_of_the_prior():
    assert SymbolicModel(Model("beta(x,1)")).expression("expect(x, x)").free_symbols == {sympy.Symbol("x")}


def test_terms_keep_their_quantities_and_exact_numbers():
    assert str(to_sympy("mu(t, k) <= 2.8% + ln(N)")) == "mu(t, k) <= log(N) + 7/250"


def test_the_defining_integrals_can_be_done_and_evaluated():
    integrals = SymbolicModel(TAIL).expression(mu(3, 1))
    assert integrals.has(sympy.Integral) and sympy.simplify(integrals.doit()) == 2 / (G + 7)
    assert abs(integrals.subs(G, 5).evalf(50) - sympy.Rational(1, 6)) < 1e-50
    for module in ("scipy", "mpmath"):
        assert sympy.lambdify(G, integrals, module)(5) == pytest.approx(1 / 6)


def test_welfare_and_risk_can_be_done_and_evaluated():
    view = SymbolicModel(Model("uniform"))
    for text, at in (("W(2)", {T: 4, B: sympy.Rational(1, 3)}), ("risk(1)", {})):
        written, wanted = view.expression(text).subs(at), sympy.sympify(evaluate(text, view.model, at))
        assert written.doit() == wanted and abs(written.evalf(30) - wanted) < 1e-29


def test_evalf_is_right_at_singular_ends():
    mean = SymbolicModel(Model("beta(0.028, 0.35)")).expression("expect(exp(p))").evalf(40)
    with mpmath.workdps(50):
        assert abs(mean - mpmath.hyp1f1(mpmath.mpf(7) / 250, mpmath.mpf(189) / 500, 1)) < 1e-39


def test_a_quantity_that_needs_no_model_can_be_done():
    assert tstar(G, 1).doit() == T / 2 + (G / 4 + sympy.Rational(3, 2)) * (2 * sympy.log(1 / B) + 1)
    assert tstar(4, 1).subs({T: 10, B: 1}).evalf() == 7.5
    assert mu(3, 1).doit() == mu(3, 1).evalf() == mu(3, 1)
    assert sympy.lambdify(t, 2 * mu(t, 0), [{"mu": lambda t, k: 1 / t}])(4) == 0.5


def test_an_atom_has_its_whole_mass_or_no_density():
    total = sympy.Integral(SymbolicModel(Model("atom(1/3)/4 + 3/4*uniform")).prior(p), (p, 0, 1))
    assert total.doit() == 1 and evaluate(total).exact == "1"
    at_an_end = SymbolicModel(Model("atom(0)/2 + uniform/2"))
    assert at_an_end.expression("expect(1 - p)").doit() == sympy.Rational(3, 4)
    with pytest.raises(InputError, match="at an end"):
        at_an_end.posterior(1, 0)


def test_the_posterior_is_a_beta_where_it_is_one():
    view = SymbolicModel(Model("beta(a, b)"))
    assert view.distribution(t, k).pspace.distribution.args == (a + k, b - k + 2 * t - 1)
    assert Model(view.distribution(3, 1)).prior == "beta(a + 1, b + 4)"


@pytest.mark.parametrize(
    "model",
    [
        Model("density(1 + p)"),
        Model("uniform", "p^2", survival="1 - p/2"),
        Model("atom(1/4)/3 + 2/3*atom(1/2)"),
    ],
    ids=str,
)
def test_the_posterior_has_the_posterior_mean(model):
    posterior = SymbolicModel(model).distribution(2, 1)
    assert str(stats.E(posterior)) == evaluate("mu(2, 1)", model).exact
    assert evaluate("expect(p)", Model(posterior)).exact == evaluate("mu(2, 1)", model).exact


def test_no_distribution_for_a_class_or_a_cell_out_of_range():
    with pytest.raises(InputError, match="one prior"):
        SymbolicModel().distribution(t, k)
    with pytest.raises(InputError, match="out of range"):
        SymbolicModel(TAIL).distribution(2, 3)


def test_the_recursion_is_proved():
    recursion = SymbolicModel().recursion()
    assert recursion.lhs == n(t + 1, k) and check(recursion).verdict == "proved"


@pytest.mark.parametrize("count", [0, 1, 4, 7])
def test_the_recursion_under_other_dynamics(count):
    model = Model("beta(2, 3)", "p^2", observations="2*t + 1", survival="1 - p/2")
    recursion = SymbolicModel(model).recursion()
    assert evaluate(recursion.lhs - recursion.rhs, model, {t: 2, k: count}).exact == "0"


def test_the_conditions_of_the_classes_go_back_into_check():
    view = SymbolicModel(Model("beta(1, 3)"))
    assert [check(view.g_decaying(G), model=view.model).verdict for G in (2, 1)] == ["proved", "refuted"]
    risky = SymbolicModel(Model("uniform", utility="risky(1/2)"))
    assert check(risky.utility_class("standard"), [T >= 1], model=risky.model).verdict == "refuted"
    with pytest.raises(InputError, match="not a class"):
        view.utility_class("fully-effective")


def test_a_closed_form_goes_back_into_check():
    view = SymbolicModel(TAIL)
    closed = view.closed_form(mu(t, k))
    assert check(sympy.Eq(mu(t, k), closed), model=TAIL).verdict == "proved"
    assert check(closed.diff(G) < 0, [G >= 0, k >= 0, t >= 1]).verdict == "proved"
    assert SymbolicModel(TAIL, {G: 5, t: 3}).closed_form(mu(t, 1)) == sympy.Rational(1, 6)
    assert SymbolicModel(TAIL, {G: a**2}).closed_form(mu(3, 1)) == 2 / (a**2 + 7)
