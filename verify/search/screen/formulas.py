"""Formulas: whether each seems to hold, and with how much room."""

from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from verify.search.screen.cells import Cells, TooSharp
from verify.search.screen.numbers import (
    ZERO,
    Array,
    Doubtful,
    Number,
    floating,
    fraction,
    sign,
    subtract,
    sure_sign,
)
from verify.search.screen.values import Scope
from verify.trusted.language.terms import COMPARISONS, CONNECTIVES, INF, MINUS_INF, SHAPES, Term, bind
from verify.trusted.model.options import COMPARE

TIE = 1e-6  # a ball around zero that is this small beside the two sides counts as a tie
TOLERANCE = 1e-10
_ALONG_A_RANGE = frozenset({"forall", "exists", "bounded", "continuous", *SHAPES})
_FEW = [fmpq(share, 1000) for share in (0, 3, 30, 150, 400, 700, 1000)]
_MANY_PAIRS = 20_000
_NEAR = 1e-9
_EDGE = 10.0 ** -np.array([2.0, 3, 5, 7, 9])
_GRID = np.unique([*np.linspace(0, 1, 49), *_EDGE, *(1 - _EDGE)])
_HALF_LINE = np.unique([*_GRID, 1.25, 1.5, 2, 2.5, 3, 4, 6, 10, 30, 100])


class Room(NamedTuple):
    """`gap` is negative where the formula fails. `scale` is the size of the smaller side, `size` of both."""

    holds: bool
    gap: Number = ZERO
    scale: Number = ZERO
    size: Number = ZERO
    tied: bool = False  # the two sides could not be told apart, and were taken as equal

    def negated(self) -> "Room":
        return self._replace(holds=not self.holds, gap=-self.gap)

    @property
    def rank(self) -> tuple[bool, float]:
        return self.holds, float(arb(self.gap) / self.size) if self.size > 0 else 0.0


def compared(op: str, left: Number, right: Number) -> Room:
    gap, sides = right - left, (abs(left), abs(right))
    size, direction = sides[0] + sides[1], sign(gap)
    if direction is None and not (gap.is_finite() and gap.rad() < TIE * size.upper() + 1e-11):
        raise Doubtful("the two sides are too uncertain to compare")
    room = gap if op[0] == "<" else -gap if op[0] == ">" else abs(gap) * (1 if op == "!=" else -1)
    return Room(COMPARE[op](0, direction or 0), room, min(sides), size, direction is None)


