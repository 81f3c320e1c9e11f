"""Interval arithmetic with proofs, sharpened by the mean value theorem, on a box that is cut up."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from verify.prover.analysis.derivatives import rise
from verify.prover.analysis.theorems import General
from verify.prover.core.context import Context
from verify.prover.core.derived import detach, exactly, is_relation, name_of, polys
from verify.prover.core.known import Known, number, required, weighted
from verify.prover.core.lemmas import instance
from verify.prover.functions.constants import rational_below
from verify.prover.polynomials.gram import simplest
from verify.trusted.errors import Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import make, substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import members, relation, side
from verify.trusted.kernel.normal import ONE, Monomial, Node, Poly, constant, monomial, variable
from verify.trusted.kernel.rules import Theorem

MAX_BOXES = 160

_RECIPROCAL = General("0 < x <= y implies 1/y <= 1/x")
_NEGATIVE_POWER = General("0 < x <= y and a <= 0 implies y^a <= x^a")
_NORMAL_CDF = General("x <= y implies normal_cdf(x) <= normal_cdf(y)")


class Unbounded(Exception):
    """The box reaches outside a function's domain, as far as the enclosures can tell."""


@dataclass(frozen=True)
class Bound:
    """A polynomial is at least `value`. Most bounds are thrown away, so the proof waits."""

    value: fmpq
    derive: Callable[[], Known]

    @cached_property
    def known(self) -> Known:
        return self.derive()


Span = tuple[Bound, Bound]  # of a polynomial, and of its negative


def _scaled(span: Span, weight: fmpq) -> Bound:
    bound = span[weight < 0]
    return Bound(bound.value * abs(weight), lambda: bound.known * abs(weight))


def _sum(bounds: Sequence[Bound], offset: fmpq) -> Bound:
    return Bound(sum((b.value for b in bounds), offset), lambda: weighted([(ONE, b.known) for b in bounds]))


def _product(x: Span, y: Span) -> Bound:
    """From (x - a)*(y - c) >= 0 at the two lower ends, or the same at the upper ones."""

    def corner(x: Span, y: Span) -> Bound:
        a, c = x[0].value, y[0].value
        return _sum([Bound(-a * c, lambda: x[0].known * y[0].known), _scaled(x, c), _scaled(y, a)], fmpq(0))

    return max(corner(x, y), corner(x[::-1], y[::-1]), key=lambda bound: bound.value)


