"""One audit of the whole paper, and all that must hold of it."""

import json
import re
import subprocess
from io import StringIO
from pathlib import Path

import pytest
from rich.console import Console

from proofs_check import audit_paper
from proofs_check.catalogue import is_numbered, paper, root
from proofs_check.notes import Account, Amendment, Caveat, Slip
from proofs_check.report import exports, html, listing, terminal, wording
from proofs_check.report.document import audit_json
from proofs_check.report.proofs import Proofs
from proofs_check.stored_proofs import stored_proofs
from verify.judge.findings import FAULTY
from verify.trusted.model.quantities import COMPUTED

RENEW = "run `make findings`"


@pytest.fixture(scope="module")
def review():
    return audit_paper(jobs=2)


@pytest.fixture(scope="module")
def proofs(review):
    return Proofs(review.findings, jobs=2)


@pytest.fixture(scope="module")
def report(review, proofs, tmp_path_factory):
    (path := tmp_path_factory.mktemp("report") / "report.html").write_text(html.page(review, proofs))
    return path


def test_every_verdict_is_the_expected_one(review):
    assert review.unexpected == []
    assert len(review.results) == 22
    assert all(is_numbered(each.claim.id) for each in review.results)


def test_mpmath_confirms_every_witness(review):
    """What only an algorithm can compute has no definition for mpmath to follow."""
    witnessed = [each for each in review.chosen if each.witness is not None]
    witnessed = [each for each in witnessed if not any(f"{name}(" in each.claim.shows for name in COMPUTED)]
    assert witnessed
    assert [each.claim.id for each in witnessed if not each.confirmation.startswith("by mpmath")] == []


def test_every_reference_leads_to_a_claim():
    claims = paper().claims
    named = [name for claim in claims.values() for name in (*claim.cites, claim.mends)]
    named += [display.claim for display in paper().displays]
    assert {name for name in named if name and name not in claims} == set()
    assert all(is_numbered(root(claim.id)) for claim in claims.values() if claim.kind == "step")


def test_whatever_fails_has_a_proved_correction(review):
    failing = [each for each in review.results if each.verdict in FAULTY] + review.failed_remarks
    for each in failing:
        assert "proved" in [repair.verdict for repair in review.repairs(each.claim.id)], each.claim.id
    assert all(review.repairs(each.claim.id) for each in review.typos)


def test_the_headline_bounds_hold_without_the_false_lemma(review):
    for name in ("theorem-4.3", "theorem-4.5"):
        assert review.findings[name].verdict == "proved"
        assert review.printed[name].broken
        assert name in review.used_by("lemma-E.8")


def test_the_findings_page_is_the_audits_output(review):
    committed = (Path(__file__).parents[2] / "docs" / "findings.md").read_text()
    assert committed == exports.as_markdown(review), RENEW
    assert len(committed.split()) < 3000


def test_the_labels_are_fair(review):
    standing = {name: proof.standing for name, proof in review.printed.items()}
    assert {name for name in standing if standing[name] == "has a minor gap"} == {
        "proposition-E.4",
        "proposition-E.10",
        "lemma-E.12",
    }
    assert {standing[f"lemma-F.{number}"] for number in (2, 3, 4)} == {"inherits a fault"}
    assert not any("proposition-E.4" in proof.inherits_from for proof in review.printed.values())
    assert len(review.amendments) == 8
    assert all(review.findings[each.as_printed].verdict in FAULTY for each in review.amendments.values())


def test_every_note_is_borne_out_and_every_typo_has_one(review):
    for kind in (Account, Amendment, Caveat, Slip):
        assert review.notes(kind) == paper().noted(kind)
    named = {name for note in paper().notes for name in getattr(note, "claims", ())}
    assert named <= set(review.findings)
    assert {each.claim for each in review.notes(Slip)} - {""} == {each.claim.id for each in review.typos}


