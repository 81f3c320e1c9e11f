"""What each quantity in a term asks of its arguments, with the guards and binders on the way to it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from verify.trusted.errors import InputError
from verify.trusted.language import builtins, meanings
from verify.trusted.language.constants import linear_form
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    BINDERS,
    INF,
    MINUS_INF,
    ONE,
    QUANTIFIERS,
    RANGED,
    ZERO,
    Term,
    apply,
    bind,
    call,
    substitute,
    var,
)
from verify.trusted.model.dynamics import Dynamics
from verify.trusted.model.linear import plain_truth
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import PRIOR, Setting

_WITHIN_HORIZON = parse("t <= T")


@dataclass(frozen=True)
class Guard:
    formula: Term
    op: str  # the connective, or "if", or "reversed" for an integral that runs downwards
    asserted: bool = False  # the statement claims the formula that it is a part of
    outermost: bool = False  # that formula is the statement, or what the statement's premises imply


@dataclass(frozen=True)
class Scope:
    binder: Term
    integers: frozenset[str]  # inside it
    may_be_empty: bool = False

    @property
    def at_a_point(self) -> bool:
        return builtins.BINDERS[self.binder.op].kind in ("point", "value")

    @property
    def whole(self) -> bool:
        return builtins.BINDERS[self.binder.op].kind == "integers"

    @property
    def ends(self) -> tuple[Term, ...]:
        if self.at_a_point:
            return self.binder.args[1:] * 2
        return self.binder.args[1:] if self.binder.op in RANGED else (ZERO, ONE)


@dataclass(frozen=True)
class Demand:
    condition: Term
    use: Term
    path: tuple[Guard | Scope, ...]  # outermost first
    needed: bool = True  # the quantity has no value without it; a time past the horizon may have one


@dataclass(frozen=True)
class Walk:
    """With `horizon`, the statement mentions T, and so its times end there."""

    setting: Setting
    integers: frozenset[str]
    horizon: bool
    path: tuple[Guard | Scope, ...] = ()
    asserted: bool = True
    outermost: bool = True
    existential: bool = False
    as_released: bool = False  # release 0.1.0 passed over reversed integrals and empty ranges

    def demands(self, term: Term) -> Iterator[Demand]:
        """A range that no value can meet, as in mu(2, 3), is bad input."""
        if not term.args and term.op != "call":
            return
        if term.op in BINDERS:
            yield from self._inside(term)
        guards = meanings.guards(term) if meanings.builtin(term) else {}
        for index, arg in enumerate(term.args):
            follows = (term.op, index) == ("implies", 1)
            claimed = self.asserted and (follows or term.op == "and")
            walk = replace(self, asserted=claimed, outermost=self.outermost and follows)
            if index in guards:
                # Under `exists`, a conjunct on the prior picks its cases, as a premise does.
                picks = self.existential and PRIOR in self.setting.reads(guards[index])
                guard = Guard(
                    guards[index], term.name or term.op, self.asserted and not picks, self.outermost
                )
                walk = walk._past(guard)
            if index or term.op not in BINDERS:
                yield from walk.demands(arg)
        if term.op == "call" and term.name in QUANTITIES:
            yield from self._own(term)

    def _past(self, step: Guard | Scope) -> "Walk":
        return replace(self, path=(*self.path, step))

    def _own(self, use: Term) -> Iterator[Demand]:
        for condition, needed in _ranges_of(use, self.setting.dynamics, self.horizon):
            if (truth := plain_truth(condition, self.integers)) is False:
                raise InputError(f"{use} is out of range: it needs {condition}")
            if truth is None:
                yield Demand(condition, use, self.path, needed)

    def _may_be_empty(self, binder: Term) -> bool:
        """Not by an index of the model or of an outer binder, nor by a negative count, as in 0..m."""
        if self.as_released or binder.op not in RANGED or binder.args[1] == ZERO:
            return False
        indices = {"t", "k", "T", *(step.binder.name for step in self.path if isinstance(step, Scope))}
        ends = binder.args[1].free | binder.args[2].free
        return bool(ends) and ends.isdisjoint(indices) and not plain_truth(apply("<=", *binder.args[1:]))

    def _inside(self, binder: Term) -> Iterator[Demand]:
        name, body = binder.name, binder.args[0]
        kind = builtins.BINDERS[binder.op].kind
        whole = (
            kind == "integers"
            or kind == "value"
            and plain_truth(call("integer", binder.args[1]), self.integers)
        )
        integers = self.integers | {name} if whole else self.integers - {name}
        inner = replace(self, integers=integers, horizon=self.horizon and name != "T")
        inner = replace(inner, asserted=self.asserted and binder.op in QUANTIFIERS, outermost=False)
        inner = replace(inner, existential=self.existential or binder.op.startswith("exists"))
        walks = [inner._past(Scope(binder, integers, self._may_be_empty(binder)))]
        if (
            binder.op in ("integral", "integrable")
            and not self.as_released
            and not {INF, MINUS_INF} & set(binder.args[1:])
        ):
            downwards, turned = apply("<", *binder.args[:0:-1]), binder.with_args([body, *binder.args[:0:-1]])
            if plain_truth(downwards) is not False:
                walks.append(inner._past(Guard(downwards, "reversed"))._past(Scope(turned, integers)))
        for walk in walks:
            if self.setting.rebinds(binder):
                for condition in self.setting.asked_of(name):
                    if not plain_truth(condition, integers):
                        yield Demand(condition, binder, walk.path)
            yield from walk.demands(body)


@lru_cache(maxsize=4096)
def _ranges_of(use: Term, dynamics: Dynamics, horizon: bool) -> list[tuple[Term, bool]]:
    quantity = QUANTITIES[use.name]
    values = dict(zip(quantity.parameters, use.args, strict=True))
    ranges = [(condition, True) for condition in quantity.conditions_under(dynamics)]
    ranges += [(_WITHIN_HORIZON, False)] * (horizon and "t" in values)
    return [(substitute(condition, values), needed) for condition, needed in ranges]


def outside(scope: Scope, condition: Term, setting: Setting) -> Term | None:
    """What a condition inside a binder asks of the outside, or None if the binder's range sees to it."""
    name, (low, high) = scope.binder.name, scope.ends
    unnamed = setting.rebinds(scope.binder) and name in setting.reads(condition)
    varies = unnamed or name in condition.free
    if scope.at_a_point and low == var(name):
        return condition
    if not varies and not (scope.may_be_empty and condition.free.isdisjoint(low.free | high.free)):
        return condition
    if varies and not unnamed and not setting.has_rebinder(condition):
        if scope.at_a_point:
            at_point = substitute(condition, {name: low})
            if not setting.has_rebinder(at_point):  # a binder may have been renamed to a name of the model
                return None if plain_truth(at_point, scope.integers - {name}) else at_point
        inner = condition.args[1] if condition.op == "implies" else condition
        if inner.op == "<=" and (gap := linear_form(apply("-", *inner.args[::-1]))) is not None:
            worst = low if gap.get(name, 0) > 0 else high
            plain = worst not in (INF, MINUS_INF) and name not in worst.free
            if plain and plain_truth(substitute(inner, {name: worst})):
                return None
    return bind("forall_int" if scope.whole else "forall", name, condition, low, high)
