"""The facts at hand, and the budget of work that a proof may spend."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import chain
from typing import Any

from verify.claims.claim import Claim
from verify.prover.core.derived import TRUTH, conjuncts, degree, exactly, is_relation, nested
from verify.trusted.errors import LimitError, ProofFailed, Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, side
from verify.trusted.kernel.normal import Monomial, Node
from verify.trusted.kernel.rules import Theorem
from verify.trusted.model.problem import Problem

Bearing = frozenset[Node]


class Level(IntEnum):
    QUICK = 0  # known facts, signs of monomials, linear arithmetic
    SIDE = 1  # what a side condition deserves: rewriting, factoring, a few products
    FULL = 2  # many products, integrals, case splits
    DEEP = 3  # sums of squares, derivatives, induction, integration by parts


class OutOfWork(ProofFailed):
    """The budget is spent."""


Strategy = Callable[["Context", Node], Theorem | None]


class Library:
    """What `prove` is handed beyond general mathematics: lemmas to cite, and tactics for the model."""

    def scripts(self, problem: Problem) -> Iterable[Callable[[Any], None] | None]:
        """Scripts to try in turn on a claim that has none. None stands for the unaided attempt."""
        return [None]

    def advice(self, problem: Problem) -> str:
        """What to add to the message when every attempt has failed."""
        return ""

    def strategies(self, context: Context, goal: Node, own: Iterable[Strategy]) -> Iterable[Strategy]:
        """The slow ways to try on a comparison, in order. The prover's are `own`."""
        return own


@dataclass(frozen=True)
class OpenGoal:
    """A subgoal that seemed true and was not proved."""

    goal: Node
    moves: tuple[str, ...]
    facts: tuple[Node, ...]


@dataclass
class Session:
    """What all contexts of one proof share."""

    tactic: Callable[[Context, Node, Level], Theorem | None]
    sharpen: Callable[[Context, Theorem], Iterable[Theorem]]
    work_left: int
    elementary: bool = True  # whether the lemmas about ln and exp may be used
    library: Library = field(default_factory=Library)
    cited: dict[str, Claim] = field(default_factory=dict)
    unaided: bool = False  # whether there is no script, so that goals may be hard
    general: bool = False  # whether this is the proof of a general theorem, which others will cite
    moves: list[str] = field(default_factory=list)  # those that led to the goal at hand
    left_open: list[OpenGoal] = field(default_factory=list)
    proved: dict[Node, list[Theorem]] = field(default_factory=lambda: defaultdict(list))
    pending: list[tuple[Node, Level, frozenset[Node], int]] = field(default_factory=list)
    # Keyed by the facts that bear on them, so that they carry over from one context to the next.
    atom_facts: dict[tuple[Node, Bearing, bool], list[Theorem]] = field(default_factory=dict)
    unknown_signs: set[tuple[Node, Bearing]] = field(default_factory=set)
    unfinished: list[Node] = field(default_factory=list)  # atoms whose facts are being gathered

    def spend(self, work: int) -> None:
        self.work_left -= work
        if self.work_left < 0:
            raise OutOfWork("the budget of work is spent")

    def within(self, share: float, action: Callable[[], Theorem | None]) -> Theorem | None:
        """Run with a share of the work that is left. What it does not spend is kept."""
        self.spend(1)
        reserve = int(self.work_left * (1 - share))
        self.work_left -= reserve
        try:
            return action()
        except (ProofFailed, LimitError, Rejected, OverflowError):
            return None
        finally:
            self.work_left = max(self.work_left, 0) + reserve


