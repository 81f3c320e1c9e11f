"""One normal form for roots, powers, ln and exp, so that their laws become polynomial identities.

A logarithm has an irreducible argument. A real power is an exponential, and an exponential is a product of
powers of exponentials of single terms. The roots of one base are powers of one of them. Gamma functions,
binomial coefficients, sums and products whose arguments differ by integers are written with one of them.
"""

from collections.abc import Sequence

from verify.prover.analysis.laws import factorials, logarithms, pieces, powers, ranges
from verify.prover.analysis.laws.rewriter import Law, Rewriter, Units, family, units_of
from verify.prover.core.context import Context
from verify.prover.core.derived import nested
from verify.trusted.kernel.normal import Node
from verify.trusted.kernel.rules import Theorem

LAWS: dict[str, Law] = {
    "abs": pieces.of_absolute,
    "indicator": pieces.of_indicator,
    "ln": logarithms.of_logarithm,
    "exp": logarithms.of_exponential,
    "pow": powers.of_power,
    "Gamma": factorials.of_gamma,
    "binomial": factorials.of_binomial,
    "sum": ranges.of_sum,
    "prod": ranges.of_product,
}


def normal_forms(context: Context, facts: Sequence[Theorem]) -> tuple[list[Theorem], list[Node]]:
    """Equivalent comparisons with no denominators, and the cases that would let more laws apply."""
    units: Units = {}
    for _ in range(5):
        laws = Rewriter(context, LAWS, units)
        facts = [laws.applied(fact) for fact in facts]
        atoms = frozenset().union(*(nested(fact.formula) for fact in facts))
        finer = units_of(atoms)
        if finer == units or all(finer[key] == value for atom in atoms for key, value in family(atom)):
            break
        units = finer
    return [laws.cleared(fact) for fact in facts], laws.cases
