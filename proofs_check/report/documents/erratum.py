"""The erratum: each fault by weight, with its place, a counterexample, the correction and its proof."""

import re
from collections.abc import Iterator, Sequence

from proofs_check.catalogue import is_numbered
from proofs_check.notes import Account, Caveat, Slip
from proofs_check.report import wording
from proofs_check.report.blocks import (
    Block,
    Bold,
    Bullets,
    Code,
    Formula,
    Heading,
    Inline,
    Link,
    NewPage,
    Paragraph,
    Table,
    noted,
    separated,
)
from proofs_check.report.documents import common, statements, summary
from proofs_check.report.documents.notation import Notation
from proofs_check.report.proofs import Proofs, restated
from proofs_check.review import Review
from verify import Finding, Verdict
from verify.judge.findings import FAULTY, index

_LONGEST_CORRECTION = 45  # symbols in a remark's corrected formula, if it is to be printed


class Erratum:
    """Without `proofs`, it gives the findings alone."""

    def __init__(self, review: Review, proofs: Proofs | None) -> None:
        self.review, self.proofs = review, proofs
        self.groups = {group.key: group.findings for group in wording.groups(review)}
        self.accounts = {each.result: each for each in sorted(review.notes(Account), key=lambda a: a.rank)}
        faulty = [*self.groups.get("false", ()), *self.groups.get("broken", ()), *self.groups.get("open", ())]
        for finding in faulty:
            self.accounts.setdefault(finding.claim.id, self._plain_account(finding))
        self.labels: dict[str, str] = {}
        for name in (name for each in self.accounts.values() for name in each.proved):
            label = f"Result {len(set(self.labels.values())) + 1}"
            self.labels |= dict.fromkeys(
                [name, restated(review.findings[name], review.findings).claim.id], label
            )
        self.cited: list[str] = []

    def _plain_account(self, finding: Finding) -> Account:
        """For a fault that no note tells."""
        name = finding.claim.id
        repairs = index(each.claim for each in self.review.repairs(name)) if finding.verdict in FAULTY else {}
        return Account(name, 0, "", "", proved=[name for name, claim in repairs.items() if not claim.parts])

    def blocks(self) -> Iterator[Block]:
        told = {each.claim.id: "report:amended" for each in self.groups.get("amended", ())}
        told |= {each.claim.id: "report:minor" for each in self.groups.get("minor", ())}
        yield from summary.of_paper(
            self.review, told | {name: summary.fault_anchor(name) for name in self.accounts}
        )
        if self.proofs is not None:
            yield NewPage()
            yield from common.notation_key()
        if self.accounts:
            yield Heading(2, "The faults, by weight", "report:faults")
        for account in self.accounts.values():
            yield from self._account(account)
        yield from self._amended()
        yield from self._minor_gaps()
        yield from self._remarks()
        yield from self._caveats()
        yield from self._typos()
        yield from self._lemmas()

    def _link(self, name: str, text: str = "") -> Inline:
        return common.link(self.review, name, text)

    def _account(self, account: Account) -> Iterator[Block]:
        review, name = self.review, account.result
        finding = review.findings[name]
        yield Heading(
            3,
            f"{wording.name(name)} {account.outcome or _outcome(review, finding)}",
            summary.fault_anchor(name),
        )
        told = noted(account.fault) or [wording.headline(review, finding)]
        yield Paragraph(told)
        if steps := [review.findings[step].claim for step in review.printed[name].fails_at]:
            links = separated(([self._link(step.id, step.title)] for step in steps), "; ")
            yield Paragraph([Bold("The broken steps. "), *links, "."], is_for_screen=True)
        if name in review.amendments:
            yield Paragraph([Bold("Corrected statement. "), *common.marked(review.amendments[name])])
        if self.proofs is not None and not finding.claim.parts and finding.verdict == Verdict.REFUTED:
            lead = [Bold("As we read it. ")]
            yield from statements.statement(finding.claim, common.is_ours(review, name), lead)
        if account.example:
            yield Paragraph([Bold("Counterexample. "), *noted(account.example)])
        elif finding.witness is not None:
            yield Paragraph([Bold("Counterexample. "), *statements.witness(finding, True)])
        if account.worked:
            notation = Notation(claim := review.findings[account.worked].claim)
            yield Formula(notation(notation.read(claim.shows)))
        for other in map(review.findings.__getitem__, account.also):
            if other.witness is not None and self.proofs is not None:
                yield Paragraph(
                    [self._link(other.claim.id, _first(other)), " ", *statements.witness(other, True)]
                )
            elif other.claim.kind == "special-case" and other.verdict == Verdict.PROVED:
                yield Paragraph(
                    [f"{other.claim.comment} See ", Link(Code(other.claim.id), other.claim.id), "."]
                )
        if account.correction or account.proved:
            yield Paragraph([Bold("Correction. "), *noted(account.correction), *self._references(account)])
        for shown in account.proved if self.proofs is not None else ():
            yield from self._result(shown)

    def _references(self, account: Account) -> list[Inline]:
        names = list(account.proved) if self.proofs is None else []
        names += [name for name in account.also if self.review.findings[name].claim.kind == "repair"]
        return [" See ", *separated([Link(Code(name), name)] for name in names), "."] * bool(names)

    def _result(self, name: str) -> list[Block]:
        assert self.proofs is not None
        lead: list[Inline] = [
            Link(Bold(self.labels[name]), name),
            f" ({_lowered(self.review.findings[name].claim.title) or name}). ",
        ]
        return common.proof_blocks(self.review, self.proofs, name, self._cite, lead)

    def _cite(self, name: str) -> Inline:
        if name not in self.labels and not is_numbered(name):
            self.cited.append(name)
            self.labels[name] = f"Lemma A{len(self.cited)}"
        return self._link(name, self.labels.get(name, ""))

    def _amended(self) -> Iterator[Block]:
        rest = {name: note for name, note in self.review.amendments.items() if name not in self.accounts}
        if not rest:
            return
        yield Heading(2, "Other statements that need amending", "report:amended")
        items: list[list[Inline]] = []
        for name, amendment in rest.items():
            printed, proof = self.review.findings[amendment.as_printed], self.review.printed[name]
            text = [Link(Bold(f"{wording.name(name)}."), name), " ", *common.marked(amendment), " "]
            text += [
                "This is a slip."
                if amendment.is_slip
                else self._link(printed.claim.id, f"As printed it is {printed.verdict}.")
            ]
            items.append(
                text + [f" {wording.headline(self.review, self.review.findings[name])}"] * proof.broken
            )
        yield Bullets(items)

    def _minor_gaps(self) -> Iterator[Block]:
        results = [each.claim.id for each in self.review.results if self.review.is_minor(each.claim.id)]
        if results:
            yield Heading(2, "Minor gaps", "report:minor")
            yield Paragraph(
                [
                    "These results are true, and each proof misses only a boundary case. No other result "
                    "suffers."
                ]
            )
            steps = {
                name: self.review.findings[self.review.printed[name].fails_at[0]].claim for name in results
            }
            yield Bullets(
                [
                    [Link(Bold(f"{wording.name(name)}."), step.id), f" {step.comment}"]
                    for name, step in steps.items()
                ]
            )

    def _remarks(self) -> Iterator[Block]:
        told = {amendment.as_printed for amendment in self.review.amendments.values()}
        if remarks := self.review.failed_remarks:
            yield Heading(2, "Unnumbered claims that do not hold", "report:remarks")
            yield Bullets(
                [self._remark(each, each.claim.id not in told) for each in sorted(remarks, key=_in_order)]
            )

    def _remark(self, finding: Finding, in_full: bool) -> list[Inline]:
        claim = finding.claim
        place = claim.source.partition(" (")[0]
        place = place.partition(",")[0] if "eq:" in place else place
        text: list[Inline] = [Link(Bold(f"{place or claim.id}."), claim.id), " "]
        if self.proofs is None or not in_full:
            return [*text, _first(finding)]
        text.append(wording.sentence(claim.comment or claim.title))
        tells_a_case = re.search(r"\d/\d|\d%", claim.comment)
        if finding.witness is not None and not (tells_a_case or finding.witness.functions):
            text += [" ", *statements.witness(finding, True)]
        for repair in self.review.repairs(claim.id)[:1]:
            if not (repair.claim.parts or repair.claim.where) and repair.claim.shows != claim.shows:
                notation = Notation(repair.claim)
                if (formula := notation.read(repair.claim.shows)).size <= _LONGEST_CORRECTION:
                    text += [" ", self._link(repair.claim.id, "Instead"), ", ", notation(formula), "."]
        return text

    def _caveats(self) -> Iterator[Block]:
        if caveats := self.review.notes(Caveat):
            yield Heading(2, "Caveats", "report:caveats")
            yield Bullets(
                [
                    [
                        Link(Bold(f"{each.place}."), each.claims[0])
                        if each.claims
                        else Bold(f"{each.place}."),
                        f" {each.text}",
                    ]
                    for each in caveats
                ]
            )

    def _typos(self) -> Iterator[Block]:
        slips = self.review.notes(Slip)
        rows: list[Sequence[Sequence[Inline]]] = [
            [
                [self._link(each.claim, each.place) if each.claim else each.place],
                noted(each.printed),
                noted(each.meant),
            ]
            for each in slips
        ]
        for typo in (
            each for each in self.review.typos if each.claim.id not in {slip.claim for slip in slips}
        ):
            mended = [[self._link(each.claim.id)] for each in self.review.repairs(typo.claim.id)]
            rows.append(
                [[self._link(typo.claim.id)], [typo.claim.comment or typo.claim.title], separated(mended)]
            )
        if rows:
            yield Heading(2, "Typos", "report:typos")
            yield Table(("Place", "Printed", "Should be"), rows, (0.32, 0.28, 0.4))

    def _lemmas(self) -> Iterator[Block]:
        if self.cited:
            yield Heading(2, "Lemmas that the proofs use", "report:lemmas")
            yield Paragraph(["Their proofs are in the complete record, under the ids given here."])
        for name in self.cited:
            lead: list[Inline] = [Link(Bold(self.labels[name]), name), " (", Code(name), "). "]
            *words, formula = statements.statement(self.review.findings[name].claim, True, lead)
            assert isinstance(words[0], Paragraph) and isinstance(formula, Formula)
            yield Paragraph([*words[0].text, " ", formula.term, "."])


def _outcome(review: Review, finding: Finding) -> str:
    proof = review.printed[finding.claim.id]
    if finding.verdict != Verdict.PROVED:
        return {Verdict.REFUTED: "is false", Verdict.TESTED: "is not settled"}.get(
            finding.verdict, f"is {finding.verdict}"
        )
    truth = "is true as amended" if finding.claim.id in review.amendments else "is true"
    return f"{truth}, but its proof {proof.standing}" if proof.broken else truth


def _first(finding: Finding) -> str:
    return wording.first_sentence(finding.claim.comment or finding.claim.title or finding.evidence)


def _lowered(title: str) -> str:
    is_name = title.startswith(("Lemma", "Step", "Theorem")) or not re.match("[A-Z][a-z ]", title)
    return title if is_name else title[0].lower() + title[1:]


def _in_order(finding: Finding) -> tuple[bool, str]:
    """The sections, and then the appendices."""
    return not finding.claim.source.startswith("Section"), finding.claim.source[:11]
