"""What a statement asks the kernel to show: that its conclusion is defined, and true."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from verify.trusted.kernel.building import bind, for_all, fresh, substitute
from verify.trusted.kernel.formulas import (
    TRUE,
    all_of,
    any_of,
    implication,
    integer,
    members,
    negation,
    relation,
)
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, metered, variable
from verify.trusted.kernel.translate import ends, translate
from verify.trusted.language import terms
from verify.trusted.language.terms import Term
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting


@dataclass(frozen=True)
class Sequent:
    hypotheses: tuple[Node, ...]
    defined: Node
    conclusion: Node

    @property
    def goal(self) -> Node:
        return all_of([self.defined, self.conclusion])


@lru_cache(maxsize=1024)
@metered()
def sequent(problem: Problem) -> Sequent:
    setting = problem.setting
    met = [
        all_of([Definedness(setting, sufficient=False).of(term), translate(setting.write_out(term))])
        for term in problem.hypotheses
    ]
    return Sequent(
        members("and", all_of(met)),
        Definedness(setting, sufficient=True).of(problem.conclusion),
        translate(setting.write_out(problem.conclusion)),
    )


@dataclass(frozen=True)
class Definedness:
    """Conditions that are `sufficient` for a term to be defined, or else necessary.

    A conclusion must meet the first kind; of a hypothesis, only the second may be assumed.
    The two differ for integrals and derivatives.
    """

    setting: Setting
    sufficient: bool
    in_range: bool = True  # the hypotheses hold the ranges of the quantities here

    def of(self, term: Term) -> Node:
        if term.op in terms.BINDERS:
            # The body is written out apart from its binder, which must not capture the model's variables.
            return self._binder(terms.rename_bound(term, self.setting.variables | term.free))
        kind = term.name if term.op == "call" else term.op
        if term.op == "call" and kind in QUANTITIES:
            return self._quantity(term)
        parts = [self.of(arg) for arg in term.args]
        if kind in ("and", "implies", "or", "if") and term.op != "var":
            if all(part == TRUE for part in parts[1:]):
                return parts[0]
            first = self._normal(term.args[0])
            guards = [negation(first)] if kind == "or" else [first, negation(first)]
            return all_of([parts[0], *(implication([g], p) for g, p in zip(guards, parts[1:], strict=False))])
        return all_of([*parts, self._domain(kind, term.args)]) if term.args else TRUE

    def _normal(self, term: Term) -> Any:
        return translate(self.setting.write_out(term))

    def _domain(self, kind: str, args: tuple[Term, ...]) -> Node:
        match kind:
            case "/":
                return relation("!=", self._normal(args[1]))
            case "ln" | "sqrt":
                return relation(">" if kind == "ln" else ">=", self._normal(args[0]))
            case "binomial":
                return integer(self._normal(args[1]))
            case "^":
                base, exponent = map(self._normal, args)
                real = any_of([integer(exponent), relation(">=", base)])
                return all_of([real, any_of([relation(">=", exponent), relation("!=", base)])])
        return TRUE

    def _quantity(self, term: Term) -> Node:
        """Its ranges are among the hypotheses, so a total quantity needs only defined arguments."""
        quantity = QUANTITIES[term.name]
        parts = [self.of(arg) for arg in term.args if arg.op != "of"]
        if term.name in self.setting.functions:
            parts.append(self.of(self.setting.functions[term.name](*term.args)))
        elif quantity.definition and not (quantity.total and self.in_range):
            parts.append(self.of(quantity.macro(*term.args)))
        return all_of(parts)

    def _binder(self, term: Term) -> Node:
        op, name, body = term.op, term.name, term.args[0]
        outer = [self.of(end) for end in term.args[1:]]
        rest = ends(term.with_args([terms.ZERO, *map(self.setting.write_out, term.args[1:])]))
        # Ranges are assumed at a derivative's point but not around it, and not along a reversed integral.
        roams = self.sufficient and op in ("diff", "differentiable", "integral", "integrable")
        inner = replace(self, in_range=self.in_range and not roams).of(body)
        if op in terms.POINTWISE:
            own = [self._near(name, inner, rest[0])]
            own += [bind("differentiable", name, self._normal(body), *rest)] if op == "diff" else []
        elif op == "expect":
            bounded = bind("bounded", name, self._normal(body), ZERO, ONE)
            own = [for_all(name, ZERO, ONE, inner), bounded] if self.sufficient else []
        elif op in ("integral", "integrable", "prior_density"):
            own = [self._between(name, inner, *(rest or [ZERO, ONE]))] if self.sufficient else []
            own += [self._normal(terms.bind("integrable", name, *term.args))] if op == "integral" else []
        else:
            whole = op in ("sum", "prod", "forall_int", "exists_int")
            own = [integer(end) for end in rest] if op in ("sum", "prod") else []
            own.append(for_all(name, rest[0], rest[1], inner, whole))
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
