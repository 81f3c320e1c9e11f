"""What linear facts plainly give. The ends of a sum matter: sympy reads a crossed range as a negative one."""

from collections.abc import Iterable
from itertools import combinations_with_replacement

from verify.trusted.language.constants import linear_form
from verify.trusted.language.terms import INF, MINUS_INF, ONE, RANGED, Term, apply, conjuncts, var

Facts = tuple[Term, ...]
_MOST_FACTS = 30
_MOST_COMBINED = 3


def linear(formulas: Iterable[Term]) -> Facts:
    """The linear comparisons that the formulas state outright."""
    parts = [part for formula in formulas for part in conjuncts(formula)]
    return tuple(part for part in dict.fromkeys(parts) if _gaps(part))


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
    """Whether low <= high + 1 plainly follows. Then sympy's sum is the usual one."""
    if (wanted := linear_form(apply("-", apply("+", high, ONE), low))) is None:
        return False
    gaps = [gap for fact in facts[-_MOST_FACTS:] for gap in _gaps(fact)]
    for count in range(_MOST_COMBINED + 1):
        for chosen in combinations_with_replacement(gaps, count):
            names = set(wanted).union(*chosen)
            rest = {x: wanted.get(x, 0) - sum(gap.get(x, 0) for gap in chosen) for x in names}
            if rest.pop("", 0) >= 0 and not any(rest.values()):
                return True
    return False


def _gaps(formula: Term) -> list[dict]:
    """Linear forms that the formula makes non-negative."""
    sides = {"<": [-1], "<=": [-1], ">": [1], ">=": [1], "==": [1, -1]}.get(formula.op, [])
    return [gap for order in sides if (gap := linear_form(apply("-", *formula.args[::order]))) is not None]
