"""Random formulas over real ranges, against z3 and against plain evaluation at points."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import arb

from verify.symbolic.second_path.floating import Floating
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

SETTING = parse_model(Model(prior="beta(1/2,3/2)"))
GRID = [Fraction(step, 24) for step in range(25)]
PIECEWISE = ["{}+{}", "{}-{}", "{}*{}", "({})^2", "min({},{})", "max({},{})", "abs({})", "if({}<{},{},{})"]
ANALYTIC = ["exp({})", "ln(1+({})^2)", "sqrt(abs({}))", "{}/(1+({})^2)", "(1-x)^(3/2)*{}", "{}/{}", "ln({})"]


def expression(rng, depth, shapes, names="x"):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice([*names, *names, "1", "(1/2)", "(1/3)", "2"])
    shape = rng.choice(shapes)
    return "(" + shape.format(*(expression(rng, depth - 1, shapes, names) for _ in range(4))) + ")"


def outcome(text, **values):
    try:
        return Evaluator(SETTING, values, max_work=300_000).truth(parse(text))
    except Undefined:
        return "undefined"
    except Undecided:
        return None


def test_piecewise_polynomial_formulas_agree_with_z3():
    z3 = pytest.importorskip("z3")
    operations = {
        "+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b, "^": lambda a, _: a * a,
        "/": lambda a, b: a / b, "<": lambda a, b: a < b, "<=": lambda a, b: a <= b,
        "!=": lambda a, b: a != b, "abs": z3.Abs, "if": z3.If,
        "min": lambda a, b: z3.If(a < b, a, b), "max": lambda a, b: z3.If(a < b, b, a),
    }  # fmt: skip

    def translated(term):
        if not term.args:
            return z3.Real(term.name) if term.op == "var" else z3.RealVal(str(term.value))
        return operations[term.name or term.op](*map(translated, term.args))

    rng, answers = random.Random(1), []
    for _ in range(150):
        names = rng.choice(["x", "x", "xy"])
        left, right = (expression(rng, 5 - 2 * len(names) + rng.randrange(2), PIECEWISE, names) for _ in "ab")
        body = f"{left} {rng.choice(['<', '<=', '!='])} {right}"
        found = outcome("".join(f"forall {name} in [-1, 2]: " for name in names) + body)
        solver = z3.Solver()
        solver.add(z3.Not(translated(parse(body))), *(z3.And(x >= -1, x <= 2) for x in z3.Reals("x y")))
        assert found in (None, solver.check() == z3.unsat), body
        answers.append(found)
    assert min(answers.count(True), answers.count(False)) > 20 > answers.count(None)


def test_what_holds_on_a_range_holds_at_its_points():
    rng, confirmed = random.Random(2), 0
    for _ in range(60):
        f, g = (expression(rng, 2, PIECEWISE + ANALYTIC) for _ in "fg")
        claims = {
            f"forall x in [0, 1]: {f} <= {g}": lambda ys, zs: [z - y for y, z in zip(ys, zs, strict=True)],
            f"nondecreasing({f}, x, 0, 1)": lambda ys, _: [b - a for a, b in pairwise(ys)],
            f"concave({f}, x, 0, 1)": lambda ys, _: [2 * ys[i] - ys[i - 1] - ys[i + 1] for i in range(1, 24)],
        }
        for text, margins in claims.items():
            if (found := outcome(text)) not in (True, False):
                continue
            # Either answer says that the functions are defined throughout.
            evaluator, other = Evaluator(SETTING), g if "forall" in text else f
            heights = ([evaluator.value(parse(h), {"x": x}) for x in GRID] for h in (f, other))
            violated = any(margin < 0 for margin in margins(*heights))
            assert not (found and violated), text
            confirmed += found or violated
    assert confirmed > 100


def test_enclosed_integrals_agree_with_mpmath():
    rng, compared = random.Random(3), 0
    for _ in range(10):
        term = parse(f"expect({expression(rng, 2, PIECEWISE[:5] + ANALYTIC[:5])}, x)")
        exact = Evaluator(SETTING).value(term)
        assert float(exact) == pytest.approx(float(Floating(SETTING, {}, digits=10).value(term)), rel=1e-8), (
            term
        )
        compared += isinstance(exact, arb)
    assert compared >= 5


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        (
            "exists x in [-5, 10^6]: x*(x+10*pi()) == 0 and (exists y in [0,1]: exp(y)*(x+10*pi()) == 0)",
            False,
        ),
        ("forall x in [-3, 2*10^6]: forall y in [0,1]: x*(x+10*pi()) != 0 or exp(y)*(x+10*pi()) > 0", True),
        ("exists x in [-5, 10^6]: x*(x+10*pi()) == 0 and abs(x)*exp(x) == 0", True),
    ],
)
def test_a_root_of_a_product_is_not_a_root_of_each_factor(text, truth):
    assert outcome(text) is truth


def test_no_other_factor_vanishes_at_a_root():
    """Each first factor has one root in the range, where the second is positive."""
    rng, decided = random.Random(4), 0
    for _ in range(40):
        first = rng.choice(["x", "ln(x + 1)", "(x - 1/7)", "ln(x + 6/7)", "(exp(x) - 1)", "(x - ln(2))"])
        second = rng.choice(["(x + 10*pi())", "(x + sqrt(2))", "(exp(x) + x + 2)", "(x^2 + pi())"])
        inner = rng.choice([f"(exists y in [0, 1]: exp(y)*{second} <= 0)", f"sqrt(x + 2)*{second} == 0"])
        found = outcome(
            f"exists x in [-1/2, {rng.choice([3, 40, 10**6])}]: {first}*{second} == 0 and {inner}"
        )
        assert found in (False, None), (first, second, inner)
        decided += found is False
    assert decided > 30
