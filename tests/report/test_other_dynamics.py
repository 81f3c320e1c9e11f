"""What becomes of a claim when the observations or the survival change."""

import json
from io import StringIO
from pathlib import Path

import pytest
from rich.console import Console

from proofs_check.catalogue import Catalogue, is_numbered, paper
from proofs_check.notes import Carrying
from proofs_check.other_dynamics import carry, renamed
from proofs_check.report import exports, listing, terminal
from proofs_check.report.document import audit_json
from proofs_check.review import review_in
from verify import Claim, Model
from verify.judge.findings import index
from verify.judge.recheck import recheck_claim

SQUARED, DOUBLED = Model(survival="(1-p)^2"), Model(observations="2*t")
ONLY_HERE = Claim("only-here", "alive(2) + mean(1) == 1", kind="extension")
ANYWHERE = Claim("anywhere", "alive(2) <= 1", kind="extension")
CLAIMS = [
    Claim("needs-the-old", "alive(2) + mean(1) >= 1", proof=lambda proof: proof.use(ONLY_HERE)),
    Claim("survives", "alive(2) < 2", proof=lambda proof: proof.use(ANYWHERE)),
    Claim("by-hand", "expect((1 - p)^(t - 1)) >= 0", ["t >= 1"]),
    Claim("algebra", "x^2 >= 0"),
]


def own(claims):
    return Catalogue(index(claims), files=(Path("mine.py"),))


@pytest.fixture(scope="module")
def found():
    return review_in(SQUARED, [], own(CLAIMS))


def test_a_proof_that_needs_the_old_dynamics_does_not_pass(found):
    assert {each.claim.id: each.verdict for each in found.chosen} == {
        "needs-the-old": "refuted",
        "survives": "proved",
        "by-hand": "undecided",
        "algebra": "proved",
    }
    assert "spell out the paper's dynamics" in found.findings["by-hand"].evidence


def test_every_report_names_the_model(found):
    listing.print_audit(terminal.Page(Console(file=(out := StringIO()), width=80)), found, every_claim=False)
    assert "Do not hold in this model\n  refuted   needs-the-old" in out.getvalue()
    assert "survival (1-p)^2" in exports.as_markdown(found)
    document = json.loads(json.dumps(audit_json(found)))
    assert (document["dynamics"]["survival"], document["unexpected"]) == ("(1-p)^2", [])


def test_its_certificate_does_not_pass_for_one_of_the_original_claim(found):
    certificate = renamed(found.findings["survives"].certificate(), found.ids)
    subject = recheck_claim(certificate, index(CLAIMS))[-1]
    assert (subject.id, subject.statement.model.survival) == ("survives@other-dynamics", "(1-p)^2")


@pytest.mark.parametrize(
    ("shows", "dynamics"),
    [
        ("E((1 - p)*s(p), t, k) <= 1", SQUARED),
        ("alive(t + 1) == alive(t)*(1 - mean(t))", SQUARED),
        ("sum(n(t, j), j, 0, t) == alive(t)", DOUBLED),
        ("n(t, k) == binomial(t, k)*h(1, t, k)", DOUBLED),
        ("expect(s(p)^k*(1 - s(p))^(t - k)) >= 0", DOUBLED),
    ],
)
def test_a_formula_that_spells_out_what_changes_is_withheld(shows, dynamics):
    catalogue = own([Claim("mine", shows)])
    assert set(carry(catalogue, [], dynamics).withheld) == {"mine"}
    assert not carry(catalogue, [], DOUBLED if dynamics is SQUARED else SQUARED).withheld


@pytest.mark.parametrize("dynamics", [SQUARED, DOUBLED])
def test_a_result_of_the_paper_is_withheld_only_where_a_note_says_so(dynamics):
    withheld = set(filter(is_numbered, carry(paper(), [], dynamics).withheld))
    assert withheld == {note.result for note in paper().noted(Carrying) if not note.is_possible}


def test_the_counts_run_up_to_the_observations():
    claim = carry(paper(), ["lemma-E.5"], DOUBLED).catalogue.claims["lemma-E.5/monotone-in-k"]
    assert (list(claim.given), claim.model.observations) == (["k < observations(t)"], "2*t")
