"""From evidence to verdicts. Only what the kernel establishes is proved, refuted, vacuous or ill-posed."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from verify.claims.claim import Claim
from verify.judge.evidence import Evidence
from verify.judge.findings import SETTLED, Finding
from verify.trusted.certificate import Checked, check_entry, settle
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import elaborate


def accepted(evidence: Iterable[Evidence]) -> list[Checked]:
    return [each.checked for each in evidence if each.checked is not None and not each.conflict]


def findings(
    claims: Mapping[str, Claim], evidence: Mapping[str, Evidence], stopped: str
) -> dict[str, Finding]:
    """`stopped` says why the work ended early, if it did."""
    checked = accepted(evidence.values())
    established = settle(checked)
    entries = {name: evidence[name].entry for name in established}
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
                own = evidence.get(claim.id, Evidence())
                finding = _of_evidence(claim, own, established.get(claim.id), stopped)
            found[claim.id] = replace(finding, _entries=entries)
        return found[claim.id]

    every = {name: judged(claim) for name, claim in claims.items()}
    if set(settle(checked)) != set(entries):
        raise RuntimeError("the kernel does not confirm a verdict that was drawn from parts")
    return every


def _of_evidence(claim: Claim, evidence: Evidence, established: Checked | None, stopped: str) -> Finding:
    rests_on = tuple(established.lemmas) if established else ()
    if established is not None:
        verdict, text = established.verdict, established.detail
        if evidence.entry is not None and "proof" in evidence.entry:
            text = f"{_why_vacuous(claim)}: {text}" if verdict == Verdict.VACUOUS else text
        elif verdict == Verdict.PROVED:
            text = f"its only case: {text}"
    elif evidence.conflict:
        verdict, text = Verdict.UNDECIDED, evidence.conflict
    elif evidence.search is None:
        verdict, text = Verdict.UNDECIDED, "it was not settled"
    elif doubt := evidence.search.witness or evidence.search.undefined_at or evidence.search.suspect:
        verdict, text = Verdict.UNDECIDED, f"it seems to fail, but cannot be decided, at {doubt}"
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
        "; ".join(filter(None, [text, *evidence.remarks, "" if established else stopped])),
        rests_on,
        evidence.witness,
        evidence.confirmation,
        evidence.example,
        evidence.search,
        "" if established else evidence.open_goal,
    )


def _why_vacuous(claim: Claim) -> str:
    if elaborate(claim.statement).premises:
        return "no case meets both the hypotheses and the premise"
    return "the hypotheses contradict each other"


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
