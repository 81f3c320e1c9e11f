"""What linear facts plainly give. The ends of a sum matter: sympy reads a crossed range as a negative one."""

from collections.abc import Iterable

from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    RANGED,
    ZERO,
    Term,
    apply,
    conjuncts,
    num,
    subterms,
    var,
)
from verify.trusted.model.linear import can_hold, is_linear

Facts = tuple[Term, ...]
_COUNTS = ("observations", "cutoff", "best_time")


def linear(formulas: Iterable[Term]) -> Facts:
    """The linear comparisons that the formulas state outright."""
    parts = [part for formula in formulas for part in conjuncts(formula)]
    return tuple(part for part in dict.fromkeys(parts) if part.op in COMPARISONS - {"!="} and is_linear(part))


def inside(facts: Facts, op: str, name: str, ends: Iterable[Term]) -> Facts:
    """What holds in a binder's body. The ends of an integral may come in either order."""
    kept = tuple(fact for fact in facts if name not in fact.free)
    if op not in RANGED or op == "integral":
        return kept
    low, high = ends
    bounds = [(low, apply("<=", low, var(name))), (high, apply("<=", var(name), high))]
    return kept + linear(
        bound for end, bound in bounds if name not in end.free and end not in (INF, MINUS_INF)
    )


def in_order(low: Term, high: Term, facts: Facts) -> bool:
    """Whether low <= high + 1 plainly follows, for whole ends. Then sympy's sum is the usual one."""
    counts = [part for part in subterms(high) if part.op == "call" and part.name in _COUNTS]
    natural = [apply("<=", ZERO, count) for count in counts]
    return can_hold([*facts, *natural, apply("<=", apply("+", high, num(2)), low)], frozenset()) is False
