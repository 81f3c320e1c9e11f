"""The audit as one page, with no script and nothing to fetch."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from proofs_check.catalogue import root
from proofs_check.graphs import Graph
from proofs_check.report import diagram, slack, wording
from proofs_check.review import Review
from verify import Finding
from verify.claims.mathml import claim_rows
from verify.judge.findings import FAULTY


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("proofs_check.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "wording": wording,
        "slack": slack,
        "MARKS": diagram.MARKS,
        "FAULTY": FAULTY,
        "claim_rows": lambda claim: [(label, Markup(cell)) for label, cell in claim_rows(claim)],
    }
    return environment


def page(review: Review) -> str:
    if review.of_paper:
        diagrams = {
            "paper": diagram.svg(review, _without_true_remarks(review), printed=True),
            "ours": diagram.svg(review, review.our_graph, printed=False),
        }
    else:
        graph = {each.claim.id: each.rests_on for each in review.chosen}
        diagrams = {"ours": diagram.svg(review, graph, printed=False)}
    return (
        _templates()
        .get_template("page.html")
        .render(
            review=review,
            placed=set(),  # a part that two claims share is shown once
            diagrams={name: Markup(text) for name, text in diagrams.items()},
            **_sections(review),
        )
    )


def _without_true_remarks(review: Review) -> Graph:
    def drawn(name: str) -> bool:
        return (
            name in review.printed or name not in review.findings or review.findings[name].verdict != "proved"
        )

    return {name: tuple(filter(drawn, uses)) for name, uses in review.paper_graph.items()}


def _sections(review: Review) -> dict[str, object]:
    """Each finding has one place: a part within its parent, and any other under the first word of its id."""
    heads: list[Finding] = []
    parts = {part.id for each in review.findings.values() for part in each.claim.parts}
    for finding in review.findings.values():
        if finding.claim.id not in parts:
            heads.append(finding)
    results = {each.claim.id: each for each in review.results}
    filed: dict[str, list[Finding]] = {name: [] for name in results}
    lemmas = []
    for finding in heads:
        name = finding.claim.id
        if name not in review.ids and root(name) not in results:
            lemmas.append(finding)
        elif name not in results:
            filed.setdefault(root(name), []).append(finding)
    return {"results": results, "filed": filed, "lemmas": lemmas}
