"""Points and weights on (0, 1) that resolve steep, flat and singular densities alike.

The points lie in panels along asinh of the logit, so they crowd at the mode and still reach the ends.
Each panel has Fejer's 15-point rule; the 7-point rule inside it estimates the error.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from verify.search.screen.numbers import Array, Doubtful

PANEL = 0.5
ROUNDING = 1e-13
NEGLIGIBLE = 1e-11


class Nodes(NamedTuple):
    p: Array
    q: Array  # 1 - p, to full relative precision
    log_weight: Array
    excess: Array  # the coarse rule's weight over the fine one's, less 1
    spread: Array  # whether the point stands for a stretch of density, and not for an atom
    noise: float = 0.0  # the relative error of the weights


def _fejer(intervals: int) -> tuple[Array, Array]:
    angles, odd = np.arange(1, intervals) * math.pi / intervals, np.arange(1, intervals, 2)
    weights = 2 / intervals * np.sin(angles) * (np.sin(np.outer(angles, odd)) / odd).sum(axis=1)
    return (1 - np.cos(angles)) / 2, weights


_POINTS, _WEIGHTS = _fejer(16)
_EXCESS = np.full(15, -1.0)
_EXCESS[1::2] += _fejer(8)[1] / _WEIGHTS[1::2]
_SCAN = np.linspace(-45, 45, 61)


def _laid(
    a: float, b: float, centre: float, scale: float, reach: Sequence[float], cuts: Sequence[float]
) -> Nodes:
    """For the weight p^(a - 1)*q^(b - 1), between two logits, with a panel edge at each cut."""
    first, last = (math.asinh((end - centre) / scale) for end in reach)
    marks = [math.asinh((math.log(cut / (1 - cut)) - centre) / scale) for cut in cuts if 0 < cut < 1]
    regular = (PANEL * index for index in range(math.floor(first / PANEL), math.ceil(last / PANEL) + 1))
    edges = np.array(sorted({*regular, *marks}))
    widths = (edges[1:] - edges[:-1])[:, None]
    along = (edges[:-1, None] + widths * _POINTS).ravel()
    logit = centre + scale * np.sinh(along)
    shared = np.log1p(np.exp(-abs(logit)))
    log_p, log_q = np.minimum(logit, 0) - shared, -np.maximum(logit, 0) - shared
    log_weight = np.log((widths * _WEIGHTS).ravel() * scale * np.cosh(along)) + a * log_p + b * log_q
    p, q = (np.exp(np.maximum(log, -700)) for log in (log_p, log_q))
    return Nodes(p, q, log_weight, np.tile(_EXCESS, len(widths)), np.ones(len(p), bool), 1e-14 * min(a, b))


@lru_cache(maxsize=64)
def flat(cuts: tuple[float, ...] = (), centre: float = 0.0) -> Nodes:
    return _laid(1, 1, centre, 1, (-120, 120), cuts)


@lru_cache(maxsize=256)
def beta(a: float, b: float, cuts: tuple[float, ...]) -> Nodes:
    centre = math.log(max(a, 1) / max(b, 1))
    reach = min(centre, 0) - 55 / min(a, 1), max(centre, 0) + 55 / min(b, 1)
    return _normalised(_laid(a, b, centre, min(1, math.sqrt(1 / a + 1 / b)), reach, cuts))


def density(shape: Callable[[Array, Array], Array], cuts: tuple[float, ...]) -> Nodes:
    """`shape(p, q)` gives a multiple of the density."""
    p, q = 1 / (1 + np.exp(-_SCAN)), 1 / (1 + np.exp(_SCAN))
    mass = shape(p, q) * p * q
    nodes = flat(cuts, float(_SCAN[mass.argmax()]) if mass.max() > 0 else 0.0)
    nodes = _normalised(nodes._replace(log_weight=nodes.log_weight + np.log(shape(nodes.p, nodes.q))))
    if not nodes.log_weight[[0, -1]].max() < math.log(NEGLIGIBLE):
        raise Doubtful("a density is negative, zero or very singular")
    return nodes


def atom(p: float, q: float) -> Nodes:
    return Nodes(np.array([p]), np.array([q]), np.zeros(1), np.zeros(1), np.zeros(1, bool))


def thinned(nodes: Nodes) -> Nodes:
    """Every third point, less those of no weight, with no error: it now defines the prior."""
    p, q, log_weight = (column[1::3] for column in nodes[:3])
    kept = (log_weight > log_weight.max() - 12) & (p < 1)
    if not kept.any():
        raise Doubtful("a density is too singular")
    return _normalised(Nodes(p[kept], q[kept], log_weight[kept], np.zeros(kept.sum()), kept[kept]))


def mixed(parts: Sequence[tuple[float, Nodes]]) -> Nodes:
    """Each part comes with the logarithm of its weight."""
    if len(parts) == 1:
        return parts[0][1]
    columns = zip(
        *((n.p, n.q, n.log_weight + weight, n.excess, n.spread) for weight, n in parts), strict=True
    )
    p, q, log_weight, excess, spread = map(np.concatenate, columns)
    return Nodes(p, q, log_weight, excess, spread, max(nodes.noise for _, nodes in parts))


def _normalised(nodes: Nodes) -> Nodes:
    shifted = nodes.log_weight - nodes.log_weight.max()
    return nodes._replace(log_weight=shifted - np.log(np.exp(shifted).sum()))


def error_share(roughness: float, nodes: Nodes) -> float:
    """The likely relative error of the fine rule, from its relative distance to the coarse one."""
    return ROUNDING + nodes.noise + min(3 * roughness, (30 * roughness) ** 1.5)
