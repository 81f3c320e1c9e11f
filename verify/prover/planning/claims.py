"""The attempt at a whole claim: that its conclusion is defined, and true."""

from collections.abc import Callable
from typing import Any

from verify.claims.claim import Claim
from verify.prover.core.context import Level, Library
from verify.prover.core.export import exported
from verify.prover.functions.convexity import concavity
from verify.prover.planning.goals import empty_context
from verify.prover.planning.large_powers import learn_with_named_bases
from verify.prover.scripts.frames import Frame
from verify.prover.scripts.script import Script
from verify.trusted.errors import LimitError, ProofFailed, Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import apart, ends, translate
from verify.trusted.language.terms import Term, subterms
from verify.trusted.model.problem import Problem, elaborate

WORK_PER_GOAL = 120_000


def find_proof(
    claim: Claim, vacuous: bool, effort: float, library: Library | None
) -> tuple[dict[str, Any], list[Claim]]:
    """The proof as a certificate holds it, and the claims that it cites."""
    problem, library = elaborate(claim.statement), library or Library()
    own = claim.proof if vacuous == (claim.expected == "vacuous") else None
    failure = ProofFailed("no way to prove it is known")
    for script in [own] if own or vacuous else library.scripts(problem):
        try:
            start = _start(problem, int(WORK_PER_GOAL * effort), library)
            start.context.session.unaided = script is None
            proof = exported(_derive(problem, start, script, vacuous))
        except (ProofFailed, Rejected, LimitError) as error:
            failure = ProofFailed(str(error)) if script is own else failure
            continue
        used = {step[1] for step in proof["steps"] if step[0] == "lemma"}
        return proof, [lemma for name, lemma in start.context.session.cited.items() if name in used]
    if not own and not vacuous and (more := library.advice(problem)):
        # Written out, the model's quantities fill the page.
        lines = [
            line
            for line in str(failure).splitlines()
            if not line.startswith(("  written out", "  reduced by"))
        ]
        raise ProofFailed("\n".join([*lines, f"  {more.strip()}"]))
    raise failure


def _start(problem: Problem, work: int, library: Library) -> Frame:
    asked = sequent(problem)
    start = Frame(empty_context(work, library), asked.defined, None, work)
    start.assume(*asked.hypotheses)
    start.at_hand = list(map(str, problem.hypotheses))
    return start


def _derive(problem: Problem, start: Frame, script: Callable[[Any], None] | None, vacuous: bool) -> Theorem:
    asked = sequent(problem)
    if vacuous:
        runner = Script(problem, start.child(asked.vacuity, None))
        if script is not None:
            script(runner)
        return runner.frame.close()
    what = "the conclusion is defined"
    defined = (
        start.attempt(asked.defined, level=Level.SIDE)
        if script
        else _advised(start, lambda: start.require(asked.defined, what), True)
    )
    if defined is not None:
        start.context = start.context.add(defined)
    runner = Script(problem, start.child(asked.conclusion, problem.conclusion))
    if script is not None:
        script(runner)
    else:
        written = problem.setting.write_out(problem.conclusion)
        _learn_concavity(runner.frame, written)
        learn_with_named_bases(runner.frame, written)
    theorem = runner.frame.close() if script else _advised(runner.frame, runner.frame.close, False)
    if defined is None:
        for fact in runner.learned:
            if fact.assumptions <= start.context.assumptions:
                start.learn(fact)
        defined = start.require(asked.defined, what)
    return rules.conjoin([defined, theorem])


def _advised(frame: Frame, attempt: Callable[[], Theorem], is_definedness: bool) -> Theorem:
    try:
        return attempt()
    except ProofFailed as failure:
        from verify.prover.planning.advice import advice  # it loads numpy

        frame.context.session.work_left = frame.work
        raise ProofFailed(
            f"{failure}{advice(frame.context, frame.goal, frame.work, is_definedness)}"
        ) from None


def _learn_concavity(frame: Frame, conclusion: Term) -> None:
    """Concavity is hard to recognise once it is spelled out, so it is tried from the written statement."""
    for term in subterms(conclusion):
        if term.op in ("concave", "convex") and None not in (limits := ends(term := apart(term))):
            body = translate(term.args[0]) * (1 if term.op == "concave" else -1)
            frame.context.session.work_left = frame.work
            if (theorem := concavity(frame.context, term.name, body, *limits)) is not None:
                frame.learn(theorem)
