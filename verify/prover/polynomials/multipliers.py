"""Non-negative multipliers that make a list of polynomials cancel. HiGHS proposes; the result is exact."""

import threading
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_mat

from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, side
from verify.trusted.kernel.normal import ONE, ZERO, Monomial, Node, Poly, monomial, product
from verify.trusted.kernel.rules import Theorem

_SUPPORT = 1e-9
_WORTH_ANOTHER_PASS = 0.97
_FEW_COLUMNS = 14
_THREAD = threading.local()


@dataclass(frozen=True, slots=True)
class Column:
    """A product of comparisons and of squares, or one equation times a monomial."""

    op: str
    entries: Mapping[Hashable, float]  # its coefficients, the constant left out
    constant: float
    factors: tuple[Theorem, ...]
    squares: tuple[Poly, ...] = ()
    multiplier: Monomial = ()

    def exact(self) -> Poly:
        sides = (side(factor.formula) for factor in self.factors)
        return product([*sides, *self.squares, *self.squares, monomial(self.multiplier)])


@lru_cache(maxsize=2**14)
def _floats(formula: Node) -> tuple[dict[Hashable, float], float]:
    terms: dict[Hashable, float] = {m: float(c) for m, c in side(formula).terms.items()}
    return terms, terms.pop((), 0.0)


def linear_contradiction(facts: Sequence[Theorem]) -> Theorem | None:
    """A proof of falsehood that adds the facts up. The same few ranges come up again and again."""
    support = _linear_support(tuple(fact.formula for fact in facts))
    chosen = [Column(f.formula.op, {}, 0.0, (f,)) for f in facts if f.formula in support]
    return _combined(chosen) if chosen else None


@lru_cache(maxsize=50_000)
def _linear_support(formulas: tuple[Node, ...]) -> frozenset[Node]:
    columns = [Column(formula.op, *_floats(formula), (rules.assume(formula),)) for formula in formulas]
    return frozenset(column.factors[0].formula for column in _chosen(columns))


def contradiction(columns: Sequence[Column]) -> Theorem | None:
    """A proof of falsehood that adds the columns up, if there is one."""
    return _combined(chosen) if (chosen := _chosen(columns)) else None


def _chosen(columns: Sequence[Column]) -> Sequence[Column]:
    columns = _useful(columns)
    if not any(c.op == ">" or c.constant < 0 or (c.constant and c.op == "==") for c in columns):
        return []
    if len(columns) <= 2:
        return columns
    found = _by_elimination(columns) if len(columns) <= _FEW_COLUMNS else None
    return _support(columns) if found is None else found


def _by_elimination(columns: Sequence[Column]) -> list[Column] | None:
    """Fourier and Motzkin's method: on a few columns it is over before HiGHS is set up. None if it grows."""
    rows = [
        (
            {key: value * sign for key, value in (*column.entries.items(), (None, column.constant)) if value},
            1 << index,
        )
        for index, column in enumerate(columns)
        for sign in ((1, -1) if column.op == "==" else (1,))
    ]
    strict = sum(1 << index for index, column in enumerate(columns) if column.op == ">")
    while True:
        false = [
            used
            for row, used in rows
            if set(row) <= {None} and (row.get(None, 0) < 0 or (not row and used & strict))
        ]
        if false:
            used = min(false, key=int.bit_count)
            return [column for index, column in enumerate(columns) if used >> index & 1]
        signs = Counter((key, value > 0) for row, _ in rows for key, value in row.items() if key is not None)
        if not signs:
            return []
        key, sign = min(signs, key=lambda pair: signs[pair] * signs[pair[0], not pair[1]])
        if len(rows) + signs[key, sign] * signs[key, not sign] > 3 * _FEW_COLUMNS:
            return None
        above, below = ([row for row in rows if row[0].get(key, 0) * s > 0] for s in (1, -1))
        rows = [row for row in rows if key not in row[0]]
        rows += [(_cancelled(a, b, key), used | more) for a, used in above for b, more in below]


def _cancelled(
    above: dict[Hashable, float], below: dict[Hashable, float], key: Hashable
) -> dict[Hashable, float]:
    pairs = ((k, above.get(k, 0) / above[key], below.get(k, 0) / below[key]) for k in {**above, **below})
    return {k: a - b for k, a, b in pairs if abs(a - b) > 1e-13 * abs(a)}


