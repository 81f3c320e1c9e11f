"""From claims to verdicts. Only what the kernel establishes is proved, refuted, vacuous or ill-posed."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import cloudpickle

from verify.claims.claim import Claim
from verify.judge.evidence import Evidence, Inquiry
from verify.judge.findings import SETTLED, Audit, Finding, index
from verify.judge.stored import StoredProof
from verify.trusted.certificate import Checked, check_entry, settle
from verify.trusted.errors import InputError
from verify.trusted.exact.validation import validate
from verify.trusted.language.statements import Model
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import elaborate
from verify.workers.pool import Workers

Progress = Callable[[str, int, int], None]
STATEMENT_ID = "statement"
_SHARE_FOR_TIGHTNESS = 0.5


def audit(
    claims: Iterable[Claim],
    *,
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    tightness: Collection[str] = (),
    stored: Mapping[str, StoredProof] | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Judge the claims, their parts, and the lemmas that their proofs cite.

    `effort` multiplies the work of each search. The claims named in `tightness` are searched even when
    proved, for their smallest slack. A `stored` proof is put to the kernel before a claim's script is run.
    The result does not depend on `jobs`, nor on the Dask `cluster`. Ctrl-C returns what is known by then,
    with `interrupted` set.
    """
    for name, value, least in (("effort", effort, 1), ("seed", seed, 0)):
        if type(value) is not int or value < least:
            raise InputError(f"{name} must be a whole number, at least {least}")
    hearing = _Hearing(effort, seed, Workers(jobs, cluster), progress or (lambda stage, done, total: None))
    hearing.admit([claims] if isinstance(claims, Claim) else claims)
    try:
        hearing.gather(stored or {})
        hearing.search(tightness)
    except KeyboardInterrupt:
        return Audit(hearing.findings(), interrupted=True)
    return Audit(hearing.findings())


def check(
    statement: str | Claim,
    given: Sequence[str] = (),
    *,
    model: Model = Model(),  # noqa: B008 (frozen)
    integers: Sequence[str] = (),
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
) -> Finding:
    """Prove or refute one statement, given as text or as a Claim."""
    if not isinstance(statement, Claim):
        if not (isinstance(statement, str) and statement.strip()):
            raise InputError("the statement must be a Claim, or text such as 'x^2 >= 0'")
        statement = Claim(STATEMENT_ID, statement, given, model, integers)
    elif given or integers or model != Model():
        raise InputError("a Claim carries its own hypotheses and model")
    return audit([statement], effort=effort, seed=seed, jobs=jobs, cluster=cluster)[statement.id]


class _Hearing:
    def __init__(self, effort: int, seed: int, workers: Workers, progress: Progress) -> None:
        self.effort, self.seed, self.workers, self.progress = effort, seed, workers, progress
        self.claims: dict[str, Claim] = {}
        self.evidence: dict[str, Evidence] = {}

    def admit(self, claims: Iterable[Claim]) -> None:
        for name, claim in index(claims).items():
            known = self.claims.setdefault(name, claim)
            if _content(known) != _content(claim):
                raise InputError(f"two different claims have the id {name}")
            try:
                if claim.expected is not None and claim.expected not in list(Verdict):
                    raise InputError(f"the expected verdict must be one of {', '.join(Verdict)}")
                if not claim.parts:
                    validate(elaborate(claim.statement).setting, {})
            except InputError as error:
                raise error if name == STATEMENT_ID else type(error)(f"in {name}: {error}") from None

    def gather(self, stored: Mapping[str, StoredProof]) -> None:
        """Each claim's own evidence, and then that of the lemmas that turn up."""
        while waiting := [c for c in self.claims.values() if not c.parts and c.id not in self.evidence]:
            # Confirming a witness is the slowest task, so those go first.
            ordered = sorted(waiting, key=lambda claim: claim.witness is None)
            tasks = {c.id: partial(_gather, c, self.effort, self.seed, stored.get(c.id)) for c in ordered}
            self._each("Judging", tasks)
            for claim in waiting:
                self.admit(self.evidence[claim.id].lemmas)

    def search(self, tightness: Collection[str]) -> None:
        """A full search on whatever is still open."""
        established = settle(self._checked())
        tasks = {}
        for name, evidence in self.evidence.items():
            if name in established:
                wanted = name in tightness and established[name].verdict == Verdict.PROVED
            else:
                wanted = not evidence.conflict
                self._withdraw(evidence, established)
            if wanted and (evidence.search is None or self.effort > 1):
                tasks[name] = partial(_search, self.claims[name], self.effort, self.seed, evidence)
        if len(tasks) == 1:  # then it is the search itself that the workers share
            [(name, task)] = tasks.items()
            self._keep(name, task(workers=self.workers, progress=partial(self.progress, "Searching")))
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

    def _each(self, stage: str, tasks: Mapping[str, Callable[[], Evidence]]) -> None:
        names, done = list(tasks), count(1)

        def finished(number: int, evidence: Evidence) -> None:
            self._keep(names[number], evidence)
            self.progress(stage, next(done), len(names))

        self.progress(stage, 0, len(names))
        if self.workers.cluster is None and min(len(names), self.workers.jobs) <= 1:
            for number, task in enumerate(tasks.values()):
                finished(number, task())
            return
        packed = [cloudpickle.dumps(task) for task in tasks.values()]
        batch = self.workers.run(
            _work, packed, lambda number, data: finished(number, cloudpickle.loads(data))
        )
        for number in batch.lost:
            self.evidence[names[number]] = Evidence(conflict="every worker that took this claim died")
        if batch.interrupted:
            raise KeyboardInterrupt

    def _keep(self, name: str, evidence: Evidence) -> None:
        self.evidence[name] = evidence
        if evidence.interrupted:
            raise KeyboardInterrupt

    def _checked(self) -> list[Checked]:
        return [
            each.checked for each in self.evidence.values() if each.checked is not None and not each.conflict
        ]

    def findings(self) -> dict[str, Finding]:
        checked = self._checked()
        established = settle(checked)
        entries = {name: self.evidence[name].entry for name in established}
        found: dict[str, Finding] = {}

        def judged(claim: Claim) -> Finding:
            if claim.id not in found:
                if claim.parts:
                    finding = _of_parts(claim, [judged(part) for part in claim.parts])
                    if finding.verdict in SETTLED:
                        entry = {
                            "id": claim.id,
                            "verdict": finding.verdict.value,
                            "parts": list(finding.rests_on),
                        }
                        checked.append(check_entry(entry))
                        entries[claim.id] = entry
                else:
                    finding = _of_evidence(claim, self.evidence.get(claim.id), established.get(claim.id))
                found[claim.id] = replace(finding, _entries=entries)
            return found[claim.id]

        findings = {name: judged(claim) for name, claim in self.claims.items()}
        if set(settle(checked)) != set(entries):
            raise RuntimeError("the kernel does not confirm a verdict that was drawn from parts")
        return findings


