"""The two rules that release 0.1.0 read more widely. Only the certificates that it saved need them."""

from verify.trusted.errors import Rejected
from verify.trusted.exact.decide import decide_closed
from verify.trusted.kernel import arithmetic
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.rules import NOTHING, RULES, Rules, Theorem, compute
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse_formula
from verify.trusted.language.statements import Statement
from verify.trusted.language.terms import FUNCTIONS, called
from verify.trusted.model.problem import elaborate

EVALUATE = "evaluate"  # the name of a step that rests on the evaluator


def _compute(text: str) -> Theorem:
    """Any closed formula in built-in functions, quantifiers and integrals too."""
    term = parse_formula(text)
    if arithmetic.confirms(term):
        return compute(text)
    if not called(term) <= set(FUNCTIONS) or decide_closed(term) is not True:
        raise Rejected("the computation does not confirm it")
    return Theorem(translate(term), NOTHING, EVALUATE, (text,))


def _lemma(claim_id: str, statement: Statement) -> Theorem:
    formula = sequent(elaborate(statement, as_released=True)).formula
    return Theorem(formula, NOTHING, "lemma", (claim_id, statement))


RELEASED_RULES: Rules = RULES | {
    "compute": (_compute, RULES["compute"][1]),
    "lemma": (_lemma, RULES["lemma"][1]),
}
