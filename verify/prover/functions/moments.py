"""Relations between the moments of one weight: by parts against the prior's density, and by Chebyshev."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import antisymmetry, cite, detach, nested, new_name, polys
from verify.prover.core.signs import factors
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import bind, body_at
from verify.trusted.kernel.formulas import TRUE, members, relation, side
from verify.trusted.kernel.normal import ONE, Node, Poly, monomial, total, variable
from verify.trusted.kernel.rules import Theorem

MAX_MOMENT = 6


@dataclass(frozen=True)
class Density:
    """The prior's density, a function of `name`."""

    name: str
    shape: Poly

    @staticmethod
    def of(context: Context, atoms: Sequence[Node]) -> "Density | None":
        name = new_name(*atoms, taken=context.free)
        known = [fact for fact in context.known if fact.op == "prior_density"]
        return Density(name, body_at(known[0], variable(name))) if known else None

    @property
    def x(self) -> Poly:
        return variable(self.name)

    def exponents(self) -> tuple[Poly, Poly, Poly] | None:
        """a, b and c, if the density is c*x^(a - 1)*(1 - x)^(b - 1)."""
        a, b, scale = ONE, ONE, self.shape.leading if self.shape.terms else 1
        for factor, power in factors(self.shape) if self.shape.atoms else ():
            atom = max(factor.atoms)
            base, exponent = polys(atom) if atom.op == "pow" and len(factor.terms) == 1 else (factor, ONE)
            if self.name in exponent.free or base * (1 / base.leading) not in _monic(self.x, ONE - self.x):
                return None
            a, b = (a + exponent * power, b) if len(base.terms) == 1 else (a, b + exponent * power)
        plain = functions.power(self.x, a - 1) * functions.power(ONE - self.x, b - 1)
        return (
            (a, b, ONE * (scale / plain.leading)) if plain * (scale / plain.leading) == self.shape else None
        )


def _monic(*bases: Poly) -> list[Poly]:
    return [base * (1 / base.leading) for base in bases]


def _slope(poly: Poly, x: Poly) -> Poly | None:
    """(1 - x) times the derivative, for a polynomial in x and in powers of 1 - x."""
    terms = []
    for atoms, coefficient in poly.terms.items():
        for index, atom in enumerate(atoms):
            rest = monomial(atoms[:index] + atoms[index + 1 :]) * coefficient
            if atom.poly == x:
                terms.append(rest * (ONE - x))
            elif atom.free & x.free:
                if (rate := _rate(atom, x)) is None:
                    return None
                terms.append(rest * atom.poly * rate)
    return total(terms)


def _rate(atom: Node, x: Poly) -> Poly | None:
    """(1 - x) times the logarithmic derivative, for a power of 1 - x or of such a power."""
    if atom.op != "pow" or x.free & polys(atom)[1].free:
        return None
    base, exponent = polys(atom)
    if base == ONE - x:
        return -exponent
    inner = _rate(max(base.atoms), x) if base == max(base.atoms).poly else None
    return None if inner is None else inner * exponent


def _by_parts_terms(weight: Poly, rate: Poly, x: Poly) -> Poly | None:
    """(1 - x)/weight times the derivative of rate*weight, where the weight may hold a power of `rate`."""
    slope = _slope(rate, x)
    if slope is None or len(weight.terms) != 1:
        return None
    terms = [slope]
    for atom in (atom for atom in max(weight.terms) if atom.free & x.free):
        base, exponent = polys(atom) if atom.op == "pow" else (atom.poly, ONE)
        own = slope * exponent if base == rate else (found := _rate(atom, x)) and found * rate
        if own is None:
            return None
        terms.append(own)
    return total(terms)


def _bound(context: Context, density: Density, f: Poly, g: Poly) -> Theorem | None:
    """expect(g) >= 0, where f vanishes at both ends and its derivative is at most g times the density."""
    names = (density.name,)
    clause = cite("by-parts", w=(names, density.shape), f=(names, f), g=(names, g))
    if clause.formula == TRUE:
        return None
    plain = context.focus(None, mode="")
    theorem = detach(
        clause, members("or", clause.formula)[-1], lambda premise: plain.prove(premise, Level.FULL)
    )
    goal = relation(">=", bind("expect", density.name, g))
    return theorem and plain.focus([theorem]).prove(goal, Level.FULL)


