"""Sums of squares. A semidefinite solver proposes the squares; the exact multipliers are found afterwards."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import comb
from typing import Any

from verify.prover.core.context import Session
from verify.prover.core.derived import degree
from verify.prover.polynomials.multipliers import Column, contradiction
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import ONE, Monomial, Node, Poly, constant, monomial, product, total
from verify.trusted.kernel.rules import Theorem

MAX_ROWS = 500
MAX_BLOCK = 36
MAX_UNKNOWNS = 3000
# The least eigenvalue that is taken to be real, and the largest denominator in a square.
_ROUNDINGS = ((1e-6, 12), (1e-3, 4), (1e-6, 1000))

Factors = tuple[Theorem, ...]


def refute_with_squares(session: Session, facts: Sequence[Theorem]) -> Theorem | None:
    """Squares times products of the facts that add up to 0, though one is positive. The target is first."""
    atoms = sorted(frozenset().union(*(side(fact.formula).atoms for fact in facts)))
    lowest = max(2, degree(side(facts[0].formula)))
    for highest in range(lowest, lowest + 5):
        if comb(len(atoms) + highest, highest) > MAX_ROWS:
            break
        for most in (2, 3):
            blocks = {
                factors: _monomials(atoms, (highest - _degree(factors)) // 2)
                for factors in _products(facts, highest, most)
            }
            size = sum(len(basis) * (len(basis) + 1) // 2 for basis in blocks.values())
            if size > MAX_UNKNOWNS or len(blocks[()]) > MAX_BLOCK or (most == 3 and len(facts) < 3):
                continue
            session.spend(2000 + size * 12)
            equations = [
                _column((fact,), multiplier=atoms_)
                for fact in facts
                if fact.formula.op == "=="
                for atoms_ in _monomials(atoms, highest - _degree((fact,)))
            ]
            if (grams := _solve(blocks, equations)) is None:
                continue
            for faintest, denominator in _ROUNDINGS:
                kept = {f: roots[(roots**2).sum(axis=1) > faintest] for f, roots in grams.items()}
                session.spend(sum(roots.size**2 for roots in kept.values()) // 16)
                columns = [c for f, roots in kept.items() for c in _squares(f, blocks[f], roots, denominator)]
                if (falsum := contradiction([*columns, *equations])) is not None:
                    return falsum
    return None


def _degree(factors: Factors) -> int:
    return sum(degree(side(factor.formula)) for factor in factors)


def _products(facts: Sequence[Theorem], highest: int, most: int) -> Iterator[Factors]:
    inequalities = [fact for fact in facts if fact.formula.op != "=="]
    found = [factors for size in range(most + 1) for factors in combinations(inequalities, size)]
    found += [(fact,) * power for fact in inequalities[:1] for power in (2, 3) if fact.formula.op == ">"]
    strict = [fact for fact in inequalities[1:] if fact.formula.op == ">"]
    repeated = (
        factors for factors in combinations_with_replacement(strict, most) if len(set(factors)) < most
    )
    found += [factors for factors in repeated if _degree(factors) >= highest - 1]
    return (factors for factors in found if _degree(factors) <= highest)


def _monomials(atoms: Sequence[Node], highest: int) -> list[Monomial]:
    return [m for size in range(highest + 1) for m in combinations_with_replacement(atoms, size)]


def _is_strict(factors: Factors) -> bool:
    return all(factor.formula.op == ">" for factor in factors)


def _column(factors: Factors, root: Poly = ONE, multiplier: Monomial = ()) -> Column:
    squares = () if root == ONE else (root,)
    op = (
        "=="
        if factors and factors[0].formula.op == "=="
        else ">"
        if _is_strict(factors) and not squares
        else ">="
    )
    exact = Column(op, {}, 0.0, factors, squares, multiplier).exact()
    entries = {atoms: float(c) for atoms, c in exact.terms.items()}
    offset = entries.pop((), 0.0)
    return Column(op, entries, offset, factors, squares, multiplier)  # type: ignore[arg-type]


def _solve(blocks: dict[Factors, list[Monomial]], equations: Sequence[Column]) -> dict[Factors, Any] | None:
    """The roots of a Gram matrix for each product, from the middle of the feasible set."""
    import clarabel
    import numpy as np
    from scipy import sparse

    rows: dict[Any, int] = defaultdict(lambda: len(rows))
    rows["strict"] = 0
    entries: list[tuple[int, int, float]] = []
    strict = [factors for factors in blocks if _is_strict(factors)]
    sides = {factors: product(side(factor.formula) for factor in factors) for factors in blocks}
    unknowns = [(factors, (), 1.0) for factors in strict]
    for factors, basis in blocks.items():
        pairs = ((i, j) for j in range(len(basis)) for i in range(j + 1))
        unknowns += [(factors, basis[i] + basis[j], 1.0 if i == j else 2**0.5) for i, j in pairs]  # type: ignore[misc]
    for index, (factors, atoms, scale) in enumerate(unknowns):
        entries += [
            (rows[tuple(sorted(m + atoms))], index, scale * float(c)) for m, c in sides[factors].terms.items()
        ]
    entries += [(0, index, 1.0) for index in range(len(strict))]
    for index, column in enumerate(equations, len(unknowns)):
        entries += [
            (rows[key], index, value) for key, value in {**column.entries, (): column.constant}.items()
        ]
    count, where = len(unknowns) + len(equations), np.array(entries)
    equalities = sparse.csc_matrix(
        (where[:, 2], (where[:, 0].astype(int), where[:, 1].astype(int))), (len(rows), count)
    )
    matrix = sparse.vstack([equalities, -sparse.eye(len(unknowns), count)], format="csc")
    cones = [clarabel.ZeroConeT(len(rows)), clarabel.NonnegativeConeT(len(strict))]
    cones += [clarabel.PSDTriangleConeT(len(basis)) for basis in blocks.values()]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_iter, settings.max_threads = False, 60, 1
    right = np.eye(1, matrix.shape[0])[0]
    no_objective = sparse.csc_matrix((count, count)), np.zeros(count)
    solution = clarabel.DefaultSolver(*no_objective, matrix, right, cones, settings).solve()
    if "Solved" not in str(solution.status):
        return None
    values, start, grams = np.array(solution.x), len(strict), {}
    largest = max(1.0, float(np.abs(values[: len(unknowns)]).max()))
    for factors, basis in blocks.items():
        lower, gram = np.tril_indices(len(basis)), np.zeros((len(basis), len(basis)))
        gram[lower] = values[start : start + len(lower[0])] / 2**0.5
        start += len(lower[0])
        gram = gram + gram.T - np.diag(np.diag(gram)) * (2 - 2**0.5)
        weights, vectors = np.linalg.eigh(gram)
        grams[factors] = (vectors * np.sqrt(np.maximum(weights, 0) / largest)).T
    return grams


def _squares(factors: Factors, basis: list[Monomial], roots: Any, denominator: int) -> Iterator[Column]:
    """Squares of rational polynomials near the solver's, in the same subspace, so as to share its zeros."""
    import numpy as np

    if factors and _is_strict(factors):
        yield _column(factors)
    span, pivots = roots.copy(), []
    for row in range(len(span)):
        pivots.append(int(np.abs(span[row]).argmax()))
        span[row] /= span[row, pivots[-1]]
        others = np.arange(len(span)) != row
        span[others] -= np.outer(span[others, pivots[-1]], span[row])
    exact = [
        total(monomial(m) * _rational(x, denominator) for m, x in zip(basis, row, strict=True))
        for row in span
    ]
    near = []
    for root in np.linalg.qr(roots[:, pivots], mode="r") if len(span) else ():
        scale = np.abs(roots).max()
        near.append(
            total(
                poly * _rational(round(64 * denominator * x / scale), 1)
                for poly, x in zip(exact, root, strict=True)
            )
        )
    for root in (*exact, *near, *(a + b * sign for a, b in combinations(near, 2) for sign in (1, -1))):
        if root.atoms or (root.terms and factors):
            yield _column(factors, root if root.atoms else ONE)


def _rational(value: float, denominator: int) -> Poly:
    """The simplest fraction that is about as close as the solver is accurate."""
    for limit in (12, 100, denominator):
        close = Fraction(value).limit_denominator(min(limit, denominator))
        if abs(close - value) < 2e-4:
            break
    return constant(close)
