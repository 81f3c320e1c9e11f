"""`audit` and `check`: from claims to findings."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import Any

from verify.claims.claim import Claim
from verify.claims.model import Instance, Model
from verify.judge.evidence import Evidence
from verify.judge.findings import STATEMENT_ID, Audit, Finding, index
from verify.judge.stored import StoredProof
from verify.judge.verdicts import findings
from verify.trusted.errors import InputError
from verify.trusted.language.statements import MEMBERS
from verify.workers.backstop import CutShort, Post, Progress, time_limit, watch
from verify.workers.pool import Workers


def audit(
    claims: Iterable[Claim],
    *,
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    tightness: Collection[str] = (),
    stored: Mapping[str, StoredProof] | None = None,
    background: Collection[str] = (),
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Judge the claims, their parts, and the lemmas that their proofs cite.

    `effort` multiplies the work of each search. The claims named in `tightness` are searched even when
    proved, for their smallest slack. A `stored` proof is put to the kernel before a claim's script is run.
    Claims named in `background` are judged as rigorously, but mpmath is not asked about a stored witness.
    The result does not depend on `jobs`, nor on the Dask `cluster`. Ctrl-C returns what is known by then,
    with `interrupted` set. After `timeout` seconds, what is still open is tested or undecided, and says why.
    """
    for name, value, least in (("effort", effort, 1), ("seed", seed, 0)):
        if type(value) is not int or value < least:
            raise InputError(f"{name} must be a whole number, at least {least}")
    seconds = time_limit(timeout)
    if seconds < inf and hasattr(cluster, "scheduler"):
        cluster = cluster.scheduler.address  # type: ignore[union-attr]  # a Client cannot change process
    record = _Record(index([claims] if isinstance(claims, Claim) else claims), progress)
    asked, workers = list(record.claims.values()), Workers(jobs, cluster)

    def work(post: Post) -> None:
        from verify.judge.gathering import Gathering  # only the process that does the work loads the tactics

        gathering = Gathering(effort, seed, workers, lambda *news: post(news), lambda *news: post(news))
        gathering.admit(asked)
        gathering.gather({} if stored is None else stored, background)
        gathering.search(tightness)

    stopped, interrupted = "", False
    try:
        if seconds == inf:
            work(record.hear)
        else:
            watch(work, seconds, record.hear, tick=record.tick, fresh=cluster is not None)
    except CutShort as error:
        stopped = str(error)
    except KeyboardInterrupt:
        stopped, interrupted = "interrupted", True
    return Audit(findings(record.with_lemmas(), record.evidence, stopped), interrupted)


def check(
    statement: Any,
    given: Sequence[Any] = (),
    *,
    model: Model = Model(),  # noqa: B008 (frozen)
    integers: Sequence[Any] = (),
    functions: Sequence[Any] = (),
    where: Mapping[Any, Any] | None = None,
    example: Instance | Mapping[Any, Any] | None = None,
    effort: int = 1,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Finding:
    """Prove or refute one statement: a Claim, or whatever a Claim can show.

    `functions` declares unspecified functions, as "f(x)". `where` defines quantities, as {"v(t)": "2*W(t)"}.
    `example` is a case that meets the hypotheses, as {"x": "10/3"}. The rest are as in `audit`.
    """
    if not isinstance(statement, Claim):
        if isinstance(statement, str) and not statement.strip():
            raise InputError("the statement is empty")
        statement = Claim(
            STATEMENT_ID, statement, given, model, integers, functions, {} if where is None else where
        )
    elif model != Model() or any(
        each not in ((), [], {}, None) for each in (given, integers, functions, where)
    ):
        raise InputError("a Claim carries its own hypotheses and model")
    if example is not None:
        statement = replace(statement, example=as_instance(example))
    options: dict[str, Any] = {"effort": effort, "seed": seed, "jobs": jobs, "cluster": cluster}
    return audit([statement], timeout=timeout, progress=progress, **options)[statement.id]


def as_instance(case: Instance | Mapping[Any, Any]) -> Instance:
    """An Instance from one dict, such as {"x": "10/3", "f(x)": "x^2", "prior": "beta(1,2)"}."""
    if isinstance(case, Instance):
        return case
    if not isinstance(case, Mapping):
        raise InputError(f'the example must be a dict such as {{"x": "10/3"}}, not {type(case).__name__}')
    texts = {str(name): value for name, value in case.items()}
    members = {name: texts.pop(name) for name in MEMBERS if name in texts}
    functions = {name: texts.pop(name) for name in list(texts) if "(" in name}
    return Instance(texts, functions, **members)


class _Record:
    """What the gathering has reported. It outlasts the gathering, which may be killed at any moment."""

    def __init__(self, claims: dict[str, Claim], progress: Progress | None) -> None:
        self.claims, self.progress = claims, progress
        self.evidence: dict[str, Evidence] = {}
        self.stage = ("Judging", 0, len(claims))

    def hear(self, news: tuple[Any, ...]) -> None:
        if isinstance(news[1], Evidence):
            self.evidence[news[0]] = news[1]
        else:
            self.stage = news
            self.tick()

    def with_lemmas(self) -> dict[str, Claim]:
        """In an order that does not depend on which worker was quickest."""
        claims, queue = dict(self.claims), list(self.claims)
        for citing in queue:
            for name, lemma in index(self.evidence.get(citing, Evidence()).lemmas).items():
                if name not in claims:
                    claims[name] = lemma
                    queue.append(name)
        return claims

    def tick(self, elapsed: float = 0) -> None:
        if self.progress is not None:
            self.progress(*self.stage)
