"""The sentences that every report shares. All are built from computed verdicts."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from proofs_check.catalogue import is_numbered, root
from proofs_check.graphs import Standing, reachable
from proofs_check.review import MissingHypothesis, Review, count_verdicts
from verify import Finding, Model, Verdict
from verify.judge.findings import FAULTY

PAPER = "The Hidden Cost of Waiting for Accurate Predictions"
CITATION = "Shirali, Procaccia and Abebe, ICLR 2025, arXiv:2503.00650"
MEANINGS = {
    Verdict.PROVED: "true in every case that meets the hypotheses, by a proof that the kernel accepts",
    Verdict.REFUTED: "false, by a witness that is decided in exact or ball arithmetic",
    Verdict.VACUOUS: "the hypotheses cannot be met, by a proof that the kernel accepts",
    Verdict.ILL_POSED: "undefined in some case that meets the hypotheses",
    Verdict.TESTED: "not proved, and the search found no counterexample",
    Verdict.UNDECIDED: "none of these",
}
TRUST = (
    "Every verdict is computed. The kernel is the small program that checks the proofs. Trust rests on it, "
    "the model's definitions, the libraries beneath them, and the transcription. "
    "A language model transcribed the paper's statements: compare each formula and reading with the paper."
)
_TOPICS = {
    "remark-model": "The model (Section 2)",
    "remark-ranking": "Remarks on ranking (Section 3)",
    "remark-assumptions": "The assumptions of Section 4",
    "remark-timing": "Remarks on timing (Section 4)",
    "remark-over-time": "Remarks on the algorithm (Section 5)",
    "remark-nels": "The experiment (Section 5.3)",
    "appendix-C": "The illustration (Appendix C)",
    "closed-form": "Closed forms",
    "half-horizon": "Waiting ends before half the horizon",
    "library": "Lemmas about the model",
    "loops": "Counting the algorithm's steps",
    "price": "A price for the budget",
    "staircase": "The form of an optimal policy",
    "stopping": "When to treat one individual",
    "tables": "Finite sums",
    "two-runs": "The algorithm's two simulations",
    "weak-duality": "Certifying an optimum",
}
NO_REPAIR = "We know no correction."


@dataclass(frozen=True)
class Group:
    key: str
    heading: str
    findings: list[Finding]


def groups(review: Review) -> list[Group]:
    """The results by what a referee would say of them, the gravest first. Empty groups are left out."""
    headings = {
        "false": "Do not hold as stated",
        "amended": "True only as amended",
        "broken": "True, but the printed proof does not stand",
        "minor": "True, with a minor gap in the printed proof",
        "open": "Not settled",
        "true": "Hold",
    }

    def key(finding: Finding) -> str:
        if finding.claim.id in review.amendments:
            return "amended"
        if finding.verdict == Verdict.PROVED:
            proof = review.printed[finding.claim.id]
            return "broken" if proof.broken else "minor" if proof.standing == Standing.MINOR else "true"
        return "false" if finding.verdict in FAULTY else "open"

    found = [
        Group(name, heading, [f for f in review.results if key(f) == name])
        for name, heading in headings.items()
    ]
    return [
        group
        if group.key == "true"
        else Group(group.key, group.heading, review.by_consequence(group.findings))
        for group in found
        if group.findings
    ]


def name(claim_id: str) -> str:
    """Lemma E.8 for lemma-E.8. Other ids stay as they are."""
    kind, _, number = claim_id.partition("-")
    return f"{kind.capitalize()} {number}" if is_numbered(claim_id) else claim_id


def names(ids: Sequence[str]) -> str:
    """Theorems 4.3 and 4.5, where all are of one kind."""
    kinds = {claim_id.partition("-")[0] for claim_id in ids}
    if len(ids) > 1 and len(kinds) == 1 and all(map(is_numbered, ids)):
        return f"{kinds.pop().capitalize()}s {listed(claim_id.partition('-')[2] for claim_id in ids)}"
    return listed(map(name, ids))


def topic(group: str) -> str:
    """A heading for the claims that are filed under one word."""
    words = group.removeprefix("remark-").replace("-", " ")
    return _TOPICS.get(group, words[:1].upper() + words[1:])


def listed(items: Iterable[str]) -> str:
    *most, last = list(items) or [""]
    return f"{', '.join(most)} and {last}" if most else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def tally(findings: Sequence[Finding], noun: str) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in count_verdicts(findings).items())
    return f"{counted(len(findings), noun)}: {counts}."


def dynamics(model: Model) -> str:
    return f"observations {model.observations} and survival {model.survival}"


def outcomes(review: Review) -> list[Group]:
    """The claims of an audit in other dynamics, by what has become of them."""
    parts = {part.id for each in review.chosen for part in each.claim.parts}
    heads = [each for each in review.chosen if each.claim.id not in parts]
    kinds = {
        "true": ("Hold in this model", [Verdict.PROVED]),
        "false": ("Do not hold in this model", FAULTY),
        "open": ("Open", [Verdict.TESTED, Verdict.UNDECIDED]),
    }
    found = [
        Group(key, title, [f for f in heads if f.verdict in verdicts])
        for key, (title, verdicts) in kinds.items()
    ]
    return [group for group in found if group.findings]


def amended(review: Review) -> str:
    count = len(review.amendments)
    return f"{count} {'is' if count == 1 else 'are'} proved only as amended." if count else ""


def label(review: Review, finding: Finding) -> str:
    return "proved as amended" if finding.claim.id in review.amendments else finding.verdict


def sentence(text: str) -> str:
    return text if not text or text[-1] in ".?!" else f"{text}."


def first_sentence(text: str) -> str:
    return sentence(re.split(r"(?<=[.?!])\s+(?=[A-Z])", text.strip(), maxsplit=1)[0])


def headline(review: Review, finding: Finding) -> str:
    """The one thing to know about a claim that is not simply true."""
    claim = finding.claim
    if finding.verdict == Verdict.PROVED and claim.id in review.printed:
        return _chief_fault(review, claim.id)
    inner = [part.comment for part in claim.parts if review.findings[part.id].verdict == finding.verdict]
    # A comment describes the expected verdict, and no other.
    comments = [claim.comment, *inner] * finding.as_expected
    texts = [*obligations(review, finding), *comments, finding.evidence]
    text = first_sentence(next(filter(None, texts)))
    if finding.verdict in FAULTY and (users := review.used_by(claim.id)):
        return f"{text} The paper needs it for {names(users)}."
    return text


def _chief_fault(review: Review, result: str) -> str:
    proof = review.printed[result]
    if proof.false_lemmas:
        numbered = [other for other in proof.false_lemmas if is_numbered(root(other))] or proof.false_lemmas
        return f"Its proof uses {name(numbered[0])}, which is {review.findings[numbered[0]].verdict}."
    if proof.fails_at:
        return headline(review, review.findings[proof.fails_at[0]])
    direct = [other for other in proof.inherits_from if other in review.paper_graph[result]]
    if direct:
        return f"Its proof rests on {_sources(review, direct)}."
    return printed_proof(review, result)


def _sources(review: Review, faulty: Sequence[str]) -> str:
    """The nearest of the faults that a proof inherits."""
    beneath = {used for each in faulty for used in reachable(review.paper_graph, [each])}
    return listed(
        f"{'the faulty proof' if each in review.printed else 'a faulty step in the proof'} of "
        f"{name(root(each))}"
        for each in faulty
        if each not in beneath or each in reachable(review.paper_graph, [each])
    )


def printed_proof(review: Review, result: str) -> str:
    """One sentence on the paper's own argument."""
    proof = review.printed[result]
    faults = []
    if steps := [step.removeprefix(f"{result}/") for step in proof.fails_at]:
        minor = " (true, but for a missing hypothesis)" * review.is_minor(result)
        faults.append(f"fails at the step{'s' * (len(steps) > 1)} {listed(steps)}{minor}")
    faults += [
        f"uses {name(other)}, which is {review.findings[other].verdict}" for other in proof.false_lemmas
    ]
    if proof.inherits_from:
        faults.append(f"rests on {_sources(review, proof.inherits_from)}")
    if faults:
        return f"The printed proof {'; it '.join(faults)}."
    match proof.standing:
        case Standing.FAILS if result in review.used_by(result):
            return "The printed proof is circular."
        case Standing.FAILS:
            return f"The printed proof cannot stand, as the statement is {review.findings[result].verdict}."
        case Standing.OPEN if proof.unsettled:
            return (
                f"No step of the printed proof was refuted. Not proved: {listed(map(name, proof.unsettled))}."
            )
        case Standing.OPEN:
            return "No step of the printed proof was refuted, but not all that it needs is proved."
        case Standing.UNAUDITED:
            return "No step of a printed proof is audited."
    typos = [each for each in review.steps(result) if each.claim.typo]
    mended = (
        f", once {counted(len(typos), 'typo')} {'are' if len(typos) > 1 else 'is'} mended" if typos else ""
    )
    return f"Every audited step of the printed proof holds{mended}."


