"""The review and its views, on a small made-up paper whose faults are known."""

import re
import subprocess
from io import StringIO
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from rich.console import Console

from proofs_check import coq_record
from proofs_check.catalogue import Catalogue
from proofs_check.displays import Display
from proofs_check.notes import Amendment, Caveat
from proofs_check.report import exports, html, listing, second_opinion, terminal, wording
from proofs_check.report.layout import HEIGHT, WIDTH, lay_out
from proofs_check.review import review
from verify import Claim, Instance
from verify.judge.findings import index

HOSTILE = r'<img src=x onerror="alert(1)"> \input{x} $a_b$ 50% #1 & ~^ `c` | *d* [e](f) γ≤λ₁² p̃ é 漢'


def true(name, kind="result", **fields):
    return Claim(name, "1 + 1 == 2", kind=kind, expected="proved", **fields)


def false(name, kind="result", **fields):
    return Claim(name, "x^3 >= 0", kind=kind, expected="refuted", witness=Instance({"x": "-1"}), **fields)


REPAIR = Claim("lemma-A.2/repaired", "x^3 >= 0", ["x >= 0"], kind="repair", mends="lemma-A.2")
CLAIMS = [
    Claim(
        "theorem-1.1",
        "y^6 >= 0",
        cites=["lemma-A.1", "lemma-A.2"],
        proof=lambda proof: proof.use(REPAIR, x="y^2"),
    ),
    true("theorem-1.2", cites=["theorem-1.1"]),
    true("theorem-1.3", cites=["lemma-A.1"]),
    true("theorem-1.4", cites=["lemma-A.4"]),
    true("theorem-1.5", cites=["lemma-A.5"]),
    true("theorem-1.6", cites=["lemma-A.3/wrong"]),
    *(true(f"theorem-1.{number}/step", "step") for number in range(1, 7)),
    true("lemma-A.1"),
    false("lemma-A.1/slip", "step", typo=True),
    true("lemma-A.1/mended", "step", mends="lemma-A.1/slip"),
    false("lemma-A.2", title=HOSTILE, comment=HOSTILE, reading=HOSTILE, source=HOSTILE),
    REPAIR,
    true("lemma-A.3"),
    false("lemma-A.3/wrong", "step"),
    true("lemma-A.3/instead", "step", mends="lemma-A.3/wrong"),
    true("lemma-A.4"),
    Claim("lemma-A.4/open", "x^2 >= 0", kind="step", expected="tested", obligation="left open"),
    true("lemma-A.5"),
    false("lemma-A.5/careless", "step"),
    Claim("lemma-A.5/careful", "x^3 >= 0", ["x >= 0"], kind="repair", mends="lemma-A.5/careless"),
    false("lemma-A.1/as-printed", "remark"),
    false("remark-b/aside", "remark"),
]
NOTES = (Amendment("lemma-A.1", "For [-all-] {+positive+} x it holds.", "lemma-A.1/as-printed"),)
CATALOGUE = Catalogue(
    index(CLAIMS), (Display("lemma-A.3", HOSTILE, "imprecise", reason=HOSTILE),), notes=NOTES
)


@pytest.fixture(scope="module")
def found():
    return review(catalogue=CATALOGUE)


def test_a_fault_travels_along_citations_and_a_typo_does_not(found):
    assert not found.unexpected
    assert {name: proof.standing for name, proof in found.printed.items()} == {
        "theorem-1.1": "fails",
        "theorem-1.2": "inherits a fault",
        "theorem-1.3": "stands",
        "theorem-1.4": "no fault found",
        "theorem-1.5": "stands",
        "theorem-1.6": "inherits a fault",
        "lemma-A.5": "has a minor gap",
        "lemma-A.1": "stands",
        "lemma-A.2": "fails",
        "lemma-A.3": "fails",
        "lemma-A.4": "no fault found",
    }
    assert found.printed["theorem-1.1"].false_lemmas == ("lemma-A.2",)
    assert found.printed["lemma-A.3"].fails_at == ("lemma-A.3/wrong",)


def test_one_result_alone_gets_the_same_standing(found):
    for name in ("theorem-1.2", "theorem-1.3", "theorem-1.5", "theorem-1.6"):
        assert review([name], CATALOGUE).printed[name] == found.printed[name]
    assert review(["lemma-A.2"], CATALOGUE).used_by("lemma-A.2") == ["theorem-1.1", "theorem-1.2"]


def test_circular_printed_proofs_fail():
    claims = [true("lemma-A.1", cites=["lemma-A.2"]), true("lemma-A.2", cites=["lemma-A.1"])]
    circular = review(catalogue=Catalogue(index(claims)))
    assert {proof.standing for proof in circular.printed.values()} == {"fails"}
    assert "circular" in html.page(circular)


def test_our_proof_rests_on_the_repair_and_not_on_the_false_lemma(found):
    assert found.our_graph["theorem-1.1"] == ("lemma-A.2/repaired",)


