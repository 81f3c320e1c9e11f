"""The two facts that define optimum() in proofs hold of the number that the solver computes."""

from fractions import Fraction
from random import Random

import pytest
from scipy.optimize import linprog

from verify import Model, evaluate
from verify.trusted.errors import Rejected
from verify.trusted.kernel import optimum, rules
from verify.trusted.kernel.definedness import normal_form
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse
from verify.trusted.model.setting import parse_model

from .reference import World

T, BUDGET = 3, Fraction(1, 5)
CELLS = [(t, k) for t in range(1, T + 1) for k in range(t + 1)]
MODELS = [
    Model("beta(1,2)"),
    Model("atom(1/2)/2 + uniform/2", "p^2", "risky(1/2)"),
    Model("uniform", survival="1-p/2"),
]


def arriving(x):
    w = {(1, 0): 1, (1, 1): 1}
    for t, k in CELLS[2:]:
        w[t, k] = sum(w[t - 1, j] - x[t - 1, j] for j in (k - 1, k) if 0 <= j < t)
    return w


def holds(model, formula, x):
    tables = {"f": Macro(("t", "k"), parse("h(1, t, k)")), "g": Macro(("t", "k"), parse("h(u(p, t), t, k)"))}
    values = {
        f"{name}({t}, {k})": str(table[t, k])
        for name, table in (("x", x), ("w", arriving(x)))
        for t, k in CELLS
    }
    best = Macro((), parse(evaluate("optimum()", model, {"T": T, "B": BUDGET}).exact))
    return World({"T": T, "B": BUDGET}, values, model=model).outcome(
        expand(formula, {**tables, "optimum": best})
    )


def table(model, integrand):
    return [
        Fraction(evaluate(f"h({integrand}, t, k)", model, {"t": t, "k": k, "T": T}).exact) for t, k in CELLS
    ]


@pytest.mark.parametrize("model", MODELS)
def test_no_feasible_policy_earns_more(model):
    random, (feasible, bounded) = Random(0), parse(optimum.FACTS["optimum-greatest"]).args
    policies = [{cell: Fraction(random.choice([0, 0, 0, 1, 2]), 4) for cell in CELLS} for _ in range(25)]
    met = [x for x in policies if holds(model, feasible, x)]
    assert 3 <= len(met) < len(policies)
    assert all(holds(model, bounded, x) for x in met)


@pytest.mark.parametrize("model", MODELS)
def test_the_programmes_best_policy_earns_the_optimum(model):
    units = [arriving({cell: int(cell == one) for cell in CELLS}) for one in CELLS]
    full = arriving(dict.fromkeys(CELLS, 0))
    rows = [
        [(cell == one) + full[cell] - w[cell] for one, w in zip(CELLS, units, strict=True)] for cell in CELLS
    ]
    earnings = [-value for value in table(model, "u(p, t)")]
    best = linprog(earnings, [*rows, table(model, "1 + 0*T")], [*full.values(), BUDGET])
    assert -best.fun == pytest.approx(
        float(Fraction(evaluate("optimum()", model, {"T": T, "B": BUDGET}).exact))
    )


def test_the_attained_policy_is_feasible_in_the_same_sense():
    attained = parse(
        optimum.FACTS["optimum-attained"].replace("best_arriving", "w").replace("best_treated", "x")
    )
    feasible, bounded = parse(optimum.FACTS["optimum-greatest"]).args
    assert str(feasible).endswith(str(attained.args[1].args[0]))
    assert attained.args[1].args[1].args == bounded.args
    assert rules.axiom("optimum-attained").formula.free == {"T", "B", "f()", "g()"}


def test_the_optimum_of_another_model_is_another_number():
    texts = ("optimum()", "subs(optimum(), B, B/2)", "subs(optimum(), T, T + 1)")
    models = (Model(), Model(signal="p^2"), Model(utility="risky(1/2)"), Model(survival="1 - p/2"))
    assert len({normal_form(parse(text), parse_model(model)) for text in texts for model in models}) == 12
    with pytest.raises(Rejected, match="one observation a step"):
        normal_form(parse("optimum()"), parse_model(Model(observations="2*t")))
