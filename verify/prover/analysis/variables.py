"""Changing variables: solving an equation for one, or putting a function of a new one in its place."""

from collections.abc import Sequence

from verify.prover.analysis.guidance import (
    Attempts,
    denied,
    descend,
    is_linear,
    nonzero,
    oriented,
    positive,
    sign,
    variables,
    via,
)
from verify.prover.analysis.laws import normal_forms
from verify.prover.analysis.laws.rewriter import root_index
from verify.prover.core.context import Context
from verify.prover.core.derived import (
    cite,
    detach,
    discharged,
    is_relation,
    nested,
    new_name,
    polys,
    substituted,
)
from verify.prover.core.known import Known, weighted
from verify.prover.core.signs import factors, reduced
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, integer, relation, side
from verify.trusted.kernel.functions import inverse, power
from verify.trusted.kernel.normal import Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem


def is_rational(form: Poly | Node) -> bool:
    """A rational function of the variables."""
    return all(atom.op in ("var", "inv") or not atom.free for atom in nested(form))


def simplified(
    context: Context, facts: Sequence[Theorem], drop_weak: bool = True
) -> tuple[list[Theorem], list[Node]]:
    """Normal forms, less their factors of known sign; and the cases that would simplify them further."""
    forms, cases = normal_forms(context, facts)
    return [
        _reduced(context, fact, drop_weak) if is_relation(fact.formula) else fact for fact in forms
    ], cases


def _reduced(context: Context, fact: Theorem, drop_weak: bool) -> Theorem:
    """A factor that may be 0 can go from a strict comparison, but that it is not 0 is then forgotten."""

    def sign_of(factor: Poly) -> Theorem | None:
        found = sign(context, factor, fact.formula.op != ">" or not drop_weak)
        return found if drop_weak or (found and found.formula.op == ">") else None

    parts = factors(side(fact.formula))
    return (
        reduced(fact, parts, sign_of)
        if drop_weak or all(power == 1 or sign_of(f) for f, power in parts)
        else fact
    )


def _with_value(
    context: Context, name: str, value: Poly, equation: Theorem, more: Sequence[Theorem] = ()
) -> Context:
    """What is known, said without the variable."""
    facts = [*more, *(substituted(fact, name, value, equation) for fact in context.known.values())]
    if not more and integer(variable(name)) in context.known and integer(value) not in (TRUE, FALSE):
        clause = cite("integer-congruence", x=variable(name), y=value)
        facts.append(rules.resolve(clause, [equation, context.known[integer(variable(name))]]))
    inner = context.only(fact for fact in facts if name not in fact.formula.free)
    inner.assumptions |= equation.assumptions
    changed = [
        f
        for f in inner.relations
        if f.formula not in context.known and not is_linear(f.formula) and is_rational(f.formula)
    ]
    if not changed or FALSE in inner.known:
        return inner
    return inner.only(
        [*(f for f in inner.known.values() if f not in changed), *simplified(inner, changed)[0]]
    )


def solution(context: Context, goal: Node, linear_only: bool) -> tuple[str, Poly, Theorem] | None:
    """A variable that an equation gives as a rational function of others, its value, and the proof."""
    for fact in context.relations:
        if (
            fact.formula.op != "=="
            or not is_rational(fact.formula)
            or (linear_only and not is_linear(fact.formula))
        ):
            continue
        if fact.formula.free.isdisjoint(goal.free) and not is_linear(fact.formula):
            continue
        (fact,), _ = simplified(context, [fact])
        poly = side(fact.formula) if is_relation(fact.formula) else constant(0)
        atoms = [atom for atom in poly.atoms if atom.op == "var"]
        for atom in sorted(atoms, key=lambda a: (integer(a.poly) in context.known, a.name)):
            rest, slope, *higher = poly.coefficients(atom)
            if higher or atom.name in rest.free | slope.free or _is_bound_up(context, atom.name):
                continue
            value = -rest * inverse(slope)
            if slope.value is not None:
                return atom.name, value, fact
            if (proper := nonzero(context, slope)) is not None:
                unit = Known(slope * inverse(slope) - 1, rules.resolve(cite("inverse", x=slope), [proper]))
                return (
                    atom.name,
                    value,
                    weighted([(inverse(slope), Known.of(fact)), (-atom.poly, unit)]).theorem,
                )
    return None


def _is_bound_up(context: Context, name: str) -> bool:
    """Whether substitution would lose a universal fact."""
    return any(name in fact.formula.free for fact in context.universals)


def by_solution(context: Context, goal: Node, name: str, value: Poly, equation: Theorem) -> Theorem | None:
    inner = _with_value(context, name, value, equation)
    if FALSE in inner.known:
        return inner.recall(goal)
    return via(inner, goal, substituted(denied(goal), name, value, equation), f"solving for {name}", 0.95)


def _by_change(
    context: Context, goal: Node, name: str, new: str, value: Poly, back: Poly, op: str
) -> Theorem | None:
    """Put `value` for the variable: a function of a new one, whose sign is `op` and which equals `back`."""
    premises = [relation(op, variable(new)), relation("==", variable(name) - value)]
    range_, equation = map(rules.assume, premises)
    inner = _with_value(context, name, value, equation, [range_])
    theorem = via(inner, goal, substituted(denied(goal), name, value, equation), "a substitution", 0.5)
    if theorem is None or theorem.assumptions.isdisjoint(premises):
        return theorem
    general = rules.generalize(discharged(premises, theorem), new)
    return detach(
        rules.specialize(general, back), goal, lambda premise: descend(context, premise, "a substitution")
    )


def without_a_root(context: Context, goal: Node) -> Attempts:
    """A root becomes the variable, if its base is linear in one or has one as a factor."""
    roots = sorted(
        (atom for atom in nested(goal) if root_index(atom) and atom.free), key=lambda a: (a.size, a)
    )
    for root in roots:
        base, exponent = polys(root)
        for part in (base, *(factor for factor, _ in factors(base) if len(factor.terms) == 1)):
            for atom in sorted(atom for atom in part.atoms if atom.op == "var"):
                rest, slope, *higher = part.coefficients(atom)
                if (
                    higher
                    or slope.value is None
                    or atom.name in rest.free
                    or not positive(context, part, False)
                ):
                    continue
                others = [polys(other)[0] for other in roots if atom.name in other.free and other != root]
                if all(
                    any(
                        factor * (1 / factor.leading) == part * (1 / part.leading)
                        for factor, _ in factors(other)
                    )
                    for other in others
                ):
                    new = new_name(goal, taken=context.free)
                    value = (variable(new) ** root_index(root) - rest) * (1 / slope.value)
                    op = ">" if context.prove(relation(">", part)) else ">="
                    yield _by_change(context, goal, atom.name, new, value, power(part, exponent), op)
                    return


def by_reciprocal(context: Context, goal: Node) -> Attempts:
    """Where the two sides meet only at infinity, the reciprocal brings that point to 0."""
    if "a substitution" in context.session.moves[-3:]:
        return
    for name in variables(goal)[:2]:
        logs = [polys(atom)[0] for atom in side(goal).atoms if atom.op == "ln" and name in atom.free]
        x, new = variable(name), new_name(goal, taken=context.free)
        if (
            len(logs) > 1
            and (known := oriented(context, x))
            and not context.prove(relation(">", -known.poly + 10**6))
        ):
            value = inverse(variable(new)) * known.poly.leading
            yield _by_change(context, goal, name, new, value, inverse(known.poly), ">")
