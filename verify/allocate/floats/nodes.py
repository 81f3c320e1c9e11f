"""A prior as weighted nodes, fine enough for the posterior of every cell in a band."""

from dataclasses import dataclass

import numpy as np

from verify.allocate.floats.densities import Density, corners
from verify.allocate.floats.individuals import LOG_ZERO, Individuals
from verify.allocate.floats.logarithms import Array, LogEvaluator, signed
from verify.trusted.allocation.task import Task
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.terms import apply
from verify.trusted.model.priors import Component

MAX_NODES = 50_000
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(12)
_TOLERANCE = 1e-12  # between a panel and its two halves; the halves, which are far better, are kept
_NEGLIGIBLE = 1e-25
_ACCEPTABLE = 1e-7  # for panels that floating point cannot halve again


@dataclass(frozen=True)
class Nodes:
    """One component of the prior. The weights of all components add up to 1."""

    people: Individuals
    log_weights: Array


def discretise(task: Task, width: int) -> list[Nodes]:
    """Nodes for the cells with fewer than `width` positives."""
    evaluator = LogEvaluator(task)
    terms, times = (task.signal, task.setting.survival, task.utility, task.cost), range(1, task.horizon + 1)
    breaks = np.concatenate([corners(evaluator, term, times) for term in terms])
    found = []
    for component in task.setting.prior.components:
        weight = signed(task.value(component.weight))
        if weight.sign == 0:
            continue
        if (atom := as_atom(evaluator, component)) is not None:
            found.append(Nodes(atom, np.array([weight.log])))
            continue
        density = Density(evaluator, component)
        x, log_weights = gauss(density, *panels(density, breaks, width))
        found.append(Nodes(Individuals(evaluator, x), log_weights - log_total(log_weights) + weight.log))
    return found


def joined(parts: list[Nodes]) -> list[Array]:
    """At every node, the logarithms of survival, s and 1 - s."""
    names = "survival", "positive", "negative"
    return [np.concatenate([getattr(part.people, name) for part in parts]) for name in names]


def starting_weights(task: Task, parts: list[Nodes]) -> Array:
    """The logarithms of the nodes' shares of the pool at t = 1."""
    weights = np.concatenate([part.log_weights + task.lead * part.people.survival for part in parts])
    if weights.max() < LOG_ZERO / 2:
        raise InputError("nobody survives from the prior's time to t = 1")
    return weights - log_total(weights)


def typical_reach(task: Task) -> float:
    """About how many positives a share of the pool that is not negligible collects."""
    most = 0.0
    for part in discretise(task, 1):
        lifetime = np.maximum(part.log_weights + 25, 0) / np.maximum(-part.people.survival, 1e-300)
        most = max(most, (np.exp(part.people.positive) * np.minimum(lifetime, task.horizon)).max())
    return float(most)


def as_atom(evaluator: LogEvaluator, component: Component) -> Individuals | None:
    """An atom, or a Beta component so narrow that floating point cannot tell it from one."""
    if component.family == "atom":
        return Individuals(evaluator, atom=component.parameters[0])
    if component.family == "beta" and min(map(evaluator.task.real, component.parameters)) > 1e17:
        a, b = component.parameters
        return Individuals(evaluator, atom=apply("/", a, apply("+", a, b)))
    return None


def log_total(logs: Array) -> float:
    return float(logs.max() + np.log(np.exp(logs - logs.max()).sum()))


