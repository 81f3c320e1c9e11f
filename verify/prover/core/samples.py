"""Points that meet the facts at hand, in floats. They tell which subgoals are worth trying to prove."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, reduce
from typing import Any

import numpy as np

from verify.prover.core.context import Context
from verify.prover.core.derived import is_relation, nested, polys
from verify.trusted.kernel.formulas import integer, members, side
from verify.trusted.kernel.normal import Node, Poly, variable

Array = Any

DRAWS = 600
ENOUGH = 150
MAX_SUMMED = 130
_ROUNDING = 2e-11  # of the terms' size


def _each(function: Callable[..., float]) -> Callable[..., Array]:
    def guarded(*arguments: float) -> float:
        try:
            return function(*arguments)
        except (ValueError, OverflowError):
            return math.nan

    return lambda *arrays: np.asarray(np.frompyfunc(guarded, len(arrays), 1)(*arrays), dtype=float)


_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "inv": lambda x: np.where(x == 0, np.nan, 1 / x),
    "pow": np.power,
    "abs": np.abs,
    "exp": np.exp,
    "ln": np.log,
    "floor": lambda x: np.where(abs(x) < 1e11, np.floor(x + 1e-12 * (1 + abs(x))), np.nan),
    "pi": lambda: np.pi,
    "normal_cdf": _each(lambda x: math.erfc(-x / math.sqrt(2)) / 2),
    "binomial": _each(lambda a, b: float(math.comb(int(a), int(b))) if a % 1 == 0 and a < 999 else math.nan),
    "Gamma": _each(math.gamma),
}


def _is_common(values: Array) -> Array:
    """Round numbers and the ends of ranges are drawn again and again."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts[places] > 2) | (2 * values % 1 == 0)


class Points:
    """Values of the variables, side by side. What cannot be computed is NaN, and counts as no evidence."""

    def __init__(self, values: Mapping[str, Array], count: int) -> None:
        self.values, self.count = dict(values), count
        self._atoms: dict[Node, Array] = {}

    def where(self, chosen: Array) -> Points:
        return Points(
            {name: v[chosen] for name, v in self.values.items()}, len(np.arange(self.count)[chosen])
        )

    def of(self, poly: Poly) -> Array:
        return self.measured(poly)[0]

    def measured(self, poly: Poly) -> tuple[Array, Array]:
        """The values, and how far rounding may have moved them."""
        value, size = np.zeros(self.count), np.zeros(self.count)
        with np.errstate(all="ignore"):
            for atoms, coefficient in poly.terms.items():
                term = float(coefficient) if coefficient.height_bits() < 1000 else math.nan
                for atom in atoms:
                    term = term * self._atom(atom)
                value += term
                size += abs(term)
        return np.where(np.isfinite(size), value, np.nan), size * _ROUNDING + 1e-200

    def _atom(self, atom: Node) -> Array:
        if atom not in self._atoms:
            if atom.op == "var":
                value = self.values.get(atom.name, np.nan)
            elif atom.op in _FUNCTIONS:
                value = _FUNCTIONS[atom.op](*map(self.of, polys(atom)))
            elif atom.op == "indicator":
                value = self.truth(atom.args[0])  # type: ignore[arg-type]
            else:
                value = self._repeated(atom) if atom.op in ("sum", "prod") else np.nan
            self._atoms[atom] = value
        return self._atoms[atom]

    def _repeated(self, atom: Node) -> Array:
        body, low, high = polys(atom)
        first, length = self.of(low), self.of(high - low + 1)
        short = length <= (MAX_SUMMED if not body.depth else 12)
        steps = np.arange(int(max(length[short].max(initial=0), 0)))
        used = (steps < length[:, None]) & short[:, None]
        rows, offsets = np.nonzero(used)
        inner = {name: value[rows] for name, value in self.values.items()} | {
            atom.name: first[rows] + offsets
        }
        table = np.full(used.shape, float(atom.op == "prod"))
        table[used] = Points(inner, len(rows)).of(body)
        if atom.op == "prod":
            return np.where(short, table.prod(axis=1), np.nan)
        value, size = table.sum(axis=1), abs(table).sum(axis=1)
        is_lost = abs(value) < size * 1e-3  # to cancellation, unless the terms are small integers
        return np.where(short & (~is_lost | ((size < 1e12) & (table % 1 == 0).all(axis=1))), value, np.nan)

    def truth(self, formula: Node) -> Array:
        """1, 0 or NaN at each point."""
        if formula.op in ("and", "or"):
            parts = [self.truth(part) for part in members(formula.op, formula)]
            start = np.full(self.count, float(formula.op == "and"))
            return reduce(np.minimum if formula.op == "and" else np.maximum, parts, start)
        if formula.op == "not":
            return 1 - self.truth(formula.args[0])  # type: ignore[arg-type]
        if not is_relation(formula) and formula.op != "integer":
            return np.full(self.count, np.nan)
        value, error = self.measured(side(formula))
        if formula.op == "integer":
            return np.where(error < 0.1, abs(value - np.round(value)) <= error, np.nan)
        tests = {
            ">": value > error,
            ">=": value >= -error,
            "==": abs(value) <= error,
            "!=": abs(value) > error,
        }
        return np.where(np.isnan(value), np.nan, tests[formula.op])

    def signs(self, poly: Poly) -> set[int]:
        """Those of 1 and -1 that the polynomial is clearly seen to take."""
        value, error = self.measured(poly)
        return {sign for sign in (1, -1) if (sign * value > error + self._noise(poly)).any()}

    def _noise(self, poly: Poly) -> Array:
        """ln near 1 is small, but its error is not."""
        logs = [atom for atom in poly.atoms if atom.op == "ln"]
        return sum(1e-4 * self.measured(poly.coefficients(atom)[1])[1] for atom in logs)

    def sees(self, poly: Poly) -> bool:
        return bool(np.isfinite(self.of(poly)).any())

    def vanishes(self, poly: Poly) -> bool:
        return self.sees(poly) and not self.signs(poly)

    def allow(self, goal: Node) -> bool:
        """Whether no point is clearly a counterexample to the comparison."""
        if not is_relation(goal):
            return not (self.truth(goal) == 0).any()
        signs = self.signs(side(goal))
        if goal.op in (">", "!=") and self._touches(side(goal)):
            return False
        return goal.op == "!=" or (not signs if goal.op == "==" else -1 not in signs)

    def _touches(self, poly: Poly) -> bool:
        """Whether it is 0 at a point so plain that rounding is an unlikely cause."""
        value, error = self.measured(poly)
        plain = [_is_common(v) & (abs(v) <= 8) for name, v in self.values.items() if name in poly.free]
        return bool(plain) and bool((np.all(plain, axis=0) & (abs(value) <= error * 1e-4)).any())

    def moved(self, name: str, values: Array) -> Points:
        return Points(self.values | {name: values}, self.count)


