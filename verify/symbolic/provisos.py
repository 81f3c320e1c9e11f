"""What a symbolic form takes for granted. sympy cancels x/x, and a Beta integral hides where it diverges."""

from collections.abc import Iterator
from functools import reduce

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Incomplete
from verify.trusted.language.builtins import CALLS, EVERYWHERE
from verify.trusted.language.meanings import builtin, domain
from verify.trusted.language.terms import (
    BINDERS,
    INF,
    INTEGRANDS,
    MINUS_INF,
    Term,
    apply,
    subterms,
)
from verify.trusted.model.linear import plain_truth
from verify.trusted.model.quantities import QUANTITIES

IS_DEFINED = " is defined"
# The functions that are not known to be smooth throughout their domains. Roots are looked at with powers.
_KINKS = {name for name, entry in CALLS.items() if entry.smooth not in (entry.domain, EVERYWHERE)}
_KINKS -= {"sqrt", "binomial"}
# The model's hypotheses make s and u bounded, and an integrand is looked at for itself.
_PARTIAL = {name for name, quantity in QUANTITIES.items() if not quantity.total}
_PARTIAL -= {"s", "u", "survival", *INTEGRANDS}


def has_kink(binder: Term) -> bool:
    """Whether the body may jump or bend in the bound variable."""
    parts = subterms(binder.args[0])
    return any(part.op == "call" and part.name in _KINKS and binder.name in part.free for part in parts)


def provisos(term: Term, evaluator: Evaluator, integers: frozenset[str]) -> Iterator[str]:
    """Conditions for the term to have a value, its ranges aside. Undefined if one of them is false."""
    if not _may_be_undefined(term, integers):
        return
    try:
        evaluator.exact(term)
        return
    except (Incomplete, Undecided):
        pass
    lazy = term.op == "call" and term.name == "if"
    if lazy and (chosen := _settled(term.args[0], evaluator)) is not None:
        yield from provisos(term.args[1 if chosen else 2], evaluator, integers)
    elif lazy or term.op in BINDERS or (term.op == "call" and term.name in (*INTEGRANDS, *_PARTIAL)):
        if term.op in ("sum", "prod") and not _may_be_undefined(term.args[0], integers | {term.name}):
            yield from _plain(term, term.args[1:], evaluator, integers)
        else:
            yield f"{term}{IS_DEFINED}"
    else:
        yield from _plain(term, term.args, evaluator, integers)


def open_model(evaluator: Evaluator) -> Iterator[str]:
    """What could not be checked of a user's own density, signal or utility, for want of a value."""
    setting, known = evaluator.setting, {"p", *evaluator.values}
    for component in setting.prior.components:
        if component.family == "density" and not component.shape.free <= known:
            yield f"{component.shape} is non-negative, with a finite and positive integral over [0, 1]"
    for option in (setting.signal, setting.utility):
        if option.family == "expression" and not option.parameters <= known:
            yield str(next(hypothesis for hypothesis in option.hypotheses if hypothesis.name))


def _plain(
    term: Term, operands: tuple[Term, ...], evaluator: Evaluator, integers: frozenset[str]
) -> Iterator[str]:
    for operand in operands:
        yield from provisos(operand, evaluator, integers)
    for condition in _domain(term, integers):
        if (holds := _settled(condition, evaluator)) is None:
            yield str(condition)
        elif not holds:
            raise Undefined(f"it needs {condition}")


def _settled(formula: Term, evaluator: Evaluator) -> bool | None:
    """None keeps the condition in the list that is shown."""
    try:
        return evaluator.truth(formula)
    except (Incomplete, Undecided):
        return None


def _may_be_undefined(term: Term, integers: frozenset[str]) -> bool:
    if _domain(term, integers) or term in (INF, MINUS_INF) or (term.op == "diff" and has_kink(term)):
        return True
    if term.op == "call" and term.name in _PARTIAL:
        return True
    inner = integers
    if term.op in BINDERS:
        inner = integers | {term.name} if term.op in ("sum", "prod") else integers - {term.name}
    return any(_may_be_undefined(arg, integers if index else inner) for index, arg in enumerate(term.args))


def _domain(term: Term, integers: frozenset[str]) -> list[Term]:
    """What the outermost operation asks of its operands, where that is not plain to see."""
    if term.op not in BINDERS and builtin(term) is None:
        return []
    found = []
    for condition in domain(term):
        ways = _disjuncts(condition)
        truths = [_plainly(way, integers) for way in ways]
        if True not in truths:
            left = [way for way, truth in zip(ways, truths, strict=True) if truth is None] or ways
            found.append(reduce(lambda a, b: apply("or", a, b), left))
    return found


def _disjuncts(formula: Term) -> list[Term]:
    return [part for arg in formula.args for part in _disjuncts(arg)] if formula.op == "or" else [formula]


def _plainly(formula: Term, integers: frozenset[str]) -> bool | None:
    if formula.op != "not":
        return plain_truth(formula, integers)
    return None if (truth := _plainly(formula.args[0], integers)) is None else not truth
