"""An identity in the reader's terms."""

from collections.abc import Callable

from flint import fmpq

from verify.exposition.identities import Factor, Identity, Product, poly_of
from verify.exposition.polynomials import primitive, ratio, tidied
from verify.exposition.spelling import Speller
from verify.exposition.steps import Block, Equation, Gap, Step
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import Node, Poly, total
from verify.trusted.kernel.normal import product as product_of
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language import terms
from verify.trusted.language.terms import Term
from verify.trusted.model.quantities import QUANTITIES


def equation(
    found: Identity,
    step: Step,
    speller: Speller,
    stated: Callable[[Node], Step | Block | None],
    named: Callable[[Term], Term],
) -> Equation | None:
    """None where the identity would only add up lines, which the reader can do unaided."""
    plain = Speller(speller.problem, {}) if found.images else speller

    def written(poly: Poly) -> Term:
        term = plain.number(poly)
        return named(speller.instance(term, found.images) if found.images else term)

    def between_sides(formula: Node, poly: Poly, line: Step | Block | None) -> tuple[fmpq, Gap] | None:
        if not speller.knows(formula) and line is None:
            return None
        comparison = speller.formula(formula)
        if comparison.op not in terms.COMPARISONS:
            return None
        high, low = comparison.args[::-1] if comparison.op[0] == "<" else comparison.args
        gap = tidied(terms.apply("-", high, low))
        scale = ratio(substitute(poly, found.images), speller.form(gap))
        is_bare = isinstance(line, Step) and line.formula.op in terms.COMPARISONS
        return None if scale is None else (scale, Gap(named(gap), line if is_bare else None))  # type: ignore[arg-type]

    def factor(each: Factor) -> tuple[fmpq, Gap]:
        poly = poly_of(each)
        if not isinstance(each, Poly):
            formula = substitute(each.formula, found.images)
            line = stated(formula)
            if (sides := between_sides(formula, poly, line)) and (line or len(poly.terms) > 2):
                return sides
        whole = primitive(poly)
        return poly.leading / whole.leading, Gap(written(whole))

    def product(scale: fmpq, factors: tuple[Factor, ...]) -> tuple[fmpq, list[Gap]]:
        parts = list(map(factor, factors))
        for each, _ in parts:
            scale *= each
        return scale, [gap for _, gap in parts]

    own = between_sides(substitute(found.goal, found.images), side(found.goal), step)
    only_adds = not found.multiplier.atoms and all(len(factors) <= 1 for _, factors in found.products)
    if own is None or only_adds or not found.products:
        return None
    scale, multiplier = product(own[0], (found.multiplier,))
    if scale < 0:
        return None
    right = [product(c / scale, factors) for c, factors in _gathered(found, stated)]
    is_scaling = len(right) == 1 and len({gap.written for gap in right[0][1]}) == len(right[0][1])
    is_plain = own[1].written.op in ("*", "^") or terms.called(own[1].written) & set(QUANTITIES)
    if is_scaling and (is_plain or any(gap.step for gap in right[0][1])):
        return None
    return Equation([(fmpq(1), [*multiplier, own[1]])], right)


def _gathered(found: Identity, stated: Callable[[Node], Step | Block | None]) -> list[Product]:
    """k*[3] + [3] as (k + 1)*[3]."""
    groups: dict[object, list[Product]] = {}
    for scale, factors in found.products:
        lines = [
            f for f in factors if not isinstance(f, Poly) and stated(substitute(f.formula, found.images))
        ]
        lines = [line for line in lines if len(poly_of(line).terms) > 1]
        groups.setdefault(lines[0] if len(lines) == 1 else len(groups), []).append((scale, factors))
    gathered: list[Product] = []
    for line, products in groups.items():
        if len(products) > 1 and isinstance(line, Theorem):
            rests = [(c, [*fs[: fs.index(line)], *fs[fs.index(line) + 1 :]]) for c, fs in products]
            weight = total(product_of(map(poly_of, rest)) * c for c, rest in rests)
            products = [(fmpq(1), (weight, line))] if weight.terms else []
        gathered += products
    return gathered
