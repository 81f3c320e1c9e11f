"""What the form of a condition settles, and whether linear conditions can hold together."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache

from verify.trusted.language.constants import linear_form, rational_value
from verify.trusted.language.terms import CONNECTIVES, ONE, OPPOSITE, Term, apply
from verify.trusted.model.options import COMPARE

Row = tuple[dict[Term, Fraction], bool]  # a sum that is at least 0, or with True above 0; ONE is the constant

_MAX_ROWS = 400
_MAX_CASES = 32


@lru_cache(maxsize=2**14)
def plain_truth(condition: Term, integers: frozenset[str] = frozenset()) -> bool | None:
    """True or False where the form of the condition settles it."""
    if condition.op == "call" and condition.name == "integer":
        value = rational_value(condition.args[0])
        return value.denominator == 1 if value is not None else is_whole(condition.args[0], integers) or None
    if condition.op in COMPARE:
        gap = linear_form(apply("-", *condition.args))
        if gap is not None and set(gap) <= {""}:
            return bool(COMPARE[condition.op](gap.get("", 0), 0))
    return None


def is_whole(term: Term, integers: frozenset[str]) -> bool:
    if term.op in ("+", "-", "*", "neg"):
        return all(is_whole(arg, integers) for arg in term.args)
    if term.op == "num":
        return term.value.denominator == 1
    if term.op == "call":
        return term.name in ("cutoff", "best_time", "floor", "ceil")
    return term.op == "var" and term.name in integers


@lru_cache(maxsize=4096)
def is_linear(formula: Term, opaque: Callable[[Term], bool] | None = None) -> bool:
    """In the variables, and in the terms that are to be taken for `opaque`."""
    if formula.op in CONNECTIVES:
        return all(is_linear(part, opaque) for part in formula.args)
    if formula.op not in COMPARE:
        return False
    gap = apply("-", *formula.args)
    if opaque is None:
        return linear_form(gap) is not None
    return all(term.op == "var" or opaque(term) for term in unknowns(gap))


def unknowns(term: Term) -> list[Term]:
    """What the term is a linear combination of."""
    return [part for part in _sum(term, Fraction(1), {}) if part != ONE]


def can_hold(formulas: Iterable[Term], integers: frozenset[str]) -> bool | None:
    """False only if they contradict each other. None past the limits. What is not linear is one unknown."""
    cases: list[list[Row]] = [[]]
    for formula in formulas:
        cases = [case + more for case in cases for more in _cases(formula, True, integers)]
        if len(cases) > _MAX_CASES:
            return None
    results = set(map(_solvable, cases))
    return True if True in results else None if None in results else False


@lru_cache(maxsize=4096)
def _cases(formula: Term, holds: bool, integers: frozenset[str]) -> list[list[Row]]:
    """Wherever the formula has this truth, all the rows of some case hold."""
    op, args = formula.op, formula.args
    if op == "not":
        return _cases(args[0], not holds, integers)
    if op in CONNECTIVES:
        left, right = _cases(args[0], holds != (op == "implies"), integers), _cases(args[1], holds, integers)
        cases = [a + b for a in left for b in right] if (op == "and") == holds else left + right
        return cases if len(cases) <= _MAX_CASES else [[]]
    if op not in COMPARE:
        return [[]]
    op, gap = op if holds else OPPOSITE[op], apply("-", *args)
    strict = op in ("<", ">", "!=")
    sides = [side for side, sign in ((gap, "<"), (apply("neg", gap), ">")) if op[0] != sign]
    if strict and is_whole(gap, integers):
        sides, strict = [apply("-", side, ONE) for side in sides], False
    rows = [(_sum(side, Fraction(1), {}), strict) for side in sides]
    return [[row] for row in rows] if op == "!=" else [rows]


def _sum(term: Term, scale: Fraction, into: dict[Term, Fraction]) -> dict[Term, Fraction]:
    values = [rational_value(arg) for arg in term.args] if term.op in ("*", "/") else [None]
    if (value := rational_value(term)) is not None:
        into[ONE] = into.get(ONE, Fraction(0)) + scale * value
    elif signs := {"+": (1, 1), "-": (1, -1), "neg": (-1,)}.get(term.op):
        for sign, arg in zip(signs, term.args, strict=True):
            _sum(arg, scale * sign, into)
    elif values[-1]:
        _sum(term.args[0], scale * values[-1] if term.op == "*" else scale / values[-1], into)
    elif values[0] and term.op == "*":
        _sum(term.args[1], scale * values[0], into)
    else:
        into[term] = into.get(term, Fraction(0)) + scale
    return into


def _solvable(rows: list[Row]) -> bool | None:
    """Fourier-Motzkin elimination."""
    while signs := Counter((x, c > 0) for row, _ in rows for x, c in row.items() if c and x is not ONE):
        unknown = min(signs, key=lambda key: signs[key[0], True] * signs[key[0], False])[0]
        lower = [row for row in rows if row[0].get(unknown, 0) > 0]
        upper = [row for row in rows if row[0].get(unknown, 0) < 0]
        rows = [row for row in rows if not row[0].get(unknown)]
        if len(rows) + len(lower) * len(upper) > _MAX_ROWS:
            return None
        rows += [
            ({x: b.get(x, 0) * a[unknown] - a.get(x, 0) * b[unknown] for x in a | b}, above or below)
            for a, above in lower
            for b, below in upper
        ]
    return all(row.get(ONE, 0) > 0 if strict else row.get(ONE, 0) >= 0 for row, strict in rows)
