"""Placing a dependency graph in columns, with what is used to the left of what uses it."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import fmean

from proofs_check.graphs import Graph, reachable

WIDTH, HEIGHT, COLUMN, GAP, LANE = 148, 56, 196, 12, 4
LEAST_COLUMNS = 5
_SWEEPS = 12

Point = tuple[float, float]


@dataclass(frozen=True)
class Layout:
    """The middle of each node's left side; and for each (used, user), the points that its arrow passes."""

    nodes: dict[str, Point]
    routes: dict[tuple[str, str], list[Point]]
    width: float
    height: float


def lay_out(graph: Graph) -> Layout:
    """Each connected piece in its own band, and the unconnected nodes in rows beneath."""
    names = list(dict.fromkeys([*graph, *(used for uses in graph.values() for used in uses)]))
    # An arrow that closes a circle cannot point to the right, so it is left out.
    edges = [(used, user) for user in graph for used in graph[user] if user not in reachable(graph, [used])]
    neighbours = {name: tuple(a if b == name else b for a, b in edges if name in (a, b)) for name in names}
    nodes: dict[str, Point] = {}
    routes: dict[tuple[str, str], list[Point]] = {}
    top = 0.0
    for name in names:
        if name not in nodes and (piece := reachable(neighbours, [name])):
            places, paths, height = _band(
                [n for n in names if n in piece], [e for e in edges if e[0] in piece]
            )
            nodes |= {n: (x, y + top) for n, (x, y) in places.items()}
            routes |= {edge: [(x, y + top) for x, y in path] for edge, path in paths.items()}
            top += height + GAP
    columns = max([LEAST_COLUMNS, *(int(x // COLUMN) + 1 for x, _ in nodes.values())])
    for number, name in enumerate([name for name in names if name not in nodes]):
        nodes[name] = number % columns * COLUMN, top + number // columns * (HEIGHT + GAP) + HEIGHT / 2
    right, bottom = (max((point[axis] for point in nodes.values()), default=0) for axis in (0, 1))
    return Layout(nodes, routes, right + WIDTH, max(bottom + HEIGHT / 2, top))


def _band(
    names: list[str], edges: list[tuple[str, str]]
) -> tuple[dict[str, Point], dict[tuple[str, str], list[Point]], float]:
    column = _columns(names, edges)
    # A long arrow gets a narrow lane in each column that it crosses, so that it passes no node.
    chains: dict[tuple[str, str], list[Hashable]] = {
        (a, b): [a, *((a, c) for c in range(column[a] + 1, column[b])), b] for a, b in edges
    }
    layers: list[list[Hashable]] = [[] for _ in range(max(column.values()) + 1)]
    for (used, _), chain in chains.items():
        for offset, item in enumerate(chain):
            if item not in layers[column[used] + offset]:
                layers[column[used] + offset].append(item)
    links = list(dict.fromkeys(link for chain in chains.values() for link in pairwise(chain)))
    spot, height = _arrange(layers, links)
    paths = {edge: [spot[item] for item in chain] for edge, chain in chains.items()}
    return {name: spot[name] for name in names}, paths, height


def _columns(names: list[str], edges: list[tuple[str, str]]) -> dict[str, int]:
    """Each node just left of its nearest user."""
    depth = dict.fromkeys(names, 0)
    for _ in names:
        for used, user in edges:
            depth[user] = max(depth[user], depth[used] + 1)
    for name in sorted(names, key=depth.__getitem__, reverse=True):
        depth[name] = min((depth[user] - 1 for used, user in edges if used == name), default=depth[name])
    return depth


def _arrange(
    layers: list[list[Hashable]], links: list[tuple[Hashable, Hashable]]
) -> tuple[dict[Hashable, Point], float]:
    """Sort each column by where its neighbours are, to and fro, and keep the order with fewest crossings."""
    height = max(sum(map(_room, layer)) for layer in layers)

    def spots() -> dict[Hashable, Point]:
        found: dict[Hashable, Point] = {}
        for number, layer in enumerate(layers):
            spare, y = (height - sum(map(_room, layer))) / len(layer), 0.0
            for item in layer:
                found[item] = number * COLUMN, y + (_room(item) + spare) / 2
                y += _room(item) + spare
        return found

    def crossings(at: dict[Hashable, Point]) -> int:
        return sum(
            at[a][0] == at[c][0] and (at[a][1] - at[c][1]) * (at[b][1] - at[d][1]) < 0
            for (a, b), (c, d) in combinations(links, 2)
        )

    tried = []
    for sweep in range(_SWEEPS):
        side = sweep % 2
        for layer in layers[::-1] if side else layers:
            at = spots()
            layer.sort(key=lambda n: fmean([at[e[side]][1] for e in links if e[1 - side] == n] or [at[n][1]]))
        tried.append(spots())
    return min(tried, key=crossings), height


def _room(item: Hashable) -> int:
    return (HEIGHT if isinstance(item, str) else LANE) + GAP
