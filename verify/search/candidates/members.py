"""Members of the model's classes, and unspecified functions, drawn so as to reach the whole class.

Priors, signals and utilities belong to their class by construction. `decide` checks each one reported.
"""

from collections.abc import Sequence
from fractions import Fraction

from verify.search.algebra import minus, plus, times, total
from verify.search.candidates.choices import Choices
from verify.search.candidates.curves import (
    ARBITRARY,
    CONCAVE,
    FROM_ONE,
    INSIDE,
    NON_NEGATIVE,
    POSITIVE,
    RISING,
    SHARE,
    WHOLE,
    Family,
    filled,
    mixture,
    weights,
)
from verify.search.candidates.spans import UNIT, Span, Style
from verify.trusted.language.terms import ONE, ZERO, Term, num, substitute, var
from verify.trusted.model.priors import Component, Prior

LEVELS = (".scale", ".start", ".end")  # the choices in which a member is affine
ANYWHERE = Span()
_COUNT = Span(Fraction(0), integer=True)

_DENSITIES = (
    Family("beta(1, b)", {"b": WHOLE}),
    Family("beta(a, 1)", {"a": WHOLE}),
    Family("beta(a, b)", {"a": POSITIVE, "b": POSITIVE}),
    Family("beta(a, b)", {"a": WHOLE, "b": WHOLE}),
    Family("density(if(x*(1 - w) <= p <= x*(1 - w) + w, 1, 0))", {"x": UNIT, "w": SHARE}),
)
_ATOM = Family("atom(x)", {"x": UNIT})
_PRIORS = {
    "any": (_DENSITIES[0], _ATOM, _ATOM, _ATOM, *_DENSITIES[1:3], _ATOM, _DENSITIES[4]),
    "atomless": _DENSITIES,
    "any-density": _DENSITIES,
    "non-increasing": (
        _DENSITIES[0],
        Family("beta(a, b)", {"a": SHARE, "b": FROM_ONE}),
        Family("density(if(p <= x, 1, 0))", {"x": SHARE}),
    ),
}
# (1 - p)^g times the start of the series of (1 - p)^(-g): flat at first, and then as steep as (1 - p)^g.
_SHOULDERS = ("1 + g*p", "1 + g*p + g*(g + 1)/2*p^2 + g*(g + 1)*(g + 2)/6*p^3")


