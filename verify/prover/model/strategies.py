"""Proving a comparison of opaque quantities from the lemmas about them."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial

from verify.prover.comparisons.rewriting import normalised
from verify.prover.core.context import Context, Level, Library, Strategy
from verify.prover.core.derived import antisymmetry, by_contradiction, is_relation, nested
from verify.prover.core.integers import rounded
from verify.prover.functions.atoms import facts_about
from verify.prover.model.closed_forms import closed_forms, derivatives, rewritten
from verify.prover.model.facts import WITHOUT_LEMMAS, Facts, is_a_range
from verify.prover.model.opaque import subjects, symbols
from verify.prover.model.stock import Stock
from verify.prover.polynomials.multipliers import linear_contradiction
from verify.prover.polynomials.products import Products
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, negation, relation, side
from verify.trusted.kernel.normal import ONE, Node
from verify.trusted.kernel.rules import Theorem

_MAX_TERMS, _MAX_MULTIPLIERS = 12, 4
_ROUNDS_AND_PRODUCTS = (3, 1500)


class Retrieval(Library):
    def __init__(self, stock: Stock) -> None:
        self.stock = stock

    def strategies(self, context: Context, goal: Node, own: Iterable[Strategy]) -> Iterable[Strategy]:
        about = anchors(self.stock, context, goal)
        if WITHOUT_LEMMAS in context.strategies or not (about or symbols(goal)):
            return own
        return _Attempt(self.stock, context, goal, about).strategies(own)


def anchors(stock: Stock, context: Context, goal: Node) -> frozenset[Node]:
    """The quantities of the goal and of what is assumed, but for the ranges that they bring."""
    facts = (*context.relations, *context.clauses)
    assumed = [fact.formula for fact in facts if fact.assumptions.isdisjoint(stock.assumed)]
    said = subjects(goal).union(*(subjects(formula) for formula in assumed if not is_a_range(formula)))
    return said or frozenset().union(*map(subjects, assumed))


class _Attempt:
    """The goal is denied from the start, so that a lemma's premise may follow from that denial."""

    def __init__(self, stock: Stock, context: Context, goal: Node, about: frozenset[Node]) -> None:
        self.stock, self.context, self.goal, self.about = stock, context, goal, about
        self.rings: list[Context] = []
        self._multiplied = 0  # the rings there were when products were last tried

    @cached_property
    def facts(self) -> Facts:
        context = self.context.focus(None).assume(negation(self.goal))
        return Facts(self.stock, context.add(*derivatives(self.stock, context, self.goal)), self.about)

    def strategies(self, own: Iterable[Strategy]) -> Iterator[Strategy]:
        yield self._nearest
        if not self.rings:
            yield from own
            return
        # Means of given functions are better served by the tactics for integrals, which come afterwards.
        of_means = any(atom.op == "expect" for atom in self.about)
        steps: list[Callable[[], Theorem | None]] = [
            partial(self._by_closed_forms, plain=True),
            self._by_products,
            partial(self._wider, 1),
            self._by_products,
        ]
        if not of_means:
            steps += [
                lambda: self._finished(self.rings[0].prove(self.goal, Level.FULL)),
                partial(self._wider, 2),
                self._by_products,
                partial(self._by_closed_forms, plain=False),
            ]
        for step in steps:
            yield partial(_without_arguments, step)
        for strategy in () if of_means and not self._has_sums else own:
            yield partial(self._with_the_nearest, strategy)

    @cached_property
    def _has_sums(self) -> bool:
        return any(atom.op in ("sum", "prod") and symbols(atom) for atom in nested(self.goal))

    def _with_the_nearest(self, strategy: Strategy, context: Context, goal: Node) -> Theorem | None:
        """Lemmas are sought again only for the terms of a sum."""
        inner = self.rings[0].focus(None)
        inner.strategies += () if self._has_sums else (WITHOUT_LEMMAS,)
        return self._finished(strategy(inner, goal))

    def _finished(self, theorem: Theorem | None) -> Theorem | None:
        denial = rules.assume(negation(self.goal))
        return theorem and by_contradiction(self.goal, rules.resolve(theorem, [denial]))

    def _nearest(self, context: Context, goal: Node) -> Theorem | None:
        self.rings.append(self.facts.gather(goal).context)
        return self._linearly()

    def _wider(self, new: int) -> Theorem | None:
        if not self.facts.widen(new):
            return None
        self.rings.append(self.facts.context)
        return self._linearly()

    def _linearly(self) -> Theorem | None:
        context, goal = self.rings[-1], self.goal
        if (theorem := context.prove(goal)) is not None:
            return self._finished(theorem)
        known = [rounded(context, fact) or fact for fact in context.relations if fact.formula.op != "!="]
        known = [fact for fact in known if is_relation(fact.formula)]
        context.session.spend(len(known))
        if goal.op != "==":
            falsum = linear_contradiction(known)
            return falsum and by_contradiction(goal, falsum)
        denials = []
        for case in (relation(">", side(goal)), relation(">", -side(goal))):
            assumed = rules.assume(case)
            if (falsum := linear_contradiction([*known, rounded(context, assumed) or assumed])) is None:
                return None
            denials.append(rules.discharge(case, falsum))
        return self._finished(antisymmetry(side(goal), denials))

    def _by_products(self) -> Theorem | None:
        """Products of the facts as they stand: rewriting so many would cost more than it brings."""
        context, goal = self.rings[-1], self.goal
        if len(self.rings) == self._multiplied or goal.op == "!=":
            return None
        self._multiplied = len(self.rings)
        known = [fact for fact in context.relations if fact.formula.op != "!=" and _is_plain(fact.formula)]
        cases = (
            [relation(">", sign * side(goal)) for sign in (ONE, -ONE)]
            if goal.op == "=="
            else [negation(goal)]
        )
        denials = []
        for case in cases:
            (target,) = (
                normalised(context, [rules.assume(case)]) if _has_denominators(case) else [rules.assume(case)]
            )
            if (falsum := _refuted(context, target, known)) is None:
                return None
            denials.append(rules.discharge(case, falsum))
        return self._finished(antisymmetry(side(goal), denials) if goal.op == "==" else denials[0])

    def _by_closed_forms(self, plain: bool) -> Theorem | None:
        """With `plain`, only if they are free of products with a variable end, and leave no quantity."""
        forms = closed_forms(self.facts.found)
        forms = {atom: form for atom, form in forms.items() if not (plain and form[0].depth)}
        denial = rules.assume(negation(self.goal))
        target = rewritten(denial, forms)
        given = [fact for fact in self.context.relations if symbols(fact.formula)]
        facts = [new for fact in given if (new := rewritten(fact, forms)) is not fact]
        if target.formula == FALSE:
            return by_contradiction(self.goal, target)
        if not is_relation(target.formula) or target is denial and (symbols(self.goal) or not facts):
            return None
        if plain == bool(symbols(target.formula) or side(target.formula).depth):
            return None
        context = (self.context if plain else self.rings[0]).focus(None).add(*facts)
        context.strategies += (WITHOUT_LEMMAS,)
        theorem = context.prove(negation(target.formula), Level.DEEP)
        return theorem and by_contradiction(self.goal, rules.resolve(target, [theorem]))


