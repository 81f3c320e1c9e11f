"""The integrals h(1, t, k) and h(u, t, k) for every cell, as rationals where they are, and else as balls.

When the signal, survival, utility and cost are sums of powers of q = 1 - p, multiplying out the definition of
h leaves only the moments E[q^e]. Any other model is integrated cell by cell.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, pairwise
from math import comb
from typing import Any

from flint import arb, fmpq, fmpz

from verify.trusted.allocation.powers import Exponent, Powers, as_powers, combine, product
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError, Undecided
from verify.trusted.exact.balls import accurate, is_dear
from verify.trusted.exact.validation import require_valid
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term
from verify.trusted.precision import working_precision

MAX_HORIZON = 400  # and as many observations
MAX_HORIZON_BY_CELL = 30
MAX_NUMERICAL = 100
MAX_MOMENTS = 20_000
MAX_STORED_BITS = 1.5e9
MAX_OPERATIONS = 5_000_000
PRECISION = 256
_ACCURACY = 96
_NUMERICAL_BITS = 104  # numerical integration is dear

_ONE: Powers = {0: fmpq(1)}
_MOMENT = parse("expect((1 - p)^e)")

Table = dict[int, list[Any]]  # [t][k]


@dataclass(frozen=True)
class Histories:
    """Per history of observations, the mass that has it and that mass's utility, both times `scale`.

    Treating that mass costs `billed` times the time's `costs`. For a cost free of p, it is `mass`.
    """

    mass: Table
    utility: Table
    billed: Table
    costs: dict[int, Any]
    scale: Any
    rational: bool

    @property
    def horizon(self) -> int:
        return len(self.mass)

    def midpoints(self) -> "Histories":
        """A rational table: this one, or the one at the centres of its balls."""
        if self.rational:
            return self
        mass, utility = _centres(self.mass), _centres(self.utility)
        billed = mass if self.billed is self.mass else _centres(self.billed)
        costs = {t: _centre(cost) for t, cost in self.costs.items()}
        return Histories(mass, utility, billed, costs, _centre(self.scale), True)


def dyadic(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def _centres(table: Table) -> Table:
    return {t: [*map(_centre, row)] for t, row in table.items()}


def _centre(value: Any) -> fmpq:
    if isinstance(value, fmpq):
        return value
    with working_precision(PRECISION):
        return fmpq(0) if value.contains(0) else dyadic((+value).mid())


def integrate(task: Task) -> Histories:
    """Undecided unless the model is shown to be a valid one."""
    _require_within_reach(task.horizon, "a horizon of {} is too long")
    _require_within_reach(task.observations[task.horizon], "{} observations are too many")
    require_valid(task.setting, task.values)
    # Multiplying out cancels several bits for each step.
    for growth in (1, 2, 4):
        with working_precision(precision := growth * (PRECISION + 6 * _steps(task))):
            expanded = _from_moments(task, precision)
            table = _assemble(task, *(expanded or _cell_by_cell(task)))
        if table.rational or expanded is None or _accurate(table):
            break
    return table


def _require_within_reach(count: int, complaint: str) -> None:
    if count > MAX_HORIZON:
        raise LimitError(f"{complaint.format(count)} for exact arithmetic: the limit is {MAX_HORIZON}")


def _steps(task: Task) -> int:
    return max(task.horizon, task.observations[task.horizon])


def _assemble(task: Task, mass: Table, utility: Table, billed: Table | None = None) -> Histories:
    costs = {t: task.cost_at(t) if billed is None else fmpq(1) for t in mass}
    scale = sum(comb(len(mass[1]) - 1, k) * value for k, value in enumerate(mass[1]))
    entries = chain(costs.values(), *mass.values(), *utility.values(), *(billed or {}).values())
    balls = [value for value in entries if not isinstance(value, fmpq)]
    if not all(ball.is_finite() for ball in balls):
        raise Undecided("the model's integrals cannot be enclosed rigorously")
    if not scale > 0:
        raise InputError("nobody survives from the prior's time to t = 1")
    for t, row in (billed or {}).items():
        for k, bill in enumerate(row):
            if mass[t][k] > 0 and bill <= 0:
                raise InputError(
                    f"the mean cost of a treatment must be positive, but is not at t = {t}, k = {k}"
                )
    return Histories(mass, utility, billed or mass, costs, scale, not balls)


def _accurate(table: Histories) -> bool:
    return all(
        (arb(mass).rad() + arb(utility).rad()) * 2**_ACCURACY <= mass
        for t in table.mass
        for mass, utility in zip(table.mass[t], table.utility[t], strict=True)
    )


def _integrands(task: Task) -> list[Term]:
    """Beside 1, for the mass."""
    return [task.utility, task.cost] if task.personal_cost else [task.utility]


def _cell_by_cell(task: Task) -> list[Table]:
    if _steps(task) > MAX_HORIZON_BY_CELL:
        raise LimitError(
            "exact arithmetic integrates this model cell by cell, as it is not made of short sums of powers "
            f"of 1 - p: the limit for that is a horizon of {MAX_HORIZON_BY_CELL}, and as many observations"
        )
    widths = {t: count + 1 for t, count in task.observations.items()}
    cells = [{"t": t, "k": k} for t, width in widths.items() for k in range(width)]
    factors = ["", "*u(p, t)", *[f"*({task.cost})"] * task.personal_cost]
    terms = [parse(f"h(survival(p)^{task.lead}{factor}, t, k)") for factor in factors]
    forms = _affordable(task.evaluator.exact(term, cell) for term in terms for cell in cells)
    values = (_number(form, _NUMERICAL_BITS) for form in forms)
    return [{t: [next(values) for _ in range(width)] for t, width in widths.items()} for _ in terms]


def _affordable(forms: Iterable[Any]) -> list[Any]:
    """Count the integrals without a closed form before any of them is computed."""
    found, numerical = [], 0
    for form in forms:
        found.append(form)
        if (numerical := numerical + is_dear(form)) > MAX_NUMERICAL:
            raise LimitError(
                f"a rigorous answer for this model needs more than {MAX_NUMERICAL} integrals that have no "
                "closed form: shorten the horizon, or do without exact arithmetic"
            )
    return found


def _number(form: Any, bits: int) -> fmpq | arb:
    return form if isinstance(form, fmpq) else accurate(form, bits)


def _from_moments(task: Task, precision: int) -> list[Table] | None:
    def powers(term: Term, **bound: int) -> Powers | None:
        return as_powers(term, lambda part: task.evaluator.value(part, bound, precision))

    signal, survival, counts = powers(task.signal), powers(task.setting.survival), task.observations
    if signal is None or survival is None:
        return None
    # A factor that is a power of q only shifts the moments. Otherwise survival is multiplied out first, and
    # the chance of the negatives last.
    fading, silence = _exponent(survival), _exponent(combine(_ONE, signal, -1))
    weight: Powers | None = _ONE
    integrands: dict[int, list[Any]] = {}
    for t in counts:
        if fading is None and weight is not None and t + task.lead > 1:
            weight = product(weight, survival)
        factors = [powers(term, t=t) for term in _integrands(task)]
        if weight is not _ONE:
            factors = [None if weight is None or f is None else product(weight, f) for f in factors]
        if None in factors:
            return None
        integrands[t] = [weight, *factors]
    differences = sum(m * (m - 1) for m in counts.values()) if silence is None else 0
    _require_work(differences + sum((m + 1) * sum(map(len, integrands[t][1:])) for t, m in counts.items()))

    def shift(t: int, k: int) -> Exponent:
        return (fading or 0) * (t - 1 + task.lead) + (silence or 0) * (counts[t] - k)

    # The exponents e for which E[s^k q^e] is needed, by k.
    most, exponents = counts[task.horizon], {t: {*chain(*each)} for t, each in integrands.items()}
    wanted: list[set[Exponent]] = [set() for _ in range(most + 2)]
    work = 0
    for k in range(most, -1, -1):
        wanted[k] = {e + d for e in wanted[k + 1] for d in signal}
        wanted[k].update(shift(t, k) + e for t in counts if counts[t] >= k for e in exponents[t])
        _require_work(work := work + len(wanted[k]) * len(signal), moments=len(wanted[k]))
    moments = _moments(task, wanted[0], precision)
    tables: list[Table] = [{t: [] for t in counts} for _ in integrands[1]]
    for k in range(most + 1):
        for t in (t for t in counts if counts[t] >= k):
            for table, integrand in zip(tables, integrands[t], strict=True):
                table[t].append(_against(integrand, moments, shift(t, k)))
        moments = {e: _against(signal, moments, e) for e in wanted[k + 1]}
    return (
        [{t: _differences(row) for t, row in table.items()} for table in tables]
        if silence is None
        else tables
    )


def _exponent(powers: Powers) -> Exponent | None:
    """The e for which this is q^e."""
    return next(iter(powers)) if len(powers) == 1 and next(iter(powers.values())) == 1 else None


def _against(powers: Powers, moments: dict[Exponent, Any], shift: Exponent) -> Any:
    if powers is _ONE:
        return moments[shift]
    return sum((coefficient * moments[e + shift] for e, coefficient in powers.items()), fmpq(0))


def _differences(row: list[Any]) -> list[Any]:
    """From the integrals with s^k to those with s^k (1 - s)^(M - k), for k = 0, ..., M."""
    ends = []
    while row:
        ends.append(row[-1])
        row = [a - b for a, b in pairwise(row)]
    return ends[::-1]


def _moments(task: Task, exponents: Iterable[Exponent], precision: int) -> dict[Exponent, Any]:
    """E[q^e]. Rational ones are scaled to integers, which add without a greatest common divisor."""
    common = fmpz(1)

    def moment(e: Exponent) -> Any:
        nonlocal common
        form = task.evaluator.exact(_MOMENT, {"e": e})
        common = common.lcm(form.q) if isinstance(form, fmpq) else common
        if common.bit_length() * task.horizon * _steps(task) / 2 > MAX_STORED_BITS:
            raise LimitError("the exact fractions of this model are too large for so long a horizon")
        return form

    exponents = sorted(exponents, reverse=True)
    forms = dict(zip(exponents, _affordable(map(moment, exponents)), strict=True))
    if all(isinstance(form, fmpq) for form in forms.values()):
        return {e: form * common for e, form in forms.items()}
    numerical = _NUMERICAL_BITS + 6 * _steps(task)
    return {e: arb(_number(form, numerical if is_dear(form) else precision)) for e, form in forms.items()}


def _require_work(operations: int, moments: int = 0) -> None:
    if operations > MAX_OPERATIONS or moments > MAX_MOMENTS:
        raise LimitError("multiplying out this model exactly is too much work: shorten the horizon")
