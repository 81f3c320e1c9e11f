"""Claims as pytest's items."""

from pathlib import Path
from typing import Any

import pytest

from proofs_check.catalogue import claims_in, top_level
from proofs_check.stored_proofs import stored_proofs
from verify import Claim, Finding, VerifyError, audit
from verify.judge.findings import index

_JUDGED = pytest.StashKey[dict[Claim, Finding]]()


def with_claims(module: pytest.Module, report: pytest.CollectReport) -> pytest.CollectReport:
    """The report on a module's tests, with one more for each of its claims."""
    names = vars(module.obj)
    listed = names.get("CLAIMS")
    values = list(listed) if isinstance(listed, list | tuple) else []
    if not any(map(module.path.match, module.config.getini("python_files"))):
        values += top_level(names)
    try:
        if any(isinstance(value, Claim) for value in values):
            for name, claim in index(claims_in(names)).items():
                report.result.append(ClaimItem.from_parent(module, name=name, claim=claim))
    except VerifyError as error:
        return pytest.CollectReport(module.nodeid, "failed", str(error), None)
    return report


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim
        self.add_marker("claim")

    def runtest(self) -> None:
        try:
            finding = self._judge()
        except VerifyError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if not finding.as_expected:
            pytest.fail(self._explain(finding), pytrace=False)

    def _judge(self) -> Finding:
        judged = self.config.stash.setdefault(_JUDGED, {})
        if self.claim not in judged:
            # A module's claims share lemmas, so those selected are judged together, unless one is malformed.
            siblings = [
                item
                for item in self.session.items
                if isinstance(item, ClaimItem) and item.parent is self.parent
            ]
            try:
                judged |= self._audit(
                    [self.claim, *(item.claim for item in siblings if item.claim not in judged)]
                )
            except VerifyError:
                judged |= self._audit([self.claim])
        return judged[self.claim]

    def _audit(self, claims: list[Claim]) -> dict[Claim, Finding]:
        options = {name: self.config.getoption(f"claims_{name}") for name in ("effort", "seed", "jobs")}
        findings = audit(claims, stored=stored_proofs(), **options)
        if findings.interrupted:
            raise KeyboardInterrupt
        return {claim: findings[claim.id] for claim in claims}

    def _explain(self, finding: Finding) -> str:
        claim = finding.claim
        fields = {
            "statement": claim.shows,
            "hypotheses": "; ".join(finding.hypotheses),
            "model": "" if claim.parts else claim.model,
            "evidence": finding.evidence,
            "witness": finding.witness,
            "no proof": "" if finding.witness else finding.open_goal,
        }
        lines = (f"  {label}: {text}" for label, text in fields.items() if text)
        return "\n".join([f"{claim.id} is {finding.verdict}, not {finding.expected}", *lines])

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"claim {self.name}"
