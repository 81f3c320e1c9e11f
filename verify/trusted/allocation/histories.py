"""The integrals h(1, t, k) and h(u, t, k) for every cell, as rationals where they are, and else as balls.

When the signal and the utility are sums of powers of q = 1 - p, multiplying out the definition of h leaves
only the moments E[q^e]. Any other model is integrated cell by cell.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain, pairwise
from typing import Any

from flint import arb, ctx, fmpq, fmpz

from verify.trusted.allocation.powers import Exponent, Powers, as_powers, combine
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError
from verify.trusted.exact.balls import accurate, is_dear
from verify.trusted.language.parser import parse

MAX_HORIZON = 400
MAX_HORIZON_BY_CELL = 30
MAX_NUMERICAL = 100
MAX_MOMENTS = 20_000
MAX_STORED_BITS = 1.5e9
MAX_OPERATIONS = 5_000_000
PRECISION = 256
_ACCURACY = 96
_NUMERICAL_BITS = 104  # numerical integration is dear

_MOMENT = parse("expect((1 - p)^e)")
_BY_CELL = ("h((1 - p)^{lead}, t, k)", "h((1 - p)^{lead}*u(p, t), t, k)")

Table = dict[int, list[Any]]  # [t][k]


@dataclass(frozen=True)
class Histories:
    """Per history of observations, the mass that has it and that mass's utility, both times `scale`."""

    mass: Table
    utility: Table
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
        mass, utility = ({t: [*map(_centre, row)] for t, row in x.items()} for x in (self.mass, self.utility))
        costs = {t: _centre(cost) for t, cost in self.costs.items()}
        return Histories(mass, utility, costs, _centre(self.scale), True)


