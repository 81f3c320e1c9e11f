"""Faster routes to some quantities, tested against the table. Each returns None where it does not apply."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly

from verify.trusted.exact import functions, ranking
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
from verify.trusted.exact.signs import Cell, Split

if TYPE_CHECKING:
    from verify.trusted.exact.evaluator import Evaluator

MAX_CELLS = 2_000


def _counts(*values: Any) -> list[int] | None:
    """The values as ints, if they are whole numbers."""
    whole = all(isinstance(x, fmpq) and x.q == 1 and x >= 0 for x in values)
    return [int(x.p) for x in values] if whole else None


def _history(evaluator: Evaluator, f: Any, t: Any, k: Any) -> Value | None:
    """h(f, t, k) for the signal p under Beta priors, and for 1 - (1 - p)^gamma under tail priors."""
    exponent, region = evaluator.setting.signal.gamma, evaluator.region
    if exponent is None or region.cells or _counts(t - 1, k, t - k) is None:
        return None
    gamma, measure = evaluator.exact(exponent), evaluator.measure
    if not isinstance(gamma, fmpq) or gamma <= 0 or measure.atoms or measure.densities:
        return None
    if gamma != 1 and any(a != 1 for _, (a, _) in measure.betas):
        return None
    survival = t - 1 + gamma * (t - k)
    try:
        with region.inside(Cell(ZERO, ONE)) as x:
            form = evaluator.apply(f, x)
            if gamma == 1:
                form *= product_of(zip(unit_bases(0), (k, survival), strict=True))
                return total(weight * integrate(form, region, beta) for weight, beta in measure.betas)
    except Split:
        return None
    if (powers := _in_powers_of_q(form)) is None:
        return None
    region.spend(len(powers) * len(measure.betas) * (1 + int(k.p) // 20))
    # Substituting z = (1 - p)^gamma gives a Beta integral.
    return total(
        functions.gamma_ratio([z, k + 1], [z + k + 1]) * (coefficient * b / gamma) * weight
        for weight, (_, b) in measure.betas
        for power, coefficient in powers
        for z in [(b + survival + power) / gamma]
    )


def _in_powers_of_q(form: Value) -> list[tuple[fmpq, fmpq]] | None:
    found = []
    for monomial, poly in terms_of(form).items():
        powers = dict(monomial)
        start = powers.pop(unit_bases(0)[1], ZERO)
        if powers or start < 0:
            return None
        listed = univariate(poly, 0)(fmpq_poly([1, -1])).coeffs()
        found += [(start + index, coefficient) for index, coefficient in enumerate(listed) if coefficient]
    return found


def _tail(evaluator: Evaluator, t: Value, k: Value) -> Value | None:
    """All tails at one time share one running sum."""
    if (counts := _counts(t, k, t + 1 - k)) is None:
        return None
    if counts[2] > MAX_CELLS:
        raise TooLarge(f"a sum runs over more than {MAX_CELLS} cells")
    sums = evaluator.tails.setdefault(counts[0], [ZERO])
    evaluator.region.spend(max(counts[2] + 1 - len(sums), 0))
    while len(sums) <= counts[2]:
        sums.append(sums[-1] + evaluator.quantity("n", t, t + 1 - len(sums)))
    return sums[counts[2]]


def _welfare(evaluator: Evaluator, t: Any) -> Value | None:
    """W(t), leaving out the cells that the budget does not reach."""
    budget, sign, parts = evaluator.values.get("B"), evaluator.region.sign, []
    if budget is None or _counts(t - 1) is None or sign(budget) <= 0:
        return None
    if t > MAX_CELLS:
        raise TooLarge(f"one-time welfare is computed up to t = {MAX_CELLS}")
    for k in map(fmpq, range(int(t.p), -1, -1)):
        if sign(mass := evaluator.quantity("n", t, k)) < 0:
            return None
        if sign(mass):
            parts.append(evaluator.quantity("treated", t, k) * evaluator.quantity("U", t, k))
        if sign(evaluator.quantity("tail", t, k) - budget) >= 0:
            break
    return total(parts)


def _misrank(evaluator: Evaluator, m: Value, x: Value, y: Value) -> Value | None:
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
    return lambda evaluator, t: ranking.risk(evaluator, int(t.p), tie_weight) if _counts(t - ONE) else None


SHORTCUTS: dict[str, Callable[..., Value | None]] = {
    "h": _history,
    "tail": _tail,
    "W": _welfare,
    "misrank": _misrank,
    "risk": _risk(HALF),
    "strict_risk": _risk(ZERO),
}
