"""The integral of a form over its cell: in closed form where that is easy, else as a constant to enclose."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import functions
from verify.trusted.exact.clearing import is_small, normalised
from verify.trusted.exact.enclosed import Integral
from verify.trusted.exact.forms import (
    ONE,
    RING,
    ZERO,
    Atom,
    Form,
    Monomial,
    Value,
    as_polynomial,
    coefficients,
    derivative,
    gathered,
    is_zero,
    levels,
    lone,
    polynomial,
    product_of,
    raised,
    terms_of,
    total,
    variable,
)
from verify.trusted.exact.limits import Approach
from verify.trusted.exact.region import Region

MAX_EXPANSION = 3_000

Beta = tuple[fmpq, fmpq]


class Divergent(Undefined):
    """The integral of the absolute value is infinite."""


_CHEAP_BITS = 4_000


def unit_bases(level: int) -> tuple[Atom, Atom]:
    return _UNIT_BASES[level]


_UNIT_BASES = [(Atom("base", variable(i)), Atom("base", 1 - variable(i))) for i in range(RING.nvars())]


def integrate(value: Value, region: Region, beta: Beta | None = None) -> Value:
    """Over the innermost cell; with `beta`, against that Beta density."""
    level = region.next_level - 1
    low, high, _ = region.cells[level]
    on_unit = isinstance(low, fmpq) and isinstance(high, fmpq) and (low, high) == (0, 1)
    done, rest = [], []
    if on_unit:
        for monomial, poly in terms_of(expanded(value, level, unit_bases(level))).items():
            region.spend(2 + len(poly) // 8 + _height(monomial, level) // 60)
            found = _beta_integral(monomial, poly, level, beta)
            found = _irrational_beta_integral(monomial, poly, level, beta, region) if found is None else found
            if isinstance(found, fmpq):  # long fractions are dear to make and to add
                region.spend((found.height_bits() // _CHEAP_BITS) ** 2)
            done += [] if found is None else [found]
            rest += [(monomial, poly)] if found is None else []
        if not rest:
            return total(done)
        value, rest = gathered(rest), []
    scale: Value = ONE
    if beta is not None:
        value *= product_of(zip(unit_bases(level), (beta[0] - 1, beta[1] - 1), strict=True))
        scale = functions.gamma_ratio([beta[0] + beta[1]], beta)
    for monomial, poly in terms_of(value).items():
        found = _elementary(monomial, poly, level, region)
        done += [] if found is None else [found * scale]
        rest += [(monomial, poly)] if found is None else []
    return total(done) + _remainder(gathered(rest), level, region) * scale


def _height(monomial: Monomial, level: int) -> int:
    """Roughly how many factors the Gamma functions of a term multiply out to."""
    powers = [e for atom, e in monomial if atom in unit_bases(level)]
    return min(int(abs(sum(powers, ZERO)).ceil()), functions.MAX_FACTORS)


def expanded(value: Value, level: int, kept: tuple[Atom, ...]) -> Value:
    """With whole powers of other bases multiplied out, in each term that has no harder atom."""
    parts, changed = [], False
    for monomial, poly in terms_of(value).items():
        others = [(atom, e) for atom, e in monomial if level in atom.levels and atom not in kept]
        others = [(atom, e) for atom, e in others if all(_log_of(atom, base, level) is None for base in kept)]
        if others and all(_expands(*factor) for factor in others):
            term, changed = product_of((f for f in monomial if f not in others), poly), True
            for atom, e in others:
                term *= raised(atom.argument, int(e.p))
            parts.append(term)
        else:
            parts.append(Form({monomial: poly}))
    return expanded(total(parts), level, kept) if changed else value


def _expands(atom: Atom, power: fmpq) -> bool:
    if any(
        inner.levels and inner.kind in ("ln", "normal") for m in terms_of(atom.argument) for inner, _ in m
    ):
        return False  # its terms would have no closed form either
    return (
        atom.kind == "base"
        and power.q == 1
        and power > 0
        and is_small(atom.argument, int(power.p), MAX_EXPANSION)
    )


def _beta_integral(monomial: Monomial, poly: fmpq_mpoly, level: int, beta: Beta | None) -> Value | None:
    """For x^i*(1 - x)^j times a polynomial, on (0, 1)."""
    powers = dict(monomial)
    a, b = (
        start + powers.pop(atom, 0) for start, atom in zip(beta or (ONE, ONE), unit_bases(level), strict=True)
    )
    if any(level in atom.levels for atom in powers):
        return None
    x = RING.gen(level)
    while a <= 0 and poly.subs({level: 0}).is_zero():
        poly, a = poly / x, a + 1
    while b <= 0 and poly.subs({level: 1}).is_zero():
        poly, b = poly / (1 - x), b + 1
    if a <= 0 or b <= 0:
        return None
    mean, both = beta_mean(coefficients(poly, level), a, b), a + b
    if beta is None:
        mean *= functions.gamma_ratio([a, b], [both])
    elif (a, b) != beta:
        mean *= functions.gamma_ratio([a, b, beta[0] + beta[1]], [both, *beta])
    return mean * product_of(powers.items()) if powers else mean


def _irrational_beta_integral(
    monomial: Monomial, poly: fmpq_mpoly, level: int, beta: Beta | None, region: Region
) -> Value | None:
    """The same, where an exponent c is irrational or varies, so that x^c is written exp(c*ln(x))."""
    powers = dict(monomial)
    exponents: list[Value] = []
    for start, base in zip(beta or (ONE, ONE), unit_bases(level), strict=True):
        exponents.append(start + powers.pop(base, 0))
        for atom in list(powers):
            if (c := _log_of(atom, base, level)) is not None:
                exponents[-1] += c * powers.pop(atom)
    a, b = exponents
    if any(level in atom.levels for atom in powers) or region.sign(a) <= 0 or region.sign(b) <= 0:
        return None
    region.spend(10 * len(poly))
    found = total(
        coefficient * _gamma(a + index, ONE, region) * _gamma(a + b + index, -ONE, region)
        for index, coefficient in enumerate(coefficients(poly, level))
        if not is_zero(coefficient)
    )
    scale = ONE if beta is None else functions.gamma_ratio([beta[0] + beta[1]], beta)
    return found * _gamma(b, ONE, region) * scale * product_of(powers.items())


def _log_of(atom: Atom, base: Atom, level: int) -> Value | None:
    """The c, if the atom is exp(c*ln(base)) and c is free of this variable."""
    if atom.kind != "exp" or (logarithm := Atom("ln", base.argument)) not in dict(
        min(terms_of(atom.argument))
    ):
        return None
    c = atom.argument * lone(logarithm, -ONE)
    return None if level in levels(c) else c


def _gamma(x: Value, power: fmpq, region: Region) -> Value:
    """An irrational constant is left as it is: moving it would only make the form longer."""
    if isinstance(x, Form) and not x.levels:
        return lone(Atom("gamma", x), power)
    return functions.power(functions.gamma(x, region), power, region)


def beta_mean(listed: Sequence[Any], a: fmpq, b: fmpq) -> Value:
    """The mean of a polynomial under Beta(a, b), by Horner's rule on the ratios of moments."""
    if len(listed) < 20 or not all(isinstance(x, fmpq) for x in listed):
        mean: Value = ZERO
        for index in reversed(range(len(listed))):
            mean = mean * ((a + index) / (a + b + index)) + listed[index]
        return mean
    # In integers, since reducing a long fraction at each step costs far more than the step.
    poly, unit = fmpq_poly(listed), a.q * b.q
    first, both, top, bottom = (a * unit).p, ((a + b) * unit).p, fmpz(0), fmpz(1)
    for index, coefficient in reversed(list(enumerate(poly.numer().coeffs()))):
        bottom *= both + index * unit
        top = top * (first + index * unit) + coefficient * bottom
    return fmpq(top, bottom * poly.denom())


