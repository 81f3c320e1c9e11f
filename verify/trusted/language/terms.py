"""Expressions and formulas, exactly as written: nothing is cancelled or reordered.

op                          name            args
num, var, inf               - / variable    ()            (num has `value`)
+ - * / ^, neg                              operands
call                        function        arguments
< <= == != > >=                             (left, right)
and or implies, not                         operands
RANGED                      bound variable  (body, low, high)
POINTWISE                   bound variable  (body, point)
subs                        bound variable  (body, value)
OVER_PRIOR                  bound variable  (body,)
of                          bound variable  (body,)       a function as an argument: f in E(f, t, k)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import count
from operator import is_

from verify.trusted.language import builtins


def _binders(*kinds: str) -> frozenset[str]:
    return frozenset(name for name, entry in builtins.BINDERS.items() if entry.kind in kinds)


COMPARISONS = frozenset(
    op for op, entry in builtins.OPERATORS.items() if entry.formula and not entry.conditions
)
OPPOSITE = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">": "<=", ">=": "<"}
CONNECTIVES = frozenset(op for op, entry in builtins.OPERATORS.items() if entry.conditions)
BINDERS = frozenset(builtins.BINDERS)
RANGED, POINTWISE, OVER_PRIOR = _binders("reals", "integers"), _binders("point"), _binders("prior")
QUANTIFIERS = frozenset(op for op in BINDERS if builtins.BINDERS[op].conditions)
PROPERTIES = frozenset(op for op in RANGED - QUANTIFIERS if builtins.BINDERS[op].formula)
SHAPES = frozenset({"nondecreasing", "nonincreasing", "concave", "convex"})

# Built-in functions and predicates, with their numbers of arguments.
FUNCTIONS = {name: entry.arity for name, entry in builtins.CALLS.items() if not entry.formula}
PREDICATES = {name: entry.arity for name, entry in builtins.CALLS.items() if entry.formula}
# Quantities whose first argument is a function, with the variables that it is written in.
INTEGRANDS = {"E": ("p",), "h": ("p",), "pool": ("p",), "ordered": ("p1", "p2"), "pair": ("p1", "p2")}

_FORMULAS = COMPARISONS | CONNECTIVES | {op for op in BINDERS if builtins.BINDERS[op].formula}


class Declared(str):
    """The name of a statement's own function, where a built-in or a quantity is spelled the same.

    It prints as it was written and is not equal to that text, so no table can take one for the other.
    """

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Declared) and str(self) == str(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((str(self),))


_NO_VALUE = Fraction(0)
_NO_NAMES: frozenset[str] = frozenset()


@dataclass(init=False, eq=False, repr=False, slots=True)
class Term:
    """One node of an expression or a formula. Never change one: it is shared, and freezing it is slow."""

    op: str
    args: tuple[Term, ...]
    name: str
    value: Fraction
    free: frozenset[str] = field(init=False)
    calls: frozenset[str] = field(init=False)
    height: int = field(init=False)
    size: int = field(init=False)
    _hash: int = field(init=False)

    def __init__(
        self, op: str, args: tuple[Term, ...] = (), name: str = "", value: Fraction = _NO_VALUE
    ) -> None:
        free = frozenset([name]) if op == "var" else _NO_NAMES
        calls = frozenset([name]) if op == "call" else _NO_NAMES
        height, size, binds = 0, 1, op in BINDERS
        for arg in args:
            own = arg.free - {name} if binds else arg.free
            free = own if free <= own else free | own
            calls = arg.calls if calls <= arg.calls else calls | arg.calls
            height, size, binds = max(height, arg.height), size + arg.size, False
        self.op, self.args, self.name, self.value = op, args, name, value
        self.free, self.calls, self.height, self.size = free, calls, height + 1, size
        self._hash = hash(
            (op, args, name, value.numerator, value.denominator) if op == "num" else (op, args, name)
        )

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Term)
            and self._hash == other._hash
            and (self.op, self.name, self.args, self.value) == (other.op, other.name, other.args, other.value)
        )

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Term], tuple[object, ...]]:
        # String hashes differ between processes, so the cached one must not travel.
        return Term, (self.op, self.args, self.name, self.value)

    def __bool__(self) -> bool:
        raise TypeError("a statement has no truth value until it is checked")

    def __str__(self) -> str:
        return _render(self, 0)

    def __repr__(self) -> str:
        return f"Term({str(self)!r})"

    @property
    def is_formula(self) -> bool:
        return self.op in _FORMULAS or (self.op == "call" and self.name in PREDICATES)

    def with_args(self, args: Iterable[Term]) -> Term:
        parts = tuple(args)
        same = len(parts) == len(self.args) and all(map(is_, parts, self.args))
        return self if same else Term(self.op, parts, self.name, self.value)


def num(value: int | Fraction) -> Term:
    return Term("num", value=Fraction(value))


def var(name: str) -> Term:
    return Term("var", name=name)


def call(name: str, *args: Term) -> Term:
    return Term("call", args, name)


def apply(op: str, *args: Term) -> Term:
    return Term(op, args)


def bind(op: str, name: str, body: Term, *rest: Term) -> Term:
    return Term(op, (body, *rest), name)


ZERO, ONE, INF = num(0), num(1), Term("inf")
MINUS_INF = apply("neg", INF)


def conjunction(formulas: Iterable[Term]) -> Term:
    parts = list(formulas)
    return reduce(lambda a, b: apply("and", a, b), parts) if parts else apply("==", ZERO, ZERO)


def conjuncts(formula: Term) -> list[Term]:
    return [part for arg in formula.args for part in conjuncts(arg)] if formula.op == "and" else [formula]


def subterms(term: Term) -> Iterator[Term]:
    """Each node before its arguments, from left to right."""
    waiting = [term]
    while waiting:
        yield (part := waiting.pop())
        waiting += part.args[::-1]


def called(term: Term) -> frozenset[str]:
    """The names of all functions that the term calls."""
    return term.calls


def function_parts(function: Term) -> tuple[tuple[str, ...], Term]:
    """The variables and the body of an `of` node."""
    if function.op != "of":
        return (), function
    names, body = function_parts(function.args[0])
    return (function.name, *names), body


def fresh_name(stem: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for name in (f"{stem}{index or ''}" for index in count()) if name not in used)


def rename_bound(binder: Term, avoid: frozenset[str]) -> Term:
    """The same binder, with a bound variable that is not in `avoid`."""
    if binder.name not in avoid:
        return binder
    name = fresh_name(binder.name, avoid | binder.args[0].free)
    return bind(binder.op, name, substitute(binder.args[0], {binder.name: var(name)}), *binder.args[1:])


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Replace free variables, all at once and without capture."""
    values = {name: value for name, value in values.items() if name in term.free}
    if not values:
        return term
    if term.op == "var":
        return values[term.name]
    if term.op not in BINDERS:
        return term.with_args(substitute(arg, values) for arg in term.args)
    inner = {name: value for name, value in values.items() if name in term.args[0].free - {term.name}}
    term = rename_bound(term, frozenset().union(*(value.free for value in inner.values())))
    inner.pop(term.name, None)
    return term.with_args([substitute(term.args[0], inner), *(substitute(a, values) for a in term.args[1:])])


