"""Positivstellensatz: squares times products of the facts that add up to 0, though one is positive."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from math import comb, prod

from flint import fmpq, fmpq_mpoly

from verify.prover.core.context import Session
from verify.prover.core.derived import degree
from verify.prover.core.fractions import Ring
from verify.prover.core.known import Known, number, weighted
from verify.prover.polynomials.gram import Block, Certificate, as_squares, certificate, pruned
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, side
from verify.trusted.kernel.normal import ONE, ZERO, Poly, constant, monomial
from verify.trusted.kernel.rules import Theorem

MAX_MONOMIALS = 130  # in a basis, before pruning
MAX_BLOCK = 45
MAX_UNKNOWNS = 3000
MAX_PRODUCTS = 300

Factors = tuple[Theorem, ...]


def refute_with_squares(
    session: Session, facts: Sequence[Theorem], least: int = 0, most: int = 4
) -> Theorem | None:
    """The target is first. The degree of the certificate exceeds its own by `least` to `most`."""
    ring = Ring(*(side(fact.formula) for fact in facts))
    sides = {fact: ring.into(side(fact.formula)) for fact in facts}
    is_graded = all(len(set(map(len, side(fact.formula).terms))) == 1 for fact in facts)
    lowest, tried = max(2, _degree(facts[:1])), []
    for highest in range(lowest + least, lowest + most + 1):
        if comb(len(ring.atoms) + highest // 2 - is_graded, highest // 2) > MAX_MONOMIALS:
            break
        multiples = [
            (fact, m)
            for fact in facts
            if fact.formula.op == "=="
            for m in _monomials(ring, highest - _degree([fact]), is_graded)
        ]
        free = [sides[fact] * m for fact, m in multiples]
        for count in (1, 2, 3):
            products = list(_products(facts, highest, count))
            if len(products) > MAX_PRODUCTS or len(free) > MAX_UNKNOWNS:
                break
            blocks = []
            for factors in products:
                room, factor = (
                    highest - _degree(factors),
                    prod((sides[f] for f in factors), start=ring.into(ONE)),
                )
                if not (is_graded and room % 2):
                    blocks.append(Block(factors, factor, _monomials(ring, room // 2, is_graded)))
                if all(fact.formula.op == ">" for fact in factors) and not (is_graded and room):
                    blocks.append(Block(factors, factor, [ring.into(ONE)], strict=True))
            session.spend(20 + sum(len(block.basis) ** 2 * len(block.factor) for block in blocks) // 100)
            blocks = pruned(blocks, free)
            sizes = [len(block.basis) for block in blocks]
            if max(sizes, default=0) > MAX_BLOCK or sum(n * n for n in sizes) > 2 * MAX_UNKNOWNS:
                break
            if (shape := (sizes, len(free))) not in tried:
                tried.append(shape)
                if (found := certificate(session, blocks, free)) is not None:
                    return _proof(ring, found, multiples)
    return None


def refute_quadratic(target: Theorem) -> Theorem | None:
    """Completing squares needs no solver."""
    poly = -side(target.formula)
    if degree(poly) != 2 or target.formula.op not in (">", ">="):
        return None
    ring = Ring(poly)
    basis = [*((atom,) for atom in ring.atoms), ()]
    gram = [[poly.terms.get(tuple(sorted(a + b)), fmpq(0)) / (1 + (a != b)) for b in basis] for a in basis]
    squares = as_squares(Block((), ring.into(ONE), [ring.into(monomial(m)) for m in basis]), gram)
    if squares is None:
        return None
    negated = (Block((target,), ring.into(-poly), []), fmpq(1), ring.into(ONE))
    return _proof(ring, Certificate([*squares, negated], []), [])


def _degree(factors: Sequence[Theorem]) -> int:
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


def _monomials(ring: Ring, highest: int, only_highest: bool) -> list[fmpq_mpoly]:
    sizes = range(max(highest, 0) if only_highest else 0, highest + 1)
    chosen = (m for size in sizes for m in combinations_with_replacement(ring.ring.gens(), size))
    return [prod(m, start=ring.into(ONE)) for m in chosen]


def _proof(ring: Ring, found: Certificate, multiples: Sequence[tuple[Theorem, fmpq_mpoly]]) -> Theorem | None:
    groups: dict[Factors, list[tuple[Poly, Known]]] = {}
    for block, weight, root in found.squares:
        poly = ring.back(root)
        square = Known(poly * poly, rules.square(poly)) if poly.atoms else Known(poly * poly)
        groups.setdefault(block.key, []).append((constant(weight), square))
    parts = [
        (ONE, prod(map(Known.of, factors), start=number(1)) * weighted(squares))  # type: ignore[type-var, operator]
        for factors, squares in groups.items()
    ]
    weights: dict[Theorem, Poly] = {}
    for (fact, m), weight in zip(multiples, found.multipliers, strict=True):
        weights[fact] = weights.get(fact, ZERO) + ring.back(m * weight)
    falsum = weighted([*parts, *((weight, Known.of(fact)) for fact, weight in weights.items())]).theorem
    return falsum if falsum.formula == FALSE else None
