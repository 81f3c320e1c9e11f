"""A statement written out down to its integrals, and evaluated by mpmath. Nothing here is rigorous."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from types import MappingProxyType
from typing import Any

from mpmath import MPContext

from verify.symbolic.second_path.panels import Function, Quadrature, Real
from verify.symbolic.second_path.spelling import PROVIDED, switches, written_out
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.language.builtins import CALLS, EVERYWHERE, OPERATORS, Builtin
from verify.trusted.language.parser import parse, parse_expression
from verify.trusted.language.terms import BINDERS, COMPARISONS, SHAPES, Term, called, subterms
from verify.trusted.model.setting import Setting

MAX_STEPS = 1_500_000
NOTHING: Mapping[str, Any] = MappingProxyType({})
_GUARD_DIGITS = 12

Scope = dict[str, Real]


class _NoTest(Undecided):
    pass


class Floating:
    """Values to about `digits` digits. Real quantifiers and properties of functions are only sampled."""

    def __init__(
        self,
        setting: Setting,
        values: Mapping[str, Any],
        functions: Mapping[str, str] = NOTHING,
        digits: int = 15,
    ) -> None:
        self.setting, self.mp = setting, self._context(digits)
        self.tolerance = self.mp.mpf(10) ** -digits
        self.quadrature = Quadrature(self.mp, self.tolerance)
        self.given = values, functions
        self.steps, self.in_doubt = 0, False
        self._known: dict[Any, Real] = {}
        self.functions = [(_head(head), parse_expression(body)) for head, body in functions.items()]
        self.values = {name: self._value(parse_expression(str(x)), {}) for name, x in values.items()}

    def _context(self, digits: int) -> Any:
        context = MPContext()
        context.dps = digits + _GUARD_DIGITS
        return context

    def shown(self, x: Real, digits: int) -> str:
        return str(self.mp.nstr(x, digits))

    def value(self, term: Term) -> Real:
        return self._value(written_out(term, self.setting, self.values), self.values)

    def truth(self, term: Term) -> bool:
        return self._truth(written_out(term, self.setting, self.values), self.values)

    def _value(self, term: Term, scope: Scope) -> Real:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Undecided("it needs too much work")
        op, mp = term.op, self.mp
        if op == "var":
            return scope[term.name]
        if op == "num":
            return (
                mp.mpf(term.value.numerator) / term.value.denominator
                if term.value.denominator > 1
                else mp.mpf(term.value.numerator)
            )
        if op == "inf":
            return mp.inf
        if term.size < 6 and op not in BINDERS:
            return self._compute(term, scope)
        key = (term, mp.prec, *(scope[name]._mpf_ for name in _names(term)))
        if (found := self._known.get(key)) is None:
            found = self._known[key] = self._compute(term, scope)
        return found

    def _compute(self, term: Term, scope: Scope) -> Real:
        if term.op in BINDERS:
            return self._binder(term, scope)
        if term.op == PROVIDED:
            return self._value(self._provided(term, scope), scope)
        if term.op == "call" and term.name == "if":
            return self._value(term.args[1 if self._truth(term.args[0], scope) else 2], scope)
        args = [self._value(arg, scope) for arg in term.args]
        if term.op == "call":
            return self._call(term.name, args)
        a, b = args[0], args[-1]
        match term.op:
            case "neg":
                return -a
            case "+" | "-":
                result = a + b if term.op == "+" else a - b
                # What is left of a cancellation down to the last bits is rounding.
                return self.mp.zero if self.mp.mag(result) < self.mp.mag(a) - self.mp.prec + 6 else result
            case "*":
                return a * b
            case "/" if b:
                return a / b
            case "^" if a > 0 or (a == 0 and b >= 0):
                return a**b
            case "^" if a < 0:
                return a ** self._whole(b)
            case "/" | "^":
                raise Undefined("division by zero")
        raise Undecided(f"it has no rule for {term.op}")

    def _provided(self, term: Term, scope: Scope) -> Term:
        if not all(self._meets(need, scope) for need in term.args[1:]):
            raise Undefined("a quantity is used outside its ranges")
        return term.args[0]

    def _meets(self, need: Term, scope: Scope) -> bool:
        """Being on the edge of a range, or having no test for it, casts no doubt on a result."""
        in_doubt = self.in_doubt
        try:
            return self._truth(need, scope) if need.is_formula else self._value(need, scope) is not None
        except _NoTest:
            return True
        finally:
            self.in_doubt = in_doubt

    def _builtin(self, entry: Builtin, args: list[Real]) -> Real:
        if entry.mpmath is None:
            raise Undecided(f"it has no rule for {entry.name}")
        if "integer" in entry.domain + entry.smooth:
            args = [self._snapped(x) for x in args]
        scope = dict(zip(entry.parameters, args, strict=True))
        if entry.domain != EVERYWHERE and not self._meets(parse(entry.domain), scope):
            raise Undefined(f"{entry.name} of a number outside its domain")
        return entry.mpmath(self.mp, *args)

    def _snapped(self, x: Real) -> Real:
        """The integer that x is but for rounding, or else x."""
        nearest = self.mp.mpf(self.mp.nint(x))
        return nearest if abs(x - nearest) <= self.mp.eps * 2**10 * abs(x) else x

    def _whole(self, x: Real) -> int:
        if abs(x - (nearest := int(self.mp.nint(x)))) > self.tolerance:
            raise Undefined("a number that must be an integer is not")
        return nearest

    def _call(self, name: str, args: list[Real]) -> Real:
        if name in CALLS:
            return self._builtin(CALLS[name], args)
        for head, body in sorted(self.functions, key=lambda item: bool(item[0].free)):
            if head.name == str(name) and head.free:
                return self._value(
                    body, self.values | {x.name: y for x, y in zip(head.args, args, strict=True)}
                )
            if head.name == str(name) and [self._value(x, {}) for x in head.args] == args:
                return self._value(body, self.values)
        raise Undecided(f"{name} has no value here")

    def _binder(self, term: Term, scope: Scope) -> Real:
        mp, ends = self.mp, [self._value(end, scope) for end in term.args[1:]]

        def f(x: Real) -> Real:
            return self._value(term.args[0], {**scope, term.name: x})

        if term.op in ("sum", "prod"):
            parts = (f(mp.mpf(j)) for j in range(self._whole(ends[0]), self._whole(ends[1]) + 1))
            return mp.fsum(parts) if term.op == "sum" else mp.fprod(parts)
        if term.op == "subs":
            return f(ends[0])
        if term.op == "diff":
            return self._slope(f, ends[0])
        if term.op == "integral":
            low, high = sorted(ends)
            inside = self._kinks(term.args[0], term.name, scope, low, high)
            return self.quadrature.integral(f, sorted({low, high, *inside})) * (
                1 if ends[0] < ends[1] else -1
            )
        if term.op != "expect":
            raise Undecided(f"it has no rule for {term.op}")
        # The same integral is written out many times, under other names for its indices.
        key = mp.prec, self._pattern(term.args[0], term.name, scope)
        if key not in self._known:
            self._known[key] = self._expect(f, self._kinks(term.args[0], term.name, scope, mp.zero, mp.one))
        return self._known[key]

    def _pattern(self, term: Term, name: str, scope: Scope) -> Any:
        if term.op in BINDERS:
            return term, name, *(scope[other] for other in _names(term) if other != name)
        if name not in term.free and term.op in ("var", "num", "+", "-") and term.height <= 4:
            with suppress(Undefined, ArithmeticError, ValueError):
                return (self._value(term, scope),)
        label = term.name if term.op == "call" else term.op
        return label, *(self._pattern(arg, name, scope) for arg in term.args)

    def _slope(self, f: Function, x: Real) -> Real:
        with self.mp.workprec(4 * self.mp.prec):
            step = self.mp.ldexp(1, -self.mp.prec // 2)
            left, right = (f(x) - f(x - step)) / step, (f(x + step) - f(x)) / step
        if abs(left - right) > self.tolerance * (1 + abs(left)):
            raise Undefined("a derivative that does not exist")
        return (left + right) / 2

    def _expect(self, f: Function, kinks: list[Real]) -> Real:
        mp, result = self.mp, self.mp.zero
        if not self.setting.prior.components:
            raise Undecided("no prior is given")
        for component in self.setting.prior.components:
            if not (weight := self._value(component.weight, self.values)):
                continue
            if component.family == "atom":
                result += weight * f(self._value(component.parameters[0], self.values))
                continue
            if component not in self._known:
                self._known[component] = self._density(component)
            density, mass, points = self._known[component]

            def weighted(x: Real, density: Function = density) -> Real:
                return height * f(x) if (height := density(x)) else height

            result += weight * self.quadrature.integral(weighted, sorted({*points, *kinks})) / mass
        return mp.mpf(result)

    def _density(self, component: Any) -> tuple[Function, Real, list[Real]]:
        """The shape, its integral, and the points at which to cut the range."""
        mp, shape = self.mp, component.shape
        points = {mp.zero, mp.one, *self._kinks(shape, "p", self.values, mp.zero, mp.one)}
        extra = 0
        if component.family == "beta":
            a, b = (self._value(parameter, self.values) for parameter in component.parameters)
            extra = max(int(mp.mag(a + b)) - 10, 0)
            if min(a, b) > 1000:
                peak, spread = a / (a + b), mp.sqrt(a * b / (a + b) ** 3)
                points.update(peak + spread * step for step in (-24, -12, -6, -2, 2, 6, 12, 24))

        def density(x: Real) -> Real:
            with mp.extraprec(extra):
                return self._value(shape, {**self.values, "p": x})

        return density, self.quadrature.integral(density, sorted(points)), sorted(points)

    def _kinks(self, body: Term, name: str, scope: Scope, low: Real, high: Real) -> list[Real]:
        found = []
        bodies = [body, *(text for head, text in self.functions if head.name in map(str, called(body)))]
        for index, switch in ((i, s) for i, part in enumerate(bodies) for s in switches(part)):
            # In a function that the instance gives, the parameter is taken to be the variable itself.
            names = switch.free - set(self.values) if index else {name}
            if not names & switch.free or not switch.free <= {*scope, *names}:
                continue

            def height(x: Real, switch: Term = switch, names: Any = names) -> Real | None:
                try:
                    return self._value(switch, scope | dict.fromkeys(names, x))
                except Undefined:
                    return None

            found += self.quadrature.zeros(height, self.quadrature.grid(low, high))
        return found

    def _truth(self, term: Term, scope: Scope) -> bool:
        op, args = term.op, term.args
        if op in COMPARISONS:
            left, right = (self._value(arg, scope) for arg in args)
            tied = abs(left - right) <= 100 * self.tolerance * abs(left) and _is_inexact(term)
            tied = tied or abs(left - right) <= self.mp.eps * 2**10 * abs(left)
            self.in_doubt |= tied or (_is_inexact(term) and abs(left - right) < self.tolerance)
            return bool(OPERATORS[op].mpmath(self.mp, 0 if tied else left - right, 0))  # type: ignore[misc]
        if op == "not":
            return not self._truth(args[0], scope)
        if op in ("and", "or", "implies"):
            return op != "and" if self._truth(args[0], scope) == (op == "or") else self._truth(args[1], scope)
        if op == "call" and term.name == "integer":
            return bool(self._builtin(CALLS[term.name], [self._snapped(self._value(args[0], scope))]))
        if op == PROVIDED:
            return self._truth(self._provided(term, scope), scope)
        if op == "integrable":
            return self._converges(Term("integral", args, term.name), scope)
        if op == "differentiable":
            return self._converges(Term("diff", args, term.name), scope)
        if op in SHAPES or op.startswith(("forall", "exists")):
            return self._sampled(term, scope)
        raise _NoTest(f"it has no test for {term.name if op == 'call' else op}")

    def _converges(self, term: Term, scope: Scope) -> bool:
        self.in_doubt = True
        try:
            self._value(term, scope)
        except Undefined:
            return False
        return True

    def _sampled(self, term: Term, scope: Scope) -> bool:
        op, body, mp = term.op, term.args[0], self.mp
        low, high = (self._value(end, scope) for end in term.args[1:])
        if op.endswith("_int") and high - low < 10**5:
            points = [mp.mpf(j) for j in range(int(mp.ceil(low)), int(mp.floor(high)) + 1)]
        else:
            self.in_doubt = True
            points = self.quadrature.grid(low, high)
            if op.endswith("_int"):
                points = [x for x in map(mp.floor, points) if x >= low]
            else:
                points = sorted({*points, *self._kinks(body, term.name, scope, low, high)})
                points = sorted({*points, *((a + b) / 2 for a, b in pairwise(points))})
        if op not in SHAPES:
            results = [self._truth(body, {**scope, term.name: x}) for x in points]
            return all(results) if op.startswith("forall") else any(results)
        heights = [self._value(body, {**scope, term.name: x}) for x in points]
        if op in ("concave", "convex"):
            steps = zip(pairwise(points), pairwise(heights), strict=True)
            heights = [(right - left) / (b - a) for (a, b), (left, right) in steps]
        direction = 1 if op in ("nondecreasing", "convex") else -1
        return all(direction * (b - a) >= -self.tolerance * abs(a) for a, b in pairwise(heights))


def _head(text: str) -> Term:
    """As f(x) or f(1, 2), where f is the statement's own even if a built-in has that name."""
    return parse_expression(text, frozenset([text.partition("(")[0].strip()]))


@lru_cache(maxsize=8192)
def _names(term: Term) -> tuple[str, ...]:
    return tuple(sorted(term.free))


@lru_cache(maxsize=8192)
def _is_inexact(term: Term) -> bool:
    return any(part.op in ("expect", "integral", "diff") for part in subterms(term))
