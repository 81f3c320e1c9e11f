"""Text is read as it was meant, or else refused or remarked on."""

import sys
import unicodedata

import pytest

from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.slips import likely_slips
from verify.trusted.language.terms import ONE, ZERO, bind, var
from verify.trusted.language.tokens import plain_spelling


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("2³⁻¹", "2^(3 - 1)"),
        ("x⁻¹⁰ + ½", "x^(-10) + 1/2"),
        ("𝑥 ≤ 𝛾\u00a0·\u2009𝑡", "x <= gamma*t"),
        ("λ1 + x_α", "lambda1 + x_alpha"),
        ("50% - x + 5%-1%", "0.5 - x + 0.05 - 0.01"),
        ("2·3", "2*3"),
        ("log(x) + log(x, 2)", "ln(x) + log(x, 2)"),
        ("max(x, y, 0, 1)", "max(max(max(x, y), 0), 1)"),
        ("concave(x*p)", "concave(x*p, p, 0, 1)"),
    ],
)
def test_a_listed_spelling_keeps_its_meaning(text, meaning):
    assert parse(text) == parse(meaning)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("aₙ₊₁ > aₙ", "subscript"),
        ("x₁ > 0", "subscript"),
        ("eˣ > 0", "superscript"),
        ("xⁿ⁻¹ >= 0", "superscript"),
        ("x²^3", "power of a power"),
        ("x² ³", "power of a power"),
        ("𝐱 == x", "bold"),
        ("ℕ == N", "double-struck"),
        ("x\u202e < 1", "override"),
        ("① < 2", "circled"),
        ("γt > 0", "product"),
        ("α\u200bβ > 0", "product"),
        ("7 % -2 < -1.5", "remainder"),
        ("7%-2 < 0", "remainder"),
        ("7 % −x < 0", "remainder"),
        ("7 % 2 == 1", "remainder"),
        ("x % 2 == 1", "remainder"),
        ("forall j in 1...5: j < 0", "two dots"),
        ("x < 0·5", "0.5"),
        ("x < 0,5", "write 0.5"),
        ("(1,5) < x", "write 1.5"),
        ("ln(1,5) > 0", "write 1.5"),
        ("max(x,1,000)", "without commas"),
        ("max(W(t),t,1,T)", "forall t in 1..T: W(t) <= BOUND"),
        ("min(x^2, x, 0, 1)", "minimize"),
        ("concave(x^2)", "concave(x^2, x, LOW, HIGH)"),
        ("nondecreasing(W(t))", "nondecreasing(W(t), t, LOW, HIGH)"),
        ("subs(x, x)", "VALUE"),
    ],
)
def test_what_could_be_misread_is_refused(text, advice):
    with pytest.raises(InputError) as refusal:
        parse(text)
    assert advice in str(refusal.value)


def test_no_lowered_raised_or_restyled_character_joins_a_name():
    for character in filter(unicodedata.decomposition, map(chr, range(128, sys.maxunicode // 8))):
        try:
            spelled = plain_spelling(f"x{character}")
        except InputError:
            continue
        plain = ("MATHEMATICAL ITALIC", "PLANCK", "FULLWIDTH", "LATIN SMALL LIGATURE")
        assert not spelled.isidentifier() or unicodedata.name(character).startswith(plain), character


def test_a_property_of_a_constant_prints_its_variable():
    term = bind("bounded", "p", var("c"), ZERO, ONE)
    assert parse(str(term)) == term


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("noisy(0,1)", "0.1"),
        ("max(x,0,5) > 0", "0.5"),
        ("log(2,5)", "2.5"),
        ("diff(x^3, x, 2) == 6*x", "first derivative at x = 2"),
        ("expect(x^2) == expect(x)^2", "averages over p"),
        ("E(x, t, k) <= 1", "averages over p"),
    ],
)
def test_a_likely_slip_gets_a_note(text, note):
    assert note in " ".join(likely_slips(text))


@pytest.mark.parametrize(
    "text", ["mu(3,1) < max(0,1)", "max(x, 0, 5)", "h(1,t,k) + expect(x*p)", "beta(1,2)"]
)
def test_plain_text_gets_no_note(text):
    assert not likely_slips(text)
