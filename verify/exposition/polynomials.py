"""Writing a polynomial briefly, given how its atoms are written."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from flint import fmpq

from verify.prover.core.signs import factors
from verify.trusted.kernel.normal import Monomial, Node, Poly, product
from verify.trusted.language.terms import ONE, ZERO, Term, apply, num

_MOST_COLLECTED = 30


def quotient(atoms: Monomial, divisor: Monomial) -> Monomial | None:
    rest = list(atoms)
    for atom in divisor:
        if atom not in rest:
            return None
        rest.remove(atom)
    return tuple(rest)


def primitive(poly: Poly) -> Poly:
    """The positive multiple with the smallest whole coefficients."""
    values = poly.terms.values()
    return poly * fmpq(lcm(*(int(c.q) for c in values)), gcd(*(int(c.p) for c in values)) or 1)


def ratio(poly: Poly, other: Poly) -> fmpq | None:
    """The number c with poly == c*other."""
    if not (poly.terms and other.terms):
        return None
    scale = poly.leading / other.leading
    return scale if other * scale == poly else None


def times(scale: fmpq, parts: Iterable[Term]) -> Term:
    """A product with its repeats as powers, and each 1/x as a divisor. The scale is positive."""
    above = [num(int(scale.p))] if scale.p != 1 else []
    below = [num(int(scale.q))] if scale.q != 1 else []
    for part, count in Counter(parts).items():
        if part.op == "/" and part.args[0] == ONE:
            below += [part.args[1]] * count
        elif count > 1:
            above.append(apply("^", part, num(count)))
        elif part != ONE:
            above += _operands(part)
    top = reduce(lambda a, b: apply("*", a, b), above) if above else ONE
    return reduce(lambda a, b: apply("/", a, b), below, top)


def _operands(term: Term) -> list[Term]:
    return [each for arg in term.args for each in _operands(arg)] if term.op == "*" else [term]


def added(parts: Sequence[tuple[bool, Term]], bracketed: bool = False) -> Term:
    """A sum of (is it positive, term), with the positive ones first."""
    if not parts:
        return ZERO
    (positive, first), *rest = sorted(parts, key=lambda part: not part[0])
    whole = first if positive else apply("neg", first)
    for positive, term in rest:
        whole = (
            _plus(whole, term) if positive and not bracketed else apply("+" if positive else "-", whole, term)
        )
    return whole


def _plus(left: Term, right: Term) -> Term:
    if right.op in ("+", "-"):
        return apply(right.op, _plus(left, right.args[0]), right.args[1])
    return apply("-", left, right.args[0]) if right.op == "neg" else apply("+", left, right)


def tidied(term: Term) -> Term:
    """Without the zeros, ones and sums of numbers that a substitution leaves behind."""
    term = term.with_args(map(tidied, term.args)) if term.args else term
    if term.op not in ("+", "-", "*", "/", "^"):
        return term
    left, right = term.args
    if right == (ZERO if term.op in "+-" else ONE):
        return left
    if (term.op, left) == ("-", ZERO):
        return apply("neg", right)
    if term.op == "-" and right.op == "neg":
        return apply("+", left, right.args[0])
    if (term.op, left) in (("+", ZERO), ("*", ONE)):
        return right
    if term.op in "+-" and right.op == "num":
        base, offset = _without_number(left)
        offset += right.value if term.op == "+" else -right.value
        if base is None:
            return num(offset) if offset >= 0 else term
        return apply("+" if offset > 0 else "-", base, num(abs(offset))) if offset else base
    return term


def _without_number(term: Term) -> tuple[Term | None, Fraction]:
    if term.op == "num":
        return None, term.value
    if term.op in ("+", "-") and term.args[1].op == "num":
        return term.args[0], term.args[1].value * (1 if term.op == "+" else -1)
    return term, Fraction(0)


class Writer:
    """The shortest of: a sum, a product of factors, and a sum collected in one atom."""

    def __init__(self, atom: Callable[[Node], Term], familiar: Callable[[Poly], Term | None]) -> None:
        self.atom, self.familiar = atom, familiar
        self._written: dict[Poly, Term] = {}

    def term(self, poly: Poly) -> Term:
        if poly not in self._written:
            ways = [self.familiar(poly), self.factored(poly), self._flat(poly), self._collected(poly)]
            self._written[poly] = min((way for way in ways if way is not None), key=lambda way: way.size)
        return self._written[poly]

    def oriented(self, poly: Poly) -> Poly:
        """The multiple that a person would write: 1 - p, and not p - 1."""
        poly = primitive(poly)

        def appeal(signed: Poly) -> tuple[bool, bool, int, bool]:
            leads = min(signed.terms, key=self._order)
            positives = sum(c > 0 for c in signed.terms.values())
            is_complement = signed.terms.get((), 0) > 0 and positives == 1
            return self.familiar(signed) is not None, is_complement, positives, signed.terms[leads] > 0

        return max(poly, -poly, key=appeal)

    def factored(self, poly: Poly) -> Term | None:
        if len(poly.terms) < 2:
            return None
        parts = [self.oriented(factor) for factor, power in factors(poly) for _ in range(power)]
        scale = ratio(poly, product(parts))
        if scale is None or (len(parts) == 1 and abs(scale) == 1):
            return None
        mixed = [p for p in parts if parts.count(p) % 2 and len({c > 0 for c in p.terms.values()}) == 2]
        if scale < 0 and mixed:
            turned = min(mixed, key=lambda part: (self.familiar(part) is not None, -len(part.terms)))
            count = parts.count(turned)
            parts, scale = [part for part in parts if part != turned] + [-turned] * count, -scale
        written = [self.term(part) if len(parts) > 1 else self._flat(part) for part in parts]
        return added([(scale > 0, times(abs(scale), sorted(written, key=_place)))])

    def _order(self, atoms: Monomial) -> tuple[int, list[str]]:
        return -len(atoms), sorted(str(self.atom(atom)) for atom in atoms)

    def _flat(self, poly: Poly) -> Term:
        return added(
            [
                (poly.terms[m] > 0, times(abs(poly.terms[m]), sorted(map(self.atom, m), key=_place)))
                for m in sorted(poly.terms, key=self._order)
            ]
        )

    def _collected(self, poly: Poly) -> Term | None:
        counts = Counter(atom for atoms in poly.terms for atom in set(atoms))
        if not counts or len(poly.terms) > _MOST_COLLECTED:
            return None
        atom = max(counts, key=lambda each: (counts[each], self.atom(each).size, each))
        if not 1 < counts[atom] < len(poly.terms):
            return None
        having = Poly({m: c for m, c in poly.terms.items() if atom in m})
        first, second = sorted((self.term(having), self.term(poly - having)), key=lambda t: t.op == "neg")
        return _plus(first, second)


def _place(factor: Term) -> tuple[bool, bool, str]:
    """Letters, then calls, then brackets."""
    return factor.op in ("+", "-"), factor.op != "var", str(factor)