def panels(density: Density, breaks: Array, width: int) -> tuple[Array, Array]:
    """The ends of panels of logits, halved until a spread of cells is integrated to full precision."""
    edges = np.unique(np.concatenate([density.breaks, breaks]))
    _require_few(edges.size)
    low, high = edges[:-1], edges[1:]
    probes = _probes(density.evaluator.task, width)
    whole, halves = _integrals(density, probes, low, high), _halved(density, probes, low, high)
    while True:
        both = np.logaddexp(halves[0], halves[1])
        total = np.logaddexp.reduce(both, axis=1, keepdims=True)
        total[total < LOG_ZERO / 1e50] = np.inf  # an empty cell
        share = np.exp(both - total)
        error = np.abs(np.exp(np.minimum(whole - total, 1)) - share).max(axis=0)
        rough = (error > _TOLERANCE) & (high - low > 1e-13 * np.maximum(np.abs(low), 1e-3))
        if not rough.any():
            break
        _require_few(low.size + rough.sum())
        middle = (low[rough] + high[rough]) / 2
        new_low, new_high = np.concatenate([low[rough], middle]), np.concatenate([middle, high[rough]])
        whole = np.concatenate([whole[:, ~rough], *halves[:, :, rough]], axis=1)
        halves = np.concatenate([halves[:, :, ~rough], _halved(density, probes, new_low, new_high)], axis=2)
        low, high = np.concatenate([low[~rough], new_low]), np.concatenate([high[~rough], new_high])
    kept = share.max(axis=0) > _NEGLIGIBLE
    if error.max() > _ACCEPTABLE or not kept.any():
        raise LimitError("the model is too sharply peaked to integrate in floating point")
    low, high = low[kept], high[kept]
    return np.concatenate([low, (low + high) / 2]), np.concatenate([(low + high) / 2, high])


def _require_few(panel_count: int) -> None:
    if 2 * POINTS.size * panel_count > MAX_NODES:
        raise LimitError(
            f"the model needs more than {MAX_NODES} quadrature nodes: it has too many corners or peaks "
            "for this horizon"
        )


def _probes(task: Task, width: int) -> dict[int, Array]:
    """Cells whose posteriors overlap: their width grows like the root of the rarer signal's count."""
    probes, horizon = {}, task.horizon
    for t in np.unique(np.geomspace(1, horizon, 2 + int(2.5 * np.log(horizon))).round().astype(int)).tolist():
        signals = task.observations[t]
        steps = np.floor(np.arange(np.sqrt(signals / 2) + 1) ** 2)
        positives = np.concatenate([steps, signals - steps, [1, width]])
        probes[t] = np.unique(positives[(positives >= 0) & (positives <= min(signals, width))])
    return probes


def gauss(density: Density, low: Array, high: Array) -> tuple[Array, Array]:
    radius = np.maximum(high - low, 1e-300)[:, None] / 2
    x = ((low + high)[:, None] / 2 + radius * POINTS).ravel()
    return x, np.maximum(np.log(radius * WEIGHTS).ravel() + density.log(x), LOG_ZERO)


def _halved(density: Density, probes: dict[int, Array], low: Array, high: Array) -> Array:
    middle = (low + high) / 2
    both = _integrals(density, probes, np.concatenate([low, middle]), np.concatenate([middle, high]))
    return np.stack(np.split(both, 2, axis=1))


def _integrals(density: Density, probes: dict[int, Array], low: Array, high: Array) -> Array:
    """By probe and panel, the logarithms of a cell's mass, utility, cost and survival to the horizon."""
    x, log_weights = gauss(density, low, high)
    people, task = Individuals(density.evaluator, x), density.evaluator.task
    rows = [_by_panel(log_weights[None, :])]
    for t, positives in probes.items():
        cells = np.outer(positives, people.positive) + np.outer(
            task.observations[t] - positives, people.negative
        )
        cells += log_weights + (t - 1) * people.survival
        # The small constant keeps rounding in a utility that is 0 from passing for detail.
        size = np.log(np.abs(people.utility(t)) + (1e-300 if people.saturating else 1e-3))
        rows += [_by_panel(cells + factor) for factor in (0, size, (task.horizon - t) * people.survival)]
        if task.personal_cost:
            rows.append(_by_panel(cells + np.log(np.abs(people.cost(t)) + 1e-300)))
    return np.concatenate(rows)


def _by_panel(logs: Array) -> Array:
    logs = logs.reshape(len(logs), -1, POINTS.size)
    largest = logs.max(axis=2, keepdims=True)
    return largest[:, :, 0] + np.log(np.exp(logs - largest).sum(axis=2))
