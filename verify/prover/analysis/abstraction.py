"""Plain variables in the place of values that the other moves cannot compute, such as f(x) or an integral."""

from collections.abc import Mapping
from typing import Any

from verify.prover.analysis.guidance import Attempts, descend
from verify.prover.core.context import Context
from verify.prover.core.derived import discharged, exactly, is_relation, nested
from verify.prover.core.universals import instances
from verify.prover.functions.atoms import facts_about
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import fresh, make
from verify.trusted.kernel.formulas import TRUE
from verify.trusted.kernel.normal import Form, Node, Poly, constant, product, total, variable

MAX_UNKNOWNS = 10


def is_opaque(atom: Node) -> bool:
    """Whether samples give it no value."""
    return any(
        part.op == "call" or (part.binds and part.op not in ("sum", "prod")) for part in nested(atom.poly)
    )


def _outermost(form: Form) -> set[Node]:
    if isinstance(form, Poly):
        return {
            a
            for atom in form.atoms
            for a in ([atom] if (atom.binds or atom.op == "call") and is_opaque(atom) else _outermost(atom))
        }
    return set() if form.binds else set().union(*map(_outermost, form.args))


def replaced_in(form: Form, images: Mapping[Node, Poly]) -> Any:
    """The form with other polynomials for some atoms, wherever they are not under a binder."""
    if isinstance(form, Poly):
        return total(
            product([constant(c), *(replaced_in(a, images) for a in m)]) for m, c in form.terms.items()
        )
    if form in images:
        return images[form]
    if form.binds or not form.args:
        return form if form.op in ("forall", "and", "or") else form.poly
    return make(form.op, form.name, [replaced_in(arg, images) for arg in form.args])


def by_abstraction(context: Context, goal: Node) -> Attempts:
    unknowns = _outermost(goal)
    plain = [
        fact for fact in context.known.values() if is_relation(fact.formula) or fact.formula.op == "integer"
    ]
    for fact in plain * 2:
        if _outermost(fact.formula) & unknowns or (not _outermost(goal) and fact.formula.free & goal.free):
            unknowns |= _outermost(fact.formula)
    if not 0 < len(unknowns) <= MAX_UNKNOWNS:
        return
    plain += [
        *instances(context, frozenset(unknowns)),
        *(f for atom in sorted(unknowns) for f in facts_about(context, atom)),
    ]
    facts = [
        f
        for f in plain
        if (is_relation(f.formula) or f.formula.op == "integer") and _outermost(f.formula) <= unknowns
    ]
    stem = fresh(context.free, goal.free, stem="%a")
    names = {atom: f"{stem}_{index}" for index, atom in enumerate(sorted(unknowns))}
    images = {atom: variable(name) for atom, name in names.items()}
    premises = [p for p in dict.fromkeys(replaced_in(fact.formula, images) for fact in facts) if p != TRUE]
    inner = Context(context.session).fix(stem)
    inner.free |= context.free
    theorem = descend(inner.assume(*premises), replaced_in(goal, images), "naming the unknowns", 0.8)
    if theorem is not None:
        general = rules.instantiate(
            discharged(premises, theorem), {name: a.poly for a, name in names.items()}
        )
        found = rules.resolve(general, facts)
        yield exactly(found, goal) if found.formula != TRUE else None
