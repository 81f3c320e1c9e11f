"""Substitution and abbreviations never capture a variable."""

import pickle

import pytest

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.macros import Macro, define, expand
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.language.terms import substitute, var
from verify.trusted.language.verdicts import Verdict


def test_a_bound_variable_steps_aside():
    assert substitute(parse("sum(j*x, j, 0, j)"), {"x": var("j")}) == parse("sum(j1*j, j1, 0, j)")


def test_only_free_variables_are_replaced_and_all_at_once():
    swapped = substitute(parse("x - y + sum(x, x, 0, x)"), {"x": var("y"), "y": var("x")})
    assert swapped.free == {"x", "y"}
    assert swapped.args[0] == parse("y - x") and swapped.args[1].args[2] == var("y")
    assert swapped.args[1].args[0] == var(swapped.args[1].name)


def test_an_abbreviation_keeps_its_own_variables():
    macros = define({"c": "j + 1", "F(j)": "c*j"})
    assert expand(parse("F(2)"), macros) == parse("(j + 1)*2")
    assert expand(parse("sum(c*j, j, 0, 3)"), macros) == parse("sum((j + 1)*j1, j1, 0, 3)")


def test_a_function_argument_keeps_its_own_variables():
    macro = Macro(("f", "t"), parse("f(t) + t"))
    assert macro(parse("pool(p*t, 1)").args[0], parse("5")) == parse("5*t + 5")


def test_definitions_that_explode_are_refused():
    doubling = {"a0(x)": "x*x"} | {f"a{n}(x)": f"a{n - 1}(a{n - 1}(x))" for n in range(1, 9)}
    with pytest.raises(LimitError):
        define(doubling)
    with pytest.raises(InputError, match="1 argument"):
        expand(parse("F(1, 2)"), define({"F(j)": "j"}))


@pytest.mark.parametrize("thing", [parse("x > 0"), Statement("x > 0"), Verdict.REFUTED], ids=str)
def test_nothing_is_true_by_mere_existence(thing):
    with pytest.raises(TypeError):
        bool(thing)


def test_terms_statements_and_instances_survive_a_round_trip():
    term = parse("forall x in [0, 1]: E(p*x, t, k) < 1")
    statement = Statement("f(c) > 0", ("n > 0",), integers=("n",), functions=("f(x)",), where=(("c", "2"),))
    instance = Instance({"n": "1"}, {"f(x)": "x"}, prior="uniform")
    assert pickle.loads(pickle.dumps(term)) == term
    assert Statement.from_json(statement.to_json()) == statement
    assert Instance.from_json(instance.to_json()) == instance
