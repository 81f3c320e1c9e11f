"""The laws of Gamma and of binomial coefficients."""

from verify.prover.analysis.laws.rewriter import MAX_MULTIPLE, Rewriter, family
from verify.prover.analysis.theorems import BINOMIAL_ABSORPTION, BINOMIAL_UP
from verify.prover.core.known import Known
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import make
from verify.trusted.kernel.normal import Node, Poly


def of_gamma(laws: Rewriter, atom: Node, inner: Poly) -> Known | None:
    ((key, offset),) = family(atom)
    if not 0 < offset - laws.units.get(key, offset) <= MAX_MULTIPLE:
        return None
    return laws.law("gamma-step", atom.poly - (inner - 1) * make("Gamma", "", [inner - 1]), x=inner - 1)


def of_binomial(laws: Rewriter, atom: Node, top: Poly, bottom: Poly) -> Known | None:
    if top == bottom or (functions.whole_number(top - bottom) or 0) > 0:
        return laws.law(
            "binomial-symmetry", atom.poly - functions.binomial(top, top - bottom), a=top, b=bottom
        )
    if functions.whole_number(top - bottom) is not None:
        return laws.law("binomial-outside", atom.poly, a=top, b=bottom)
    high, wide = (0 < offset - laws.units.get(key, offset) <= MAX_MULTIPLE for key, offset in family(atom))
    session, choose = laws.context.session, functions.binomial
    if high and wide:
        clause = BINOMIAL_ABSORPTION.instance(session, a=top - 1, b=bottom - 1)
        law = laws.concluded(clause, bottom * atom.poly - top * choose(top - 1, bottom - 1))
    elif high:
        clause = BINOMIAL_UP.instance(session, a=top - 1, b=bottom)
        law = laws.concluded(clause, (top - bottom) * atom.poly - top * choose(top - 1, bottom))
    elif wide:
        lower = (top - bottom + 1) * choose(top, bottom - 1)
        law = laws.law("binomial-step", bottom * atom.poly - lower, a=top, b=bottom - 1)
    else:
        return None
    if (value := laws.solved(atom, law)) is None and law is not None:
        laws.wants_sign(law.poly.coefficients(atom)[-1])
    return value
