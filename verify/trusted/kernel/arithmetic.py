"""Closed arithmetic in fractions and Arb balls: numbers, built-in functions, finite sums and products."""

import operator
from collections.abc import Mapping
from functools import cache
from math import prod
from typing import Any

from flint import arb, fmpq

from verify.trusted.errors import LimitError, Undecided
from verify.trusted.language import builtins, meanings
from verify.trusted.language.terms import COMPARISONS, OPPOSITE, Term, subterms, var
from verify.trusted.precision import working_precision

MAX_WORK = 2_000_000  # nodes evaluated
MAX_BITS = 20_000  # a longer fraction becomes a ball
_PRECISIONS = (64, 256, 2048)

Number = Any  # fmpq or arb


def is_arithmetic(term: Term) -> bool:
    """No variable but an index, no quantifier, no calculus and nothing of the model."""
    plain = ("num", "var", "sum", "prod")
    return not term.free and all(part.op in plain or meanings.builtin(part) for part in subterms(term))


def confirms(formula: Term) -> bool:
    """Whether the formula is certainly defined and true."""
    if is_arithmetic(formula):
        for bits in _PRECISIONS:
            try:
                with working_precision(bits):
                    return _Computation().truth(formula, {})
            except Undecided:
                continue
    return False


class _Computation:
    """Undecided is raised for what is undefined, as for what the balls cannot tell."""

    def __init__(self) -> None:
        self.work = 0

    def truth(self, term: Term, scope: Mapping[str, Number]) -> bool:
        if term.op == "not":
            return not self.truth(term.args[0], scope)
        if term.op in ("and", "or", "implies"):
            settled = self.truth(term.args[0], scope) == (term.op == "or")
            return term.op != "and" if settled else self.truth(term.args[1], scope)
        values = [self.value(arg, scope) for arg in term.args]
        if term.op in COMPARISONS:
            gap = values[0] - values[1]
            for op, answer in ((term.op, True), (OPPOSITE[term.op], False)):
                if builtins.OPERATORS[op].ball(arb, gap, 0):  # type: ignore[misc]
                    return answer
        elif term.op == "call" and term.name == "integer":
            if isinstance(values[0], fmpq):
                return bool(values[0].q == 1)
            if not values[0].contains_integer():
                return False
        raise Undecided(f"{term} is not settled")

    def value(self, term: Term, scope: Mapping[str, Number]) -> Number:
        self.work += 1
        if self.work > MAX_WORK:
            raise LimitError(f"the computation is too long: the limit is {MAX_WORK} operations")
        if term.op == "num":
            return fmpq(term.value.numerator, term.value.denominator)
        if term.op == "var":
            return scope[term.name]
        if term.op in ("sum", "prod"):
            return self._series(term, scope)
        if term.op == "call" and term.name == "if":
            return self.value(term.args[1 if self.truth(term.args[0], scope) else 2], scope)
        entry = meanings.builtin(term)
        if entry is None or entry.ball is None:
            raise Undecided(f"{term} is no arithmetic")
        values = [self.value(arg, scope) for arg in term.args]
        inner, (domain, definition) = dict(zip(entry.parameters, values, strict=True)), _meaning(entry)
        if not all(self.truth(condition, inner) for condition in domain):
            raise Undecided(f"{term} is undefined")
        if definition is not None:
            return self.value(definition, inner)
        exact = _exactly(entry, values) if all(isinstance(x, fmpq) for x in values) else None
        if exact is None and entry.name == "binomial":
            raise Undecided(f"{term} is too large, or not of fractions")
        return _kept(entry.ball(arb, *map(arb, values)) if exact is None else exact)

    def _series(self, term: Term, scope: Mapping[str, Number]) -> Number:
        low, high = (self.value(end, scope) for end in term.args[1:])
        if not all(isinstance(end, fmpq) and end.q == 1 for end in (low, high)):
            raise Undecided(f"the ends of {term} are not integers")
        join, result = (operator.add, fmpq(0)) if term.op == "sum" else (operator.mul, fmpq(1))
        for index in range(int(low.p), int(high.p) + 1):
            result = _kept(join(result, self.value(term.args[0], {**scope, term.name: fmpq(index)})))
        return result


@cache
def _meaning(entry: builtins.Builtin) -> tuple[list[Term], Term | None]:
    head = ("call", entry.name) if entry.name in builtins.CALLS else (entry.name, "")
    generic = Term(head[0], tuple(map(var, entry.parameters)), head[1])
    return meanings.domain(generic), meanings.definition(generic)


def _exactly(entry: builtins.Builtin, values: list[fmpq]) -> Number | None:
    """The value at fractions, where it is plainly one."""
    if entry.name in ("+", "-", "*", "/", "neg", "abs"):
        return entry.ball(fmpq, *values)  # type: ignore[misc]
    if entry.name == "floor":
        return fmpq(values[0].floor())
    if entry.name == "^" and abs(values[1].p) * values[0].height_bits() <= MAX_BITS and values[1].q <= 64:
        base, degree = values[0], int(values[1].q)
        root = base if degree == 1 else fmpq(base.p.root(degree), base.q.root(degree))
        return root ** int(values[1].p) if root**degree == base else None
    if entry.name == "binomial" and values[1] <= 2_000 and values[0].height_bits() <= 64:
        factors = ((values[0] - j) / (j + 1) for j in range(int(values[1].p)))
        return prod(factors, start=fmpq(int(values[1] >= 0)))
    return None


def _kept(number: Number) -> Number:
    """A fraction while it is short, and a ball that is exactly a small integer as that integer."""
    if isinstance(number, fmpq):
        return number if number.height_bits() <= MAX_BITS else arb(number)
    if not number.is_finite():
        raise Undecided("a number could not be enclosed")
    return fmpq(number.unique_fmpz()) if number.is_integer() and abs(number) < 2**64 else number