def _without_arguments(step: Callable[[], Theorem | None], context: Context, goal: Node) -> Theorem | None:
    return step()


def _has_denominators(formula: Node) -> bool:
    return any(atom.op == "inv" for atom in side(formula).atoms)


def _is_plain(formula: Node) -> bool:
    return len(side(formula).terms) <= _MAX_TERMS and not (formula.op == "==" and _has_denominators(formula))


def _refuted(context: Context, target: Theorem, known: list[Theorem]) -> Theorem | None:
    """The target may have to be multiplied by a positive quantity, as a cell's mass or the budget."""
    if not is_relation(target.formula):
        return target if target.formula == FALSE else None
    bends = {atom for fact in known for atom in side(fact.formula).atoms if atom.op == "abs"}
    signs = (
        fact for atom in sorted(bends | side(target.formula).atoms) for fact in facts_about(context, atom)
    )
    facts = [target, *filter(lambda fact: fact.formula.op != "!=", signs), *known]
    positive = [
        i
        for i, fact in enumerate(facts)
        if i and fact.formula.op == ">" and len(side(fact.formula).terms) == 1
    ]
    for seeds in ([(0,)], [(0, index) for index in positive[:_MAX_MULTIPLIERS]]):
        if seeds and (falsum := Products(context.session, facts).refute(seeds, *_ROUNDS_AND_PRODUCTS)):
            return falsum
    return None
