"""Instances of `forall` facts, at the values that make their atoms those of the goal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product

from verify.prover.core.context import Context
from verify.prover.core.derived import conjuncts, is_relation
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at, substitute
from verify.trusted.kernel.formulas import FALSE, TRUE, members, negation, side
from verify.trusted.kernel.normal import Form, Node, Poly, variable
from verify.trusted.kernel.rules import Theorem

MAX_TUPLES = 64

Slot = tuple[str, str, int]


@dataclass(frozen=True)
class Pattern:
    """One innermost conclusion of a universal fact, with the atoms that set it off."""

    names: tuple[str, ...]
    triggers: tuple[Node, ...]


@lru_cache(maxsize=4096)
def patterns(formula: Node, names: tuple[str, ...] = ()) -> tuple[Pattern, ...]:
    if formula.op == "forall":
        name = f"%u{len(names)}"
        whole = (Pattern(names, (formula,)),) if names else ()
        return whole + patterns(body_at(formula, variable(name)), (*names, name))
    if formula.op in ("and", "or"):
        parts = members(formula.op, formula)
        return tuple(
            p for part in (parts if formula.op == "and" else parts[-1:]) for p in patterns(part, names)
        )
    subjects = sorted(side(formula).atoms) if is_relation(formula) else [formula]
    triggers = tuple(atom for atom in subjects if atom.op != "var" and atom.free & set(names))
    return (Pattern(names, triggers),) if triggers else ()


@lru_cache(maxsize=2**14)
def _slots(form: Form) -> tuple[tuple[Slot, Poly], ...]:
    """The arguments, at any depth, that mention no bound variable."""
    if isinstance(form, Poly):
        return tuple(dict.fromkeys(slot for atom in sorted(form.atoms) for slot in _slots(atom)))
    own = [
        ((form.op, "" if form.binds else form.name, index), arg)
        for index, arg in enumerate(form.args)
        if isinstance(arg, Poly) and not any(name.startswith("#") for name in arg.free)
    ]
    return tuple(dict.fromkeys([*own, *(slot for arg in form.args for slot in _slots(arg))]))


def _candidates(pattern: Pattern, name: str, present: frozenset[Node]) -> list[Poly]:
    (unknown,) = variable(name).atoms
    for trigger in pattern.triggers:
        for slot, poly in _slots(trigger):
            parts = poly.coefficients(unknown)
            if len(parts) == 2 and (slope := parts[1].value) and not parts[0].free & set(pattern.names):
                alike = sorted(a for a in present if (a.op, a.name) == (trigger.op, trigger.name))
                found = (ground for atom in alike for place, ground in _slots(atom) if place == slot)
                return list(dict.fromkeys((ground - parts[0]) * (1 / slope) for ground in found))
    return []


@lru_cache(maxsize=2**14)
def _matches(pattern: Pattern, present: frozenset[Node]) -> list[tuple[Poly, ...]]:
    found = []
    for values in islice(product(*(_candidates(pattern, n, present) for n in pattern.names)), MAX_TUPLES):
        images = [substitute(t, dict(zip(pattern.names, values, strict=True))) for t in pattern.triggers]
        atoms = [a for image in images for a in (image.atoms if isinstance(image, Poly) else [image])]
        if all(atom in present or atom.op == "var" for atom in atoms):
            found.append(values)
    return found


def instances(context: Context, present: frozenset[Node]) -> list[Theorem]:
    """What the universal facts say about these atoms. An instance with open premises is a disjunction."""
    kinds = {(atom.op, atom.name) for atom in present}
    found: list[Theorem] = []
    for universal in context.universals:
        usable = [p for p in patterns(universal.formula) if all((t.op, t.name) in kinds for t in p.triggers)]
        for values in dict.fromkeys(v for pattern in usable for v in _matches(pattern, present)):
            found += _instance(context, universal, values)
    return [theorem for theorem in found if theorem.formula != TRUE]


def _instance(context: Context, fact: Theorem, values: Sequence[Poly]) -> Iterator[Theorem]:
    if fact.formula.op != "forall" or not values:
        yield fact
        return
    context.session.spend(2)
    for part in conjuncts(without_premises(context, rules.specialize(fact, values[0]))):
        yield from _instance(context, part, values[1:])


def without_premises(context: Context, clause: Theorem) -> Theorem:
    """A disjunction without those cases, before its last, that are plainly false."""
    if clause.formula.op != "or" or clause.formula == FALSE:
        return clause
    denials, in_range = [], True
    for case in members("or", clause.formula)[:-1]:
        is_range = is_relation(case) and all(atom.op == "var" for atom in side(case).atoms)
        # Outside its range, a fact such as "f(k + 1) > 0 implies f(k) > 0" would call itself up without end.
        denial = (context.prove if in_range or is_range else context.recall)(negation(case))
        in_range = in_range and (denial is not None or not is_range)
        denials += [denial] if denial is not None else []
    return rules.resolve(clause, denials) if denials else clause
