"""Products of known facts, chosen because they have a term that the goal needs cancelled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice

from verify.prover.core.context import Session
from verify.prover.core.derived import degree
from verify.prover.polynomials.multipliers import Column, contradiction
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import Monomial, Node, Poly
from verify.trusted.kernel.rules import Theorem

_BITS = 8  # a monomial is an integer with one field for the exponent of each atom
_COVERS_PER_TERM = 400

Packed = dict[int, float]
Cover = tuple[int, ...]  # positions of factors


class Products:
    """The factors are the facts, then the squares."""

    def __init__(self, session: Session, facts: Sequence[Theorem], squares: Sequence[Poly] = ()) -> None:
        self.session, self.facts = session, facts
        sides = [side(fact.formula) for fact in facts]
        self.atoms = sorted(frozenset().union(*(poly.atoms for poly in (*sides, *squares))))
        self.units = {atom: 1 << (_BITS * index) for index, atom in enumerate(self.atoms)}
        self.guard = sum(self.units.values()) << (_BITS - 1)
        self.squares = [*(atom.poly for atom in self.atoms), *squares]
        sides += [poly * poly for poly in self.squares]
        self.ops = [fact.formula.op for fact in facts] + [">="] * len(self.squares)
        self.degrees = list(map(degree, sides))
        self.expansions: dict[Cover, Packed] = {(i,): self._packed(poly) for i, poly in enumerate(sides)}
        self.expansions[()] = {0: 1.0}
        self.linear: dict[int, list[tuple[int, bool]]] = defaultdict(list)
        self.triggers: list[tuple[int, bool, int]] = []
        for index in (*range(len(facts)), *range(len(facts) + len(self.atoms), len(sides))):
            for key, value in self.expansions[index,].items():
                if key and self.degrees[index] == 1 and self.ops[index] != "==":
                    self.linear[key].append((index, value > 0))
                elif key:
                    self.triggers.append((key, value > 0, index))
        self.columns: dict[tuple[Cover, int], Column] = {}
        self.needed: set[tuple[int, bool]] = set()
        self.frontier: list[tuple[int, bool]] = []
        self._covers: dict[int, list[tuple[Cover, bool]]] = {0: [((), True)]}

    def refute(self, seeds: Sequence[Cover], rounds: int, limit: int) -> Theorem | None:
        """Cancel the seeds' terms, then the terms that this brought in, and so on."""
        highest = max(sum(self.degrees[i] for i in seed) for seed in seeds)
        if max(highest, *self.degrees) > 60:
            return None
        for seed in seeds:
            self._add(seed, 0)
        for number in range(rounds):
            frontier, self.frontier = self.frontier, []
            before = len(self.columns)
            for key, positive in frontier:
                for cover, multiplier in self._cancelling(key, positive, highest + min(number + 1, 2)):
                    self._add(cover, multiplier)
                if len(self.columns) > limit:
                    break
            self.session.spend(len(self.columns) // 4)
            has_grown = len(self.columns) > before or not number
            if has_grown and (falsum := contradiction(list(self.columns.values()))) is not None:
                return falsum
            if len(self.columns) > limit or not self.frontier:
                break
        return None

    def _cancelling(self, key: int, positive: bool, highest: int) -> Iterator[tuple[Cover, int]]:
        yield from ((cover, 0) for cover, sign in self._linear_covers(key) if sign == positive)
        size = len(self._unpacked(key))
        dividing = [trigger for trigger in self.triggers if self._divides(trigger[0], key)]
        for position, (part, sign, index) in enumerate(dividing):
            rest = key - part
            if size - len(self._unpacked(part)) + self.degrees[index] > max(highest, self.degrees[index]):
                continue
            if self.ops[index] == "==":
                yield (index,), rest
                continue
            yield from (((index, *c), 0) for c, s in self._linear_covers(rest) if (s == sign) == positive)
            for other, other_sign, second in dividing[position:]:
                if other == rest and self.ops[second] != "==" and (sign == other_sign) == positive:
                    yield (index, second), 0

    def _linear_covers(self, key: int) -> list[tuple[Cover, bool]]:
        """Products of linear facts and of squares of atoms that have this term, with its sign in each."""
        if key not in self._covers:
            index = (key.bit_length() - 1) // _BITS
            unit = 1 << (_BITS * index)
            power, options = key // unit, []
            choices = self.linear[unit]
            has_sign = any(len(self.expansions[i,]) == 1 for i, _ in choices)
            for pairs in range(1 if has_sign else power // 2 + 1):
                for chosen in combinations_with_replacement(choices, power - 2 * pairs):
                    cover = (*(i for i, _ in chosen), *[len(self.facts) + index] * pairs)
                    options.append((cover, sum(not sign for _, sign in chosen) % 2 == 0))
                    if len(options) > _COVERS_PER_TERM:
                        break
            covers = ((a + b, s == t) for a, s in options for b, t in self._linear_covers(key % unit))
            self._covers[key] = list(islice(covers, _COVERS_PER_TERM))
        return self._covers[key]

    def _add(self, cover: Cover, multiplier: int) -> None:
        cover = tuple(sorted(cover))
        if (cover, multiplier) in self.columns or not cover:
            return
        entries = {key + multiplier: value for key, value in self._expanded(cover).items()}
        constant = entries.pop(0, 0.0)
        self.session.spend(1 + len(entries) // 16)
        op = next(op for op in ("==", ">=", ">") if op in {self.ops[i] for i in cover})
        facts = tuple(self.facts[i] for i in cover if i < len(self.facts))
        squares = tuple(self.squares[i - len(self.facts)] for i in cover if i >= len(self.facts))
        column = Column(op, entries, constant, facts, squares, self._unpacked(multiplier))  # type: ignore[arg-type]
        self.columns[cover, multiplier] = column
        for key, value in entries.items():
            for need in ((key, True), (key, False)) if op == "==" else ((key, value < 0),):
                if need not in self.needed:
                    self.needed.add(need)
                    self.frontier.append(need)

    def _expanded(self, cover: Cover) -> Packed:
        if cover not in self.expansions:
            terms: Packed = defaultdict(float)
            for left, a in self._expanded(cover[:-1]).items():
                for right, b in self.expansions[cover[-1:]].items():
                    terms[left + right] += a * b
            noise = max(map(abs, terms.values())) * 1e-13
            self.expansions[cover] = {key: value for key, value in terms.items() if abs(value) > noise}
        return self.expansions[cover]

    def _packed(self, poly: Poly) -> Packed:
        return {sum(self.units[atom] for atom in m): float(c) for m, c in poly.terms.items()}

    def _unpacked(self, key: int) -> Monomial:
        atoms: list[Node] = []
        while key:
            index = (key.bit_length() - 1) // _BITS
            power, key = divmod(key, 1 << (_BITS * index))
            atoms += [self.atoms[index]] * power
        return tuple(reversed(atoms))

    def _divides(self, part: int, key: int) -> bool:
        return ((key | self.guard) - part) & self.guard == self.guard
