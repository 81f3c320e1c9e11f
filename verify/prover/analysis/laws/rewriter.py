"""Rewriting each atom by laws, from the inside out, and clearing denominators."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from math import gcd, lcm

from flint import fmpq

from verify.prover.analysis.guidance import SIGN, descend, nonzero, oriented, positive, sign
from verify.prover.core.context import Context
from verify.prover.core.derived import (
    by_contradiction,
    cite,
    congruent,
    detach,
    is_relation,
    new_name,
    polys,
    without_constant,
)
from verify.prover.core.known import Known, less, number, rewritten, weighted
from verify.prover.core.lemmas import instance
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, make
from verify.trusted.kernel.formulas import FALSE, members, negation, relation, side
from verify.trusted.kernel.functions import inverse
from verify.trusted.kernel.normal import Node, Poly, constant, total, variable
from verify.trusted.kernel.rules import Theorem

MAX_MULTIPLE = 24
MAX_FACTORED_BITS = 60

Units = dict[Hashable, fmpq]
Law = Callable[..., Known | None]  # takes the rewriter, an atom and its arguments


def root_index(atom: Node) -> int:
    """q, for a q-th root; else 0."""
    value = polys(atom)[1].value if atom.op == "pow" else None
    return int(value.q) if value is not None and value.p == 1 and value.q <= MAX_MULTIPLE else 0


def family(atom: Node) -> list[tuple[Hashable, fmpq]]:
    """The atoms of one family differ in this number alone."""
    if atom.op == "exp" and len(terms := polys(atom)[0].terms) == 1:
        return [(("exp", atoms), coefficient) for atoms, coefficient in terms.items()]
    if atom.op == "pow" and (value := polys(atom)[1].value) is not None:
        return [(("root", polys(atom)[0]), fmpq(1, value.q))] if value.q > 1 else []
    if atom.op in ("pow", "Gamma", "binomial"):
        whole = [without_constant(arg)[1].floor() for arg in polys(atom)]
        moving = range(atom.op == "pow", len(whole))
        rest = tuple(arg - int(whole[i]) * (i in moving) for i, arg in enumerate(polys(atom)))
        return [((atom.op, i, rest), fmpq(whole[i])) for i in moving]
    if atom.op in ("sum", "prod"):
        body, *limits = polys(atom)
        (low, first), (high, last) = map(without_constant, limits)
        return [(("low", atom.op, body, low), -first), (("high", atom.op, body, high), last)]
    return []


def units_of(atoms: Iterable[Node]) -> Units:
    units: Units = {}
    for atom in atoms:
        for key, value in family(atom):
            old = units.get(key, value)
            is_multiple = key[0] in ("exp", "root")  # type: ignore[index]
            units[key] = (
                fmpq(gcd(int(old.p), int(value.p)), lcm(int(old.q), int(value.q)))
                if is_multiple
                else min(old, value)
            )
    return units


class Rewriter:
    """Each law gives an equation atom - value == 0, or None."""

    def __init__(self, context: Context, table: Mapping[str, Law], units: Units) -> None:
        self.context, self.table, self.units = context, table, units
        self.cases: list[Node] = []
        self._values: dict[Node, Known | None] = {}

    def applied(self, fact: Theorem) -> Theorem:
        return less(fact, self.equation(side(fact.formula))) if is_relation(fact.formula) else fact

    def equation(self, poly: Poly) -> Known:
        """poly - its normal form == 0."""
        values = {atom: value for atom in sorted(poly.atoms) if (value := self._value(atom)) is not None}
        first = rewritten(poly, values)
        self.context.session.spend(1 + len(first.poly.terms) // 4)
        return first + self._lowered(poly - first.poly)

    def _lowered(self, poly: Poly) -> Known:
        """The q-th power of a q-th root is its base."""
        for atom in sorted(poly.atoms, key=lambda atom: (-atom.size, atom)):
            if (q := root_index(atom)) and len(parts := poly.coefficients(atom)) > q:
                base, exponent = polys(atom)
                if law := self.law("power-power", atom.poly**q - base, x=base, a=exponent, b=constant(q)):
                    high = total(part * atom.poly**i for i, part in enumerate(parts[q:]))
                    step = weighted([(high, law)])
                    return step + self._lowered(poly - step.poly)
        return number(0)

    def cleared(self, fact: Theorem) -> Theorem:
        """Without denominators."""
        stuck: set[Node] = set()
        while is_relation(fact.formula):
            fact = less(fact, self._lowered(side(fact.formula)))
            found = side(fact.formula).atoms - stuck if is_relation(fact.formula) else ()
            if not (inverses := [atom for atom in found if atom.op == "inv"]):
                break
            atom = max(inverses, key=lambda atom: (atom.size, atom))
            (below,) = polys(atom)
            if (proper := nonzero(self.context, below)) is None:
                stuck.add(atom)
                continue
            known = sign(self.context, below) if fact.formula.op in (">", ">=") else None
            self.context.session.spend(len(side(fact.formula).terms) * len(below.terms) // 4)
            equation = rules.resolve(cite("inverse", x=below), [proper])
            fact = rules.eliminate(
                fact, equation, atom.poly, known if known and known.formula.op == ">" else proper
            )
        return fact

    def identity(self, poly: Poly) -> Known | None:
        """That a rational function is 0."""
        goal = relation("==", poly)
        falsum = self.cleared(rules.assume(negation(goal))) if poly.atoms else None
        if falsum is None or falsum.formula != FALSE:
            return None if poly.terms else number(0)
        return Known(poly, by_contradiction(goal, falsum))

    def _value(self, atom: Node) -> Known | None:
        if atom not in self._values:
            self._values[atom] = None
            law = self.table.get(atom.op)
            step = self._arguments(atom) or (law and law(self, atom, *atom.args))
            if step is not None and step.poly.atoms:
                self._values[atom] = step + self.equation(atom.poly - step.poly)
        return self._values[atom]

    def _arguments(self, atom: Node) -> Known | None:
        for index, argument in enumerate(() if atom.binds or atom.op == "indicator" else polys(atom)):
            if (equation := self.equation(argument)).poly.terms:
                return inside(atom.op, atom.name, polys(atom), index, equation)
        return None

    def law(self, name: str, poly: Poly, /, **values: Poly | Function) -> Known | None:
        self.context.session.spend(10)
        return self.concluded(instance(self.context, name, **values), poly)

    def concluded(self, clause: Theorem, poly: Poly) -> Known | None:
        if not poly.atoms or (goal := relation("==", poly)) not in members("or", clause.formula):
            return None if poly.terms else number(0)
        theorem = detach(clause, goal, lambda p: self.context.prove(p) or descend(self.context, p, SIGN, 0.3))
        return Known.if_proved(poly, theorem)

    def is_positive(self, poly: Poly) -> bool:
        return positive(self.context, poly) is not None

    def wants_sign(self, poly: Poly) -> None:
        """Ask for a case split, on whether it is 0 once it has a weak sign."""
        if poly.atoms and self.context.recall(relation("==", poly)) is None:
            self.cases.append(relation("!=" if oriented(self.context, poly, strict=False) else ">=", poly))

    def solved(self, atom: Node, law: Known | None) -> Known | None:
        """From c*atom - r == 0, where c is not 0."""
        if law is None or len(parts := law.poly.coefficients(atom)) != 2:
            return None
        if parts[1].value is not None:
            return law * (1 / parts[1].value)
        if nonzero(self.context, parts[1]) is None:
            return None
        unit = self.law("inverse", parts[1] * inverse(parts[1]) - 1, x=parts[1])
        return unit and weighted([(inverse(parts[1]), law), (-atom.poly, unit)])


def inside(op: str, name: str, arguments: Sequence[Poly], index: int, equation: Known) -> Known:
    """A function's value does not change when a polynomial that is 0 is taken from an argument."""
    hole, old = new_name(*arguments, equation.poly), arguments[index]

    def at(value: Poly) -> Poly:
        return make(op, name, [*arguments[:index], value, *arguments[index + 1 :]])  # type: ignore[no-any-return]

    if not equation.poly.terms:
        return equation
    new = old - equation.poly
    return Known(at(old) - at(new), congruent(at(variable(hole)), hole, old, new, equation.theorem))
