"""The screen's balls enclose the rigorous values, and its truth values agree with the rigorous ones."""

from fractions import Fraction
from itertools import product

import pytest
from flint import arb, fmpq

from verify.search.local.sampler import screening
from verify.search.screen.formulas import Screen
from verify.search.screen.numbers import Doubtful
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.builtins import CALLS
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import Term
from verify.trusted.model.setting import parse_model

VALUES = {"T": Fraction(9), "B": Fraction(1, 7), "x": Fraction(-2, 3), "a": Fraction(2)}
MODELS = [
    Model("beta(0.028, 0.35)"),
    Model("10^-15*uniform + (1 - 10^-15)*beta(1, 1001)", "1 - (1 - p)^2"),
    Model("1/3*atom(0) + 1/3*atom(1 - 10^-18) + 1/3*beta(3, 2)", "min(1, 3*p)", "risky(1/2)"),
    Model("density(if(1/5 <= p <= 1/2, 1, 0))", "1 - (1 - p)^3", "reduction(2)"),
    Model("beta(1, 10^15)", "1 - (1 - p)^2"),
    Model("beta(1/2, 3)", observations="2*t + 1", survival="1 - p/2"),
]
QUANTITIES = [
    "n(4, 2)",
    "mu(5, 5)",
    "U(3, 1)",
    "stilde(2, 0)",
    "alive(6)",
    "tail(5, 2)",
    "treated(3, 3)",
    "W(1)",
    "W(4)",
    "cutoff(5)",
    "slope(2)",
    "E(diff(u(z, 2), z, p), 2, 1)",
    "E((p - mean(2))^2, 2, 2)",
    "tstar(3, 2)",
    "optimum()",
    "best_time()",
    "subs(W(2), B, B/2) + subs(W(2), T, 3) + W(2)",
]


def both(model, text):
    setting, term = parse_model(model), parse(text)
    values = {name: fmpq(*value.as_integer_ratio()) for name, value in VALUES.items()}
    return (
        Screen(values, setting, [term]),
        Evaluator(setting, VALUES, computed=COMPUTED),
        term,
    )


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_each_quantity_is_enclosed_closely(model):
    for text in QUANTITIES:
        screen, evaluator, term = both(model, text)
        with screening():
            estimate, exact = arb(screen.value(term, screen.values)), arb(evaluator.value(term))
        assert estimate.overlaps(exact), text
        assert estimate.rad() <= 1e-3 * abs(exact).upper(), text


@pytest.mark.parametrize(
    "entry", [e for e in CALLS.values() if e.ball and not e.formula], ids=lambda e: e.name
)
def test_each_built_in_has_its_rigorous_value_on_numbers_and_along_a_range(entry):
    for arguments in product(("-2", "-1/2", "0", "1", "3", "7/2"), repeat=entry.arity):
        screen, evaluator, term = both(Model("uniform"), f"{entry.name}({', '.join(arguments)})")
        moving = ", ".join(f"{x} + 0*z" if not index else x for index, x in enumerate(arguments))
        along = parse(f"integral({entry.name}({moving}), z, 0, 1)")
        with screening():
            try:
                exact = arb(evaluator.value(term))
            except Undefined:
                for undefined in (term, along):
                    with pytest.raises((Undefined, Doubtful)):
                        screen.value(undefined, screen.values)
                continue
            assert arb(screen.value(term, screen.values)).overlaps(exact), term
            assert abs(screen.value(along, screen.values) - exact) < 1e-9, along


def test_what_the_screen_does_not_know_is_left_in_doubt():
    screen, _, body = both(Model("uniform"), "x")
    with pytest.raises(Doubtful):
        screen.value(Term("limit", (body, body, body), "x"), screen.values)
    with pytest.raises(Doubtful):
        screen.settled(Term("periodic", (body, body, body), "x"))


@pytest.mark.parametrize(
    "text",
    [
        "subs(mu(2, 1), a, 2*a) > mu(2, 1)",
        "diff(mean(2), a) < 1/100",
        "diff(W(2), B, 1/100) > 1/2",
        "concave(W(2), B, 1/100, 1)",
        "nonincreasing(alive(3), a, 1, 5)",
        "convex(var(1), a, 1/10, 5)",
        "forall T in 2..4: W(2) > 0",
        "exists B in [1/10, 1]: W(1) > 1/3",
        "sum(W(1), T, 1, 3) < W(1)",
    ],
)
def test_a_binder_reaches_the_model(text):
    screen, evaluator, term = both(Model("beta(a, 3)"), text)
    with screening():
        assert screen.settled(term).holds == evaluator.truth(term)


def test_a_sharp_posterior_gets_finer_nodes():
    screen, _, term = both(Model("uniform"), "mu(3000, 1000) <= 1001/6001 + 10^-5")
    with screening():
        room = screen.settled(term)
    assert room.holds and not room.tied and abs(room.gap - 1e-5) < 1e-6


def test_on_the_coarse_prior_a_pair_is_in_either_order_with_chance_one_half():
    screen, _, term = both(Model("1/2*uniform + 1/2*beta(2, 3)"), "ordered(1)")
    screen.coarse = True
    with screening():
        assert abs(screen.value(term, screen.values) - 0.5) < 1e-12


@pytest.mark.parametrize(
    "text",
    [
        "x^3 < 0 and 0^0 == 1",
        "not (x > 0 and 1/0 > 0)",
        "x > 0 implies ln(x) > 0",
        "binomial(x, 2) == 5/9",
        "binomial(3, -1) > 0",
        "sum(j, j, 3, 2) == 0",
        "prod(j, j, 1, 4) != 24",
        "floor(x) == -1",
        "integer(3*x)",
        "forall y in [0, 1]: forall z in [y, 1]: y^2 <= z",
        "forall y in [0, 1]: y <= y^2",
        "forall y in [1, 0]: y > 5",
        "exists j in 1..5: j^2 == 16",
        "forall y: y^2 >= x",
        "concave(min(p, 1/3))",
        "convex(min(p, 1/3))",
        "nondecreasing(abs(p - 1/1000))",
        "continuous(if(p < 1/3, 0, 1))",
        "integral(exp(-y), y, 0, inf) < 1.001",
        "integral(1/sqrt(y), y, 0, 1) > 2.001",
        "diff(y^3, y, x) > 1.3",
        "atomless()",
    ],
)
def test_a_formula_has_its_rigorous_truth_value(text):
    screen, evaluator, term = both(Model("uniform"), text)
    with screening():
        assert screen.settled(term).holds == evaluator.truth(term)


@pytest.mark.parametrize(
    "text",
    [
        "1/(3*x + 2)",
        "x^(1/2)",
        "0^x",
        "ln(x)",
        "expect(1/p)",
        "diff(abs(y), y, 0)",
        "sum(1, j, 0, x)",
        "s(x)",
        "n(2, 3)",
        "W(10)",
        "subs(W(1), B, 2)",
        "integral(s(y), y, 0, 2)",
    ],
)
def test_what_is_undefined_gets_no_value(text):
    screen, _, term = both(Model("uniform"), text)
    with screening(), pytest.raises((Undefined, Doubtful)):
        screen.value(term, screen.values)