def test_unused_lemmas_missing_hypotheses_and_repairs_are_computed(found):
    assert found.unused_lemmas == ["lemma-A.3"]
    assert [(m.without, m.hypotheses, m.needed) for m in found.missing_hypotheses] == [
        ("lemma-A.2", ("x >= 0",), True),
        ("lemma-A.5/careless", ("x >= 0",), True),
    ]
    assert wording.repair(found, "lemma-A.2") == "Corrected by lemma-A.2/repaired (proved)."
    assert wording.repair(found, "remark-b/aside") == wording.NO_REPAIR


def test_results_are_grouped_and_ordered_by_consequence(found):
    groups = {group.key: [each.claim.id for each in group.findings] for group in wording.groups(found)}
    assert groups["false"] == ["lemma-A.2"]
    assert groups["amended"] == ["lemma-A.1"]
    assert groups["minor"] == ["lemma-A.5"]
    assert groups["broken"] == ["theorem-1.1", "theorem-1.2", "theorem-1.6", "lemma-A.3"]


def test_an_amendment_is_counted_and_marked_in_every_format(found):
    assert wording.amended(found) == "1 is proved only as amended."
    assert "For ~~all~~ <ins>positive</ins> x" in exports.as_markdown(found)
    assert r"For \struck{all} {\bfseries\boldmath positive} x" in exports.as_latex(found)
    assert "For <del>all</del> <ins>positive</ins> x" in html.page(found)
    assert wording.repair(found, "lemma-A.1/as-printed") == "Corrected by lemma-A.1 (proved)."


def test_a_note_is_dropped_when_its_verdict_has_changed():
    claims = [true("lemma-A.1"), Claim("lemma-A.1/aside", "1 + 1 == 2", kind="remark", expected="refuted")]
    notes = (
        Caveat("lemma-A.1", "Here", "It fails.", ["lemma-A.1/aside"]),
        Caveat("lemma-A.1", "There", "So."),
    )
    assert review(catalogue=Catalogue(index(claims), notes=notes)).notes(Caveat) == [notes[1]]


def test_ones_own_claims_get_their_proofs_in_every_format():
    own = review(
        catalogue=Catalogue(index([Claim("mine", "x + 1/x >= 2", ["x > 0"])]), files=(Path("my.py"),))
    )
    assert "{(x-1)}^{2}" in exports.as_markdown(own)
    assert "{(x-1)}^{2}" in exports.as_latex(own).replace(" ", "")
    assert 'class="proof"' in html.page(own)


def test_the_terminal_report_fits_80_columns(found):
    listing.print_audit(terminal.Page(Console(file=(out := StringIO()), width=80)), found, every_claim=True)
    assert max(map(len, out.getvalue().splitlines())) <= 80
    assert re.search(r"^theorem-1\.1 +proved +fails", out.getvalue(), re.MULTILINE)


def test_no_two_nodes_overlap_and_arrows_point_right():
    layout = lay_out({"d": ("a", "b", "c"), "c": ("b",), "b": ("a",), "e": ("a",), "g": ("f",), "alone": ()})
    places = list(layout.nodes.values())
    assert len(places) == 8
    assert all(
        abs(x - u) >= WIDTH or abs(y - v) >= HEIGHT for i, (x, y) in enumerate(places) for u, v in places[:i]
    )
    assert all(route[0][0] < route[-1][0] for route in layout.routes.values())


def test_text_stays_text_in_markdown(found):
    rendered = MarkdownIt().enable("table").render(exports.as_markdown(found, complete=True))
    assert not re.search(r"<(img|em|a )|\*\*", rendered)
    assert "<td>" + MarkdownIt().utils.escapeHtml(HOSTILE) + "</td>" in rendered


def test_text_stays_text_in_latex(found, program, tmp_path):
    (tmp_path / "findings.tex").write_text(source := exports.as_latex(found, complete=True))
    done = subprocess.run(
        [program("pdflatex"), "-halt-on-error", "findings.tex"],
        cwd=tmp_path,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, done.stdout[-2000:]
    assert source.isascii() and r"\input" not in source


def test_text_stays_text_in_the_page(found, browser):
    page = browser.new_page()
    page.set_content(html.page(found))
    assert page.locator("img, script").count() == 0
    assert page.locator('[id="lemma-A.2"]').inner_text() == f"Lemma A.2: {HOSTILE}"


@pytest.mark.parametrize(
    ("standing", "said"),
    [
        (coq_record.Standing("accepted", "proved"), "This verdict was also checked by Coq."),
        (coq_record.Standing("accepted", "refuted"), ""),
        (coq_record.Standing("changed"), "The claim has changed since the Coq run."),
    ],
)
def test_coq_is_named_only_where_it_agrees(found, monkeypatch, standing, said):
    monkeypatch.setattr(coq_record, "standing", lambda claim: standing)
    assert second_opinion.on_claim(found, found.findings["theorem-1.1"]) == said
