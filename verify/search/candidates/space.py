"""What all the candidates of a statement share, under one aim."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from verify.search.candidates.dependencies import PRIOR, SIGNAL, UTILITY, Dependencies
from verify.search.candidates.layout import Aim, Layout, lay_out
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import MEMBERS, Instance
from verify.trusted.language.terms import OVER_PRIOR, Term, apply, called, subterms, var
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model


class Space:
    """`tables` are drawn entry by entry, after the `indices`. A `hint` fixes the members."""

    def __init__(
        self,
        problem: Problem,
        aim: Aim,
        needs: Dependencies,
        tables: Sequence[str] = (),
        indices: frozenset[str] = frozenset(),
        hint: Instance | None = None,
    ) -> None:
        self.problem, self.aim, self.needs, self.tables, self.hint = problem, aim, needs, tables, hint
        self.number = 0  # among the spaces of one search
        self.model, self.indices = problem.statement.model, indices
        formulas = (problem.conclusion, *problem.given)
        pinned = []
        if hint is not None:
            self.model = replace(
                self.model, **{name: text for name in MEMBERS if (text := getattr(hint, name))}
            )
            # A member stays in its class while the parameters of the class stay.
            classes = [h for h in problem.setting.hypotheses if needs(h) & {PRIOR, SIGNAL, UTILITY}]
            fixed = sorted(frozenset().union(*(h.free for h in classes)))
            pinned = [apply("==", var(name), parse_expression(hint.values[name])) for name in fixed]
        self.setting = parse_model(self.model)
        self.layout = lay_out(problem, aim, needs, pinned)
        self._grounded: dict[tuple[Fraction, ...], Layout] = {}
        names = set().union(*map(called, formulas))
        integrates = any(part.op in (*OVER_PRIOR, "integral") for f in formulas for part in subterms(f))
        # Every prior is a member of these classes, and so is a few points' approximation of one.
        self.coarse = problem.setting.prior.family in ("any", "atomless") and any(map(_is_double, formulas))
        self.is_computed = bool(names & set(COMPUTED))
        self.integrates = integrates or bool(names & set(QUANTITIES))
        self.largest_tame = 7 if self.is_computed else 24 if self.integrates else 10**4

    def grounded(self, indices: dict[str, Fraction]) -> Layout:
        """The layout with the tables written out, for these values of their indices."""
        if (key := tuple(indices.values())) not in self._grounded:
            self._grounded[key] = lay_out(self.problem, self.aim, self.needs, (), self.tables, indices)
        return self._grounded[key]

    @cached_property
    def uses_shape(self) -> bool:
        return any(called(f) & {"shape", "P"} for f in self.layout.formulas)


def _is_double(term: Term) -> bool:
    """Whether it integrates against the prior inside such an integral, with the outer variable."""
    if term.op == "call" and term.name in ("ordered", "pair", "risk", "strict_risk", "normal_risk"):
        return True
    if term.op not in ("expect", "of"):
        return any(map(_is_double, term.args))
    inner = (part for part in subterms(term.args[0]) if part.op in ("expect", "of"))
    return any(term.name in part.free for part in inner)
