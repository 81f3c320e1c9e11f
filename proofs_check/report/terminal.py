"""Findings on a terminal or in a pipe. Lines wrap between words only, so ids and numbers can be copied."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from proofs_check.graphs import Standing
from proofs_check.report import wording
from proofs_check.review import Review
from verify import Finding, Statement, Verdict
from verify.judge.findings import FAULTY, index
from verify.trusted.model.problem import elaborate

if TYPE_CHECKING:
    from verify.judge.hypotheses import Need

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.REFUTED: "bold red",
    Verdict.VACUOUS: "bold magenta",
    Verdict.ILL_POSED: "bold magenta",
    Verdict.TESTED: "yellow",
    Verdict.UNDECIDED: "bold yellow",
}
_STANDINGS = {Standing.FAILS: "red", Standing.INHERITS: "red"}
_LABEL = 12
_WIDEST = 120
_GLUE = "\0"
_SHORT_FORMULA = re.compile(r"(?<!\S)(?:\w+\([^()]*\)|\S+) (?:[<>=!]=|[<>=]) \S+|\w\([^()]*\)")


class Page:
    def __init__(self, console: Console) -> None:
        self.console = console

    def line(self, text: str = "", lead: Text | str = "", style: str = "") -> None:
        """Wrapped text that hangs after its lead."""
        lead = Text(_printable(lead)) if isinstance(lead, str) else lead
        room = max(min(self.console.width, _WIDEST) - len(lead), 24)
        rows = [row for paragraph in text.splitlines() or [""] for row in _wrap(_printable(paragraph), room)]
        for number, row in enumerate(rows):
            if self.console.color_system is None:  # a long listing need not wait for rich
                print(
                    (f"{'':{len(lead)}}{row}" if number else lead.plain + row).rstrip(),
                    file=self.console.file,
                )
                continue
            whole = Text.assemble(" " * len(lead) if number else lead, (row, style))
            whole.rstrip()
            self.console.print(whole, soft_wrap=True)

    def heading(self, text: str) -> None:
        self.line()
        self.line(text, style="bold")

    def field(self, label: str, *texts: object, style: str = "") -> None:
        for number, text in enumerate(str(text) for text in texts if text):
            self.line(text, Text(("" if number else label).ljust(_LABEL), "dim"), style)

    def entry(self, finding: Finding, *notes: str) -> None:
        self.line(finding.claim.id, Text.assemble("  ", _verdict(finding.verdict)))
        for note in filter(None, notes):
            self.line(note, " " * _LABEL, "dim")

    def statement(self, statement: Statement) -> None:
        self.field("Statement", statement.shows, style="bold")
        self.field("Where", *(f"{name} = {text}" for name, text in statement.where))
        self.field("For all", ", ".join(statement.functions))
        self.field("Given", *statement.given)
        self.field("Model", statement.model)
        problem = elaborate(statement)
        whole = [name for name in problem.variables if name in problem.integers]
        ranges = [f"integer {', '.join(whole)}"] * bool(whole) + list(map(str, problem.ranges))
        self.field("Implied", "; ".join(ranges), *map(str, problem.setting.hypotheses))

    def evidence(self, finding: Finding) -> None:
        self.field("Verdict", finding.verdict.value, style=_STYLES[finding.verdict])
        self.field("Evidence", finding.evidence)
        self.field("Witness", finding.witness)
        self.field("Cross-check", finding.confirmation)
        if not finding.claim.parts:
            self.field("Rests on", ", ".join(finding.rests_on))
        if finding.verdict == Verdict.PROVED:
            self.field("Example", finding.example)
            self.field("Tightness", wording.tightness(finding))
        if finding.search and finding.verdict in (Verdict.TESTED, Verdict.UNDECIDED):
            self.field("Searched", f"{finding.search.region}; seed {finding.search.seed}")
        if finding.verdict == Verdict.TESTED:
            self.field("Least slack", wording.slack(finding))
        if finding.verdict in (Verdict.TESTED, Verdict.UNDECIDED):
            self.field("No proof", finding.open_goal)

    def needs(self, needs: "list[Need] | None") -> None:
        if needs is None:
            return
        self.heading("Is each hypothesis needed?" if needs else "There is no hypothesis to drop.")
        several = len({need.claim for need in needs}) > 1
        for need in needs:
            self.line(f"{need.hypothesis} (in {need.claim})" if several else need.hypothesis, "  ")
            self.line(need.answer, " " * _LABEL, "" if need.needed else "yellow")


def _wrap(text: str, room: int) -> list[str]:
    """Short comparisons and the arguments of a call stay on one line."""
    glued = _SHORT_FORMULA.sub(
        lambda match: match[0].replace(" ", _GLUE if len(match[0]) < room / 2 else " "), text
    )
    rows = textwrap.wrap(glued, room, break_long_words=False, break_on_hyphens=False)
    return [row.replace(_GLUE, " ") for row in rows] or [""]


def _printable(text: str) -> str:
    """Control characters in a user's text must not reach the terminal."""
    return "".join(
        char if char.isprintable() else " " if char.isspace() else repr(char)[1:-1] for char in text
    )


def _verdict(verdict: Verdict) -> Text:
    return Text(verdict.ljust(_LABEL - 2), _STYLES[verdict])


def _witness(finding: Finding) -> str:
    return f"at {finding.witness}" if finding.witness and finding.witness.to_json() != {"values": {}} else ""


def print_audit(page: Page, review: Review, every_claim: bool) -> None:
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


def _results(page: Page, review: Review, results: Sequence[Finding]) -> None:
    if not results:
        return
    width = max(len(each.claim.id) for each in results) + 2
    page.line(
        "What it says, and the evidence",
        Text(f"{'Result':<{width}}{'Verdict':<10}{'Its proof':<11}", "bold"),
        "bold",
    )
    page.line("-" * min(page.console.width, _WIDEST), style="dim")
    short = {Standing.INHERITS: "inherits", Standing.OPEN: "open", Standing.UNAUDITED: "-"}
    for each in results:
        standing = review.printed[each.claim.id].standing
        proof = short.get(standing, standing).ljust(11), _STANDINGS.get(standing, "")
        lead = Text.assemble(_printable(each.claim.id).ljust(width), _verdict(each.verdict), proof)
        page.line(each.claim.title or each.evidence, lead)
        if each.claim.title:
            page.line(each.evidence, " " * len(lead), "dim")
    page.line()
    page.line(
        "'Its proof' is the paper's printed proof: it stands, fails, inherits a fault from a result that it "
        "cites, or is open (no step refuted, not all proved).",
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
    if review.typos:
        page.heading("Typos: wrong as printed, and audited again as mended")
        page.line(", ".join(each.claim.id for each in review.typos), "  ")
    if review.unused_lemmas:
        page.heading("Lemmas that no printed proof uses")
        page.line(", ".join(review.unused_lemmas), "  ")


def _notes(review: Review, result: Finding) -> list[str]:
    name = result.claim.id
    notes = [_witness(result), wording.printed_proof(review, name) if review.printed[name].broken else ""]
    if result.verdict in FAULTY:
        notes += [wording.consequence(review, name), wording.repair(review, name)]
    return notes + [f"Open: {text}" for text in wording.obligations(review, result)]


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
        page.line(wording.tally(review.results, "result"), style="bold")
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
        page.statement(claim.statement)
    page.field("Reading", claim.reading)
    page.evidence(finding)
    if not finding.as_expected:
        page.field("Expected", finding.expected.value)
    page.field("Open", *wording.obligations(review, finding))
    page.field("Comment", claim.comment)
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
