"""A typeset formula must not read as another one."""

from xml.etree import ElementTree

import pytest

from verify.claims.mathml import formula_html
from verify.symbolic.typeset import chained_text, latex
from verify.trusted.language.parser import parse
from verify.trusted.model.quantities import QUANTITIES


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - (b - c)", "a-(b-c)"),
        ("-(a + b)", "-(a+b)"),
        ("(-x)^2", "{(-x)}^{2}"),
        ("-x^2", "-{x}^{2}"),
        ("a*-b", r"a\,(-b)"),
        ("2*3", r"2\cdot3"),
        ("2*(1/2)", r"2\cdot\frac{1}{2}"),
        ("(a/b)^2", r"{\left(\frac{a}{b}\right)}^{2}"),
        ("mu(t, k)^2", r"{(\mu_{k}^{t})}^{2}"),
        ("0 < x <= 1", r"0<x\le1"),
        ("0 < x and y <= 1", r"0<x\;\text{and}\;y\le1"),
        ("(a < 1 or b < 1) and c < 1", r"(a<1\;\text{or}\;b<1)\;\text{and}\;c<1"),
        ("a < 1 or b < 1 and c < 1", r"a<1\;\text{or}\;(b<1\;\text{and}\;c<1)"),
        ("sum(j, j, 0, t)*x", r"\left(\sum_{j=0}^{t}j\right)\,x"),
        ("0.028*x", r"0.028\,x"),
        ("gamma*l1 + lambda_2", r"\gamma\,\lambda_{1}+\lambda_{2}"),
        ("slope(t + 1)*s(p)^k", r"(u^{t+1})'(0)\,{\tilde{p}}^{k}"),
        ("diff(u(p, t), p, x)", r"(u^{t})'(x)"),
        ("diff(u(p, p), p, x)", r"\frac{d}{dp}\left[u^{p}(p)\right]_{p=x}"),
        ("t_star^2 + t_hat", r"{(t^{*})}^{2}+\hat{t}"),
        ("a/b/c", r"\frac{a}{b\,c}"),
        ("a_b_c + cost", r"a_{\text{b\_c}}+\text{cost}"),
    ],
)
def test_brackets_and_signs_keep_the_meaning(text, expected):
    assert latex(parse(text)).replace(" ", "") == expected


@pytest.mark.parametrize(
    "text", ["0 < x <= y < 1", "a > 0 and 0 < x < 1 and y < 2", "0 < x < 1 implies x < 2"]
)
def test_a_chain_is_printed_as_it_was_written(text):
    assert chained_text(parse(text)) == text


@pytest.mark.parametrize("quantity", [q for q in QUANTITIES.values() if q.definition], ids=lambda q: q.name)
def test_every_definition_becomes_well_formed_mathml(quantity):
    for text in (quantity.signature, quantity.definition):
        tree = ElementTree.fromstring(formula_html(text).replace("<wbr>", ""))
        assert tree.find("math") is not None
        assert "\\" not in "".join(tree.itertext())
