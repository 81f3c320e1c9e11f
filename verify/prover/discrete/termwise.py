"""Sums of arbitrary terms: compared one by one, through a tangent (Jensen), or in pairs (Cauchy-Schwarz)."""

from collections.abc import Iterator
from itertools import islice
from itertools import product as combinations_of

from flint import fmpq

from verify.prover.analysis.abstraction import is_opaque, replaced_in
from verify.prover.analysis.guidance import SIGN, Attempts, descend
from verify.prover.analysis.theorems import General, proved_by
from verify.prover.analysis.variables import simplified
from verify.prover.core.context import Context
from verify.prover.core.derived import (
    antisymmetry,
    cite,
    either_way,
    for_each,
    name_of,
    nested,
    new_name,
    polys,
)
from verify.prover.core.known import Known, number, required
from verify.prover.core.universals import without_premises
from verify.prover.scripts.script import Script
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import bind, body_at, substitute
from verify.trusted.kernel.calculus import derivative
from verify.trusted.kernel.formulas import integer, members, negation, relation, side
from verify.trusted.kernel.functions import inverse
from verify.trusted.kernel.normal import ONE, Node, Poly, monomial, product, total, variable
from verify.trusted.kernel.rules import Theorem

TERMWISE = "comparing terms"
_WEIGHTS = (fmpq(0), fmpq(1), fmpq(-1), fmpq(1, 2), fmpq(-1, 2))
_ENDS = "integer(a) and integer(b) and (forall j in a..b: f(j) {} 0)"


def _product_sign(op: str) -> General:
    @proved_by(f"{_ENDS.format(op)} implies prod(f(j), j, a, b) {op} 0")
    def script(proof: Script) -> None:
        with proof.case("b < a"):
            pass
        with proof.induction(f"forall i in a - 1..b: prod(f(j), j, a, i) {op} 0") as before:
            proof.done([before, proof.have(f"f(i + 1) {op} 0"), proof.rule("product-last", b="i + 1")])
        proof.at(proof.learned[-1], "b")

    return script


_PRODUCT_SIGNS = {op: _product_sign(op) for op in (">", ">=")}


@proved_by(f"a <= b and {_ENDS.format('>')} implies sum(f(j), j, a, b) > 0")
def SUM_POSITIVE(proof: Script) -> None:
    rest = proof.rule("sum-positive", a="a + 1")
    proof.done([rest, proof.rule("sum-split", m="a"), proof.rule("sum-single"), proof.have("f(a) > 0")])


def _in_range(context: Context, j: Poly, low: Poly, high: Poly) -> tuple[list[Node], Context]:
    """The range of an index, and the context in which universal facts are put for it."""
    guards = [integer(j), relation(">=", j - low), relation(">=", high - j)]
    return guards, with_universals_at(context.assume(*guards), j)


def with_universals_at(context: Context, *values: Poly) -> Context:
    found = [
        without_premises(context, rules.specialize(fact, v)) for fact in context.universals for v in values
    ]
    return context.add(*(fact for fact in found if fact.formula.op != "or"))


def _each_term(
    context: Context, name: str, goal: Node, low: Poly, high: Poly, share: float = 0.5
) -> Theorem | None:
    guards, inner = _in_range(context, variable(name), low, high)
    theorem = descend(inner, goal, TERMWISE, share)
    return theorem and for_each(variable(name), guards, theorem)


def _summed(context: Context, name: str, term: Poly, low: Poly, high: Poly, everywhere: Theorem) -> Known:
    clause = cite("sum-positive", f=((name,), term), a=low, b=high)
    return Known(bind("sum", name, term, low, high), rules.resolve(clause, [everywhere]))


def sum_of_positives(
    context: Context, name: str, term: Poly, low: Poly, high: Poly, share: float = 0.5
) -> Known | None:
    everywhere = _each_term(context, name, relation(">=", term), low, high, share)
    return None if everywhere is None else _summed(context, name, term, low, high, everywhere)


