"""Case splits, and the conditions that are worth splitting on."""

from collections.abc import Callable, Iterator

from verify.prover.comparisons.relevance import relevant
from verify.prover.comparisons.rewriting import top_atoms
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    either_way,
    is_relation,
    nested,
)
from verify.prover.core.signs import factors, sign_of
from verify.prover.core.universals import instances
from verify.prover.functions.atoms import facts_about, split_on
from verify.trusted.kernel.formulas import members, negation, relation, side
from verify.trusted.kernel.normal import Node, Poly
from verify.trusted.kernel.rules import Theorem

MAX_SPLITS = 7


def by_cases(
    context: Context, goal: Node, case: Node, prove: Callable[[Context], Theorem | None]
) -> Theorem | None:
    proofs = []
    for condition in (case, negation(case)):
        branch = context.assume(condition)
        branch.splits = context.splits + 1
        if (theorem := prove(branch)) is None or condition not in theorem.assumptions:
            return theorem
        proofs.append(theorem)
    return either_way(goal, case, *proofs)


def split(context: Context, goal: Node, case: Node, level: Level) -> Theorem | None:
    if context.splits >= MAX_SPLITS:
        return None
    return by_cases(context, goal, case, lambda branch: branch.prove(goal, level))


def open_cases(context: Context, atoms: frozenset[Node]) -> list[Node]:
    """The conditions of the absolute values and indicators that have no value yet, innermost first."""
    found = []
    for atom in sorted(atoms, key=lambda atom: (atom.size, atom)):
        if atom.op in ("abs", "indicator", "inv"):
            inner = atom.args[0]
            if isinstance(inner, Poly) or is_relation(inner):
                found += open_cases(context, (inner if isinstance(inner, Poly) else side(inner)).atoms)
            if atom.op != "inv" and all(fact.formula.op != "==" for fact in facts_about(context, atom)):
                found.append(split_on(atom))
    return [case for case in found if case not in context.known and negation(case) not in context.known]


def other_cases(context: Context, poly: Poly) -> Iterator[Node]:
    """Conditions from the facts: their absolute values, and the open cases of disjunctions."""
    facts = relevant(context, poly, Level.FULL)
    atoms = frozenset(top_atoms(facts)) | poly.atoms
    yield from open_cases(context, atoms)
    inside = atoms.union(*map(nested, atoms))
    hinted = [fact for fact in context.hints or () if fact.formula.op == "or"]
    clauses = [
        *hinted,
        *(context.clauses[::-1] if context.hints is None else ()),
        *instances(context, inside),
    ]
    for clause in clauses:
        if clause.formula.op == "or" and (clause in hinted or nested(clause.formula) & inside):
            cases = members("or", clause.formula)
            if not any(context.prove(case) for case in cases):
                yield from (case for case in cases if negation(case) not in context.known)
    for formula in (fact.formula for fact in context.relations if fact.formula.op == "!="):
        if (
            side(formula).atoms <= inside
            and getattr(sign_of(side(formula), context.prove), "formula", formula).op != ">"
        ):
            yield relation(">=", side(formula))


def unsigned_factor(context: Context, target: Theorem) -> Node | None:
    """A case that fixes the sign of the smallest of several factors."""
    odd = [factor for factor, power in factors(side(target.formula)) if power % 2]
    unsigned = [factor for factor in odd if sign_of(factor, context.side) is None]
    return relation(">=", unsigned[0]) if len(unsigned) > 1 and target.formula.op != "!=" else None
