"""Is this hypothesis needed?"""

from dataclasses import dataclass, replace
from math import inf

from verify.claims.claim import Claim
from verify.judge.findings import index
from verify.search.necessity import needed_hypotheses, weakenings
from verify.trusted.language.statements import Instance
from verify.workers.backstop import CutShort, Post, Progress, time_limit, watch
from verify.workers.pool import Workers


@dataclass(frozen=True)
class Need:
    """The claim fails at the `witness` once the hypothesis is dropped. With none, nothing is shown."""

    claim: str
    hypothesis: str
    witness: Instance | None
    admissible: int  # the instances that were tried without the hypothesis
    interrupted: bool = False
    stopped: str = ""  # why the search ended early or never began, other than by Ctrl-C

    @property
    def needed(self) -> bool:
        return self.witness is not None

    def __repr__(self) -> str:
        return f"{self.hypothesis}: {self.answer}"

    @property
    def answer(self) -> str:
        if self.needed:
            return f"needed; without it the claim fails at {self.witness}"
        if self.stopped:
            return f"not settled: {self.stopped}"
        return f"perhaps not needed; no counterexample in {self.admissible:,} instances without it"


def needed(
    claim: Claim,
    *,
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> list[Need]:
    """Drop each hypothesis of the claim in turn, widen each class of its model, and search."""
    parts = [part for part in index([claim]).values() if not part.parts]
    seconds, workers = time_limit(timeout), Workers(jobs, cluster)
    needs: list[Need] = []

    def work(post: Post) -> None:
        for part in parts:
            for each in needed_hypotheses(
                part.statement, effort, seed, workers=workers, progress=lambda *count: post(count)
            ):
                result = each.result
                witness = result.witness or result.undefined_at
                post(Need(part.id, each.hypothesis, witness, result.admissible, result.interrupted))
                if result.interrupted:
                    return

    def hear(news: Need | tuple[int, int]) -> None:
        if isinstance(news, Need):
            needs.append(news)
        elif progress is not None:
            progress("Dropping hypotheses", *news)

    try:
        if seconds == inf:
            work(hear)
        else:
            watch(work, seconds, hear, fresh=cluster is not None)
    except KeyboardInterrupt:
        if not (needs and needs[-1].interrupted):
            raise
    except CutShort as error:
        settled = {
            (need.claim, need.hypothesis): need for need in needs if need.needed or not need.interrupted
        }
        questions = [(part.id, hypothesis) for part in parts for hypothesis, _ in weakenings(part.statement)]
        found = [
            settled.get(question, Need(*question, None, 0, stopped=str(error))) for question in questions
        ]
        return [replace(need, interrupted=False) for need in found]
    return needs
