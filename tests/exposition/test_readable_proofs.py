"""A proof for a reader says only what is true, and says it briefly."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from proofs_check.catalogue import paper
from proofs_check.stored_proofs import stored_proofs
from verify import Claim, Rejected, check
from verify.exposition import CONTRADICTION, Lemma, Lines, Role, explain
from verify.exposition.lines import as_text
from verify.exposition.spelling import Speller, Unspellable
from verify.trusted.kernel.translate import translate
from verify.trusted.language import terms
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse
from verify.trusted.model.problem import elaborate

SHORT = {
    "x^2 + y^2 >= 2*x*y": [],
    "x + 1/x >= 2": ["x > 0"],
    "x*z < y*w": ["0 < x < y", "0 < z < w"],
    "a^2 + b^2 + c^2 >= a*b + b*c + c*a": [],
    "ln(1 + x) >= x/(1 + x)": ["x > 0"],
    "abs(x + y) <= abs(x) + abs(y)": [],
    "sum(j, j, 1, t) == t*(t + 1)/2": ["t >= 1"],
    "mu(t + 1, k) <= mu(t, k)": [],
    "(1 + x)^t >= 1 + t*x": ["x >= -1", "t >= 0"],
}


def explained(claim):
    return explain(claim, check(claim).certificate()["claims"][0])


def stored(name):
    return explain(paper().claims[name], stored_proofs()[name].entry)


def well_formed(lines):
    numbered = [line for line in lines if line.number is not None]
    assert [line.number for line in numbered] == list(range(1, len(numbered) + 1))
    for line in numbered:
        assert all(run.last < line.number for run in line.reason if isinstance(run, Lines))
        assert line.reason or line.role == Role.ASSUMPTION
    for line in lines:
        assert "kernel" not in line.to_json()["reason"] and "%" not in line.to_json()["reason"]
        parse(line.to_json()["formula"], frozenset(terms.called(line.formula) & {"Gamma", "Beta"}))
    return numbered


@pytest.mark.parametrize("shows", SHORT)
def test_a_short_proof_takes_a_dozen_lines_at_most(shows):
    lines = explained(Claim("statement", shows, SHORT[shows]))
    assert len(lines) <= 12
    assert well_formed(lines)[-1].formula == parse(shows)


def test_routine_algebra_is_one_line_with_its_sum_of_squares():
    [line] = explained(Claim("statement", "x + 1/x >= 2", ["x > 0"]))
    assert line.to_json()["reason"] == "from x > 0, since x*(x + 1/x - 2) == (x - 1)^2"


@pytest.mark.parametrize("shows", list(SHORT)[:4])
def test_each_identity_is_one(shows):
    lines, random = explained(Claim("statement", shows, SHORT[shows])), Random(0)
    gaps = {}
    for line in lines:
        high, low = line.formula.args[::-1] if line.formula.op[0] == "<" else line.formula.args
        gaps[f"[{line.number}]"] = terms.apply("-", high, low)
    identities = [piece for line in lines for piece in line.reason if getattr(piece, "op", "") == "=="]
    assert identities
    for identity in (terms.substitute(each, gaps) for each in identities):
        at = {name: terms.num(Fraction(random.randint(1, 999), 97)) for name in sorted(identity.free)}
        left, right = map(rational_value, terms.substitute(identity, at).args)
        assert left == right is not None


def test_each_lemma_that_the_tactics_chain_has_a_line_of_its_own():
    *used, last = explained(Claim("statement", "W(t) + mu(t, k) <= 2"))
    assert {as_text(line.formula) for line in used} == {"mu(t, k) <= 1", "W(t) <= B"}
    assert all(line.to_json()["lemmas"] for line in used)
    assert last.to_json()["uses"] == [1, 2]


def test_a_line_that_the_script_wrote_and_the_kernel_never_derived_is_not_shown():
    honest = Claim("statement", "x^2 + 1 >= 2*x")
    entry = check(honest).certificate()["claims"][0]
    lying = replace(honest, proof=lambda proof: proof.have("x^2 >= 5"))
    assert [as_text(line.formula) for line in explain(lying, entry)] == ["x^2 + 1 >= 2*x"]


def test_the_proof_of_another_statement_is_refused():
    entry = check("x^2 + 1 >= 2*x").certificate()["claims"][0]
    with pytest.raises(Rejected, match="not a proof of this statement"):
        explain(Claim("statement", "x^2 >= 2*x"), entry)


def test_a_wrong_spelling_is_caught(monkeypatch):
    speller = Speller(elaborate(Claim("statement", "x > y").statement), {})
    monkeypatch.setattr(speller, "_comparison", lambda op, poly: parse("x >= y"))
    with pytest.raises(Unspellable):
        speller.formula(translate(parse("x > y")))


def test_normal_forms_fold_back_into_the_models_quantities():
    speller = Speller(elaborate(Claim("statement", "mu(t, k) <= U(t, k)").statement), {})
    speller.learn(parse("mu(t, k) <= U(t, k)"))
    assert (
        as_text(speller.formula(speller.form(parse("2*U(t, k) > mu(t, k)^2 + 1"))))
        == "2*U(t, k) > mu(t, k)^2 + 1"
    )


def test_a_vacuous_claim_ends_in_a_contradiction():
    assert explained(Claim("statement", "x > 5", ["x > 1", "x < 0"]))[-1].formula == CONTRADICTION


def test_theorem_4_5_reads_as_its_script_does():
    lines = well_formed(stored("theorem-4.5/two-rates"))
    assert {"We may assume", "Choose r with"} <= {line.lead for line in lines}
    assert max(len(as_text(line.formula)) for line in lines) < 200
    assert "cutoff(r) <= star" in [as_text(line.formula) for line in lines]
    assert any(Lemma("theorem-4.5/one-step-bound") in line.reason for line in lines)
    assert len(lines) <= 15


def test_a_sample_of_the_papers_proofs_is_well_formed():
    for name in Random(0).sample(sorted(stored_proofs()), 12):
        last = well_formed(stored(name))[-1]
        assert last.is_claim or last.formula == CONTRADICTION, name


@pytest.mark.parametrize("text", ["k > t implies n(t,k) > 7", "optimum() >= W(t)"])
def test_a_false_premise_and_the_optimum_are_set_out(text):
    shown = str(check(text).proof)
    assert ("not k > t" in shown or "optimum()" in shown) and "kernel steps" not in shown
