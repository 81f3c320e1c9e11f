"""Comparisons of integrals and sums, reduced to comparisons of integrands and terms."""

from collections.abc import Iterator

from flint import fmpq

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import cite, detach, discharged, either_way, exactly, new_name, polys
from verify.trusted.kernel import functions, rules
from verify.trusted.kernel.building import Function, bind, body_at, substitute
from verify.trusted.kernel.formulas import TRUE, implication, members, negation, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, monomial, node, product, total, variable
from verify.trusted.kernel.rules import Theorem

ATOMLESS = node("atomless", "")


def summed(term: Function, low: Poly, high: Poly) -> Poly:
    return bind("sum", term[0][0], term[1], low, high)  # type: ignore[no-any-return]


def expectation_rules(context: Context, op: str) -> list[str]:
    """The axioms that can give `expect(f) op 0`."""
    strict = "expect-strict-inside" if ATOMLESS in context.known else "expect-strict"
    return [{"==": "expect-vanishing", ">=": "expect-positive", ">": strict}[op]]


def expectation_sign(context: Context, name: str, integrand: Poly, op: str, level: Level) -> Theorem | None:
    goal = relation(op, bind("expect", name, integrand))
    if (known := context.recall(goal)) is not None:
        return known
    clause = cite(expectation_rules(context, op)[0], f=((name,), integrand))
    return None if clause.formula == TRUE else from_premises(context, clause, goal, level)


def from_premises(context: Context, clause: Theorem, goal: Node, level: Level) -> Theorem | None:
    """The goal, from a clause. Universal premises come first, since they are the ones that tend to fail."""
    premises = [negation(case) for case in members("or", clause.formula) if case != goal]
    if all(context.prove(premise, level) for premise in premises if premise.op == "forall"):
        return detach(clause, goal, lambda premise: context.prove(premise, max(level, Level.SIDE)))
    return None


def integral_facts(context: Context, target: Theorem, level: Level) -> Iterator[Theorem | None]:
    """Facts that may contradict the target, each from a comparison under an integral or a sum."""
    goal = negation(target.formula)
    if goal.op == "!=":
        return
    poly = side(goal)
    x = new_name(poly, taken=context.free)
    order = max(sum(atom.op == "expect" for atom in atoms) for atoms in poly.terms)
    if order == 1:
        yield expectation_sign(context, x, _opened(poly, [x]), goal.op, level)
    elif order == 2 and level >= Level.FULL and goal.op != "==":
        yield _symmetrised(context, poly, x, goal.op, level)
    if max(sum(atom.op == "sum" for atom in atoms) for atoms in poly.terms) == 1:
        for signed in (poly, -poly) if goal.op == "==" else (poly,):
            yield from _termwise(context, signed, x, level)


def _opened(poly: Poly, names: list[str]) -> Poly:
    """The integrand, with one variable for each integral in a term."""
    terms = []
    for atoms, coefficient in poly.terms.items():
        integrals = [atom for atom in atoms if atom.op == "expect"]
        bodies = [body_at(atom, variable(name)) for atom, name in zip(integrals, names, strict=False)]
        terms.append(product([monomial(a for a in atoms if a.op != "expect"), *bodies]) * coefficient)
    return total(terms)


def _symmetrised(context: Context, poly: Poly, x: str, op: str, level: Level) -> Theorem | None:
    """A quadratic form in integrals is a double integral, whose integrand may be made symmetric."""
    y = new_name(poly, variable(x), taken=context.free)
    kernel = _opened(poly, [x, y])
    kernel = (kernel + substitute(kernel, {x: variable(y), y: variable(x)})) * fmpq(1, 2)
    if op == ">":
        return _off_the_diagonal(context, kernel, x, y, level) if ATOMLESS in context.known else None
    weak = cite("expect-positive", f=((y,), kernel))
    outer = cite("expect-positive", f=((x,), bind("expect", y, kernel)))
    if TRUE in (weak.formula, outer.formula):
        return None
    ranges = {name: [relation(">=", variable(name)), relation(">=", ONE - variable(name))] for name in (x, y)}
    ordered, goal = relation(">=", variable(y) - variable(x)), relation(">=", kernel)
    within = context.assume(*ranges[x]).assume(*ranges[y])
    if (half := within.assume(ordered).prove(goal, level)) is None:
        return None
    # The kernel is symmetric, so the same proof serves for y <= x.
    swapped = rules.generalize(rules.generalize(discharged([*ranges[x], *ranges[y], ordered], half), y), x)
    for name in (y, x):
        swapped = rules.specialize(swapped, variable(name)) if swapped.formula.op == "forall" else swapped
    other_half = detach(swapped, goal, within.assume(negation(ordered)).prove)
    if other_half is None:
        return None
    everywhere = _for_all(y, ranges[y], either_way(goal, ordered, half, other_half))
    inner_goal = relation(">=", bind("expect", y, kernel))
    inner = from_premises(context.assume(*ranges[x]).add(everywhere), weak, inner_goal, Level.SIDE)
    return inner and from_premises(
        context.add(_for_all(x, ranges[x], inner)), outer, relation(">=", poly), Level.SIDE
    )


def _off_the_diagonal(context: Context, kernel: Poly, x: str, y: str, level: Level) -> Theorem | None:
    """Without atoms, the diagonal has no mass, so the kernel need be positive only away from it."""
    inside = [relation(">", variable(x)), relation(">", ONE - variable(x))]
    inner = context.assume(*inside)
    diagonal = functions.indicator(relation("==", variable(y) - variable(x)))
    padded = expectation_sign(inner, y, kernel + diagonal, ">", level)
    null = rules.resolve(cite("expect-point", x=variable(x)), [context.known[ATOMLESS]])
    section = bind("expect", y, kernel)
    if (positive := padded and inner.focus([padded, null]).prove(relation(">", section))) is None:
        return None
    return expectation_sign(context.add(_for_all(x, inside, positive)), x, section, ">", Level.SIDE)


def _for_all(name: str, guards: list[Node], theorem: Theorem) -> Theorem:
    return rules.generalize(exactly(discharged(guards, theorem), implication(guards, theorem.formula)), name)


def _termwise(context: Context, poly: Poly, name: str, level: Level) -> Iterator[Theorem | None]:
    terms: dict[tuple[Poly, ...], Poly] = {}
    for atoms, coefficient in poly.terms.items():
        for atom in (atom for atom in atoms if atom.op == "sum"):
            term = monomial(a for a in atoms if a != atom) * body_at(atom, variable(name)) * coefficient
            terms[polys(atom)[1:]] = terms.get(polys(atom)[1:], ZERO) + term
    for (low, high), term in terms.items():
        clause = cite("sum-positive", f=((name,), term), a=low, b=high)
        if clause.formula != TRUE:
            yield from_premises(context, clause, relation(">=", summed(((name,), term), low, high)), level)
