"""Arithmetic on comparisons. The kernel rescales each; a Known remembers the polynomial that was meant."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import fmpq

from verify.prover.core.derived import TRUTH, consequence, exactly, is_relation, transported
from verify.trusted.errors import Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, total
from verify.trusted.kernel.rules import Theorem


@dataclass(frozen=True, slots=True)
class Known:
    """The theorem says that `poly` is positive, at least 0, or 0. A constant needs no theorem."""

    poly: Poly
    theorem: Theorem = TRUTH

    @staticmethod
    def of(theorem: Theorem) -> Known:
        return Known(side(theorem.formula), theorem)

    @staticmethod
    def if_proved(poly: Poly, theorem: Theorem | None) -> Known | None:
        return None if theorem is None else Known(poly, theorem)

    @staticmethod
    def assumed(op: str, poly: Poly) -> Known:
        return Known(poly, rules.assume(relation(op, poly)) if poly.atoms else TRUTH)

    @property
    def op(self) -> str:
        return self.theorem.formula.op if self.poly.atoms else ">" if self.poly.terms else "=="

    def __add__(self, other: Known) -> Known:
        return weighted([(ONE, self), (ONE, other)])

    def __mul__(self, other: Known | fmpq | int) -> Known:
        if not isinstance(other, Known):
            return Known(self.poly * other, self.theorem if other else TRUTH)
        if self.poly.atoms and other.poly.atoms:
            return Known(self.poly * other.poly, rules.multiply([self.theorem, other.theorem]))
        product = self.poly * other.poly
        return Known(product, TRUTH if not product.atoms else (self if self.poly.atoms else other).theorem)

    def proving(self, goal: Node) -> Theorem | None:
        """The goal, if it is this comparison or a weaker one."""
        if goal == TRUE or self.theorem.formula == FALSE:
            return TRUTH if goal == TRUE else exactly(self.theorem, goal)
        return consequence(self.theorem, goal) if self.poly.atoms and is_relation(goal) else None


def weighted(parts: Iterable[tuple[Poly, Known]]) -> Known:
    """A sum. The weight of an inequality is a positive number, and that of an equation is anything."""
    used = [(weight, known) for weight, known in parts if weight.terms and known.poly.terms]
    for _, known in used:
        if known.theorem.formula == FALSE:
            return known
    result = total(weight * known.poly for weight, known in used)
    varying = [(weight, known) for weight, known in used if known.poly.atoms]
    if not varying:
        return Known(result)
    if len(varying) == 1 and not varying[0][0].atoms:
        theorem = varying[0][1].theorem
    else:
        scales = [w * (k.poly.leading / side(k.theorem.formula).leading) for w, k in varying]
        theorem = rules.combine(scales, [known.theorem for _, known in varying])
    if len(varying) < len(used) and result.atoms:
        theorem = required(consequence(theorem, relation(">", result)))
    return Known(result, theorem)


def required(theorem: Theorem | None) -> Theorem:
    """For a step that cannot fail unless a tactic has misread a formula. The tactic then gives up."""
    if theorem is None:
        raise Rejected("a step does not give what was expected of it")
    return theorem


def rewritten(poly: Poly, equations: Mapping[Node, Known]) -> Known:
    """The equation poly - new == 0, where new has each atom's value from its equation atom - value == 0."""
    parts = []
    for atom, equation in equations.items():
        if atom in poly.atoms:
            value, quotient, remainder = atom.poly - equation.poly, ZERO, ZERO
            for coefficient in reversed(poly.coefficients(atom)):
                quotient, remainder = quotient * atom.poly + remainder, remainder * value + coefficient
            parts.append((quotient, equation))
            poly = remainder
    return weighted(parts)


def less(fact: Theorem, zero: Known) -> Theorem:
    """The comparison, with a polynomial that is known to be 0 taken from its side."""
    if not zero.poly.atoms:
        return zero.theorem if zero.theorem.formula == FALSE else fact
    return transported(fact, side(fact.formula) - zero.poly, zero.theorem)


def number(value: int | fmpq) -> Known:
    return Known(constant(value))
