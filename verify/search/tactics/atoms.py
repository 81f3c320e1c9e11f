"""What is known about one atom: its sign, its bounds, or its value."""

from collections.abc import Callable, Iterator

from verify.kernel import functions, rules
from verify.kernel.building import Function, body_at
from verify.kernel.formulas import FALSE, TRUE, members, negation, relation
from verify.kernel.normal import ONE, ZERO, Node, Poly, constant, node, variable
from verify.kernel.rules import Theorem
from verify.search.tactics import integrals
from verify.search.tactics.context import Context, Level
from verify.search.tactics.derived import (
    cite,
    congruent,
    conjuncts,
    detach,
    either_way,
    is_relation,
    new_name,
    polys,
    replaced,
)
from verify.search.tactics.signs import sign_of, strictly
from verify.search.tactics.universals import instances

Facts = Iterator[Theorem | None]


def facts_about(context: Context, atom: Node) -> list[Theorem]:
    """Comparisons that hold of the atom here."""
    if atom.op == "var":
        return []
    if atom not in context.atom_facts:
        context.atom_facts[atom] = facts = []  # filled as they come, since a later one may need an earlier
        facts += [fact for fact in instances(context, frozenset([atom])) if is_relation(fact.formula)]
        for theorem in filter(None, _SOURCES.get(atom.op, lambda *_: iter(()))(context, atom)):
            facts += [part for part in conjuncts(theorem) if is_relation(part.formula)]
        for goal in [goal for goal in context.failed if atom.free <= goal.free and context.failed[goal] == 0]:
            del context.failed[goal]
    return context.atom_facts[atom]


def applied(context: Context, name: str, **values: Poly | Function) -> Theorem | None:
    """The conclusion of an axiom, if its premises are side conditions that hold here."""
    return concluded(context, cite(name, **values))


def concluded(context: Context, clause: Theorem) -> Theorem | None:
    if clause.formula in (TRUE, FALSE):
        return None
    return detach(clause, members("or", clause.formula)[-1], context.side)


def _call(context: Context, atom: Node) -> Facts:
    """How the value compares with those at the ends of [0, 1], where a universal fact says so."""
    if atom.args and polys(atom)[0].atoms:
        for end in (ZERO, ONE):
            at_end = node("call", atom.name, end, *atom.args[1:])
            yield from instances(context, frozenset([atom, at_end]))


def _power(context: Context, atom: Node) -> Facts:
    base, exponent = polys(atom)
    if (zero := context.prove(relation("==", exponent))) is not None:
        name = new_name(atom)
        yield congruent(functions.power(base, variable(name)), name, exponent, ZERO, zero)
    if (one := context.prove(relation("==", base - 1))) is not None:
        name = new_name(atom)
        yield congruent(functions.power(variable(name), exponent), name, base, ONE, one)
    if not context.side(relation(">=", base)):
        return
    yield applied(context, "power-positive", x=base, a=exponent) or applied(
        context, "power-nonnegative", x=base, a=exponent
    )
    yield applied(context, "power-of-zero", x=base, a=exponent)
    for low, high in ((base, ONE), (ONE, base)):
        yield applied(context, "power-increasing", x=low, y=high, a=exponent) or applied(
            context, "power-monotone", x=low, y=high, a=exponent
        )
    if (value := exponent.value) is not None and 1 < value.q <= 12:
        yield applied(context, "power-power", x=base, a=exponent, b=constant(value.q))


def _inverse(context: Context, atom: Node) -> Facts:
    (denominator,) = polys(atom)
    sign = denominator_sign(context, denominator)
    if sign is None:
        return
    yield (equation := inverse_equation(context, denominator))
    if sign.formula.op == ">" and equation is not None:
        for goal in (relation(">", atom.poly), relation(">", -atom.poly)):
            opposite = rules.assume(negation(goal))
            if (falsum := rules.eliminate(opposite, equation, atom.poly, sign)).formula == FALSE:
                yield rules.discharge(negation(goal), falsum)


def denominator_sign(context: Context, denominator: Poly) -> Theorem | None:
    """A strict sign, or else that it is not zero."""
    for goal in (relation(">", denominator), relation(">", -denominator), relation("!=", denominator)):
        if (known := context.recall(goal)) is not None and goal.op == ">":
            return known
    nonzero = relation("!=", denominator)
    for prove in (context.prove, context.side):
        sign = sign_of(denominator, prove)
        if sign is not None and sign.formula.op == ">=":
            sign = (other := context.side(nonzero)) and strictly(sign, other)
        if sign is not None and sign.formula.op == ">":
            return context.record(sign.formula, Level.QUICK, sign)
    return sign


def inverse_equation(context: Context, denominator: Poly) -> Theorem | None:
    return applied(context, "inverse", x=denominator)


def _absolute(context: Context, atom: Node) -> Facts:
    (inner,) = polys(atom)
    for signed in (inner, -inner):
        if (equation := applied(context, "absolute-value", x=signed)) is not None:
            yield equation
            return
    yield from _by_cases(context, atom, [atom.poly, atom.poly - inner, atom.poly + inner])


def _indicator(context: Context, atom: Node) -> Facts:
    for clause in conjuncts(rules.indicator(split_on(atom))):
        if (equation := concluded(context, clause)) is not None:
            yield equation
            return
    yield from _by_cases(context, atom, [atom.poly, ONE - atom.poly])