class Box:
    def __init__(self, context: Context, ranges: Mapping[str, Span]) -> None:
        self.context, self.ranges = context, ranges
        self._spans: dict[Monomial, Span] = {}

    def having(self, name: str, span: Span) -> Box:
        return Box(self.context, {**self.ranges, name: span})

    def width(self, name: str) -> fmpq:
        return -self.ranges[name][0].value - self.ranges[name][1].value

    def least(self, poly: Poly) -> Bound:
        self.context.session.spend(1 + len(poly.terms))
        if not poly.free:
            return _constant(poly)
        terms = sorted(poly.terms.items())
        return _sum(
            [_scaled(self._span(atoms), c) for atoms, c in terms if atoms], poly.terms.get((), fmpq(0))
        )

    def _span(self, atoms: Monomial) -> Span:
        if atoms not in self._spans:
            if len(atoms) == 1:
                span = self._atom(atoms[0])
            else:
                x, y = self._span(atoms[:-1]), self._span(atoms[-1:])
                span = _product(x, y), _product(x, y[::-1])
                if span[0].value < 0 and atoms[::2] == atoms[1::2]:
                    span = (
                        Bound(fmpq(0), lambda: Known(monomial(atoms), rules.square(monomial(atoms[::2])))),
                        span[1],
                    )
            self._spans[atoms] = span
        return self._spans[atoms]

    def _atom(self, atom: Node) -> Span:
        if atom.op == "var":
            return self.ranges[atom.name]
        if not atom.free:
            return _constant(atom.poly), _constant(-atom.poly)
        if atom.op not in ("inv", "exp", "ln", "pow", "normal_cdf") or any(arg.free for arg in atom.args[1:]):
            raise Unbounded
        inner, *others = polys(atom)
        span = self.least(inner), self.least(-inner)
        if atom.op == "inv" and span[1].value > 0:
            return self._monotone("inv", -inner, [], span[::-1])[::-1]
        return self._monotone(atom.op, inner, others, span)

    def _monotone(self, op: str, inner: Poly, others: list[Poly], span: Span) -> Span:
        falls = op == "inv" or (op == "pow" and _constant(others[0]).value < 0)
        if (op in ("inv", "ln", "pow") and span[0].value < 0) or (
            (falls or op == "ln") and span[0].value == 0
        ):
            raise Unbounded
        law = (
            _RECIPROCAL
            if op == "inv"
            else _NEGATIVE_POWER
            if falls
            else _NORMAL_CDF
            if op == "normal_cdf"
            else None
        )

        def bound(index: int) -> Bound:
            end = constant(span[index].value * (-1) ** index)
            direction = (-1) ** (index + falls)
            there = make(op, "", [end, *others]) * direction
            gap, start = make(op, "", [inner, *others]) * direction - there, _constant(there)

            def derive() -> Known:
                values = dict(zip("xya", [*(end, inner)[:: (-1) ** index], *others], strict=False))
                name = "power-monotone" if op == "pow" else f"{op}-monotone"
                clause = (
                    law.instance(self.context.session, **values)
                    if law
                    else instance(self.context, name, **values)
                )

                def premise(goal: Node) -> Theorem | None:
                    return next(filter(None, (b.known.proving(goal) for b in span)), None) or self.shows(goal)

                return Known(gap, required(detach(clause, relation(">=", gap), premise))) + start.known

            return Bound(start.value, derive)

        return (bound(1), bound(0)) if falls else (bound(0), bound(1))

    def shows(self, goal: Node) -> Theorem | None:
        """A condition such as those of differentiability."""
        if goal.op == "or":
            return next((exactly(t, goal) for case in members("or", goal) if (t := self.shows(case))), None)
        signed = [side(goal), *([-side(goal)] if goal.op == "!=" else [])] if is_relation(goal) else []
        return next(filter(None, (self.least(poly).known.proving(goal) for poly in signed)), None)

    def sharp(self, poly: Poly, order: int) -> Bound:
        """A bound that uses derivatives up to this order, which undoes the cancellation between terms."""
        plain = self.least(poly)
        if plain.value > 0 or not order or not poly.free:
            return plain
        options = [self._towards(poly, name, index, order) for name in sorted(poly.free) for index in (0, 1)]
        return max(plain, max(options, key=lambda option: option[0])[1](), key=lambda bound: bound.value)

    def _towards(self, poly: Poly, name: str, index: int, order: int) -> tuple[fmpq, Callable[[], Bound]]:
        """What may be lost on the way from one end of a variable's range, and the bound that this gives."""
        x, direction, own = variable(name), (-1) ** index, self.ranges[name]
        end, point = constant(own[index].value * direction), variable(f"%i{len(self.ranges)}")
        near = Bound(own[index].value, lambda: Known.assumed(">=", (point - end) * direction))
        far = Bound(
            own[1 - index].value, lambda: Known.assumed(">=", (x - point) * direction) + own[1 - index].known
        )
        between = self.having(name_of(point), (far, near) if index else (near, far))
        rate = between.sharp(substitute(derivative(poly, name, []), {name: point}) * direction, order - 1)
        slope, there = min(rate.value, fmpq(0)), substitute(poly, {name: end})

        def derive() -> Known:
            def at_a_point(_: Poly, guards: Sequence[Node], goal: Node) -> Theorem | None:
                return rate.known.proving(goal) or between.shows(goal)

            low, high = (end, x)[::direction]
            function = poly * direction - x * slope
            change = rise(
                self.context, function, name, point, low, high, ">=", own[index].known.proving, at_a_point
            )
            if change is None:
                raise Rejected("the function is not smooth on the box")
            return change + own[1 - index].known * -slope

        loss = Bound(slope * self.width(name), derive)
        return loss.value, lambda: _sum([loss, self.sharp(there, order)], fmpq(0))


def _constant(poly: Poly) -> Bound:
    if poly.value is not None:
        return Bound(poly.value, lambda: number(0))
    if (found := rational_below(poly)) is None:
        raise Unbounded
    return Bound(found[0], lambda: Known(poly - constant(found[0]), required(found[1]())))


def refute_on_a_box(box: Box, facts: Sequence[Theorem]) -> Theorem | None:
    """Cut the box until each piece plainly breaks one of the inequalities. The first is the target."""
    left = iter(range(MAX_BOXES))
    sizes = {name: box.width(name) for name in box.ranges}

    def plan(piece: Box) -> Callable[[], Theorem] | None:
        if next(left, None) is None:
            return None
        for fact in facts:
            try:
                bound = piece.sharp(
                    -side(fact.formula), 0 if fact is not facts[0] else 2 if len(sizes) == 1 else 1
                )
            except Unbounded:
                continue
            if bound.value > 0 or (bound.value == 0 and fact.formula.op == ">"):
                return lambda: (bound.known + Known.of(fact)).theorem  # noqa: B023
        name = max(sizes, key=lambda name: piece.width(name) / (sizes[name] or 1))
        x, (low, high) = variable(name), piece.ranges[name]
        middle = _middle(low.value, -high.value)
        above, below = Known.assumed(">=", x - constant(middle)), Known.assumed(">", constant(middle) - x)
        first = plan(piece.having(name, (Bound(middle, lambda: above), high)))
        second = first and plan(piece.having(name, (low, Bound(-middle, lambda: below))))
        if first is None or second is None:
            return None
        return lambda: rules.resolve(
            rules.discharge(above.theorem.formula, first()),
            [rules.discharge(below.theorem.formula, second())],
        )

    found = plan(box)
    return None if found is None else found()


def _middle(low: fmpq, high: fmpq) -> fmpq:
    """A simple number near the middle; of the scale, if the ends differ vastly in size."""
    if low > 0 and high > 50 * low:
        return simplest(middle := float(low * high) ** 0.5, middle / 4)
    return (
        simplest(float(low + high) / 2, float(high - low) / 10)
        if high - low > fmpq(1, 10**9) * (1 + abs(low))
        else (low + high) / 2
    )
