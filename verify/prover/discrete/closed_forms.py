"""Closed forms: polynomials times geometric terms, the binomial theorem, its moments, Vandermonde's sum."""

from verify.prover.analysis.bounds import remainder, through
from verify.prover.analysis.guidance import SIGN, Attempts, denied, descend, nonzero, split, via
from verify.prover.analysis.theorems import General, proved_by
from verify.prover.core.context import Context
from verify.prover.core.derived import cite, detach, is_relation, new_name, polys
from verify.prover.core.fractions import divided
from verify.prover.core.known import Known, less, number, rewritten, weighted
from verify.prover.core.samples import samples
from verify.prover.discrete.termwise import sum_of_positives, sum_of_zeros
from verify.prover.scripts.script import Script
from verify.trusted.kernel.building import bind, body_at, substitute
from verify.trusted.kernel.formulas import negation, relation, side
from verify.trusted.kernel.functions import binomial, exp, inverse, power, whole_number
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, monomial, product, total, variable
from verify.trusted.kernel.rules import Theorem

CLOSING = "a closed form"


_PASCAL = (
    "sum(binomial(a + 1, j)*f(j), j, 0, {0} + 1) "
    "== sum(binomial(a, j)*f(j), j, 0, {0} + 1) + sum(binomial(a, j)*f(j + 1), j, 0, {0})"
)
_ABSORPTION = "sum(j*binomial(a, j)*f(j), j, 0, {0}) == a*sum(binomial(a - 1, j)*f(j + 1), j, 0, {0} - 1)"
_PARTIAL = "integer(m) and m >= 0 implies "


def _last_term(proof: Script, term: str, high: str) -> list[Theorem]:
    return [
        proof.rule("sum-split", f=f"j -> {term}", a="0", m=f"{high} - 1", b=high),
        proof.rule("sum-single", f=f"j -> {term}", a=high),
    ]  # type: ignore[list-item]


@proved_by(_PARTIAL + _PASCAL.format("m"))
def PASCAL(proof: Script) -> None:
    with proof.induction(f"forall i in 0..m: {_PASCAL.format('i')}") as before:
        parts = _last_term(proof, "binomial(a + 1, j)*f(j)", "i + 2") + _last_term(
            proof, "binomial(a, j)*f(j)", "i + 2"
        )
        proof.done(
            [
                before,
                *parts,
                *_last_term(proof, "binomial(a, j)*f(j + 1)", "i + 1"),
                proof.rule("binomial-pascal", b="i + 1"),
            ]
        )
    proof.at(proof.learned[-1], "m")


ABSORPTION = General(_PARTIAL + _ABSORPTION.format("m"))
_EXPANSION = "sum(binomial({0}, j)*x^j*y^({0} - j), j, 0, {0})"


@proved_by(f"{_PARTIAL}{_EXPANSION.format('m')} == (x + y)^m")
def BINOMIAL_THEOREM(proof: Script) -> None:
    with proof.induction(f"forall i in 0..m: {_EXPANSION.format('i')} == (x + y)^i") as before:
        lower = "binomial(i, j)*x^j*y^(i + 1 - j)"
        facts = [
            before,
            PASCAL.cited(proof, a="i", m="i", f="j -> x^j*y^(i + 1 - j)"),
            *_last_term(proof, lower, "i + 1"),
        ]
        facts.append(proof.rule("binomial-outside", a="i", b="i + 1"))
        for term, base, exponent in ((lower, "y", "i - j"), ("binomial(i, j)*x^(j + 1)*y^(i - j)", "x", "j")):
            with proof.termwise(f"sum({term}, j, 0, i) == {base}*{_EXPANSION.format('i')}") as same:
                proof.done([proof.rule("integer-power-sum", x=base, a=exponent, b="1")])
            facts.append(same)
        proof.done([*facts, proof.rule("integer-power-sum", x="x + y", a="i", b="1")])
    proof.at(proof.learned[-1], "m")


_CONVOLUTION = "sum(binomial({0}, j)*binomial(b, {1} - j), j, 0, {1}) == binomial({0} + b, {1})"