class Context:
    """A context is never changed: adding a fact makes a new one."""

    MAX_PENDING = 60

    def __init__(self, session: Session) -> None:
        self.session = session
        self.known: dict[Node, Theorem] = {TRUE: TRUTH}
        self.assumptions: frozenset[Node] = frozenset()
        self.free: frozenset[str] = frozenset()
        self.relations: tuple[Theorem, ...] = ()
        self.clauses: tuple[Theorem, ...] = ()
        self.universals: tuple[Theorem, ...] = ()
        self.background: tuple[Node, ...] = ()  # ranges of variables, and what holds of functions
        self.by_monomial: dict[Monomial, tuple[Theorem, ...]] = {}
        self.hints: tuple[Theorem, ...] | None = None  # if set, the only facts to multiply, beside signs
        self.splits = 0
        self.mode = ""  # an extra method for the comparison at hand: "beta", "laws" or "squares"
        self.strategies: tuple[str, ...] = ()  # those under way
        self.atom_facts: dict[Node, list[Theorem]] = {}
        self.failed: dict[Node, Level] = {}
        self.children: dict[tuple[Node, ...], Context] = {}

    def recall(self, goal: Node) -> Theorem | None:
        if (theorem := self.known.get(goal)) is not None:
            return theorem
        if FALSE in self.known:
            return exactly(self.known[FALSE], goal)
        return next((t for t in self.session.proved.get(goal, ()) if t.assumptions <= self.assumptions), None)

    def prove(self, goal: Node, level: Level = Level.QUICK) -> Theorem | None:
        if (theorem := self.recall(goal)) is not None:
            return theorem
        # A move may come back to its goal once it has learnt more.
        pending, attempt = (
            self.session.pending,
            (goal, level, self.assumptions, len(self.known) if self.session.moves else 0),
        )
        if self.failed.get(goal, -1) >= level or attempt in pending or len(pending) > self.MAX_PENDING:
            return None
        self.session.spend(3)
        is_sign = level == Level.QUICK and is_relation(goal) and len(side(goal).terms) == 1
        key = (goal, self.bearing_on(goal)) if is_sign else None
        if key in self.session.unknown_signs:
            return self.record(goal, level, None)
        pending.append(attempt)
        try:
            theorem = self.session.tactic(self, goal, level)
        finally:
            pending.pop()
        if key is not None and theorem is None and nested(goal).isdisjoint(self.session.unfinished):
            self.session.unknown_signs.add(key)
        return self.record(goal, level, theorem)

    def bearing_on(self, form: Node) -> Bearing:
        """The facts that a plain property of the atom or formula can depend on."""
        inner = [(atom,) for atom in nested(form) if atom.op != "var" or not form.depth]
        direct = (fact.formula for key in (*inner, *_terms(form)) for fact in self.by_monomial.get(key, ()))
        return frozenset(
            chain(direct, (f for f in self.background if not f.free or not f.free.isdisjoint(form.free)))
        )

    def record(self, goal: Node, level: Level, theorem: Theorem | None) -> Theorem | None:
        if theorem is None:
            self.failed[goal] = level
        else:
            theorem = exactly(theorem, goal)
            self.session.proved[goal].append(theorem)
        return theorem

    def side(self, goal: Node) -> Theorem | None:
        """Prove a side condition, with no more effort than its form calls for."""
        if self.session.moves and self.session.unfinished and self.session.unfinished[-1].op in ("ln", "exp"):
            return self.prove(goal)  # the moves have better ways with these functions
        if is_relation(goal) and degree(poly := side(goal)) == 1 and all(a.op != "inv" for a in poly.atoms):
            return self.prove(goal)
        return self.prove(goal, Level.SIDE)

    def assume(self, *formulas: Node) -> Context:
        if formulas not in self.children:
            context = self._copy()
            context.assumptions |= set(formulas)
            self.children[formulas] = context.add(*map(rules.assume, formulas))
        return self.children[formulas]

    def fix(self, name: str) -> Context:
        """Reserve the name of a variable."""
        context = copy(self)
        context.free, context.children = self.free | {name}, {}
        return context

    def focus(self, hints: Sequence[Theorem] | None, mode: str = "") -> Context:
        context = self._copy()
        context.mode = mode
        context.hints = None if hints is None else ()
        return context.add(*(hints or ()))

    def only(self, facts: Iterable[Theorem]) -> Context:
        """A context that knows nothing but these facts."""
        context = Context(self.session)
        context.assumptions, context.free, context.strategies = self.assumptions, self.free, self.strategies
        return context.add(*facts)

    def without(self, fact: Theorem) -> Context:
        """A context that has forgotten the fact, and what was derived from it."""
        kept = [other for other in self.known.values() if not fact.assumptions <= other.assumptions]
        return self.only([]).knowing(kept) if fact.assumptions else self

    def add(self, *theorems: Theorem) -> Context:
        parts = [part for theorem in theorems for part in conjuncts(theorem)]
        self.session.spend(8 * len(parts) * bool(self.session.moves))
        context, new = self.knowing(parts), [part for part in parts if part.formula not in self.known]
        sharper = [
            part
            for theorem in (new if self.hints is None else parts)
            for found in self.session.sharpen(context, theorem)
            for part in conjuncts(found)
        ]
        return context.knowing(sharper) if sharper else context

    def _copy(self) -> Context:
        context = copy(self)
        context.failed, context.children, context.atom_facts = {}, {}, {}
        return context

    def knowing(self, theorems: Sequence[Theorem]) -> Context:
        """With these facts as they stand, and none of their consequences."""
        context = self._copy()
        context.known, context.by_monomial = dict(self.known), dict(self.by_monomial)
        for theorem in theorems:
            if context.hints is not None and all(theorem.formula != hint.formula for hint in context.hints):
                context.hints += (theorem,)
            context.assumptions |= theorem.assumptions
            if theorem.formula not in context.known:
                context._store(theorem)
        return context

    def _store(self, theorem: Theorem) -> None:
        formula = theorem.formula
        self.known[formula] = theorem
        self.free |= formula.free
        if is_relation(formula):
            self.relations += (theorem,)
            for monomial in filter(None, side(formula).terms):
                self.by_monomial[monomial] = (*self.by_monomial.get(monomial, ()), theorem)
        elif formula.op == "or":
            self.clauses += (theorem,)
        elif formula.op == "forall":
            self.universals += (theorem,)
        is_range = is_relation(formula) and all(atom.op == "var" for atom in side(formula).atoms)
        if is_range or formula.op in ("forall", "integer", "atomless", "bounded", "continuous"):
            self.background += (formula,)


def _terms(form: Node) -> Iterable[Monomial]:
    return side(form).terms if is_relation(form) else ()
