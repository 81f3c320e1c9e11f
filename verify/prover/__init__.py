"""Finding proofs. Nothing here is trusted: the kernel checks what comes out."""

from dataclasses import dataclass
from typing import Any

from verify.claims.claim import Claim
from verify.prover.context import Level
from verify.prover.convexity import concavity
from verify.prover.export import exported
from verify.prover.frames import Frame
from verify.prover.goals import empty_context
from verify.prover.script import Script
from verify.trusted.errors import LimitError, ProofFailed, Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import apart, ends, translate
from verify.trusted.language.terms import Term, subterms
from verify.trusted.model.problem import elaborate

WORK_PER_GOAL = 120_000


@dataclass(frozen=True)
class Proved:
    proof: dict[str, Any]
    lemmas: list[Claim]


def prove(claim: Claim, *, vacuous: bool = False, effort: float = 1) -> Proved:
    """A proof of the claim, or with `vacuous` of a contradiction among its hypotheses; or ProofFailed."""
    try:
        theorem, cited = _derive(claim, vacuous, int(WORK_PER_GOAL * effort))
    except (Rejected, LimitError) as error:
        raise ProofFailed(str(error)) from error
    proof = exported(theorem)
    used = {step[1] for step in proof["steps"] if step[0] == "lemma"}
    return Proved(proof, [lemma for name, lemma in cited.items() if name in used])


def _derive(claim: Claim, vacuous: bool, work: int) -> tuple[Theorem, dict[str, Claim]]:
    problem = elaborate(claim.statement)
    asked = sequent(problem)
    start = Frame(empty_context(work), asked.defined, None, work)
    start.assume(*asked.hypotheses)
    start.at_hand = list(map(str, problem.hypotheses))
    script = claim.proof if vacuous == (claim.expected == "vacuous") else None
    if vacuous:
        runner = Script(problem, start.child(FALSE, None))
        if script is not None:
            script(runner)
        return runner.frame.close(), runner.cited
    what = "the conclusion is defined"
    defined = start.attempt(asked.defined, level=Level.SIDE) if script else start.require(asked.defined, what)
    if defined is not None:
        start.context = start.context.add(defined)
    runner = Script(problem, start.child(asked.conclusion, problem.conclusion))
    if script is not None:
        script(runner)
    else:
        _learn_concavity(runner.frame, problem.setting.write_out(problem.conclusion))
    theorem = runner.frame.close()
    if defined is None:
        for fact in runner.learned:
            if fact.assumptions <= start.context.assumptions:
                start.learn(fact)
        defined = start.require(asked.defined, what)
    return rules.conjoin([defined, theorem]), runner.cited


def _learn_concavity(frame: Frame, conclusion: Term) -> None:
    """Concavity is hard to recognise once it is spelled out, so it is tried from the written statement."""
    for term in subterms(conclusion):
        if term.op in ("concave", "convex") and None not in (limits := ends(term := apart(term))):
            body = translate(term.args[0]) * (1 if term.op == "concave" else -1)
            frame.context.session.work_left = frame.work
            if (theorem := concavity(frame.context, term.name, body, *limits)) is not None:
                frame.learn(theorem)
