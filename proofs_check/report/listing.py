"""An audit, or one claim of it, on a terminal."""

from collections.abc import Iterable, Sequence

from rich.text import Text

from proofs_check.graphs import Standing
from proofs_check.notes import Caveat
from proofs_check.report import second_opinion, wording
from proofs_check.report.terminal import Page, printable, verdict_cell
from proofs_check.review import Review
from verify import Finding, Model, Verdict
from verify.judge.findings import FAULTY, index

_STANDINGS = {Standing.FAILS: "red", Standing.INHERITS: "red"}


def _witness(finding: Finding) -> str:
    return f"at {finding.witness}" if finding.witness and finding.witness.to_json() != {"values": {}} else ""


def print_audit(page: Page, review: Review, every_claim: bool) -> None:
    if review.dynamics is not None:
        _in_other_dynamics(page, review, review.dynamics)
        return
    if review.of_paper and review.whole and not review.catalogue.files:
        page.line(f"Audit of '{wording.PAPER}'", style="bold")
        page.line()
    tabled = review.results if review.of_paper else []
    _results(page, review, tabled)
    in_table = {each.claim.id for each in tabled}
    rest = [each for each in review.chosen if each.claim.id not in in_table and (every_claim or not tabled)]
    if rest and tabled:
        page.heading("Parts, steps, remarks and repairs")
    for each in rest:
        page.entry(each, "" if each.verdict == Verdict.PROVED else each.evidence, _witness(each))
    if tabled:
        _faults(page, review)
    _closing(page, review)


def _in_other_dynamics(page: Page, review: Review, dynamics: Model) -> None:
    page.line(f"With {wording.dynamics(dynamics)}", style="bold")
    for group in wording.outcomes(review):
        page.heading(group.heading)
        for each in group.findings:
            parts = [review.findings[part.id] for part in each.claim.parts]
            holding = [part.claim.id for part in parts if part.verdict == Verdict.PROVED != each.verdict]
            page.entry(
                each,
                "" if each.verdict == Verdict.PROVED else each.evidence,
                _witness(each),
                f"Still proved: {', '.join(holding)}." * bool(holding),
                f"It is {each.expected} in the paper's model too."
                * (each.as_expected and each.verdict in FAULTY),
                each.claim.comment,
            )
    page.line()
    page.line(
        wording.tally(review.results or review.chosen, "result" if review.results else "claim"), style="bold"
    )
    if review.findings.interrupted:
        page.line("Interrupted: these are the verdicts reached so far.", style="bold yellow")


def _results(page: Page, review: Review, results: Sequence[Finding]) -> None:
    if not results:
        return
    width = max(len(each.claim.id) for each in results) + 2
    page.line(
        "What it says, and the evidence",
        Text(f"{'Result':<{width}}{'Verdict':<10}{'Its proof':<11}", "bold"),
        "bold",
    )
    page.line("-" * page.width, style="dim")
    short = {
        Standing.MINOR: "minor gap",
        Standing.INHERITS: "inherits",
        Standing.OPEN: "open",
        Standing.UNAUDITED: "-",
    }
    for each in results:
        standing = review.printed[each.claim.id].standing
        proof = short.get(standing, standing).ljust(11), _STANDINGS.get(standing, "")
        lead = Text.assemble(printable(each.claim.id).ljust(width), verdict_cell(each.verdict), proof)
        page.line(each.claim.title or each.evidence, lead)
        if each.claim.title:
            page.line(
                "only as amended; " * (each.claim.id in review.amendments) + each.evidence,
                " " * len(lead),
                "dim",
            )
    page.line()
    page.line(
        "'Its proof' is the paper's printed proof: it stands, has a minor gap (a missed boundary case), "
        "fails, inherits a fault from what it cites, or is open (no step refuted, not all proved).",
        style="dim",
    )


def _faults(page: Page, review: Review) -> None:
    def section(heading: str, rows: Iterable[tuple[Finding, Sequence[str]]]) -> None:
        for number, (finding, notes) in enumerate(rows):
            if not number:
                page.heading(heading)
            page.entry(finding, *notes)

    for group in wording.groups(review):
        if group.key != "true":
            section(group.heading, ((each, _notes(review, each)) for each in group.findings))
    section("Unnumbered claims that do not hold", ((each, []) for each in review.failed_remarks))
    section(
        "Missing hypotheses",
        ((review.findings[each.without], [wording.missing(each)]) for each in review.missing_hypotheses),
    )
    if caveats := review.notes(Caveat):
        page.heading("Caveats")
        for caveat in caveats:
            page.line(f"{caveat.place}. {caveat.text}", "  ")
    if review.typos:
        page.heading("Typos in formulas: wrong as printed, and audited again as mended")
        page.line(", ".join(each.claim.id for each in review.typos), "  ")
    if review.unused_lemmas:
        page.heading("Lemmas that no printed proof uses")
        page.line(", ".join(review.unused_lemmas), "  ")


