"""In Jupyter, claims, findings, proofs and values are mathematics."""

from verify import Claim, check, evaluate
from verify.symbols import a, b


def test_a_claim_its_finding_and_its_proof():
    claim = Claim("<mine>", a**2 + b**2 >= 2 * a * b)
    finding = check(claim)
    proof = finding.proof
    for shown in (claim, finding, proof):
        assert "<math" in shown._repr_html_() and "&lt;mine&gt;" in shown._repr_html_()
    assert claim.shows in repr(proof).splitlines()[len(proof.lines) - 1]


def test_values():
    shown = [evaluate(text)._repr_latex_() for text in ("3", "x/2", "1/10^9")]
    assert shown == ["$3$", r"$\frac{x}{2}$", r"$\frac{1}{1000000000} \approx 1 \cdot 10^{-9}$"]
