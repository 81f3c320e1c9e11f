"""A dependency graph as SVG. Each node links to its claim, and tells its status in words and by outline."""

from html import escape
from itertools import pairwise
from urllib.parse import quote

from proofs_check.catalogue import root
from proofs_check.graphs import Graph, Standing
from proofs_check.report import wording
from proofs_check.report.layout import HEIGHT, WIDTH, Point, lay_out
from proofs_check.review import Review
from verify import Verdict
from verify.judge.findings import FAULTY

MARKS = {
    Verdict.PROVED: "✓",
    Verdict.REFUTED: "✗",
    Verdict.VACUOUS: "∅",
    Verdict.ILL_POSED: "⊥",
    Verdict.TESTED: "~",
    Verdict.UNDECIDED: "?",
}
_PROOFS = {
    Standing.STANDS: "printed proof stands",
    Standing.MINOR: "proof has a minor gap",
    Standing.FAILS: "printed proof fails",
    Standing.INHERITS: "proof inherits a fault",
    Standing.OPEN: "no fault found in proof",
    Standing.UNAUDITED: "no printed steps",
}
_OUTLINES = {
    "true": "A thin outline: the printed proof stands.",
    "minor": "A dotted one: it has a minor gap, which is not passed on.",
    "broken": "A dashed one: it fails, or inherits a fault.",
    "false": "A thick one: the statement or the step does not hold.",
    "open": "A dotted one with no word of a gap: it is not settled.",
}
_MARGIN, _LINE, _LONGEST = 4, 16, 21


def svg(review: Review, graph: Graph, printed: bool) -> str:
    """With `printed`, a node is sound only if its printed proof stands, with all beneath it."""
    layout = lay_out(graph)
    tones = {name: _tone(review, name, printed) for name in layout.nodes}
    arrows = [_arrow(route, tones[used] in ("false", "broken")) for (used, _), route in layout.routes.items()]
    nodes = [_node(review, name, place, tones[name], printed) for name, place in layout.nodes.items()]
    width, height = layout.width + 2 * _MARGIN, layout.height + 2 * _MARGIN
    label = "What the printed proofs use" if printed else "What the checked proofs use"
    return (
        f'<svg class="graph" role="group" aria-label="{label}" width="{width:g}" height="{height:g}" '
        f'viewBox="{-_MARGIN} {-_MARGIN} {width:g} {height:g}">{"".join(arrows + nodes)}</svg>'
    )


def legend(review: Review, graph: Graph, printed: bool) -> str:
    """It names the outlines that the graph has, and no others."""
    tones = {
        _tone(review, name, printed) for name in {*graph, *(used for uses in graph.values() for used in uses)}
    }
    meanings = [meaning for tone, meaning in _OUTLINES.items() if tone in tones]
    return " ".join([*meanings, "Dashed arrows lead from a fault." * bool(tones & {"false", "broken"})])


def _tone(review: Review, name: str, printed: bool) -> str:
    verdict = review.findings[name].verdict if name in review.findings else Verdict.UNDECIDED
    proof = review.printed.get(name) if printed else None
    if verdict in FAULTY:
        return "false"
    if proof is not None and proof.broken:
        return "broken"
    if proof is not None and proof.standing == Standing.MINOR:
        return "minor"
    return (
        "true"
        if verdict == Verdict.PROVED and (proof is None or proof.standing == Standing.STANDS)
        else "open"
    )


def _arrow(route: list[Point], faulty: bool) -> str:
    path = f"M{route[0][0] + WIDTH:g},{route[0][1]:.1f}"
    for (x0, y0), (x1, y1) in pairwise(route):
        middle = (x0 + WIDTH + x1 - 8) / 2
        path += f"H{x0 + WIDTH:g}C{middle:g},{y0:.1f} {middle:g},{y1:.1f} {x1 - 8:g},{y1:.1f}"
    x, y = route[-1]
    head = f"{x:g},{y:.1f} {x - 8:g},{y - 4:.1f} {x - 8:g},{y + 4:.1f}"
    return f'<g class="arrow{" faulty" * faulty}"><path d="{path}"/><polygon points="{head}"/></g>'


def _node(review: Review, name: str, place: Point, tone: str, printed: bool) -> str:
    finding = review.findings.get(name)
    lines = [wording.name(root(name)), name.partition("/")[2]]
    lines.append(
        "not in the catalogue"
        if finding is None
        else f"{MARKS[finding.verdict]} {wording.label(review, finding)}"
    )
    if finding is not None and finding.claim.kind == "step":
        lines[:2] = [f"In the proof of {root(name).partition('-')[2]}", finding.claim.title]
    if printed and name in review.printed:
        lines.append(_PROOFS[review.printed[name].standing])
    lines = [line if len(line) <= _LONGEST + 2 else f"{line[:_LONGEST]}…" for line in lines if line]
    x, y = place
    top = y + 4 - _LINE * (len(lines) - 1) / 2
    texts = "".join(
        f'<text x="{x + WIDTH / 2:g}" y="{top + _LINE * number:.1f}">{escape(line)}</text>'
        for number, line in enumerate(lines)
    )
    title = escape(f"{name}: {finding.claim.title}" if finding is not None and finding.claim.title else name)
    box = f'<rect x="{x:g}" y="{y - HEIGHT / 2:.1f}" width="{WIDTH}" height="{HEIGHT}" rx="6"/>'
    link = f' href="#{quote(name)}"' if finding is not None else ""
    return f'<a class="node {tone}"{link}><title>{title}</title>{box}{texts}</a>'
