"""An audit read as a referee would: every report is a view of one Review."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from proofs_check import graphs
from proofs_check.catalogue import Catalogue, is_numbered, paper, root
from proofs_check.displays import Display
from proofs_check.notes import Account, Amendment, Note, NoteKind
from proofs_check.other_dynamics import carry
from proofs_check.stored_proofs import proofs_for, stored_proofs
from verify import Audit, Claim, Finding, InputError, Model, Verdict, library
from verify.judge.findings import FAULTY, index
from verify.trusted.language.parser import parse

if TYPE_CHECKING:
    from verify.allocate.looseness import SilentShare

_HOLDS = (Verdict.PROVED, Verdict.TESTED)


@dataclass(frozen=True)
class MissingHypothesis:
    """The claim `without` has the conclusion of the claim `holds_with`, and lacks its `hypotheses`."""

    without: str
    holds_with: str
    hypotheses: tuple[str, ...]
    needed: bool  # it is false without them; otherwise only the proof needs them


def audit_paper(*ids: str, **options: Any) -> "Review":
    """Audit the paper, or the named claims with their steps and repairs. Options: see `verify.audit`."""
    return review(ids, **options)


def review(
    ids: Sequence[str] = (),
    catalogue: Catalogue | None = None,
    *,
    fresh: bool = False,
    tightness: bool = True,
    brief: bool = False,
    **options: Any,
) -> "Review":
    """With `fresh`, every proof is found anew. Without `tightness`, no proved bound is searched.

    With `brief`, a printed proof beneath the chosen ones is not followed step by step if it fails anyway.
    """
    from verify import audit

    catalogue = catalogue or paper()
    left_out = frozenset() if ids else _stock(catalogue)
    chosen = [claim for claim in catalogue.select(ids) if claim.id not in left_out]
    # Whether a printed proof stands depends on the printed proofs beneath it.
    claims = catalogue.claims
    beneath = graphs.reachable(graphs.paper_graph(claims), [claim.id for claim in chosen]) & set(claims)
    doomed = {name for name in beneath - {root(c.id) for c in chosen} if brief and _doomed(name, claims)}
    context = []
    for name in sorted(beneath):
        cited = [claims[each] for each in graphs.citations(claims[name], claims) if each in claims]
        context += [claims[name], *(cited if name in doomed else graphs.steps_of(name, claims))]
    noted = [note for note in catalogue.notes if note.result in {claim.id for claim in chosen}]
    noted = [note for note in noted if not (brief and isinstance(note, Account))]
    named = [name for note in noted for name in getattr(note, "claims", ())]
    context += [claims[name] for name in named if name in claims]
    # A step that another proof takes over is judged with the proof that it belongs to.
    for name in sorted({root(name) for name in beneath} & set(claims) - beneath):
        context += [claims[name], *graphs.steps_of(name, claims)]
    context += [claims[name] for each in chosen + context for name in each.cites if name in claims]
    steps = {each.id for each in context if each.kind == "step"}
    context += [claim for claim in claims.values() if claim.mends in steps]
    bounds = {claim.id for claim in _outside_proofs(chosen) if tightness and _is_bound(claim)}
    stored = {} if fresh else proofs_for(catalogue)
    background = {claim.id for claim in context} - {claim.id for claim in chosen}
    findings = audit([*chosen, *context], tightness=bounds, stored=stored, background=background, **options)
    found = Review(catalogue, findings, tuple(claim.id for claim in chosen), frozenset(bounds))
    if findings.interrupted or all(found.printed[name].broken for name in doomed):
        return found
    return review(ids, catalogue, fresh=fresh, tightness=tightness, **options)


def _doomed(name: str, claims: Mapping[str, Claim]) -> bool:
    """Whether this result, or one that it cites, is expected to be false. The findings must bear that out."""
    cited = [claims[each] for each in graphs.citations(claims[name], claims) if each in claims]
    suspects = [claims[name], *(claim for claim in cited if claim.kind != "step")]
    return claims[name].kind == "result" and any(claim.expected == Verdict.REFUTED for claim in suspects)


def review_in(dynamics: Model, ids: Sequence[str], catalogue: Catalogue, **options: Any) -> "Review":
    """The results in a model with these observations and this survival. No printed proof is audited."""
    from verify import audit

    carried = carry(catalogue, ids, dynamics)
    claims, withheld = carried.catalogue.claims, dict(carried.withheld)
    for claim in reversed(list(claims.values())):
        if reasons := [withheld[part.id] for part in claim.parts if part.id in withheld]:
            withheld[claim.id] = reasons[0]
    stored = stored_proofs(
        without=set(paper().claims) - carried.unchanged if catalogue is paper() else paper().claims
    )
    judged = audit([c for name, c in claims.items() if name not in withheld], stored=stored, **options)
    unjudged = {name: Finding(claims[name], Verdict.UNDECIDED, reason) for name, reason in withheld.items()}
    findings = Audit({**judged, **unjudged}, judged.interrupted)
    return Review(carried.catalogue, findings, tuple(claims), dynamics=dynamics)


def _stock(catalogue: Catalogue) -> frozenset[str]:
    """The library's lemmas for users' statements. A whole audit has only those that a proof cites."""
    return frozenset() if catalogue.files else library.stock_ids()


def _outside_proofs(claims: Sequence[Claim]) -> list[Claim]:
    """The results and their parts, with their repairs and their sharper forms."""
    stated = index(claim for claim in claims if claim.kind == "result")
    further = index(claim for claim in claims if claim.kind == "repair" and claim.mends in stated)
    sharper = [
        claim for claim in claims if claim.kind == "extension" and root(claim.id) in stated and claim.comment
    ]
    return [*stated.values(), *further.values(), *sharper]


def _is_bound(claim: Claim) -> bool:
    """The conclusion is an inequality, perhaps with an exception before it."""
    try:
        conclusion = parse(claim.shows or "0 == 0")
    except InputError:
        return False  # the judge names the claim and the fault
    return (conclusion.args[1] if conclusion.op == "or" else conclusion).op in ("<", "<=", ">", ">=")


@dataclass(frozen=True, repr=False)
class Review:
    catalogue: Catalogue
    findings: Audit
    ids: tuple[str, ...]
    bounds: frozenset[str] = frozenset()
    dynamics: Model | None = None  # the observations and the survival, where they are not the paper's

    def __repr__(self) -> str:
        return "\n".join(f"{each.verdict:<10}{each.claim.id}" for each in self.results or self.chosen)

    def _repr_html_(self) -> str:
        shown = self.results if self.whole else self.chosen
        return Audit({each.claim.id: each for each in shown}, self.findings.interrupted)._repr_html_()

    @cached_property
    def chosen(self) -> list[Finding]:
        return [self.findings[name] for name in self.ids]

    @cached_property
    def supporting(self) -> list[Finding]:
        """Judged only because a chosen claim, or its printed proof, rests on them."""
        return [finding for name, finding in self.findings.items() if name not in self.ids]

    @cached_property
    def of_paper(self) -> bool:
        return self.dynamics is None and any(is_numbered(root(name)) for name in self.catalogue.claims)

    @cached_property
    def whole(self) -> bool:
        return set(self.catalogue.claims) - _stock(self.catalogue) <= set(self.ids)

    @cached_property
    def results(self) -> list[Finding]:
        parts = {part.id for each in self.chosen for part in each.claim.parts}
        return [each for each in self.chosen if each.claim.kind == "result" and each.claim.id not in parts]

    @cached_property
    def unexpected(self) -> list[Finding]:
        return [each for each in self.chosen if not each.as_expected and self.dynamics is None]

    @cached_property
    def paper_graph(self) -> graphs.Graph:
        return {name: uses for name, uses in self._whole_graph.items() if name in self.findings}

    @cached_property
    def _whole_graph(self) -> graphs.Graph:
        return graphs.paper_graph(self.catalogue.claims)

    @cached_property
    def our_graph(self) -> graphs.Graph:
        return graphs.our_graph(self.paper_graph, self.findings)

    @cached_property
    def printed(self) -> dict[str, graphs.PrintedProof]:
        return {} if self.dynamics else graphs.printed_proofs(self.catalogue.claims, self.findings)

    def used_by(self, name: str) -> list[str]:
        """The results whose printed proofs rest on this one, directly or not."""
        return [other for other in self._whole_graph if name in graphs.reachable(self._whole_graph, [other])]

    @cached_property
    def amendments(self) -> dict[str, Amendment]:
        """The results that are proved, but only in a changed form."""
        proved = [each.claim.id for each in self.results if each.verdict == Verdict.PROVED]
        return {name: note for name in proved for note in self.catalogue.noted(Amendment, name)}

    def notes(self, kind: type[NoteKind]) -> list[NoteKind]:
        """Those on what was chosen. A note is dropped when a verdict that it describes has changed."""
        filed = set(map(root, self.ids))

        def is_borne_out(note: Note) -> bool:
            named = [note.result, *getattr(note, "claims", ())]
            return all(self.findings[name].as_expected for name in named if name in self.findings)

        return [note for note in self.catalogue.noted(kind) if note.result in filed and is_borne_out(note)]

    def is_minor(self, name: str) -> bool:
        """The result is true, and its printed proof misses only a boundary case."""
        return self.printed[name].standing == graphs.Standing.MINOR

    def by_consequence(self, findings: Sequence[Finding]) -> list[Finding]:
        """First what the most theorems stand or fall with; but among true results, the theorems."""

        def weight(finding: Finding) -> tuple[bool, int, int]:
            name = finding.claim.id
            affected = [name, *self.used_by(name)]
            theorems = [other for other in affected if other.startswith("theorem")]
            true_theorem = name in theorems and finding.verdict not in FAULTY
            return true_theorem, len(theorems), len(affected)

        return sorted(findings, key=weight, reverse=True)

    @cached_property
    def unused_lemmas(self) -> list[str]:
        if self.catalogue.files or not self.of_paper:
            return []  # a few files are not all the proofs
        used = {name for uses in self._whole_graph.values() for name in uses}
        return [
            name for name in self.ids if is_numbered(name) and name.startswith("lemma") and name not in used
        ]

    def steps(self, result: str) -> list[Finding]:
        return [
            self.findings[step.id]
            for step in graphs.steps_of(result, self.catalogue.claims)
            if step.id in self.findings
        ]

    def repairs(self, name: str) -> list[Finding]:
        """The corrections of a claim, or of its parts."""
        mended = index([self.findings[name].claim])
        if self.findings[name].claim.kind == "remark" and root(name) in self.printed:
            mended |= index([self.findings[root(name)].claim])  # it is another reading of that result
        found = [f for f in self.findings.values() if f.claim.mends in mended and f.claim.id not in mended]
        if found or self.findings[name].verdict == Verdict.PROVED:
            return found
        holding = [self.findings[each.holds_with] for each in self.missing_hypotheses if each.without == name]
        amended = [
            self.findings[result] for result, note in self.amendments.items() if note.as_printed == name
        ]
        return holding or amended

    @cached_property
    def typos(self) -> list[Finding]:
        return [each for each in self.chosen if each.claim.typo and each.verdict != Verdict.PROVED]

    @cached_property
    def failed_remarks(self) -> list[Finding]:
        """The unnumbered claims that do not hold, typos aside."""
        parts = {part.id for each in self.chosen for part in each.claim.parts}
        remarks = [each for each in self.chosen if each.claim.kind == "remark" and each.claim.id not in parts]
        # A remark under a numbered result is our reading of it, and not a claim of the paper.
        remarks = [each for each in remarks if not is_numbered(root(each.claim.id))]
        return [each for each in remarks if each.verdict in FAULTY and not each.claim.typo]

    @cached_property
    def missing_hypotheses(self) -> list[MissingHypothesis]:
        """Where an unproved claim has the conclusion of one that holds under more hypotheses."""
        leaves = [
            each for each in self.chosen if not each.claim.parts and root(each.claim.id) in self.printed
        ]
        stated = index(each.claim for each in self.results)
        found = []
        for bare in (each for each in leaves if each.verdict != Verdict.PROVED):
            name = bare.claim.id
            for full in (each for each in leaves if each.verdict in _HOLDS):
                restates = full.claim.id in stated and name not in stated and bare.claim.kind != "step"
                related = full.claim.mends == name or (restates and root(name) == root(full.claim.id))
                if related and (added := graphs.added_hypotheses(bare.claim, full.claim)):
                    found.append(MissingHypothesis(name, full.claim.id, added, bare.verdict in FAULTY))
                    break
        return found

    @cached_property
    def tightness(self) -> list[Finding]:
        """The bounds that hold, each with the smallest slack that the search reached."""
        bounds = [each for each in self.chosen if each.claim.id in self.bounds and each.verdict in _HOLDS]
        return [each for each in bounds if each.search and each.search.smallest_slack is not None]

    @cached_property
    def silent_share(self) -> "SilentShare | None":
        from verify.allocate.looseness import silent_share

        return silent_share() if "theorem-4.3" in self.ids and self.of_paper else None

    @cached_property
    def displays(self) -> list[Display]:
        return [
            each
            for each in self.catalogue.displays
            if self.whole or each.result in self.ids or each.claim in self.ids
        ]


def count_verdicts(findings: Sequence[Finding]) -> dict[Verdict, int]:
    counts = Counter(each.verdict for each in findings)
    return {verdict: counts[verdict] for verdict in Verdict if counts[verdict]}