class Screen(Cells):
    """One candidate. Raises Undefined, or Undecided; if that is Doubtful, rigour may settle it."""

    def settled(self, formula: Term) -> Room:
        """The room in a closed formula, with finer nodes wherever a posterior proves too sharp for them."""
        while True:
            try:
                return self.room(formula, self.values)
            except TooSharp as sharp:
                self.finer += sharp.cuts
                self.forget_cuts()

    def room(self, formula: Term, scope: Scope) -> Room:
        """Of a formula in which no real variable is bound from outside."""
        op, args = formula.op, formula.args
        self.work += 4
        if op in COMPARISONS:
            return compared(op, self.value(args[0], scope), self.value(args[1], scope))
        if op in CONNECTIVES:
            first = self.room(args[0], scope)
            first = first.negated() if op in ("not", "implies") else first
            if op == "not" or (op == "and" and not first.holds):
                return first
            if op == "and" or not first.holds:
                return _extreme([first, self.room(args[1], scope)], every=op == "and")
            return first
        if op in ("forall_int", "exists_int"):
            rooms = list(map(self.function(formula, scope, self.room), self._integers(formula, scope)))
            return _extreme(rooms, every=op == "forall_int")
        if op in _ALONG_A_RANGE and self.setting.rebinds(formula):
            return self._across_models(formula, scope)
        holds, gap = self._sampled(formula, scope)
        if np.isnan(gap):
            raise Doubtful("a formula may be undefined")
        return Room(bool(holds), arb(float(gap)))

    def _across_models(self, formula: Term, scope: Scope) -> Room:
        """Each value of a variable of the model is a model of its own, so only a few are tried."""
        if {INF, MINUS_INF} & set(formula.args[1:]) or formula.op in ("bounded", "continuous"):
            raise Doubtful("a few values do not tell")
        low, high = (self.value(end, scope) for end in formula.args[1:])
        direction = sure_sign(high - low)
        points = [low + (high - low) * share for share in _FEW[: {-1: 0, 0: 1, 1: None}[direction]]]
        if formula.op not in SHAPES:
            return _extreme(
                list(map(self.function(formula, scope, self.room), points)), formula.op == "forall"
            )
        graph = zip(points, map(self.function(formula, scope), points), strict=True)
        ordered = (
            [y for _, y in graph]
            if formula.op.startswith("non")
            else [(y - b) / (x - a) for (a, b), (x, y) in pairwise(graph)]
        )
        op = "<=" if formula.op in ("nondecreasing", "convex") else ">="
        return _extreme([compared(op, *pair) for pair in pairwise(ordered)], every=True)

    def condition(self, formula: Term, scope: Scope) -> Any:
        if any(type(scope[name]) is Array for name in formula.free):
            holds, gap = self._sampled(formula, scope, tolerance=0)
            if type(holds) is not Array or not holds.ndim:
                return bool(holds)
            if formula.op in ("<", "<=", ">", ">=") and (halves := self.diagonal(gap)) is not None:
                return np.where(halves, 0.5, holds)
            if holds.size > _MANY_PAIRS and holds.any() and not holds.all() and not self.coarse:
                raise Doubtful("a jump across a double integral needs exact arithmetic")
            return holds
        room = self.room(formula, scope)
        if room.tied:
            raise Doubtful("a condition is too close to call")
        return room.holds

    def _integers(self, formula: Term, scope: Scope) -> list[fmpq]:
        if {INF, MINUS_INF} & set(formula.args[1:]):
            raise Doubtful("a quantifier ranges over infinitely many integers")
        ends = [self.value(end, scope) for end in formula.args[1:]]
        if any(type(end) is Array for end in ends):
            raise Doubtful("a range of integers depends on a bound real")
        first, last = -(-fraction(ends[0]) // 1), fraction(ends[1]) // 1
        self.spend(10 * max(last - first, 0))
        return list(map(fmpq, range(first, last + 1)))

    def _sampled(self, formula: Term, scope: Scope, tolerance: float = TOLERANCE) -> tuple[Any, Any]:
        """Truth and room at each point of the reals bound outside. The room is nan where undefined."""
        op, args = formula.op, formula.args
        self.spend(15)
        gap: Any
        if op in COMPARISONS:
            left, right = (self.value(arg, scope) for arg in args)
            if type(left) is not Array and type(right) is not Array:
                room = compared(op, left, right)
                return np.bool_(room.holds), np.float64(floating(room.gap))
            gap = self._gap(left, right)
            if tolerance and op in ("<=", "==", ">="):
                size = abs(floating(left)) + abs(floating(right))
                gap = np.where(abs(gap) <= tolerance * size + 1e-14, 0, gap)
            gap = gap + 0 * gap  # an infinity is a division by zero or an overflow
            room = gap if op[0] == "<" else -gap if op[0] == ">" else abs(gap) * (1 if op == "!=" else -1)
            return COMPARE[op](0, gap), room
        if op in CONNECTIVES:
            holds, gap = self._sampled(args[0], scope, tolerance)
            holds, gap = (~holds, -gap) if op in ("not", "implies") else (holds, gap)
            settled = ~holds if op == "and" else holds
            if op == "not" or settled.all():
                return holds, gap
            also, other = self._sampled(args[1], scope, tolerance)
            both = np.minimum(gap, other) if op == "and" else np.maximum(gap, other)
            return np.where(settled, holds, also), np.where(settled, gap, both)
        if op in ("forall_int", "exists_int"):
            holds, gap = np.bool_(op == "forall_int"), np.float64(1 if op == "forall_int" else -1)
            join = np.minimum if op == "forall_int" else np.maximum
            body = self.function(formula, scope, partial(self._sampled, tolerance=tolerance))
            for also, other in map(body, self._integers(formula, scope)):
                holds, gap = join(holds, also), join(gap, other)
            return holds, gap
        if op == "call" and formula.name == "integer" and type(x := self.value(args[0], scope)) is Array:
            return x.real == np.floor(x.real), 0 * x.real
        if op in _ALONG_A_RANGE:
            return self._over_range(formula, scope)
        return np.bool_(self._predicate(formula, scope)), np.float64(0)

    def _gap(self, left: Number, right: Number) -> Array:
        if type(right) is fmpq and right == 1 and id(left) in self.complements:
            return self.complements[id(left)][1]
        return np.real(subtract(right, left))

    def _predicate(self, formula: Term, scope: Scope) -> bool:
        if formula.name == "atomless" and formula.op == "call":
            return all(part.family != "atom" for part in self.prior.components)
        if (formula.op, formula.name) == ("call", "integer"):
            if type(x := self.value(formula.args[0], scope)) is fmpq:
                return bool(x.q == 1)
            if type(x) is arb and not x.contains_integer():
                return False
        elif formula.op in ("differentiable", "integrable"):
            self.value(
                bind("diff" if len(formula.args) == 2 else "integral", formula.name, *formula.args), scope
            )
            return True
        raise Doubtful(f"{formula.op} needs exact arithmetic")

    def _over_range(self, formula: Term, scope: Scope) -> tuple[Any, Any]:
        op = formula.op
        low, high = self.ends(formula, scope)
        near_cuts = np.array([cut + side * _NEAR for cut in self.cuts for side in (-1, 0, 1)])
        moving = type(low) is Array or type(high) is Array
        if moving:
            if low is None or high is None:
                raise Doubtful("an unbounded range has a moving end")
            points = _GRID
        else:
            if low is not None and high is not None:
                if low > high:
                    return np.bool_(op != "exists"), np.float64(0)
                points = np.clip(low + (high - low) * _GRID, low, high)
            else:
                sides = [sign for sign, end in ((1, high), (-1, low)) if end is None]
                points = np.concatenate([(low or high or 0.0) + side * _HALF_LINE for side in sides])
            points = np.unique([*points, *near_cuts[(points.min() < near_cuts) & (near_cuts < points.max())]])
        self.spend(40)
        with self.along(points) as x:
            x = low + (high - low) * x if moving else x
            if op in ("forall", "exists"):
                holds, gap = self.function(formula, scope, self._sampled)(x)
            else:
                holds, gap = _shaped(op, x, floating(self.function(formula, scope)(x)) + 0 * x)
        inside = low <= high if moving else True
        axis = np.zeros((1,) * (self.depth + 1), bool)
        holds, gap = np.where(inside, holds, op != "exists") | axis, np.where(inside, gap, 0) + axis
        holds, gap = (holds.any(0), gap.max(0)) if op == "exists" else (holds.all(0), gap.min(0))
        return (holds.flat[0], gap.flat[0]) if holds.size == gap.size == 1 else (holds, gap)


def _shaped(op: str, x: Array, y: Array) -> tuple[Array, Array]:
    """Whether the values y at the rising points x have the property, from each point to the next."""
    size, rise = abs(y).max(axis=0), y[1:] - y[:-1]
    if op == "bounded" or len(x) < 3:
        gap = 0 * y
    elif op == "continuous":
        gap = np.where(x[1:] - x[:-1] < 2 * _NEAR, 1e-3 * size - abs(rise), 0 * rise)
    elif op in ("nondecreasing", "nonincreasing"):
        gap = rise if op == "nondecreasing" else -rise
    else:
        gap = rise[:-1] - (y[2:] - y[:-2]) * (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
        gap = gap if op == "concave" else -gap
    return gap >= -1e-13 * size, gap


def _extreme(rooms: list[Room], every: bool) -> Room:
    return (min if every else max)(rooms, key=lambda room: room.rank, default=Room(every))
