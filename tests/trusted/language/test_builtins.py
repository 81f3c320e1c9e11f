"""Every interpreter against every other, over the whole table of built-ins."""

import random
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq

from verify import check
from verify.search.local.sampler import screening
from verify.search.screen.formulas import Screen
from verify.symbolic.algebra.from_sympy import from_sympy
from verify.symbolic.model import SymbolicModel
from verify.symbolic.second_path.doubles import Doubles
from verify.symbolic.second_path.estimate import estimate
from verify.symbolic.second_path.floating import Floating
from verify.symbolic.typeset import latex
from verify.trusted.errors import InputError, Rejected, Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.kernel import arithmetic
from verify.trusted.kernel.definedness import Definedness, normal_form
from verify.trusted.language import meanings
from verify.trusted.language.builtins import BINDERS, CALLS, OPERATORS, Builtin
from verify.trusted.language.parser import parse, parse_function
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import ONE, ZERO, Term, apply, bind, call, num, substitute, subterms, var
from verify.trusted.model.setting import parse_model

from ..kernel.reference import spelled

MODEL = Model("beta(2,3)")
SETTING = parse_model(MODEL)
ENTRIES = OPERATORS | CALLS
NUMERIC = [entry for entry in ENTRIES.values() if not entry.formula and not entry.conditions]
NUMBERS = [Fraction(text) for text in ("-2", "-3/2", "-1", "0", "0", "1/4", "1/2", "1", "1", "2", "5/2", "3")]
UNDEFINED = "undefined"
BINDER_SAMPLES = {
    "forall": "forall z in [0, x]: ln(z + y) < 1",
    "exists": "exists z in [0, x]: z + 1/3 > y",
    "forall_int": "forall z in 0..x: 1/(z - y) < 1",
    "exists_int": "exists z in x..2: z == y",
    **{
        name: f"{name}(x*z^2 + y*z, z, 0, 1)"
        for name in ("nondecreasing", "nonincreasing", "concave", "convex")
    },
    **{name: f"{name}(x + z*y, z, 0, 1)" for name in ("continuous", "bounded", "integrable")},
    "sum": "sum(z*y, z, -1, x)",
    "prod": "prod(z + y, z, 1, x)",
    "integral": "integral(z^2 + y, z, x, 1)",
    "diff": "diff(abs(z - y)*x, z, 1)",
    "differentiable": "differentiable(abs(z - y), z, x)",
    "subs": "subs(y/x, x, x + y)",
    "expect": "expect(x*p + y)",
    "prior_density": "prior_density(p*(1 - p)^2)",
    "of": "E(of(x*z, z), 1, 1)",
}


def applied(entry, args):
    return apply(entry.name, *args) if entry.name in OPERATORS else call(entry.name, *args)


def drawn(rng, entry, depth):
    def argument(formula):
        if depth and rng.random() < 0.6:
            fitting = [other for other in ENTRIES.values() if other.formula == formula]
            return drawn(rng, rng.choice(fitting), depth - 1)
        return parse(rng.choice(["x < y", "1/x > 0", "ln(y) >= 0"] if formula else "xy"))

    return applied(entry, [argument(index < entry.conditions) for index in range(entry.arity)])


def as_number(term):
    return call("if", term, ONE, ZERO) if term.is_formula else term


def outcome(interpreter, term, at):
    """A float or UNDEFINED; None where the interpreter declines."""
    try:
        found = interpreter(term, at)
    except Undefined:
        return UNDEFINED
    except Undecided:
        return None
    return found if found is None or found is UNDEFINED else float(found)


def evaluator(term, at):
    return Evaluator(SETTING, at, max_work=300_000).value(as_number(term))


def mpmath_path(term, at):
    return Floating(SETTING, at, digits=12).value(as_number(term))


def doubles(term, at):
    try:
        return Doubles(SETTING, at, digits=9).value(as_number(term))
    except (ZeroDivisionError, ValueError):
        return UNDEFINED


