"""Faster routes to some quantities, tested against the table. Each returns None where it does not apply."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_poly

from verify.trusted.exact import functions, ranking
from verify.trusted.exact.cells import Cell, Split
from verify.trusted.exact.forms import (
    HALF,
    ONE,
    ZERO,
    TooLarge,
    Value,
    levels,
    product_of,
    terms_of,
    total,
    univariate,
)
from verify.trusted.exact.integrals import integrate, unit_bases
from verify.trusted.exact.model_values import ModelValues
from verify.trusted.language.parser import parse

MAX_COUNT = 2_000
_UNLESS_FAILING = parse("1 - p")


def _counts(*values: Any) -> list[int] | None:
    """The values as ints, if they are whole numbers."""
    whole = all(isinstance(x, fmpq) and x.q == 1 and x >= 0 for x in values)
    return [int(x.p) for x in values] if whole else None


def _observed(evaluator: ModelValues, t: Value) -> fmpq | None:
    """The number of observations, if it and the time are whole."""
    if _counts(t - 1) is None or (counts := _counts(evaluator.quantity("observations", t))) is None:
        return None
    return fmpq(counts[0])


def _history(evaluator: ModelValues, f: Any, t: Any, k: Any) -> Value | None:
    """h(f, t, k) for the signal p under Beta priors, and for 1 - (1 - p)^gamma under tail priors."""
    exponent, region, level = evaluator.setting.signal.gamma, evaluator.region, evaluator.region.next_level
    if exponent is None or evaluator.setting.survival != _UNLESS_FAILING:
        return None
    if (observed := _observed(evaluator, t)) is None or _counts(k, observed - k) is None:
        return None
    gamma, measure = evaluator.exact(exponent), evaluator.measure
    if not isinstance(gamma, fmpq) or gamma <= 0 or measure.atoms or measure.densities:
        return None
    if gamma != 1 and any(a != 1 for _, (a, _) in measure.betas):
        return None
    survival = t - 1 + gamma * (observed - k)
    try:
        with region.inside(Cell(ZERO, ONE)) as x:
            form = f(x)
            if gamma == 1:
                form *= product_of(zip(unit_bases(level), (k, survival), strict=True))
                return total(weight * integrate(form, region, beta) for weight, beta in measure.betas)
    except Split as split:
        if split.level != level:
            raise
        return None
    if (powers := _in_powers_of_q(form, level)) is None:
        return None
    region.spend(len(powers) * len(measure.betas) * (1 + int(k.p) // 20))
    # Substituting z = (1 - p)^gamma gives a Beta integral.
    return total(
        functions.gamma_ratio([z, k + 1], [z + k + 1]) * (coefficient * b / gamma) * weight
        for weight, (_, b) in measure.betas
        for power, coefficient in powers
        for z in [(b + survival + power) / gamma]
    )


def _in_powers_of_q(form: Value, level: int) -> list[tuple[fmpq, fmpq]] | None:
    if not levels(form) <= {level}:
        return None
    found = []
    for monomial, poly in terms_of(form).items():
        powers = dict(monomial)
        start = powers.pop(unit_bases(level)[1], ZERO)
        if powers or start < 0:
            return None
        listed = univariate(poly, level)(fmpq_poly([1, -1])).coeffs()
        found += [(start + index, coefficient) for index, coefficient in enumerate(listed) if coefficient]
    return found


def _tail(evaluator: ModelValues, t: Any, k: Value) -> Value | None:
    """All tails at one time share one running sum."""
    if (observed := _observed(evaluator, t)) is None or (counts := _counts(observed + 1 - k, k)) is None:
        return None
    if (cells := counts[0]) > MAX_COUNT + 1:
        raise TooLarge(f"a sum runs over more than {MAX_COUNT + 1} cells")
    sums = evaluator.tails.setdefault(int(t.p), [ZERO])
    evaluator.region.spend(max(cells + 1 - len(sums), 0))
    while len(sums) <= cells:
        sums.append(sums[-1] + evaluator.quantity("n", t, observed + 1 - len(sums)))
    return sums[cells]


def _welfare(evaluator: ModelValues, t: Any) -> Value | None:
    """W(t), leaving out the cells that the budget does not reach."""
    budget, sign, parts = evaluator.values.get("B"), evaluator.region.sign, []
    if budget is None or (observed := _observed(evaluator, t)) is None or sign(budget) <= 0:
        return None
    if observed > MAX_COUNT:
        raise TooLarge(f"one-time welfare is computed up to t = {MAX_COUNT}, or as many observations")
    if (everyone := _treating_all(evaluator, t, budget)) is not None:
        return everyone
    for k in map(fmpq, range(int(observed.p), -1, -1)):
        if sign(mass := evaluator.quantity("n", t, k)) < 0:
            return None
        if sign(mass):
            parts.append(evaluator.quantity("treated", t, k) * evaluator.quantity("U", t, k))
        if sign(evaluator.quantity("tail", t, k) - budget) >= 0:
            break
    return total(parts)


def _treating_all(evaluator: ModelValues, t: fmpq, budget: Value) -> Value | None:
    """With a budget of 1, under a signal that is plainly a rate, the cells need not be told apart."""
    exponent, region = evaluator.setting.signal.gamma, evaluator.region
    if not (isinstance(budget, fmpq) and budget == 1) or not evaluator.setting.standard_dynamics:
        return None
    if exponent is None or region.sign(evaluator.exact(exponent)) <= 0:
        return None
    if not region.sign(evaluator.quantity("alive", t)):
        return None
    return evaluator.measure.expect(
        lambda p: functions.power(1 - p, t - 1, region) * evaluator.quantity("u", p, t), region
    )


def _best_time(evaluator: ModelValues) -> Value | None:
    """In one pass."""
    if (counts := _counts(evaluator.values.get("T"))) is None or not counts[0]:
        return None
    best = ONE
    for t in map(fmpq, range(1, counts[0] + 1)):
        evaluator.region.spend(1)
        if evaluator.region.sign(evaluator.quantity("W", t) - evaluator.quantity("W", best)) > 0:
            best = t
    return best


def _misrank(evaluator: ModelValues, m: Value, x: Value, y: Value) -> Value | None:
    """With a running inner sum."""
    if (counts := _counts(m - 1)) is None:
        return None
    evaluator.region.spend(counts[0] ** 2 if levels(x) or levels(y) else counts[0])
    fewer: Value = ZERO
    parts = []
    for j in map(fmpq, range(counts[0] + 1)):
        fewer += evaluator.quantity("chance", m, j, y)
        parts.append(evaluator.quantity("chance", m, j + 1, x) * fewer)
    return total(parts)


def _risk(tie_weight: fmpq) -> Callable[..., Value | None]:
    def risk(evaluator: ModelValues, t: Any) -> Value | None:
        observed = _observed(evaluator, t)
        return None if observed is None else ranking.risk(evaluator, t, observed, tie_weight)

    return risk


SHORTCUTS: dict[str, Callable[..., Value | None]] = {
    "h": _history,
    "tail": _tail,
    "W": _welfare,
    "best_time": _best_time,
    "misrank": _misrank,
    "risk": _risk(HALF),
    "strict_risk": _risk(ZERO),
}
