"""To sympy or to LaTeX and back, over the table of built-ins and over all the paper's claims."""

import pickle
import random
from contextlib import suppress
from fractions import Fraction

import pytest
import sympy

from proofs_check import paper_claim, suite
from verify import Claim, InputError, check, evaluate, symbols, to_sympy
from verify.judge.findings import index
from verify.symbolic.reading import read
from verify.symbolic.typeset import latex
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.decide import decide
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.builtins import BINDERS, CALLS, OPERATORS
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import apply, bind, call, var
from verify.trusted.model.problem import elaborate
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

SETTING = parse_model(Model("beta(2, 3)"))
NUMBERS = [Fraction(text) for text in ("-2", "-1/2", "0", "1/3", "1", "2", "5/2", "3")]


def use(name):
    """The built-in, with a variable of its own in each place."""
    if name in BINDERS:
        binder = BINDERS[name]
        body = parse("j*x < 1" if binder.conditions else "x*j^2")
        return bind(name, "j", body, *map(var, "yz"[: binder.arity - 1]))
    entry = CALLS.get(name) or OPERATORS[name]
    arguments = [parse(f"{x} > 1" if i < entry.conditions else x) for i, x in enumerate("xyz"[: entry.arity])]
    return call(name, *arguments) if name in CALLS else apply(name, *arguments)


def value(term, point):
    evaluator = Evaluator(SETTING, point)
    try:
        return evaluator.truth(term) if term.is_formula else float(evaluator.value(term))
    except (Undefined, Undecided):
        return None


@pytest.mark.parametrize("way", [to_sympy, lambda text: f"${latex(parse(text))}$"], ids=["sympy", "latex"])
@pytest.mark.parametrize("name", sorted({*OPERATORS, *CALLS, *BINDERS} - {"of"}))
def test_a_built_in_keeps_its_value(name, way):
    term, rng, compared = use(name), random.Random(name), 0
    try:
        back = parse(read(way(str(term))))
    except InputError:
        assert way is not to_sympy and (term.is_formula or name in ("if", "subs", "diff"))  # typeset in words
        return
    for _ in range(30):
        point = {x: rng.choice(NUMBERS) for x in "xyz"}
        if (wanted := value(term, point)) is not None:
            assert value(back, point) == pytest.approx(wanted), (str(back), point)
            compared += 1
    assert compared


@pytest.mark.parametrize("name", QUANTITIES)
def test_a_quantity_comes_back_as_it_went(name):
    arguments = [symbols.p if x == "f" else sympy.Symbol(x) for x in QUANTITIES[name].parameters]
    applied = getattr(symbols, name)(*arguments)
    term = parse(f"{name}({', '.join(map(str, arguments))})")
    assert parse(read(applied)) == parse(str(applied)) == term
    assert sympy.latex(applied) == latex(term)
    assert pickle.loads(pickle.dumps(applied)) == applied == applied.func(*applied.args)
    if name not in ("ordered", "pair"):
        assert parse(read(f"${latex(term)}$")) == term


def expression(rng, depth, names):
    if not depth:
        return rng.choice([*names, *names, "0", "1", "3", "1/2"])
    index = f"j{depth}"
    x, y, z = (expression(rng, rng.randrange(depth), names) for _ in range(3))
    low, high = (rng.choice(["0", "3", "t", "k", "t - 2", "k + 1"]) for _ in range(2))
    return rng.choice([
        f"({x}) {rng.choice('+-*/')} ({y})",
        f"({x})^({rng.choice(['2', '-1', '1/2', 'k'])})",
        f"{rng.choice(['abs', 'floor', 'exp', 'ln', 'normal_cdf'])}({x})",
        f"min({x}, {y}) + binomial({z}, {low})",
        f"if({x} {rng.choice(['<', '==', '>='])} {y}, {z}, 2)",
        f"{rng.choice(['sum', 'prod'])}({expression(rng, depth - 1, [*names, index])}, {index}, "
        f"{low}, {high})",
        f"diff({x}, x, {low}) + subs({y}, x, {z})",
    ])  # fmt: skip


def test_random_expressions_keep_their_values():
    """As sympy, as a closed form in text, and as LaTeX. A form may be refused, but may not be wrong."""
    rng, compared = random.Random(0), 0
    for _ in range(80):
        term = parse(expression(rng, 3, ["x", "t", "k"]))
        point = {"x": rng.choice(NUMBERS), "t": rng.randrange(-1, 5), "k": rng.randrange(-1, 4)}
        if (wanted := value(term, point)) is None:
            continue
        for way in (to_sympy, lambda text: evaluate(text).expression, lambda text: f"${latex(parse(text))}$"):
            with suppress(InputError):
                assert value(parse(read(way(str(term)))), point) == pytest.approx(wanted), str(term)
                compared += 1
    assert compared > 120


def returned(claim):
    return Claim(claim.id, to_sympy(claim), model=claim.model, functions=claim.functions)


def test_each_claim_of_the_paper_keeps_its_meaning():
    """It has the same variables, and the same outcome on its example or witness. sympy may cancel a pole."""
    compared = 0
    for claim in index(suite.CLAIMS).values():
        if claim.parts or claim.kind == "extension":
            continue
        before, after = elaborate(claim.statement), elaborate(returned(claim).statement)
        assert set(after.variables) <= set(before.variables), claim.id
        assert after.integers == before.integers & set(after.variables), claim.id
        case = claim.witness or claim.example
        if case and before.variables == after.variables:
            wanted = decide(before, case, max_work=3_000).status
            if wanted in ("holds", "fails"):
                assert decide(after, case).status == wanted, claim.id
                compared += 1
    assert compared > 40


def test_a_claim_that_comes_back_keeps_its_verdict():
    assert check(returned(Claim("mine", "mu(t + 1, k) <= mu(t, k)"))).verdict == "proved"
    assert isinstance(to_sympy(paper_claim("theorem-4.3")), sympy.Implies)
