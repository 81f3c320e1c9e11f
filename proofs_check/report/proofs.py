"""The readable proof of a finding, and of its parts."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from verify import Finding, Verdict
from verify.exposition import Line, explain
from verify.exposition.readable import ReadableProof
from verify.workers.pool import Workers

Progress = Callable[[str, int, int], None]
_FEW = 20  # proofs that are not worth starting workers for


def _entry(finding: Finding) -> Mapping[str, Any] | None:
    if finding.claim.parts or finding.verdict not in (Verdict.PROVED, Verdict.VACUOUS):
        return None
    return next(each for each in finding.certificate()["claims"] if each["id"] == finding.claim.id)


def proofs_of(finding: Finding, findings: Mapping[str, Finding]) -> list[ReadableProof]:
    """One for each part. Where a claim only restates a lemma, the reader wants that lemma's proof."""
    if finding.claim.parts:
        return [proof for part in finding.claim.parts for proof in proofs_of(findings[part.id], findings)]
    proof = restated(finding, findings).proof
    return [] if proof is None else [ReadableProof(finding.claim, proof.lines)]


class Proofs:
    """The readable proofs of an audit, each set out once however many documents show it."""

    def __init__(
        self, findings: Mapping[str, Finding], jobs: int = 1, progress: Progress | None = None
    ) -> None:
        self.findings, self._jobs, self._progress = findings, jobs, progress
        self._known: dict[str, ReadableProof | None] = {}

    def prepare(self) -> None:
        """Set out every proof, sharing the work. One that a worker loses is done when it is asked for."""
        waiting = [each for name, each in self.findings.items() if name not in self._known]
        tasks = [(each.claim, entry) for each in waiting if (entry := _entry(each)) is not None]
        done = count(1)

        def finished(number: int, lines: list[Line]) -> None:
            claim = tasks[number][0]
            self._known[claim.id] = ReadableProof(claim, lines)
            if self._progress is not None:
                self._progress("Setting out proofs", next(done), len(tasks))

        if (
            Workers(self._jobs if len(tasks) > _FEW else 1)
            .run(lambda task: explain(*task), tasks, finished)
            .interrupted
        ):
            raise KeyboardInterrupt

    def own(self, name: str) -> ReadableProof | None:
        if name not in self._known:
            self._known[name] = self.findings[name].proof
        return self._known[name]

    def real(self, name: str) -> ReadableProof | None:
        """That of the lemma which the claim restates, if it only restates one."""
        return self.own(restated(self.findings[name], self.findings).claim.id)


def restated(finding: Finding, findings: Mapping[str, Finding]) -> Finding:
    """The lemma that has this very statement and carries its proof, or else the finding itself."""
    if not finding.claim.parts and len(finding.rests_on) == 1:
        lemma = findings.get(finding.rests_on[0])
        if lemma is not None and not lemma.claim.parts and lemma.claim.statement == finding.claim.statement:
            return restated(lemma, findings)
    return finding