def split_on(atom: Node) -> Node:
    """The condition that gives an absolute value or an indicator its value."""
    return relation(">=", polys(atom)[0]) if atom.op == "abs" else atom.args[0]  # type: ignore[return-value]


def _by_cases(context: Context, atom: Node, bounds: list[Poly]) -> Facts:
    case, blank = split_on(atom), Context(context.session)
    if atom.op == "abs":
        clauses = [cite("absolute-value", x=signed) for signed in (polys(atom)[0], -polys(atom)[0])]
    else:
        clauses = conjuncts(rules.indicator(case))
    branches = [blank.assume(case), blank.assume(negation(case))]
    for goal in (relation(">=", bound) for bound in bounds):
        proofs = []
        for branch, clause in zip(branches, clauses, strict=True):
            equation = concluded(branch, clause)
            denial = equation and replaced(rules.assume(negation(goal)), [(atom, equation)])
            denied = denial and branch.prove(negation(denial.formula))
            if denial and denied:
                proofs.append(rules.discharge(negation(goal), rules.resolve(denial, [denied])))
        if len(proofs) == 2:
            yield either_way(goal, case, *proofs)


def _exp(context: Context, atom: Node) -> Facts:
    (inner,) = polys(atom)
    yield cite("exp-positive", x=inner)
    for clause in conjuncts(cite("exp-tangent", x=inner)):
        yield concluded(context, clause)


def _ln(context: Context, atom: Node) -> Facts:
    """The tangent at 1, for the argument and for its inverse."""
    (inner,), name = polys(atom), new_name(atom)
    inverse = functions.inverse(inner)
    if (upper := applied(context, "ln-tangent", x=inner)) is None:
        return
    yield from (concluded(context, clause) for clause in conjuncts(upper))
    lower, parts = (
        applied(context, "ln-tangent", x=inverse),
        applied(context, "ln-product", x=inner, y=inverse),
    )
    one = context.side(relation("==", inner * inverse - 1))
    if lower is not None and parts is not None and one is not None:
        whole = congruent(functions.ln(variable(name)), name, inner * inverse, ONE, one)
        steps = [
            (max(functions.ln(inner * inverse).atoms, default=atom), whole),
            (max(functions.ln(inverse).atoms), parts),
        ]
        steps[1] = (steps[1][0], replaced(parts, steps[:1] if whole.formula != TRUE else []))
        bounds = [replaced(b, steps[1:]) for b in (concluded(context, c) for c in conjuncts(lower)) if b]
        yield from bounds
        for op in (">=", ">"):
            if (small := context.side(relation(op, ONE - inverse))) is not None:
                yield (
                    rules.combine(
                        [ONE * abs((atom.poly + inverse).leading), ONE * abs((ONE - inverse).leading)],
                        [bounds[0], small],
                    )
                    if small.formula != TRUE
                    else None
                )


def _binomial(context: Context, atom: Node) -> Facts:
    top, bottom = polys(atom)
    yield applied(context, "binomial-positive", a=top, b=bottom) or applied(
        context, "binomial-outside", a=top, b=bottom
    )
    if (same := context.prove(relation("==", top - bottom))) is not None:
        name = new_name(atom)
        yield applied(context, "binomial-symmetry", a=top, b=bottom)
        yield congruent(functions.binomial(top, variable(name)), name, top - bottom, ZERO, same)


def _normal_cdf(context: Context, atom: Node) -> Facts:
    yield from (cite("normal-cdf", x=signed) for signed in (polys(atom)[0], -polys(atom)[0]))


def _derivative(context: Context, atom: Node) -> Facts:
    name = new_name(atom)
    clause = rules.differentiate(body_at(atom, variable(name)), name, polys(atom)[1])
    if clause.formula.op == "and" or members("or", clause.formula)[-1].op == "and":
        yield concluded(context, clause)


def _sum(context: Context, atom: Node) -> Facts:
    name, (low, high) = new_name(atom), polys(atom)[1:]
    term = ((name,), body_at(atom, variable(name)))
    if (empty := applied(context, "sum-empty", f=term, a=low, b=high)) is not None:
        yield empty
    elif (single := context.prove(relation("==", high - low))) is not None:
        yield applied(context, "sum-single", f=term, a=low)
        if high != low:
            ranged = integrals.summed(term, low, variable(name + "h"))
            yield congruent(ranged, name + "h", high, low, single)
    elif not any(inner.op == "abs" and inner.depth for inner in term[1].atoms):
        # A piece of an expanded min or max of integrals: its own sign is slow to find, and of no use.
        yield applied(context, "sum-positive", f=term, a=low, b=high)


def _expectation(context: Context, atom: Node) -> Facts:
    name = new_name(atom, taken=context.free)
    integrand = body_at(atom, variable(name))
    if (weak := integrals.expectation_sign(context, name, integrand, ">=", Level.SIDE)) is not None:
        yield weak
        yield integrals.expectation_sign(context, name, integrand, ">", Level.SIDE)


_SOURCES: dict[str, Callable[[Context, Node], Facts]] = {
    "call": _call,
    "pow": _power,
    "inv": _inverse,
    "abs": _absolute,
    "indicator": _indicator,
    "exp": _exp,
    "ln": _ln,
    "binomial": _binomial,
    "floor": lambda _, atom: iter([cite("floor", x=polys(atom)[0])]),
    "pi": lambda *_: iter([rules.compute("333/106 < pi() < 355/113")]),
    "normal_cdf": _normal_cdf,
    "diff": _derivative,
    "sum": _sum,
    "expect": _expectation,
}
