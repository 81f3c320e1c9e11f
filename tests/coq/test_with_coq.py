"""Coq accepts a slice of proofs, and rejects spoilt ones. `make coq` checks the whole audit."""

import json
import re
import shutil

import pytest
from typer.testing import CliRunner

from proofs_check.cli import app
from verify import check
from verify.coq import running

SLICE = [
    ("x^2 + y^2 >= 2*x*y", []),
    ("x/(1 + x) < 1", ["x > 0"]),
    ("diff(x^3 + ln(x), x) > 0", ["x > 0"]),
    ("bounded(abs(p - c)*exp(p))", []),
]


@pytest.fixture(scope="module")
def checked(program, tmp_path_factory):
    program("coqc")
    folder = tmp_path_factory.mktemp("slice")
    for number, (statement, given) in enumerate(SLICE):
        check(statement, given).save(folder / f"{number}.json")
    files = sorted(map(str, folder.glob("*.json")))
    words = ["coq", *files, "--out", str(folder / "project"), "--check", "--json", "--jobs", "2"]
    return folder / "project", CliRunner().invoke(app, words, catch_exceptions=False)


@pytest.fixture
def spoilt(checked, tmp_path):
    """What Coq says of the project once the first match in one file is replaced."""

    def outcome(file, pattern, replacement):
        project = shutil.copytree(checked[0], tmp_path / "project")
        text, count = re.subn(pattern, replacement, (project / file).read_text(), count=1)
        assert count == 1
        (project / file).write_text(text)
        return running.run(project)

    return outcome


def test_coq_accepts_the_slice_on_its_own_axioms(checked):
    done = checked[1]
    report = json.loads(done.stdout)
    assert (done.exit_code, report["accepted"], report["complaint"]) == (0, True, "")
    assert [each["hypotheses"] for each in report["exported"]] == [[]] * len(SLICE)
    assert "Classical_Prop.classic" in report["assumptions"]


def test_coq_rejects_a_spoilt_step(spoilt):
    outcome = spoilt("proofs/ByChecker1.v", r"\(Square \d+\)", "(Square 1)")
    assert not outcome.accepted and "ByChecker1.v" in outcome.complaint and "Accepted" in outcome.complaint


def test_coq_rejects_the_proof_of_another_statement(spoilt):
    outcome = spoilt("Statements.v", r">= 2 \* x \* y", ">= 3 * x * y")
    assert not outcome.accepted and "ByChecker1.v" in outcome.complaint


def test_an_admitted_theorem_is_not_accepted(spoilt):
    outcome = spoilt("Theorems.v", r"Proof\..*Qed\.", "Admitted.")
    assert not outcome.accepted and "Theorems.statement" in outcome.complaint