def sum_of_zeros(context: Context, name: str, term: Poly, low: Poly, high: Poly) -> Known | None:
    if not term.terms:
        return number(0)
    guards, inner = _in_range(context, variable(name), low, high)
    if (zero := descend(inner, relation("==", term), TERMWISE, 0.5)) is None:
        return None
    halves = [(term * s, Known(term, zero).proving(relation(">=", term * s))) for s in (1, -1)]
    bounds = [
        _summed(context, name, part, low, high, for_each(variable(name), guards, required(t)))
        for part, t in halves
    ]
    return Known(bounds[0].poly, antisymmetry(bounds[0].poly, [bound.theorem for bound in bounds]))


def _order(poly: Poly) -> int:
    return max((sum(atom.op == "sum" for atom in atoms) for atoms in poly.terms), default=0)


def _opened(poly: Poly, indices: list[Poly], count: Poly) -> Poly:
    """The term whose sum over all the indices is poly, times a power of their number."""
    terms = []
    for atoms, coefficient in poly.terms.items():
        bodies = [
            body_at(atom, j) for atom, j in zip((a for a in atoms if a.op == "sum"), indices, strict=False)
        ]
        terms.append(
            product([monomial(a for a in atoms if a.op != "sum"), *bodies, count ** len(bodies)])
            * coefficient
        )
    return total(terms)


def by_signs_of_terms(context: Context, goal: Node) -> Attempts:
    """A sum or a product of positive terms."""
    atom = max(side(goal).atoms)
    if side(goal) != atom.poly or atom.op not in ("sum", "prod") or goal.op not in (">", ">="):
        return
    name, (low, high) = new_name(goal, taken=context.free), polys(atom)[1:]
    term = body_at(atom, variable(name))
    if (everywhere := _each_term(context, name, relation(goal.op, term), low, high)) is None:
        return
    if (atom.op, goal.op) == ("sum", ">="):
        yield _summed(context, name, term, low, high, everywhere).theorem
    else:
        law = SUM_POSITIVE if atom.op == "sum" else _PRODUCT_SIGNS[goal.op]
        yield law.applied(context.add(everywhere), f=((name,), term), a=low, b=high)


def by_terms(context: Context, goal: Node) -> Attempts:
    poly = side(goal)
    sums = sorted(atom for atom in poly.atoms if atom.op == "sum")
    ranges = {polys(atom)[1:] for atom in sums}
    if (
        len(ranges) != 1
        or goal.op == "!="
        or context.session.moves.count(TERMWISE) > 1
        or "Jensen" in context.session.moves
    ):
        return
    ((low, high),) = ranges
    j = variable(name := new_name(goal, taken=context.free))
    count = ONE if _is_whole(poly) and _order(poly) == 1 else high - low + 1
    if goal.op == "==":
        if _order(poly) == 1 and (zero := sum_of_zeros(context, name, _opened(poly, [j], count), low, high)):
            yield _from(context, goal, zero)
        return
    if _order(poly) == 2:
        i = variable(other := new_name(goal, j, taken=context.free))
        guards, inner = _in_range(context, j, low, high)
        kernel = _opened(poly, [i, j], count) + _opened(poly, [j, i], count)
        row = sum_of_positives(inner, other, kernel, low, high) or _in_either_order(
            inner, i, j, kernel, low, high
        )
        if row is not None:
            yield _from(
                context, goal, _summed(context, name, row.poly, low, high, for_each(j, guards, row.theorem))
            )
    given = [
        Known.of(f)
        for f in context.relations
        if _order(side(f.formula)) == 1
        and f.formula.op in ("==", ">=")
        and {polys(a)[1:] for a in side(f.formula).atoms if a.op == "sum"} == ranges
    ]
    given = [fact for fact in given if len(fact.poly.terms) > 1][:2] if any(map(is_opaque, sums)) else []
    rests = (
        sorted(_less_multiples(poly, given), key=lambda rest: not _is_whole(rest))
        if _order(poly) == 1
        else []
    )
    for index, rest in enumerate(rests[:12]):
        term = _opened(rest, [j], ONE if _is_whole(rest) else high - low + 1)
        found = sum_of_positives(context, name, term, low, high, 0.25)
        yield None if found is None else _from(context, goal, found)
        if index == len([rest for rest in rests[1:] if _is_whole(rest)]):
            yield from _by_jensen(context, goal, sums, j)
    if not rests:
        yield from _by_jensen(context, goal, sums, j)


