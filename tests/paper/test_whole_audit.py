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
from proofs_check.report import exports, html, listing, terminal, wording
from proofs_check.report.document import audit_json
from proofs_check.stored_proofs import stored_proofs
from verify.judge.findings import FAULTY
from verify.trusted.model.quantities import COMPUTED

RENEW = "run `make findings`"


@pytest.fixture(scope="module")
def review():
    return audit_paper(jobs=2)


@pytest.fixture(scope="module")
def report(review, tmp_path_factory):
    (path := tmp_path_factory.mktemp("report") / "report.html").write_text(html.page(review))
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
    def portable(text):
        """Floats steer the search for the least slack, so where it ends may differ by machine."""
        return re.sub(r"^(\| `.*?` \|).*", r"\1", text, flags=re.MULTILINE)

    committed = (Path(__file__).parents[2] / "docs" / "findings.md").read_text()
    assert portable(committed) == portable(exports.as_markdown(review)), RENEW


def test_the_stored_proofs_are_up_to_date(review):
    proved = [each for each in review.chosen if each.verdict in ("proved", "vacuous")]
    entries = [each.certificate()["claims"][0] for each in proved]
    stored = {name: proof.entry for name, proof in stored_proofs().items()}
    assert [
        entry["id"] for entry in entries if "proof" in entry and stored.get(entry["id"]) != entry
    ] == [], RENEW


def test_the_json_is_strict_and_closed_under_lemmas(review):
    document = json.loads(json.dumps(audit_json(review), allow_nan=False))
    verdicts = {claim["id"]: claim["verdict"] for claim in document["claims"]}
    beneath = {
        name for claim in document["claims"] if claim["verdict"] == "proved" for name in claim["rests_on"]
    }
    assert {verdicts[name] for name in beneath} == {"proved"}


def test_the_terminal_report_fits_80_columns(review):
    listing.print_audit(terminal.Page(Console(file=(out := StringIO()), width=80)), review, every_claim=False)
    assert [line for line in out.getvalue().splitlines() if len(line) > 80] == []


def test_the_latex_compiles(review, program, tmp_path):
    (tmp_path / "findings.tex").write_text(source := exports.as_latex(review))
    words = [program("pdflatex"), "-halt-on-error", "findings.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.search(r"U\+[0-9A-F]{4}", source)


@pytest.mark.parametrize("width", [1280, 375])
def test_the_page_works_offline_in_a_browser(review, report, browser, width):
    page, requests = browser.new_page(viewport={"width": width, "height": 800}, offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    assert requests == [report.as_uri()]
    if width > 1000:
        assert page.locator(".summary").evaluate("e => e.getBoundingClientRect().bottom") <= 800

    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(e => e.id)")
    links = page.evaluate(
        "[...document.querySelectorAll('a')].map(e => decodeURIComponent(e.getAttribute('href')))"
    )
    assert len(ids) == len(set(ids))
    assert set(review.ids) <= set(ids)
    assert {link[1:] for link in links} <= set(ids)

    page.locator('svg a[href="#lemma-E.8"]').first.click()
    assert abs(page.locator('[id="lemma-E.8"]').bounding_box()["y"]) < 50
    numerator, denominator = page.locator('[id="lemma-E.8"] .shows mfrac').first.locator("> *").all()
    assert numerator.bounding_box()["y"] < denominator.bounding_box()["y"]

    page.evaluate("document.querySelectorAll('details').forEach(e => e.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_readme_gives_the_computed_counts(review):
    assert wording.tally(review.results, "result") in (Path(__file__).parents[2] / "README.md").read_text()
