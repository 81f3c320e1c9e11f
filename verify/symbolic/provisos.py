"""What a symbolic form takes for granted. sympy cancels x/x, and a Beta integral hides where it diverges."""

from collections.abc import Iterator

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Incomplete
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import (
    BINDERS,
    INF,
    INTEGRANDS,
    MINUS_INF,
    Term,
    call,
    substitute,
    subterms,
)
from verify.trusted.model.problem import ALWAYS_INTEGERS
from verify.trusted.model.quantities import QUANTITIES

IS_DEFINED = " is defined"
_KINKS = frozenset({"if", "abs", "sign", "floor", "min", "max"})
# The model's hypotheses make s and u bounded, and an integrand is looked at for itself.
_PARTIAL = {name for name, quantity in QUANTITIES.items() if not quantity.total} - {"s", "u", *INTEGRANDS}


def has_kink(binder: Term) -> bool:
    """Whether the body may jump or bend in the bound variable."""
    parts = subterms(binder.args[0])
    return any(part.op == "call" and part.name in _KINKS and binder.name in part.free for part in parts)


def provisos(term: Term, evaluator: Evaluator) -> Iterator[str]:
    """Conditions for the term to have a value, its ranges aside. Undefined if one of them is false."""
    if not _may_be_undefined(term, ALWAYS_INTEGERS):
        return
    try:
        evaluator.exact(term)
        return
    except (Incomplete, Undecided):
        pass
    lazy = term.op == "call" and term.name == "if"
    if lazy and (chosen := _settled(term.args[0], evaluator)) is not None:
        yield from provisos(term.args[1 if chosen else 2], evaluator)
    elif lazy or term.op in BINDERS or (term.op == "call" and term.name in (*INTEGRANDS, *_PARTIAL)):
        if term.op in ("sum", "prod") and not _may_be_undefined(term.args[0], ALWAYS_INTEGERS | {term.name}):
            yield from _plain(term, term.args[1:], evaluator)
        else:
            yield f"{term}{IS_DEFINED}"
    else:
        yield from _plain(term, term.args, evaluator)


def open_model(evaluator: Evaluator) -> Iterator[str]:
    """What could not be checked of a user's own density, signal or utility, for want of a value."""
    setting, known = evaluator.setting, {"p", *evaluator.values}
    for component in setting.prior.components:
        if component.family == "density" and not component.shape.free <= known:
            yield f"{component.shape} is non-negative, with a finite and positive integral over [0, 1]"
    for option in (setting.signal, setting.utility):
        if option.family == "expression" and not option.parameters <= known:
            yield str(next(hypothesis for hypothesis in option.hypotheses if hypothesis.name))


def _plain(term: Term, operands: tuple[Term, ...], evaluator: Evaluator) -> Iterator[str]:
    for operand in operands:
        yield from provisos(operand, evaluator)
    for condition in _domain(term, ALWAYS_INTEGERS):
        if (holds := _settled(condition, evaluator)) is None:
            yield str(condition)
        elif not holds:
            raise Undefined(f"it needs {condition}")


def _settled(formula: Term, evaluator: Evaluator) -> bool | None:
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
    kind = term.name if term.op == "call" else term.op
    if kind in ("sum", "prod", "binomial"):
        return [call("integer", arg) for arg in term.args[1:] if not _is_whole(arg, integers)]
    if kind not in ("/", "^", "ln", "sqrt"):
        return []
    x, e = term.args[-1 if kind == "/" else 0], term.args[-1]
    if (number := rational_value(x)) is not None and (number > 0 or (number < 0 and kind == "/")):
        return []
    if kind != "^":
        text = {"/": "x != 0", "ln": "x > 0", "sqrt": "x >= 0"}[kind]
    elif (power := rational_value(e)) is None:
        whole = _is_whole(e, integers)
        text = "x != 0 or e >= 0" if whole else "x > 0 or x == 0 and e >= 0 or x < 0 and integer(e)"
    elif power.denominator > 1:
        text = "x > 0" if power < 0 else "x >= 0"
    else:
        text = "x != 0" if power < 0 else ""
    return [substitute(parse(text), {"x": x, "e": e})] if text else []


def _is_whole(term: Term, integers: frozenset[str]) -> bool:
    if term.op in ("+", "-", "*", "neg"):
        return all(_is_whole(arg, integers) for arg in term.args)
    return term.name in integers if term.op == "var" else term.op == "num" and term.value.denominator == 1