def test_every_proof_can_be_read(review, proofs):
    lengths = {name: len(proof.lines) for name in review.findings if (proof := proofs.own(name))}
    assert [name for name in lengths if "kernel" in proofs.own(name).lines[-1].to_json()["reason"]] == []
    assert 15 < len(proofs.real("lemma-E.8/repaired").lines) < 45
    assert lengths["theorem-4.5/two-rates"] + lengths["theorem-4.5/one-step-bound"] < 45


def test_the_stored_proofs_are_up_to_date(review):
    proved = [each for each in review.chosen if each.verdict in ("proved", "vacuous")]
    entries = [each.certificate()["claims"][0] for each in proved]
    stored = {name: proof.entry for name, proof in stored_proofs().items()}
    assert [
        entry["id"] for entry in entries if "proof" in entry and stored.get(entry["id"]) != entry
    ] == [], RENEW


def test_the_json_is_strict_and_closed_under_lemmas(review):
    document = json.loads(json.dumps(audit_json(review), allow_nan=False))
    verdicts = {claim["id"]: claim["verdict"] for claim in document["claims"] + document["supporting"]}
    beneath = {
        name for claim in document["claims"] if claim["verdict"] == "proved" for name in claim["rests_on"]
    }
    assert {verdicts[name] for name in beneath} == {"proved"}


def test_the_terminal_report_fits_80_columns(review):
    listing.print_audit(terminal.Page(Console(file=(out := StringIO()), width=80)), review, every_claim=False)
    assert [line for line in out.getvalue().splitlines() if len(line) > 80] == []


@pytest.mark.parametrize("complete", [False, True])
def test_the_latex_compiles(review, proofs, program, tmp_path, complete):
    (tmp_path / "findings.tex").write_text(source := exports.as_latex(review, complete, proofs))
    words = [program("pdflatex"), "-halt-on-error", "findings.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.search(r"U\+[0-9A-F]{4}", source)
    if not complete:
        assert int(re.search(rb"\((\d+) pages", done.stdout)[1]) <= 12
        assert b"Overfull" not in done.stdout
        assert not re.findall(r"\\text\{(star|slope|th|later|low|high)\}|l_\{[12]\}", source)


TOO_WIDE = """[...document.querySelectorAll('main p, main li, main td')]
    .filter(e => e.checkVisibility() && e.scrollWidth > e.clientWidth + 2)
    .map(e => e.innerText.slice(0, 60))"""


@pytest.mark.parametrize("width", [1280, 390])
def test_the_page_works_offline_in_a_browser(review, report, browser, width):
    page, requests = browser.new_page(viewport={"width": width, "height": 800}, offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert page.evaluate("document.fonts.ready.then(all => [...all].map(font => font.status))") == ["loaded"]
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3

    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    links = page.evaluate(
        "[...document.querySelectorAll('a')].map(e => decodeURIComponent(e.getAttribute('href')))"
    )
    assert len(ids) == len(set(ids))
    assert set(review.ids) <= set(ids)
    assert {link[1:] for link in links} <= set(ids)
    assert page.evaluate(TOO_WIDE) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width

    step = review.printed["lemma-E.8"].fails_at[-1]
    assert not page.locator(f'[id="{step}"]').is_visible()
    page.locator(f'.links a[href="#{step}"]').click()
    numerator, denominator = page.locator('[id="lemma-E.8"] ~ .shows mfrac').first.locator("> *").all()
    assert page.locator(f'[id="{step}"]').is_visible()
    assert numerator.bounding_box()["y"] < denominator.bounding_box()["y"]


def test_the_page_prints_briefly_with_nothing_folded_or_cut(report, browser):
    page = browser.new_page(viewport={"width": 670, "height": 900})
    page.goto(report.as_uri())
    page.emulate_media(media="print")
    assert page.locator("details:visible").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 670
    assert len(re.findall(rb"/Type /Page\b(?!s)", page.pdf(format="A4"))) <= 20


def test_the_readme_gives_the_computed_counts(review):
    assert wording.tally(review.results, "result") in (Path(__file__).parents[2] / "README.md").read_text()
