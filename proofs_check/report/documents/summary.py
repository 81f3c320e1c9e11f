"""The first page: what stands, what falls, and what matters most."""

from collections.abc import Iterator

from proofs_check.notes import Account
from proofs_check.report import second_opinion, wording
from proofs_check.report.blocks import (
    Block,
    Bold,
    Bullets,
    Heading,
    Inline,
    Link,
    Paragraph,
    Table,
    Text,
    separated,
)
from proofs_check.report.documents import common
from proofs_check.review import Review
from verify import Finding


def fault_anchor(result: str) -> str:
    return f"fault:{result}"


def title(review: Review) -> str:
    if review.dynamics is not None:
        return f"The claims with {wording.dynamics(review.dynamics)}"
    return f"Corrections to “{wording.PAPER}”" if review.of_paper else "Audit of your claims"


def warnings(review: Review) -> Iterator[Block]:
    if review.findings.interrupted:
        yield Paragraph([Bold("Interrupted: these are the verdicts reached so far.")])
    elif review.unexpected:
        links = separated([common.link(review, each.claim.id)] for each in review.unexpected)
        yield Paragraph([Bold("Not the expected verdict: "), *links])


def of_paper(review: Review, told: dict[str, str]) -> Iterator[Block]:
    """`told` has the anchor of each result that the erratum speaks of."""
    yield Paragraph([f"{wording.CITATION}."])
    yield from warnings(review)
    yield Heading(2, "Summary", "report:summary")
    counts = (
        wording.tally(review.results, "result") if review.results else wording.tally(review.chosen, "claim")
    )
    yield Paragraph([Bold(f"{counts} {wording.amended(review)}".strip())])
    accounts = sorted(review.notes(Account), key=lambda account: account.rank)
    items: list[list[Inline]] = [[account.gist] for account in accounts if account.gist]
    if review.failed_remarks:
        count = wording.counted(len(review.failed_remarks), "unnumbered claim")
        items.append([Link(count, "report:remarks"), " in the text do not hold as stated."])
    yield Bullets(items)
    rows: list[list[Text]] = [
        [
            [Link(wording.name(name), told.get(name, name))],
            [each.claim.title],
            [common.verdict_badge(review, each)],
            [common.standing_badge(review.printed[name].standing)],
        ]
        for each in review.results
        for name in [each.claim.id]
    ]
    if rows:
        yield Table(("Result", "What it says", "Verdict", "Printed proof"), rows, (0.18, 0.46, 0.19, 0.17))
    yield from _meanings(review, review.results or review.chosen)
    yield Paragraph([f"{wording.TRUST} {second_opinion.on_results(review)}"])


def of_own_claims(review: Review) -> Iterator[Block]:
    yield from warnings(review)
    yield Heading(2, "Summary", "report:summary")
    yield Paragraph([Bold(wording.tally(review.chosen, "claim"))])
    rows: list[list[Text]] = [
        [[common.link(review, each.claim.id)], [each.claim.title], [common.verdict_badge(review, each)]]
        for each in review.chosen
    ]
    yield Table(("Claim", "What it says", "Verdict"), rows, (0.35, 0.45, 0.2))
    yield from _meanings(review, review.chosen)


def _meanings(review: Review, findings: list[Finding]) -> Iterator[Block]:
    used = {each.verdict for each in findings}
    meanings = [
        [Bold(verdict.capitalize()), f": {text}."]
        for verdict, text in wording.MEANINGS.items()
        if verdict in used
    ]
    yield Paragraph(separated(meanings, " "))
