"""The sympy view says what the table of quantities says."""

import pytest
import sympy

from verify.symbolic.evaluation import evaluate
from verify.symbolic.model import Expect, If, SymbolicModel, symbol, to_sympy
from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.quantities import QUANTITIES

p, t, k, T = map(symbol, ("p", "t", "k", "T"))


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
    assert {x.name for x in function.free_symbols} <= {"a", "b", "gamma", "T", "B"}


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
    assert SymbolicModel(Model("beta(x,1)")).expression("expect(x, x)").free_symbols == {symbol("x")}


def test_terms_keep_their_quantities_and_exact_numbers():
    assert str(to_sympy(parse("mu(t, k) <= 2.8% + ln(N)"))) == "mu(t, k) <= log(N) + 7/250"
    with pytest.raises(InputError, match="no counterpart"):
        to_sympy(parse("forall x: x > 0"))
