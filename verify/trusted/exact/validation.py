"""A concrete model that is no model is bad input."""

from collections.abc import Mapping
from typing import Any

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.evaluator import NOTHING, Evaluator
from verify.trusted.exact.functions import floor
from verify.trusted.exact.measure import BadPrior
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, called
from verify.trusted.model.quantities import MODEL_FUNCTIONS
from verify.trusted.model.setting import Setting

_RATE = parse("forall p in [0, 1]: 0 <= s(p) <= 1")
_BOUNDED = parse("bounded(u(p, t))")
_SURVIVAL = parse("forall p in [0, 1]: 0 <= survival(p) <= 1")
_IS_A_CHANCE = "must lie in [0, 1] for every p in [0, 1]"
_TIMES_CHECKED = 40


def validate(setting: Setting, values: Mapping[str, Any] = NOTHING) -> list[str]:
    """Raise InputError if a part of the model is shown to be unfit. Return what could not be decided.

    A class is left alone, and so is an option with a parameter that has no value yet. This is for messages:
    whatever gives a verdict must decide the hypotheses itself, or call `require_valid`.
    """
    evaluator = Evaluator(setting, values)
    prior, signal, utility, dynamics = setting.prior, setting.signal, setting.utility, setting.dynamics
    known, doubts = set(values), []
    if prior.components and prior.parameters <= known:
        try:
            _ = evaluator.measure
        except BadPrior as error:
            raise InputError(str(error)) from None
        except Undefined as error:
            raise InputError(f"a parameter of the prior is undefined: {error}") from None
        except Undecided as error:
            doubts.append(f"the prior must be a probability distribution ({error})")
    for what, option in (("prior", prior), ("signal", signal), ("utility", utility), ("model", dynamics)):
        for condition in option.hypotheses:
            if not condition.name and condition.free <= known and not called(condition) & {*MODEL_FUNCTIONS}:
                doubts += _require(evaluator, condition, f"the {what} needs {condition}")
    for name in sorted(dynamics.integers & known):
        doubts += _require(evaluator, parse(f"integer({name})"), f"the observations need a whole {name}")
    if signal.expression is not None and signal.family != "power" and signal.parameters <= known:
        doubts += _require(evaluator, _RATE, f"the signal {signal.expression} {_IS_A_CHANCE}")
    if _SURVIVAL in dynamics.hypotheses and dynamics.parameters <= known:
        doubts += _require(evaluator, _SURVIVAL, f"the survival {dynamics.survival} {_IS_A_CHANCE}")
    if utility.expression is not None and utility.family == "expression" and utility.parameters <= known:
        for time in _times(evaluator, utility.expression):
            complaint = f"the utility {utility.expression} must be bounded on [0, 1] at t = {time}"
            doubts += _require(evaluator, _BOUNDED, complaint, {"t": time})
    return doubts


def require_valid(setting: Setting, values: Mapping[str, Any] = NOTHING) -> None:
    """As `validate`, but a class, a parameter with no value and a doubt are all refused."""
    if not setting.prior.components or not {"s", "u"} <= set(setting.functions):
        raise InputError("the model must be a concrete one, not a class")
    for name in sorted(setting.variables - {"T", "B", *values}):
        raise InputError(f"the model's parameter {name} has no value")
    for doubt in validate(setting, values):
        raise Undecided(f"the model cannot be shown to be valid: {doubt}")


def _times(evaluator: Evaluator, expression: Term) -> list[int]:
    """A long horizon is checked at its two ends; other times are checked as they are used."""
    if "t" not in expression.free or "T" not in evaluator.values:
        return [1]
    last = int(floor(evaluator.values["T"], evaluator.region).p)
    early = range(1, min(last, _TIMES_CHECKED) + 1)
    return sorted({*early, *(last + 1 - time for time in early)})


def _require(
    evaluator: Evaluator, formula: Term, complaint: str, bound: Mapping[str, Any] = NOTHING
) -> list[str]:
    """The complaint, if it cannot be decided."""
    try:
        holds = evaluator.truth(formula, bound)
    except Undefined as error:
        raise InputError(f"{complaint}, but it is undefined somewhere: {error}") from None
    except Undecided as error:
        return [f"{complaint} ({error})"]
    if not holds:
        given = ", ".join(f"{name} = {evaluator.values[name]}" for name in sorted(formula.free - set(bound)))
        raise InputError(f"{complaint}, but {given}" if given else complaint)
    return []
