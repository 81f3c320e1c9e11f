"""What the lemmas say about the quantities of one goal, gathered in widening rings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from verify.prover.core.context import Context, Level, OutOfWork
from verify.prover.core.derived import conjuncts, degree, discharged, exactly, is_relation, nested, new_name
from verify.prover.core.universals import instances
from verify.prover.functions.convexity import concave_function, concavity
from verify.prover.model.matching import UNKNOWN, Shape, matches, shape
from verify.prover.model.opaque import WEIGHTED, is_symbol, quantity_of, subjects, symbols
from verify.prover.model.stock import Entry, Instance, Stock, choices, completed
from verify.trusted.errors import LimitError
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, body_at, substitute
from verify.trusted.kernel.formulas import FALSE, TRUE, members, negation, side
from verify.trusted.kernel.normal import ONE, ZERO, Node, monomial, variable
from verify.trusted.kernel.rules import Theorem

MAX_SUBJECTS = 48
WORK_FOR_A_HYPOTHESIS = 6_000
WITHOUT_LEMMAS = "without lemmas"  # marks a context in which no more are sought
_ARGUMENT = "%p"


class Facts:
    """`context` holds all that has been gathered so far, and `found` lists it."""

    def __init__(self, stock: Stock, context: Context, about: Iterable[Node], alone: bool = False) -> None:
        self.stock, self.context = stock, context
        self.found: list[Theorem] = []
        self.anchors = set(about)  # a wider ring starts from these
        self.present = self.anchors | _subjects_of(() if alone else (f.formula for f in context.relations))
        self._first = frozenset(self.present)
        self._has_products = any(a.op == "prod" for fact in context.relations for a in nested(fact.formula))
        self._own = {UNKNOWN + name: variable(name) for name in ("B", "T") if name in context.free}
        self._own |= {f"{UNKNOWN}%{name}": variable(name) for name in stock.view.moving}
        self._knows_the_classes = False
        self._seen: set[Instance] = set()
        self._waiting: list[Instance] = []
        self._asked: set[Node] = set()
        # A range may then follow from a lemma, as k <= t does from k <= cutoff(t).
        self._has_counts = any(quantity_of(atom.name) in ("cutoff", "best_time") for atom in self.present)

    def gather(self, goal: Node | None = None) -> "Facts":
        """The instances that speak only of the quantities present. One that gives the goal is enough."""
        found = [*self._waiting, *self._instances(self.present, 0)]
        self._admit([each for each in found if goal in members("and", each.conclusion)] if goal else [])
        if goal not in self.context.known:
            self._admit(found)
        return self

    def widen(self, new: int) -> bool:
        """Also those that bring that many other quantities. Whether there were any."""
        before, count = set(self.present), len(self.found)
        self._admit(list(self._instances(self.anchors, new)))
        reached = _subjects_of(fact.formula for fact in self.found[count:]) - before
        if len(before) + len(reached) > MAX_SUBJECTS:
            return len(self.found) > count
        self.present |= reached
        self.anchors |= reached
        self.gather()
        return len(self.found) > count

    def _instances(
        self, anchors: set[Node], new: int, present: set[Node] | None = None
    ) -> Iterator[Instance]:
        present = self.present if present is None else present
        by_shape: dict[Shape, list[Node]] = defaultdict(list)
        for atom in sorted(present):
            by_shape[shape(atom)].append(atom)
        quantities = frozenset(quantity_of(name) for atom in present for name in symbols(atom))
        functions = _integrands(present)
        for entry in self.stock.about(quantities, new):
            for chosen in choices(entry, functions):
                yield from self._of(entry, chosen, by_shape, present, anchors, new)

    def _of(
        self,
        entry: Entry,
        functions: tuple[Function, ...],
        by_shape: dict[Shape, list[Node]],
        present: set[Node],
        anchors: set[Node],
        new: int,
    ) -> Iterator[Instance]:
        patterns = entry.patterns(functions)
        has_means = any(atom.op == "expect" for atom in self._first)
        if not has_means and any(atom.op == "expect" for atom in patterns):
            return
        # The mean of 1, and a mean that defines a quantity, are always of interest.
        spare = sum(bool(_weight_in(atom)) for atom in patterns) if entry.claim is None else 0
        for partial in matches(patterns, by_shape, {}, new + spare):
            self.context.session.spend(1)
            free = sorted(frozenset().union(*(value.free for value in partial.values())))
            local = [variable(name) for name in free if "()" not in name]
            for values in completed(entry, partial, self._own, local):
                instance = entry.instance(values, functions)
                if instance in self._seen:
                    continue
                atoms = frozenset().union(*(substitute(atom.poly, values).atoms for atom in patterns))
                about = atoms & frozenset().union(*(subjects(atom.poly) for atom in atoms))
                if about & anchors and len(about - present) <= new + spare:
                    self._seen.add(instance)
                    yield instance

    def _admit(self, instances: list[Instance]) -> None:
        """A premise about quantities may follow from the other instances, so it is tried again after them."""
        self._waiting = []
        while instances:
            ready, waiting = [], []
            for instance in instances:
                theorem, may_follow = self._detached(instance)
                ready += conjuncts(theorem) if theorem is not None else []
                waiting += [instance] * may_follow
            ready = [fact for fact in ready if fact.formula not in self.context.known]
            self.found += ready
            # A product with a variable end is kept for rewriting, unless the statement has one itself.
            light = [f for f in ready if self._has_products or all(a.op != "prod" for a in nested(f.formula))]
            self.context = self.context.add(*light) if light else self.context
            # What a premise speaks of gets the lemmas that are about it alone.
            asked = _subjects_of(p for each in waiting for p in each.premises) - self.present - self._asked
            self._asked |= asked
            more = [
                each for atom in sorted(asked) for each in self._instances({atom}, 0, self.present | {atom})
            ]
            if FALSE in self.context.known or not (ready or more):
                self._waiting = waiting
                return
            instances = [*more, *waiting]

    def _detached(self, instance: Instance) -> tuple[Theorem | None, bool]:
        """The conclusion if the premises hold, and else whether more facts might give it."""
        self.context.session.spend(2)
        if instance.conclusion == TRUE or FALSE in instance.premises:
            return None, False
        proofs = []
        for premise in sorted(instance.premises, key=_difficulty):
            if (theorem := self.premise(premise)) is None:
                return None, bool(symbols(premise)) or self._has_counts
            proofs.append(theorem)
        return self.stock.conclude(instance, proofs), False

    def premise(self, formula: Node) -> Theorem | None:
        context = self.context
        if (theorem := context.known.get(formula)) is not None:
            return theorem
        if formula.op == "integer" or is_relation(formula):
            theorem = context.prove(formula) if symbols(formula) else context.side(formula)
            if theorem is not None and degree(side(formula)) > 1:
                self.context = context.add(theorem)  # the ranges that rest on it are then linear
            return theorem
        if symbols(formula):
            theorem = context.prove(formula, Level.SIDE) or self._for_all(context, formula)
            self.context = context.add(theorem) if theorem is not None else context
            return theorem
        if (theorem := context.recall(formula)) is not None:
            return theorem
        if formula in self.stock.unproved:
            return None
        self._learn_the_classes()
        theorem = self.context.recall(formula) or self._within_budget(formula)
        if theorem is None or theorem.formula != formula:
            self.stock.unproved.add(formula)
            return None
        self.context = self.context.add(theorem)
        return theorem

    def _for_all(self, context: Context, formula: Node) -> Theorem | None:
        """A range under a binder, as that every cell has mass, from the lemmas about its quantity alone."""
        if formula.op != "forall":
            alone = Facts(self.stock, context, subjects(formula), alone=True)
            return alone.gather().context.prove(formula) if is_a_range(formula) else None
        name = new_name(formula, taken=context.free)
        body = body_at(formula, variable(name))
        *cases, last = members("or", body)
        premises = list(map(negation, cases))
        theorem = self._for_all(context.fix(name).assume(*premises), last)
        return theorem and rules.generalize(exactly(discharged(premises, theorem), body), name)

    def _learn_the_classes(self) -> None:
        """What the lemmas say of the model itself, as that a G-decaying density is non-increasing."""
        if not self._knows_the_classes:
            self._knows_the_classes = True
            for lemma in self.stock.about_the_model():
                for values in completed(lemma, {}, self._own, ()):
                    theorem, _ = self._detached(lemma.instance(values))
                    self.context = self.context.add(theorem) if theorem is not None else self.context

    def _within_budget(self, formula: Node) -> Theorem | None:
        session, context = self.context.session, self.context.focus([])
        context.strategies += (WITHOUT_LEMMAS,)
        rest = max(session.work_left - WORK_FOR_A_HYPOTHESIS, 0)
        session.work_left -= rest
        try:
            if (function := concave_function(formula, context.free)) is None:
                return context.prove(formula, Level.FULL)
            known = (fact for fact in instances(context, frozenset([formula])) if fact.formula == formula)
            return next(known, None) or concavity(context, *function, ZERO, ONE)
        except (OutOfWork, LimitError):
            return None
        finally:
            session.work_left = max(session.work_left, 0) + rest


def _difficulty(premise: Node) -> int:
    return 2 if symbols(premise) else 0 if is_relation(premise) or premise.op == "integer" else 1


def _subjects_of(formulas: Iterable[Node]) -> set[Node]:
    return set().union(*map(subjects, formulas))


def _weight_in(atom: Node) -> Node | None:
    """The weight, if the atom is a mean."""
    if atom.op != "expect":
        return None
    parts = side(atom).atoms
    return next((a for a in parts if is_symbol(a.name) and quantity_of(a.name) in WEIGHTED), None)


def _integrands(atoms: Iterable[Node]) -> list[Function]:
    """The functions whose means are taken."""
    found = {}
    for atom in sorted(filter(_weight_in, atoms)):
        (parts,) = body_at(atom, variable(_ARGUMENT)).terms
        body = monomial(part for part in parts if not is_symbol(part.name))
        if body != ONE and not any(map(symbols, nested(body))):
            found[body] = ((_ARGUMENT,), body)
    return list(found.values())


def is_a_range(formula: Node) -> bool:
    """n(t, k) > 0 or alive(t) > 0, which the quantities bring along."""
    terms = side(formula).terms if formula.op == ">" else {}
    return len(terms) == 1 and all(len(m) == 1 and quantity_of(m[0].name) in ("n", "alive") for m in terms)
