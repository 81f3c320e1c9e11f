"""The identity behind a routine step: its gap, times something positive, is a sum of signed products.

It is read off the kernel's own `square`, `multiply`, `combine` and `eliminate` steps. Equations that the
kernel substitutes, such as x*(1/x) == 1, are left for the reader to apply.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from flint import fmpq

from verify.exposition.shapes import citation, conditional, is_refutation, unweakened
from verify.trusted.kernel.building import Function, substitute
from verify.trusted.kernel.formulas import FALSE, RELATIONS, negation, relation, side
from verify.trusted.kernel.normal import ZERO, Node, Poly, product, total
from verify.trusted.kernel.rules import Theorem

MOST_PRODUCTS = 200

Factor = Theorem | Poly  # what a theorem compares with 0, or a polynomial whose sign does not matter
Product = tuple[fmpq, tuple[Factor, ...]]


@dataclass(frozen=True)
class Identity:
    """multiplier * (what `goal` compares with 0) == the sum of the products, once `images` are put in."""

    goal: Node
    multiplier: Poly
    products: list[Product]
    images: Mapping[str, Poly | Function]


class _NoIdentity(Exception):
    pass


def poly_of(factor: Factor) -> Poly:
    return factor if isinstance(factor, Poly) else side(factor.formula)


def identity(
    theorem: Theorem, is_line: Callable[[Node], bool], is_routine: Callable[[Theorem], bool]
) -> Identity | None:
    """Facts that are lines stay whole, and routine equations are taken as 0."""
    core, images = _core(theorem)
    if core is None or core.formula.op not in (">", ">=", "=="):
        return None
    reader = _Reader(lambda formula: not images and is_line(formula), is_routine)
    try:
        if not is_refutation(core):
            return Identity(core.formula, ZERO + 1, _merged(reader.expanded(core)), images)
        reader.denial = denial = core.arguments[0]
        if denial.op == "!=":
            return None
        value, products = reader.raw(core.arguments[1])
    except _NoIdentity:
        return None
    multiplier, rest = ZERO, [(-(value.value or fmpq(0)), ())]
    for scale, factors in products:
        others = tuple(f for f in factors if isinstance(f, Poly) or f.formula != denial)
        if len(factors) - len(others) > 1:
            return None
        if len(others) < len(factors):
            multiplier += product(map(poly_of, others)) * scale
        else:
            rest.append((scale, factors))  # type: ignore[arg-type]
    return Identity(core.formula, multiplier, _merged(rest), images) if multiplier.terms else None


def _core(theorem: Theorem) -> tuple[Theorem | None, Mapping[str, Poly | Function]]:
    """The comparison that was really proved, perhaps for plain variables that were then given values."""
    wanted, images = theorem.formula, {}
    if (cited := citation(theorem)) is not None:
        theorem, images = cited.source, dict(cited.images)
    if (found := conditional(theorem)) is not None:
        theorem = found.core
    if theorem.rule == "conjoin":
        parts = [part for part in theorem.arguments[0] if substitute(part.formula, images) == wanted]
        return (unweakened(parts[0]) if parts else None), images
    return unweakened(theorem), images


def _merged(products: Iterable[Product]) -> list[Product]:
    found: dict[frozenset[tuple[Factor, int]], Product] = {}
    for scale, factors in products:
        key = frozenset(Counter(factors).items())
        found[key] = scale + found.get(key, (fmpq(0), ()))[0], factors
    return [each for each in found.values() if each[0]]


def _scaled(products: list[Product], scale: fmpq, *factors: Factor) -> list[Product]:
    return [(c * scale, (*factors, *others)) for c, others in products]


class _Reader:
    def __init__(self, is_line: Callable[[Node], bool], is_routine: Callable[[Theorem], bool]) -> None:
        self.is_line, self.is_routine = is_line, is_routine
        self.denial: Node | None = None

    def products(self, theorem: Theorem) -> list[Product]:
        """Products that add up to what the theorem compares with 0."""
        if theorem.formula.op not in RELATIONS:
            raise _NoIdentity
        if theorem.formula == self.denial or self.is_line(theorem.formula):
            return [(fmpq(1), (theorem,))]
        if theorem.formula.op == "==" and self.is_routine(theorem):
            return []
        if theorem.rule in ("square", "multiply", "combine", "eliminate"):
            return self.expanded(theorem)
        if self.denial in theorem.assumptions:
            raise _NoIdentity
        return [(fmpq(1), (theorem,))]

    def expanded(self, theorem: Theorem) -> list[Product]:
        value, products = self.raw(theorem)
        return _scaled(products, side(theorem.formula).leading / value.leading)

    def raw(self, theorem: Theorem) -> tuple[Poly, list[Product]]:
        """The polynomial that the step makes, before the kernel scales it, and products that add up to it."""
        value, products = self._step(unweakened(theorem))
        if len(products) > MOST_PRODUCTS:
            raise _NoIdentity
        return value, products

    def _step(self, theorem: Theorem) -> tuple[Poly, list[Product]]:
        arguments = theorem.arguments
        match theorem.rule:
            case "square":
                return arguments[0] ** 2, [(fmpq(1), (arguments[0], arguments[0]))]
            case "multiply":
                products: list[Product] = [(fmpq(1), ())]
                for factor in arguments[0]:
                    products = [p for c, fs in self._term(factor) for p in _scaled(products, c, *fs)]
                return product(side(each.formula) for each in arguments[0]), products
            case "combine":
                pairs = list(zip(*arguments, strict=True))
                parts = [_weighted(self.products(fact), weight) for weight, fact in pairs]
                return total(side(f.formula) * w for w, f in pairs), [p for part in parts for p in part]
            case "eliminate":
                return self._eliminated(*arguments)
            case "resolve" if theorem.formula == FALSE and len(arguments[1]) == 1:
                first, second = arguments[0], arguments[1][0]
                if first.formula.op in (">", ">=") and second.formula == negation(first.formula):
                    return ZERO, self.products(first) + self.products(second)
        raise _NoIdentity

    def _term(self, factor: Theorem) -> list[Product]:
        products = self.products(factor)
        return products if len(products) == 1 or self.denial in factor.assumptions else [(fmpq(1), (factor,))]

    def _eliminated(
        self, fact: Theorem, equation: Theorem, unknown: Poly, sign: Theorem
    ) -> tuple[Poly, list[Product]]:
        (atom,) = unknown.atoms
        rest, slope = side(equation.formula).coefficients(atom)
        powers = side(fact.formula).coefficients(atom)
        degree = len(powers) - 1
        if sign.formula == relation(">", -slope):
            rest, slope = -rest, -slope
        elif sign.formula != relation(">", slope) and fact.formula.op in (">", ">="):
            degree += degree % 2
        if self.denial in equation.assumptions or not self.is_routine(equation):
            raise _NoIdentity
        value = total(c * (-rest) ** i * slope ** (degree - i) for i, c in enumerate(powers))
        products = self.products(fact)
        for _ in range(degree):
            products = _weighted(products, slope)
        return value, products


def _weighted(products: list[Product], weight: Poly) -> list[Product]:
    return _scaled(products, fmpq(1), weight) if weight.value is None else _scaled(products, weight.value)
