"""Figures: the paper's three, and a picture of any allocation, timing or ranking.

>>> from proofs_check.report import figures
>>> figures.by_budget(horizon=10).get_suptitle()
'Optimal allocation by budget: prior beta(0.028,0.35), T = 10'
"""

import textwrap
from collections.abc import Sequence
from fractions import Fraction
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from proofs_check.report import sweeps, timing_bounds, trends
from verify import InputError
from verify.allocate import Allocation, Ranking, Timing
from verify.search.exploring.sweeps import Sweep
from verify.trusted.files import write_whole

FORMATS = ("png", "svg", "pdf")
_BLUE, _ORANGE, _GREEN, _GREY = "#0072b2", "#d55e00", "#009e73", "#555555"
_FAINTEST = 1e-4  # of the budget: a cell with less is drawn in the palest colour
_VISIBLE = 1e-9
_MARKED = 40  # longer series have no markers


class _Figure(Figure):
    """It shows in a notebook without pyplot, and so without pyplot's global state."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=100)


def by_budget(horizon: int = trends.HORIZON) -> Figure:
    """The paper's Figure 1: the optimum for three budgets, under both conventions for the prior."""
    return _grid(trends.by_budget(horizon))


def by_prior(horizon: int = trends.HORIZON) -> Figure:
    """The paper's Figure 2: the optimum for three priors, under both conventions."""
    return _grid(trends.by_prior(horizon))


def illustration(horizon: int = trends.ILLUSTRATION_HORIZON) -> Figure:
    """The paper's Figure 3: what waiting from t = 1 to t = 2 gains, by budget and inequality."""
    found = trends.illustration(horizon)
    figure = _new(f"Waiting one step: prior beta(1,G+1), T = {horizon}, N = {trends.POPULATION:,}", 10, 5)
    styles = list(zip((_ORANGE, _GREY, _GREEN, _BLUE, "#cc79a7"), ("-", "--", "-.", "-", ":"), strict=True))
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (convention, curves) in zip(panels, found.gains.items(), strict=True):
        for (G, gains), (colour, dashes) in zip(curves.items(), styles, strict=True):
            axes.plot(found.budgets, gains, dashes, color=colour, label=f"G = {G}")
        axes.axhline(0, color="black", linewidth=0.6)
        axes.set(title=trends.CONVENTIONS[convention], xlabel="budget, in people")
    panels[0].set_ylabel("W(2) − W(1), in people")
    panels[0].legend(frameon=False)
    _caption(figure, found.remarks)
    return figure


def sharper_timing(horizon: int = timing_bounds.HORIZON) -> Figure:
    """The bound on the best time from Theorem 4.3, the sharper one, and the best time under a tail prior."""
    panels = list(timing_bounds.curves(horizon))
    figure = _new(f"Bounds on the best time under G-decaying priors, T = {horizon}", 10, 4.5)
    for axes, curves in zip(figure.subplots(1, 2, sharey=True), panels, strict=True):
        for times, label, colour, dashes in (
            (curves.paper, "Theorem 4.3, or T − 1", _GREY, "--"),
            (curves.sharper, "sharper-timing", _BLUE, "-"),
            (curves.best, "best time under Beta(1, G + 1)", _ORANGE, "-."),
        ):
            axes.plot(curves.values, times, dashes, color=colour, label=label, drawstyle="steps-mid")
        scale = "log" if curves.varied == "B" else "linear"
        axes.set(title=curves.fixed, xlabel=curves.varied, xscale=scale, ylim=(0, horizon))
    figure.axes[0].set_ylabel("time t")
    figure.axes[1].legend(frameon=False, loc="center right")
    _caption(figure, ["Both bounds hold for every G-decaying prior. The tail prior is one of them."])
    return figure


def draw(result: Any) -> Figure:
    """A picture of what `allocate`, `timing`, `ranking` or `sweep` returned."""
    if isinstance(result, Sweep):
        return sweeps.paint(_new(sweeps.title(result), 8, 5), result)
    for kind, painter in ((Allocation, _allocation), (Timing, _timing), (Ranking, _ranking)):
        if isinstance(result, kind):
            return painter(result)  # type: ignore[arg-type]
    raise InputError(f"there is no picture of a {type(result).__name__}")


def save(figure: Figure, path: str | Path) -> None:
    if (kind := Path(path).suffix[1:].lower()) not in FORMATS:
        raise InputError(f"cannot draw to {path}: the name must end in .png, .svg or .pdf")
    write_whole(path, rendered(figure, kind, dpi=150))


def rendered(figure: Figure, kind: str, dpi: int) -> bytes:
    from matplotlib import rc_context

    # With no date and fixed ids, the same figure is the same file.
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with rc_context({"svg.hashsalt": "figure"}):
        figure.savefig(buffer := BytesIO(), format=kind, dpi=dpi, metadata=metadata)
    return buffer.getvalue()


def _new(title: str, width: float, height: float) -> Figure:
    figure = _Figure(figsize=(width, height), layout="constrained")
    lines = textwrap.fill(title.replace(" = ", "\0"), int(10 * width), max_lines=3)  # "B = 0.1" stays whole
    figure.suptitle(lines.replace("\0", " = "), parse_math=False)
    return figure


def _caption(figure: Figure, remarks: Sequence[str]) -> None:
    text = "\n".join(textwrap.fill(remark, int(14.5 * figure.get_figwidth())) for remark in remarks)
    figure.supxlabel(text, x=0.01, ha="left", fontsize=9, color=_GREY, parse_math=False)


