"""Scripts that keep the quantities opaque, and the library that `prove` is handed."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Fact
from verify.prover.core.context import Level, OutOfWork
from verify.prover.core.derived import TRUTH, witnessed
from verify.prover.model.closed_forms import derivatives
from verify.prover.model.facts import Facts
from verify.prover.model.matching import UNKNOWN
from verify.prover.model.nearby import prove_defined
from verify.prover.model.opaque import View, quantity_of, subjects, symbols
from verify.prover.model.stock import Stock
from verify.prover.model.strategies import Retrieval, anchors
from verify.prover.planning.goals import empty_context
from verify.prover.scripts.frames import Frame
from verify.prover.scripts.script import Script
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.definedness import normal_form, sequent
from verify.trusted.kernel.formulas import RELATIONS, members, negation
from verify.trusted.kernel.normal import Node, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language.terms import call


class OpaqueScript(Script):
    """Each goal may draw on the stock, and `use` cites any lemma that fits the model."""

    def __init__(self, stock: Stock, frame: Frame) -> None:
        super().__init__(stock.view.problem, frame)
        self.stock = stock

    def use(self, claim: Claim, /, **values: str) -> Fact:
        if (lemma := self.stock.lemma(claim)) is None:
            raise ProofFailed(f"{claim.id} is about another model")
        images: dict[str, Any] = self._images(values)
        named = {name: name.removeprefix(UNKNOWN).removeprefix("%") for name in lemma.unknowns}
        known = {name: images.get(plain, variable(plain)) for name, plain in named.items()}
        instance = lemma.instance(known, [images[f"{name}()"] for name in lemma.functions])
        self.frame.context.session.work_left = self.frame.work
        facts = Facts(self.stock, self.frame.context, ())
        proofs = [
            facts.premise(premise) or self.frame.require(premise, f"a hypothesis of {claim.id}")
            for premise in instance.premises
        ]
        return self._learn(self.stock.conclude(instance, proofs), claim.id)

    def _theorem(self, fact: Fact) -> Theorem:
        """The instances that a block has assumed stay assumed after it."""
        theorem = getattr(fact, "theorem", fact)
        if isinstance(theorem, Theorem) and (cited := theorem.assumptions & self.stock.assumed.keys()):
            self.frame.context = self.frame.context.add(TRUTH)
            self.frame.context.assumptions |= cited
        return super()._theorem(fact)


def run_opaquely(outer: Script, lemmas: Iterable[Claim], script: Callable[[Any], None] | None = None) -> None:
    """Prove the conclusion, and what is still open of its being defined, with the quantities opaque."""
    view = View(outer.problem)
    stock, asked, work = Stock(view, lemmas), sequent(view.problem), outer.frame.work
    start = Frame(empty_context(work, Retrieval(stock)), asked.defined, None, work)
    start.assume(*asked.hypotheses)
    start.at_hand = list(outer.frame.at_hand)
    with suppress(OutOfWork):
        for fact in derivatives(stock, start.context, asked.goal):
            start.learn(fact)
    runner = OpaqueScript(stock, start.child(asked.conclusion, view.problem.conclusion))
    if script is not None:
        script(runner)
    _prepare(stock, runner.frame)
    _try_witnesses(stock, runner.frame)
    proved = [runner.frame.close()]
    for fact in runner.learned:
        if fact.assumptions - stock.assumed.keys() <= start.context.assumptions:
            start.learn(fact)
    for part in members("and", asked.defined):
        if outer.frame.context.recall(view.written_out(part)) is None:
            proved += filter(None, [_attempted(stock, start.child(part, None))])
    for theorem in proved:
        written = stock.written_out(theorem, outer.frame.context)
        outer.frame.context.record(written.formula, Level.QUICK, written)


def _prepare(stock: Stock, frame: Frame) -> None:
    """Only a comparison calls up the lemmas by itself, so any other goal gets the nearest beforehand."""
    if not _is_made_of_comparisons(frame.goal):
        frame.context.session.work_left = frame.work
        facts = Facts(stock, frame.context, anchors(stock, frame.context, frame.goal)).gather()
        frame.context = facts.context


def _try_witnesses(stock: Stock, frame: Frame) -> None:
    """For a goal `exists j: ...`, the best time and the cutoffs that it names."""
    goal = frame.goal
    if goal.op != "not" or negation(goal).op != "forall":
        return
    counts = [atom.poly for atom in sorted(subjects(goal)) if quantity_of(atom.name) == "cutoff"]
    if any(quantity_of(name) == "W" for name in symbols(goal)):
        counts.append(normal_form(call("best_time"), stock.view.problem.setting))
    for value in counts:
        inner = frame.child(negation(body_at(negation(goal), value)), None)
        _prepare(stock, inner)
        if (theorem := inner.attempt(inner.goal)) is not None:
            frame.learn(witnessed(goal, value, theorem))
            return


def _is_made_of_comparisons(goal: Node) -> bool:
    if goal.op == "and":
        return all(map(_is_made_of_comparisons, members("and", goal)))
    return goal.op in RELATIONS


def _attempted(stock: Stock, frame: Frame) -> Theorem | None:
    frame.context.session.work_left = frame.work
    try:
        if symbols(frame.goal) and (theorem := frame.context.prove(frame.goal, Level.SIDE)) is not None:
            return theorem
        _prepare(stock, frame)
        return prove_defined(frame.context, frame.goal)
    except OutOfWork:
        return None
