"""What a new fact gives at once."""

from collections.abc import Iterator

from verify.prover.comparisons.linear import refute_linearly, without_content
from verify.prover.comparisons.rewriting import with_derivatives_taken
from verify.prover.core.context import Context
from verify.prover.core.derived import (
    cite,
    conjuncts,
    degree,
    is_relation,
    new_name,
)
from verify.prover.core.integers import rounded
from verify.prover.core.signs import content, nonzero_factors, sign_of, strictly
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import members, negation, side
from verify.trusted.kernel.normal import variable
from verify.trusted.kernel.rules import Theorem


def sharpened(context: Context, fact: Theorem) -> Iterator[Theorem]:
    formula = fact.formula
    if formula.op == "prior_density":
        name = new_name(formula)
        yield rules.resolve(cite("density", w=((name,), body_at(formula, variable(name)))), [fact])
    if is_relation(formula):
        yield from _of_a_comparison(context, fact)
    clauses = [fact] if formula.op == "or" else [c for c in context.clauses if c.formula.free & formula.free]
    freed: list[Theorem] = []
    for clause in clauses:
        cases = members("or", clause.formula)
        if clause is fact or negation(formula) in cases:
            denials = [d for case in cases if (d := context.prove(negation(case))) is not None]
            if denials and not any(case in context.known for case in cases):
                freed += conjuncts(rules.resolve(clause, denials))
    yield from freed
    # What a guard has freed is sharpened as if it had been assumed.
    if fresh := [part for part in freed if is_relation(part.formula) and part.formula not in context.known]:
        inner = context.knowing(freed)
        for part in fresh:
            yield from _of_a_comparison(inner, part)


def _of_a_comparison(context: Context, fact: Theorem) -> Iterator[Theorem]:
    if (worked := with_derivatives_taken(context, fact)) is not fact:
        yield worked
    yield from nonzero_factors(fact, content(side(fact.formula)))
    if (simpler := without_content(context, fact)) is not fact:
        yield (fact := simpler)
    sign = sign_of(side(fact.formula), context.prove) if fact.formula.op == "!=" else None
    if sign is not None and sign.formula.op != "!=":
        yield (fact := strictly(sign, fact) if sign.formula.op == ">=" else sign)
    if (whole := rounded(context, fact)) is not None:
        yield (fact := whole)
    # A range that contradicts the others closes a case at once.
    if (
        is_relation(fact.formula)
        and degree(poly := side(fact.formula)) == 1
        and {a.op for a in poly.atoms} == {"var"}
    ):
        yield from filter(None, [refute_linearly(context, fact)])
