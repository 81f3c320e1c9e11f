"""Each claim is a test, which passes when the computed verdict is the expected one.

Claims are collected from files named claims*.py or *_claims.py, and from any other file that is named on the
command line. An ordinary test module offers only its list CLAIMS. Pytest loads this module in every run, so
it imports nothing heavy.
"""

from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from verify import Claim, VerifyError

if TYPE_CHECKING:
    from verify import Finding

_FILE_PATTERNS = ("claims*.py", "*_claims.py")
_JUDGED = pytest.StashKey[dict[Claim, "Finding"]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("proofs-check")
    group.addoption("--claims-effort", type=int, default=1, metavar="N", help="Search N times as long.")
    group.addoption("--claims-seed", type=int, default=0, metavar="N", help="The seed of each search.")
    group.addoption("--claims-jobs", type=int, default=1, metavar="N", help="The number of worker processes.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: a claim that proofs-check judges")
    config.stash[_JUDGED] = {}


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    collected_anyway = parent.session.isinitpath(file_path) or _is_test_module(file_path, parent.config)
    named = any(fnmatch(file_path.name, pattern) for pattern in _FILE_PATTERNS)
    # Another project's claims.py is none of our business.
    if named and not collected_anyway and b"Claim(" in (text := file_path.read_bytes()) and b"verify" in text:
        return pytest.Module.from_parent(parent, path=file_path)
    return None


def _is_test_module(path: Path, config: pytest.Config) -> bool:
    return any(fnmatch(path.name, pattern) for pattern in config.getini("python_files"))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector: pytest.Collector) -> Any:
    report = yield
    if isinstance(collector, pytest.Module) and report.passed:
        try:
            report.result.extend(_items(collector))
        except VerifyError as error:
            return pytest.CollectReport(collector.nodeid, "failed", str(error), None)
    return report


def _items(module: pytest.Module) -> Iterator["ClaimItem"]:
    names = vars(module.obj)
    listed = names.get("CLAIMS")
    values = list(listed) if isinstance(listed, list | tuple) else []
    if not _is_test_module(module.path, module.config):
        from proofs_check.catalogue import top_level

        values += top_level(names)
    if any(isinstance(value, Claim) for value in values):
        from proofs_check.catalogue import claims_in
        from verify.judge.findings import index

        for name, claim in index(claims_in(names)).items():
            yield ClaimItem.from_parent(module, name=name, claim=claim)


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

    def _judge(self) -> "Finding":
        judged = self.config.stash[_JUDGED]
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

    def _audit(self, claims: list[Claim]) -> dict[Claim, "Finding"]:
        from proofs_check.stored_proofs import stored_proofs
        from verify import audit

        options = {name: self.config.getoption(f"claims_{name}") for name in ("effort", "seed", "jobs")}
        findings = audit(claims, stored=stored_proofs(), **options)
        if findings.interrupted:
            raise KeyboardInterrupt
        return {claim: findings[claim.id] for claim in claims}

    def _explain(self, finding: "Finding") -> str:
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
