"""What the last run of Coq says of a finding."""

from proofs_check import coq_record
from proofs_check.review import Review
from verify import Finding


def _standing(review: Review, finding: Finding) -> coq_record.Standing:
    is_the_papers = not review.catalogue.files and review.dynamics is None
    return coq_record.standing(finding.claim) if is_the_papers else coq_record.Standing("absent")


def _agrees(standing: coq_record.Standing, finding: Finding) -> bool:
    return standing.status == "accepted" and standing.verdict == finding.verdict


def on_claim(review: Review, finding: Finding) -> str:
    standing = _standing(review, finding)
    if _agrees(standing, finding):
        assumed = f", assuming {', '.join(standing.hypotheses)}" * bool(standing.hypotheses)
        return f"This verdict was also checked by Coq{assumed}."
    if standing.status == "refused":
        return f"Not exported to Coq: {standing.reason}"
    return "The claim has changed since the Coq run." if standing.status == "changed" else ""


def on_results(review: Review) -> str:
    standings = [(_standing(review, each), each) for each in review.results]
    count = sum(_agrees(standing, each) and not standing.hypotheses for standing, each in standings)
    return f"Coq has also checked {count} of these {len(standings)} verdicts." if count else ""