def _in_either_order(context: Context, i: Poly, j: Poly, kernel: Poly, low: Poly, high: Poly) -> Known | None:
    """Chebyshev's argument: a fact about two indices is put for them in their order."""
    if not any(
        part.op == "forall" for fact in context.universals for part in members("or", body_at(fact.formula, i))
    ):
        return None
    guards, inner = _in_range(context, i, low, high)
    goal, case, proofs = relation(">=", kernel), relation(">=", i - j), []
    for condition, last in ((case, i), (negation(case), j)):
        if (theorem := descend(with_universals_at(inner.assume(condition), last), goal, TERMWISE)) is None:
            return None
        proofs.append(theorem)
    return _summed(
        context, name_of(i), kernel, low, high, for_each(i, guards, either_way(goal, case, *proofs))
    )


def _is_whole(poly: Poly) -> bool:
    """Whether each term has a sum."""
    return all(any(atom.op == "sum" for atom in atoms) for atoms in poly.terms)


def _less_multiples(poly: Poly, given: list[Known]) -> Iterator[Poly]:
    units = [
        fact.poly * (1 / abs(next(c for m, c in sorted(fact.poly.terms.items()) if _order(monomial(m)))))
        for fact in given
    ]
    for weights in combinations_of(_WEIGHTS, repeat=len(given)):
        if all(fact.op == "==" or weight >= 0 for fact, weight in zip(given, weights, strict=True)):
            yield poly - total(unit * weight for unit, weight in zip(units, weights, strict=True))


def _from(context: Context, goal: Node, fact: Known) -> Theorem | None:
    """The goal, from a fact that says the same once its sums of constants are counted."""
    if (theorem := fact.proving(goal)) is not None:
        return theorem
    inner = context.add(fact.theorem, *simplified(context, [fact.theorem])[0])
    return descend(inner, goal, "Jensen", 0.3)


def _by_jensen(context: Context, goal: Node, sums: list[Node], j: Poly) -> Attempts:
    """A convex function of f(j) lies above its tangent at the mean of f."""
    (name,), (low, high) = j.free, polys(sums[0])[1:]
    calls = {a for atom in sums for a in nested(body_at(atom, j)) if a.op == "call" and name in a.free}
    if len(calls) != 1:
        return
    (call,), y = calls, variable(new_name(goal, j, taken=context.free))
    summed = bind("sum", name, call.poly, low, high)
    mean = summed * inverse(high - low + 1)
    context = context.add(
        *filter(None, [descend(context, relation(op, summed), SIGN, 0.1) for op in (">", ">=")])
    )
    facts = []
    for atom in sums:
        shape = replaced_in(body_at(atom, j), {call: y})
        if shape == y or name in shape.free:
            continue
        at_mean = dict.fromkeys(y.free, mean)
        gap = (
            body_at(atom, j)
            - substitute(shape, at_mean)
            - substitute(derivative(shape, name_of(y), []), at_mean) * (call.poly - mean)
        )
        found = (sum_of_positives(context, name, gap * s, low, high, 0.3) for s in (1, -1))
        facts += [known.theorem for known in islice(filter(None, found), 1)]
    if facts:
        yield descend(context.add(*simplified(context, facts)[0]), goal, "Jensen")
