"""The value of a function that is defined by cases."""

from verify.prover.analysis.guidance import oriented
from verify.prover.analysis.laws.rewriter import Rewriter
from verify.prover.core.derived import conjuncts
from verify.prover.core.known import Known
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import negation, relation
from verify.trusted.kernel.normal import Node, Poly


def of_absolute(laws: Rewriter, atom: Node, inner: Poly) -> Known | None:
    if (known := oriented(laws.context, inner, strict=False)) is None:
        laws.cases.append(relation(">=", inner))
    return known and laws.law("absolute-value", atom.poly - known.poly, x=known.poly)


def of_indicator(laws: Rewriter, atom: Node, condition: Node) -> Known | None:
    for clause, case, value in zip(
        conjuncts(rules.indicator(condition)), (condition, negation(condition)), (1, 0), strict=True
    ):
        if laws.context.prove(case):
            return laws.concluded(clause, atom.poly - value)
    laws.cases.append(condition)
    return None
