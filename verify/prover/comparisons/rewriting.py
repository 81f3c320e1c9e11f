"""Bringing comparisons to common atoms: no denominators, and one atom for each family of powers or sums."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, permutations

from flint import fmpq

from verify.prover.core.context import Context
from verify.prover.core.derived import (
    TRUTH,
    by_contradiction,
    cite,
    is_relation,
    nested,
    new_name,
    polys,
    replaced,
    solved,
    substituted,
    without_constant,
)
from verify.prover.core.lemmas import applied
from verify.prover.functions import elementary, moments
from verify.prover.functions.atoms import denominator_sign, facts_about, inverse_equation
from verify.prover.functions.exponents import split_powers, sum_of_exponents
from verify.trusted.kernel import functions, rules
from verify.trusted.kernel.building import bind, body_at
from verify.trusted.kernel.formulas import TRUE, negation, relation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, product, total, variable
from verify.trusted.kernel.rules import Theorem

MAX_OFFSET = 12
MAX_PASSES = 60

# An atom, an equation that is linear in it, and the sign of its coefficient.
Elimination = tuple[Node, Theorem, Theorem]
Step = Callable[[Context, list[Node]], Iterable[Elimination]]


def top_atoms(facts: Iterable[Theorem]) -> list[Node]:
    """Largest first, so that an atom goes before those inside it."""
    found = frozenset().union(*(side(fact.formula).atoms for fact in facts if is_relation(fact.formula)))
    return sorted(found, key=lambda atom: (-atom.size, atom))


def normalised(context: Context, facts: Sequence[Theorem]) -> list[Theorem]:
    """Equivalent comparisons, in the same order."""
    facts = _with_variables_solved(context, facts)
    steps: list[Step] = [_values, _denominators, _sums, _products, _powers, _binomials, _expectations]
    if context.mode == "laws":
        steps += [_logarithms, _exponentials, lambda inner, atoms: _related_powers(inner, atoms, facts)]
    if context.mode == "beta":
        steps.append(_recurrences)
    for _ in range(MAX_PASSES):
        atoms = top_atoms(facts)
        eliminations = next(filter(None, (list(step(context, atoms)) for step in steps)), None)
        if not eliminations:
            break
        for atom, equation, sign in eliminations:
            facts = [eliminated(context, fact, atom, equation, sign) for fact in facts]
    return facts


def with_derivatives_taken(context: Context, fact: Theorem) -> Theorem:
    derivatives = [atom for atom in top_atoms([fact]) if atom.op == "diff"]
    return replaced(fact, [(atom, equation) for atom, equation, _ in _values(context, derivatives)])


def eliminated(context: Context, fact: Theorem, atom: Node, equation: Theorem, sign: Theorem) -> Theorem:
    if not is_relation(fact.formula) or atom not in side(fact.formula).atoms:
        return fact
    context.session.spend(len(side(fact.formula).terms) * len(side(equation.formula).terms) // 8 + 1)
    return rules.eliminate(fact, equation, atom.poly, sign)


def _with_variables_solved(context: Context, facts: Sequence[Theorem]) -> list[Theorem]:
    """Put in the value of each variable that an equation fixes, where it stands inside an atom."""
    facts = list(facts)
    equations = [fact for fact in context.relations if fact.formula.op == "=="]
    while equations:
        equation = equations.pop(0)
        if equation.formula.op != "==" or any(atom.op != "var" for atom in side(equation.formula).atoms):
            continue
        inner = frozenset().union(*(atom.free for atom in top_atoms(facts) if atom.op != "var"))
        for atom in sorted(side(equation.formula).atoms, key=lambda atom: atom.name):
            if atom.name in inner and (value := solved(atom, equation.formula)) is not None:
                facts = [substituted(fact, atom.name, value, equation) for fact in facts]
                equations = [substituted(other, atom.name, value, equation) for other in equations]
                break
    return facts


def _values(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    for atom in atoms:
        if atom.op not in ("inv", "expect", "normal_cdf"):
            for fact in facts_about(context, atom):
                value = solved(atom, fact.formula)
                if value is not None and (
                    atom.op in ("diff", "sum", "prod") or all(a.size < atom.size for a in value.atoms)
                ):
                    yield atom, fact, TRUTH
                    break


def _denominators(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    for atom in (atom for atom in atoms if atom.op == "inv"):
        sign = denominator_sign(context, polys(atom)[0])
        if sign is not None and (equation := inverse_equation(context, polys(atom)[0])) is not None:
            yield atom, equation, sign


def _powers(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    families: dict[tuple[Poly, Poly, fmpq], list[tuple[fmpq, Node]]] = defaultdict(list)
    for atom in (atom for atom in atoms if atom.op == "pow"):
        varying, offset = without_constant(polys(atom)[1])
        families[polys(atom)[0], varying, offset - offset.floor()].append((offset, atom))
    for (base, varying, _), family in families.items():
        for offset, atom in family:
            for lower in sorted(other for other, _ in family if 0 < offset - other <= MAX_OFFSET):
                a, b = varying + constant(lower), constant(offset - lower)
                equation = sum_of_exponents(context, base, a, b)
                if equation is not None and solved(atom, equation.formula) is not None:
                    yield atom, equation, TRUTH
                    break


def _related_powers(context: Context, atoms: list[Node], facts: Sequence[Theorem]) -> Iterator[Elimination]:
    sides = [side(fact.formula) for fact in facts if is_relation(fact.formula)]
    return ((atom, equation, TRUTH) for atom, equation in split_powers(context, atoms, sides))


def _logarithms(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    for atom in (atom for atom in atoms if atom.op == "ln"):
        yield from _solving(context, atom, elementary.split_logarithm(context.focus(None), atom))


def _exponentials(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    for atom, equation in islice(elementary.split_exponentials(context, atoms), 1):
        yield from _solving(context, atom, equation)


def _recurrences(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    for atom, equation in moments.beta_recurrences(context, atoms):
        yield from _solving(context, atom, equation)


def _solving(context: Context, atom: Node, equation: Theorem | None) -> Iterator[Elimination]:
    if equation is not None and equation.formula.op == "==":
        parts = side(equation.formula).coefficients(atom)
        if len(parts) == 2 and (sign := denominator_sign(context.focus(None), parts[1])) is not None:
            yield atom, equation, sign


def _products(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    """Of two products that differ by a few factors at the top, the longer gives one up."""
    for atom, other in permutations([atom for atom in atoms if atom.op == "prod"], 2):
        if (
            atom.args[:2] == other.args[:2]
            and (functions.whole_number(polys(atom)[2] - polys(other)[2]) or 0) > 0
        ):
            name, (low, high) = new_name(atom), polys(atom)[1:]
            term = ((name,), body_at(atom, variable(name)))
            yield from _solving(context, atom, applied(context, "product-last", f=term, a=low, b=high))
            return


def _binomials(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    families: dict[tuple[Poly, Poly], list[Node]] = defaultdict(list)
    for atom in (atom for atom in atoms if atom.op == "binomial"):
        top, bottom = (poly - constant(without_constant(poly)[1].floor()) for poly in polys(atom))
        families[top, bottom].append(atom)
    for family in families.values():
        family.sort(key=lambda atom: [without_constant(poly)[1] for poly in polys(atom)])
        (low_top, low_bottom), (top, bottom) = polys(family[0]), polys(family[-1])
        if top != low_top:
            if equation := applied(context, "binomial-pascal", a=top - 1, b=bottom - 1):
                yield family[-1], equation, TRUTH
        elif bottom != low_bottom:
            for atom, b, slope in (
                (family[-1], bottom - 1, bottom),
                (family[0], low_bottom, top - low_bottom),
            ):
                sign = denominator_sign(context, slope)
                if sign and (equation := applied(context, "binomial-step", a=top, b=b)):
                    yield atom, equation, sign
                    break


def _sums(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    """Of two sums that differ by a few terms at one end, the longer gives one up."""
    sums = [atom for atom in atoms if atom.op == "sum"]
    for atom in sums:
        _, low, high = polys(atom)
        name = new_name(atom)
        term = ((name,), body_at(atom, variable(name)))
        for other in (other for other in sums if other.args[0] == atom.args[0] or other.depth == atom.depth):
            gaps = [functions.whole_number(gap) for gap in (polys(other)[1] - low, high - polys(other)[2])]
            if None in gaps or not any(0 < gap <= MAX_OFFSET for gap in gaps):  # type: ignore[operator]
                continue
            end, middle = (low, low) if gaps[0] > 0 else (high, high - 1)  # type: ignore[operator]
            parts = applied(context, "sum-split", f=term, a=low, m=middle, b=high)
            single = applied(context, "sum-single", f=term, a=end)
            if parts is not None and solved(atom, parts.formula) is not None:
                yield atom, parts, TRUTH
                if single is not None:
                    yield max(bind("sum", name, term[1], end, end).atoms), single, TRUTH
                break


def _expectations(context: Context, atoms: list[Node]) -> Iterator[Elimination]:
    """The integrands' powers, brought to the least exponent of each family."""
    integrals = [atom for atom in atoms if atom.op == "expect"]
    if not any(inner.op == "pow" for atom in integrals for inner in nested(atom)):
        return
    name = new_name(*integrals, taken=context.free)
    x = variable(name)
    guards = [relation(">=", x), relation(">=", ONE - x)]
    integrands = {atom: body_at(atom, x) for atom in integrals}
    inner_atoms = sorted(frozenset().union(*(body.atoms for body in integrands.values())))
    equations = [(atom, equation) for atom, equation, _ in _powers(context.assume(*guards), inner_atoms)]
    if context.mode in ("laws", "beta") and not equations:
        equations = list(split_powers(context.assume(*guards), inner_atoms, list(integrands.values())))
    values = {atom: solved(atom, equation.formula) or ZERO for atom, equation in equations}
    for atom, old in integrands.items():
        new = total(product([constant(c), *(values.get(a, a.poly) for a in m)]) for m, c in old.terms.items())
        if new != old:
            goal = relation("==", old - new)
            same = by_contradiction(goal, replaced(rules.assume(negation(goal)), equations))
            for guard in reversed(guards):
                same = rules.discharge(guard, same)
            clause = cite("expect-vanishing", f=((name,), old - new))
            equation = rules.resolve(clause, [rules.generalize(same, name)])
            if equation.formula != TRUE and solved(atom, equation.formula) is not None:
                yield atom, equation, TRUTH
