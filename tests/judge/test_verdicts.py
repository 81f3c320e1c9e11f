"""A verdict is computed: no hint, expectation or unproved lemma can supply it."""

import os
from dataclasses import replace
from types import SimpleNamespace

import pytest

import verify.judge.inquiry
from verify import (
    Claim,
    InputError,
    Instance,
    Model,
    Rejected,
    Verdict,
    audit,
    check,
    evaluate,
    needed,
    recheck,
)
from verify.judge.stored import match
from verify.search.results import SearchResult

FALSE = Claim("false", "x^2 >= x", expected="refuted")
SQUARE = Claim("square", "x^2 + 1 >= 2*x", expected="proved")


def citing(name, shows, *lemmas, **values):
    return Claim(name, shows, proof=lambda proof: [proof.use(lemma, **values) for lemma in lemmas] and None)


@pytest.mark.parametrize(
    ("shows", "given", "verdict"),
    [
        ("x^2 + 1 >= 2*x", [], "proved"),
        ("x^2 >= x", [], "refuted"),
        ("x/x == 1", [], "ill-posed"),
        ("x > 5", ["x < 0", "x > 1"], "vacuous"),
    ],
)
@pytest.mark.parametrize("expected", [None, Verdict.PROVED, "refuted", "vacuous"])
def test_the_expected_verdict_never_changes_the_computed_one(shows, given, verdict, expected):
    finding = check(Claim("c", shows, given, expected=expected))
    assert finding.verdict == verdict
    assert finding.as_expected == (("proved" if expected is None else expected) == verdict)


@pytest.mark.parametrize("witness", [Instance({"x": "3"}), Instance({"x": "-1"}), Instance({"y": "("})])
def test_a_stored_witness_is_decided_afresh(witness):
    finding = check(Claim("c", "x^3 >= 0", ["x >= 0"], witness=witness, expected="refuted"))
    assert finding.verdict == "proved"
    assert "stored witness" in finding.evidence


def test_a_witness_that_mpmath_contradicts_refutes_nothing(monkeypatch):
    monkeypatch.setattr(
        "verify.symbolic.second_path.confirmation.confirm",
        lambda *_, **__: SimpleNamespace(agrees=False, detail="no"),
    )
    finding = check(FALSE)
    assert finding.verdict == "undecided"
    assert "mpmath disagrees" in finding.evidence


def test_a_proof_of_another_statement_proves_nothing(monkeypatch):
    stolen = verify.judge.inquiry.prove(SQUARE)
    monkeypatch.setattr(verify.judge.inquiry, "prove", lambda *_, **__: stolen)
    finding = check(Claim("c", "x^2 + 2 >= 2*x", expected="proved"))
    assert finding.verdict == "tested"
    assert "kernel rejects" in finding.open_goal


def test_lemmas_are_judged_and_listed():
    findings = audit([citing("c", "y^2 + 1 >= 2*y", SQUARE, x="y")])
    assert {name: finding.verdict for name, finding in findings.items()} == {
        "c": "proved",
        "square": "proved",
    }


def test_a_false_lemma_proves_nothing():
    assert check(citing("c", "y^2 + 1/10 >= y", FALSE, x="y")).verdict == "refuted"


def test_a_true_claim_that_rests_on_an_unproved_one_is_only_tested():
    unproved = Claim("open", "exp(x) + exp(-x) <= 2*exp(x^2/2)", obligation="a series")
    finding = check(citing("c", "exp(y) + exp(-y) <= 2*exp(y^2/2)", unproved, x="y"))
    assert finding.verdict == "tested"
    assert finding.open_goal.endswith("unproved or circular: open")
    with pytest.raises(InputError, match="no certificate"):
        finding.certificate()


def test_circular_claims_are_not_proved():
    shows = "exp(x) + exp(-x) <= 2*exp(x^2/2)"
    first = Claim("first", shows, proof=lambda proof: proof.use(second))
    second = Claim("second", shows, proof=lambda proof: proof.use(first))
    assert {finding.verdict for finding in audit([first]).values()} == {"tested"}


def test_a_case_that_was_never_met_is_not_tested(monkeypatch):
    monkeypatch.setattr(verify.judge.inquiry, "find_example", lambda *_, **__: None)
    monkeypatch.setattr(verify.judge.inquiry, "search", lambda *_, **__: SearchResult())
    assert check("x^2 >= 0").verdict == "undecided"


def test_a_slip_in_a_script_is_reported_and_stops_no_other_claim():
    findings = audit([Claim("slip", "x^2 >= 0", proof=lambda proof: proof.hav("x == x")), SQUARE])
    assert "AttributeError" in findings["slip"].open_goal
    assert (findings["slip"].verdict, findings["square"].verdict) == ("tested", "proved")


