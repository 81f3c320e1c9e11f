"""Integrals of functions: along the line, and against a concrete prior."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import functions
from verify.trusted.exact.forms import ONE, ZERO, End, Form, Value, product_of, total
from verify.trusted.exact.integrals import Divergent, integrate, unit_bases
from verify.trusted.exact.properties import Function
from verify.trusted.exact.region import Region
from verify.trusted.language.terms import Term
from verify.trusted.model.priors import Prior


class BadPrior(Undefined):
    """The components do not make a probability distribution on [0, 1]."""


def integral(function: Function, low: End, high: End, region: Region) -> Value:
    """The Lebesgue integral, with a sign for its direction. Single points do not matter."""
    direction = region.compare(low, high)
    if direction == 0:
        return ZERO
    low, high = (low, high)[::direction]
    pieces = region.pieces(low, high, lambda x: integrate(function(x), region))
    return total(piece.result for piece in pieces) * direction


def is_integrable(function: Function, low: End, high: End, region: Region) -> bool:
    direction = region.compare(low, high)
    low, high = (high, low) if direction < 0 else (low, high)
    pieces = region.pieces(low, high, function) if direction else []
    return all(end.is_integrable(piece.result) for piece in pieces for end in region.ends_of(piece))


def is_nonnegative_inside(function: Function, region: Region) -> bool:
    pieces = region.pieces(ZERO, ONE, lambda x: region.sign(function(x)))
    joints = [region.sign(function(piece.high)) for piece, _ in pairwise(pieces)]
    return min(joints + [piece.result for piece in pieces]) >= 0


@dataclass(frozen=True)
class Measure:
    """A concrete prior, checked. Each part comes with its weight; a density's includes its normaliser."""

    atoms: list[tuple[Value, Value]]
    betas: list[tuple[Value, tuple[fmpq, fmpq]]]
    densities: list[tuple[Value, Function]]

    def expect(self, function: Function, region: Region) -> Value:
        parts = [weight * function(point) for weight, point in self.atoms]
        if self.betas or self.densities:
            parts += [piece.result for piece in region.pieces(ZERO, ONE, self._on_cell(function, region))]
        return total(parts)

    def _on_cell(self, function: Function, region: Region) -> Callable[[Form], Value]:
        def on_cell(x: Form) -> Value:
            shapes = [(weight, form) for weight, shape in self.densities if region.sign(form := shape(x))]
            if not shapes and not self.betas:
                return ZERO
            value = function(x)
            parts = [weight * integrate(value, region, beta) for weight, beta in self.betas]
            return total(parts + [weight * integrate(value * form, region) for weight, form in shapes])

        return on_cell

    def density(self, x: Form, region: Region) -> Value:
        """On the innermost cell, leaving the atoms aside."""
        bases = unit_bases(region.next_level - 1)
        parts = [weight * shape(x) for weight, shape in self.densities]
        for weight, (a, b) in self.betas:
            kernel = product_of(zip(bases, (a - 1, b - 1), strict=True))
            parts.append(weight * kernel * functions.gamma_ratio([a + b], [a, b]))
        return total(parts)

    def has_density(self, shape: Function, region: Region) -> bool:
        """Whether this prior is the shape, normalised."""
        if (
            not is_nonnegative_inside(shape, region)
            or self.atoms
            or not is_integrable(shape, ZERO, ONE, region)
        ):
            return False
        mass = integral(shape, ZERO, ONE, region)
        if region.sign(mass) == 0:
            return False
        gaps = region.pieces(ZERO, ONE, lambda x: region.sign(shape(x) - mass * self.density(x, region)))
        return not any(piece.result for piece in gaps)


def measure_of(prior: Prior, value: Callable[[Term, Value], Value], region: Region) -> Measure:
    """`value(term, p)` evaluates one of the prior's terms."""
    measure, weights = Measure([], [], []), []
    for component in prior.components:
        weights.append(weight := value(component.weight, ZERO))
        if (sign := region.sign(weight)) < 0:
            raise BadPrior(f"a mixture weight cannot be negative, but {component.weight} is")
        if component.family == "atom":
            point = value(component.parameters[0], ZERO)
            if region.sign(point) < 0 or region.sign(1 - point) < 0:
                raise BadPrior(f"an atom must lie in [0, 1], but {component.parameters[0]} does not")
            measure.atoms.extend([(weight, point)] * sign)
            continue
        if component.family == "beta":
            a, b = (value(parameter, ZERO) for parameter in component.parameters)
            if region.sign(a) <= 0 or region.sign(b) <= 0:
                raise BadPrior("Beta parameters must be positive")
            if isinstance(a, fmpq) and isinstance(b, fmpq):
                measure.betas.extend([(weight, (a, b))] * sign)
                continue

        def shape(x: Value, term: Term = component.shape) -> Value:
            return value(term, x)

        mass = _mass(shape, component.shape, region)
        measure.densities.extend([(functions.divide(weight, mass, region), shape)] * sign)
    if not weights:
        raise Undecided(f"the prior is a class, {prior.family}: a value needs one member of it")
    if region.sign(total(weights) - 1):
        raise BadPrior("the weights of a mixture must add up to 1")
    return measure


def _mass(shape: Function, term: Term, region: Region) -> Value:
    try:
        if not is_nonnegative_inside(shape, region):
            raise BadPrior(f"the density {term} is negative somewhere in [0, 1]")
        mass = integral(shape, ZERO, ONE, region)
    except BadPrior:
        raise
    except Divergent:
        raise BadPrior(f"the density {term} has no finite integral over [0, 1]") from None
    except Undefined as error:
        raise BadPrior(f"the density {term} is undefined somewhere in (0, 1): {error}") from None
    if region.sign(mass) == 0:
        raise BadPrior(f"the density {term} is zero almost everywhere")
    return mass
