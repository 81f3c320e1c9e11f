"""Whether a lemma's model covers the one at hand, and for which values of its parameters."""

from functools import lru_cache

from verify.prover.model.matching import UNKNOWN, Values, solve
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.normal import ONE, ZERO, Poly, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, called
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import COMPUTED, QUANTITIES
from verify.trusted.model.setting import Setting

Pairs = list[tuple[Poly, Poly]]


def fitted(lemma: Problem, setting: Setting) -> Values | None:
    """The lemma's parameters in terms of the setting's. A class's hypotheses are proved later."""
    own = lemma.setting
    used = frozenset().union(*(_uses(name) for t in (lemma.conclusion, *lemma.given) for name in called(t)))
    found = [
        _prior(own, setting),
        _signal(own, setting) if "s" in used else [],
        _utility(own, setting) if "u" in used else [],
        _observations(own, setting) if "observations" in used else [],
        _survival(own, setting) if "survival" in used or "u" in used else [],
    ]
    if any(pairs is None for pairs in found):
        return None
    private = {name: variable(UNKNOWN + name) for name in own.variables}
    return solve([(substitute(a, private), b) for pairs in found for a, b in pairs or ()], {})


@lru_cache
def _uses(name: str) -> frozenset[str]:
    """The functions that a quantity is built from."""
    if name in COMPUTED:
        return _uses("U")
    definition = QUANTITIES[name].definition if name in QUANTITIES else ""
    inner = called(parse(definition)) if definition else ()
    return frozenset([name]).union(*map(_uses, inner))


def _pairs(own: tuple[Term, ...], given: tuple[Term, ...]) -> Pairs:
    return list(zip(map(translate, own), map(translate, given), strict=True))


def _prior(own: Setting, setting: Setting) -> Pairs | None:
    wanted, prior = own.prior, setting.prior
    if wanted.components:
        alike = wanted.family == prior.family == "beta"
        return _pairs(wanted.components[0].parameters, prior.components[0].parameters) if alike else None
    if wanted.has_density and not prior.has_density:
        return None
    if wanted.family != "g-decaying":
        return []
    if prior.family == "beta":
        return _pairs((parse("1"), parse("G + 1")), prior.components[0].parameters)
    return [(variable("G"), variable("G"))] if prior.family == wanted.family else None


def _signal(own: Setting, setting: Setting) -> Pairs | None:
    wanted, signal = own.signal, setting.signal
    if wanted.gamma is not None and signal.gamma is not None:
        return _pairs((wanted.gamma,), (signal.gamma,))
    return [] if wanted.expression in (None, signal.expression) else None


def _utility(own: Setting, setting: Setting) -> Pairs | None:
    wanted, utility = own.utility, setting.utility
    if wanted.family == utility.family and wanted.family != "expression":
        count = len(wanted.arguments)
        return (
            _pairs(wanted.arguments, utility.arguments[:count]) if count <= len(utility.arguments) else None
        )
    if wanted.family == "decaying":
        ones = [(translate(rate), ONE) for rate in wanted.arguments]
        return ones if utility.family == "fully-effective" else None
    return [] if wanted.expression is None else None


def _observations(own: Setting, setting: Setting) -> Pairs | None:
    (time,) = variable("t").atoms
    wanted, given = ([*translate(each.observations).coefficients(time), ZERO] for each in (own, setting))
    if len(given) > 3 or "t" in given[0].free | given[1].free:
        return None
    return list(zip(wanted[:2], given[:2], strict=True))


def _survival(own: Setting, setting: Setting) -> Pairs | None:
    wanted, given = _power(own.survival), _power(setting.survival)
    return None if wanted is None or given is None else [(wanted, given)]


def _power(survival: Term) -> Poly | None:
    """theta, for a survival of (1 - p)^theta."""
    if survival == parse("1 - p"):
        return ONE
    is_power = survival.op == "^" and survival.args[0] == parse("1 - p") and "p" not in survival.args[1].free
    return translate(survival.args[1]) if is_power else None