@pytest.mark.parametrize(
    ("part", "verdict"),
    [
        (Claim("b", "x^4 >= 0"), "proved"),
        (FALSE, "refuted"),
        (Claim("b", "1/x != 0"), "ill-posed"),
        (Claim("b", "x^4 >= 0", obligation="left open"), "tested"),
        (Claim("b", "x > 0", ["x < x"]), "undecided"),
    ],
)
def test_a_claim_is_the_conjunction_of_its_parts(part, verdict, tmp_path):
    finding = check(Claim("both", parts=[SQUARE, part]))
    assert finding.verdict == verdict
    if verdict in ("proved", "refuted", "ill-posed"):
        finding.save(tmp_path / "both.json")
        assert recheck(tmp_path / "both.json")[-1].verdict == verdict


def test_a_certificate_is_held_to_the_statement_under_its_id(tmp_path):
    check(SQUARE).save(path := tmp_path / "square.json")
    assert recheck(path, {"square": SQUARE})[-1].statement == SQUARE.statement
    with pytest.raises(Rejected, match="catalogue"):
        recheck(path, {"square": replace(SQUARE, shows="x^2 >= 2*x")})


def test_findings_do_not_depend_on_the_number_of_workers():
    claims = [
        FALSE,
        citing("c", "y^2 + 1 >= 2*y", SQUARE, x="y"),
        Claim("t", "x^4 + 1 > x", obligation="open"),
    ]
    alone, shared = ([f.to_json() for f in audit(claims, jobs=jobs, seed=3).values()] for jobs in (1, 2))
    assert alone == shared


def test_a_claim_that_kills_its_worker_costs_no_other():
    findings = audit([Claim("fatal", "x^2 >= 0", proof=lambda _: os._exit(1)), SQUARE], jobs=2)
    assert (findings["fatal"].verdict, findings["square"].verdict) == ("undecided", "proved")


def test_an_interrupt_keeps_the_verdicts_reached():
    def interrupt(_):
        raise KeyboardInterrupt

    findings = audit([SQUARE, Claim("slow", "x^2 >= 0", proof=interrupt), FALSE])
    assert findings.interrupted
    assert [finding.verdict for finding in findings.values()] == ["proved", "undecided", "undecided"]


def test_each_hypothesis_is_dropped_in_turn():
    needs = needed(Claim("c", "x^3 + y^2 >= 0", ["x >= 0", "y >= 0"]))
    assert {need.hypothesis: need.needed for need in needs} == {"x >= 0": True, "y >= 0": False}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: audit([SQUARE, replace(SQUARE, shows="x == x")]), "two different claims"),
        (lambda: audit([Claim("mine", "x +")]), "in mine: syntax error"),
        (lambda: audit([Claim("mine", "x == x", expected="true")]), "expected verdict"),
        (lambda: audit(["x == x"]), "expected a Claim"),
        (lambda: check("x == x", effort=0), "effort"),
        (lambda: check("x == x", given="x > 0"), "list of texts"),
        (lambda: check(SQUARE, model=Model(prior="uniform")), "its own"),
        (lambda: check(""), "statement"),
        (lambda: Claim("mine", "x > 0", (text for text in ["x > 1"])), "`given` must be a list"),
        (lambda: Claim("mine", "x > 0", model="beta(1,1)"), "`model` must be a Model"),
        (lambda: Claim("mine", "x > 0", witness={"x": "0"}), "`witness` must be an Instance"),
        (lambda: Claim("mine", "x > 0", title=None), "`title` must be text"),
        (lambda: evaluate("mu(2,1)", "uniform"), "expected a Model"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_script_that_cites_an_id_is_told_to_cite_the_claim():
    assert "paper_claim" in check(replace(SQUARE, proof=lambda proof: proof.use("lemma-E.5"))).open_goal


def test_a_witness_written_in_numbers_gives_a_certificate(tmp_path):
    finding = check(Claim("mine", "x^2 >= x*y", witness=Instance({"x": 0.1, "y": 7})))
    assert str(finding.witness) == "x = 0.1, y = 7"
    finding.save(tmp_path / "mine.json")
    assert recheck(tmp_path / "mine.json")[-1].verdict == "refuted"


def test_a_finding_has_no_truth_value():
    with pytest.raises(TypeError):
        bool(check(SQUARE))


def test_notebooks_get_typeset_formulas_and_escaped_text():
    claim = replace(SQUARE, title="<img src=x>")
    for shown in (claim, check(claim)):
        assert "<math" in shown._repr_html_()
        assert "&lt;img src=x&gt;" in shown._repr_html_()


def test_a_stored_proof_is_checked_and_a_stale_one_is_found_again():
    claim = citing("c", "y^2 + 1 >= 2*y", SQUARE, x="y")
    entries = {entry["id"]: entry for entry in check(claim).certificate()["claims"]}
    scriptless = replace(claim, proof=lambda proof: 1 / 0)
    stored = match(entries, {"c": scriptless, "square": SQUARE})
    assert audit([scriptless], stored=stored)["c"].verdict == "proved"
    assert audit([replace(scriptless, shows="y^2 + 1 >= 3*y")], stored=stored)["c"].verdict == "refuted"
    assert audit([replace(claim, shows="y^2 + 2 >= 2*y")], stored=stored)["c"].verdict == "proved"
    assert match(entries, {"c": claim, "square": replace(SQUARE, shows="x^2 >= 0")}) == {}
