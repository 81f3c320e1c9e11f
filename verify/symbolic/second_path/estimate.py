"""Digits for integrals that have no rigorous enclosure, such as nested ones. They are not certified."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from flint import arb, ctx, fmpq

from verify.symbolic.second_path import tanh_sinh
from verify.symbolic.second_path.spelling import PROVIDED, switches, written_out
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import balls, display
from verify.trusted.exact.forms import TooLarge, Value
from verify.trusted.exact.instances import foreign_number
from verify.trusted.language import meanings
from verify.trusted.language.builtins import Builtin
from verify.trusted.language.constants import linear_form
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import COMPARISONS, INF, MINUS_INF, Term, substitute, subterms
from verify.trusted.model.setting import Setting
from verify.trusted.precision import working_precision

MAX_DIGITS = 30
MAX_STEPS = 30_000_000  # operations on one number
_OUTER_LEVELS, _INNER_LEVELS = 11, 8
_REACH_BITS = 140
_CALL_STEPS = 15

Scope = dict[str, arb]
Code = Callable[[Scope], Any]


def estimate(setting: Setting, values: Mapping[str, Value], term: Term, digits: int) -> str | None:
    """The digits on which the last two refinements of each integral agree. None if there are not so many."""
    written = setting.spell_prior(written_out(term, setting, values))
    if digits > MAX_DIGITS or not written.free <= values.keys():
        return None
    if not any(part.op == "integral" for part in subterms(written)):
        return None
    machine = _Machine()
    for extra in (12, 50):  # the second round makes up for cancellation
        machine.goal = math.ceil(digits * math.log2(10)) + extra
        try:
            with working_precision(2 * machine.goal + _REACH_BITS):
                found = machine.compiled(written)({name: balls.enclosure(x) for name, x in values.items()})
        except (Undecided, Undefined, OverflowError):
            return None
        try:
            return display.decimal(foreign_number(found), digits)
        except Undecided:
            continue
    return None


class _Machine:
    """Terms as closures over Arb's numbers. Comparisons go by the middle of a ball, and may be wrong."""

    def __init__(self) -> None:
        self.goal, self.steps = 0, 0
        self.enough: arb | None = None  # inside an integral: an error that would not matter to it

    def compiled(self, term: Term) -> Code:
        if term.op == "var":
            name = term.name
            return lambda scope: scope[name]
        if term.op == "num" or term in (INF, MINUS_INF):
            exact = fmpq(*term.value.as_integer_ratio())
            number = arb(exact) if term.op == "num" else arb.pos_inf() if term == INF else arb.neg_inf()
            return (lambda scope: number) if number.is_exact() else lambda scope: arb(exact)
        parts = [self.compiled(arg) for arg in term.args]
        if (entry := meanings.builtin(term)) is not None:
            code = self._builtin(entry, term, parts)
        elif term.op == PROVIDED:
            code = _provided(parts)
        else:
            code = self._binder(term, parts)
        return self._remembered(code, sorted(term.free)) if term.op in ("integral", "sum", "prod") else code

    def _remembered(self, code: Code, names: list[str]) -> Code:
        """What is constant inside an integral is computed once more, in full, and then kept."""
        inputs: list[arb] | None = None
        kept = None

        def remembered(scope: Scope) -> Any:
            nonlocal inputs, kept
            if inputs is None or any(scope[name] is not x for name, x in zip(names, inputs, strict=True)):
                inputs, kept = [scope[name] for name in names], None
                return code(scope)
            if kept is None:
                outside, self.enough = self.enough, None
                try:
                    kept = code(scope)
                finally:
                    self.enough = outside
            return kept

        return remembered

    def _builtin(self, entry: Builtin, term: Term, parts: list[Code]) -> Code:
        name, rule = entry.name, entry.ball
        if rule and not parts:
            return lambda scope: rule(arb)
        if rule is None and not entry.conditions:
            raise Undecided(f"{name} has no value in floating point")
        first, last = parts[0], parts[-1]
        lazy: dict[str, Code] = {
            "not": lambda scope: not first(scope),
            "and": lambda scope: first(scope) and last(scope),
            "or": lambda scope: first(scope) or last(scope),
            "implies": lambda scope: not first(scope) or last(scope),
            "if": lambda scope: (parts[1] if first(scope) else last)(scope),
            "integer": lambda scope: first(scope).contains_integer(),
        }
        if rule is None or name in lazy:
            return lazy[name]
        if name in COMPARISONS:
            return lambda scope: rule(arb, balls.ball_sign(first(scope) - last(scope)) or 0, 0)
        if name == "^":
            return lambda scope: _finite(_power(first(scope), last(scope)))
        if name == "/":
            return lambda scope: _finite(rule(arb, first(scope), last(scope)))
        if len(parts) == 2 and not meanings.domain(term):
            return lambda scope: rule(arb, first(scope), last(scope))
        inside = self.compiled(parse(entry.domain)) if meanings.domain(term) else None

        def applied(scope: Scope) -> arb:
            args = [part(scope) for part in parts]
            if inside and not inside(dict(zip(entry.parameters, args, strict=True))):
                raise Undefined(f"{name} of a number outside its domain")
            return rule(arb, *args)

        return applied

    def _binder(self, term: Term, parts: list[Code]) -> Code:
        if term.op not in ("integral", "sum", "prod", "subs", "diff"):
            raise Undecided(f"{term.name if term.op == 'call' else term.op} has no value in floating point")
        name, size = term.name, term.args[0].size
        marks = dict.fromkeys(_landmarks(term.args[0]) if term.op == "integral" else ())
        guides = [(mark, self.compiled(mark)) for mark in marks if name in mark.free]

        def along(code: Code, cost: int, scope: Scope) -> tanh_sinh.Function:
            def f(x: arb) -> arb:
                self.steps += (cost + _CALL_STEPS) * (1 + ctx.prec // 1000)
                if self.steps > MAX_STEPS:
                    raise TooLarge("it needs too much work")
                return code({**scope, name: x})

            return f

        def bound(scope: Scope) -> arb:
            f, ends = along(parts[0], size, scope), [part(scope) for part in parts[1:]]
            if term.op == "integral":
                low, high = sorted(end.mid() for end in ends)
                cuts = [
                    cut
                    for mark, code in guides
                    if low < high and mark.free <= {*scope, name}
                    for cut in tanh_sinh.landmarks(
                        along(code, mark.size, scope), low, high, linear_form(mark) is None
                    )
                ]
                found = self._integral(f, low, high, cuts) * (1 if ends[0].mid() == low else -1)
                # An end that is itself in doubt moves the result by about the integrand's mean height.
                width = high - low if (high - low).is_finite() else 1
                height = abs(found) / width if low < high else arb(1)
                return found + arb(0, ((ends[0].rad() + ends[1].rad()) * height).upper())
            if term.op in ("subs", "diff"):
                return f(ends[0]) if term.op == "subs" else self._slope(f, ends[0])
            if None in (limits := [end.unique_fmpz() for end in ends]):
                raise Undefined(f"a {term.op} whose ends are not integers")
            terms = (f(arb(index)) for index in range(int(limits[0]), int(limits[1]) + 1))
            return sum(terms, arb(0)) if term.op == "sum" else math.prod(terms, start=arb(1))

        return bound

    def _integral(self, f: tanh_sinh.Function, low: arb, high: arb, cuts: list[arb]) -> arb:
        if low.is_nan() or high.is_nan():
            raise Undefined("an end of an integral has no value")
        points, close = [low], arb(2) ** (-ctx.prec // 3)
        for cut in sorted(cuts or ([] if low.is_finite() or high.is_finite() else [arb(0)])):
            gaps = (cut - points[-1], high - cut)
            points += [cut] * all(not gap.is_finite() or gap > close * abs(cut) for gap in gaps)
        outside, total = self.enough, arb(0)
        levels, enough = (_OUTER_LEVELS, arb(0)) if outside is None else (_INNER_LEVELS, outside)

        def integrand(x: arb, negligible: arb) -> arb:
            self.enough = negligible
            return f(x)

        try:
            for a, b in pairwise([*points, high] if low < high else []):
                total += tanh_sinh.integral(integrand, a, b, self.goal, levels, enough)
        finally:
            self.enough = outside
        return total

    def _slope(self, f: tanh_sinh.Function, x: arb) -> arb:
        """The gap between the two one-sided quotients stands for the error."""
        step = arb(2) ** -(self.goal + 8)
        left, right = (f(x) - f(x - step)) / step, (f(x + step) - f(x)) / step
        return left.union(right)


def _finite(x: arb) -> arb:
    """Quicker than a test of the domain, for the operations that are used most."""
    if not x.is_finite():
        raise Undefined("a division by zero, or a power outside its domain")
    return x


def _power(base: arb, exponent: arb) -> arb:
    if base.contains(0) and exponent.is_integer() and 0 <= exponent < 2**20:
        return balls.whole_power(base, int(balls.exact(exponent).p))
    return base**exponent


def _provided(parts: list[Code]) -> Code:
    def checked(scope: Scope) -> Any:
        if any(need(scope) is False for need in parts[1:]):
            raise Undefined("a quantity is used outside its ranges")
        return parts[0](scope)

    return checked


def _landmarks(body: Term) -> Iterator[Term]:
    """A kink or a narrow peak lies where one of these vanishes or turns, so the range is cut there."""
    yield from switches(body)
    for part in subterms(body):
        if part.op == "^" or (part.op == "call" and part.name != "if" and not part.is_formula):
            yield from (arg for arg in part.args if not any(x.op == "integral" for x in subterms(arg)))
        elif part.op == "integral":
            ends = [end for end in part.args[1:] if end not in (INF, MINUS_INF)]
            inner = [mark for mark in _landmarks(part.args[0]) if part.name in mark.free]
            yield from (substitute(mark, {part.name: end}) for mark in inner for end in ends)
