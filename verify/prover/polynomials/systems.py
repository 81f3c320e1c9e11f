"""A contradiction among polynomial comparisons, by the cheapest method that finds one."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from verify.prover.core.context import Session
from verify.prover.core.derived import TRUTH, degree, is_relation
from verify.prover.core.known import Known, less, weighted
from verify.prover.polynomials.cones import refute_by_cones
from verify.prover.polynomials.products import Products
from verify.prover.polynomials.squares import refute_quadratic, refute_with_squares
from verify.prover.polynomials.symmetry import in_order
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, negation, relation, side
from verify.trusted.kernel.normal import Node, Poly, total
from verify.trusted.kernel.rules import Theorem

FEW_CUTS, MANY_CUTS = 40, 300

Facts = Sequence[Theorem]
Method = Callable[[], Theorem | None]


def refute_at_once(session: Session, facts: Facts, cuts: int = 3) -> Theorem | None:
    """The methods that need no solver, and take milliseconds. The target is first."""
    facts = _without_linear_equations(facts)
    if not is_relation(facts[0].formula) or any(fact.formula == FALSE for fact in facts):
        return next((fact for fact in facts if fact.formula == FALSE), None)
    return refute_quadratic(facts[0]) or refute_by_cones(session, facts, cuts)


def refute_system(session: Session, facts: Facts) -> Theorem | None:
    """The target is first. Each method has a share of the work that is left."""
    if (falsum := refute_at_once(session, facts)) is not None:
        return falsum
    return next(filter(None, (session.within(0.5, method) for method in _methods(session, facts))), None)


def _methods(session: Session, given: Facts) -> Iterator[Method]:
    given = _essential(session, given)
    facts = _without_linear_equations(given)
    if not all(is_relation(fact.formula) for fact in facts):
        yield lambda: next((fact for fact in facts if fact.formula == FALSE), None)
        return
    has_equations = any(fact.formula.op == "==" for fact in facts[1:])
    variants = (
        list(_without_equations(session, given if not has_equations else facts)) if has_equations else [facts]
    )

    yield lambda: next((fact for variant in variants for fact in variant if fact.formula == FALSE), None)
    variants = [variant for variant in variants if all(is_relation(fact.formula) for fact in variant)]

    def by_cones(system: Facts, cuts: int) -> Theorem | None:
        return in_order(system, lambda ordered: refute_by_cones(session, ordered, cuts))

    yield from (partial(by_cones, variant, FEW_CUTS) for variant in variants)
    yield lambda: Products(session, facts).refute([(0,)], 2, 300)
    yield partial(refute_with_squares, session, facts, 0, 1)
    yield from (partial(by_cones, variant, MANY_CUTS) for variant in variants)
    yield lambda: Products(session, facts).refute([(0,)], 5, 1500)
    yield from (partial(refute_with_squares, session, v, 0, 2) for v in variants if has_equations)
    yield partial(refute_with_squares, session, facts, 2, 4)
    yield lambda: in_order(
        facts, lambda some: refute_with_squares(session, some, 0, 1) if len(some) > len(facts) else None
    )


def _without_linear_equations(facts: Facts) -> list[Theorem]:
    """Each equation in which an atom stands alone is solved for it."""
    facts = list(facts)
    for index in range(1, len(facts)):
        if (equation := facts[index]).formula.op == "==":
            atoms = sorted(side(equation.formula).atoms, key=lambda atom: (-atom.size, atom))
            if (atom := next((a for a in atoms if _stands_alone(a, equation.formula)), None)) is not None:
                facts = [_eliminated(fact, equation, atom, TRUTH) for fact in facts]
    return [facts[0], *(fact for fact in facts[1:] if fact.formula == FALSE or is_relation(fact.formula))]


def _stands_alone(atom: Node, equation: Node) -> bool:
    parts = side(equation).coefficients(atom)
    return len(parts) == 2 and parts[1].value is not None


def _eliminated(fact: Theorem, equation: Theorem, atom: Node, sign: Theorem) -> Theorem:
    is_there = is_relation(fact.formula) and atom in side(fact.formula).atoms
    return rules.eliminate(fact, equation, atom.poly, sign) if is_there else fact


def _linear(facts: Facts) -> list[Theorem]:
    return [fact for fact in facts if fact.formula.op in (">", ">=") and degree(side(fact.formula)) == 1]


def _plainly(session: Session, goal: Node, facts: Facts) -> Theorem | None:
    """The goal from these facts, if no more than two cuts are needed."""
    falsum = refute_by_cones(session, [rules.assume(negation(goal)), *_about(goal, facts)], 2)
    return falsum and rules.weaken(rules.discharge(negation(goal), falsum), goal)


def _about(goal: Node, facts: Facts) -> list[Theorem]:
    return [fact for fact in facts if side(fact.formula).atoms <= side(goal).atoms]


def _essential(session: Session, facts: Facts) -> list[Theorem]:
    """Without the inequalities that plainly follow from linear ones, such as a denominator's sign."""
    kept = list({fact.formula: fact for fact in facts[1:] if is_relation(fact.formula)}.values())
    for fact in sorted(kept, key=lambda fact: (-fact.formula.size, fact.formula.op == ">")):
        others = [other for other in kept if other is not fact]
        if fact.formula.op != "==" and _plainly(session, fact.formula, _linear(others)):
            kept = others
    return [facts[0], *kept]