def _gather(claim: Claim, effort: int, seed: int, stored: StoredProof | None) -> Evidence:
    return Inquiry(claim, effort, seed).gather(stored)


def _search(claim: Claim, effort: int, seed: int, evidence: Evidence, **workers: Any) -> Evidence:
    share = 1 if evidence.checked is None else _SHARE_FOR_TIGHTNESS
    return Inquiry(claim, effort, seed, evidence).look_for_counterexample(share * effort, **workers)


def _work(task: bytes) -> bytes:
    # Proof scripts are often lambdas, which plain pickle cannot carry.
    return cloudpickle.dumps(cloudpickle.loads(task)())


def _content(claim: Claim) -> Any:
    return [part.id for part in claim.parts] if claim.parts else claim.statement


def _of_evidence(claim: Claim, evidence: Evidence | None, established: Checked | None) -> Finding:
    if evidence is None:
        return Finding(claim, Verdict.UNDECIDED, "interrupted before it was judged")
    rests_on = tuple(established.lemmas) if established else ()
    if established is not None:
        verdict, text = established.verdict, established.detail
        if evidence.entry is not None and "proof" in evidence.entry:
            text = f"the hypotheses contradict each other: {text}" if verdict == Verdict.VACUOUS else text
        elif verdict == Verdict.PROVED:
            text = f"its only case: {text}"
    elif evidence.conflict:
        verdict, text = Verdict.UNDECIDED, evidence.conflict
    elif evidence.search is None:
        verdict, text = Verdict.UNDECIDED, "interrupted before it was settled"
    elif evidence.search.suspect is not None:
        verdict, text = (
            Verdict.UNDECIDED,
            f"it seems to fail, but cannot be decided, at {evidence.search.suspect}",
        )
    elif cases := evidence.search.admissible:
        verdict = Verdict.TESTED
        text = f"no counterexample in {cases:,} instance{'s' * (cases != 1)} that met the hypotheses"
        text += f" ({lost} parts of the search were lost)" if (lost := evidence.search.lost_chunks) else ""
    else:
        verdict, text = (
            Verdict.UNDECIDED,
            "no instance was found where the hypotheses hold and the conclusion can be decided",
        )
    return Finding(
        claim,
        verdict,
        "; ".join([text, *evidence.remarks]),
        rests_on,
        evidence.witness,
        evidence.confirmation,
        evidence.example,
        evidence.search,
        "" if established else evidence.open_goal,
    )


def _of_parts(claim: Claim, parts: list[Finding]) -> Finding:
    names = tuple(part.claim.id for part in parts)

    def short(part: Finding) -> str:
        return part.claim.id.removeprefix(f"{claim.id}/")

    for verdict in (Verdict.REFUTED, Verdict.ILL_POSED):
        for part in parts:
            if part.verdict == verdict:
                text = f"part {short(part)}: {part.evidence}"
                return Finding(claim, verdict, text, names, part.witness, part.confirmation)
    verdicts = {part.verdict for part in parts}
    if verdicts in ({Verdict.PROVED}, {Verdict.VACUOUS}):
        count = {1: "its one part is", 2: "both parts are"}.get(len(parts), f"all {len(parts)} parts are")
        return Finding(claim, parts[0].verdict, f"{count} {parts[0].verdict}", names)
    verdict = Verdict.TESTED if verdicts <= {Verdict.PROVED, Verdict.TESTED} else Verdict.UNDECIDED
    text = "; ".join(
        f"part {short(part)}: {part.evidence}" for part in parts if part.verdict != Verdict.PROVED
    )
    return Finding(claim, verdict, text, names)