def estimated(term, at):
    """As the end of an integral of 1."""
    values = {name: fmpq(*x.as_integer_ratio()) for name, x in at.items()}
    return estimate(SETTING, values, bind("integral", "w", ONE, ZERO, as_number(term)), 10)


def screen(term, at):
    values = {name: fmpq(*x.as_integer_ratio()) for name, x in at.items()}
    with screening():
        machine = Screen(values, SETTING, [term])
        return machine.settled(term).holds if term.is_formula else arb(machine.value(term, values))


def kernel(term, at):
    """Its normal forms, spelled out again in statements that are defined everywhere."""
    sufficient, necessary = (
        evaluator(spelled(Definedness(SETTING, kind).of(term)), at) for kind in (True, False)
    )
    if not sufficient:
        return None if necessary else UNDEFINED
    return evaluator(spelled(normal_form(term, SETTING)), at)


def through_sympy(term, at):
    """sympy keeps to no domain and is not lazy, so it is asked only where every part has a value."""
    for part in subterms(term):
        if (
            part.is_formula
            and part.name
            or part.op != "of"
            and part.free <= at.keys()
            and outcome(evaluator, part, at) is UNDEFINED
        ):
            return None
    closed = substitute(as_number(term), {name: num(x) for name, x in at.items()})
    expression = sympy.sympify(SymbolicModel(MODEL).expression(closed)).doit()
    if not expression.is_real:
        return None
    assert float(evaluator(from_sympy(expression), {})) == pytest.approx(float(expression), rel=1e-9)
    return expression


INTERPRETERS = [mpmath_path, doubles, estimated, screen, kernel, through_sympy]


def compare(term, at, answered):
    if (wanted := outcome(evaluator, term, at)) is None:
        return
    for interpreter in INTERPRETERS:
        if (found := outcome(interpreter, term, at)) is not None:
            close = wanted if wanted is UNDEFINED else pytest.approx(wanted, rel=1e-7, abs=1e-9)
            assert found == close, f"{interpreter.__name__}: {term} at {at}"
            answered.add(interpreter)
    closed = substitute(as_number(term), {name: num(x) for name, x in at.items()})
    if wanted is UNDEFINED:
        assert not arithmetic.confirms(apply("<", apply("*", ZERO, closed), ONE)), f"{term} at {at}"
    else:
        assert not arithmetic.confirms(apply(">", closed, num(Fraction(wanted + 1e-6 * (1 + abs(wanted))))))
    assert parse(str(term)) == term and "#" not in latex(term)


def points(rng, count):
    return [{"x": rng.choice(NUMBERS), "y": rng.choice(NUMBERS)} for _ in range(count)]


@pytest.mark.parametrize("name", ENTRIES)
def test_the_interpreters_agree(name):
    rng, answered = random.Random(name), set()
    for index, at in enumerate(points(rng, 14)):
        compare(drawn(rng, ENTRIES[name], depth=index % 3), at, answered)
    declined = set(INTERPRETERS) - answered
    assert not declined or (name, declined) == ("integer", {through_sympy}) or name == "atomless"


@pytest.mark.parametrize("name", BINDERS)
def test_the_interpreters_agree_on_binders(name):
    term, answered = parse(BINDER_SAMPLES[name]), set()
    assert name in {part.op for part in subterms(term)}
    for at in points(random.Random(name), 4):
        compare(term, at, answered)
    assert kernel in answered


