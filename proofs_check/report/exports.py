"""The findings as a document for a review or an erratum."""

from collections.abc import Iterator, Sequence

from proofs_check.catalogue import root
from proofs_check.report import slack, wording
from proofs_check.report.markup import (
    Block,
    Bold,
    Bullets,
    Code,
    Heading,
    Line,
    Math,
    Paragraph,
    Table,
    to_latex,
    to_markdown,
)
from proofs_check.review import Review
from verify import Finding, Model, Verdict
from verify.judge.findings import FAULTY


def as_markdown(review: Review) -> str:
    return to_markdown(list(_blocks(review)))


def as_latex(review: Review) -> str:
    return to_latex(list(_blocks(review)))


def _blocks(review: Review) -> Iterator[Block]:
    yield Heading(1, "Findings")
    if review.findings.interrupted:
        yield Paragraph([Bold("Interrupted: these are the verdicts reached so far.")])
    if not review.of_paper:
        yield Paragraph([wording.tally(review.chosen, "claim")])
        for finding in review.chosen:
            yield Heading(2, _title(finding))
            yield from _claim(review, finding, with_parts=False)
        return
    yield from _overview(review)
    for group in wording.groups(review):
        if group.key != "true":
            yield Heading(2, group.heading)
            for finding in group.findings:
                yield from _result(review, finding)
    if review.failed_remarks:
        yield Heading(2, "Unnumbered claims that do not hold")
    for finding in review.failed_remarks:
        yield Heading(3, _title(finding))
        yield from _claim(review, finding)
        yield from _repairs(review, finding)
    yield from _lists(review)


def _overview(review: Review) -> Iterator[Block]:
    counts = [wording.tally(review.results, "result")] * bool(review.results) + [
        wording.tally(review.chosen, "claim")
    ]
    yield Paragraph([f"An audit of “{wording.PAPER}” ({wording.CITATION}). ", " ".join(counts)])
    yield Paragraph(
        [
            "This is the output of ",
            Code("proofs-check audit"),
            ". ",
            Code("proofs-check show ID"),
            f" reproduces one finding. {wording.TRUST}",
        ]
    )
    rows = [
        (wording.name(each.claim.id), each.claim.title, each.verdict, review.printed[each.claim.id].standing)
        for each in review.results
    ]
    if rows:
        yield Table([("Result", "What it says", "Verdict", "Printed proof"), *rows], (0.19, 0.5, 0.12, 0.19))
    used = {each.verdict for each in review.chosen}
    yield Bullets(
        [[Bold(verdict), f": {meaning}."] for verdict, meaning in wording.MEANINGS.items() if verdict in used]
    )


def _title(finding: Finding) -> str:
    name = wording.name(finding.claim.id)
    return f"{name}: {finding.claim.title}" if finding.claim.title else name


def _result(review: Review, finding: Finding) -> Iterator[Block]:
    name = finding.claim.id
    yield Heading(3, _title(finding))
    yield from _claim(review, finding)
    yield Paragraph([f"{wording.printed_proof(review, name)} {wording.consequence(review, name)}"])
    for step in review.printed[name].fails_at:
        yield from _claim(review, review.findings[step], "Step")
        yield from _repairs(review, review.findings[step]) if review.repairs(step) else ()
    for other in review.chosen:
        is_reading = other.claim.kind in ("remark", "special-case") and root(other.claim.id) == name
        if is_reading and other.verdict in FAULTY and not other.claim.typo:
            yield from _claim(review, other, "Variant")
    if finding.verdict in FAULTY:
        yield from _repairs(review, finding)


def _repairs(review: Review, finding: Finding) -> Iterator[Block]:
    for repair in review.repairs(finding.claim.id):
        yield from _claim(review, repair, "Repair")
    if not review.repairs(finding.claim.id):
        yield Paragraph([wording.NO_REPAIR])


