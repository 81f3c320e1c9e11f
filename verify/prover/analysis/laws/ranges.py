"""The laws of sums and products: shifting the index, and taking terms off the ends."""

from verify.prover.analysis.laws.rewriter import MAX_MULTIPLE, Rewriter, family
from verify.prover.core.derived import nested, new_name
from verify.prover.core.known import Known
from verify.trusted.kernel.building import Function, bind, body_at
from verify.trusted.kernel.formulas import relation
from verify.trusted.kernel.functions import whole_number
from verify.trusted.kernel.normal import ONE, Node, Poly, variable


def _spare(laws: Rewriter, atom: Node) -> list[bool]:
    """For each end, whether another of the family has fewer terms there."""
    return [0 < offset - laws.units.get(key, offset) <= MAX_MULTIPLE for key, offset in family(atom)]


def of_sum(laws: Rewriter, atom: Node, _: Poly, low: Poly, high: Poly) -> Known | None:
    name = new_name(atom)
    term = body_at(atom, variable(name))
    f, length = ((name,), term), whole_number(high - low + 1)

    def summed(first: Poly, last: Poly, body: Poly = term) -> Poly:
        return bind("sum", name, body, first, last)  # type: ignore[no-any-return]

    if laws.context.prove(relation(">", low - high)):
        return laws.law("sum-empty", atom.poly, f=f, a=low, b=high)
    if term == ONE:
        law = laws.law(
            "sum-telescope", atom.poly - (high - low + 1), f=((name,), variable(name)), a=low, b=high
        )
        laws.cases += [] if law else [relation(">=", high - low)]
        return law
    if length == 1:
        return laws.law("sum-single", atom.poly - body_at(atom, low), f=f, a=low)
    if (shift := _shift(term, name)) is not None:
        moved = summed(low - shift, high - shift, body_at(atom, variable(name) + shift))
        return laws.law("sum-shift", atom.poly - moved, f=f, a=low, b=high, m=shift)
    at_low, at_high = _spare(laws, atom)
    if not (at_low or at_high or (length or MAX_MULTIPLE) < MAX_MULTIPLE):
        return None
    middle = low if at_low else high - 1
    law = laws.law(
        "sum-split", atom.poly - summed(low, middle) - summed(middle + 1, high), f=f, a=low, m=middle, b=high
    )
    if law is None:
        laws.cases.append(relation(">=", high - low))
    return law


def _shift(term: Poly, name: str) -> Poly | None:
    """The shift that turns a function of j + c alone into one of j."""
    (j,) = variable(name).atoms
    arguments = {
        arg for atom in nested(term) for arg in atom.args if isinstance(arg, Poly) and j in arg.atoms
    }
    if len(arguments) != 1 or j in term.atoms:
        return None
    rest, *higher = arguments.pop().coefficients(j)
    if len(higher) != 1 or not higher[0].value or name in rest.free or not rest.terms:
        return None
    shift = rest * (-1 / higher[0].value)
    return shift if all(c.q == 1 for c in shift.terms.values()) else None


def of_product(laws: Rewriter, atom: Node, _: Poly, low: Poly, high: Poly) -> Known | None:
    name = new_name(atom)
    term = body_at(atom, variable(name))
    values: dict[str, Poly | Function] = {"f": ((name,), term), "a": low, "b": high}
    if laws.context.prove(relation(">", low - high)):
        return laws.law("product-empty", atom.poly - 1, **values)
    if not (_spare(laws, atom)[1] or (whole_number(high - low + 1) or MAX_MULTIPLE) < MAX_MULTIPLE):
        return None
    law = laws.law(
        "product-last", atom.poly - bind("prod", name, term, low, high - 1) * body_at(atom, high), **values
    )
    if law is None:
        laws.cases.append(relation(">=", high - low))
    return law
