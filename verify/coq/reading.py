"""A statement as Coq is to read it: its hypotheses, and the conditions under which each part is defined.

The kernel states those conditions in normal forms. Here they are terms, which keep the names of the
quantities, and they are compared with the kernel's before they are used.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from verify.trusted.errors import InputError
from verify.trusted.kernel.definedness import normal_form, sequent
from verify.trusted.kernel.formulas import members
from verify.trusted.kernel.normal import Node
from verify.trusted.language import builtins, meanings, terms
from verify.trusted.language.terms import INF, MINUS_INF, ONE, ZERO, Term, apply, bind, var
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import COMPUTED, QUANTITIES
from verify.trusted.model.setting import Setting


class NotExportable(InputError):
    """The claim uses something that the export to Coq does not cover."""


@dataclass(frozen=True)
class Reading:
    problem: Problem
    hypotheses: tuple[Term, ...]
    defined: tuple[Term, ...]
    conclusion: Term

    @property
    def parts(self) -> tuple[Term, ...]:
        return (*self.hypotheses, *self.defined, self.conclusion)

    @property
    def formula(self) -> Term:
        result = all_of([*self.defined, self.conclusion])
        for hypothesis in reversed(self.hypotheses):
            result = apply("implies", hypothesis, result)
        return result


CONTRADICTION = apply("==", ZERO, ONE)


def all_of(parts: list[Term]) -> Term:
    """Nested to the right, as Coq reads a conjunction."""
    return parts[0] if len(parts) == 1 else apply("and", parts[0], all_of(parts[1:]))


def read(problem: Problem) -> Reading:
    for term in (problem.conclusion, *problem.hypotheses):
        for name in sorted(terms.called(term) & set(COMPUTED) - {"optimum"}):
            raise NotExportable(f"{name}() has no definition in Coq")
    setting = problem.setting
    necessary, sufficient = _Conditions(setting, False), _Conditions(setting, True)
    hypotheses = necessary.lean(part for term in problem.hypotheses for part in (*necessary.of(term), term))
    defined = sufficient.lean([*problem.owed, *sufficient.of(problem.conclusion)])
    asked = sequent(problem)
    for ours, theirs in ((hypotheses, asked.hypotheses), (defined, members("and", asked.defined))):
        if {part for term in ours for part in members("and", normal_form(term, setting))} != set(theirs):
            raise NotExportable("the export cannot state where it is defined as the kernel does")
    return Reading(problem, tuple(hypotheses), tuple(defined), problem.conclusion)


def read_as_vacuous(problem: Problem, contradiction: bool) -> Reading:
    """That the hypotheses contradict each other, or else the premises of the conclusion."""
    reading = read(problem)
    if contradiction:
        return replace(reading, defined=(), conclusion=CONTRADICTION)
    reached = terms.conjunction(problem.premises)
    defined = _Conditions(problem.setting, True).of(reached)
    return replace(reading, defined=tuple(defined), conclusion=apply("not", reached))


def spelled_out(shape: Term) -> Term:
    """Monotonicity or concavity with quantifiers, word for word as Language.v has it."""
    shape = terms.rename_bound(shape, shape.args[1].free | shape.args[2].free)
    name, (body, low, high) = shape.name, shape.args
    taken = shape.free | {name}
    x, y, w = var(name), var(terms.fresh_name("y", taken)), var(terms.fresh_name("w", taken))
    at_y = bind("subs", name, body, y)
    if shape.op in ("nondecreasing", "nonincreasing"):
        order = apply("<=" if shape.op == "nondecreasing" else ">=", body, at_y)
        return bind("forall", name, bind("forall", y.name, order, x, high), low, high)

    def mixed(a: Term, b: Term) -> Term:
        return apply("+", apply("*", w, a), apply("*", apply("-", ONE, w), b))

    chord = apply(
        ">=" if shape.op == "concave" else "<=", bind("subs", name, body, mixed(x, y)), mixed(body, at_y)
    )
    return bind(
        "forall", name, bind("forall", y.name, bind("forall", w.name, chord, ZERO, ONE), low, high), low, high
    )


@dataclass(frozen=True)
class _Conditions:
    """The kernel's `Definedness`, step for step."""

    setting: Setting
    sufficient: bool
    in_range: bool = True
    prior_moves: bool = False

    def lean(self, conditions: Iterable[Term]) -> list[Term]:
        """Without those that are plainly true, or said before."""
        kept: list[Term] = []
        said: set[Node] = set()
        for condition in conditions:
            if not (parts := set(members("and", normal_form(condition, self.setting)))) <= said:
                kept.append(condition)
                said |= parts
        return kept

    def of(self, term: Term) -> list[Term]:
        if term.op in ("num", "var", "inf"):
            return []
        if term.op in terms.BINDERS:
            return self.lean(self._binder(term))
        if term.op == "call" and term.name in QUANTITIES:
            return self.lean(self._quantity(term))
        parts = [self.of(arg) for arg in term.args]
        if term.op != "call" or term.name in builtins.CALLS:
            for index, guard in meanings.guards(term).items():
                if parts[index]:
                    parts[index] = [apply("implies", self._stated(guard), all_of(parts[index]))]
            parts.append([self._stated(condition) for condition in meanings.domain(term)])
        return self.lean(condition for part in parts for condition in part)

    def _stated(self, term: Term) -> Term:
        return self.setting.spell_prior(self.setting.write_out(term)) if self.prior_moves else term

    def _quantity(self, term: Term) -> list[Term]:
        quantity = QUANTITIES[term.name]
        found = [condition for arg in term.args if arg.op != "of" for condition in self.of(arg)]
        opened = quantity.definition and not (quantity.total and self.in_range)
        if opened or term.name in self.setting.functions:
            found += self.of(self.setting.definition(term.name)(*term.args))
        return found

    def _binder(self, term: Term) -> list[Term]:
        setting, op, written = self.setting, term.op, term.name
        if not setting.rebinds(term):
            term = terms.rename_bound(term, setting.variables | term.free)
        name, (body, *ends) = term.name, term.args
        if op == "expect" and self.prior_moves:
            return self.of(setting.prior.expectation(name, body)) if self.sufficient else []
        found = [condition for end in ends for condition in self.of(end)]
        ends = [self._stated(end) for end in ends]
        roams = self.sufficient and op in ("diff", "differentiable", "integral", "integrable")
        moves = self.prior_moves or setting.rebinds(term) and written in setting.prior.parameters
        inside = replace(self, in_range=self.in_range and not roams, prior_moves=moves).of(body)
        inner = all_of(inside) if inside else apply("==", ZERO, ZERO)
        if op == "subs":
            return [*found, bind("subs", name, inner, *ends)]
        if op in terms.POINTWISE:
            exists = [self._stated(bind("differentiable", name, *term.args))] if op == "diff" else []
            return [*found, self._near(name, inner, ends[0]), *exists]
        if op == "expect":
            own = [bind("forall", name, inner, ZERO, ONE), bind("bounded", name, body, ZERO, ONE)]
            return own if self.sufficient else []
        if op in ("integral", "integrable", "prior_density"):
            found += [_between(name, inner, *(ends or [ZERO, ONE]))] if self.sufficient else []
            return found + ([self._stated(bind("integrable", name, *term.args))] if op == "integral" else [])
        if op not in terms.RANGED:
            raise NotExportable(f"the export does not know where {op} is defined")
        word = "forall_int" if builtins.BINDERS[op].kind == "integers" else "forall"
        return [*found, *map(self._stated, meanings.domain(term)), bind(word, name, inner, *ends)]

    def _near(self, name: str, condition: Term, point: Term) -> Term:
        if name not in normal_form(condition, self.setting).free or not self.sufficient:
            return bind("subs", name, condition, point)
        radius = var(terms.fresh_name("radius", condition.free | point.free | self.setting.variables))
        nearby = bind("forall", name, condition, apply("-", point, radius), apply("+", point, radius))
        return bind("exists", radius.name, apply("and", apply(">", radius, ZERO), nearby), MINUS_INF, INF)


def _between(name: str, condition: Term, low: Term, high: Term) -> Term:
    if INF in (low, high) or MINUS_INF in (low, high):
        return bind("forall", name, condition, MINUS_INF, INF)
    if name in low.free | high.free:
        inner = var(terms.fresh_name(name, condition.free | low.free | high.free))
        return _between(inner.name, bind("subs", name, condition, inner), low, high)
    inside = apply(">", apply("*", apply("-", var(name), low), apply("-", high, var(name))), ZERO)
    return bind("forall", name, apply("implies", inside, condition), MINUS_INF, INF)
