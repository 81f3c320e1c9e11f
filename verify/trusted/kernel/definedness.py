"""What a statement asks the kernel to show: that its conclusion is defined, and true."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from verify.trusted.errors import Rejected
from verify.trusted.kernel.building import bind, for_all, fresh, substitute
from verify.trusted.kernel.formulas import (
    FALSE,
    TRUE,
    all_of,
    implication,
    members,
    negation,
    relation,
)
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, metered, variable
from verify.trusted.kernel.optimum import with_programme
from verify.trusted.kernel.translate import translate
from verify.trusted.language import builtins, meanings, terms
from verify.trusted.language.terms import Term
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting


@dataclass(frozen=True)
class Sequent:
    hypotheses: tuple[Node, ...]
    defined: Node
    conclusion: Node
    vacuity: Node  # what shows that the conclusion is never reached: a contradiction, or a false premise

    @property
    def goal(self) -> Node:
        return all_of([self.defined, self.conclusion])

    @property
    def formula(self) -> Node:
        return implication(self.hypotheses, self.goal)


@lru_cache(maxsize=2**14)
def normal_form(term: Term, setting: Setting, prior_moves: bool = False) -> Any:
    """Of a term in the model's quantities: a Poly for an expression, a Node for a formula."""
    written = setting.write_out(with_programme(term, setting))
    return translate(setting.spell_prior(written) if prior_moves else written)


@lru_cache(maxsize=1024)
@metered()
def sequent(problem: Problem) -> Sequent:
    necessary, sufficient = (Definedness(problem.setting, kind) for kind in (False, True))
    met = [all_of([necessary.of(term), necessary.normal(term)]) for term in problem.hypotheses]
    owed = list(map(sufficient.normal, problem.owed))
    vacuity = FALSE
    if problem.premises and not owed:
        reached = terms.conjunction(problem.premises)
        vacuity = all_of([sufficient.of(reached), negation(sufficient.normal(reached))])
    defined = all_of([*owed, sufficient.of(problem.conclusion)])
    return Sequent(members("and", all_of(met)), defined, sufficient.normal(problem.conclusion), vacuity)


@dataclass(frozen=True)
class Definedness:
    """Conditions that are `sufficient` for a term to be defined, or else necessary.

    A conclusion must meet the first kind; of a hypothesis, only the second may be assumed.
    The two differ for integrals and derivatives.
    """

    setting: Setting
    sufficient: bool
    in_range: bool = True  # the ranges of the quantities here are assumed or owed
    prior_moves: bool = False  # a parameter of the prior is bound here

    def of(self, term: Term) -> Node:
        return TRUE if term.op in ("num", "var", "inf") else _remembered(self, term)

    def anew(self, term: Term) -> Node:
        if term.op in terms.BINDERS:
            return self._binder(term)
        if term.op == "call" and term.name in QUANTITIES:
            return self._quantity(term)
        parts = [self.of(arg) for arg in term.args]
        if term.op == "call" and term.name not in builtins.CALLS:
            return all_of(parts)  # an unspecified function has a value everywhere
        for index, guard in meanings.guards(term).items():
            if parts[index] != TRUE:
                parts[index] = implication([self.normal(guard)], parts[index])
        return all_of([*parts, *map(self.normal, meanings.domain(term))])

    def normal(self, term: Term) -> Any:
        return normal_form(term, self.setting, self.prior_moves)

    def _quantity(self, term: Term) -> Node:
        """In its ranges, a total quantity needs only defined arguments."""
        quantity = QUANTITIES[term.name]
        parts = [self.of(arg) for arg in term.args if arg.op != "of"]
        opened = quantity.definition and not (quantity.total and self.in_range)
        if opened or term.name in self.setting.functions:
            parts.append(self.of(self.setting.definition(term.name)(*term.args)))
        return all_of(parts)

    def _binder(self, term: Term) -> Node:
        setting, op, written = self.setting, term.op, term.name
        if not setting.rebinds(term):
            # The body is written out apart from its binder, which must not capture the model's variables.
            term = terms.rename_bound(term, setting.variables | term.free)
        if op == "expect" and self.prior_moves:
            # Not necessary: a component of no weight asks nothing of the integrand.
            return self.of(setting.prior.expectation(term.name, term.args[0])) if self.sufficient else TRUE
        outer = [self.of(end) for end in term.args[1:]]
        rest: list[Any] = [
            None if end in (terms.INF, terms.MINUS_INF) else self.normal(end) for end in term.args[1:]
        ]
        # Ranges hold at a derivative's point but not around it, and an integral passes over single points.
        roams = self.sufficient and op in ("diff", "differentiable", "integral", "integrable")
        moves = self.prior_moves or setting.rebinds(term) and written in setting.prior.parameters
        inside = replace(self, in_range=self.in_range and not roams, prior_moves=moves)
        name, inner = term.name, inside.of(term.args[0])
        if any(end is not None and name in end.free for end in rest):
            name = fresh(inner.free, *(end.free for end in rest if end is not None))
            inner = substitute(inner, {term.name: variable(name)})
        if op == "subs":
            own = [substitute(inner, {name: rest[0]})]
        elif op in terms.POINTWISE:
            own = [self._near(name, inner, rest[0])]
            own += [self.normal(terms.bind("differentiable", term.name, *term.args))] if op == "diff" else []
        elif op == "expect":
            bounded = bind("bounded", name, self.normal(term.args[0]), ZERO, ONE)
            own = [for_all(name, ZERO, ONE, inner), bounded] if self.sufficient else []
        elif op in ("integral", "integrable", "prior_density"):
            own = [self._between(name, inner, *(rest or [ZERO, ONE]))] if self.sufficient else []
            own += [self.normal(terms.bind("integrable", term.name, *term.args))] if op == "integral" else []
        elif op in terms.RANGED:
            whole = builtins.BINDERS[op].kind == "integers"
            own = [*map(self.normal, meanings.domain(term)), for_all(name, rest[0], rest[1], inner, whole)]
        else:
            raise Rejected(f"the kernel does not know where {op} is defined")
        return all_of([*outer, *own])

    def _near(self, name: str, condition: Node, point: Poly) -> Node:
        if not self.sufficient or name not in condition.free:
            return substitute(condition, {name: point})
        radius = fresh(condition.free, point.free, stem="%r")
        nearby = for_all(name, point - variable(radius), point + variable(radius), condition)
        return negation(bind("forall", radius, negation(all_of([relation(">", variable(radius)), nearby]))))

    @staticmethod
    def _between(name: str, condition: Node, low: Poly | None, high: Poly | None) -> Node:
        x = variable(name)
        inside = [] if low is None or high is None else [relation(">", (x - low) * (high - x))]
        return for_all(name, None, None, implication(inside, condition))


_remembered = lru_cache(maxsize=2**14)(Definedness.anew)
