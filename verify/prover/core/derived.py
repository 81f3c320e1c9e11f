"""Small inferences, each made of a few kernel rules."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache

from flint import fmpq

from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, fresh, substitute
from verify.trusted.kernel.formulas import FALSE, RELATIONS, implication, members, negation, relation, side
from verify.trusted.kernel.normal import ONE, Form, Node, Poly, constant, variable
from verify.trusted.kernel.rules import Theorem

TRUTH = rules.conjoin([])


def cite(name: str, **values: Poly | Function) -> Theorem:
    """An instance of an axiom."""
    return rules.instantiate(_axiom(name), keyed(values))


_axiom = lru_cache(rules.axiom)


def keyed(values: Mapping[str, Poly | Function]) -> dict[str, Poly | Function]:
    return {name if isinstance(value, Poly) else f"{name}()": value for name, value in values.items()}


def is_relation(formula: Node) -> bool:
    return formula.op in RELATIONS


def conjuncts(theorem: Theorem) -> list[Theorem]:
    if theorem.formula.op != "and":
        return [theorem]
    return [rules.conjunct(theorem, part) for part in members("and", theorem.formula)]


def exactly(theorem: Theorem, goal: Node) -> Theorem:
    """The goal, from a theorem whose cases are all among the goal's."""
    return theorem if theorem.formula == goal else rules.weaken(theorem, goal)


def by_contradiction(goal: Node, falsum: Theorem) -> Theorem:
    return exactly(rules.discharge(negation(goal), falsum), goal)


def discharged(premises: Sequence[Node], theorem: Theorem) -> Theorem:
    for premise in reversed(premises):
        theorem = rules.discharge(premise, theorem) if premise in theorem.assumptions else theorem
    return theorem


def either_way(goal: Node, case: Node, if_so: Theorem, if_not: Theorem) -> Theorem:
    """The goal, from a proof under a case and a proof under its negation."""
    denial = rules.assume(negation(goal))
    excluded = rules.discharge(case, rules.resolve(if_so, [denial]))
    included = rules.discharge(negation(case), rules.resolve(if_not, [denial]))
    return by_contradiction(goal, rules.resolve(included, [excluded]))


def without_witness(promise: Theorem, name: str, found: Node, theorem: Theorem, goal: Node) -> Theorem:
    """The goal, from an `exists` fact and a proof that assumes `found` of the value called `name`."""
    none = rules.discharge(found, rules.resolve(theorem, [rules.assume(negation(goal))]))
    return by_contradiction(goal, rules.resolve(promise, [rules.generalize(none, name)]))


def name_of(x: Poly) -> str:
    (name,) = x.free
    return name


def for_each(x: Poly, guards: Sequence[Node], theorem: Theorem) -> Theorem:
    """That a theorem which assumes the guards holds for each value of the variable that meets them."""
    return rules.generalize(
        exactly(discharged(guards, theorem), implication(guards, theorem.formula)), name_of(x)
    )


def witnessed(goal: Node, value: Poly, theorem: Theorem) -> Theorem:
    """An `exists` goal, from a proof for one value."""
    instance = rules.specialize(rules.assume(negation(goal)), value)
    return by_contradiction(goal, rules.resolve(instance, [theorem]))


def detach(clause: Theorem, kept: Node, prove: Callable[[Node], Theorem | None]) -> Theorem | None:
    """The `kept` cases of a disjunction, if `prove` denies all the others."""
    denials = []
    for case in members("or", clause.formula):
        if case not in members("or", kept):
            if (denial := prove(negation(case))) is None:
                return None
            denials.append(denial)
    return exactly(rules.resolve(clause, denials) if denials else clause, kept)