def samples(context: Context, *forms: Poly | Node) -> Points:
    """Points for the variables of the facts and of these forms. There may be none."""
    context.session.spend(14)
    return meeting(context.known, *context.known, *forms)


def meeting(formulas: Iterable[Node], *forms: Poly | Node) -> Points:
    facts = tuple(fact for fact in formulas if not fact.depth or _is_visible(fact))
    names = frozenset().union(*(form.free for form in (*facts, *forms)))
    return _drawn(
        facts, tuple(sorted((n for n in names if not n.endswith("()")), key=lambda n: (n[0] == "%", n)))
    )


def _is_visible(formula: Node) -> bool:
    return is_relation(formula) and all(atom.op in ("sum", "prod") for atom in nested(formula) if atom.binds)


@lru_cache(maxsize=256)
def _drawn(facts: tuple[Node, ...], names: tuple[str, ...]) -> Points:
    with np.errstate(all="ignore"):
        return _Sampler([fact for fact in facts if fact.free], names).points()


class _Sampler:
    def __init__(self, facts: Sequence[Node], names: Sequence[str]) -> None:
        self.facts, self.names, self.random = facts, names, np.random.default_rng(0)
        self.whole = {name for name in names if integer(variable(name)) in facts}

    def points(self) -> Points:
        if not self.names:
            return Points({}, 1)
        found = self._valid(self._fresh(self.names, DRAWS))
        if not found.count:
            found = self._valid(self._fresh(self.names[::-1], DRAWS * 5))
        for _ in range(4):
            if not 0 < found.count < ENOUGH:
                break
            more = self._valid(self._shaken(found.where(np.arange(DRAWS) % found.count)))
            joined = {name: np.concatenate([found.values[name], more.values[name]]) for name in self.names}
            found = Points(joined, found.count + more.count)
        return found

    def _fresh(self, order: Sequence[str], count: int) -> Points:
        points = Points({}, count)
        for name in order:
            low, high = self._range(name, points)
            whole, kind = name in self.whole, self.random.random(count)
            wide = 10 ** self.random.uniform(-3, 3, count)
            gap = np.where(kind < 0.6, 10 ** self.random.normal(0, 0.5, count), wide)
            gap = np.floor(3 * np.sqrt(gap) * np.minimum(gap, 1)) if whole else gap
            sign = self.random.choice([-1.0, 1.0], count)
            share = np.where(kind < 0.6, self.random.random(count), wide / (1 + wide))
            between = np.where((high - low > 50) & (kind < 0.3), low + gap, low + (high - low) * share)
            ends = [np.isfinite(high - low), np.isfinite(low), np.isfinite(high)]
            value = np.select(ends, [between, low + gap, high - gap], sign * gap)
            plain = np.round(2 * value.clip(-3, 3)) / 2
            value = np.where(
                (np.arange(count) % 8 == 0) | (self.random.random(count) < 0.06), plain.clip(low, high), value
            )
            points = Points(points.values | {name: np.round(value) if whole else value}, count)
        return points

    def _range(self, name: str, points: Points) -> tuple[Array, Array]:
        """The bounds that facts linear in the variable put on it, given those drawn before."""
        (atom,) = variable(name).atoms
        low, high = np.full(points.count, -np.inf), np.full(points.count, np.inf)
        for fact in self.facts:
            if fact.op in (">", ">=") and name in fact.free and fact.free <= {name, *points.values}:
                parts = side(fact).coefficients(atom)
                if len(parts) == 2 and name not in parts[0].free | parts[1].free:
                    slope = points.of(parts[1])
                    end = -points.of(parts[0]) / slope
                    low = np.fmax(low, np.where(slope > 0, end, -np.inf))
                    high = np.fmin(high, np.where(slope < 0, end, np.inf))
        return (np.ceil(low), np.floor(high)) if name in self.whole else (low, high)

    def _shaken(self, points: Points) -> Points:
        scale = 10 ** self.random.uniform(-3, 0.3, points.count)
        moved = {n: v * (1 + scale * self.random.normal(size=points.count)) for n, v in points.values.items()}
        return Points({n: np.round(v) if n in self.whole else v for n, v in moved.items()}, points.count)

    @cached_property
    def _equations(self) -> list[Poly]:
        return [side(f) for f in self.facts if f.op == "==" and not any(n.endswith("()") for n in f.free)]

    def _projected(self, points: Points) -> Points:
        """Newton's method, towards the nearest solution of the equations in relative terms."""
        names = [name for name in self.names if any(name in poly.free for poly in self._equations)]
        names = [name for name in names if name not in self.whole] or names
        for _ in range(16 if names else 0):
            errors = np.stack([points.of(poly) for poly in self._equations], axis=1)
            if not (abs(errors) > 1e-13).any():
                break
            sizes = [abs(points.values[name]) + 1e-3 for name in names]
            nudged = (
                Points(points.values | {name: points.values[name] + 1e-7 * size}, points.count)
                for name, size in zip(names, sizes, strict=True)
            )
            changes = [
                np.stack([near.of(poly) for poly in self._equations], axis=1) - errors for near in nudged
            ]
            slopes = np.nan_to_num(np.stack(changes, axis=2) * 1e7, posinf=0, neginf=0).clip(-1e50, 1e50)
            gram = slopes @ slopes.transpose(0, 2, 1)
            gram += np.eye(len(self._equations)) * (1e-13 * gram.max(axis=(1, 2), keepdims=True) + 1e-100)
            steps = (slopes.transpose(0, 2, 1) @ np.linalg.solve(gram, errors[:, :, None]))[:, :, 0]
            moved = {n: points.values[n] - steps[:, i] * sizes[i] for i, n in enumerate(names)}
            points = Points(points.values | moved, points.count)
        return Points(
            {n: np.round(v) if n in self.whole else v for n, v in points.values.items()}, points.count
        )

    def _valid(self, points: Points) -> Points:
        points = self._projected(points)
        kept = np.all([abs(value) < 1e9 for value in points.values.values()], axis=0)
        for fact in self.facts:
            truth = points.truth(fact)
            if not np.isnan(truth).all():
                kept &= truth == 1
            if fact.op == "==":
                value, error = points.measured(side(fact))
                kept &= ~(abs(value) > error * 1e-3)
        return points.where(kept)
