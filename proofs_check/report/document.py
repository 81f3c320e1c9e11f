"""The audit as a JSON document."""

from dataclasses import asdict
from typing import Any

from proofs_check.notes import Caveat, Slip
from proofs_check.review import Review, count_verdicts
from verify import Finding, Model


def audit_json(review: Review) -> dict[str, Any]:
    return {
        "interrupted": review.findings.interrupted,
        **({"dynamics": _dynamics(review.dynamics)} if review.dynamics else {}),
        "results": count_verdicts(review.results),
        "amended": list(review.amendments),
        "caveats": [asdict(each) for each in review.notes(Caveat)],
        "slips": [asdict(each) for each in review.notes(Slip)],
        "unexpected": [each.claim.id for each in review.unexpected],
        "claims": [claim_json(review, each) for each in review.chosen],
        "supporting": [claim_json(review, each) for each in review.supporting],
        "graphs": {"paper": review.paper_graph, "ours": review.our_graph},
        "unused_lemmas": review.unused_lemmas,
        "missing_hypotheses": [asdict(each) for each in review.missing_hypotheses],
        "displays": [asdict(each) for each in review.displays],
        "tightness": [{"id": each.claim.id, **each.to_json()["search"]} for each in review.tightness],
        "t_star_past_horizon": review.silent_share and asdict(review.silent_share),
    }


def _dynamics(model: Model) -> dict[str, str]:
    return {"observations": model.observations, "survival": model.survival}


def claim_json(review: Review, finding: Finding) -> dict[str, Any]:
    name = finding.claim.id
    proof = review.printed.get(name)
    return finding.to_json() | {
        "printed_proof": None if proof is None else asdict(proof),
        "amendment": asdict(review.amendments[name]) if name in review.amendments else None,
        "steps": [each.claim.id for each in review.steps(name)],
        "repairs": [each.claim.id for each in review.repairs(name)],
    }
