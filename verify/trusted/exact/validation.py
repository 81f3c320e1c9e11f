"""A concrete model that is no model is bad input."""

from collections.abc import Mapping
from typing import Any

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.evaluator import NOTHING, Evaluator
from verify.trusted.exact.functions import floor
from verify.trusted.exact.measure import BadPrior
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term
from verify.trusted.model.setting import Setting

_RATE = parse("forall p in [0, 1]: 0 <= s(p) <= 1")
_BOUNDED = parse("bounded(u(p, t))")
_TIMES_CHECKED = 40


def validate(setting: Setting, values: Mapping[str, Any] = NOTHING) -> None:
    """Raise InputError if the prior, the signal or the utility is shown to be unfit.

    A class is left alone, and so is an option with a parameter that has no value yet.
    """
    evaluator = Evaluator(setting, values)
    prior, signal, utility = setting.prior, setting.signal, setting.utility
    known = set(values)
    if prior.components and prior.parameters <= known:
        try:
            _ = evaluator.measure
        except BadPrior as error:
            raise InputError(str(error)) from None
        except Undefined as error:
            raise InputError(f"a parameter of the prior is undefined: {error}") from None
        except Undecided:
            pass
    for what, option in (("prior", prior), ("signal", signal), ("utility", utility)):
        for condition in option.hypotheses:
            if not condition.name and condition.free <= known and _is_plain(condition):
                _require(evaluator, condition, f"the {what} needs {condition}")
    if signal.expression is not None and signal.family != "power" and signal.parameters <= known:
        _require(evaluator, _RATE, f"the signal {signal.expression} must lie in [0, 1] for every p in [0, 1]")
    if utility.expression is not None and utility.family == "expression" and utility.parameters <= known:
        for time in _times(evaluator, utility.expression):
            complaint = f"the utility {utility.expression} must be bounded on [0, 1] at t = {time}"
            _require(evaluator, _BOUNDED, complaint, {"t": time})


def _is_plain(condition: Term) -> bool:
    """A condition on parameters alone."""
    return all(arg.name not in ("s", "u", "shape") or arg.op == "var" for arg in condition.args)


def _times(evaluator: Evaluator, expression: Term) -> list[int]:
    """A long horizon is checked at its two ends; other times are checked as they are used."""
    if "t" not in expression.free or "T" not in evaluator.values:
        return [1]
    last = int(floor(evaluator.values["T"], evaluator.region).p)
    early = range(1, min(last, _TIMES_CHECKED) + 1)
    return sorted({*early, *(last + 1 - time for time in early)})


def _require(evaluator: Evaluator, formula: Term, complaint: str, bound: Mapping[str, Any] = NOTHING) -> None:
    try:
        holds = evaluator.truth(formula, bound)
    except Undefined as error:
        raise InputError(f"{complaint}, but it is undefined somewhere: {error}") from None
    except Undecided:
        return
    if not holds:
        given = ", ".join(f"{name} = {evaluator.values[name]}" for name in sorted(formula.free - set(bound)))
        raise InputError(f"{complaint}, but {given}" if given else complaint)
