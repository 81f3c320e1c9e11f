"""Gathering the evidence on many claims, and on the lemmas that their proofs cite."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from itertools import count
from typing import Any

from verify.claims.claim import Claim
from verify.judge.evidence import Evidence
from verify.judge.findings import STATEMENT_ID, index
from verify.judge.inquiry import Inquiry
from verify.judge.stored import StoredProof, match
from verify.judge.verdicts import accepted
from verify.library import lemmas
from verify.library.proof_files import LIBRARY_PROOFS, ProofFile
from verify.trusted.certificate import Checked, settle
from verify.trusted.errors import InputError
from verify.trusted.exact.validation import validate
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import elaborate
from verify.workers.backstop import Progress
from verify.workers.pool import Workers
from verify.workers.tasks import alone

_SHARE_FOR_TIGHTNESS = 0.5


class Gathering:
    """`record(id, evidence)` hears each claim's evidence whenever that grows."""

    def __init__(
        self,
        effort: int,
        seed: int,
        workers: Workers,
        progress: Progress,
        record: Callable[[str, Evidence], None],
    ) -> None:
        self.effort, self.seed, self.workers = effort, seed, workers
        self.progress, self.record = progress, record
        self.claims: dict[str, Claim] = {}
        self.evidence: dict[str, Evidence] = {}

    def admit(self, claims: Iterable[Claim]) -> None:
        for name, claim in index(claims).items():
            if name in self.claims:
                if _content(self.claims[name]) != _content(claim):
                    raise InputError(f"two different claims have the id {name}")
                continue
            self.claims[name] = claim
            try:
                if claim.expected is not None and claim.expected not in list(Verdict):
                    raise InputError(f"the expected verdict must be one of {', '.join(Verdict)}")
                if not claim.parts:
                    alone(validate, elaborate(claim.statement).setting)
            except InputError as error:
                raise error if name == STATEMENT_ID else type(error)(f"in {name}: {error}") from None

    def gather(self, stored: Mapping[str, StoredProof], background: Collection[str]) -> None:
        """Each claim's own evidence, and then that of the lemmas that turn up."""
        asked, of_library = set(self.claims), ProofFile(LIBRARY_PROOFS)

        def proof_of(name: str) -> StoredProof | None:
            if (found := stored.get(name)) is None and name not in asked and name in of_library:
                return match({name: of_library[name]}, lemmas()).get(name)
            return found

        while waiting := [c for c in self.claims.values() if not c.parts and c.id not in self.evidence]:
            # Confirming a witness is the slowest task, so those go first.
            ordered = sorted(waiting, key=lambda claim: claim.witness is None)
            tasks = {
                c.id: partial(_gather, c, self.effort, self.seed, proof_of(c.id), c.id not in background)
                for c in ordered
            }
            self._each("Judging", tasks)
            for claim in waiting:
                self.admit(self.evidence[claim.id].lemmas)

    def search(self, tightness: Collection[str]) -> None:
        """A full search on whatever is still open."""
        established = settle(accepted(self.evidence.values()))
        tasks = {}
        for name, evidence in self.evidence.items():
            if name in established:
                wanted = name in tightness and established[name].verdict == Verdict.PROVED
            else:
                wanted = not evidence.conflict
                self._withdraw(evidence, established)
                self.record(name, evidence)
            if wanted and evidence.effort < _effort_for(evidence, self.effort):
                tasks[name] = partial(_search, self.claims[name], self.effort, self.seed, evidence)
        if len(tasks) == 1:  # then it is the search itself that the workers share
            [(name, task)] = tasks.items()
            progress = partial(self.progress, "Searching")
            self._keep(name, task(partial(self.record, name), workers=self.workers, progress=progress))
        else:
            self._each("Searching", tasks)

    def _withdraw(self, evidence: Evidence, established: dict[str, Checked]) -> None:
        """A proof counts for nothing while a lemma beneath it is open."""
        if evidence.checked is not None and not evidence.conflict:
            missing = [
                name
                for name in evidence.checked.lemmas
                if getattr(established.get(name), "verdict", "") != "proved"
            ]
            lemmas = ", ".join(missing or evidence.checked.lemmas)
            evidence.open_goal = f"the proof rests on what is unproved or circular: {lemmas}"
            evidence.entry = evidence.checked = None

    def _each(self, stage: str, tasks: Mapping[str, Callable[..., Evidence]]) -> None:
        names, done = list(tasks), count(1)

        def finished(number: int, evidence: Evidence) -> None:
            self._keep(names[number], evidence)
            self.progress(stage, next(done), len(names))

        self.progress(stage, 0, len(names))
        if self.workers.cluster is None and min(len(names), self.workers.jobs) <= 1:
            for number, (name, task) in enumerate(tasks.items()):
                finished(number, alone(task, partial(self.record, name)))
            return
        batch = self.workers.run(_unwatched, list(tasks.values()), finished)
        for number in batch.lost:
            self._keep(names[number], Evidence(conflict="every worker that took this claim died"))
        if batch.interrupted:
            raise KeyboardInterrupt

    def _keep(self, name: str, evidence: Evidence) -> None:
        self.evidence[name] = evidence
        self.record(name, evidence)
        if evidence.interrupted:
            raise KeyboardInterrupt


def _gather(
    claim: Claim, effort: int, seed: int, stored: StoredProof | None, cross_check: bool, checkpoint: Any
) -> Evidence:
    return Inquiry(claim, effort, seed, checkpoint=checkpoint).gather(stored, cross_check)


def _search(
    claim: Claim, effort: int, seed: int, evidence: Evidence, checkpoint: Any, **workers: Any
) -> Evidence:
    inquiry = Inquiry(claim, effort, seed, evidence, checkpoint)
    return inquiry.look_for_counterexample(_effort_for(evidence, effort), **workers)


def _effort_for(evidence: Evidence, effort: int) -> float:
    return effort if evidence.checked is None else _SHARE_FOR_TIGHTNESS * effort


def _unwatched(task: Callable[..., Evidence]) -> Evidence:
    return task(lambda evidence: None)


def _content(claim: Claim) -> Any:
    return [part.id for part in claim.parts] if claim.parts else claim.statement
