"""The two dependency graphs, and what the paper's one says about its printed proofs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from proofs_check.catalogue import root
from verify import Claim, Finding, Verdict
from verify.judge.findings import FAULTY, index
from verify.trusted.language.terms import conjuncts
from verify.trusted.model.problem import elaborate

Graph = Mapping[str, tuple[str, ...]]
_FALSE = (Verdict.REFUTED, Verdict.ILL_POSED)
_OPEN = (Verdict.TESTED, Verdict.UNDECIDED)


class Standing(StrEnum):
    STANDS = "stands"
    MINOR = "has a minor gap"
    FAILS = "fails"
    INHERITS = "inherits a fault"
    OPEN = "no fault found"
    UNAUDITED = "not audited"


_SOUND = (Standing.STANDS, Standing.MINOR)


@dataclass(frozen=True)
class PrintedProof:
    """Whether the paper's own argument for a result stands. That is not whether the result is true."""

    standing: Standing
    fails_at: tuple[str, ...] = ()  # its steps that are false, typos aside
    false_lemmas: tuple[str, ...] = ()  # claims that it cites and that do not hold
    inherits_from: tuple[str, ...] = ()  # printed proofs, or steps of them, that it uses and that fail
    unsettled: tuple[str, ...] = ()  # its steps and lemmas that are neither proved nor refuted

    @property
    def broken(self) -> bool:
        return self.standing in (Standing.FAILS, Standing.INHERITS)


def reachable(graph: Graph, starts: Iterable[str]) -> set[str]:
    """All that the starts depend on, directly or not."""
    seen: set[str] = set()
    waiting = [name for start in starts for name in graph.get(start, ())]
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            waiting += graph.get(name, ())
    return seen


def steps_of(result: str, claims: Mapping[str, Claim]) -> list[Claim]:
    """The printed steps, with typos both as printed and as mended."""
    steps = [claim for claim in claims.values() if claim.kind == "step" and root(claim.id) == result]
    inner = {part.id for step in steps for part in step.parts}
    return [
        step
        for step in steps
        if step.id not in inner and (step.mends not in claims or claims[step.mends].typo)
    ]


def citations(result: Claim, claims: Mapping[str, Claim]) -> tuple[str, ...]:
    """The claims of other results that the printed proof uses."""
    citing = index([result, *steps_of(result.id, claims)]).values()
    return tuple(dict.fromkeys(name for claim in citing for name in claim.cites if root(name) != result.id))


def paper_graph(claims: Mapping[str, Claim]) -> Graph:
    """For each result, the results, remarks and steps of other proofs that its printed proof uses."""
    results = {name: claim for name, claim in claims.items() if claim.kind == "result"}

    def node(cited: str) -> str:
        return root(cited) if root(cited) in results and not _is_step(cited, claims) else cited

    return {
        name: tuple(dict.fromkeys(map(node, citations(claim, claims)))) for name, claim in results.items()
    }


def _is_step(name: str, claims: Mapping[str, Claim]) -> bool:
    return name in claims and claims[name].kind == "step"


def our_graph(results: Iterable[str], findings: Mapping[str, Finding]) -> Graph:
    """For each result and each repair of one, the nearest of them that its accepted proofs rest on."""
    owners = {part: name for name in results for part in index([findings[name].claim])}
    repairs = [each.claim for each in findings.values() if each.claim.kind == "repair"]
    owners |= {part: c.id for c in repairs if c.mends in owners for part in index([c]) if part not in owners}

    def beneath(node: str) -> tuple[str, ...]:
        inside = {name: each.rests_on for name, each in findings.items() if owners.get(name, node) == node}
        reached = reachable(inside, [node]) & set(owners) - set(inside)
        # A true part of a result that is not proved stands for itself.
        return tuple(sorted({owners[n] if findings[owners[n]].verdict == "proved" else n for n in reached}))

    return {node: beneath(node) for node in dict.fromkeys(owners.values())}


def printed_proofs(claims: Mapping[str, Claim], findings: Mapping[str, Finding]) -> dict[str, PrintedProof]:
    """A printed proof stands if its steps hold, and all that it cites holds by a proof that stands.

    A minor gap is a missed boundary case in the proof of a true result, and is not passed on.
    """
    graph = {name: uses for name, uses in paper_graph(claims).items() if name in findings}
    own = {name: _own_faults(claims[name], claims, findings) for name in graph}
    failing = [name for name, proof in own.items() if proof.broken]
    failing += [step for name in failing for step in own[name].fails_at]
    proofs = {}
    for name, proof in own.items():
        beneath = reachable(graph, [name])
        counted = {name, *map(root, proof.false_lemmas)}
        sources = tuple(other for other in failing if other in beneath and root(other) not in counted)
        sources = tuple(other for other in sources if other == root(other) or root(other) not in sources)
        standing = proof.standing
        if name in beneath:
            standing = Standing.FAILS  # it is circular
        elif sources and not proof.broken:
            standing = Standing.INHERITS
        elif standing == Standing.STANDS and any(own[n].standing not in _SOUND for n in beneath & set(own)):
            standing = Standing.OPEN
        proofs[name] = PrintedProof(standing, proof.fails_at, proof.false_lemmas, sources, proof.unsettled)
    return proofs


def added_hypotheses(bare: Claim, full: Claim) -> tuple[str, ...]:
    """The model's classes and the hypotheses that `full` adds, if that is all that differs."""
    if bare.parts or full.parts:
        return ()
    before, after = elaborate(bare.statement), elaborate(full.statement)
    if before.conclusion != after.conclusion or not set(before.given) <= set(after.hypotheses):
        return ()
    given = [text for text in full.given if not set(conjuncts(after.read(text))) <= set(before.hypotheses)]
    old = vars(bare.model)
    return (*(f"{part} {text}" for part, text in vars(full.model).items() if text != old[part]), *given)


def _own_faults(result: Claim, claims: Mapping[str, Claim], findings: Mapping[str, Finding]) -> PrintedProof:
    def verdict(name: str) -> Verdict:
        return findings[name].verdict if name in findings else Verdict.UNDECIDED

    def misses_a_case(step: Claim) -> bool:
        repairs = [c for c in claims.values() if c.mends == step.id and verdict(c.id) == Verdict.PROVED]
        return any(repair.model == step.model and added_hypotheses(step, repair) for repair in repairs)

    mended = {claim.mends: claim.id for claim in claims.values() if claim.mends}
    # A typo is judged by its mended form.
    steps = [mended.get(step.id, step.id) if step.typo else step.id for step in steps_of(result.id, claims)]
    steps, cited = list(dict.fromkeys(steps)), citations(result, claims)
    fails_at = tuple(name for name in steps if verdict(name) in _FALSE)
    false_lemmas = tuple(name for name in cited if verdict(name) in FAULTY and not _is_step(name, claims))
    unsettled = tuple(name for name in (*steps, *cited) if verdict(name) in _OPEN)
    is_true = verdict(result.id) == Verdict.PROVED and not false_lemmas
    if is_true and fails_at and all(misses_a_case(claims[name]) for name in fails_at):
        standing = Standing.MINOR
    elif fails_at or false_lemmas or verdict(result.id) in _FALSE:
        standing = Standing.FAILS
    elif not steps:
        standing = Standing.UNAUDITED
    else:
        standing = Standing.OPEN if unsettled or verdict(result.id) in _OPEN else Standing.STANDS
    return PrintedProof(standing, fails_at, false_lemmas, (), unsettled)
