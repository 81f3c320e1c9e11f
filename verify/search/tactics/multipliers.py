"""Non-negative multipliers that make a list of polynomials cancel. HiGHS proposes; the result is exact."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mat

from verify.kernel import rules
from verify.kernel.formulas import FALSE, side
from verify.kernel.normal import ONE, ZERO, Monomial, Poly, monomial, product
from verify.kernel.rules import Theorem

_SUPPORT = 1e-9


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


def column_of(fact: Theorem) -> Column:
    terms = {m: float(c) for m, c in side(fact.formula).terms.items()}
    constant = terms.pop((), 0.0)
    return Column(fact.formula.op, terms, constant, (fact,))  # type: ignore[arg-type]


def contradiction(columns: Sequence[Column]) -> Theorem | None:
    """A proof of falsehood that adds the columns up, if there is one."""
    columns = _useful(columns)
    if not any(c.op == ">" or c.constant < 0 or (c.constant and c.op == "==") for c in columns):
        return None
    chosen = columns if len(columns) <= 2 else _support(columns)
    return _combined(chosen) if chosen else None


def _useful(columns: Sequence[Column]) -> list[Column]:
    """Drop each column with a term that nothing can cancel."""
    while True:
        signs: Counter[tuple[Hashable, bool]] = Counter()
        for column in columns:
            signs.update((key, value > 0) for key, value in column.entries.items())
            if column.op == "==":
                signs.update((key, value < 0) for key, value in column.entries.items())
        kept = [
            column
            for column in columns
            if all(
                signs[key, value < 0] > 0 if column.op != "==" else signs[key, True] + signs[key, False] > 2
                for key, value in column.entries.items()
            )
        ]
        if len(kept) == len(columns):
            return kept
        columns = kept


@cache
def _solver() -> Any:
    import highspy

    solver = highspy.Highs()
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
