"""Simple fractions that solve the equations among the hypotheses, for when no variable can be solved for."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from verify.trusted.language import meanings
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import BINDERS, Term, conjuncts, subterms
from verify.trusted.model.linear import is_linear
from verify.trusted.model.problem import Problem

MAX_POINTS = 250_000
MAX_VARIABLES = 4
MAX_FOUND = 8
_TESTS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "!=": np.not_equal}


def _is_plain(term: Term) -> bool:
    return all(
        part.op in ("num", "var") or (part.op not in BINDERS and meanings.builtin(part) is not None)
        for part in subterms(term)
    )


def _value(term: Term, values: Mapping[str, Any]) -> Any:
    if term.op in ("num", "var"):
        return values[term.name] if term.op == "var" else np.float64(term.value)
    return meanings.builtin(term).numpy(np, *(_value(arg, values) for arg in term.args))  # type: ignore[union-attr, misc]


def rational_points(problem: Problem) -> Iterator[Instance]:
    """The simplest first. They are only proposed: floats have found them."""
    names = sorted(problem.variables)
    formulas = [part for formula in problem.hypotheses for part in conjuncts(formula)]
    comparisons = [part for part in formulas if part.op in ("==", *_TESTS) and all(map(_is_plain, part.args))]
    if not 1 < len(names) <= MAX_VARIABLES or all(part.op != "==" or is_linear(part) for part in comparisons):
        return
    fractions = {Fraction(p, q) for p in range(-40, 41) for q in range(1, 21)}
    grid = sorted(fractions, key=lambda x: (abs(x.numerator) + x.denominator, -x))
    grid = grid[: int(MAX_POINTS ** (1 / len(names)))]
    values = dict(zip(names, np.meshgrid(*[np.array(grid, float)] * len(names), indexing="ij"), strict=True))
    kept = np.all(
        [values[name] % 1 == 0 if name in problem.integers else values[name] < np.inf for name in names],
        axis=0,
    )
    try:
        with np.errstate(all="ignore"):
            for part in comparisons:
                left, right = (_value(arg, values) for arg in part.args)
                kept &= (
                    np.isclose(left, right, 1e-13, 1e-13) if part.op == "==" else _TESTS[part.op](left, right)
                )
    except OverflowError:
        return
    places = np.argwhere(kept)
    for place in places[np.argsort(places.sum(axis=1), kind="stable")[:MAX_FOUND]]:
        yield Instance({name: str(grid[index]) for name, index in zip(names, place, strict=True)})