def dyadic(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def _centre(value: Any) -> fmpq:
    if isinstance(value, fmpq):
        return value
    with ctx.workprec(PRECISION):
        return fmpq(0) if value.contains(0) else dyadic((+value).mid())


def require_within_reach(horizon: int) -> None:
    if horizon > MAX_HORIZON:
        raise LimitError(
            f"a horizon of {horizon} is too long for exact arithmetic: the limit is {MAX_HORIZON}"
        )


def integrate(task: Task) -> Histories:
    if not getattr(task.setting, "standard_dynamics", True):
        raise LimitError("allocations need the paper's observations and survival")
    require_within_reach(task.horizon)
    # Multiplying out cancels several bits for each step of time.
    for growth in (1, 2, 4):
        with ctx.workprec(precision := growth * (PRECISION + 6 * task.horizon)):
            expanded = _from_moments(task, precision)
            table = _assemble(task, *(expanded or _cell_by_cell(task)))
        if table.rational or expanded is None or _accurate(table):
            break
    return table


def _assemble(task: Task, mass: Table, utility: Table) -> Histories:
    costs = {t: task.cost_at(t) for t in mass}
    scale = mass[1][0] + mass[1][1]
    if not scale > 0:
        raise InputError("nobody survives from the prior's time to t = 1")
    entries = list(chain(costs.values(), *mass.values(), *utility.values()))
    balls = [value for value in entries if not isinstance(value, fmpq)]
    if not all(ball.is_finite() for ball in balls):
        raise LimitError("the model's integrals cannot be enclosed rigorously")
    return Histories(mass, utility, costs, scale, not balls)


def _accurate(table: Histories) -> bool:
    return all(
        (arb(mass).rad() + arb(utility).rad()) * 2**_ACCURACY <= mass
        for t in table.mass
        for mass, utility in zip(table.mass[t], table.utility[t], strict=True)
    )


def _cell_by_cell(task: Task) -> tuple[Table, Table]:
    if task.horizon > MAX_HORIZON_BY_CELL:
        raise LimitError(
            "exact arithmetic integrates this model cell by cell, since its signal or utility is not a short "
            f"sum of powers of 1 - p: the limit for that is a horizon of {MAX_HORIZON_BY_CELL}"
        )
    times = range(1, task.horizon + 1)
    cells = [{"t": t, "k": k} for t in times for k in range(t + 1)]
    terms = [parse(text.format(lead=task.lead)) for text in _BY_CELL]
    forms = _affordable(task.evaluator.exact(term, cell) for term in terms for cell in cells)
    values = (_number(form, _NUMERICAL_BITS) for form in forms)
    mass, utility = ({t: [next(values) for _ in range(t + 1)] for t in times} for _ in terms)
    return mass, utility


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


def _from_moments(task: Task, precision: int) -> tuple[Table, Table] | None:
    times = range(1, task.horizon + 1)
    one: Powers = {0: fmpq(1)}
    signal = as_powers(task.signal, lambda term: task.evaluator.value(term, {}, precision))
    utilities = {}
    for t in times:
        utility = as_powers(task.utility, partial(task.evaluator.value, bound={"t": t}, bits=precision))
        if signal is None or utility is None:
            return None
        utilities[t] = utility
    assert signal is not None
    # If 1 - s is a power of q, a cell is a moment with s^k. If not, (1 - s)^(t - k) is multiplied out last.
    silence = combine(one, signal, -1)
    power = next(iter(silence)) if len(silence) == 1 and next(iter(silence.values())) == 1 else None
    differences = task.horizon**3 // 3 if power is None else 0
    _require_work(differences + sum((t + 1) * len(utilities[t]) for t in times))

    def shift(t: int, k: int) -> Exponent:
        return t - 1 + task.lead + (power or 0) * (t - k)

    # The exponents e for which E[s^k q^e] is needed, by k.
    wanted: list[set[Exponent]] = [set() for _ in range(task.horizon + 2)]
    work = 0
    for k in range(task.horizon, -1, -1):
        wanted[k] = {e + d for e in wanted[k + 1] for d in signal}
        wanted[k].update(shift(t, k) + e for t in times if t >= k for e in one | utilities[t])
        _require_work(work := work + len(wanted[k]) * len(signal), moments=len(wanted[k]))
    moments = _survival_moments(task, wanted[0], precision)
    mass: Table = {t: [] for t in times}
    worth: Table = {t: [] for t in times}
    for k in range(task.horizon + 1):
        for t in times[max(k - 1, 0) :]:
            mass[t].append(moments[shift(t, k)])
            worth[t].append(_against(utilities[t], moments, shift(t, k)))
        moments = {e: _against(signal, moments, e) for e in wanted[k + 1]}
    if power is None:
        return {t: _differences(mass[t]) for t in times}, {t: _differences(worth[t]) for t in times}
    return mass, worth


def _against(powers: Powers, moments: dict[Exponent, Any], shift: Exponent) -> Any:
    return sum((coefficient * moments[e + shift] for e, coefficient in powers.items()), fmpq(0))


def _differences(row: list[Any]) -> list[Any]:
    """From the integrals with s^k to those with s^k (1 - s)^(t - k), for k = 0, ..., t."""
    ends = []
    while row:
        ends.append(row[-1])
        row = [a - b for a, b in pairwise(row)]
    return ends[::-1]


def _survival_moments(task: Task, exponents: Iterable[Exponent], precision: int) -> dict[Exponent, Any]:
    """E[q^e]. Rational ones are scaled to integers, which add without a greatest common divisor."""
    common = fmpz(1)

    def moment(e: Exponent) -> Any:
        nonlocal common
        form = task.evaluator.exact(_MOMENT, {"e": e})
        common = common.lcm(form.q) if isinstance(form, fmpq) else common
        if common.bit_length() * task.horizon**2 / 2 > MAX_STORED_BITS:
            raise LimitError("the exact fractions of this model are too large for so long a horizon")
        return form

    exponents = sorted(exponents, reverse=True)
    forms = dict(zip(exponents, _affordable(map(moment, exponents)), strict=True))
    if all(isinstance(form, fmpq) for form in forms.values()):
        return {e: form * common for e, form in forms.items()}
    numerical = _NUMERICAL_BITS + 6 * task.horizon
    return {e: arb(_number(form, numerical if is_dear(form) else precision)) for e, form in forms.items()}


def _require_work(operations: int, moments: int = 0) -> None:
    if operations > MAX_OPERATIONS or moments > MAX_MOMENTS:
        raise LimitError(
            "multiplying out this signal and utility exactly is too much work: shorten the horizon"
        )