def consequence(review: Review, result: str) -> str:
    if users := review.used_by(result):
        return f"It is used, directly or not, in the printed proof of {names(users)}."
    return "No printed proof uses it." if result in review.unused_lemmas else ""


def repair(review: Review, claim_id: str) -> str:
    repairs = [f"{each.claim.id} ({each.verdict})" for each in review.repairs(claim_id)]
    return f"Corrected by {listed(repairs)}." if repairs else NO_REPAIR


def obligations(review: Review, finding: Finding) -> list[str]:
    """What a proof of an unsettled claim, or of its parts, still lacks."""
    if finding.verdict not in (Verdict.TESTED, Verdict.UNDECIDED):
        return []
    inner = [text for part in finding.claim.parts for text in obligations(review, review.findings[part.id])]
    return list(dict.fromkeys(filter(None, [finding.claim.obligation, *inner])))


def missing(hypothesis: MissingHypothesis) -> str:
    added = "; ".join(hypothesis.hypotheses)
    if hypothesis.needed:
        return f"It holds once it assumes: {added}."
    return f"Shown only with: {added}. No counterexample was found without."


def loose_timing(review: Review) -> str:
    """How often t* says nothing, if a claim in the review is about t*."""
    if review.silent_share is None:
        return ""
    return f"Theorem 4.3 says nothing where t* is past the horizon: {review.silent_share}."


def displays(review: Review) -> str:
    roles = [display.role for display in review.displays]
    return (
        f"{counted(len(roles), 'displayed formula')}: {roles.count('claim')} audited as claims, "
        f"{counted(roles.count('definition'), 'definition')}, {roles.count('imprecise')} not precise"
    )


def command(review: Review, claim_id: str) -> str:
    """What to type to get this finding again."""
    sources = [word for path in review.catalogue.files for word in ("--from", str(path))]
    known = claim_id in review.catalogue.claims or claim_id in map(root, review.catalogue.claims)
    return shlex.join(
        ["proofs-check", "show", claim_id, *sources] if known else ["proofs-check", "audit", *sources]
    )
