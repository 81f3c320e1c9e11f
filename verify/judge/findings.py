"""What judging a claim found."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.claims.claim import Claim
from verify.trusted.certificate import bundle
from verify.trusted.errors import InputError
from verify.trusted.files import write_json
from verify.trusted.language.statements import Instance
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import elaborate

if TYPE_CHECKING:
    from verify.exposition.readable import ReadableProof
    from verify.search.results import SearchResult

STATEMENT_ID = "statement"  # of a claim that was given as a bare statement
SETTLED = (Verdict.PROVED, Verdict.REFUTED, Verdict.VACUOUS, Verdict.ILL_POSED)
FAULTY = (Verdict.REFUTED, Verdict.VACUOUS, Verdict.ILL_POSED)


@dataclass(frozen=True, repr=False)
class Finding:
    """A claim with its computed verdict, and the evidence for it."""

    claim: Claim
    verdict: Verdict
    evidence: str
    rests_on: tuple[str, ...] = ()  # the lemmas that its proof cites, or its parts
    witness: Instance | None = None
    confirmation: str = ""  # what mpmath makes of the witness
    example: Instance | None = None  # meets the hypotheses
    search: "SearchResult | None" = None
    open_goal: str = ""  # why no proof was accepted
    _entries: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __bool__(self) -> bool:
        raise TypeError("a finding is not true or false: compare its verdict, as in verdict == 'proved'")

    def __repr__(self) -> str:
        where = f" (at {self.witness})" if self.witness else ""
        return f"<{self.claim.id}: {self.verdict}. {self.evidence}{where}>"

    def _repr_html_(self) -> str:
        from verify.claims.mathml import claim_html, formula_html

        texts = {
            "Note": "\n".join(self.notes[len(self.claim.notes) :]),
            "Evidence": self.evidence,
            "Witness": self.witness,
            "Cross-check": self.confirmation,
            "Rests on": ", ".join(self.rests_on),
            "No proof": "" if self.verdict in FAULTY else self.open_goal,
        }
        rows = [(label, escape(str(text)).replace("\n", "<br>")) for label, text in texts.items() if text]
        implied = [("Implied", ";&emsp;".join(map(formula_html, self.implied)))] * bool(self.implied)
        return claim_html(self.claim, [*implied, ("Verdict", _coloured(self.verdict)), *rows])

    @property
    def expected(self) -> Verdict:
        """A claim that names no expected verdict is expected to be proved."""
        return Verdict.PROVED if self.claim.expected is None else Verdict(self.claim.expected)

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.expected

    @property
    def read(self) -> str:
        """The formula that the verdict is about, as it was parsed."""
        return "" if self.claim.parts else str(elaborate(self.claim.statement).conclusion)

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks on likely slips in the statement."""
        return () if self.claim.parts else (*self.claim.notes, *elaborate(self.claim.statement).notes)

    @property
    def hypotheses(self) -> tuple[str, ...]:
        """Those given, with those that the model and its quantities bring."""
        return () if self.claim.parts else tuple(map(str, elaborate(self.claim.statement).hypotheses))

    @property
    def implied(self) -> tuple[str, ...]:
        """The integer variables, and the ranges that the quantities in the statement bring."""
        if self.claim.parts:
            return ()
        problem = elaborate(self.claim.statement)
        whole = [f"integer({name})" for name in problem.variables if name in problem.integers]
        return (*whole, *map(str, problem.ranges))

    @property
    def proof(self) -> "ReadableProof | None":
        """The proof for a reader. None if the claim has parts, or is neither proved nor vacuous."""
        if self.claim.parts or self.verdict not in (Verdict.PROVED, Verdict.VACUOUS):
            return None
        from verify.exposition import explain
        from verify.exposition.readable import ReadableProof

        return ReadableProof(self.claim, explain(self.claim, self._entries[self.claim.id]))

    def certificate(self) -> dict[str, Any]:
        """The evidence for a settled verdict, with that of every lemma beneath it, for `recheck`."""
        if self.verdict not in SETTLED:
            raise InputError(f"{self.claim.id} is {self.verdict}, so it has no certificate")
        return bundle(self.claim.id, self._entries)

    def save(self, path: str | Path) -> None:
        """Write the certificate."""
        write_json(path, self.certificate())

    def to_json(self) -> dict[str, Any]:
        claim = self.claim
        parts = [part.id for part in claim.parts]
        return {
            "id": claim.id,
            "kind": claim.kind,
            "title": claim.title,
            "source": claim.source,
            "statement": claim.shows or f"all of {', '.join(parts)}",
            "read": self.read or None,
            "hypotheses": list(self.hypotheses),
            "notes": list(self.notes),
            "where": dict(claim.where),
            "model": None if parts else claim.model.to_json(),
            "parts": parts,
            "reading": claim.reading,
            "verdict": self.verdict,
            "expected": claim.expected,
            "evidence": self.evidence,
            "rests_on": list(self.rests_on),
            "witness": _json(self.witness),
            "confirmation": self.confirmation or None,
            "example": _json(self.example),
            "search": None if self.search is None else _search_json(self.search),
            "open_goal": self.open_goal or None,
            "obligation": claim.obligation or None,
            "cites": list(claim.cites),
            "mends": claim.mends or None,
            "typo": claim.typo,
            "comment": claim.comment,
        }


@dataclass(frozen=True, repr=False, eq=False)
class Audit(Mapping[str, Finding]):
    """Findings by id: those of the claims asked for, of their parts, and of the lemmas that they rest on."""

    _findings: Mapping[str, Finding]
    interrupted: bool = False

    def __getitem__(self, name: str) -> Finding:
        return self._findings[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._findings)

    def __len__(self) -> int:
        return len(self._findings)

    def __repr__(self) -> str:
        return "\n".join(f"{finding.verdict:<10}{name}" for name, finding in self.items())

    def _repr_html_(self) -> str:
        from verify.claims.mathml import table_html

        rows = [(name, f"{_coloured(each.verdict)}: {escape(each.evidence)}") for name, each in self.items()]
        return table_html("Interrupted" if self.interrupted else "Verdicts", rows)


def _coloured(verdict: Verdict) -> str:
    colour = "#1a7f37" if verdict == Verdict.PROVED else "#cf222e" if verdict in FAULTY else "#9a6700"
    return f'<b style="color:{colour}">{verdict}</b>'


def _json(instance: Instance | None) -> dict[str, Any] | None:
    return None if instance is None else instance.to_json()


def _search_json(search: "SearchResult") -> dict[str, Any]:
    slacks = {name: getattr(search, name) for name in ("smallest_slack", "relative_slack")}
    return {
        "admissible": search.admissible,
        "region": search.region,
        "seed": search.seed,
        **{name: value if value is not None and isfinite(value) else None for name, value in slacks.items()},
        "slack_at": _json(search.slack_at),
        "relative_slack_at": _json(search.relative_slack_at),
    }


def index(claims: Iterable[Claim]) -> dict[str, Claim]:
    """Claims by id, each followed by its parts."""
    found: dict[str, Claim] = {}

    def add(claim: Claim) -> None:
        if not isinstance(claim, Claim):
            raise InputError(f"expected a Claim, not {type(claim).__name__}")
        if found.setdefault(claim.id, claim) is not claim:
            raise InputError(f"two different claims have the id {claim.id}")
        for part in claim.parts:
            add(part)

    for claim in claims:
        add(claim)
    return found
