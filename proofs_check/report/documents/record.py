"""The complete record: every claim with its formula, its reading, and its proof or its witness."""

from collections.abc import Iterator, Sequence

from proofs_check.catalogue import root
from proofs_check.notes import Caveat
from proofs_check.report import second_opinion, slack, wording
from proofs_check.report.blocks import (
    Block,
    Bold,
    Code,
    Fold,
    Heading,
    Inline,
    Paragraph,
    Table,
    Text,
    separated,
)
from proofs_check.report.documents import common, statements
from proofs_check.report.proofs import Proofs, restated
from proofs_check.review import Review
from verify import Finding, Verdict
from verify.judge.findings import FAULTY

_SECTIONS = {
    "repair": "Corrections",
    "special-case": "Other readings and special cases",
    "remark": "Other readings and special cases",
    "step": "Steps of the printed proof",
    "extension": "Lemmas and extensions",
}


class Record:
    def __init__(self, review: Review, proofs: Proofs) -> None:
        self.review, self.proofs = review, proofs
        self._placed: set[str] = set()
        parts = {part.id for each in review.findings.values() for part in each.claim.parts}
        self._heads = [each for name, each in review.findings.items() if name not in parts]

    def own_claims(self) -> Iterator[Block]:
        """Claims that are not the paper's, each in full."""
        for finding in self._heads:
            if finding.claim.id in self.review.ids:
                yield from self._in_full(finding, 2)

    def rest(self) -> Iterator[Block]:
        """Each claim that has no place yet: under its result, or under the first word of its id."""
        filed: dict[str, list[Finding]] = {}
        for finding in self._heads:
            if finding.claim.id not in self._placed:
                filed.setdefault(root(finding.claim.id), []).append(finding)
        for name, findings in filed.items():
            result = next(
                (each for each in findings if each.claim.id == name and each.claim.kind == "result"), None
            )
            if result is None:
                yield Heading(3, wording.topic(name), f"topic:{name}")
                yield from map(self._folded, findings)
                continue
            yield from self._in_full(result, 3)
            for heading in dict.fromkeys([*_SECTIONS.values(), "Related claims"]):
                members = [
                    f
                    for f in findings
                    if f is not result and _SECTIONS.get(f.claim.kind, "Related claims") == heading
                ]
                if members:
                    yield Heading(4, heading)
                    yield from map(self._folded, members)

    def _in_full(self, finding: Finding, level: int) -> Iterator[Block]:
        claim = finding.claim
        self._placed.add(claim.id)
        yield Heading(level, ": ".join(filter(None, [wording.name(claim.id), claim.title])), claim.id)
        yield from self._facts(finding, [common.verdict_badge(self.review, finding), " "], level)

    def _folded(self, finding: Finding) -> Block:
        claim = finding.claim
        summary: list[Inline] = [
            common.verdict_badge(self.review, finding),
            f" {claim.title} ",
            Code(claim.id),
            " (a typo)" * claim.typo,
        ]
        if claim.id in self._placed:  # a part that two claims share is shown once
            return Paragraph([*summary[:2], common.link(self.review, claim.id)])
        self._placed.add(claim.id)
        return Fold(claim.id, summary, list(self._facts(finding, [])))

    def _facts(self, finding: Finding, lead: Text, level: int = 0) -> Iterator[Block]:
        review, claim = self.review, finding.claim
        comment = claim.comment if finding.as_expected or review.dynamics else ""
        if opening := [
            *lead,
            *filter(None, [wording.sentence(claim.source) + " " * bool(claim.source), comment]),
        ]:
            yield Paragraph(opening)
        if claim.id in review.amendments:
            yield Paragraph([Bold("As amended. "), *common.marked(review.amendments[claim.id])])
        if not claim.parts:
            yield from self._statement(finding)
        for label, text in self._fields(finding):
            if any(piece != "" for piece in text):
                yield Paragraph([Bold(f"{label}. "), *text])
        for part in map(review.findings.__getitem__, (part.id for part in claim.parts)):
            is_open = level == 2 and part.claim.id not in self._placed
            yield from self._in_full(part, 3) if is_open else [self._folded(part)]

    def _statement(self, finding: Finding) -> list[Block]:
        name, lemma = finding.claim.id, restated(finding, self.review.findings).claim.id
        if lemma == name:
            return common.proof_blocks(self.review, self.proofs, name, self._cite)
        stated = statements.statement(finding.claim, common.is_ours(self.review, name))
        return [*stated, Paragraph([Bold("Proof. "), "This is ", self._cite(lemma), "."])]

    def _cite(self, name: str) -> Inline:
        return common.link(self.review, name)

    def _links(self, names: Sequence[str]) -> list[Inline]:
        return separated([self._cite(name)] for name in names)

    def _fields(self, finding: Finding) -> Iterator[tuple[str, Text]]:
        review, claim, name = self.review, finding.claim, finding.claim.id
        if not claim.parts:
            yield "Counterexample", statements.witness(finding, common.is_ours(review, name))
        yield "Reading", [claim.reading]
        yield "Note", [" ".join([*claim.notes, *finding.notes])]
        yield (
            "Evidence",
            [wording.sentence(finding.evidence), f" {wording.sentence(finding.confirmation.capitalize())}"],
        )
        yield "Coq", [second_opinion.on_claim(review, finding)]
        if finding.verdict in (Verdict.TESTED, Verdict.UNDECIDED):
            yield (
                "Searched",
                [f"{finding.search.region}; seed {finding.search.seed}." if finding.search else ""],
            )
            yield "Still open", [claim.obligation or finding.open_goal.partition("\n")[0]]
        if finding in review.unexpected:
            yield "Expected", [finding.expected.value]
        yield "Corrects", self._links([claim.mends] * bool(claim.mends))
        if finding.verdict in FAULTY:
            yield "Corrected by", self._links([each.claim.id for each in review.repairs(name)])
        if review.of_paper and name in review.printed:
            proof = review.printed[name]
            yield (
                "Printed proof",
                [f"{wording.printed_proof(review, name)} {wording.consequence(review, name)}"],
            )
            yield "Where it breaks", self._links([*proof.fails_at, *proof.false_lemmas, *proof.inherits_from])
            yield "It cites", self._links(review.paper_graph[name])
            yield "Caveat", [" ".join(note.text for note in review.notes(Caveat) if note.result == name)]
        if review.dynamics is None:
            yield "Reproduce", [Code(wording.command(review, name))]

    def tables(self) -> Iterator[Block]:
        review = self.review
        rows: list[list[Text]]
        if review.missing_hypotheses:
            yield Heading(3, "Missing hypotheses", "report:hypotheses")
            rows = [
                [[self._cite(each.without)], [wording.missing(each)]] for each in review.missing_hypotheses
            ]
            yield Table(("Claim", "What it lacks"), rows, (0.4, 0.6))
        if tight := [each for each in review.tightness if slack.relative(each)]:
            yield Heading(3, "How tight the bounds are", "report:tightness")
            yield Paragraph([f"{slack.EXPLANATION} {wording.loose_timing(review)}"])
            rows = [[[self._cite(each.claim.id)], [slack.relative(each)]] for each in tight]
            yield Table(("Bound", "Least relative slack, and where"), rows, (0.35, 0.65))
        if review.displays:
            yield Heading(3, "The paper's displayed formulas", "report:displays")
            rows = [
                [
                    [wording.name(each.result)],
                    [each.label],
                    [
                        self._cite(each.claim) if each.claim else each.role,
                        f": {each.reason}" * bool(each.reason),
                    ],
                ]
                for each in review.displays
            ]
            table = Table(("Under", "Display", "Account"), rows, (0.2, 0.35, 0.45))
            yield Fold("report:display-table", [f"{wording.displays(review)}."], [table])
