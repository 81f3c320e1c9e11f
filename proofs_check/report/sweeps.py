"""The picture of a sweep: curves for one range, and a phase diagram for two."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, CenteredNorm, Colormap, ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from verify.search.exploring.axes import Axis
from verify.search.exploring.points import Point
from verify.search.exploring.questions import Question
from verify.search.exploring.sweeps import Sweep
from verify.trusted.errors import InputError

MOST_CURVES, MOST_PANELS = 24, 9
_HOLDS, _FAILS, _NO_VALUE = "#0072b2", "#e69f00", "#dddddd"
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555", "#e69f00")
_DASHES = ("-", "--", "-.", ":")
_FEW_LEVELS = 12
_LONGEST_LABEL = 60


def arrangement(axes: Sequence[Axis]) -> tuple[list[Axis], list[Axis]]:
    """The axes of the picture, and those whose values each get a curve or a panel."""
    drawn = [axis for axis in axes if not axis.values] or [max(axes, key=lambda axis: len(axis.values))]
    if len(drawn) > 2:
        raise InputError("a plot shows one or two ranges: list the values of the others, as in G=0,5,20")
    listed = [axis for axis in axes if axis not in drawn]
    most, what = (MOST_CURVES, "curves") if len(drawn) == 1 else (MOST_PANELS, "panels")
    if math.prod(len(axis.values) for axis in listed) > most:
        raise InputError(f"a plot has room for {most} {what}: list fewer values")
    return drawn, listed


def title(sweep: Sweep) -> str:
    facts = dict(sweep.question.facts())
    about = "; ".join(facts[name] for name in ("model", "where", "given", "fixed") if name in facts)
    return f"{sweep.question.expression}: {about}" if about else sweep.question.expression


def paint(figure: Figure, sweep: Sweep) -> Figure:
    drawn, listed = arrangement(sweep.question.axes)
    groups: dict[str, list[Point]] = {}
    for row in sweep.rows:
        groups.setdefault(", ".join(f"{axis.name} = {row.at[axis.name]}" for axis in listed), []).append(row)
    (_curves if len(drawn) == 1 else _diagrams)(figure, sweep, drawn, groups)
    return figure


def _curves(figure: Figure, sweep: Sweep, drawn: list[Axis], groups: dict[str, list[Point]]) -> None:
    axes, question, (axis,) = figure.subplots(), sweep.question, drawn
    has_slack = any(row.slack is not None for row in sweep.rows)
    lines, heights = [], []
    for number, (label, rows) in enumerate(groups.items()):
        order = np.argsort(along := _coordinates(question, axis, rows))
        x, y = along[order], np.array([row.slack if has_slack else row.value for row in rows], float)[order]
        style: dict[str, Any] = {"color": _COLOURS[number % len(_COLOURS)]}
        style["linestyle"] = _DASHES[(number + number // 12) % len(_DASHES)]
        lines += axes.plot(x, y, marker="o", markersize=3 if len(x) <= 60 else 1, label=label, **style)
        failing = np.array([row.status == "fails" for row in rows])[order]
        axes.plot(x[failing], y[failing], "x", color=style["color"], markersize=7)
        heights += list(y[np.isfinite(y)])
    _scale(axes, "x", question, axis, sweep.rows)
    if question.is_statement and not has_slack:
        axes.set_yticks([0, 1], ["fails", "holds"])
    elif has_slack or min(heights, default=0) < 0 < max(heights, default=0):
        axes.axhline(0, color="black", linewidth=0.6)
    elif _spans_decades(heights):
        axes.set_yscale("log")
    elif _are_levels(heights):
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    name = (
        "slack (negative where it fails)" if has_slack else "" if question.is_statement else _label(question)
    )
    axes.set_ylabel(name, parse_math=False)
    axes.grid(alpha=0.25)
    handles = lines if len(groups) > 1 else []
    if any(row.status == "fails" for row in sweep.rows):
        handles.append(Line2D([], [], color="black", marker="x", linestyle="", label="fails"))
    if handles:
        axes.legend(handles=handles, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))


def _diagrams(figure: Figure, sweep: Sweep, drawn: list[Axis], groups: dict[str, list[Point]]) -> None:
    question, columns = sweep.question, 2 if len(groups) == 4 else min(len(groups), 3)
    lines = math.ceil(len(groups) / columns)
    figure.set_size_inches(max(8, 2 + 3.3 * columns), max(5.5 if columns == 1 else 4.5, 1 + 3 * lines))
    panels = list(figure.subplots(lines, columns, sharex=True, sharey=True, squeeze=False).flat)
    values = [row.value for row in sweep.rows if math.isfinite(row.value)]
    colours, norm = _colouring(values, question.is_statement)
    for axes in panels[len(groups) :]:
        axes.remove()
    for axes, (label, rows) in zip(panels, groups.items(), strict=False):
        x, y = (_coordinates(question, axis, rows) for axis in drawn)
        z, (xs, at_x), (ys, at_y) = (
            np.array([r.value for r in rows]),
            *(np.unique(c, return_inverse=True) for c in (x, y)),
        )
        logs = [
            _scale(axes, side, question, axis, sweep.rows) for side, axis in zip("xy", drawn, strict=True)
        ]
        axes.set_title(label, fontsize="medium", parse_math=False)
        axes.set_facecolor(_NO_VALUE)
        if len(xs) * len(ys) > 4 * len(rows):  # one range moves with the other, so the points form no grid
            axes.scatter(x, y, c=z, cmap=colours, norm=norm, marker="s", s=25)
            continue
        (cells := np.full((len(ys), len(xs)), np.nan))[at_y, at_x] = z
        axes.pcolormesh(
            _edges(xs, logs[0]), _edges(ys, logs[1]), cells, cmap=colours, norm=norm, rasterized=True
        )
        if isinstance(norm, CenteredNorm) and min(cells.shape) > 1 and np.nanmin(z) < 0 < np.nanmax(z):
            axes.contour(xs, ys, cells, [0], colors="black", linewidths=1)
    for axes in panels[: len(groups)]:
        axes.label_outer() if len(groups) == len(panels) else None
    if question.is_statement:
        keys = {"holds": _HOLDS, "fails": _FAILS} | (
            {"no value": _NO_VALUE} if len(values) < len(sweep.rows) else {}
        )
        figure.legend(
            handles=[Patch(color=c, label=key) for key, c in keys.items()],
            frameon=False,
            loc="outside right center",
        )
        return
    ticks = MaxNLocator(_FEW_LEVELS, integer=True) if isinstance(norm, BoundaryNorm) else None
    bar = figure.colorbar(ScalarMappable(norm, colours), ax=panels[: len(groups)], ticks=ticks)
    bar.set_label(_label(question), parse_math=False)
    bar.minorticks_off() if ticks else None


def _colouring(values: list[float], is_statement: bool) -> tuple[Colormap, Normalize]:
    if is_statement or not values:
        return ListedColormap([_FAILS, _HOLDS]), Normalize(0, 1)
    low, high = min(values), max(values)
    if low < 0 < high:
        return colormaps["RdBu"], CenteredNorm(halfrange=max(-low, high))
    if _are_levels(values):
        return colormaps["viridis"], BoundaryNorm(np.arange(low - 0.5, high + 1), 256)
    return colormaps["viridis"], (LogNorm if _spans_decades(values) else Normalize)(low, high)


def _are_levels(values: list[float]) -> bool:
    return bool(values) and max(values) - min(values) < 100 and all(value == round(value) for value in values)


def _spans_decades(values: list[float]) -> bool:
    return bool(values) and 0 < 300 * min(values) < max(values)


def _coordinates(question: Question, axis: Axis, rows: Iterable[Point]) -> np.ndarray:
    texts = [row.at[axis.name] for row in rows]
    near = {text: question.number(text, {})[1] for text in set(texts)}
    if any(x and not 1e-300 < abs(x) < 1e300 for x in near.values()):
        raise InputError(f"the values of {axis.name} are too large or too small to draw")
    return np.array([float(near[text]) for text in texts])


def _scale(axes: Axes, side: str, question: Question, axis: Axis, rows: Iterable[Point]) -> bool:
    """Whether the scale is logarithmic."""
    along = _coordinates(question, axis, rows)
    getattr(axes, f"set_{side}label")(axis.name, parse_math=False)
    if logarithmic := axis.is_logarithmic(along.min(), along.max()):
        getattr(axes, f"set_{side}scale")("log")
    elif question.is_integer(axis.name):
        getattr(axes, f"{side}axis").set_major_locator(MaxNLocator(integer=True))
    return logarithmic


def _edges(centres: np.ndarray, logarithmic: bool) -> np.ndarray:
    """Halfway between the points, as the scale shows them."""
    if logarithmic:
        return np.exp(_edges(np.log(centres), False))
    steps = np.diff(centres) if len(centres) > 1 else np.ones(1)
    return np.array(
        [
            centres[0] - steps[0] / 2,
            *(centres[:-1] + steps / 2)[: len(centres) - 1],
            centres[-1] + steps[-1] / 2,
        ]
    )


def _label(question: Question) -> str:
    return question.expression if len(question.expression) <= _LONGEST_LABEL else "value"
