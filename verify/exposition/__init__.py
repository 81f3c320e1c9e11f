"""Proofs for people, read off the proofs that the kernel accepts.

Every line that is not a definition is a theorem or an assumption of the checked derivation. A claim's script
is run against a recorder only to learn which of them its author cared for, and how they were written.
"""

from collections.abc import Mapping
from typing import Any

from verify.claims.claim import Claim
from verify.exposition.hints import Hints, hints_for
from verify.exposition.lines import CONTRADICTION, Lemma, Line, Lines, Piece, Role
from verify.exposition.outline import Outline
from verify.exposition.spelling import Speller, Unspellable
from verify.exposition.writing import Writing, with_definitions
from verify.trusted.errors import LimitError, Rejected
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE, members
from verify.trusted.kernel.replay import Replay
from verify.trusted.kernel.rules import Theorem, conjoin, conjunct
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, apply, conjunction
from verify.trusted.model.problem import Problem, elaborate

__all__ = ["CONTRADICTION", "Lemma", "Line", "Lines", "Piece", "Role", "explain"]


def explain(claim: Claim, entry: Mapping[str, Any]) -> list[Line]:
    """The proof in the claim's entry of a certificate, for a reader."""
    problem, is_vacuous = elaborate(claim.statement), entry["verdict"] == "vacuous"
    conclusion = CONTRADICTION if is_vacuous else _as_written(problem, problem.statement.shows)
    if "proof" not in entry:
        return [_alone(conclusion, "decided directly, in exact or ball arithmetic")]
    replay = Replay(entry["proof"])
    if is_vacuous and replay.conclusion.formula != FALSE and problem.premises:
        conclusion = apply("not", conjunction(problem.premises))
    theorem = _conclusion(replay, problem, is_vacuous)
    try:
        return _lines(theorem, conclusion, problem, hints_for(claim, problem))
    except (Unspellable, LimitError, RecursionError):
        lemmas = [piece for name in replay.lemmas for piece in (", ", Lemma(name))]
        steps = f"by {len(replay.theorems)} kernel steps, which could not be set out for a reader"
        return [_alone(conclusion, steps + "; they cite " * bool(lemmas), *lemmas[1:])]


def _as_written(problem: Problem, text: str) -> Term:
    return parse(text, frozenset({*problem.functions, *problem.abbreviations}))


def _alone(formula: Term, *reason: Piece) -> Line:
    return Line(Role.STEP, 1, 0, "", formula, reason, is_claim=formula != CONTRADICTION)


def _conclusion(replay: Replay, problem: Problem, is_vacuous: bool) -> Theorem:
    """The theorem to explain. That the conclusion is defined is routine, and is left out."""
    asked = sequent(problem)
    whole, hypotheses = asked.goal, set(asked.hypotheses)
    goals = (FALSE, asked.vacuity) if is_vacuous else (whole,)
    if replay.conclusion.formula not in goals or not replay.conclusion.assumptions <= hypotheses:
        raise Rejected("the proof is not a proof of this statement")
    if is_vacuous:
        return replay.conclusion
    for theorem in replay.theorems:
        if theorem.formula == asked.conclusion and theorem.assumptions <= hypotheses:
            return theorem
    wanted = members("and", asked.conclusion)
    if not set(wanted) <= set(members("and", whole)):
        return replay.conclusion
    parts = [conjunct(replay.conclusion, part) for part in wanted]
    return parts[0] if len(parts) == 1 else conjoin(parts)


def _lines(theorem: Theorem, conclusion: Term, problem: Problem, hints: Hints) -> list[Line]:
    speller = Speller(problem, hints.macros, hints.functions)
    given = [_as_written(problem, text) for text in problem.statement.given]
    for term in (conclusion, *hints.milestones, *given, *hints.vocabulary, *problem.hypotheses):
        speller.learn(term)
    speller.insist(theorem.formula, conclusion)
    writing = Writing(Outline(problem, speller, hints).of(theorem))
    return list(with_definitions(list(writing.lines()), problem, hints, speller.invented))
