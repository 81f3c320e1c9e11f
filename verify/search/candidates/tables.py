"""Unspecified functions of integers, such as a policy or a recursion, as tables of separate unknowns."""

from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import reduce

from verify.trusted.errors import LimitError
from verify.trusted.language.constants import rational_value
from verify.trusted.language.terms import BINDERS, ONE, ZERO, Term, apply, called, num, substitute, var
from verify.trusted.model.options import COMPARE

MAX_RANGE = 40
MAX_ENTRIES = 120
MAX_SIZE = 20_000

TRUE, FALSE = apply("==", ZERO, ZERO), apply("==", ZERO, ONE)
_UNROLLED = {"sum": ("+", ZERO), "prod": ("*", ONE), "forall_int": ("and", TRUE), "exists_int": ("or", FALSE)}


def indices(name: str, formulas: Iterable[Term], integers: frozenset[str]) -> frozenset[str] | None:
    """The variables that settle which entries of the function are used, or None if it is not a table."""
    found: set[str] = set()

    def is_index(term: Term, whole: frozenset[str], bound: frozenset[str]) -> bool:
        found.update(term.free - bound)
        if term.op in ("+", "-", "*", "neg") or (term.op == "call" and term.name in ("min", "max")):
            return all(is_index(arg, whole, bound) for arg in term.args)
        return term.name in whole if term.op == "var" else term.op == "num"

    def walk(term: Term, whole: frozenset[str], bound: frozenset[str]) -> bool:
        if name not in called(term):
            return True
        if term.op == "call" and term.name == name:
            return all(is_index(arg, whole, bound) for arg in term.args)
        if term.op not in BINDERS:
            return all(walk(arg, whole, bound) for arg in term.args)
        body, *ends = term.args
        if term.op in _UNROLLED:
            finite = all(is_index(end, whole, bound) for end in ends)
            return finite and walk(body, whole | {term.name}, bound | {term.name})
        return all(walk(end, whole, bound) for end in ends) and walk(body, whole - {term.name}, bound)

    return frozenset(found) if all(walk(formula, integers, frozenset()) for formula in formulas) else None


class Grounder:
    """Writes formulas out entry by entry. The entry x(1, 0) becomes a variable of that name."""

    def __init__(self, tables: Collection[str], values: Mapping[str, Fraction]) -> None:
        self.tables = frozenset(tables)
        self.values = {name: num(value) for name, value in values.items()}
        self.entries: dict[str, tuple[Fraction, ...]] = {}
        self.size = 0

    def __call__(self, formula: Term) -> Term:
        return self._ground(substitute(formula, self.values))

    def _ground(self, term: Term) -> Term:
        self.size += 1
        if self.size > MAX_SIZE or len(self.entries) > MAX_ENTRIES:
            raise LimitError("the tables are too large to search")
        if not term.args:
            return term
        if term.op in _UNROLLED and called(term) & self.tables:
            low, high = (self._index(end) for end in term.args[1:])
            if high - low > MAX_RANGE:
                raise LimitError("the tables are too large to search")
            op, neutral = _UNROLLED[term.op]
            points = range(-(-low // 1), high // 1 + 1)
            parts = [self._ground(substitute(term.args[0], {term.name: num(j)})) for j in points]
            return reduce(lambda a, b: apply(op, a, b), parts) if parts else neutral
        if term.op == "call" and term.name in self.tables:
            index = tuple(map(self._index, term.args))
            self.entries.setdefault(name := f"{term.name}({', '.join(map(str, index))})", index)
            return var(name)
        first = self._ground(term.args[0])
        # A guard that is settled must hide the entries behind it.
        kind = term.name if term.op == "call" else term.op
        if kind in ("if", "and", "or", "implies", "not") and first in (TRUE, FALSE):
            outcomes = {
                "if": term.args[1:], "and": (term.args[-1], FALSE), "or": (TRUE, term.args[-1]),
                "implies": (term.args[-1], TRUE), "not": (FALSE, TRUE),
            }  # fmt: skip
            return self._ground(outcomes[kind][first == FALSE])
        args = [first, *map(self._ground, term.args[1:])]
        if term.op in COMPARE and (gap := rational_value(apply("-", *args))) is not None:
            return TRUE if COMPARE[term.op](gap, 0) else FALSE
        return term.with_args(args)

    def _index(self, term: Term) -> Fraction:
        if not term.args:
            return term.value
        return _INDEX_ARITHMETIC[term.name or term.op](*map(self._index, term.args))


_INDEX_ARITHMETIC: dict[str, Callable[..., Fraction]] = {
    "+": Fraction.__add__, "-": Fraction.__sub__, "*": Fraction.__mul__, "neg": Fraction.__neg__,
    "min": min, "max": max,
}  # fmt: skip