def draw_prior(choices: Choices, family: str, steepest: Fraction) -> Prior:
    """A mixture in the class; `steepest` is G for the G-decaying class."""
    if family == "g-decaying":
        shapes = ("beta(1, g + 1)",) * 3 + tuple(f"density((1 - p)^g*({start}))" for start in _SHOULDERS)
        rates = (Span(Fraction(0), Fraction(steepest // 1), integer=True), Span(Fraction(0), steepest))
        kinds: Sequence[Family] = [Family(shape, {"g": rate}) for shape in shapes for rate in rates]
    else:
        kinds = _PRIORS[family]
    components, two_parameters = [], next((kind for kind in kinds if kind.text == "beta(a, b)"), None)
    for part, weight in weights(choices, "prior", counts=(1, 2, 2, 2, 2, 3, 4)).items():
        term = choices.option(f"{part}.kind", kinds, usual=two_parameters).draw(choices, part)
        components.append(Component(num(weight), term.name, term.args))
    return Prior("mixture" if len(components) > 1 else components[0].family, tuple(components), ())


def prior_text(prior: Prior) -> str:
    return " + ".join(
        f"{'' if c.weight == ONE else f'{c.weight}*'}{c.family}({', '.join(map(str, c.parameters))})"
        for c in prior.components
    )


def draw_signal(choices: Choices, family: str) -> Term:
    curve = mixture(choices, "signal", {"concave": CONCAVE, "increasing": RISING, "any": ARBITRARY}[family])
    if family == "concave" or not choices.option("signal.noisy", (False, True)):
        return curve
    floor = choices.number("signal.floor", UNIT)
    return plus(num(floor), times(num((1 - floor) * choices.number("signal.reach", UNIT)), curve))


# Each of these is standard. All but the last two are c*(1 - (1 - p)^m) with c <= 1, and m = 0 or m >= 1.
_SATURATING = (
    Family("1 - (1 - p)^(a*(T - t) + b)", {"a": WHOLE, "b": _COUNT}),
    Family("1 - (1 - p)^(a*(T - t) + b)", {"a": FROM_ONE, "b": FROM_ONE}),
)
_SMOOTH = (
    *_SATURATING,
    Family("(1 - (1 - p)^m)*(T - t + b)/(T + b)", {"m": WHOLE, "b": NON_NEGATIVE}),
    Family("1 - (1 - p)^m", {"m": FROM_ONE}),
)
_FINITE_SLOPE = (
    *_SMOOTH,
    Family("1 - (1 - p/r)^(T - t)", {"r": FROM_ONE}),
    Family("min(1, (a*(T - t) + b)*p)", {"a": NON_NEGATIVE, "b": NON_NEGATIVE}),
)
_FADING = (
    Family("1"),
    Family("T - t + b", {"b": NON_NEGATIVE}),
    Family("r^(t - 1)", {"r": SHARE}),
    Family("if(t <= m, 1, 0)", {"m": WHOLE}),
)
_CHANGING = (*_FADING, Family("t"), Family("if(t >= m, 1, 0)", {"m": WHOLE}))


def draw_utility(choices: Choices, family: str, rates: Sequence[Fraction]) -> Term:
    """An expression in p, t and T; `rates` are those of the decaying class."""
    if family == "decaying":
        return _decaying(choices, *rates)
    curves = {"standard": CONCAVE, "any": ARBITRARY}.get(family, RISING)
    in_time = _FADING if family in ("standard", "monotone") else _CHANGING
    parts = []
    for part, weight in weights(choices, "utility").items():
        if choices.option(f"{part}.separable", (False, True)):
            curve = choices.option(f"{part}.curve", curves).draw(choices, part)
            shape = times(choices.option(f"{part}.time", in_time).draw(choices, f"{part}.time"), curve)
        else:
            shape = choices.option(f"{part}.kind", _FINITE_SLOPE).draw(choices, part)
        parts.append(times(num(weight), shape))
    utility = total(parts)
    if choices.option("utility.scaled", (False, True)):
        utility = times(num(choices.number("utility.scale", NON_NEGATIVE)), utility)
    if family != "standard" and choices.option("utility.shifted", (False, True)):
        utility = plus(utility, num(choices.number("utility.shift", ANYWHERE)))
    return utility


def _decaying(choices: Choices, first: Fraction, second: Fraction | None = None) -> Term:
    """Saturating parts of weight `first` give the first inequality; a total up to `second` keeps the other.

    Outside 1 <= second and first <= second the class holds only the utility 0, at T = 1.
    """
    if second is not None and (second < first or second < 1):
        return ZERO
    core = mixture(choices, "utility", _SATURATING)
    if not choices.option("utility.extra", (False, False, True)):
        return times(num(first), core)
    room = NON_NEGATIVE if second is None else Span(Fraction(0), second - first)
    extra = mixture(choices, "utility.extra", _FINITE_SLOPE if second is None else _SMOOTH)
    return plus(times(num(first), core), times(num(choices.number("utility.extra.scale", room)), extra))


# Defined on the whole line, as an unspecified function must be.
_ON_THE_LINE = (
    Family("p"),
    Family("p^m", {"m": WHOLE}),
    Family("1 - (1 - p)^m", {"m": WHOLE}),
    Family("if(p >= x, 1, 0)", {"x": INSIDE}),
    Family("min(1, max(0, (p - x)/w))", {"x": ANYWHERE, "w": POSITIVE}),
    Family("min(1, m*p)", {"m": FROM_ONE}),
    Family("max(0, p - x)", {"x": ANYWHERE}),
    Family("4*p*(1 - p)"),
    Family("abs(p - x)", {"x": ANYWHERE}),
    Family("p/(m + abs(p))", {"m": POSITIVE}),
    Family("if(x <= p <= x + w, 1, 0)", {"x": ANYWHERE, "w": POSITIVE}),
    Family("exp(m*p)", {"m": ANYWHERE}),
)


def draw_function(choices: Choices, name: str, parameters: Sequence[str]) -> Term:
    """An expression in the parameters. Most draws keep to one sign, direction or curvature on [0, 1]."""
    curves = [
        substitute(mixture(choices, f"{name}.{index}", _ON_THE_LINE), {"p": var(parameter)})
        for index, parameter in enumerate(parameters)
    ]
    curve = curves[0]
    for index, other in enumerate(curves[1:]):
        join = choices.option(f"{name}.{index}.join", ("a*b", "(a + b)/2", "a*(1 - b)", "a - b", "a", "b"))
        curve = filled(join, a=curve, b=other)
    span = choices.option(f"{name}.levels", (None, UNIT, NON_NEGATIVE, ANYWHERE))
    if span is None:
        scale = choices.number(f"{name}.scale", POSITIVE, Style.LEAST)
        return times(num(scale), choices.option(f"{name}.direction", (curve, minus(ONE, curve), curve, ONE)))
    start, end = (choices.number(f"{name}.{level}", span) for level in ("start", "end"))
    return plus(num(start), times(num(end - start), curve))
