"""Is this hypothesis needed?"""

from dataclasses import dataclass
from functools import partial

from verify.claims.claim import Claim
from verify.judge.findings import index
from verify.search.necessity import needed_hypotheses
from verify.trusted.language.statements import Instance
from verify.workers.backstop import Progress
from verify.workers.pool import Workers


@dataclass(frozen=True)
class Need:
    """The claim fails at the `witness` once the hypothesis is dropped. With none, nothing is shown."""

    claim: str
    hypothesis: str
    witness: Instance | None
    admissible: int  # the instances that were tried without the hypothesis
    interrupted: bool = False

    @property
    def needed(self) -> bool:
        return self.witness is not None

    def __repr__(self) -> str:
        return f"{self.hypothesis}: {self.answer}"

    @property
    def answer(self) -> str:
        if self.needed:
            return f"needed; without it the claim fails at {self.witness}"
        return f"perhaps not needed; no counterexample in {self.admissible:,} instances without it"


def needed(
    claim: Claim,
    *,
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    progress: Progress | None = None,
) -> list[Need]:
    """Drop each hypothesis of the claim in turn, widen each class of its model, and search."""
    report = None if progress is None else partial(progress, "Dropping hypotheses")
    needs = []
    for part in index([claim]).values():
        if part.parts:
            continue
        for each in needed_hypotheses(
            part.statement, effort, seed, workers=Workers(jobs, cluster), progress=report
        ):
            result = each.result
            witness = result.witness or result.undefined_at
            needs.append(Need(part.id, each.hypothesis, witness, result.admissible, result.interrupted))
        if needs and needs[-1].interrupted:
            break
    return needs