def _claim(review: Review, finding: Finding, role: str = "", with_parts: bool = True) -> Iterator[Block]:
    claim = finding.claim
    lead: Line = [Bold(role), " ", Code(claim.id), ": "] if role else []
    source = f". {claim.source}" if claim.source and role != "Part" else ""
    yield Paragraph([*lead, Bold(finding.verdict), f"{source}. {claim.comment}"])
    own = not claim.parts
    fields: dict[str, Line] = {
        "Where": _separated([[Math(head), " = ", Math(body)] for head, body in claim.where.items()]),
        "Given": _separated([[Math(text)] for text in claim.given]),
        "Claim": [Math(claim.shows)] if own else [],
        "Model": [Code(str(claim.model))] if claim.model != Model() else [],
        "Reading": [claim.reading],
        "Witness": [Code(str(finding.witness))] if own and finding.witness else [],
        "Evidence": [Code(finding.evidence)]
        if own and finding.verdict in (Verdict.REFUTED, Verdict.ILL_POSED, Verdict.UNDECIDED)
        else [],
        "Still open": [claim.obligation] if finding.verdict == Verdict.TESTED else [],
    }
    yield Bullets([[f"{label}: ", *line] for label, line in fields.items() if any(line)])
    for part in claim.parts if with_parts else ():
        yield from _claim(review, review.findings[part.id], "Part")


def _separated(lines: Sequence[Line]) -> Line:
    return [piece for line in lines for piece in ("; ", *line)][1:]


def _lists(review: Review) -> Iterator[Block]:
    extensions = [each for each in review.chosen if each.claim.kind == "extension" and each.claim.comment]
    imprecise = [display for display in review.displays if display.role == "imprecise"]
    sections: dict[str, list[Line]] = {
        "Missing hypotheses": [
            [Code(each.without), f": {wording.missing(each)}"] for each in review.missing_hypotheses
        ],
        "Tested, and not proved": [
            [Code(each.claim.id), f": {wording.sentence(each.claim.title)} {each.claim.obligation}"]
            for each in review.chosen
            if each.verdict == Verdict.TESTED and not each.claim.parts
        ],
        "Lemmas that no printed proof uses": [[wording.name(name)] for name in review.unused_lemmas],
        "Typos": [_typo(review, each) for each in review.typos],
        "Displays that are not precise statements": [
            [f"{wording.name(each.result)}, ", Code(each.label), f": {wording.sentence(each.reason)}"]
            for each in imprecise
        ],
        "Beyond the paper": [
            [
                Code(each.claim.id),
                f" ({each.verdict}): {wording.sentence(each.claim.title)} {each.claim.comment}",
            ]
            for each in extensions
        ],
    }
    for heading, lines in sections.items():
        if lines:
            yield Heading(2, heading)
            yield Bullets(lines)
    if review.displays:
        yield Heading(2, "Coverage")
        steps = [each for each in review.chosen if each.claim.kind == "step"]
        yield Paragraph(
            [f"{wording.displays(review)}. ", wording.tally(steps, "proof step") if steps else ""]
        )
    if review.tightness:
        yield Heading(2, "How tight the bounds are")
        yield Paragraph([f"{wording.TIGHTNESS} {wording.loose_timing(review)}"])
        rows = [
            (
                Code(each.claim.id),
                slack.least(each).partition(" ")[0],
                Code(slack.relative(each) or "none found"),
            )
            for each in review.tightness
        ]
        yield Table([("Bound", "Least slack", "Least relative slack, and where"), *rows], (0.3, 0.1, 0.6))


def _typo(review: Review, finding: Finding) -> Line:
    mended = "".join(f" As mended, it is {each.verdict}." for each in review.repairs(finding.claim.id)[:1])
    source = f" ({finding.claim.source})" if finding.claim.source else ""
    return [
        Code(finding.claim.id),
        f"{source}: {wording.sentence(finding.claim.comment or finding.claim.title)}{mended}",
    ]
