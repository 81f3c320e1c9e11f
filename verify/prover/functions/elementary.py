"""What is known about ln and exp: bounds on one atom, on two, and the laws that split an argument."""

from collections.abc import Iterator, Sequence
from math import gcd, lcm

from flint import fmpq, fmpz

from verify.prover.core.context import Context
from verify.prover.core.derived import cite, congruent, conjuncts, nested, new_name, polys
from verify.prover.core.lemmas import applied, concluded
from verify.prover.core.signs import factors, sign_of
from verify.trusted.kernel import functions
from verify.trusted.kernel.formulas import relation
from verify.trusted.kernel.normal import ONE, ZERO, Monomial, Node, Poly, constant, product, total, variable
from verify.trusted.kernel.rules import Theorem

Facts = Iterator[Theorem | None]

MAX_POWER = 12


def about_exp(context: Context, atom: Node) -> Facts:
    (inner,) = polys(atom)
    yield cite("exp-positive", x=inner)
    yield from (concluded(context, clause) for clause in conjuncts(cite("exp-tangent", x=inner)))
    if len(inner.atoms) == 1 and (log := max(inner.atoms)).op == "ln" and inner == log.poly:
        yield applied(context, "exp-of-ln", x=polys(log)[0])
    if context.session.elementary:
        yield applied(context, "exp-increasing", x=inner, y=ZERO) or applied(
            context, "exp-monotone", x=inner, y=ZERO
        )


def about_ln(context: Context, atom: Node) -> Facts:
    (inner,) = polys(atom)
    if len(inner.atoms) == 1 and inner == (only := max(inner.atoms)).poly:
        if only.op == "exp":
            yield cite("ln-of-exp", x=polys(only)[0])
        if only.op == "pow" and context.session.elementary:
            yield applied(context, "ln-power", x=polys(only)[0], a=polys(only)[1])
    if (upper := applied(context, "ln-tangent", x=inner)) is not None:
        yield from (concluded(context, clause) for clause in conjuncts(upper))
        if context.session.elementary:
            yield _either(context, "ln-increasing", "ln-monotone", x=ONE, y=inner)
            yield _either(context, "ln-increasing", "ln-monotone", x=inner, y=ONE)


def _either(context: Context, strict: str, weak: str, **values: Poly) -> Theorem | None:
    return (found := applied(context, weak, **values)) and (applied(context, strict, **values) or found)


def ordered(context: Context, first: Node, second: Node) -> Theorem | None:
    """ln and exp are increasing."""
    if not context.session.elementary:
        return None
    return _either(
        context, f"{first.op}-increasing", f"{first.op}-monotone", x=polys(first)[0], y=polys(second)[0]
    )


def tangents(context: Context, atoms: Sequence[Node]) -> Facts:
    """Each ln, exp and power against its tangents, at a constant and at the others' arguments."""
    for atom in (atom for atom in atoms if atom.free and context.session.elementary):
        others = [polys(other)[0] for other in atoms if other.op == atom.op != "var" and other != atom]
        if atom.op == "pow":
            values = dict(zip("xa", polys(atom), strict=True))
            yield applied(context, "power-tangent", **values) or applied(context, "root-tangent", **values)
            if values["a"].atoms and values["x"].free & values["a"].free:
                yield applied(context, "power-as-exp", **values)
            for a, b in ((values["a"] - 1, ONE), (values["a"], ONE - values["a"])):
                if context.prove(relation(">=", a)) and context.prove(relation(">=", b)):
                    yield applied(context, "power-sum", x=values["x"], a=a, b=b)
        elif atom.op == "exp":
            yield from (applied(context, "exp-over-tangent", x=x, y=polys(atom)[0]) for x in (ZERO, *others))
            yield from (applied(context, f"exp-{side}-cubic", x=polys(atom)[0]) for side in ("over", "under"))
        elif atom.op == "ln":
            inner = [other.poly for other in sorted(nested(polys(atom)[0])) if other.op == "exp"]
            for x in (ONE, *others, *inner):
                yield _either(context, "ln-strictly-under-tangent", "ln-under-tangent", x=x, y=polys(atom)[0])
            yield applied(context, "ln-under-tangent", x=polys(atom)[0], y=constant(2))


def split_exponentials(context: Context, atoms: Sequence[Node]) -> Iterator[tuple[Node, Theorem]]:
    """Equations that break each exp into powers of one exp for every term of the arguments."""
    found = [atom for atom in atoms if atom.op == "exp"]
    units: dict[Monomial, fmpq] = {}
    for atom in found if len(found) > 1 else ():
        for key, c in polys(atom)[0].terms.items():
            old = units.get(key, c)
            units[key] = fmpq(gcd(int(old.p), int(c.p)), lcm(int(old.q), int(c.q)))
    for atom in found if units else ():
        (inner,) = polys(atom)
        key = max(inner.terms)
        unit = Poly({key: units[key]})
        if inner != unit and abs(inner.terms[key] / units[key]) <= MAX_POWER:
            step = unit if inner.terms[key] > 0 else -unit
            # exp(-unit) is tied to exp(unit) instead, by their product.
            yield atom, cite("exp-sum", x=step, y=inner - step if inner != step else unit)


def split_logarithm(context: Context, atom: Node) -> Theorem | None:
    """The logarithm of a product or a quotient, as a sum of logarithms of its factors."""
    (inner,) = polys(atom)
    top, below = _as_fraction(inner)
    above = [factor for factor, power in factors(top) for _ in range(power)] if top.atoms else []
    below = [part for poly in below for factor, power in factors(poly) for part in [factor] * power]
    signed = []
    for factor in (*above, *below):
        sign = sign_of(factor, context.side)
        if sign is None or sign.formula.op != ">":
            return None
        signed.append(sign.formula.args[0])
    above, below = signed[: len(above)], signed[len(above) :]  # type: ignore[assignment]
    scale = (
        top.leading
        * product(below).leading
        / (product(above).leading * product(_as_fraction(inner)[1]).leading)
    )
    if scale <= 0 or scale.height_bits() > 40:
        return None
    above, below = [*above, *_primes(scale.p)], [inner, *below, *_primes(scale.q)]
    if (above == [inner] and len(below) == 1) or len(above) + len(below) > 2 * MAX_POWER:
        return None
    name = new_name(atom)
    same = context.side(relation("==", product(above) - product(below)))
    steps = [
        applied(context, "ln-product", x=product(p[:i]), y=p[i])
        for p in (above, below)
        for i in range(1, len(p))
    ]
    if same is None:
        return None
    ends = congruent(functions.ln(variable(name)), name, product(above), product(below), same)
    goal = relation("==", total(map(functions.ln, above)) - total(map(functions.ln, below)))
    return context.add(ends, *filter(None, steps)).prove(goal)


def _as_fraction(poly: Poly) -> tuple[Poly, list[Poly]]:
    below: list[Poly] = []
    while inverses := [atom for atom in poly.atoms if atom.op == "inv"]:
        atom = max(inverses, key=lambda atom: (atom.size, atom))
        parts, (denominator,) = poly.coefficients(atom), polys(atom)
        poly = total(part * denominator ** (len(parts) - 1 - i) for i, part in enumerate(parts))
        below += [denominator] * (len(parts) - 1)
    return poly, below


def _primes(number: fmpz) -> list[Poly]:
    return [constant(int(prime)) for prime, power in number.factor() for _ in range(power)]
