"""The oracle, on cases whose outcome is plain."""

import ast
from pathlib import Path

import pytest

from .oracle.outcomes import FALSE, TRUE, UNDEFINED, Case

MODEL = {"prior": "beta(a, 1)", "signal": "p", "utility": "fully-effective"}
VALUES = {"a": "1", "T": "3", "B": "1/2", "x": "-2"}


@pytest.mark.parametrize(
    ("text", "outcomes"),
    [
        ("-x^2 == -4 and 2^3^2 == 512 and 0 < 1 < 2", {TRUE}),
        ("x > 0 and 1/0 > 0", {FALSE}),
        ("x < 0 implies ln(x) > 0", {UNDEFINED}),
        ("sqrt(2)^2 == 2", {TRUE, FALSE}),
        ("forall y in [0, 1]: y^2 < 2", {TRUE}),
        ("exists y in [0, 1]: y > 0 or 1/y > 0", {UNDEFINED}),
        (
            "exists x in [-5, 99]: x*(x + 9*pi()) == 0 and (exists y in [0, 1]: exp(y)*(x + 9*pi()) == 0)",
            {FALSE},
        ),
        ("diff(abs(y), y, 0) == 0", {UNDEFINED}),
        ("concave(y^2, y, 0, 1)", {FALSE}),
        ("n(2, 1) == 1/6 and mu(2, 1) == 2/5 and W(1) == 5/12 and best_time() == 1", {TRUE}),
        ("subs(mean(1), a, 3) == 3/4 and diff(mean(1), a) > 0.249", {TRUE}),
        ("subs(W(1), B, 2) > 0", {UNDEFINED}),
        ("0.416 < optimum() < 0.417", {TRUE}),
    ],
)
def test_a_formula_has_these_possible_outcomes(text, outcomes):
    assert Case({"model": MODEL, "where": []}, {"values": VALUES}).outcomes(text) == outcomes


def test_the_oracle_imports_nothing_of_the_product():
    sources = [path.read_text() for path in (Path(__file__).parent / "oracle").glob("*.py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert "fractions" in modules
    assert not {module.partition(".")[0] for module in modules} & {"verify", "proofs_check", "flint"}