def _notes(review: Review, result: Finding) -> list[str]:
    name = result.claim.id
    is_faulty = review.printed[name].broken or review.printed[name].fails_at
    notes = [
        _amended(review, name),
        _witness(result),
        wording.printed_proof(review, name) if is_faulty else "",
    ]
    if result.verdict in FAULTY:
        notes += [wording.consequence(review, name), wording.repair(review, name)]
    return notes + [f"Open: {text}" for text in wording.obligations(review, result)]


def _amended(review: Review, name: str) -> str:
    """The statement, with [-what goes-] and {+what comes+}."""
    if (amendment := review.amendments.get(name)) is None:
        return ""
    printed = review.findings[amendment.as_printed]
    return f"{amendment.statement} As printed it is {printed.verdict} ({printed.claim.id})."


def _closing(page: Page, review: Review) -> None:
    if review.unexpected and not review.findings.interrupted:
        page.heading("Unexpected verdicts")
        for each in review.unexpected:
            expected = f"expected {each.expected}; {each.evidence}"
            page.entry(each, expected, _witness(each), each.open_goal)
        for each in review.supporting:
            if not each.as_expected:
                page.entry(each, f"(a lemma) {each.evidence}", _witness(each), each.open_goal)
    page.line()
    if review.of_paper and review.results:
        page.line(f"{wording.tally(review.results, 'result')} {wording.amended(review)}", style="bold")
    page.line(wording.tally(review.chosen, "claim"))
    if review.displays:
        page.line(f"{wording.displays(review)}.")
    if review.findings.interrupted:
        page.line("Interrupted: these are the verdicts reached so far.", style="bold yellow")
    elif review.unexpected:
        page.line(f"{wording.counted(len(review.unexpected), 'unexpected verdict')}.", style="bold red")
    else:
        page.line("Every verdict is the expected one. `proofs-check show ID` prints one claim in full.")


def print_claim(page: Page, review: Review, finding: Finding) -> None:
    claim, name = finding.claim, finding.claim.id
    page.line(f"{name}: {claim.title}" if claim.title else name, style="bold")
    page.field(
        "Kind",
        claim.kind
        + ", with a typo as printed" * claim.typo
        + f", correcting {claim.mends}" * bool(claim.mends),
    )
    page.field("Source", claim.source)
    if not claim.parts:
        page.statement(claim.statement, [*claim.notes, *finding.notes])
    page.field("Amended", _amended(review, name))
    page.field("Reading", claim.reading)
    page.evidence(finding)
    page.field("Coq", second_opinion.on_claim(review, finding))
    if not finding.as_expected:
        page.field("Expected", finding.expected.value)
    page.field("Open", *wording.obligations(review, finding))
    page.field("Comment", claim.comment)
    page.field("Caveat", *(note.text for note in review.notes(Caveat) if note.result == name))
    if name in review.printed and (review.of_paper or review.steps(name)):
        page.field("Its proof", wording.printed_proof(review, name))
        page.field("Cites", ", ".join(review.paper_graph[name]))
        page.field("Used by", ", ".join(review.used_by(name)))
    if finding.verdict in FAULTY and review.of_paper:
        page.field("Repair", wording.repair(review, name))
    for part in claim.parts:
        page.line()
        print_claim(page, review, review.findings[part.id])


def print_related(page: Page, review: Review, name: str) -> None:
    """What is filed under a claim or corrects it, briefly."""
    shown = set(index([review.findings[name].claim])) if name in review.findings else set()
    sections = {"Steps of the printed proof": review.steps(name), "Related claims": review.chosen}
    for heading, findings in sections.items():
        if fresh := [each for each in findings if each.claim.id not in shown]:
            page.heading(heading)
            for each in fresh:
                faulty = each.verdict != Verdict.PROVED
                page.entry(
                    each, each.claim.shows, *([each.evidence, _witness(each), each.claim.comment] * faulty)
                )
                shown.add(each.claim.id)
