"""The laws of ln and exp."""

from collections import defaultdict

from flint import fmpq

from verify.prover.analysis.guidance import oriented
from verify.prover.analysis.laws.rewriter import (
    MAX_FACTORED_BITS,
    MAX_MULTIPLE,
    Rewriter,
    inside,
)
from verify.prover.analysis.theorems import proved_by
from verify.prover.core.derived import (
    new_name,
    polys,
)
from verify.prover.core.fractions import as_fraction, divided
from verify.prover.core.known import Known
from verify.prover.core.signs import factors
from verify.prover.scripts.script import Script
from verify.trusted.kernel.building import bind, body_at
from verify.trusted.kernel.functions import exp, inverse, ln, power
from verify.trusted.kernel.normal import ONE, Node, Poly, constant, monomial, total, variable


@proved_by(
    "integer(a) and integer(b) and a - 1 <= b and (forall j in a..b: f(j) > 0) "
    "implies ln(prod(f(j), j, a, b)) == sum(ln(f(j)), j, a, b)"
)
def _LOG_OF_A_PRODUCT(proof: Script) -> None:
    part = "prod(f(j), j, a, i)"
    empty = proof.rule("product-empty", b="a - 1")
    proof.have("prod(f(j), j, a, a - 1) > 0", [empty])
    proof.rule("congruence", f="z -> ln(z)", x="prod(f(j), j, a, a - 1)", y="1")
    with proof.induction(f"forall i in a - 1..b: {part} > 0 and ln({part}) == sum(ln(f(j)), j, a, i)"):
        signs = [proof.have("f(i + 1) > 0"), f"{part} > 0"]
        proof.have("prod(f(j), j, a, i + 1) > 0", [proof.rule("product-last", b="i + 1"), *signs])
        proof.rule("congruence", f="z -> ln(z)", x="prod(f(j), j, a, i + 1)", y=f"{part}*f(i + 1)")
        proof.rule("ln-product", x=part, y="f(i + 1)")
        proof.rule("sum-split", f="j -> ln(f(j))", m="i", b="i + 1")
        proof.rule("sum-single", f="j -> ln(f(j))", a="i + 1")
    proof.at(proof.learned[-1], "b")


def of_logarithm(laws: Rewriter, atom: Node, inner: Poly) -> Known | None:
    top, below = as_fraction(inner)
    if any(part.op == "inv" for part in inner.atoms):
        if (scale := oriented(laws.context, below)) is None:
            return laws.wants_sign(factors(below)[0][0])  # type: ignore[func-returns-value]
        top, below = top * (scale.poly.leading / below.leading), scale.poly
        same = laws.identity(inner * below - top)
        law = _product_of_logs(laws, inner, below)
        return same and law and law * -1 + inside("ln", "", [inner * below], 0, same)
    if inner.value is not None:
        return _constant_logarithm(laws, inner.value)
    parts = factors(inner)
    for factor, count in parts:
        if (known := oriented(laws.context, factor)) and (
            rest := divided(inner, known.poly**count)[0]
        ) != ONE:
            return _product_of_logs(laws, known.poly**count, rest)
        if known and count > 1:
            return laws.law("ln-power", atom.poly - ln(known.poly) * count, x=known.poly, a=constant(count))
    if len(parts) > 1 or parts[0][1] > 1:
        laws.wants_sign(parts[0][0])
    only = max(inner.atoms)
    if inner == only.poly and only.op == "exp":
        return laws.law("ln-of-exp", atom.poly - polys(only)[0], x=polys(only)[0])
    if inner == only.poly and only.op == "prod" and not laws.context.session.general:
        name, (low, high) = new_name(atom), polys(only)[1:]
        term = body_at(only, variable(name))
        clause = _LOG_OF_A_PRODUCT.instance(laws.context.session, f=((name,), term), a=low, b=high)
        return laws.concluded(clause, atom.poly - bind("sum", name, ln(term), low, high))
    if inner == only.poly and only.op == "pow":
        base, exponent = polys(only)
        return laws.law("ln-power", atom.poly - ln(base) * exponent, x=base, a=exponent)
    return None


def _product_of_logs(laws: Rewriter, first: Poly, second: Poly) -> Known | None:
    return laws.law("ln-product", ln(first * second) - ln(first) - ln(second), x=first, y=second)


def _constant_logarithm(laws: Rewriter, value: fmpq) -> Known | None:
    if value <= 0 or value.height_bits() > MAX_FACTORED_BITS:
        return None
    if value.q > 1:
        law = _product_of_logs(laws, constant(value), constant(value.q))
        return law and law * -1
    prime, count = value.p.factor()[0]
    if prime**count != value:
        return _product_of_logs(laws, constant(prime**count), constant(value / prime**count))
    return laws.law(
        "ln-power", ln(constant(value)) - ln(constant(prime)) * count, x=constant(prime), a=constant(count)
    )


def of_exponential(laws: Rewriter, atom: Node, inner: Poly) -> Known | None:
    if (tidy := _in_partial_fractions(inner)) != inner and (same := laws.identity(inner - tidy)):
        return inside("exp", "", [inner], 0, same)
    atoms, coefficient = max(inner.terms.items())
    first = Poly({atoms: coefficient})
    if first == inner:
        if len(atoms) == 1 and atoms[0].op == "ln" and coefficient.height_bits() < 6:
            (base,) = polys(atoms[0])
            value = power(base, constant(coefficient))
            return laws.law("power-as-exp", atom.poly - value, x=base, a=constant(coefficient))
        if coefficient < 0:
            law = laws.law("exp-sum", atom.poly * exp(-inner) - 1, x=inner, y=-inner)
            return laws.solved(atom, law)
        unit = laws.units.get(("exp", atoms), coefficient)
        if not 1 < coefficient / unit <= MAX_MULTIPLE:
            return None
        first = Poly({atoms: unit})
    return laws.law("exp-sum", atom.poly - exp(first) * exp(inner - first), x=first, y=inner - first)


def _in_partial_fractions(poly: Poly) -> Poly:
    """The coefficient of each product of functions, as a polynomial plus a proper fraction."""
    if all(atom.op != "inv" for atom in poly.atoms):
        return poly
    groups: dict[Poly, list[Poly]] = defaultdict(list)
    for atoms, coefficient in poly.terms.items():
        rational = [atom for atom in atoms if atom.op in ("var", "inv")]
        groups[monomial(a for a in atoms if a not in rational)].append(monomial(rational) * coefficient)
    parts = []
    for key, terms in groups.items():
        top, below = as_fraction(total(terms))
        if len(below.terms) > 1:
            quotient, remainder = divided(top, below)
            parts.append(key * (quotient + remainder * inverse(below)))
        else:
            single = (as_fraction(Poly({m: c}) * inverse(below)) for m, c in top.terms.items())
            parts += [key * above * inverse(under) for above, under in single]
    return total(parts)
