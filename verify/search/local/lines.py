"""A term along a straight line through a candidate, as a quotient of polynomials in the distance z.

Its roots are where a denominator vanishes or a comparison turns, however narrow the stretch between them.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.search.algebra import Needs
from verify.search.screen.numbers import fraction
from verify.trusted.exact import balls
from verify.trusted.language.terms import ZERO, Term, apply, call, num
from verify.trusted.precision import working_precision

MAX_DEGREE = 24
MAX_BITS = 3_000
MAX_ISOLATION = 20_000  # squared degree times bits: past it, crowded roots take seconds to tell apart
ROOT_BITS = 160


class _NotRational(Exception):
    pass


class Quotient(NamedTuple):
    top: fmpq_poly
    bottom: fmpq_poly


class Line:
    """`slopes` move some variables; `definitions` give others; `value` evaluates a term where z = 0."""

    def __init__(
        self,
        slopes: Mapping[str, Fraction],
        definitions: Mapping[str, Term],
        needs: Needs,
        value: Callable[[Term], Fraction],
    ) -> None:
        self.slopes, self.definitions, self.needs, self.value = slopes, definitions, needs, value
        self.moving = {*slopes, *definitions}
        self.known: dict[Term, Quotient] = {}

    def __call__(self, term: Term) -> Quotient | None:
        try:
            return self._along(term)
        except _NotRational:
            return None

    def _along(self, term: Term) -> Quotient:
        if term not in self.known:
            top, bottom = self._computed(term)
            if bottom == 0 or max(top.degree(), bottom.degree()) > MAX_DEGREE or _bits(top) > MAX_BITS:
                raise _NotRational
            common = top.gcd(bottom)
            self.known[term] = Quotient(top // common, bottom // common)
        return self.known[term]

    def _computed(self, term: Term) -> tuple[fmpq_poly, fmpq_poly]:
        if term.op == "var" and term.name in self.definitions:
            return self._along(self.definitions[term.name])
        if term.op == "var" or not self.needs(term) & self.moving:
            slope = self.slopes.get(term.name, Fraction(0)) if term.op == "var" else Fraction(0)
            return fmpq_poly([fmpq(*x.as_integer_ratio()) for x in (self.value(term), slope)]), fmpq_poly(1)
        kind = term.name if term.op == "call" else term.op
        if kind in ("min", "max"):  # the piece in force at z = 0
            return self._along((min if kind == "min" else max)(term.args, key=self.value))
        if kind not in ("neg", "abs", "+", "-", "*", "/", "^"):
            raise _NotRational
        (a, b), (c, d) = self._along(term.args[0]), self._along(term.args[-1])
        match kind:
            case "neg" | "abs":
                return (-a if kind == "neg" or self.value(term.args[0]) < 0 else a), b
            case "+" | "-":
                return (a * d + c * b if kind == "+" else a * d - c * b), b * d
            case "*":
                return a * c, b * d
            case "/":
                return a * d, b * c
        if c.degree() > 0 or d.degree() > 0 or (power := c[0] / d[0]).q != 1 or abs(power) > MAX_DEGREE:
            raise _NotRational
        top, bottom = (a, b) if power >= 0 else (b, a)
        return top ** abs(int(power)), bottom ** abs(int(power))


class Root(NamedTuple):
    """`near` has many correct digits. The root is exactly centre + radical, unless the radical is None."""

    near: Fraction
    centre: Fraction = Fraction(0)
    radical: Term | None = None


def real_roots(polynomial: fmpq_poly) -> list[Root]:
    found = []
    for factor, _ in polynomial.factor()[1] if polynomial.degree() > 0 else ():
        if factor.degree() == 1:
            root = fraction(-factor[0] / factor[1])
            found.append(Root(root, root, ZERO))
            continue
        if factor.degree() ** 2 * _bits(factor) > MAX_ISOLATION:
            continue
        with working_precision(ROOT_BITS):
            roots = list(map(fraction, balls.real_roots(factor)))
        found += [_in_radicals(factor, root) for root in roots]
    return sorted(found, key=lambda root: root.near)


def _in_radicals(factor: fmpq_poly, near: Fraction) -> Root:
    """Exact for a factor of the form (z - centre)^n - c."""
    degree = factor.degree()
    centre = -factor[degree - 1] / (degree * factor[degree])
    shifted = factor(fmpq_poly([centre, 1])) / factor[degree]
    if any(shifted[index] for index in range(1, degree)):
        return Root(near)
    size = num(abs(fraction(shifted[0])))
    radical = call("sqrt", size) if degree == 2 else apply("^", size, num(Fraction(1, degree)))
    return Root(near, fraction(centre), radical if near > fraction(centre) else apply("neg", radical))


def _bits(polynomial: fmpq_poly) -> int:
    return int(polynomial.numer().height_bits())
