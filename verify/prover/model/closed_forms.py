"""Putting closed forms in place of quantities: in a goal, in the hypotheses, and under a derivative."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from flint import fmpq

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    TRUTH,
    cite,
    congruent,
    conjuncts,
    degree,
    detach,
    discharged,
    exactly,
    is_relation,
    nested,
    new_name,
    polys,
    solved,
    transported,
)
from verify.prover.core.lemmas import concluded
from verify.prover.model.facts import Facts
from verify.prover.model.opaque import subjects, symbols
from verify.prover.model.stock import Stock
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at, for_all, make
from verify.trusted.kernel.formulas import TRUE, implication, members, relation, side
from verify.trusted.kernel.normal import ONE, Form, Node, Poly, product, total, variable
from verify.trusted.kernel.rules import Theorem

Forms = Mapping[Node, tuple[Poly, Theorem]]  # for each quantity, its value and the equation that says so


def closed_forms(facts: Iterable[Theorem]) -> Forms:
    """The equations that give a quantity with no other in its value. Of two, the shorter counts."""
    found: dict[Node, tuple[Poly, Theorem]] = {}
    for fact in facts:
        if fact.formula.op == "==" and len(about := subjects(fact.formula)) == 1:
            (atom,) = about
            value = solved(atom, fact.formula)
            if value is not None and (atom not in found or value.size < found[atom][0].size):
                found[atom] = (value, fact)
    return found


def _swapped(form: Form, atom: Node, value: Poly) -> Any:
    if atom not in nested(form):
        return form
    if isinstance(form, Node):
        return make(form.op, form.name, [_swapped(arg, atom, value) for arg in form.args])
    parts = {each: _swapped(each, atom, value) for each in form.atoms if atom in nested(each)} | {atom: value}
    return total(product(parts.get(each, each.poly) for each in m) * c for m, c in form.terms.items())


def _steps(poly: Poly, forms: Forms) -> Iterator[tuple[Poly, Theorem]]:
    """The polynomial with one more quantity replaced each time, and its equation with the one before."""
    for atom in sorted(forms):
        if atom in nested(poly):
            value, equation = forms[atom]
            name = new_name(poly, value)
            new = _swapped(poly, atom, value)
            if new != poly:
                yield new, congruent(_swapped(poly, atom, variable(name)), name, atom.poly, value, equation)
            poly = new


def rewritten(fact: Theorem, forms: Forms) -> Theorem:
    """A comparison with the closed forms in it, at any depth."""
    for atom in sorted(forms):
        if is_relation(fact.formula):
            for new, same in _steps(side(fact.formula), {atom: forms[atom]}):
                fact = transported(fact, new, same)
    return fact


def margins(context: Context, names: frozenset[str]) -> list[Poly]:
    """Distances by which these variables may move, as their strict bounds suggest."""
    found = [
        side(fact.formula) * fmpq(1, 2)
        for fact in context.relations
        if fact.formula.op == ">" and degree(side(fact.formula)) == 1 and fact.formula.free <= names
    ]
    return [*dict.fromkeys(found), ONE * fmpq(1, 2)][:4]


def derivatives(stock: Stock, context: Context, form: Form) -> Iterator[Theorem]:
    """The derivatives in the form whose quantities have closed forms around the point, as those of these."""
    inside = {*nested(form), *_predicates(form)}
    wanted = {
        make("differentiable", atom.name, atom.args)
        for atom in inside
        if atom.op in ("diff", "differentiable")
        and symbols(atom)
        and not any(name.startswith("#") for name in atom.free)
    }
    for exists in sorted(wanted):
        name, point = new_name(form, taken=context.free), polys(exists)[1]
        body = body_at(exists, variable(name))
        attempts = (
            _locally(stock, context, name, body, point, each) for each in margins(context, point.free)
        )
        yield from next(filter(None, attempts), None) or _by_the_chain_rule(stock, context, name, body, point)


def _by_the_chain_rule(stock: Stock, context: Context, name: str, body: Poly, point: Poly) -> list[Theorem]:
    """From what the lemmas say of the derivatives of the single quantities."""
    clause = rules.differentiate(body, name, point)
    needed = (each for each in _predicates(clause.formula) if each.op == "differentiable")
    slopes = (atom for each in needed for atom in make("diff", each.name, each.args).atoms)
    facts = Facts(stock, context, slopes).gather()
    theorem = concluded(facts.context, clause) if clause.formula.op == "or" else None
    return [*facts.found, *conjuncts(theorem or TRUTH)]


def _predicates(form: Form) -> Iterator[Node]:
    if isinstance(form, Node):
        yield form
        for part in form.args if form.op in ("and", "or", "not") else ():
            yield from _predicates(part)


def _locally(
    stock: Stock, context: Context, name: str, body: Poly, point: Poly, radius: Poly
) -> list[Theorem] | None:
    x, low, high = variable(name), point - radius, point + radius
    guards = [relation(op, gap) for op in (">=", ">") for gap in (x - low, high - x)]
    moving = {atom for atom in subjects(body) if name in atom.free}
    facts = Facts(stock, context.assume(*guards), moving).gather()
    forms = {atom: form for atom, form in closed_forms(facts.found).items() if atom in moving}
    steps = list(_steps(body, forms))
    closed = steps[-1][0] if steps else body
    if not steps or any(name in atom.free for atom in subjects(closed)):
        return None
    same = facts.context.focus([equation for _, equation in steps]).prove(relation("==", closed - body))
    if same is None:
        return None
    inside = implication(guards[2:], same.formula)
    whole = body_at(for_all(name, low, high, inside), x)
    context = context.add(rules.generalize(exactly(discharged(guards, same), whole), name))
    found: list[Theorem] = []
    for clause in (
        rules.differentiate(closed, name, point),
        cite("derivative-local", f=((name,), closed), g=((name,), body), a=low, b=high, c=point),
    ):
        conclusion = members("or", clause.formula)[-1] if clause.formula != TRUE else TRUE
        known = context.add(*found)
        theorem = detach(clause, conclusion, lambda premise: known.prove(premise, Level.FULL))  # noqa: B023
        if theorem is None:
            return None
        found += conjuncts(theorem or TRUTH)
    return found