def _signal_rate(weights: Sequence[Poly], x: Poly) -> Poly:
    """The factor of the weights that vanishes at 0: x itself, or 1 - (1 - x)^gamma."""
    bases = [polys(atom)[0] for weight in weights for atom in weight.atoms if atom.op == "pow"]
    bases += [ONE - atom.poly for weight in weights for atom in nested(weight) if _is_decay(atom, weight, x)]
    return next(
        (base for base in bases if len(base.terms) == 2 and base != ONE - x and (ONE - base).leading == 1), x
    )


def _is_decay(atom: Node, weight: Poly, x: Poly) -> bool:
    return atom.op == "pow" and polys(atom)[0] == ONE - x and atom not in weight.atoms


def beta_recurrences(context: Context, atoms: Sequence[Node]) -> Iterator[tuple[Node, Theorem]]:
    """Under a Beta density, the highest moment of a weight in terms of the one below it."""
    integrals = [atom for atom in atoms if atom.op == "expect"]
    density = Density.of(context, integrals)
    if density is None or (exponents := density.exponents()) is None:
        return
    (a, b, scale), x = exponents, density.x
    integrands = {atom: body_at(atom, x) for atom in integrals}
    rate = _signal_rate(list(integrands.values()), x)
    if rate != x and a != ONE:
        return
    step, *others = sorted((rate if rate == x else ONE - rate).atoms)
    if others:
        return
    for atom, integrand in sorted(integrands.items(), key=lambda item: -max(item[1].terms).count(step)):
        if len(parts := integrand.coefficients(step)) < 2:
            continue
        weight = parts[-1] * step.poly ** (len(parts) - 2)
        if (slope := _by_parts_terms(weight, rate, x)) is not None:
            g = weight * (slope + (a - 1) * (ONE - x) - b * rate)
            f = weight * scale * functions.power(ONE - x, b) * (functions.power(x, a) if rate == x else rate)
            bounds = [_bound(context, density, f * sign, g * sign) for sign in (1, -1)]
            if bounds[0] is not None and bounds[1] is not None:
                yield atom, antisymmetry(side(bounds[0].formula), bounds)  # type: ignore[arg-type]
                return


def _families(integrals: Sequence[Node], x: Poly) -> dict[Poly, int]:
    """Each weight, with the highest power of x that goes with it."""
    highest: dict[Poly, int] = {}
    for atom in integrals:
        parts = body_at(atom, x).coefficients(max(x.atoms))
        highest[parts[-1]] = max(highest.get(parts[-1], 0), len(parts) - 1)
    return {weight: power for weight, power in highest.items() if 0 < power <= MAX_MOMENT}


def decay_bounds(context: Context, atoms: Sequence[Node]) -> Iterator[Theorem | None]:
    """Under a G-decaying density, both bounds that integration by parts puts on each moment."""
    integrals = [atom for atom in atoms if atom.op == "expect"]
    density = Density.of(context, integrals)
    if density is None or "shape()" not in density.shape.free or "G" not in context.free:
        return
    x = density.x
    for base, power in _families(integrals, x).items():
        for i in range(power):
            weight = base * x**i
            if (slope := _by_parts_terms(weight, x, x)) is None:
                continue
            for j in range(power - i):
                f = weight * x * (ONE - x) ** (j + 1) * density.shape
                g = weight * (ONE - x) ** j * (slope - x * (j + 1))
                yield _bound(context, density, f, g)
                yield _bound(context, density, -f, weight * (ONE - x) ** j * x * variable("G") - g)


def moment_order(context: Context, atoms: Sequence[Node]) -> Iterator[Theorem | None]:
    """The moments of a weight fall, are log-convex, and obey Chebyshev's inequality."""
    integrals = [atom for atom in atoms if atom.op == "expect"]
    name = new_name(*integrals, taken=context.free)
    x, plain = variable(name), context.focus([], mode="")
    for weight, power in _families(integrals, x).items():
        m = [bind("expect", name, weight * x**i) for i in range(power + 1)]
        gaps = [m[i] - m[i + 1] for i in range(power)]
        gaps += [m[j + 1] * m[i] - m[j] * m[i + 1] for j in range(1, power) for i in {0, j - 1}]
        yield from (plain.prove(relation(">=", gap), Level.FULL) for gap in gaps)
