"""What the erratum and the complete record share."""

from collections.abc import Callable, Iterator

from proofs_check.graphs import Standing
from proofs_check.notes import Amendment
from proofs_check.report import wording
from proofs_check.report.blocks import (
    Badge,
    Block,
    Bold,
    Deleted,
    Heading,
    Inline,
    Inserted,
    Link,
    Paragraph,
    Table,
    Text,
    noted,
)
from proofs_check.report.documents import statements
from proofs_check.report.proofs import Proofs
from proofs_check.review import Review
from verify import Finding, Verdict
from verify.judge.findings import FAULTY
from verify.trusted.model.setting import parse_model

_KEY = {
    "$B$, $n_k^t$, $n^t$": "Sizes are shares of the initial pool, which is large: $N=1$.",
    r"$n_{\ge k}^t$, $\Delta_k^t$": "The share with $k$ positives or more, and that treated with $k$.",
    r"$\mathbb{E}[f]$, $\mathcal{P}_0$": "The mean under the prior, and any multiple of its density.",
    "$w_k^t(p)$": r"$(1-p)^{t-1}\tilde{p}^k(1-\tilde{p})^{t-k}$, the chance of one history.",
    "$h_k^t[f]$": r"$\mathbb{E}[w_k^t(p)f(p)]$, so that $\mathbb{E}_k^t[f]=h_k^t[f]/h_k^t[1]$.",
    r"$\delta(x)$": "A point mass at $p=x$.",
    r"$R^t_{\mathrm{strict}}$, $R^t$": "The ranking risk as printed, and with ties counting half.",
    r"$\mathrm{Pr}_>^t$, $\mathrm{Pr}_=^t$": "The chance that the first shows more positives, or as many.",
    r"$\mathbb{E}_\le[f]$": r"$\mathbb{E}[f\cdot\mathbb{I}[p_1\le p_2]]$, for two draws from the prior.",
    r"$\mathbb{E}_\le^t[f]$": r"The mean over active pairs, given $p_1\le p_2$.",
    "$[3]$": "In a proof, the larger side of line (3) less its smaller side.",
}
_TONES = {
    Standing.STANDS: "true",
    Standing.MINOR: "minor",
    Standing.FAILS: "broken",
    Standing.INHERITS: "broken",
}


def notation_key() -> Iterator[Block]:
    yield Heading(2, "Notation", "report:notation")
    yield Paragraph(
        [
            "The symbols are the paper's, with these additions. A cell is the group that is active at one "
            "time with one number of positives. Times and counts are whole numbers in their ranges, and a "
            "cell whose mean is taken is not empty. Each line of a proof is a formula that the kernel "
            "derived."
        ]
    )
    yield Table(("Symbol", "Meaning"), [list(map(noted, row)) for row in _KEY.items()], (0.2, 0.8))


def verdict_badge(review: Review, finding: Finding) -> Badge:
    tone = "false" if finding.verdict in FAULTY else "true" if finding.verdict == Verdict.PROVED else "open"
    return Badge(wording.label(review, finding), "broken" if finding.claim.id in review.amendments else tone)


def standing_badge(standing: Standing) -> Badge:
    return Badge(standing, _TONES.get(standing, "open"))


def marked(amendment: Amendment) -> list[Inline]:
    return [{"-": Deleted, "+": Inserted, "": str}[mark](text) for mark, text in amendment.pieces()]


def link(review: Review, name: str, text: str = "") -> Inline:
    """To the claim in the complete record."""
    return Link(text or wording.name(name), name) if name in review.findings else text or wording.name(name)


def is_ours(review: Review, name: str) -> bool:
    return not (review.catalogue.files and name in review.ids)


def proof_blocks(
    review: Review, proofs: Proofs, name: str, cite: Callable[[str], Inline], lead: Text = ()
) -> list[Block]:
    """A claim's statement, then its proof."""
    claim, proof, ours = review.findings[name].claim, proofs.real(name), is_ours(review, name)
    blocks = statements.statement(claim, ours, lead, proof)
    if proof is not None:
        # The key to the notation holds only under the paper's dynamics.
        keyed = review.dynamics is None and parse_model(claim.model).standard_dynamics
        blocks += [Paragraph([Bold("Proof.")]), statements.proof_text(proof, ours, cite, keyed)]
    return blocks
