"""Successive differences: cut the region into cones until, on each, some fact has no positive term.

A cone has one generator for each atom and one for the number 1, each a linear form that is at least 0. A
fact is kept as a homogeneous polynomial in them. A cut along g >= c*h puts g - c*h in the place of g. Cuts
order the variables, as in the buffalo way, and they subdivide a box as Bernstein's basis does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from verify.prover.core.context import Session
from verify.prover.core.derived import TRUTH, antisymmetry, degree, is_relation
from verify.prover.core.known import Known, number, weighted
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, negation
from verify.trusted.kernel.normal import ONE, Node, Poly
from verify.trusted.kernel.rules import Theorem

MAX_ATOMS = 8
MAX_TERMS = 6000
MAX_DEPTH = 40

Terms = Sequence[tuple[Sequence[int], fmpq]]
# Planning is far cheaper than proving, so a proof is made only once the whole plan stands.
Plan = Callable[[Sequence[Known]], Theorem]


class _Stuck(Exception):
    """There is a counterexample, or the cuts have run out."""


@dataclass(frozen=True)
class _Row:
    fact: Known
    form: fmpq_mpoly

    @cached_property
    def terms(self) -> Terms:
        return [(powers, fmpq(c)) for powers, c in self.form.terms()]

    @cached_property
    def positive(self) -> list[Sequence[int]]:
        return [powers for powers, c in self.terms if c > 0]

    @cached_property
    def share(self) -> float:
        """How much of it is positive."""
        sizes = self.form.coeffs()
        return float(sum((c for c in sizes if c > 0), fmpq(0)) / (sum(map(abs, sizes)) or 1))


@dataclass(frozen=True)
class _Cone:
    rows: tuple[_Row, ...]
    generators: tuple[Poly, ...]
    strict: frozenset[int]
    unsigned: frozenset[int]  # atoms that stand in for a generator until they have a sign
    depth: int = 0

    def with_generator(self, index: int, weights: dict[int, fmpq], is_strict: bool) -> _Cone:
        """A combination of the generators takes the place of one of them."""
        new = sum((self.generators[i] * w for i, w in weights.items()), ONE * 0)
        images = list(self.rows[0].form.context().gens())
        rest = sum(images[i] * w for i, w in weights.items() if i != index)
        images[index] = (images[index] - rest) / weights[index]
        return _Cone(
            tuple(_Row(row.fact, row.form.compose(*images)) for row in self.rows),
            (*self.generators[:index], new, *self.generators[index + 1 :]),
            self.strict | {index} if is_strict else self.strict - {index},
            self.unsigned - {index},
            self.depth + 1,
        )


def refute_by_cones(session: Session, facts: Sequence[Theorem], cuts: int) -> Theorem | None:
    """A contradiction among the comparisons, with at most so many cuts."""
    try:
        return _Search(session, cuts).start(facts)()
    except _Stuck:
        return None


class _Search:
    def __init__(self, session: Session, cuts: int) -> None:
        self.session, self.cuts = session, cuts

    def start(self, facts: Sequence[Theorem]) -> Callable[[], Theorem]:
        for fact in facts:
            if fact.formula == FALSE:
                return lambda: fact  # noqa: B023
        known = [Known.of(fact) for fact in facts if is_relation(fact.formula) and fact.formula.op != "!="]
        known += [fact * -1 for fact in known if fact.op == "=="]
        atoms = sorted(frozenset().union(*(fact.poly.atoms for fact in known)))
        if not 0 < len(atoms) <= MAX_ATOMS:
            raise _Stuck
        rows = tuple(_Row(fact, _homogenised(fact.poly, atoms)) for fact in known)
        places = frozenset(range(1, len(atoms) + 1))
        cone = _Cone(rows, (ONE, *(atom.poly for atom in atoms)), frozenset([0]), places)
        proofs = [number(1)] * len(cone.generators)
        linear = [i for i, fact in enumerate(known) if degree(fact.poly) == 1 and fact.op != "=="]
        for i in sorted(
            linear, key=lambda i: (len(known[i].poly.atoms), _offset(known[i]), known[i].op != ">")
        ):
            weights = _weights(cone.rows[i])
            if (index := min(cone.unsigned & set(weights), default=None)) is not None:
                cone, proofs[index] = cone.with_generator(index, weights, known[i].op == ">"), known[i]
        plan = self._plan(cone)
        return lambda: plan(proofs)

    def _plan(self, cone: _Cone) -> Plan:
        size = sum(len(row.form) for row in cone.rows)
        self.session.spend(2 + size // 12)
        if size > MAX_TERMS or cone.depth > MAX_DEPTH:
            raise _Stuck
        if cone.unsigned:
            index = min(cone.unsigned)
            return self._cut(cone, (index, index), {index: fmpq(1)})
        for row in cone.rows:
            if not row.positive and (row.fact.op == ">" or _has_strict_term(row, cone.strict)):
                return lambda proofs: self._closed(row, proofs)  # noqa: B023
        # A fact with no negative term has nothing more to give.
        rows = tuple(row for row in cone.rows if len(row.positive) < len(row.terms) or row.fact.op == ">")
        cone = replace(cone, rows=rows)
        for row in rows:
            weights = _weights(row) if row.form.total_degree() == 1 else {}
            if weights and min(weights.values()) < 0 < max(weights.values()):
                pair = max(weights, key=weights.__getitem__), min(weights, key=weights.__getitem__)
                return self._cut(cone, pair, {i: weights[i] for i in pair})
        for row in rows:
            if not row.positive and row.terms:
                powers = min((p for p, _ in row.terms), key=lambda p: len(_support(p) - cone.strict))
                return self._on_a_face(cone, min(_support(powers) - cone.strict))
        return self._subdivided(cone)

    def _subdivided(self, cone: _Cone) -> Plan:
        open_rows = [row for row in cone.rows if len(row.positive) < len(row.terms)]
        places = range(len(cone.generators))
        if not open_rows or any(all(_corner(row, i) > 0 for row in open_rows) for i in places):
            raise _Stuck
        row = min(open_rows, key=lambda row: row.share)
        alone = replace(cone, rows=(row,))

        def promise(cut: tuple[tuple[int, int], dict[int, fmpq]]) -> tuple[int, float]:
            self.session.spend(2 + len(row.form) // 6)
            halves = [half.rows[0] for half in _halves(alone, *cut)]
            return sum(bool(half.share) for half in halves), sum(half.share**0.5 for half in halves)

        if not (cuts := list(_cuts(row))):
            raise _Stuck
        return self._cut(cone, *(min(cuts, key=promise) if len(cuts) > 1 else cuts[0]))

    def _count(self) -> None:
        self.cuts -= 1
        if self.cuts < 0:
            raise _Stuck

    def _cut(self, cone: _Cone, pair: tuple[int, int], weights: dict[int, fmpq]) -> Plan:
        self._count()
        halves = _halves(cone, pair, weights)
        plans = [self._plan(half) for half in halves]

        def prove(proofs: Sequence[Known]) -> Theorem:
            denials = []
            for index, half, plan, op in zip(pair, halves, plans, (">=", ">"), strict=True):
                case = Known.assumed(op, half.generators[index])
                falsum = plan([*proofs[:index], case, *proofs[index + 1 :]])
                if case.theorem.formula not in falsum.assumptions:
                    return falsum
                denials.append(rules.discharge(case.theorem.formula, falsum))
            return rules.resolve(denials[0], denials[1:])

        return prove

    def _on_a_face(self, cone: _Cone, index: int) -> Plan:
        """A generator is positive, or else it is 0 and one atom can go."""
        self._count()
        generator = cone.generators[index]
        inside = self._plan(replace(cone, strict=cone.strict | {index}))

        def prove(proofs: Sequence[Known]) -> Theorem:
            case = Known.assumed(">", generator)
            falsum = inside([*proofs[:index], case, *proofs[index + 1 :]])
            zero = antisymmetry(
                generator, [proofs[index].theorem, rules.discharge(case.theorem.formula, falsum)]
            )
            facts = [
                known.theorem for known in (*proofs, *(row.fact for row in cone.rows)) if known.poly.atoms
            ]
            return self.start([rules.eliminate(f, zero, max(generator.atoms).poly, TRUTH) for f in facts])()

        return prove

    def _closed(self, row: _Row, proofs: Sequence[Known]) -> Theorem:
        self.session.spend(len(row.terms) * max(len(row.terms), len(row.fact.poly.terms)) // 30)
        opposite = _horner([(powers, -c) for powers, c in row.terms], proofs, 0)
        if not opposite.poly.atoms:
            raise _Stuck
        if opposite.theorem.formula == negation(row.fact.theorem.formula):
            return rules.resolve(opposite.theorem, [row.fact.theorem])
        return (opposite + row.fact).theorem


def _homogenised(poly: Poly, atoms: Sequence[Node]) -> fmpq_mpoly:
    ring, highest = fmpq_mpoly_ctx.get(("x", len(atoms) + 1)), degree(poly)
    return ring.from_dict({(highest - len(m), *map(m.count, atoms)): c for m, c in poly.terms.items()})


def _offset(fact: Known) -> fmpq:
    return fact.poly.terms.get((), fmpq(0))


def _weights(row: _Row) -> dict[int, fmpq]:
    return {list(powers).index(1): c for powers, c in row.terms}


def _support(powers: Sequence[int]) -> set[int]:
    return {index for index, power in enumerate(powers) if power}


def _has_strict_term(row: _Row, strict: frozenset[int]) -> bool:
    return any(_support(powers) <= strict for powers, _ in row.terms)


def _corner(row: _Row, index: int) -> fmpq:
    size, highest = row.form.context().nvars(), row.form.total_degree()
    return fmpq(row.form[tuple(highest if i == index else 0 for i in range(size))])


def _halves(cone: _Cone, pair: tuple[int, int], weights: dict[int, fmpq]) -> list[_Cone]:
    opposite = {index: -weight for index, weight in weights.items()}
    return [cone.with_generator(pair[0], weights, False), cone.with_generator(pair[1], opposite, True)]


def _cuts(row: _Row) -> Iterator[tuple[tuple[int, int], dict[int, fmpq]]]:
    """Between two generators that share a positive term, or that lead away from a positive corner."""
    supports = {frozenset(_support(powers)) for powers in row.positive}
    present = set().union(*(_support(powers) for powers, _ in row.terms))
    for i, j in combinations(sorted(present), 2):
        if any({i, j} <= support or support in ({i}, {j}) for support in supports):
            first, second = _corner(row, i), _corner(row, j)
            # Where the corners differ vastly in size, even cuts would creep.
            bits = (
                (abs(first / second).floor().bit_length() - abs(second / first).floor().bit_length())
                if first and second
                else 0
            )
            ratio = (
                fmpq(2) ** int(int(bits) / int(row.form.total_degree()) / 2) if len(present) == 2 else fmpq(1)
            )
            yield (i, j), {i: ratio, j: fmpq(-1)}


def _horner(terms: Terms, generators: Sequence[Known], index: int) -> Known:
    """A polynomial in the generators whose coefficients are positive."""
    if index == len(generators) or not terms:
        return number(terms[0][1] if terms else 0)
    groups: dict[int, list[tuple[Sequence[int], fmpq]]] = {}
    for term in terms:
        groups.setdefault(int(term[0][index]), []).append(term)
    result = number(0)
    for power in range(max(groups), -1, -1):
        result = result * generators[index]
        if power in groups:
            result = weighted([(ONE, result), (ONE, _horner(groups[power], generators, index + 1))])
    return result
