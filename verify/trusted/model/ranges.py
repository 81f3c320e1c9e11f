"""Which ranges a statement assumes, and which its proof owes.

Outside its ranges a quantity has no value. A statement is about the cases in which its quantities have one,
so their ranges are assumed, under the guards around them, and printed. But an assumption must not hide what
the statement asks about. So it never excludes a case by being undefined there, and it is owed, not assumed,
if it may shut out a branch that a guard or a binder opens.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, dropwhile

from verify.trusted.language import meanings
from verify.trusted.language.terms import (
    BINDERS,
    COMPARISONS,
    CONNECTIVES,
    INF,
    MINUS_INF,
    Term,
    apply,
    called,
    conjunction,
    conjuncts,
    subterms,
    var,
)
from verify.trusted.model.demands import Demand, Guard, Scope, Walk, outside
from verify.trusted.model.linear import is_linear, is_whole, plain_truth, unknowns
from verify.trusted.model.paths import Path
from verify.trusted.model.quantities import MODEL_FUNCTIONS, QUANTITIES
from verify.trusted.model.setting import PRIOR, Setting


@dataclass(frozen=True)
class Ranges:
    assumed: tuple[Term, ...]
    owed: tuple[Term, ...] = ()  # part of "the conclusion is defined"
    premises: tuple[Term, ...] = ()  # of the conclusion; with the assumed ranges they may be vacuous


def ranges(walk: Walk, given: Sequence[Term], conclusion: Term) -> Ranges:
    formulas = [(formula, list(replace(walk, outermost=False).demands(formula))) for formula in given]
    formulas.append((conclusion, list(walk.demands(conclusion))))
    plain = [d.condition for _, found in formulas for d in found if not d.path and _domain(d.condition) == []]
    sorter = _Sorter(walk, [*walk.setting.hypotheses, *given, *plain])
    found = [sorter.sort(*pair, is_conclusion=index == len(given)) for index, pair in enumerate(formulas)]
    return replace(found[-1], assumed=tuple(term for each in found for term in each.assumed))


def released_ranges(walk: Walk, given: Sequence[Term], conclusion: Term) -> Ranges:
    """As release 0.1.0 took them, for its certificates: all assumed, and some without their guards."""
    assumed: list[Term] = []
    for formula in (*given, conclusion):
        demands = replace(walk, as_released=True).demands(formula)
        found = [term for demand in demands for term in _lifted(_loosely(demand, walk.setting), walk.setting)]
        assumed += _tidied(found, walk.setting)
    return Ranges(tuple(assumed))


def _loosely(demand: Demand, setting: Setting, keep: Collection[Guard] = ()) -> Demand:
    """Without the guards that share no variable with the range, and those conjuncts that are not linear."""
    path: tuple[Guard | Scope, ...] = ()
    for step in reversed(demand.path):
        if isinstance(step, Guard) and step not in keep:
            free = frozenset().union(*(t.free for t in _lifted(replace(demand, path=path), setting)))
            if step.op in ("and", "or") and not is_linear(step.formula) or not free & step.formula.free:
                continue
        path = (step, *path)
    return replace(demand, path=path)


@lru_cache(maxsize=4096)
def _lifted(demand: Demand, setting: Setting, careful: bool = False) -> tuple[Term, ...]:
    """The range as seen from outside, if any is left. With `careful`, it is true where it has no value."""

    def where_defined(terms: list[Term], condition: Term) -> Term:
        domain = _domain(*terms) if careful else None
        return apply("implies", conjunction(domain), condition) if domain else condition

    condition = where_defined([demand.condition], demand.condition)
    for step in reversed(demand.path):
        if isinstance(step, Guard):
            condition = where_defined(_terms(step), apply("implies", step.formula, condition))
        elif (lifted := outside(step, condition, setting)) is None:
            return ()
        elif lifted is not condition:
            condition = where_defined(_terms(step), lifted)
    return (condition,)


class _Sorter:
    def __init__(self, walk: Walk, known: list[Term]) -> None:
        self.walk, self.setting, self.assumed = walk, walk.setting, set(known)
        self.known = [term for term in dict.fromkeys(known) if term.op in COMPARISONS - {"!="}]

    def sort(self, formula: Term, demands: list[Demand], is_conclusion: bool) -> Ranges:
        """A hypothesis owes nothing: a case in which it has no value does not meet it."""
        assumed: list[Term] = []
        owed: list[Term] = []
        premised = False
        doubtful: set[Term] = set()  # uses that may have no value, and so cannot stand in an assumption
        for whole in dict.fromkeys(demands):
            if not whole.path and _domain(whole.condition) == []:
                assumed.append(whole.condition)
                continue
            loose, careful = _loosely(whole, self.setting), is_conclusion or _over_a_measure(whole)
            lifted = _lifted(loose, self.setting)
            if {*lifted} <= self.assumed or self._gives(loose):
                demand, fits = loose, True
            else:
                demand = self._guarded(whole)
                fits = not careful or self._fits(demand, demands)
            terms = [demand.condition, *(term for step in demand.path for term in _terms(step))]
            parts = (demand.use, *(part for term in terms for part in subterms(term))) if doubtful else ()
            if fits and (not careful or _domain(*terms) is not None and doubtful.isdisjoint(parts)):
                assumed += (lifted := _lifted(demand, self.setting, careful))
                self.assumed.update(lifted)
                premised = premised or formula.op == "implies" and self._is_premised(whole, formula)
            elif whole.needed and not {*lifted} <= self.assumed and not self._gives(whole):
                doubtful.add(whole.use)
                owed += _lifted(whole, self.setting)
        tidy = (tuple(_tidied(terms, self.setting)) for terms in (assumed, owed))
        return Ranges(next(tidy), next(tidy), _premises(formula) if premised else ())

    def _gives(self, demand: Demand) -> bool:
        return Path(demand.path, self.walk).gives(demand.condition, self.known)

    def _is_premised(self, demand: Demand, implication: Term) -> bool:
        beneath = demand.path[:1] == (Guard(implication.args[0], "implies", True, True),)
        return beneath and not Path(demand.path, self.walk).gives(demand.condition, ())

    def _guarded(self, demand: Demand) -> Demand:
        """What is asserted beside a quantity, or supposed for the whole statement, need not guard it."""
        keep, path = [], []
        for step in demand.path:
            if isinstance(step, Guard):
                bears, domain = self._bears(step, demand.condition), _domain(step.formula)
                if _leads(step) and domain is None and not bears:
                    continue
                if bears or not (step.asserted and step.op == "and" or _leads(step) and not domain):
                    keep.append(step)
            path.append(step)
        return _loosely(replace(demand, path=tuple(path)), self.setting, keep)

    def _bears(self, guard: Guard, condition: Term) -> bool:
        """Whether the guard may turn on the very thing that the range rules out."""
        reads, beside = self.setting.reads(condition), guard.asserted and guard.op == "and"
        names = reads if PRIOR in reads else condition.free | reads
        for part in conjuncts(guard.formula) if beside else _comparisons(guard.formula):
            of_the_model = called(part) & QUANTITIES.keys() or PRIOR in self.setting.reads(part)
            if PRIOR in reads and of_the_model and _tests_for_mass(part, beside):
                return True
            # An identity asserted beside a quantity is no test of its arguments.
            is_test = (
                not (beside and part.op not in _INEQUALITIES) or not of_the_model and not _has_open(part)
            )
            # A mass is often compared with B, and that says nothing against 0 < B <= 1.
            if is_test and names & _outside_indices(part, beside) - ({"B"} if of_the_model else set()):
                return True
        return False

    def _fits(self, demand: Demand, demands: list[Demand]) -> bool:
        """Whether some case is plainly left in the branch, once all its ranges are assumed."""
        inner, condition = list(dropwhile(_leads, demand.path)), demand.condition
        branches = [s for s in inner if isinstance(s, Guard) and not (s.asserted and s.op == "and")]
        scopes = [step for step in inner if isinstance(step, Scope)]
        bearing = [guard for guard in branches if self._bears(guard, condition)]
        if not all(is_linear(guard.formula, self._is_unknown) for guard in bearing):
            return False
        path = Path(demand.path, self.walk)
        if PRIOR in self.setting.reads(condition) and called(condition) & {"n", "alive"}:
            # A cell may be empty for some values of an atom or a weight, and under a Beta prior for none.
            return not bearing and (self.setting.prior.family == "beta" or not path.rebound)
        if not branches and not any(scope.binder.name in condition.free for scope in scopes):
            return True
        if condition.op == "call" and condition.name == "integer":
            if _is_open(whole := condition.args[0]):
                return True
            if not is_whole(whole, whole.free) or not whole.free.isdisjoint(path.names):
                return False
            path.integers |= whole.free
            return path.stays_open([], self.known)
        if not is_linear(condition, self._is_unknown):
            return False
        alongside = [d.condition for d in demands if d.path == demand.path or d.use == demand.use]
        linear = [each for each in dict.fromkeys(alongside) if is_linear(each, self._is_unknown)]
        return path.stays_open([each for each in linear if not path.gives(each, self.known)], self.known)

    def _is_unknown(self, term: Term) -> bool:
        """Whether linear reasoning may take it for a variable, as it does m*t in the observations."""
        counted = {(part.op, part.name) for part in unknowns(self.setting.observations)}
        return _is_open(term) or (term.op, term.name) in counted


_INEQUALITIES = COMPARISONS - {"=="}


def _has_open(term: Term) -> bool:
    return any(map(_is_open, subterms(term)))


def _outside_indices(term: Term, beside: bool) -> frozenset[str]:
    """The variables that stand outside the indices of quantities, which bring their own ranges."""
    if term.op == "call" and term.name in QUANTITIES and (beside or term.name not in MODEL_FUNCTIONS):
        return frozenset()
    inner = frozenset().union(*(_outside_indices(arg, beside) for arg in term.args))
    return inner & term.free if term.args else term.free


def _leads(step: Guard | Scope) -> bool:
    return isinstance(step, Guard) and step.op == "implies" and step.outermost


def _is_open(term: Term) -> bool:
    """A value of an unspecified function is as free as a variable."""
    return term.op == "call" and term.name not in QUANTITIES and not meanings.builtin(term)


def _tests_for_mass(comparison: Term, asserted: bool) -> bool:
    """Whether it may tell an empty cell from an occupied one, as n(1, 1) > 0 and mean(1) == 0 do."""
    if comparison.op not in COMPARISONS:
        return not asserted
    alone = sum(part.op != "var" for part in unknowns(apply("-", *comparison.args))) == 1
    of_mass = bool(called(comparison) & {"n", "h", "alive", "tail"})
    if asserted:
        return alone and (of_mass or comparison.op in ("<", ">", "!="))
    return alone or of_mass or comparison.op in ("==", "!=")


def _premises(formula: Term) -> tuple[Term, ...]:
    return (formula.args[0], *_premises(formula.args[1])) if formula.op == "implies" else ()


def _terms(step: Guard | Scope) -> list[Term]:
    return [step.formula] if isinstance(step, Guard) else [e for e in step.ends if e not in (INF, MINUS_INF)]


def _over_a_measure(demand: Demand) -> bool:
    """An integral may have a value although its integrand has none at some points."""
    measures = ("expect", "of", "integral", "integrable", "prior_density")
    return any(isinstance(step, Scope) and step.binder.op in measures for step in demand.path)


@lru_cache(maxsize=2**14)
def _domain(*terms: Term) -> list[Term] | None:
    """Where the terms have values, given their quantities' ranges. None if a formula cannot plainly say."""
    found: list[Term] = []
    for term in terms:
        quantity = QUANTITIES.get(term.name) if term.op == "call" else None
        if quantity and not quantity.total and term.name not in _TAME:
            return None
        if term.op in BINDERS:
            if term.op not in _FINITE or _domain(*(a for a in term.args if a not in (INF, MINUS_INF))) != []:
                return None
            if term.op in ("expect", "of") and _has_open(term):
                return None
            found += [part for part in meanings.domain(term) if not _is_plainly_true(part)]
            continue
        entry = meanings.builtin(term)
        guards = meanings.guards(term) if entry else {}
        for index, arg in enumerate(term.args):
            if (inner := _domain(arg)) is None:
                return None
            found += [apply("implies", guards[index], part) if index in guards else part for part in inner]
        found += [part for part in (meanings.domain(term) if entry else ()) if not _is_plainly_true(part)]
    return list(dict.fromkeys(found))


