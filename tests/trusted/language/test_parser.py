"""Text is parsed, never run, and prints back as it was meant."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.parser import parse, parse_number
from verify.trusted.language.terms import apply, bind, call, num, var

leaves = st.integers(0, 9).map(num) | st.sampled_from("xyt").map(var)
expressions = st.recursive(
    leaves,
    lambda inner: (
        st.builds(apply, st.sampled_from("+-*/"), inner, inner)
        | st.builds(
            apply,
            st.just("^"),
            inner,
            st.sampled_from("xy").map(var) | st.builds(apply, st.just("^"), st.just(var("x")), inner),
        )
        | st.builds(apply, st.just("neg"), inner)
        | st.builds(call, st.just("min"), inner, inner)
        | st.builds(bind, st.sampled_from(["sum", "integral"]), st.just("x"), inner, inner, inner)
    ),
    max_leaves=8,
)
formulas = st.recursive(
    st.builds(apply, st.sampled_from(["<", "<=", "==", "!="]), expressions, expressions),
    lambda inner: (
        st.builds(apply, st.sampled_from(["and", "or", "implies"]), inner, inner)
        | st.builds(apply, st.just("not"), inner)
        | st.builds(bind, st.sampled_from(["forall", "exists_int"]), st.just("y"), inner, leaves, expressions)
    ),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(formulas)
def test_a_printed_formula_parses_back(formula):
    assert parse(str(formula)) == formula


@pytest.mark.parametrize("text", ["0.028", ".028", "7/250", "2.8e-2", "2.8%", " 28 * 10 ** -3 ", "28×10⁻³"])
def test_numbers_are_exact(text):
    assert parse_number(text) == Fraction(7, 250)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("-x^2", "-(x^2)"),
        ("a^b^c", "a^(b^c)"),
        ("a/b/c - d - e", "(((a/b)/c) - d) - e"),
        ("a < b <= c", "(a < b) and (b <= c)"),
        ("not a < b or c < d and a < d", "(not (a < b)) or ((c < d) and (a < d))"),
        ("a < b implies b < c implies a < c", "a < b implies (b < c implies a < c)"),
        ("x² − 1 ≥ γ", "x^2 - 1 >= gamma"),
        ("max(a, b, c)", "max(max(a, b), c)"),
    ],
)
def test_how_text_is_read(text, meaning):
    assert parse(text) == parse(meaning)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "x +",
        "2x",
        "(x",
        "__import__('os')",
        "x.real",
        "lambda x: x",
        "[1, 2]",
        "nan",
        "x + inf",
        "ln(1, 2)",
        "(x < 1) + 1",
        "x and y",
        "sum(j, 1, 2, 3)",
    ],
)
def test_malformed_text_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


@pytest.mark.parametrize(
    "text",
    ["9^9^9^9", "(" * 500 + "x" + ")" * 500, "-" * 5000 + "x", "x+" * 5000 + "x", "1e999999", "x" * 10**5],
    ids=["tower", "brackets", "signs", "chain", "exponent", "length"],
)
def test_text_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        parse(text)


def test_random_edits_give_a_term_or_a_clear_error():
    rng, parsed = random.Random(0), 0
    text = "forall j in 1 .. t : E ( p ^ 2 , t , j ) <= if ( x > 0 , sum ( i , i , 0 , j ) , - 1 / 2 )"
    seed = text.split()
    words = [*seed, "[", "]", "inf", "not", "and", "of", "diff", "1e9", "%", "'", "≤", "pi", "\0", "0"]
    for _ in range(4000):
        tokens = seed[rng.choice([0, 7]) :]
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(tokens))
            tokens[place : place + rng.randrange(2)] = rng.choices(words, k=rng.randrange(2))
        try:
            term = parse(" ".join(tokens))
        except InputError:
            continue
        assert str(parse(str(term))) == str(term)
        parsed += 1
    assert parsed > 100


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("|x| >= 0", "abs(x)"),
        ("x > 0 && y > 0", "'and'"),
        ("x > 0, y > 0", "'and'"),
        ("x > 1 => x > 0", "'implies'"),
        ("x > 1 -> x > 0", "'implies'"),
        ("√x >= 0", "sqrt(x)"),
        ("m! >= 1", "factorial("),
        (r"\mu(t,k) \le 1", "LaTeX"),
        ("(x + 1)) > 0", "no bracket is open"),
        ("2x > 0", "of '2x > 0'"),
    ],
)
def test_another_notation_is_answered_with_ours(text, advice):
    with pytest.raises(InputError) as refusal:
        parse(text)
    assert advice in str(refusal.value)
