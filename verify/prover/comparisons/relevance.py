"""Choosing the facts that a comparison is likely to need."""

from collections.abc import Sequence

from verify.prover.comparisons.rewriting import top_atoms
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    degree,
    is_relation,
    nested,
)
from verify.prover.core.universals import instances
from verify.prover.functions.atoms import facts_about
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import Node, Poly
from verify.trusted.kernel.rules import Theorem

MAX_RELEVANT = 14
_REWRITTEN = ("expect", "sum", "binomial", "abs", "pow", "exp", "ln")


def relevant(context: Context, poly: Poly, level: Level) -> list[Theorem]:
    """The hints, or else the facts that have most to do with the goal; and the signs of its atoms."""
    inside = nested(poly)
    hints = [fact for fact in context.hints or () if is_relation(fact.formula)]
    if level == Level.SIDE:
        # A side condition of an atom must not call up facts about that atom again.
        hints = [fact for fact in hints if _special(side(fact.formula)) <= inside]
    inside = inside.union(*(nested(fact.formula) for fact in hints))

    def is_wanted(own: Poly, op: str) -> bool:
        if degree(own) == 1 and not _special(own):
            # Ranges of the goal's own variables are added later. These lead to other variables.
            chains = level == Level.FULL and (op == "==" or context.mode == "squares")
            return chains and not own.atoms <= inside and not poly.depth
        if context.hints is not None:
            return degree(own) == 1 and own.atoms <= inside
        if level == Level.SIDE:
            return _special(own) <= inside and bool(own.atoms & inside)
        return bool(_special(own) & inside or (own.atoms & inside and not own.depth))

    found = [fact for fact in reversed(context.relations) if is_wanted(side(fact.formula), fact.formula.op)]
    found.sort(key=lambda fact: len(side(fact.formula).atoms - inside))
    return [*hints, *found[:MAX_RELEVANT]]


def _special(poly: Poly) -> set[Node]:
    return {atom for atom in poly.atoms if atom.op != "var"}


def facts_for(context: Context, target: Theorem, level: Level) -> list[Theorem]:
    """The facts to rewrite along with the target: what rewriting removes must have had its say by then."""
    poly = side(target.formula)
    facts = relevant(context, poly, level)
    if any(atom.op == "diff" for atom in poly.atoms):
        facts += [fact for fact in instances(context, poly.atoms) if is_relation(fact.formula)]
    if target.formula.op in (">=", "==") and any(atom.op == "expect" for atom in nested(poly)):
        facts += [fact for fact in context.relations if _is_positive_integral(fact.formula)][-6:]
    return facts + about(context, [atom for atom in top_atoms([target, *facts]) if atom.op in _REWRITTEN])


def _is_positive_integral(formula: Node) -> bool:
    atoms = max(side(formula).terms)
    return formula.op == ">" and len(side(formula).terms) == len(atoms) == 1 and atoms[0].op == "expect"


def about(context: Context, atoms: Sequence[Node]) -> list[Theorem]:
    return [fact for atom in atoms for fact in facts_about(context, atom)]
