"""Whether a concrete prior, signal or utility belongs to a class, by the class's own hypotheses.

An answer is True, False, or None where rigorous evaluation cannot tell.

>>> prior_belongs("beta(1,21)", "g-decaying", {"G": 20}), str(least_G("beta(1,21)"))
(True, '20')
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from verify.symbolic.evaluation import Evaluation, described
from verify.symbolic.reading import read_option, read_values
from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact import functions
from verify.trusted.exact.cells import Cell
from verify.trusted.exact.evaluator import NOTHING, Evaluator
from verify.trusted.exact.forms import ONE, ZERO, Form, Value, derivative, levels
from verify.trusted.exact.instances import is_class
from verify.trusted.exact.limits import Approach
from verify.trusted.exact.validation import validate
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import BINDERS, Term, rename_bound, rewrite, var
from verify.trusted.model.setting import parse_model
from verify.trusted.model.utilities import STANDING_ASSUMPTIONS


class _Regular(Evaluator):
    """A density is fixed almost everywhere only, so its value at a point is taken to be its limit there."""

    def quantity(self, name: str, *args: Any) -> Value:
        if name != "shape" or levels(point := args[0]):
            return super().quantity(name, *args)
        side = -1 if self.region.sign(point - 1) == 0 else 1
        approach = Approach(self.region, self.region.next_level, point, side)
        with self.region.inside(Cell(point, point, side)) as x:
            beside = super().quantity(name, x)
        infinite, limit = approach.limit(beside)
        if infinite:
            raise Undefined("the density is unbounded")
        return limit


def prior_belongs(prior: str, family: str, at: Mapping[str, Any] = NOTHING) -> bool | None:
    """For the class g-decaying, `at` gives G."""
    return _belongs("prior", prior, family, at)


def signal_belongs(signal: str, family: str, at: Mapping[str, Any] = NOTHING) -> bool | None:
    return _belongs("signal", signal, family, at)


def utility_belongs(utility: str, family: str, at: Mapping[str, Any] = NOTHING) -> bool | None:
    """`at` gives the horizon T. The class may be such as standard or decaying(1, 1)."""
    return _belongs("utility", utility, family, at)


def standing_assumptions(utility: str, at: Mapping[str, Any]) -> dict[str, bool | None]:
    """Each standing assumption on utilities, by name, at the horizon T that `at` gives."""
    evaluator = _member("utility", utility, at)
    return {name: _all_true(evaluator, [parse(text)]) for name, text in STANDING_ASSUMPTIONS.items()}


def least_G(prior: str, at: Mapping[str, Any] = NOTHING, digits: int = 15) -> Evaluation | None:
    """The least G for which the prior is G-decaying, or None if there is none."""
    evaluator = _member("prior", prior, at)
    if evaluator.setting.prior.shape is None:
        return None
    try:
        if (bound := _steepest_decay(evaluator)) is None:
            return None
        hypotheses = parse_model(Model(prior="g-decaying")).prior.hypotheses
        # G is bound here, so that a parameter of the prior with the same name keeps its own value.
        if not all(evaluator.truth(term, {"G": bound}) for term in hypotheses):
            return None
        return described(bound, digits, var("G"))
    except Undefined:
        return None
    except Undecided as error:
        raise LimitError(f"the least G could not be found: {error}") from None


def _steepest_decay(evaluator: Evaluator) -> Value | None:
    """The supremum of -(1 - p)*P'(p)/P(p), or None if it is infinite."""
    region = evaluator.region

    def monotone_rate(p: Form) -> Value:
        shape = evaluator.quantity("shape", p)
        if not region.sign(shape):
            return ZERO
        rate = functions.divide((p - 1) * derivative(shape, 0), shape, region)
        region.sign(derivative(rate, 0))  # splits the cell until the rate is monotone on it
        return rate

    largest: Value = ZERO
    for piece in region.pieces(ZERO, ONE, monotone_rate):
        for infinite, limit in (end.limit(piece.result) for end in region.ends_of(piece)):
            if infinite:
                return None
            largest = limit if region.sign(limit - largest) > 0 else largest
    return largest


def _member(what: str, text: str, at: Mapping[str, Any]) -> Evaluator:
    setting, at = parse_model(replace(Model(), **{what: read_option(what, text)})), read_values(at)
    if is_class(getattr(setting, what)):
        raise InputError(f"give one {what}, not the class {text}")
    validate(setting, at)
    return _Regular(setting, at)


def _belongs(what: str, text: str, family: str, at: Mapping[str, Any]) -> bool | None:
    option = getattr(parse_model(replace(Model(), **{what: read_option(what, family)})), what)
    if not is_class(option):
        raise InputError(f"{family} is one {what}, not a class")
    evaluator = _member(what, text, at)
    if what == "prior" and option.has_density and evaluator.setting.prior.shape is None:
        return False
    return _all_true(evaluator, option.hypotheses)


def _all_true(evaluator: Evaluator, formulas: Iterable[Term]) -> bool | None:
    def apart(part: Term) -> Term:
        """A variable that the class binds is not the member's parameter of the same name."""
        return rename_bound(part, evaluator.setting.variables) if part.op in BINDERS else part

    result: bool | None = True
    for formula in formulas:
        try:
            if not evaluator.truth(rewrite(formula, apart)):
                return False
        except Undefined:
            return False
        except Undecided:
            result = None
    return result