@pytest.mark.parametrize("entry", NUMERIC, ids=lambda entry: entry.name)
def test_the_parts_of_an_entry_agree(entry):
    term, valued = applied(entry, list(map(var, entry.parameters))), 0
    rng = random.Random(entry.name)
    for _ in range(25):
        at = {name: rng.choice(NUMBERS) for name in entry.parameters}
        wanted = outcome(evaluator, term, at)
        assert all(evaluator(need, at) for need in meanings.domain(term)) == (wanted is not UNDEFINED), at
        if wanted is UNDEFINED:
            assert not evaluator(meanings.smooth(term), at)
            continue
        args = list(at.values())
        found = [
            entry.ball(arb, *(arb(fmpq(*x.as_integer_ratio())) for x in args)),
            entry.mpmath(mpmath.mp, *(mpmath.mpf(float(x)) for x in args)),
            np.ravel(entry.numpy(np, *(np.array([float(x)]) for x in args)))[0],
            entry.sympy(sympy, *map(sympy.Rational, args)),
            evaluator(meanings.unfolded(term), at),
        ]
        assert list(map(float, found)) == pytest.approx([wanted] * 5, abs=1e-12), at
        for index, name in enumerate(entry.parameters if evaluator(meanings.smooth(term), at) else ()):
            slope = outcome(mpmath_path, bind("diff", name, term, var(name)), at)
            assert outcome(evaluator, bind("diff", name, term, var(name)), at) in (None, pytest.approx(slope))
            if (written := meanings.derivative(term, index)) is not None:
                assert outcome(evaluator, written, at) == pytest.approx(slope), (name, at)
        valued += 1
    assert valued >= 3


def test_a_missing_part_is_an_error():
    parts = {field.name: getattr(CALLS["ln"], field.name) for field in fields(Builtin)}
    for name in ("domain", "definition", "derivative", "smooth", "exact", "ball", "numpy", "sympy", "latex"):
        with pytest.raises(TypeError):
            Builtin(**{other: value for other, value in parts.items() if other != name})
    for gap in ({"derivative": ()}, {"ball": None}, {"domain": ""}):
        with pytest.raises(TypeError):
            replace(CALLS["ln"], **gap)


def test_one_entry_adds_a_function(monkeypatch):
    entry = Builtin(
        name="artanh", parameters=("x",), domain="-1 < x < 1", definition=None, derivative=("1/(1 - x^2)",),
        smooth="-1 < x < 1", exact=None, ball=lambda _, x: x.atanh(), mpmath=lambda mp, x: mp.atanh(x),
        numpy=lambda np, x: np.arctanh(x), sympy=lambda sp, x: sp.atanh(x), latex=r"\text{artanh}(#0)",
    )  # fmt: skip
    monkeypatch.setitem(CALLS, "artanh", entry)
    for interpreter in (evaluator, mpmath_path, estimated):
        found = outcome(interpreter, parse("artanh(x)"), {"x": Fraction(1, 2)})
        assert found == pytest.approx(float(mpmath.log(3) / 2))
        assert outcome(interpreter, parse("artanh(x)"), {"x": Fraction(1)}) in (UNDEFINED, None)
    assert arithmetic.confirms(parse("0.549 < artanh(1/2) < 0.55"))


@pytest.mark.parametrize(
    "term", [apply("%", ONE, ONE), Term("limit", (ONE, ONE, ONE), "z")], ids=["op", "binder"]
)
def test_what_is_not_in_the_table_gets_no_value(term):
    for interpreter in (evaluator, mpmath_path, estimated):
        assert outcome(interpreter, term, {}) is None
    for interpreter in (screen, kernel):
        with pytest.raises((Undecided, Rejected, InputError, KeyError)):
            interpreter(term, {})


@pytest.mark.parametrize("head", ["Gamma(x)", "ceil(x)", "subs(x)", "Beta(x)"])
def test_a_statement_s_own_name_wins(head):
    name, _ = parse_function(head)
    assert meanings.builtin(parse(f"{name}(1)", frozenset([name]))) is None
    assert check(f"{name}(1) == 1", functions=[head]).verdict == "refuted"
    assert check(f"{name}(1) == 7", where={head: "7*x"}).verdict == "proved"


def test_every_built_in_is_documented():
    text = (Path(__file__).parents[3] / "docs" / "language.md").read_text()
    assert [name for name in (*CALLS, *BINDERS) if name.removesuffix("_int") not in text] == []