@proved_by(f"integer(a) and a >= 0 and {_PARTIAL}{_CONVOLUTION.format('a', 'm')}")
def VANDERMONDE(proof: Script) -> None:
    with proof.show(f"forall r in 0..m: {_CONVOLUTION.format('0', 'r')}"):
        term = "binomial(0, j)*binomial(b, r - j)"
        with proof.termwise(f"sum({term}, j, 1, r) == 0") as rest:
            proof.done([proof.rule("binomial-outside", a="0", b="j")])
        proof.done([rest, proof.rule("sum-split", f=f"j -> {term}", a="0", m="0", b="r")])
    with proof.induction(f"forall i in 0..a: forall r in 0..m: {_CONVOLUTION.format('i', 'r')}") as before:
        proof.intro()
        with proof.case("r == 0"):
            pass
        step = PASCAL.cited(proof, a="i", m="r - 1", f="j -> binomial(b, r - j)")
        pascal = proof.rule("binomial-pascal", a="i + b", b="r - 1")
        proof.done([step, proof.at(before, "r"), proof.at(before, "r - 1"), pascal])
    proof.at(proof.learned[-1], "a", "m")


class _Sum:
    def __init__(self, context: Context, atom: Node) -> None:
        self.context, self.atom, self.name = context, atom, new_name(atom, taken=context.free)
        self.j, (self.low, self.high) = variable(self.name), polys(atom)[1:]
        self.term: Poly = body_at(atom, self.j)
        self.cases: list[Node] = []

    def over(self, term: Poly, low: Poly | None = None, high: Poly | None = None) -> Poly:
        return bind(
            "sum", self.name, term, self.low if low is None else low, self.high if high is None else high
        )  # type: ignore[no-any-return]

    def equation(self, poly: Poly, clause: Theorem) -> Known | None:
        def premise(goal: Node) -> Theorem | None:
            theorem = self.context.prove(goal) or descend(self.context, goal, SIGN, 0.2)
            self.cases += [goal] if theorem is None and goal.op in (">", ">=") else []
            return theorem

        theorem = detach(clause, relation("==", poly), premise)
        return Known.if_proved(poly, theorem)

    def like(self, term: Poly, law: Known | None) -> Known | None:
        """The sum's value, from a law on the sum of a term that is equal to its own."""
        same = law and sum_of_zeros(self.context, self.name, self.term - term, self.low, self.high)
        return law and same and same + law

    def ratio(self, atom: Node) -> Poly | None:
        """The factor by which a geometric atom grows with the index."""
        if atom.op == "inv" and len(polys(atom)[0].terms) == 1:
            return (inner := self.ratio(max(polys(atom)[0].atoms))) and inverse(inner)
        if atom.op not in ("pow", "exp") or (atom.op == "pow" and self.name in atom.args[0].free):
            return None
        step = substitute(polys(atom)[-1], {self.name: self.j + 1}) - polys(atom)[-1]
        if self.name in step.free:
            return None
        return exp(step) if atom.op == "exp" else power(polys(atom)[0], step)

    def closed(self) -> Known | None:
        atoms = max(self.term.terms)
        count = sum(atom.poly == self.j for atom in atoms)
        chosen = [atom for atom in atoms if atom.op == "binomial"]
        rest = [atom for atom in atoms if atom.poly != self.j and atom.op != "binomial"]
        ratios = [ratio for atom in rest if (ratio := self.ratio(atom)) is not None]
        if len(ratios) < len(rest) or len(self.term.terms) > 1:
            return None
        if not chosen:
            return self._telescoped(count, monomial(rest), product(ratios))
        first = next(
            (atom for atom in chosen if polys(atom)[1] == self.j and self.name not in atom.args[0].free), None
        )
        if first is None or self.context.session.general:
            return None
        top = polys(first)[0]
        if 0 < (whole_number(self.low) or 0) < 4:
            return (law := self.widened(ZERO, self.low - 1, self.high)) and law * -1
        if len(chosen) == 1 and 0 < (whole_number(top - self.high) or 0) < 4:
            return (law := self.widened(self.low, self.high, top)) and law * -1
        if self.low != ZERO:
            return None
        if count:
            others = divided(self.term, first.poly * self.j)[0]
            shifted = binomial(top - 1, self.j) * substitute(others, {self.name: self.j + 1})
            gap = self.atom.poly - top * self.over(shifted, high=self.high - 1)
            return self._instance(ABSORPTION, gap, a=top, m=self.high, f=((self.name,), others))
        if len(chosen) == 1 and self.high == top:
            return self._expansion(first, rest)
        if len(chosen) == 2 and not rest:
            other = polys(chosen[chosen[0] == first])[0]
            term = first.poly * binomial(other, self.high - self.j)
            return self.like(
                term,
                self._instance(
                    VANDERMONDE,
                    self.over(term) - binomial(top + other, self.high),
                    a=top,
                    b=other,
                    m=self.high,
                ),
            )
        return None

    def _instance(
        self, law: General, poly: Poly, **values: Poly | tuple[tuple[str, ...], Poly]
    ) -> Known | None:
        return self.equation(poly, law.instance(self.context.session, **values))

    def widened(self, low: Poly, middle: Poly, high: Poly) -> Known | None:
        parts = self.over(self.term, low, middle) + self.over(self.term, middle + 1, high)
        clause = cite("sum-split", f=((self.name,), self.term), a=low, m=middle, b=high)
        return self.equation(self.over(self.term, low, high) - parts, clause)

    def _telescoped(self, count: int, geometric: Poly, ratio: Poly) -> Known | None:
        """j^count times a geometric term is the difference of a polynomial times that term."""
        if ratio != ONE and nonzero(self.context, ratio - 1) is None:
            return None
        rest, factor = self.j**count, ZERO
        while rest.terms:
            *lower, leading = rest.coefficients(max(self.j.atoms))
            order = len(lower) + (ratio == ONE)
            weight = leading * inverse(ONE * order if ratio == ONE else ratio - 1)
            factor += weight * self.j**order
            rest -= weight * ((self.j + 1) ** order * ratio - self.j**order)
            rest = total(
                part * self.j**i for i, part in enumerate(rest.coefficients(max(self.j.atoms))[: len(lower)])
            )

        def at(value: Poly) -> Poly:
            return substitute(factor * geometric, {self.name: value})

        difference = at(self.j + 1) - at(self.j)
        clause = cite("sum-telescope", f=((self.name,), at(self.j)), a=self.low, b=self.high)
        return self.like(
            difference, self.equation(self.over(difference) - at(self.high + 1) + at(self.low), clause)
        )

    def _expansion(self, chosen: Node, rest: list[Node]) -> Known | None:
        """A power whose exponent falls with the index belongs to y, and the others to x."""
        x, y, scale = ONE, ONE, ONE
        for atom in rest:
            exponent = polys(atom)[-1]
            is_falling = atom.op == "pow" and exponent.terms.get(tuple(self.j.atoms), 0) < 0
            ratio: Poly = self.ratio(atom)  # type: ignore[assignment]
            x, y = (
                (x, y * power(polys(atom)[0], exponent - substitute(exponent, {self.name: self.j + 1})))
                if is_falling
                else (x * ratio, y)
            )
            scale *= substitute(atom.poly, {self.name: self.high if is_falling else ZERO})
        term = chosen.poly * power(x, self.j) * power(y, self.high - self.j)
        law = self._instance(
            BINOMIAL_THEOREM, self.over(term) - power(x + y, self.high), x=x, y=y, m=self.high
        )
        return self.like(term * scale, law and weighted([(scale, law)]))


