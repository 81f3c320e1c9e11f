"""A claim, or any formula, in sympy."""

from typing import Any

from verify.claims.claim import Claim
from verify.symbolic.reading import Texts, read_statement, symbols_of
from verify.trusted.language.statements import Model, Statement
from verify.trusted.language.terms import call, var
from verify.trusted.model.problem import ALWAYS_INTEGERS


def to_sympy(subject: Any, model: Model = Model()) -> Any:  # noqa: B008 (frozen)
    """A claim as Implies(hypotheses, conclusion), or a formula in text or LaTeX as it stands.

    The quantities stay named, as in `verify.symbols`. The hypotheses include the model's and the quantities'
    ranges. A claim with parts is their conjunction.

    >>> to_sympy(Claim("cube", "x^3 >= 0", ["x >= 0"]))
    Implies(x >= 0, x**3 >= 0)
    >>> to_sympy("mu(t, k) - ln(2)")
    mu(t, k) - log(2)
    """
    import sympy

    from verify.symbolic.algebra.conversion import Conversion

    subject = getattr(subject, "claim", subject)  # a Finding
    if isinstance(subject, Claim) and subject.parts:
        return sympy.And(*map(to_sympy, subject.parts))
    if not isinstance(subject, Claim | Statement):
        texts = read_statement(subject, model=model, whole=True)
        term = texts.problem.conclusion
        conversion = Conversion(symbols_of(texts.all), texts.problem.hypotheses)
        return conversion.convert(term if texts.is_formula else term.args[0], {})
    lists = (tuple(subject.integers), tuple(subject.functions), dict(subject.where))
    texts = Texts(subject.shows, tuple(subject.given), subject.model, *lists)
    problem, own = texts.problem, symbols_of(texts.all)
    unsaid = [call("integer", var(name)) for name in ALWAYS_INTEGERS]
    conversion = Conversion(own, problem.hypotheses)
    hypotheses = [conversion.convert(term, {}) for term in problem.hypotheses if term not in unsaid]
    conclusion = conversion.convert(problem.conclusion, {})
    if not hypotheses:
        return conclusion
    return sympy.Implies(sympy.And(*hypotheses), conclusion, evaluate=False)
