"""The logic around a block of a script that goes under an integral or a sum."""

from verify.prover.core.context import Context
from verify.prover.core.derived import antisymmetry, cite, detach
from verify.prover.functions.integrals import expectation_rules
from verify.prover.scripts.frames import Frame
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel import functions, rules
from verify.trusted.kernel.building import body_at, for_all, substitute
from verify.trusted.kernel.formulas import TRUE, members, negation, relation
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import translate
from verify.trusted.language import terms
from verify.trusted.language.terms import Term


def _premises_met(frame: Frame, clause: Theorem, conclusion: Node) -> Theorem:
    if conclusion == TRUE:
        return rules.conjoin([])
    return detach(clause, conclusion, frame.require) or clause


class Opening:
    """A comparison that is linear in integrals or in sums, and the comparison inside that gives it."""

    def __init__(self, context: Context, written: Term, name: str, operator: str) -> None:
        if written.op not in terms.COMPARISONS - {"!="} or (operator == "sum" and written.op in "<>"):
            raise ProofFailed(f"this block cannot prove {written}")
        if name in written.free:
            raise ProofFailed(f"the name {name} is in use: pass another as `name`")
        self.name, self.operator = name, operator
        self.ends: set[tuple[Poly, ...]] = set()
        high, low = written.args[::-1] if written.op[0] == "<" else written.args
        self.op, self.goal = written.op.replace("<", ">"), translate(written)
        self.gap = translate(high) - translate(low)
        self.inside = self._opened(high) - self._opened(low)
        self.inner = relation(self.op, self.inside)
        if operator == "expect":
            self.clause = cite(expectation_rules(context, self.op)[0], f=((name,), self.inside))
            premises = [negation(case) for case in members("or", self.clause.formula)]
            self.everywhere = next((premise for premise in premises if premise.op == "forall"), TRUE)
        elif len(self.ends) == 1:
            ((low_end, high_end),) = self.ends
            self.everywhere = for_all(name, low_end, high_end, self.inner, whole=True)
        else:
            raise ProofFailed(f"the sums in {written} must all have the same range")

    def _has(self, term: Term) -> bool:
        if term.op == self.operator or term.op not in ("+", "-", "*", "/", "neg"):
            return term.op == self.operator
        return any(map(self._has, term.args[:1] if term.op == "/" else term.args))

    def _opened(self, term: Term) -> Poly:
        if not self._has(term):
            if self.operator == "sum" and translate(term) != ZERO:
                raise ProofFailed(f"{term} is not a multiple of a sum")
            return translate(term)  # type: ignore[no-any-return]
        if term.op == self.operator:
            self.ends.add(tuple(map(translate, term.args[1:])))
            return substitute(translate(term.args[0]), {term.name: variable(self.name)})  # type: ignore[no-any-return]
        if term.op == "/":
            return self._opened(term.args[0]) * functions.inverse(translate(term.args[1]))
        if term.op == "*":
            opened, fixed = term.args[::-1] if self._has(term.args[1]) else term.args
            return self._opened(opened) * translate(fixed)
        parts = list(map(self._opened, term.args))
        return -parts[0] if term.op == "neg" else parts[0] + parts[1] * (ONE if term.op == "+" else -ONE)

    def conclusion(self, frame: Frame, everywhere: Theorem) -> Theorem:
        inner = frame.child(self.goal, None)
        inner.learn(everywhere)
        if self.operator == "expect":
            return _premises_met(inner, self.clause, self.goal)
        ((low, high),) = self.ends
        bounds = []
        for sign in (1, -1) if self.op == "==" else (1,):
            weak = frame.child(
                for_all(self.name, low, high, relation(">=", self.inside * sign), whole=True), None
            )
            weak.fix(self.name)
            weak.keep(relation(">=", self.inside * sign))
            if everywhere.formula.op == "forall" and body_at(everywhere.formula, variable(self.name)) != TRUE:
                weak.learn(_premises_met(weak, rules.specialize(everywhere, variable(self.name)), self.inner))
            inner.learn(weak.close())
            clause = cite("sum-positive", f=((self.name,), self.inside * sign), a=low, b=high)
            bounds.append(_premises_met(inner, clause, relation(">=", self.gap * sign)))
        return antisymmetry(self.gap, bounds) if self.op == "==" and self.goal != TRUE else bounds[0]
