"""Translation, substitution and the conditions of definedness keep the meaning of a formula."""

from collections import Counter
from random import Random

import pytest

from verify.trusted.errors import Rejected
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.definedness import Definedness
from verify.trusted.kernel.formulas import relation
from verify.trusted.kernel.translate import translate
from verify.trusted.language import macros, terms
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

from . import samples
from .reference import World, spelled

SETTING = parse_model(Model())


def test_a_formula_and_its_normal_form_agree_and_definedness_lies_between_its_two_conditions():
    random, seen = Random(1), Counter()
    for _ in range(700):
        formula = samples.term(random, "F", 2)
        form = translate(formula)
        enough, needed = (Definedness(SETTING, sufficient).of(formula) for sufficient in (True, False))
        for world in (samples.world(random), samples.world(random)):
            seen[outcome := world.outcome(formula)] += 1
            if outcome == "undefined":
                assert world.holds(enough) is not True, (formula, world)
            elif outcome is not None:
                assert world.holds(needed) is not False, (formula, world)
                assert world.holds(form) in (outcome, None), (formula, world)
    print(dict(seen))
    assert min(seen[True], seen[False], seen["undefined"]) > 120


def test_substitution_captures_nothing_even_among_the_kernels_own_names():
    random, compared = Random(2), 0
    for _ in range(600):
        names = random.choice([{}, samples.INNER_NAMES, {"x": "%0", "y": "#1"}])
        x, y = (names.get(name, name) for name in random.sample(samples.NAMES, 2))
        try:
            form = translate(samples.term(random, "F", 2, names))
            value, body = (translate(samples.term(random, "A", 1, names)) for _ in range(2))
            result = substitute(form, {x: value, "f()": ((y,), body)})
        except Rejected:
            continue
        # The same, on statements: the function's own variables must escape the substitution for x.
        hidden = terms.substitute(spelled(form), {x: terms.var("hidden")})
        expanded = macros.expand(hidden, {"f": macros.Macro((y,), spelled(body))})
        world = samples.world(random)
        expected = world.outcome(terms.substitute(expanded, {"hidden": spelled(value)}))
        if expected in (True, False) and (found := world.holds(result)) is not None:
            assert found == expected, (spelled(form), x, spelled(value), y, spelled(body), world)
            compared += 1
    print(compared)
    assert compared > 350


@pytest.mark.parametrize("op", ["nondecreasing", "nonincreasing", "concave", "convex"])
def test_a_shape_spelled_out_is_that_shape(op):
    formula = parse(f"{op}(f(x), x, x, y)")
    found = Counter()
    for function in ("x", "1 - x", "x^2", "-x^2", "abs(x)", "if(x > 0, 1, 0)"):
        for low, high in ((-1, 1), (0, 1), (1, -1)):
            world = World({"x": low, "y": high}, {"f(x)": function})
            found[world.outcome(formula), world.holds(translate(formula))] += 1
    assert found[True, True] and found[False, False]
    assert not found[True, False] and not found[False, True]


@pytest.mark.parametrize(
    "left, right",
    [
        ("x/x", "1"),
        ("sqrt(x^2)", "x"),
        ("sqrt(x)^2", "x"),
        ("(x^2)^(1/2)", "x"),
        ("0^x", "0"),
        ("exp(ln(x))", "x"),
        ("abs(-2*x)", "-2*abs(x)"),
        ("sum(1, j, 1, x)", "x"),
        ("expect(p*x, p)", "expect(p*p, p)"),
        ("expect(expect(x*y^2, y), x)", "expect(expect(x*x^2, x), x)"),
    ],
)
def test_the_normal_form_cancels_nothing_that_has_a_side_condition(left, right):
    assert relation("==", translate(parse(left)) - translate(parse(right))).op == "=="