def _elementary(monomial: Monomial, poly: fmpq_mpoly, level: int, region: Region) -> Value | None:
    """For a polynomial times one power of a linear function. None for other terms, and divergent ones."""
    own = [(atom, e) for atom, e in monomial if level in atom.levels]
    outer = product_of(factor for factor in monomial if factor not in own)
    if own and all(atom.kind == "exp" for atom, _ in own):
        found = _exponential(total(atom.argument * e for atom, e in own), poly, level, region)
        return None if found is None else found * outer
    own.sort(key=lambda factor: (_is_linear(factor[0], level), not _expands(*factor), factor[1]))
    line: Value = variable(level)
    power = ZERO
    if own and _is_linear(own[-1][0], level):
        line, power = own[-1][0].argument, own.pop()[1]
    if not all(_expands(*factor) and as_polynomial(factor[0].argument) is not None for factor in own):
        return None
    for atom, e in own:
        poly *= terms_of(atom.argument)[()] ** int(e.p)
    region.spend(len(poly) // 10)
    offset = coefficients(terms_of(line)[()], level)[0]
    rate = terms_of(line)[()].derivative(level).leading_coefficient()
    in_line = functions.polynomial_at(poly, level, (variable(level) - offset) * (1 / rate))
    listed = coefficients(terms_of(in_line)[()], level)
    ends = []
    for end in region.cells[level][:2]:
        point = None if end is None else end * rate + offset
        if (found := _antiderivative(listed, power, point, region)) is None:
            return None
        ends.append(found)
    return (ends[1] - ends[0]) * outer * (1 / rate)


def _exponential(exponent: Value, poly: fmpq_mpoly, level: int, region: Region) -> Value | None:
    """For a polynomial times the exponential of a linear function, by parts."""
    rate, (low, high, _) = derivative(exponent, level), region.cells[level]
    if not isinstance(rate, fmpq) or not rate or len(poly) > MAX_EXPANSION // 10:
        return None
    if (low is None and rate < 0) or (high is None and rate > 0):
        return None
    factor = RING.constant(0)
    while not poly.is_zero():
        factor, poly = factor + poly / rate, -poly.derivative(level) / rate
    whole = polynomial(factor) * functions.exp(exponent)
    start, stop = (
        ZERO if end is None else functions.substitute(whole, level, end, region) for end in (low, high)
    )
    return stop - start


def _is_linear(atom: Atom, level: int) -> bool:
    poly = as_polynomial(atom.argument)
    return atom.kind == "base" and poly is not None and poly.derivative(level).is_constant()


def _antiderivative(listed: list[Value], power: fmpq, point: Value | None, region: Region) -> Value | None:
    """Of the sum of listed[i]*z^(power + i), at z = point. None if it is infinite there."""
    powers = [power + index + 1 for index, coefficient in enumerate(listed) if not is_zero(coefficient)]
    if point is None:
        return ZERO if powers[-1] < 0 else None
    if power and not region.sign(point):
        return ZERO if powers[0] > 0 else None
    series: Value = ZERO
    logarithm: Value = ZERO
    for index in reversed(range(len(listed))):
        series *= point
        if power + index + 1:
            series += listed[index] * (1 / (power + index + 1))
        elif not is_zero(listed[index]):
            logarithm = listed[index] * functions.ln(point, region)
    return series * functions.power(point, power + 1, region) + logarithm


def _remainder(value: Value, level: int, region: Region) -> Value:
    if is_zero(value):
        return ZERO
    low, high, _ = region.cells[level]
    ends = Approach(region, level, low, 1), Approach(region, level, high, -1)
    if not all(end.is_integrable(value) for end in ends):
        raise Divergent("an integral diverges")
    if levels(low) | levels(high):
        raise Undecided("an inner integral has no closed form")
    parts = []
    for outer, inner in _separated(value, level):
        if inner is not value and not all(end.is_integrable(inner) for end in ends):
            raise Undecided("an inner integral has no closed form")
        scale, inner = normalised(Form(terms_of(inner)))
        parts.append(outer * scale * lone(Atom("integral", data=Integral(inner, level, low, high))))
    return total(parts)


def _separated(value: Value, level: int) -> list[tuple[Value, Value]]:
    """The value as a sum of products: a function of the outer variables, times one of this variable."""
    if levels(value) <= {level}:
        return [(ONE, value)]
    groups: dict[tuple[Monomial, tuple[int, ...]], list[Value]] = {}
    for monomial, poly in terms_of(value).items():
        own = tuple(factor for factor in monomial if level in factor[0].levels)
        if any(atom.levels != {level} for atom, _ in own):
            raise Undecided("an inner integral has no closed form")
        others = tuple(factor for factor in monomial if factor not in own)
        for exponents, coefficient in poly.terms():
            key = others, (*exponents[:level], 0, *exponents[level + 1 :])
            groups.setdefault(key, []).append(
                product_of(own, RING.gen(level) ** exponents[level] * coefficient)
            )
    return [
        (product_of(others) * polynomial(RING.from_dict({exponents: 1})), total(parts))
        for (others, exponents), parts in groups.items()
    ]