def clash(first: Theorem, second: Theorem) -> Theorem | None:
    """A contradiction between two comparisons whose sides are proportional, up to a constant."""
    if first.formula == negation(second.formula):
        return rules.resolve(first, [second])
    if "!=" in (first.formula.op, second.formula.op):
        return None
    a, b = side(first.formula), side(second.formula)
    if max(a.terms) != max(b.terms):
        return None
    ratio = -a.leading / b.leading
    for weights in ((fmpq(1), ratio), (fmpq(-1), -ratio)):
        if all(w > 0 or t.formula.op == "==" for w, t in zip(weights, (first, second), strict=True)):
            result = rules.combine(list(map(constant, weights)), [first, second])
            if result.formula == FALSE:
                return result
    return None


def consequence(fact: Theorem, goal: Node) -> Theorem | None:
    """A comparison that plainly follows from another: x >= 0 or x + 1 != 0 from x > 0, say."""
    if fact.formula == goal:
        return fact
    falsum = clash(fact, rules.assume(negation(goal)))
    return None if falsum is None else by_contradiction(goal, falsum)


def antisymmetry(poly: Poly, denials: Sequence[Theorem]) -> Theorem:
    """The remaining one of poly < 0, poly == 0 and poly > 0."""
    return rules.resolve(cite("trichotomy", x=poly), denials)


def replaced(fact: Theorem, equations: Iterable[tuple[Node, Theorem]]) -> Theorem:
    """A comparison, with each atom replaced by its value from an equation in which it stands alone."""
    for atom, equation in equations:
        if is_relation(fact.formula) and atom in side(fact.formula).atoms:
            fact = rules.eliminate(fact, equation, atom.poly, TRUTH)
    return fact


def solved(atom: Node, equation: Node) -> Poly | None:
    """The value of the atom, if it stands alone in the equation."""
    if equation.op != "==" or len(parts := side(equation).coefficients(atom)) != 2 or parts[1].value is None:
        return None
    return None if atom in nested(parts[0]) else parts[0] * (-1 / parts[1].value)


def congruent(poly: Poly, name: str, old: Poly, new: Poly, equation: Theorem) -> Theorem:
    """poly at name = old equals poly at name = new, from old == new."""
    return rules.resolve(cite("congruence", f=((name,), poly), x=old, y=new), [equation])


def substituted(fact: Theorem, name: str, value: Poly, equation: Theorem) -> Theorem:
    """A comparison with a value put for a variable everywhere, even inside its atoms."""
    if not is_relation(fact.formula) or name not in fact.formula.free:
        return fact
    old = side(fact.formula)
    new = substitute(old, {name: value})
    if new == old:
        return fact
    return transported(fact, new, congruent(old, name, variable(name), value, equation))


def transported(fact: Theorem, new: Poly, same: Theorem) -> Theorem:
    """The comparison with `new` for its side, given that they are equal."""
    old = side(fact.formula)
    scale = constant((new - old).leading)
    if fact.formula.op != "!=":
        return rules.combine([ONE, scale], [fact, same])
    goal = relation("!=", new)
    if new.value is not None and new.value != 0:
        return TRUTH
    zero = rules.assume(negation(goal))
    back = rules.combine([constant(new.leading), -scale], [zero, same]) if new.terms else same
    return by_contradiction(goal, rules.resolve(fact, [back]))


@lru_cache(maxsize=2**16)
def nested(form: Form) -> frozenset[Node]:
    """Every atom in the form, at any depth."""
    if isinstance(form, Poly):
        return form.atoms.union(*map(nested, form.atoms))
    return frozenset().union(*map(nested, form.args))


def polys(atom: Node) -> tuple[Poly, ...]:
    """The arguments of an atom or a predicate that has numbers for all of them."""
    return atom.args  # type: ignore[return-value]


def degree(poly: Poly) -> int:
    return max(map(len, poly.terms), default=0)


def without_constant(poly: Poly) -> tuple[Poly, fmpq]:
    offset = poly.terms.get((), fmpq(0))
    return poly - constant(offset), offset


def new_name(*forms: Form, taken: frozenset[str] = frozenset()) -> str:
    return fresh(taken, *(form.free for form in forms), stem="%v")