# These have a value if their bodies have one everywhere: such built-ins are bounded on [0, 1].
_FINITE = frozenset({"sum", "prod", "forall", "exists", "forall_int", "exists_int", "expect", "of"})
_TAME = frozenset({"s", "u", "survival", "h", "E", "pool", "ordered", "pair"})


def _is_plainly_true(formula: Term) -> bool:
    return any(map(_is_plainly_true, formula.args)) if formula.op == "or" else bool(plain_truth(formula))


def _comparisons(formula: Term) -> list[Term]:
    return [p for arg in formula.args for p in _comparisons(arg)] if formula.op in CONNECTIVES else [formula]


def _tidied(found: Iterable[Term], setting: Setting) -> list[Term]:
    """Without repeats, and without a guarded condition that plainly follows from the others."""
    conditions = list(dict.fromkeys(found))
    plain = [c for c in conditions if c.op not in ("implies", "forall", "forall_int")]
    return [c for c in conditions if c in plain or setting.has_rebinder(c) or not _is_repeat(c, plain)]


def _is_repeat(condition: Term, known: list[Term]) -> bool:
    if condition.op == "implies":
        return _is_repeat(condition.args[1], [*known, *conjuncts(condition.args[0])])
    if condition.op in ("forall", "forall_int"):
        body, low, high = condition.args
        name = var(condition.name)
        within = [apply("<=", a, b) for a, b in ((low, name), (name, high)) if not {a, b} & {INF, MINUS_INF}]
        outer = [fact for fact in known if condition.name not in fact.free]
        return condition.name not in low.free | high.free and _is_repeat(body, [*outer, *within])
    if condition.op != "<=":
        return condition in known
    ordered = [fact for fact in known if fact.op in COMPARISONS - {"==", "!="}]
    gaps = [apply("-", *(fact.args[::-1] if fact.op[0] == "<" else fact.args)) for fact in ordered]
    gaps += [apply("+", a, b) for a, b in combinations(gaps, 2)]
    return any(plain_truth(apply("<=", gap, apply("-", *condition.args[::-1]))) for gap in gaps)
