"""An order in which to choose the unknowns, and the bounds that the hypotheses put on each.

A hypothesis that is affine in the last of its unknowns bounds or defines that unknown, and what it implies
for the earlier ones is passed back (Fourier-Motzkin). Any other hypothesis is left to the climb.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from verify.search.algebra import Affine, Needs, minus, negated, over, plus, times
from verify.search.candidates.spans import Span
from verify.trusted.language.constants import linear_form
from verify.trusted.language.terms import COMPARISONS, ONE, ZERO, Term, apply, call, conjuncts, substitute

MAX_IMPLIED = 8
MAX_IMPLIED_SIZE = 80


class Bound(NamedTuple):
    """slope*x + rest `op` 0 for the unknown x, wherever the guards hold. `op` is >, >= or ==."""

    slope: Term
    rest: Term
    op: str
    guards: tuple[Term, ...] = ()

    @property
    def root(self) -> Term:
        return over(minus(ZERO, self.rest), self.slope)


@dataclass(frozen=True)
class Step:
    """`span` holds the bounds that are plain numbers, and `bounds` the others."""

    name: str
    span: Span
    bounds: tuple[Bound, ...]


class _Constraint(NamedTuple):
    gap: Term
    op: str
    guards: tuple[Term, ...] = ()
    subject: str = ""  # the name that stands alone on one side


def plan(
    unknowns: Sequence[str],
    hypotheses: Iterable[Term],
    needs: Needs,
    prerequisites: Mapping[str, frozenset[str]],
    integers: Collection[str],
    in_order: Collection[str] = (),
    leading: Collection[str] = (),
) -> list[Step]:
    """`unknowns` come in the preferred order. The `leading` stay at the start, and `in_order` at the end."""
    constraints = list(dict.fromkeys(c for formula in hypotheses for c in _constraints(formula, integers)))
    solvable = {c: [x for x in sorted(needs(c.gap)) if _solved(c, x, needs)] for c in constraints}
    constraints = [c for c in constraints if solvable[c]]
    # An unknown that cannot be solved for goes early, so that another one can be.
    awkward = Counter(x for c in constraints for x in needs(c.gap) if x not in solvable[c])
    preferred = sorted(unknowns, key=lambda x: (x not in leading, 1 if x in in_order else -awkward[x]))

    waits_for = dict(prerequisites)
    defined: list[str] = []
    for c in constraints:
        if c.op == "==":
            used = needs(c.gap).union(*map(needs, c.guards))
            ranked = sorted(solvable[c], key=lambda x: (x in integers, x != c.subject, -unknowns.index(x)))
            for name in ranked:
                if name not in defined and name not in _ancestors(used - {name}, waits_for):
                    waits_for[name] = used - {name}
                    defined.append(name)
                    break
    waiting = defined + [name for name in preferred if name not in defined]
    order: list[str] = []
    while waiting:
        order.append(next(x for x in waiting if waits_for.get(x, frozenset()).issubset(order)))
        waiting.remove(order[-1])

    steps = []
    for name in reversed(order):
        own = [c for c in constraints if any(name in needs(term) for term in (c.gap, *c.guards))]
        bounds = tuple(bound for c in own if (bound := _solved(c, name, needs)))
        implied = (c for c in _implied(name, own, bounds, needs) if needs(c.gap))
        short = islice((c for c in implied if c.gap.size <= MAX_IMPLIED_SIZE), MAX_IMPLIED)
        constraints = list(dict.fromkeys([*(c for c in constraints if c not in own), *short]))
        steps.append(_step(name, bounds, name in integers))
    return steps[::-1]


def _step(name: str, bounds: Sequence[Bound], integer: bool) -> Step:
    span, others = Span(integer=integer), []
    for bound in bounds:
        if bound.op != "==" and not bound.guards and bound.slope.op == bound.rest.op == "num":
            span = (span.above if bound.slope.value > 0 else span.below)(bound.root.value, bound.op == ">")
        else:
            others.append(bound)
    return Step(name, span, tuple(others))


def _ancestors(names: frozenset[str], waits_for: Mapping[str, frozenset[str]]) -> frozenset[str]:
    while more := frozenset().union(*(waits_for.get(name, ()) for name in names)) - names:
        names |= more
    return names


def _solved(constraint: _Constraint, name: str, needs: Needs) -> Bound | None:
    split = Affine(name, needs)(constraint.gap)
    if split is None or split[0] == ZERO or any(name in needs(guard) for guard in constraint.guards):
        return None
    return Bound(*split, constraint.op, constraint.guards)


def _implied(
    name: str, own: list[_Constraint], bounds: Sequence[Bound], needs: Needs
) -> Iterator[_Constraint]:
    """What the constraints on one unknown ask of those before it."""
    plain = [bound for bound in bounds if not bound.guards]
    for bound in plain:
        if bound.op == "==":
            gaps = ((substitute(c.gap, {name: bound.root}), c) for c in own if not c.guards)
            yield from (
                _Constraint(gap, c.op)
                for gap, c in gaps
                if name not in needs(gap) and _solved(c, name, needs) != bound
            )
            return
    for low in (bound for bound in plain if bound.slope.op == "num" and bound.slope.value > 0):
        for high in (bound for bound in plain if bound.slope.op == "num" and bound.slope.value < 0):
            gap = minus(times(low.slope, high.rest), times(high.slope, low.rest))
            yield _Constraint(gap, ">" if ">" in (low.op, high.op) else ">=")


def _constraints(
    formula: Term, integers: Collection[str], guards: tuple[Term, ...] = ()
) -> Iterator[_Constraint]:
    for part in conjuncts(formula):
        op, args = part.op, part.args
        if op == "not" and (pushed := negated(args[0])).op != "not":
            yield from _constraints(pushed, integers, guards)
        elif op == "implies":
            yield from _constraints(args[1], integers, (*guards, args[0]))
        elif op in COMPARISONS and (unwrapped := _unwrapped(part)) is not None:
            yield from _constraints(unwrapped, integers, guards)
        elif op == "==":
            subject = next((side.name for side in args if side.op == "var"), "")
            yield _Constraint(minus(*args), op, guards, subject)
        elif op in ("<", "<=", ">", ">="):
            small, large = args if op[0] == "<" else args[::-1]
            for low in _pieces(small, "max"):
                for high in _pieces(large, "min"):
                    gap, strict = minus(high, low), len(op) == 1
                    if strict and _is_whole(gap, integers):
                        gap, strict = plus(gap, minus(ZERO, ONE)), False
                    yield _Constraint(gap, ">" if strict else ">=", guards)


def _unwrapped(comparison: Term) -> Term | None:
    """ln(x) <= 2 as x <= exp(2), and the like."""
    for side in (1, -1):
        inner, constant = comparison.args[::side]
        if inner.op == "call" and inner.name in ("ln", "exp") and inner.free and not constant.free:
            inverse = call("exp" if inner.name == "ln" else "ln", constant)
            return comparison.with_args((inner.args[0], inverse)[::side])
    return None


def _pieces(term: Term, extreme: str) -> list[Term]:
    """The terms of which this one is the maximum, or the minimum."""
    if term.op == "call" and term.name == extreme:
        return [piece for arg in term.args for piece in _pieces(arg, extreme)]
    if term.op == "call" and (term.name, extreme) == ("abs", "max"):
        return [term.args[0], apply("neg", term.args[0])]
    return [term]


def _is_whole(term: Term, integers: Collection[str]) -> bool:
    form = linear_form(term)
    return form is not None and all(c.denominator == 1 and (not x or x in integers) for x, c in form.items())
