"""The second path in mpmath's double precision: some thirty times faster, and enough for most witnesses."""

import math
import operator
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import Any

from mpmath import FPContext
from mpmath.libmp import to_float

from verify.symbolic.second_path.floating import MAX_STEPS, Floating, Scope
from verify.symbolic.second_path.panels import Real
from verify.trusted.errors import Undecided
from verify.trusted.language.terms import BINDERS, Term, subterms

_ARITHMETIC: dict[str, Any] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_NODES_PER_STEP = 30


class _Context(FPContext):
    """With the few methods that only mpmath's arbitrary precision has."""

    isfinite = staticmethod(math.isfinite)
    make_mpf = staticmethod(to_float)
    nint = staticmethod(round)
    expm1 = staticmethod(math.expm1)

    def workprec(self, bits: int) -> AbstractContextManager[None]:
        return nullcontext()

    extraprec = workprec


_CONTEXT = _Context()


class Doubles(Floating):
    """Arithmetic is compiled to closures. A fault such as an overflow comes out as Python's own error."""

    def _context(self, digits: int) -> Any:
        return _CONTEXT

    def shown(self, x: Real, digits: int) -> str:
        return f"{x:.{digits}g}"

    @cached_property
    def _code(self) -> dict[Term, Callable[[Scope], float]]:
        return {}

    def _value(self, term: Term, scope: Scope) -> Real:
        self.steps += 1 + min(term.size, 300) // _NODES_PER_STEP
        if self.steps > MAX_STEPS:
            raise Undecided("it needs too much work")
        return (self._code.get(term) or self._compiled(term))(scope)

    def _compiled(self, term: Term) -> Callable[[Scope], float]:
        if term not in self._code:
            self._code[term] = self._closure(term)
        return self._code[term]

    def _closure(self, term: Term) -> Callable[[Scope], float]:
        if term.op == "var":
            return operator.itemgetter(term.name)
        if term.op in ("num", "inf"):
            constant = math.inf if term.op == "inf" else float(term.value)
            return lambda scope: constant
        if term.op in _ARITHMETIC:
            operation, (left, right) = _ARITHMETIC[term.op], map(self._compiled, term.args)
            return lambda scope: operation(left(scope), right(scope))
        if term.name != "binomial" and not any(part.op in BINDERS for part in subterms(term)):
            return lambda scope: self._compute(term, scope)
        names, known = sorted(term.free), {}

        def remembered(scope: Scope) -> float:
            key = tuple(scope[name] for name in names)
            if key not in known:
                known[key] = self._compute(term, scope)
            return known[key]

        return remembered

    def _binder(self, term: Term, scope: Scope) -> Real:
        if term.op != "diff":
            return super()._binder(term, scope)
        # A difference quotient needs more digits.
        return float(self._fine._value(term, {name: self._fine.mp.mpf(x) for name, x in scope.items()}))

    @cached_property
    def _fine(self) -> Floating:
        return Floating(self.setting, *self.given, digits=12)
