"""The readable proof of a finding, and of its parts."""

from collections.abc import Mapping
from dataclasses import dataclass

from verify import Claim, Finding, Verdict
from verify.exposition import Lemma, Line, explain

GAP = "[n] stands for the larger side of line n less its smaller side."


@dataclass(frozen=True)
class ReadableProof:
    claim: Claim
    lines: list[Line]

    @property
    def lemmas(self) -> list[str]:
        cited = (piece.id for line in self.lines for piece in line.reason if isinstance(piece, Lemma))
        return list(dict.fromkeys(cited))

    @property
    def uses_gaps(self) -> bool:
        terms = (piece for line in self.lines for piece in line.reason if hasattr(piece, "free"))
        return any(name.startswith("[") for term in terms for name in term.free)


def own_proof(finding: Finding) -> ReadableProof | None:
    """None for a claim that has parts, or whose verdict is not that of a proof."""
    if finding.claim.parts or finding.verdict not in (Verdict.PROVED, Verdict.VACUOUS):
        return None
    entry = next(each for each in finding.certificate()["claims"] if each["id"] == finding.claim.id)
    return ReadableProof(finding.claim, explain(finding.claim, entry))


def proofs_of(finding: Finding, findings: Mapping[str, Finding]) -> list[ReadableProof]:
    """One for each part. Where a claim only restates a lemma, the reader wants that lemma's proof."""
    if finding.claim.parts:
        return [proof for part in finding.claim.parts for proof in proofs_of(findings[part.id], findings)]
    proof = own_proof(restated(finding, findings))
    return [] if proof is None else [ReadableProof(finding.claim, proof.lines)]


def restated(finding: Finding, findings: Mapping[str, Finding]) -> Finding:
    """The lemma that has this very statement and carries its proof, or else the finding itself."""
    if not finding.claim.parts and len(finding.rests_on) == 1:
        lemma = findings.get(finding.rests_on[0])
        if lemma is not None and not lemma.claim.parts and lemma.claim.statement == finding.claim.statement:
            return restated(lemma, findings)
    return finding
