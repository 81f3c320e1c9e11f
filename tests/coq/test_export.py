"""What the export writes and refuses. None of this needs Coq."""

import json
import re
from dataclasses import replace

import pytest

from proofs_check import coq_record, paper_claim
from verify import Claim, Model, check
from verify.coq import library, running
from verify.coq.gallina import comment
from verify.coq.project import export


def project_of(statement, *given, **options):
    certificate = check(statement, given, **options).certificate()
    return export({entry["id"]: entry for entry in certificate["claims"]}, [certificate["id"]])


def statements(project):
    return " ".join(project.files["Statements.v"].split())


def test_a_statement_has_the_papers_names_and_its_definedness():
    text = statements(project_of("mu(t,k)/(t + 1) <= mu(t,k)/(t + 1)"))
    assert "n M t k > 0 ->" in text
    assert "t + 1 <> 0 /\\ (* and true *) mu M t k / (t + 1) <= mu M t k / (t + 1)." in text


def test_a_variable_takes_no_name_that_coq_or_the_model_has():
    text = statements(project_of("fun + R + n + n(1,0) == n(1,0) + n + R + fun"))
    assert "fun' + R' + n' + n M 1 0 =" in text


def test_a_counterexample_names_its_case_and_denies_the_claim():
    project = project_of("mean(1) < 1/3", model=Model(prior="beta(1,1)"))
    assert "exists prior : Prior, prior_density prior" in statements(project)
    assert "/\\ ~ Statements.statement." in project.files["Theorems.v"]


def test_an_axiom_without_a_proof_is_a_hypothesis_of_just_its_users(monkeypatch):
    proved = {name: proof for name, proof in library.proved_axioms().items() if name != "normal-cdf"}
    monkeypatch.setattr("verify.coq.project.proved_axioms", lambda: proved)
    entries = {}
    for name, shows in (("normal", "normal_cdf(x) > 0"), ("square", "x^2 >= 0")):
        entries[name] = check(Claim(name, shows)).certificate()["claims"][0]
    project = export(entries, entries)
    assert {name: each.hypotheses for name, each in project.exported.items()} == {
        "normal": ("normal-cdf",),
        "square": (),
    }
    assert "Theorem normal (assumed_normal_cdf' : Axioms.normal_cdf')" in project.files["Theorems.v"]


def test_nothing_is_admitted_or_assumed():
    for name, text in project_of("x^2 >= 0").files.items():
        words = re.findall(r"\b(?:Admitted|admit|Axiom|Parameter|Conjecture|Unset)\b", text)
        assert not (words and name.endswith(".v")), name


def test_every_axiom_has_a_proof():
    assert library.axioms().keys() == library.proved_axioms().keys()


def test_a_users_text_stays_a_comment():
    assert comment('a *) Axiom no : False. (* "b') == "(* a * ) Axiom no : False. ( * 'b *)"
    assert comment("(*)").count("*)") == 1


@pytest.mark.parametrize(
    ("statement", "model", "reason"),
    [
        ("1/x > 0", Model(), ""),
        ("mean(1) > 1/2", Model(prior="beta(1/2,1)"), "polynomial density"),
        ("risk(1) > 1/2", Model(prior="uniform"), "expect of polynomials"),
    ],
)
def test_what_cannot_be_exported_is_refused_by_name(run, tmp_path, statement, model, reason):
    check(statement, ["x == 0"] * (not reason), model=model).save(tmp_path / "c.json")
    done = run("coq", tmp_path / "c.json", "--out", tmp_path / "out")
    assert done.exit_code == 2 and (reason or "ill-posed") in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_spoilt_certificate_is_rejected_before_it_is_written(run, tmp_path):
    text = json.dumps(check("x^2 >= 0").certificate())
    (tmp_path / "c.json").write_text(text.replace("x^2 >= 0", "x^3 >= 0"))
    assert run("coq", tmp_path / "c.json", "--out", tmp_path / "out").exit_code == 1
    assert not (tmp_path / "out").exists()


def test_other_peoples_files_are_left_alone(run, tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    done = run("coq", "lemma-E.5", "--out", tmp_path)
    assert done.exit_code == 2 and "holds other files" in done.stderr
    assert (tmp_path / "Makefile").read_text() == "mine"


def test_without_coq_the_message_says_how_to_install_it(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = run("coq", "lemma-E.5", "--out", tmp_path / "out", "--check")
    assert done.exit_code == 2 and "apt-get install" in done.stderr


def test_writing_again_keeps_the_library_and_drops_old_proofs(tmp_path):
    running.write(project_of("2 > 3"), tmp_path)
    before = (tmp_path / "library" / "Checker.v").stat().st_mtime_ns
    running.write(project_of("x^2 >= 0"), tmp_path)
    assert (tmp_path / "library" / "Checker.v").stat().st_mtime_ns == before
    assert [path.name for path in tmp_path.glob("proofs/By*")] == ["ByChecker1.v"]


def test_a_record_goes_stale_when_the_statement_changes(tmp_path):
    claim, path = Claim("mine", "x^2 >= 0", ["x > 0"]), tmp_path / "record.json"
    entries = {entry["id"]: entry for entry in check(claim).certificate()["claims"]}
    coq_record.write_record(path, export(entries, ["mine"]), entries, running.Outcome(True))
    assert coq_record.standing(claim, path) == coq_record.Standing("accepted", "proved", "proof")
    for other in (Claim("mine", "x^2 > 0", ["x > 0"]), Claim("mine", "x^2 >= 0")):
        assert coq_record.standing(other, path).status == "changed"
    assert coq_record.standing(replace(claim, id="other"), path).status == "absent"


@pytest.mark.parametrize(
    "name", ["theorem-4.3", "theorem-4.5", "theorem-5.1", "lemma-E.5", "lemma-E.8", "lemma-E.8/repaired"]
)
def test_the_record_is_of_todays_main_results(name):
    """If this fails, a statement has changed since Coq checked it: run `make coq`."""
    standing = coq_record.standing(paper_claim(name))
    assert (standing.status, standing.hypotheses) == ("accepted", ())
