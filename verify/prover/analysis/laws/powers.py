"""The laws of roots and powers."""

from math import gcd

from flint import fmpq

from verify.prover.analysis.guidance import oriented, positive
from verify.prover.analysis.laws.rewriter import MAX_FACTORED_BITS, MAX_MULTIPLE, Rewriter, family, root_index
from verify.prover.analysis.theorems import proved_by
from verify.prover.core.derived import polys
from verify.prover.core.fractions import divided
from verify.prover.core.known import Known, weighted
from verify.prover.core.signs import factors
from verify.prover.scripts.script import Script
from verify.trusted.kernel.formulas import integer, relation
from verify.trusted.kernel.functions import exp, ln, power
from verify.trusted.kernel.normal import ONE, Node, Poly, constant, monomial, product


def of_power(laws: Rewriter, atom: Node, base: Poly, exponent: Poly) -> Known | None:
    is_exponential = len(base.terms) == 1 and any(part.op == "exp" for part in base.atoms)
    if (
        exponent.value is not None
        and 1 < exponent.value.q <= MAX_MULTIPLE
        and abs(exponent.value.p) <= 48
        and not is_exponential
    ):
        return _root(laws, atom, base, exponent.value)
    if laws.is_positive(base):
        return laws.law("power-as-exp", atom.poly - exp(exponent * ln(base)), x=base, a=exponent)
    if not base.terms:
        if laws.is_positive(exponent):
            return laws.law("power-of-zero", atom.poly, x=base, a=exponent)
        return laws.wants_sign(exponent)  # type: ignore[func-returns-value]
    if positive(laws.context, base, strict=False):
        laws.wants_sign(base)
    return _whole_power(laws, atom, base, exponent) if laws.context.prove(integer(exponent)) else None


def _whole_power(laws: Rewriter, atom: Node, base: Poly, exponent: Poly) -> Known | None:
    """For a base of unknown sign."""
    atoms = max(exponent.terms)
    ((key, offset),) = family(atom) or [(None, fmpq(0))]
    if offset > laws.units.get(key, offset):
        first = ONE
    elif atoms and offset >= 0 and exponent != monomial(atoms):
        first = monomial(atoms)
    else:
        first = exponent
    parts = power(base, first) * power(base, exponent - first)
    if law := first != exponent and laws.law(
        "integer-power-sum", atom.poly - parts, x=base, a=first, b=exponent - first
    ):
        return law
    if base.value == -1:
        return _alternating(laws, atom, exponent)
    if not base.terms:
        return None
    if base.atoms and not oriented(laws.context, base, strict=False):
        laws.wants_sign(base)
    pieces = factors(base) if base.atoms else []
    first = -ONE if oriented(laws.context, base) else pieces[0][0] if pieces else base
    rest = divided(base, first)[0] if base.atoms else -base
    parts = power(first, exponent) * power(rest, exponent)
    return (
        None
        if rest in (ONE, -ONE) and first != -ONE
        else laws.law("power-product", atom.poly - parts, x=first, y=rest, a=exponent)
    )


@proved_by("integer(a) and b*(-1)^a >= 0 and b^2 == 1 implies (-1)^a == b")
def _PARITY(proof: Script) -> None:
    proof.rule("power-product", x="-1", y="-1")
    proof.algebra("z == b", ["b*z >= 0", "b^2 == 1", "z^2 == 1"], z="(-1)^a")


def _alternating(laws: Rewriter, atom: Node, exponent: Poly) -> Known | None:
    for value in (ONE, -ONE):
        if laws.context.recall(relation(">=", atom.poly * value)) or laws.context.recall(
            relation(">", atom.poly * value)
        ):
            return laws.concluded(
                _PARITY.instance(laws.context.session, a=exponent, b=value), atom.poly - value
            )
    laws.cases.append(relation(">=", atom.poly))
    return None


def _root(laws: Rewriter, atom: Node, base: Poly, exponent: fmpq) -> Known | None:
    unit = laws.units.get(("root", base), fmpq(1, exponent.q))
    unit = unit if unit.q <= MAX_MULTIPLE and (exponent / unit).q == 1 else fmpq(1, exponent.q)
    if exponent != unit:
        a, b = constant(unit), constant(exponent / unit)
        return laws.law("power-power", atom.poly - power(power(base, a), b), x=base, a=a, b=b)
    q, a = int(unit.q), constant(unit)
    if len(base.atoms) == 1 and base == (only := max(base.atoms)).poly and root_index(only):
        inner, b = polys(only)
        return laws.law("power-power", atom.poly - power(inner, a * b), x=inner, a=b, b=a)
    if not base.terms:
        return laws.law("power-of-zero", atom.poly, x=base, a=a)
    outside, times = _perfect_power(laws, base, q)
    if outside == ONE:
        return None
    whole, rest = outside**times, divided(base, outside**times)[0]
    apart = laws.law("power-product", atom.poly - power(whole, a) * power(rest, a), x=whole, y=rest, a=a)
    taken = laws.law(
        "power-power", power(whole, a) - power(outside, a * times), x=outside, a=constant(times), b=a
    )
    return apart and taken and weighted([(ONE, apart), (power(rest, a), taken)])


def _perfect_power(laws: Rewriter, base: Poly, q: int) -> tuple[Poly, int]:
    """A factor that is at least 0 and whose root is simpler, with its multiplicity."""
    parts = factors(base) if base.atoms else []
    for factor, count in parts:
        if count >= q or (gcd(count, q) > 1 and len(parts) == 1):
            if (known := oriented(laws.context, factor, strict=False)) is not None:
                return known.poly, count // q * q or count
            laws.cases.append(relation(">=", factor))
    scale = abs(base.leading / product(factor**count for factor, count in parts).leading)
    if scale.height_bits() > MAX_FACTORED_BITS:
        return ONE, 1
    outside = fmpq(1)
    for prime, count in scale.p.factor():
        outside *= prime ** (count // q)
    for prime, count in scale.q.factor():
        outside /= prime ** -(-count // q)
    return constant(outside), q