def rewrite(term: Term, step: Callable[[Term], Term]) -> Term:
    """Apply `step` to every node, innermost first."""
    return step(term.with_args(rewrite(arg, step) for arg in term.args) if term.args else term)


PRECEDENCE = {
    **dict.fromkeys(QUANTIFIERS, 0), "implies": 1, "or": 2, "and": 3, "not": 4,
    **dict.fromkeys(COMPARISONS, 5), "+": 6, "-": 6, "*": 7, "/": 7, "neg": 8, "^": 9,
}  # fmt: skip


def _render(term: Term, context: int) -> str:
    """Text that parses back to the same value; `context` is the precedence of the place it goes in."""
    op, args = term.op, term.args
    level = PRECEDENCE.get(op, 10)
    if op == "num":
        text = str(term.value)
        level = 10 if text.isdigit() else 7
    elif op in ("var", "inf"):
        text = term.name or "inf"
    elif op == "call":
        if term.name in INTEGRANDS and args and args[0].op == "of":
            names, body = function_parts(args[0])
            args = (body, *args[1:]) if names == INTEGRANDS[term.name] else args
        text = f"{term.name}({', '.join(map(str, args))})"
    elif op in QUANTIFIERS:
        word, low, high = op.removesuffix("_int"), args[1], args[2]
        span = f" in {low}..{high}" if op.endswith("_int") else f" in [{low}, {high}]"
        whole_line = op == word and (low, high) == (MINUS_INF, INF)
        text = f"{word} {term.name}{'' if whole_line else span}: {args[0]}"
    elif op in POINTWISE and args[1] == var(term.name):
        text = f"{op}({args[0]}, {term.name})"
    elif op in BINDERS:
        on_unit = op in PROPERTIES and args[1:] == (ZERO, ONE) and "p" in args[0].free
        implicit = term.name == "p" and (op in OVER_PRIOR or on_unit)
        text = (
            f"{op}({args[0]})"
            if implicit
            else f"{op}({', '.join(map(str, (args[0], term.name, *args[1:])))})"
        )
    elif op in ("neg", "not"):
        text = ("-" if op == "neg" else "not ") + _render(args[0], level + (op == "neg"))
    else:
        to_right = op in ("^", "implies")
        left = _render(args[0], level + (to_right or op in COMPARISONS))
        right = _render(args[1], level + (not to_right))
        text = f"{left}{op}{right}" if level > 6 else f"{left} {op} {right}"
    return f"({text})" if level < context else text
