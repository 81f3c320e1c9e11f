"""Signs of monomials and of products, and what follows by dropping a factor of known sign."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from verify.prover.core.context import Context
from verify.prover.core.derived import TRUTH, antisymmetry, by_contradiction, clash, consequence, degree
from verify.prover.core.fractions import Ring
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, negation, relation, side
from verify.trusted.kernel.normal import Monomial, Node, Poly, product
from verify.trusted.kernel.rules import Theorem

Factors = Sequence[tuple[Poly, int]]
Prover = Callable[[Node], Theorem | None]

MAX_FACTORED_TERMS = 20_000


def sign_of(poly: Poly, prove: Prover) -> Theorem | None:
    """The strongest of poly > 0, poly >= 0, their opposites and poly != 0 that `prove` gives."""
    for weak, strict in _comparisons(poly):
        if (known := prove(weak)) is not None:
            return prove(strict) or known
    return prove(relation("!=", poly))


@lru_cache(maxsize=2**14)
def _comparisons(poly: Poly) -> list[tuple[Node, Node]]:
    return [(relation(">=", signed), relation(">", signed)) for signed in (poly, -poly)]


def monomial_sign(context: Context, atoms: Monomial) -> Theorem | None:
    """The monomial's sign, if its atoms' signs settle it."""
    parts = []
    for atom, power in Counter(atoms).items():
        known = context.recall(_comparisons(atom.poly)[0][1]) or sign_of(atom.poly, context.prove)
        if known is None or known.formula.op == "!=":
            if power % 2:
                return None
            known, power = squared(atom.poly, known), power // 2
        parts += [known] * power
    return parts[0] if len(parts) == 1 else rules.multiply(parts)


def squared(poly: Poly, nonzero: Theorem | None) -> Theorem:
    square = rules.square(poly)
    return square if nonzero is None else strictly(square, rules.multiply([nonzero, nonzero]))


def strictly(weak: Theorem, nonzero: Theorem) -> Theorem:
    return antisymmetry(side(weak.formula), [weak, nonzero])


def content(poly: Poly) -> Factors:
    """The atoms that divide every term, then what is left."""
    common = Counter(next(iter(poly.terms)))
    for atoms in poly.terms:
        if not common:
            break
        common &= Counter(atoms)
    if not common:
        return [(poly, 1)]
    rest = Poly({tuple(sorted((Counter(m) - common).elements())): c for m, c in poly.terms.items()})
    return [*((atom.poly, power) for atom, power in common.items()), *([(rest, 1)] if rest.atoms else [])]


@lru_cache(maxsize=4096)
def factors(poly: Poly) -> Factors:
    """The irreducible factors, smallest first, up to a constant."""
    if degree(poly) <= 1 or len(poly.terms) > MAX_FACTORED_TERMS:
        return content(poly)
    ring = Ring(poly)
    parts = [(ring.back(factor), int(power)) for factor, power in ring.into(poly).factor()[1]]
    return sorted(parts, key=lambda part: (len(part[0].terms), part[0].size, part[0].digest))


def nonzero_factors(fact: Theorem, parts: Factors) -> Iterator[Theorem]:
    """No factor of a strict comparison is zero."""
    if fact.formula.op not in (">", "!=") or sum(power for _, power in parts) < 2:
        return
    for factor, _ in parts:
        rest = product(other ** (power - (other is factor)) for other, power in parts)
        zero = rules.combine([rest], [rules.assume(relation("==", factor))])
        if (falsum := clash(fact, zero)) is not None:
            yield by_contradiction(relation("!=", factor), falsum)


def reduced(fact: Theorem, parts: Factors, sign: Callable[[Poly], Theorem | None]) -> Theorem:
    """The comparison, without those factors whose signs let them be dropped."""
    op = fact.formula.op
    if op == "!=" or (len(parts) == 1 and parts[0][1] == 1):
        return fact
    dropped: list[Theorem] = []
    kept: list[Poly] = []
    for position, (factor, power) in enumerate(parts):
        is_last = position == len(parts) - 1 and not kept and power % 2 == 1
        known = None if is_last else sign(factor)
        kind = known and known.formula.op
        if known and (kind == ">" or (kind, op) in ((">=", ">"), ("!=", "=="))):
            dropped += [known] * power
            continue
        if op == ">" or (kind == "!=" and op == ">="):
            dropped += [squared(factor, known if kind == "!=" else None)] * (power // 2)
            power %= 2
        kept += [factor] * power
    if not dropped or any(theorem.formula == TRUE for theorem in dropped):
        return fact
    scale = product(side(theorem.formula) for theorem in dropped).leading
    rest = product(kept)
    rest = rest * (side(fact.formula).leading / (scale * rest.leading))
    return _quotient(fact, rest, dropped) or _quotient(fact, -rest, dropped) or fact


def _quotient(fact: Theorem, rest: Poly, dropped: Sequence[Theorem]) -> Theorem | None:
    goal = relation(fact.formula.op, rest)
    if goal == TRUE:
        return None
    denial = [] if goal == FALSE else [rules.assume(negation(goal))]
    falsum = clash(fact, rules.multiply([*dropped, *denial]))
    return None if falsum is None else by_contradiction(goal, falsum)


def from_factors(goal: Node, parts: Factors, sign: Callable[[Poly], Theorem | None]) -> Theorem | None:
    """A comparison, from the signs of all the factors of its side."""
    known: list[Theorem] = []
    for factor, power in parts:
        found = sign(factor)
        if found is None or (found.formula.op == "!=" and goal.op != "!="):
            if power % 2:
                return None
            found, power = squared(factor, found), power // 2
        known += [found] * power
    if {">=", "!="} <= {theorem.formula.op for theorem in known} or TRUTH in known:
        return None
    return consequence(rules.multiply(known), goal)
