"""Each axiom holds, as the kernel reads it, on concrete instances that meet its premises."""

from functools import cache
from random import Random

import pytest

from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.kernel.formulas import implication
from verify.trusted.kernel.rules import axiom
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import conjuncts, subterms

from .reference import World
from .samples import FUNCTIONS, NUMBERS, OF_TWO, PRIORS

DRAWS, ENOUGH, FEWEST = 600, 40, 10
DENSITIES = ["1", "x", "1 - x", "x^2", "if(x >= 1/2, 1, 0)", "if(x < 1/2, 3, 1)", "if(x > 0, 1/sqrt(x), 0)"]
SLOPES = {
    "x^2": "2*x",
    "abs(x)": "sign(x)",
    "if(x > 0, 1, 0)": "0",
    "sqrt(abs(x))": "if(x == 0, 0, sqrt(abs(x))/2/x)",
}


def draw(random, formula):
    """Premises that tie one thing to another are met by design half of the time."""
    arities = {part.name: len(part.args) for part in subterms(formula) if part.name in ("f", "g", "w")}
    chosen = {name: random.choice(FUNCTIONS if arities[name] == 1 else OF_TWO) for name in sorted(arities)}
    prior, ops = random.choice(PRIORS), {part.op for part in subterms(formula)}
    if random.random() < 0.5 and "prior_density" in ops:
        chosen["w"] = random.choice(DENSITIES)
        prior = f"density({chosen['w'].replace('x', 'p')})"
    elif random.random() < 0.5 and {"diff", "integral"} <= ops:
        chosen["f"] = random.choice(list(SLOPES))
        chosen["g"] = f"{SLOPES[chosen['f']]} + ({chosen.get('w', 0)})"
    elif random.random() < 0.5 and "differentiable" in ops and "g" in chosen:
        chosen["g"] = f"if(x < 3, {chosen['f']}, 7)"
    functions = {f"{name}({'x' if arities[name] == 1 else 'j, x'})": body for name, body in chosen.items()}
    return World({name: random.choice(NUMBERS) for name in sorted(formula.free)}, functions, prior)


def split(formula):
    return (conjuncts(formula.args[0]), formula.args[1]) if formula.op == "implies" else ([], formula)


def holds(world, formula):
    """Concavity is slow once spelled out. test_normal_forms.py checks the spelling."""
    return world.outcome(formula) if formula.op == "concave" else world.holds(translate(formula))


def outcomes(text, draws=DRAWS):
    """The truth of the conclusion in each world that meets the premises, where the evaluator can tell."""
    random, formula, seen = Random(text), parse(text), set()
    premises, conclusion = split(formula)
    for _ in range(draws):
        if (key := repr(world := draw(random, formula))) not in seen:
            seen.add(key)
            if (
                all(holds(world, part) for part in premises)
                and (truth := holds(world, conclusion)) is not None
            ):
                yield truth, world


@cache
def instances(name):
    return [case for _, case in zip(range(ENOUGH), outcomes(AXIOMS[name]), strict=False)]


@pytest.mark.parametrize("name", AXIOMS)
def test_an_axiom_holds_wherever_its_premises_do(name):
    premises, conclusion = split(parse(AXIOMS[name]))
    assert axiom(name).formula == implication(map(translate, premises), translate(conclusion))
    assert [world for truth, world in instances(name) if not truth] == []
    assert len(instances(name)) >= FEWEST


def test_the_instances_are_many():
    print(count := sum(len(instances(name)) for name in AXIOMS))
    assert count > 2500


@pytest.mark.parametrize(
    "name, condition, slip",
    [
        ("inverse", "x != 0", "x >= 0"),
        ("power-sum", "x > 0 or", "x >= 0 or"),
        ("integer-power-sum", " or x != 0", " or x <= 0"),
        ("power-product", "x >= 0 and y >= 0", "x*y >= 0"),
        ("power-power", "integer(a) and integer(b)", "integer(a)"),
        ("power-of-zero", "a > 0", "a >= 0"),
        ("power-monotone", "0 <= x", "-1 <= x"),
        ("exp-of-ln", "x > 0", "x >= 0"),
        ("binomial-symmetry", " and a >= 0", ""),
        ("sum-split", " and integer(m)", ""),
        ("sum-telescope", "a - 1 <= b", "a - 2 <= b"),
        ("expect-strict-inside", "atomless() and ", ""),
        ("expect-point", "atomless()", "x >= 0"),
        ("jensen", "concave(f(x), x, a, b)", "continuous(f(x), x, a, b)"),
        ("by-parts", "continuous(f(p)) and ", ""),
        ("hardy", "w(y) <= w(x)", "w(y) >= 0"),
        ("fundamental", "a <= b and ", ""),
        ("fundamental-exact", "continuous(f(x), x, a, b) and ", ""),
        ("mean-value", "continuous(f(x), x, a, b) and ", ""),
        ("derivative-local", "a < c < b", "a <= c <= b"),
        ("gamma-positive", "x > 0 implies", "x != 0 implies"),
        ("integrable-product", "bounded(f(x), x, a, b)", "a <= b"),
        ("slope-at-minimum", "a < b", "a <= b"),
        ("concave-from-slope", "continuous(f(x), x, a, b) and ", ""),
        ("concave-continuous", " and differentiable(f(x), x, a)", ""),
    ],
)
def test_these_instances_catch_a_missing_side_condition(name, condition, slip):
    assert condition in AXIOMS[name]
    assert any(not truth for truth, _ in outcomes(AXIOMS[name].replace(condition, slip), 4 * DRAWS))
