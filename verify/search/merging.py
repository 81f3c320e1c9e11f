"""The chunks of a search, put together, with everything that is reported decided rigorously."""

from collections.abc import Iterable

from verify.search.chunks import Chunk, ChunkResult, polish
from verify.search.examples import example_of
from verify.search.local.sampler import decided
from verify.search.local.statistics import NearMiss, Statistics
from verify.search.results import SearchResult
from verify.trusted.exact.decide import Decision
from verify.trusted.exact.region import DEFAULT_WORK
from verify.trusted.language.statements import Instance
from verify.trusted.model.problem import Problem
from verify.workers.pool import Batch

_NEAR_MISS_WORK = 150_000


class MergedChunks:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.seed = problem, seed
        self.statistics = Statistics()
        self.decided: dict[str, Instance] = {}
        self.decisions: dict[str, Decision] = {}
        self.closest: list[tuple[float, Instance] | None] = [None, None]
        self.interrupted, self.lost = False, 0

    def decide(self, instance: Instance, max_work: int = DEFAULT_WORK) -> Decision:
        if (key := str(instance)) not in self.decisions:
            self.decisions[key] = decided(self.problem, instance, max_work)
        if self.decisions[key].status != "unknown":
            self.decided.setdefault(self.decisions[key].status, instance)
        return self.decisions[key]

    def add(self, batch: Batch[ChunkResult]) -> None:
        self.interrupted, self.lost = batch.interrupted, len(batch.lost)
        for result in batch.results.values():
            self._absorb(result)

    def _absorb(self, result: ChunkResult) -> None:
        self.statistics.absorb(result.statistics)
        self.decided = result.decided | self.decided

    def confirm(self, chunk: Chunk, share: float) -> None:
        """Unless there is a witness: an example, and the nearest misses. `share` scales the work."""
        if "fails" in self.decided:
            return
        misses = self.statistics.closest
        polished = polish(chunk, misses)
        self._absorb(polished)
        if "fails" in self.decided:
            return
        if "holds" not in self.decided and (example := example_of(self.problem, share)) is not None:
            self.decided["holds"] = example
        absolute, relative = (
            self._first_that_holds(tidy + rough)
            for tidy, rough in zip(polished.statistics.closest, misses, strict=True)
        )
        instances = [miss.instance for miss in (absolute, relative) if miss]
        instances += [self.decided["holds"]] if not instances and "holds" in self.decided else []
        known = [(slack, at) for at in instances if (slack := self.decide(at).slack) is not None]
        if absolute and not known:  # `decide` gives a slack for a comparison, but not for a disjunction
            known = [absolute[:2]]
        self.closest = [min(known, key=lambda pair: pair[0], default=None), relative and relative[:2]]

    def _first_that_holds(self, misses: Iterable[NearMiss]) -> NearMiss | None:
        for miss in misses:
            decision = self.decide(miss.instance, _NEAR_MISS_WORK)
            if decision.status == "holds" and (miss.slack or not decision.slack):
                return miss
        return None

    def result(self) -> SearchResult:
        found = self.decided
        settled = [status for status in ("holds", "fails", "undefined") if status in found]
        # The screen's count stands only if `decide` did not turn down every instance that it was shown.
        screened = 0 if "inadmissible" in found and not settled else len(self.statistics.seen)
        (slack, slack_at), (relative, relative_at) = (miss or (None, None) for miss in self.closest)
        return SearchResult(
            witness=found.get("fails"),
            undefined_at=found.get("undefined"),
            example=found.get("holds"),
            admissible=max(screened, "holds" in found) + len(set(settled) - {"holds"}),
            region=self.statistics.region or "the one case",
            seed=self.seed,
            smallest_slack=slack,
            slack_at=slack_at,
            relative_slack=relative,
            relative_slack_at=relative_at,
            tried=self.statistics.tried,
            suspect=None if {"fails", "undefined"} & set(found) else found.get("unknown"),
            interrupted=self.interrupted,
            lost_chunks=self.lost,
        )