def by_the_whole_row(context: Context, goal: Node) -> Attempts:
    """A part of a binomial sum is at most the whole, if the terms are not negative."""
    for atom in sorted(side(goal).atoms) if goal.op in (">", ">=") else ():
        part = _Sum(context, atom) if atom.op == "sum" else None
        tops = (
            [polys(a)[0] for a in sorted(part.term.atoms) if a.op == "binomial" and polys(a)[1] == part.j]
            if part
            else []
        )
        if part is None or not tops or part.name in tops[0].free or (part.low, part.high) == (ZERO, tops[0]):
            continue
        steps = [
            (ZERO, part.low - 1, part.high, ZERO, part.low - 1),
            (ZERO, part.high, tops[0], part.high + 1, tops[0]),
        ]
        bound = number(0)
        for low, middle, high, first, last in steps[part.low == ZERO : 1 + (part.high != tops[0])]:
            law, more = (
                part.widened(low, middle, high),
                sum_of_positives(context, part.name, part.term, first, last),
            )
            if law is None or more is None:
                return
            bound += law + more
        if remainder(samples(context, goal), goal, atom, bound.theorem.formula) is not None:
            yield through(context, goal, atom, bound.theorem, "the whole row")


def by_closed_forms(context: Context, goal: Node) -> Attempts:
    """Each sum that has a closed form gives way to it."""
    target, cases = denied(goal), []
    for _ in range(40):
        if not is_relation(target.formula):
            break
        sums = [atom for atom in sorted(side(target.formula).atoms) if atom.op == "sum" and atom not in cases]
        sums.sort(key=lambda atom: -atom.size)
        for atom in sums:
            attempt = _Sum(context, atom)
            if (law := attempt.closed()) is not None:
                target = less(target, rewritten(side(target.formula), {atom: law}))
                break
            cases += [atom, *attempt.cases]
        else:
            break
    wanted = [case for case in cases if is_relation(case) and not {case, negation(case)} & set(context.known)]
    if wanted:
        yield split(context, goal, wanted[0])
    elif target.formula != negation(goal):
        yield via(context, goal, target, CLOSING)
