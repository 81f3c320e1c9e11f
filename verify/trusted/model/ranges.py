"""The hypotheses that a statement's quantities bring with them."""

from collections.abc import Iterator
from itertools import combinations

from verify.trusted.errors import InputError
from verify.trusted.language.constants import linear_form, rational_value
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    BINDERS,
    CONNECTIVES,
    INF,
    MINUS_INF,
    ONE,
    POINTWISE,
    RANGED,
    ZERO,
    Term,
    apply,
    bind,
    conjuncts,
    substitute,
    var,
)
from verify.trusted.model.options import COMPARE
from verify.trusted.model.quantities import QUANTITIES

_OVER_INTEGERS = frozenset({"sum", "prod", "forall_int", "exists_int"})
_WITHIN_HORIZON = parse("t <= T")


def ranges(term: Term, integers: frozenset[str], horizon: bool) -> list[Term]:
    """Conditions under which every quantity in the term means something. With `horizon`, times end at T.

    A range that no value can meet, as in mu(2, 3), is bad input.
    """
    found = dict.fromkeys(_ranges(term, integers, horizon))
    for condition, use in found:
        if _truth(condition, integers) is False:
            raise InputError(f"{use} is out of range: it needs {condition}")
    conditions = dict.fromkeys(condition for condition, _ in found)
    plain = [c for c in conditions if c.op not in ("implies", "forall", "forall_int")]
    return [c for c in conditions if c in plain or not _follows(c, plain)]


def _follows(condition: Term, known: list[Term]) -> bool:
    """Whether the condition plainly follows from one that is known, or from its own premises or range."""
    if condition.op == "implies":
        return _follows(condition.args[1], [*known, *conjuncts(condition.args[0])])
    if condition.op in ("forall", "forall_int"):
        body, low, high = condition.args
        name = var(condition.name)
        within = [apply("<=", a, b) for a, b in ((low, name), (name, high)) if not {a, b} & {INF, MINUS_INF}]
        outer = [fact for fact in known if condition.name not in fact.free]
        return condition.name not in low.free | high.free and _follows(body, [*outer, *within])
    if condition.op != "<=":
        return condition in known
    gaps = [gap for fact in known if (gap := _gap(fact)) is not None]
    gaps += [apply("+", a, b) for a, b in combinations(gaps, 2)]
    return any(_truth(apply("<=", gap, apply("-", *condition.args[::-1])), frozenset()) for gap in gaps)


def _gap(condition: Term) -> Term | None:
    """An expression that the condition makes non-negative."""
    if condition.op not in ("<", "<=", ">=", ">"):
        return None
    return apply("-", *(condition.args[::-1] if condition.op[0] == "<" else condition.args))


def _ranges(term: Term, integers: frozenset[str], horizon: bool) -> Iterator[tuple[Term, Term]]:
    guards: dict[int, Term] = {}
    if term.op == "implies":
        guards = {1: term.args[0]}
    elif term.op in ("and", "or") and _is_linear(term.args[0]):
        # As in `k == 0 or mu(t, k - 1) > 0`, where a plain range would drop the case k = 0.
        guards = {1: term.args[0] if term.op == "and" else apply("not", term.args[0])}
    elif term.op == "call" and term.name == "if":
        guards = {1: term.args[0], 2: apply("not", term.args[0])}
    for index, arg in enumerate(term.args):
        if index == 0 and term.op in BINDERS:
            inner = integers | {term.name} if term.op in _OVER_INTEGERS else integers - {term.name}
            found = [
                (lifted, use)
                for condition, use in _ranges(arg, inner, horizon)
                if (lifted := _outside(term, condition, inner)) is not None
            ]
        else:
            found = list(_ranges(arg, integers, horizon))
        for condition, use in found:
            shared = (
                index in guards
                and not condition.free & guards[index].free
                and _truth(condition, integers) is None
            )
            yield (
                (apply("implies", guards[index], condition) if index in guards and not shared else condition),
                use,
            )
    if term.op == "call" and term.name in QUANTITIES:
        quantity = QUANTITIES[term.name]
        values = dict(zip(quantity.parameters, term.args, strict=True))
        conditions = list(quantity.conditions)
        if horizon and "t" in values:
            conditions.append(_WITHIN_HORIZON)
        for condition in conditions:
            if _truth(instance := substitute(condition, values), integers) is not True:
                yield instance, term


def _is_linear(formula: Term) -> bool:
    if formula.op in CONNECTIVES:
        return all(map(_is_linear, formula.args))
    return formula.op in COMPARE and linear_form(apply("-", *formula.args)) is not None


def _outside(binder: Term, condition: Term, integers: frozenset[str]) -> Term | None:
    """What a condition inside the binder asks of the outside, or None if its range sees to it."""
    if binder.name not in condition.free:
        return condition
    if binder.op in POINTWISE:
        at_point = substitute(condition, {binder.name: binder.args[1]})
        return None if _truth(at_point, integers) else at_point
    low, high = binder.args[1:] if binder.op in RANGED else (ZERO, ONE)
    inner = condition.args[1] if condition.op == "implies" else condition
    if inner.op == "<=" and (gap := linear_form(apply("-", inner.args[1], inner.args[0]))) is not None:
        worst = low if gap.get(binder.name, 0) > 0 else high
        plain = worst not in (INF, MINUS_INF) and binder.name not in worst.free
        if plain and _truth(substitute(inner, {binder.name: worst}), integers):
            return None
    return bind("forall_int" if binder.op in _OVER_INTEGERS else "forall", binder.name, condition, low, high)


def _truth(condition: Term, integers: frozenset[str]) -> bool | None:
    """True or False where the form of the condition settles it."""
    if condition.op == "call" and condition.name == "integer":
        value = rational_value(condition.args[0])
        return (
            value.denominator == 1 if value is not None else _is_integer(condition.args[0], integers) or None
        )
    if condition.op in COMPARE:
        gap = linear_form(apply("-", *condition.args))
        if gap is not None and set(gap) <= {""}:
            return bool(COMPARE[condition.op](gap.get("", 0), 0))
    return None


def _is_integer(term: Term, integers: frozenset[str]) -> bool:
    if term.op in ("+", "-", "*", "neg"):
        return all(_is_integer(arg, integers) for arg in term.args)
    if term.op == "num":
        return term.value.denominator == 1
    return (
        term.name in integers if term.op == "var" else term.op == "call" and term.name in ("cutoff", "floor")
    )
