"""Powers with different symbolic exponents or bases, written in terms of one another."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, permutations

from verify.prover.core.context import Context
from verify.prover.core.derived import polys, solved, without_constant
from verify.prover.core.lemmas import applied
from verify.trusted.kernel import functions
from verify.trusted.kernel.formulas import relation
from verify.trusted.kernel.normal import Node, Poly, product, total
from verify.trusted.kernel.rules import Theorem

MAX_POWERS = 16


def sum_of_exponents(context: Context, base: Poly, a: Poly, b: Poly) -> Theorem | None:
    return applied(context, "power-sum", x=base, a=a, b=b) or applied(
        context, "integer-power-sum", x=base, a=a, b=b
    )


def split_powers(
    context: Context, atoms: Sequence[Node], together: Sequence[Poly]
) -> Iterator[tuple[Node, Theorem]]:
    """One equation that writes a power as a product. Powers that share a term of `together` stay apart."""
    powers = [atom for atom in atoms if atom.op == "pow"][:MAX_POWERS]
    for atom, equation in _candidates(context, powers, together):
        if equation is not None and solved(atom, equation.formula) is not None:
            yield atom, equation
            return


def _candidates(
    context: Context, powers: list[Node], together: Sequence[Poly]
) -> Iterator[tuple[Node, Theorem | None]]:
    for atom in powers:
        base, exponent = polys(atom)
        others = [other for other in powers if other != atom]
        kin = [polys(other)[1] for other in others if polys(other)[0] == base]
        for size in (2, 3, 4):
            for parts in combinations_with_replacement(kin, size):
                if (
                    exponent.atoms
                    and (exponent - total(parts)).value is not None
                    and all(p.atoms for p in parts)
                ):
                    yield atom, sum_of_exponents(context, base, parts[0], exponent - parts[0])
        for inner in (inner for inner in base.atoms if inner.op == "pow" and base == inner.poly):
            if any(polys(other)[0] == polys(inner)[0] for other in others):
                yield atom, applied(context, "power-power", x=polys(inner)[0], a=polys(inner)[1], b=exponent)
        bases = [polys(other)[0] for other in others if (polys(other)[1] - exponent).value is not None]
        for size in (2, 3):
            for parts in combinations_with_replacement(bases, size):
                if product(parts) == base:
                    yield (
                        atom,
                        applied(context, "power-product", x=parts[0], y=product(parts[1:]), a=exponent),
                    )
        if bases and len(base.terms) == 1 and len(factors := max(base.terms)) + (base.leading != 1) > 1:
            rest = Poly({factors[1:]: base.leading})
            yield atom, applied(context, "power-product", x=factors[0].poly, y=rest, a=exponent)
    for atom, other in permutations(powers, 2):
        (base, high), (same, low) = polys(atom), polys(other)
        is_symbolic = base == same and functions.whole_number(high - low) is None and low.atoms
        if is_symbolic and not _meet(atom, other, together) and context.side(relation(">=", high - low)):
            yield atom, sum_of_exponents(context, base, low, high - low)


def _meet(first: Node, second: Node, together: Sequence[Poly]) -> bool:
    def family(atom: Node) -> tuple[Poly, Poly]:
        return polys(atom)[0], without_constant(polys(atom)[1])[0]

    terms = (
        {family(atom) for atom in atoms if atom.op == "pow"} for poly in together for atoms in poly.terms
    )
    return any({family(first), family(second)} <= term for term in terms)