def _without_equations(session: Session, facts: Facts) -> Iterator[Facts]:
    """The system, with its last equation used to make the target homogeneous, or solved for an atom."""
    equation = [fact for fact in facts[1:] if fact.formula.op == "=="][-1]
    others = [fact for fact in facts if fact is not equation]
    if (target := _homogeneous(facts[0], equation) or _squared(session, facts, equation)) is not None:
        yield [target, *others[1:]]
    for atom in sorted(side(equation.formula).atoms):
        if len(parts := side(equation.formula).coefficients(atom)) == 2:
            signs = (_plainly(session, relation(">", parts[1] * s), _linear(facts[1:])) for s in (1, -1))
            if (sign := next(filter(None, signs), None)) is not None:
                rest = _without_linear_equations([_eliminated(fact, equation, atom, sign) for fact in others])
                if all(is_relation(fact.formula) for fact in rest) and any(
                    fact.formula.op == "==" for fact in rest[1:]
                ):
                    yield from _without_equations(session, rest)
                else:
                    yield rest
                return


def _squared(session: Session, facts: Facts, equation: Theorem) -> Theorem | None:
    """Squaring the odd and the even terms apart leaves degrees that a quadratic form can make equal."""
    target = Known.of(facts[0])
    for parity in (0, 1) if degree(side(equation.formula)) == 2 and degree(target.poly) <= 8 else ():
        part = Poly({atoms: -c for atoms, c in target.poly.terms.items() if len(atoms) % 2 == parity})
        sign = _plainly(session, relation(">=", part), _linear(facts[1:])) if part.atoms else TRUTH
        if sign is not None and (part.atoms or (part.value or 0) > 0) and (target.poly + part).atoms:
            return _homogeneous((target * (target + Known(part, sign) * 2)).theorem, equation)
    return None


def _homogeneous(target: Theorem, equation: Theorem) -> Theorem | None:
    """Where the equation says that a form is 1, each term of low degree is multiplied by a power of it."""
    poly, unit = side(target.formula), side(equation.formula)
    if () not in unit.terms:
        return None
    scale = -1 / unit.terms[()]
    unit = unit * scale + 1
    gaps = {atoms: divmod(degree(poly) - len(atoms), degree(unit)) for atoms in poly.terms}
    if len(set(map(len, unit.terms))) > 1 or any(rest for _, rest in gaps.values()):
        return None
    weight = total(Poly({m: -c}) * unit**i for m, c in poly.terms.items() for i in range(gaps[m][0]))
    return less(target, weighted([(weight * scale, Known.of(equation))]))