def _about(document: dict[str, Any]) -> str:
    parts = [f"{name} {text}" for name, text in document["model"].items()]
    parts += [f"T = {document['horizon']}", f"B = {float(Fraction(document['budget'])):.6g}"]
    parts += [f"cost {document['cost']}"] * (document["cost"] != "1")
    return ", ".join(parts + ["prior one step before t = 1"] * (document["convention"] != "model"))


def _whole_numbers(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _grid(comparison: trends.Comparison) -> Figure:
    figure = _new(comparison.title, 11, 7.5)
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    top = max(_top(best) for row in comparison.allocations.values() for best in row)
    for row, (convention, allocations) in zip(panels, comparison.allocations.items(), strict=True):
        for axes, letter, label, best in zip(row, "abc", comparison.labels, allocations, strict=True):
            image = _cells(axes, best, top)
            axes.set_title(f"({letter}) {label}: mean time {trends.mean_time(best):.2f}", fontsize=10)
        row[0].set_ylabel(f"{trends.CONVENTIONS[convention]}\npositives k")
    for axes in panels[-1]:
        axes.set_xlabel("time t")
    _key(figure, image, panels, panels[0, 0])
    _caption(figure, comparison.remarks)
    return figure


def _top(best: Allocation) -> int:
    """The most positives worth drawing."""
    total = sum(best.treated.values())
    return max((k for (_, k), mass in best.treated.items() if mass > _VISIBLE * total), default=0) + 2


def _cells(axes: Axes, best: Allocation, top: int) -> Any:
    horizon, total = len(best.treated_by_time), sum(best.treated.values())
    shares = np.full((top + 1, horizon), np.nan)
    for (t, k), mass in best.treated.items():
        if k <= top and mass > 0:
            shares[k, t - 1] = max(mass / total, _FAINTEST)
    extent = (0.5, horizon + 0.5, -0.5, top + 0.5)
    colours = {"cmap": "Blues", "norm": LogNorm(_FAINTEST / 3, 1), "interpolation": "nearest"}
    image = axes.imshow(shares, origin="lower", extent=extent, aspect="auto", **colours)  # type: ignore[arg-type]
    if best.thresholds is not None and best.t_hat is not None:
        axes.plot(range(1, horizon + 1), best.thresholds, color=_ORANGE, linewidth=2)
        if best.rho:
            split = best.t_hat, best.thresholds[best.t_hat - 1]
            axes.plot(*split, "o", color=_ORANGE, markeredgecolor="white", markersize=10)
    axes.set(xlim=extent[:2], ylim=extent[2:])
    _whole_numbers(axes.xaxis, axes.yaxis)
    return image


def _key(figure: Figure, image: Any, beside: Any, inside: Axes | None) -> None:
    percent = PercentFormatter(1, decimals=2)
    figure.colorbar(image, ax=beside, label="share of all treatments", format=percent, aspect=30)
    if inside is not None:
        curve = Line2D([], [], color=_ORANGE, linewidth=2, label="threshold q(t)")
        split = Line2D([], [], color=_ORANGE, marker="o", linestyle="", label="t-hat: the split cell")
        inside.legend(handles=[curve, split], loc="best", fontsize=9)


def _allocation(best: Allocation) -> Figure:
    figure = _new(f"Over-time allocation: {_about(best.to_json())}", 8, 6)
    cells, totals = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    _key(figure, _cells(cells, best, _top(best)), cells, cells if best.thresholds else None)
    cells.set_ylabel("positives k")
    masses = np.array(best.treated_by_time)
    totals.stairs(np.cumsum(masses), np.arange(masses.size + 1) + 0.5, fill=True, color=_BLUE)
    totals.set(xlabel="time t", ylabel="treated so far")
    summary = f"Welfare {best.welfare:.6g}; the best single time, t = {best.best_single_time}, gives "
    _caption(figure, [f"{summary}{best.one_time_welfare:.6g}.", *best.notes])
    return figure


def _series(axes: Axes, values: Sequence[float], marker: str, **style: Any) -> None:
    axes.plot(range(1, len(values) + 1), values, marker=marker if len(values) <= _MARKED else "", **style)
    axes.set_xlabel("time t")
    _whole_numbers(axes.xaxis)


def _timing(found: Timing) -> Figure:
    figure = _new(f"One-time allocation: {_about(found.to_json())}", 8, 5)
    axes, horizon = figure.subplots(), len(found.welfare)
    _series(axes, found.welfare, "o", color=_BLUE, label="W(t)")
    best = found.best_time, found.welfare[found.best_time - 1]
    axes.plot(*best, "*", color=_ORANGE, markersize=16, label=f"best time, t = {found.best_time}")
    for value, theorem, dashes in ((found.t_star, "4.3", "--"), (found.t_star_general, "4.5", ":")):
        if value is not None:
            label = f"t* of Theorem {theorem} = {value:.4g}"
            if value <= horizon:
                axes.axvline(value, color=_GREY, linestyle=dashes, label=label)
            else:
                axes.plot([], [], " ", label=f"{label}, past the horizon")
    axes.set_ylabel("welfare per member of the initial pool")
    axes.legend()
    _caption(figure, found.notes)
    return figure


def _ranking(found: Ranking) -> Figure:
    model = found.to_json()["model"]
    figure = _new(f"Ranking risk: prior {model['prior']}, signal {model['signal']}", 10, 4.5)
    half, strict = figure.subplots(1, 2)
    _series(half, found.risk, "o", color=_BLUE, label="exact")
    _series(half, found.normal_risk, "s", color=_GREY, linestyle="--", label="normal approximation")
    _series(strict, found.strict_risk, "o", color=_ORANGE)
    half.set(title="Ties count half", ylabel="chance that a pair is ranked wrongly")
    strict.set(title="Ties count as correct, as printed")
    half.legend()
    _caption(figure, found.notes)
    return figure
