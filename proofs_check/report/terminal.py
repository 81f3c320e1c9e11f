"""Findings on a terminal or in a pipe. Lines wrap between words only, so ids and numbers can be copied."""

import re
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from proofs_check.report import slack
from verify import Finding, Statement, Verdict
from verify.symbolic.typeset import chained_text
from verify.trusted.language.parser import parse
from verify.trusted.model.problem import elaborate

if TYPE_CHECKING:
    from verify.exposition.readable import ReadableProof
    from verify.judge.hypotheses import Need

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.REFUTED: "bold red",
    Verdict.VACUOUS: "bold magenta",
    Verdict.ILL_POSED: "bold magenta",
    Verdict.TESTED: "yellow",
    Verdict.UNDECIDED: "bold yellow",
}
_LABEL = 12
_WIDEST = 120
_GLUE = "\0"
_SHORT_FORMULA = re.compile(r"(?<!\S)(?:\w+\([^()]*\)|\S+) (?:[<>=!]=|[<>=]) \S+|\w\([^()]*\)")


class Page:
    def __init__(self, console: Console) -> None:
        self.console, self.width = console, min(console.width, _WIDEST)

    def line(self, text: str = "", lead: Text | str = "", style: str = "") -> None:
        """Wrapped text that hangs after its lead."""
        lead = Text(printable(lead)) if isinstance(lead, str) else lead
        room = max(self.width - len(lead), 24)
        rows = [row for paragraph in text.splitlines() or [""] for row in _wrap(printable(paragraph), room)]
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
        self.line(finding.claim.id, Text.assemble("  ", verdict_cell(finding.verdict)))
        for note in filter(None, notes):
            self.line(note, " " * _LABEL, "dim")

    def statement(self, statement: Statement, notes: Sequence[str] = ()) -> None:
        """What was written, what was read where that looks different, and each hypothesis that was added."""
        problem = elaborate(statement)
        own = frozenset({*problem.functions, *problem.abbreviations})
        self.field("Statement", statement.shows, style="bold")
        self.field("Read as", (read := chained_text(parse(statement.shows, own))) != statement.shows and read)
        self.field("Where", *(f"{name} = {text}" for name, text in statement.where))
        self.field("For all", ", ".join(statement.functions))
        self.field("Given", *(chained_text(parse(text, own)) for text in statement.given))
        self.field("Model", statement.model)
        whole = [name for name in problem.variables if name in problem.integers]
        ranges = [f"integer {', '.join(whole)}"] * bool(whole) + list(map(str, problem.ranges))
        self.field("Implied", "; ".join(ranges), *map(str, problem.setting.hypotheses))
        self.field("Note", *dict.fromkeys(notes), style="yellow")

    def evidence(self, finding: Finding) -> None:
        self.field("Verdict", finding.verdict.value, style=_STYLES[finding.verdict])
        self.field("Evidence", finding.evidence)
        self.field("Witness", finding.witness)
        self.field("Cross-check", finding.confirmation)
        if not finding.claim.parts:
            self.field("Rests on", ", ".join(finding.rests_on))
        if finding.verdict == Verdict.PROVED:
            self.field("Example", finding.example)
            self.field("Tightness", slack.tightness(finding))
        if finding.search and finding.verdict in (Verdict.TESTED, Verdict.UNDECIDED):
            self.field("Searched", f"{finding.search.region}; seed {finding.search.seed}")
        if finding.verdict == Verdict.TESTED:
            self.field("Least slack", slack.least(finding))
        if finding.verdict in (Verdict.TESTED, Verdict.UNDECIDED):
            self.field("No proof", finding.open_goal)

    def proofs(self, proofs: "Sequence[ReadableProof] | None", subject: Finding) -> None:
        if proofs is None:
            return
        from verify.exposition import CONTRADICTION
        from verify.exposition.lines import as_text
        from verify.exposition.readable import GAP

        if not proofs:
            self.heading(f"There is no proof to print: the verdict is {subject.verdict}.")
        for proof in proofs:
            self.heading("Proof" if proof.claim is subject.claim else f"Proof of {proof.claim.id}")
            for line in proof.lines:
                lead = f"{f'({line.number})' if line.number else '':>5} {'  ' * min(line.depth, 8)}"
                formula = "A contradiction" if line.formula == CONTRADICTION else as_text(line.formula)
                self.line(f"{line.lead} {formula}".strip(), lead)
                if line.reason:
                    self.line("".join(map(as_text, line.reason)), " " * (len(lead) + 4), "dim")
        if any(proof.uses_gaps for proof in proofs):
            self.line()
            self.line(GAP, style="dim")
        if any(line.to_json()["lemmas"] for proof in proofs for line in proof.lines):
            self.line()
            self.line("`proofs-check show ID --proof` prints a lemma with its proof.", style="dim")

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


def printable(text: str) -> str:
    """Control characters in a user's text must not reach the terminal."""
    return "".join(
        char if char.isprintable() else " " if char.isspace() else repr(char)[1:-1] for char in text
    )


def verdict_cell(verdict: Verdict) -> Text:
    return Text(verdict.ljust(_LABEL - 2), _STYLES[verdict])
