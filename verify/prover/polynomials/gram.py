"""Gram matrices that make a sum of squares times polynomials vanish: found in floats, then made exact.

Where the inequality is tight the matrices are singular, and rounding would leave the cone. So the solver's
answer, which has the greatest rank, is used to shrink each basis, until the matrices are definite.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly

from verify.prover.core.context import Session

MAX_REDUCTIONS = 5
_DEFINITE = 1e-6


@dataclass(frozen=True)
class Block:
    """`factor` times a sum of squares of combinations of the basis. The strict blocks must not all be 0."""

    key: Any
    factor: fmpq_mpoly
    basis: Sequence[fmpq_mpoly]
    strict: bool = False

    def pairs(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for j in range(len(self.basis)) for i in range(j + 1))


@dataclass(frozen=True)
class Certificate:
    squares: list[tuple[Block, fmpq, fmpq_mpoly]]  # a weight and a root
    multipliers: list[fmpq]  # of the polynomials that may have either sign


def pruned(blocks: Sequence[Block], free: Sequence[fmpq_mpoly]) -> list[Block]:
    """Without each monomial of a basis whose square gives a term that nothing could cancel."""
    radix = 1 << 8

    def packed(poly: fmpq_mpoly) -> list[tuple[int, bool]]:
        return [(sum(int(p) * radix**i for i, p in enumerate(powers)), c > 0) for powers, c in poly.terms()]

    factors = [packed(block.factor) for block in blocks]
    bases = [{packed(m)[0][0]: m for m in block.basis} for block in blocks]
    always = {key for poly in free for key, _ in packed(poly)}
    while True:
        either = set(always)
        signed: set[tuple[int, bool]] = set()
        for factor, basis in zip(factors, bases, strict=True):
            mixed = {a + b for a in basis for b in basis if a < b}
            either.update(key + m for key, _ in factor for m in mixed)
            signed.update((key + 2 * a, sign) for key, sign in factor for a in basis)
        kept = [
            {
                a: m
                for a, m in basis.items()
                if all(k + 2 * a in either or (k + 2 * a, not s) in signed for k, s in factor)
            }
            for factor, basis in zip(factors, bases, strict=True)
        ]
        if sum(map(len, kept)) == sum(map(len, bases)):
            return [
                Block(b.key, b.factor, list(k.values()), b.strict)
                for b, k in zip(blocks, kept, strict=True)
                if k
            ]
        bases = kept


def certificate(session: Session, blocks: Sequence[Block], free: Sequence[fmpq_mpoly]) -> Certificate | None:
    return _reduced(session, blocks, free, MAX_REDUCTIONS)


def _reduced(
    session: Session, blocks: Sequence[Block], free: Sequence[fmpq_mpoly], tries: int
) -> Certificate | None:
    import numpy as np

    if not any(block.strict for block in blocks):
        return None
    system = _System(blocks, free)
    session.spend(system.cost)
    if (values := system.solved()) is None:
        return None
    spectra = [np.linalg.eigh(gram) for gram in system.grams(values)]
    largest = max(weights[-1] for weights, _ in spectra)
    if min(weights[0] for weights, _ in spectra) > largest * _DEFINITE**1.3 and (
        found := system.exact(values)
    ):
        return found
    tried = [[block.basis for block in blocks]]
    for faintest, tolerance in ((_DEFINITE, 2e-4), (1e-4, 5e-3), (1e-8, 1e-5)) if tries else ():
        bases = [
            _spanning(block.basis, vectors[:, weights > largest * faintest].T, tolerance)
            for block, (weights, vectors) in zip(blocks, spectra, strict=True)
        ]
        if bases not in tried:
            tried.append(bases)
            smaller = [
                Block(b.key, b.factor, basis, b.strict)
                for b, basis in zip(blocks, bases, strict=True)
                if basis
            ]
            if (found := _reduced(session, smaller, free, tries - 1)) is not None:
                return found
    return None


def _spanning(basis: Sequence[fmpq_mpoly], span: Any, tolerance: float) -> Sequence[fmpq_mpoly]:
    """Combinations with simple coefficients that span nearly the same space as these rows."""
    import numpy as np

    if len(span) == len(basis):
        return basis
    span = span.copy()
    for row in range(len(span)):
        pivot = int(np.abs(span[row]).argmax())
        span[row] /= span[row, pivot]
        others = np.arange(len(span)) != row
        span[others] -= np.outer(span[others, pivot], span[row])
    return [_combination(basis, [simplest(x, tolerance) for x in row]) for row in span]


def _combination(basis: Sequence[fmpq_mpoly], weights: Sequence[fmpq]) -> fmpq_mpoly:
    return sum((member * weight for member, weight in zip(basis, weights, strict=True)), basis[0] * 0)


def simplest(value: float, tolerance: float) -> fmpq:
    """A fraction within the tolerance whose denominator is small."""
    limit = 1
    while abs((close := Fraction(value).limit_denominator(limit)) - value) > tolerance:
        limit *= 3
    return fmpq(close.numerator, close.denominator)


class _System:
    """The unknowns are the upper triangles of the matrices, then the free multipliers."""

    def __init__(self, blocks: Sequence[Block], free: Sequence[fmpq_mpoly]) -> None:
        self.blocks = blocks
        columns = [b.factor * b.basis[i] * b.basis[j] * (1 + (i != j)) for b in blocks for i, j in b.pairs()]
        self.conic = len(columns)
        rows: dict[Any, int] = defaultdict(lambda: len(rows) + 1)
        self.columns = [{rows[powers]: c for powers, c in poly.terms()} for poly in (*columns, *free)]
        places = [(block, i != j) for block in blocks for i, j in block.pairs()]
        self.scales = [2**0.5 if mixed else 1.0 for _, mixed in places] + [1.0] * len(free)
        for (block, _), column in zip(places, self.columns, strict=False):
            if block.strict:
                column[0] = fmpq(1)
        self.height = len(rows) + 1
        dense = sum((len(block.basis) ** 2 // 2) ** 3 for block in blocks) + self.height**3
        self.cost = 250 + sum(map(len, self.columns)) // 6 + len(self.columns) + dense // 30_000

    def _matrix(self) -> Any:
        from scipy import sparse

        entries = [(float(c), row, at) for at, column in enumerate(self.columns) for row, c in column.items()]
        values, *places = zip(*entries, strict=True)
        return sparse.csc_matrix((values, tuple(places)), (self.height, len(self.columns)))

    def solved(self) -> Any:
        import clarabel
        import numpy as np
        from scipy import sparse

        count, scales = len(self.columns), np.array(self.scales)
        equalities = self._matrix() @ sparse.diags(1 / scales)
        matrix = sparse.vstack([equalities, -sparse.eye(self.conic, count)], format="csc")
        sizes = [len(block.basis) for block in self.blocks]
        cones = [clarabel.PSDTriangleConeT(n) if n > 1 else clarabel.NonnegativeConeT(1) for n in sizes]
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_iter, settings.max_threads = False, 50, 1
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = 1e-10
        no_objective = sparse.csc_matrix((count, count)), np.zeros(count)
        right, cones = np.eye(1, matrix.shape[0])[0], [clarabel.ZeroConeT(self.height), *cones]
        solution = clarabel.DefaultSolver(*no_objective, matrix, right, cones, settings).solve()
        values = np.array(solution.x)
        is_close = np.abs(equalities @ values - right[: self.height]).max() < 1e-6
        return values / scales if is_close and "Infeasible" not in str(solution.status) else None

    def grams(self, values: Sequence[Any]) -> Iterator[list[list[Any]]]:
        entries = iter(values)
        for block in self.blocks:
            gram = [[0] * len(block.basis) for _ in block.basis]
            for i, j in block.pairs():
                gram[i][j] = gram[j][i] = next(entries)
            yield gram

    def exact(self, values: Any) -> Certificate | None:
        """Round most of the unknowns, and solve for the rest."""
        import numpy as np
        from scipy.linalg import qr

        triangle, order = qr(self._matrix().toarray(), mode="r", pivoting=True)
        pivots = list(map(int, order[: int((np.abs(np.diag(triangle)) > 1e-10 * abs(triangle[0, 0])).sum())]))
        for grid in (2, 12, 2**8, 2**16, 2**30):
            guess = [fmpq(round(float(value) * grid), grid) for value in values]
            table = fmpq_mat(self.height, len(pivots) + 1)
            residual = [fmpq(row == 0) for row in range(self.height)]
            for column, value in zip(self.columns, guess, strict=True):
                for row, c in column.items():
                    residual[row] -= c * value
            for at, column in enumerate(
                [*(self.columns[pivot] for pivot in pivots), dict(enumerate(residual))]
            ):
                for row, c in column.items():
                    table[row, at] = c
            solution, rank = table.rref()
            if rank != len(pivots) or not solution[rank - 1, rank - 1]:
                return None
            for at, pivot in enumerate(pivots):
                guess[pivot] += solution[at, rank]
            parts = [
                as_squares(block, gram) for block, gram in zip(self.blocks, self.grams(guess), strict=True)
            ]
            if None not in parts:
                return Certificate([square for part in parts for square in part or ()], guess[self.conic :])
        return None


def as_squares(block: Block, gram: list[list[fmpq]]) -> list[tuple[Block, fmpq, fmpq_mpoly]] | None:
    """The LDL decomposition, if the matrix is positive semidefinite."""
    found = []
    for i, row in enumerate(gram):
        if row[i] < 0 or (row[i] == 0 and any(row[i:])):
            return None
        if row[i]:
            found.append((block, row[i], _combination(block.basis[i:], [c / row[i] for c in row[i:]])))
            for j in range(i + 1, len(gram)):
                ratio = row[j] / row[i]
                gram[j][j:] = [a - ratio * b for a, b in zip(gram[j][j:], row[j:], strict=True)]
    return found