def _useful(columns: Sequence[Column]) -> list[Column]:
    """Drop each column with a term that nothing can cancel."""
    equations = [column for column in columns if column.op == "=="]
    signed = [
        (c, {key for key, v in c.entries.items() if v > 0}, {key for key, v in c.entries.items() if v < 0})
        for c in columns
        if c.op != "=="
    ]
    while True:
        free = Counter(key for column in equations for key in column.entries)
        plus = set().union(*(entry[1] for entry in signed))
        minus = set().union(*(entry[2] for entry in signed))
        lonely = {key for key, count in free.items() if count == 1} - plus - minus
        plus.update(free)
        minus.update(free)
        before = len(signed) + len(equations)
        signed = [entry for entry in signed if entry[1] <= minus and entry[2] <= plus]
        equations = [column for column in equations if lonely.isdisjoint(column.entries)]
        if len(signed) + len(equations) >= before * _WORTH_ANOTHER_PASS:
            return [*(entry[0] for entry in signed), *equations]


def _solver() -> Any:
    """One for each thread, since a solver holds the problem that it is working on."""
    if hasattr(_THREAD, "solver"):
        return _THREAD.solver
    import highspy

    solver = _THREAD.solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "simplex_iteration_limit": 20_000}.items():
        solver.setOptionValue(option, value)
    return solver


def _support(columns: Sequence[Column]) -> list[Column]:
    import highspy

    rows: dict[Hashable, int] = {}
    starts, indices, values = [0], [], []
    for column in columns:
        scale = max(map(abs, [column.constant, *column.entries.values()])) or 1.0
        # Row 0: the constants add up to at most 0. Row 1: that total is negative, or a strict column is used.
        special = {0: column.constant / scale, 1: (column.op == ">") - column.constant / scale}
        ordinary = {rows.setdefault(key, len(rows) + 2): v / scale for key, v in column.entries.items()}
        for row, value in (special | ordinary).items():
            if value:
                indices.append(row)
                values.append(value)
        starts.append(len(indices))
    lp, infinity = highspy.HighsLp(), highspy.kHighsInf
    lp.num_col_, lp.num_row_ = len(columns), len(rows) + 2
    lp.col_cost_ = [0.0 if c.op == "==" else 1.0 + len(c.entries) / 64 for c in columns]
    lp.col_lower_ = [-infinity if c.op == "==" else 0.0 for c in columns]
    lp.col_upper_ = [infinity] * len(columns)
    lp.row_lower_ = [-infinity, 1.0] + [0.0] * len(rows)
    lp.row_upper_ = [0.0, 1.0] + [0.0] * len(rows)
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, indices, values
    solver = _solver()
    solver.setOptionValue("presolve", "on" if len(columns) > 150 else "off")
    solver.passModel(lp)
    if solver.run() == highspy.HighsStatus.kError:
        # HiGHS refuses to run if an earlier caller, such as the method lp, sized its thread pool otherwise.
        highspy.Highs.resetGlobalScheduler(True)
        solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return []
    return [
        c for c, weight in zip(columns, solver.getSolution().col_value, strict=True) if abs(weight) > _SUPPORT
    ]


def _combined(columns: Sequence[Column]) -> Theorem | None:
    exact = [column.exact() for column in columns]
    for weights in _null_vectors(exact):
        used = [(c, p, w) for c, p, w in zip(columns, exact, weights, strict=True) if w]
        if all(w > 0 or c.op == "==" for c, _, w in used):
            result = _sum(used)
            if result.formula == FALSE:
                return result
    return None


def _null_vectors(polys: Sequence[Poly]) -> list[list[fmpq]]:
    """Combinations whose terms all cancel, but for the constant."""
    keys = list({m: None for poly in polys for m in poly.terms if m})
    entries = [poly.terms.get(key, 0) for key in keys for poly in polys]
    reduced, rank = fmpq_mat(len(keys), len(polys), entries).rref()
    pivots = [next(j for j in range(len(polys)) if reduced[i, j]) for i in range(rank)]
    found = []
    for free in sorted(set(range(len(polys))) - set(pivots)):
        vector = [fmpq(j == free) for j in range(len(polys))]
        for i, pivot in enumerate(pivots):
            vector[pivot] = -reduced[i, free]
        found += [vector, [-w for w in vector]]
    return found


def _sum(used: Sequence[tuple[Column, Poly, fmpq]]) -> Theorem:
    weights: dict[Theorem, Poly] = {}
    for column, poly, weight in used:
        if column.op == "==":
            fact, factor = column.factors[0], monomial(column.multiplier) * weight
        else:
            factors = [*column.factors, *map(rules.square, column.squares)]
            fact = factors[0] if len(factors) == 1 else rules.multiply(factors)
            factor = ONE * (weight * abs(poly.leading))
        weights[fact] = weights.get(fact, ZERO) + factor
    return rules.combine(list(weights.values()), list(weights))
