"""Running a proof script."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Fact, Proof
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import (
    by_contradiction,
    conjuncts,
    detach,
    discharged,
    either_way,
    keyed,
    without_witness,
    witnessed,
)
from verify.prover.core.printing import shown
from verify.prover.scripts import blocks
from verify.prover.scripts.frames import Frame
from verify.prover.scripts.induction import Induction
from verify.symbolic.reading import read_for, read_head
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel import optimum, rules
from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.kernel.building import Function, body_at, substitute
from verify.trusted.kernel.definedness import normal_form, sequent
from verify.trusted.kernel.formulas import FALSE, TRUE, members, negation
from verify.trusted.kernel.normal import Node, Poly, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import translate
from verify.trusted.language import terms
from verify.trusted.language.macros import define, expand
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term
from verify.trusted.model.problem import Problem, check_calls, elaborate


@dataclass
class Handle:
    """The fact that a block proves, once it has ended."""

    theorem: Theorem | None = None


class Script(Proof):
    def __init__(self, problem: Problem, frame: Frame) -> None:
        self.problem, self.frame = problem, frame
        self.abbreviations = dict(problem.abbreviations)
        self.learned: list[Theorem] = []

    def let(self, definitions: Mapping[str, str] | None = None, /, **constants: str) -> None:
        self.abbreviations = define(
            {
                read_head(head): self._text(body)
                for head, body in {**(definitions or {}), **constants}.items()
            },
            self.abbreviations,
        )

    def have(self, formula: str, by: Sequence[Fact] | None = None) -> Fact:
        formula = self._text(formula)
        hints = None if by is None else list(map(self._theorem, by))
        return self._learn(self.frame.require(self._form(formula), formula, hints), formula)

    def done(self, by: Sequence[Fact]) -> None:
        self._learn(self.frame.require(self.frame.goal, hints=list(map(self._theorem, by))))

    def use(self, claim: Claim, /, **values: str) -> Fact:
        if not isinstance(claim, Claim):
            raise ProofFailed(f"use takes a Claim, such as paper_claim(ID), not {claim!r}")
        if claim.parts:
            return self._learn(rules.conjoin([self.use(part, **values) for part in claim.parts]), claim.id)
        self.frame.context.session.cited[claim.id] = claim
        cited = elaborate(claim.statement)
        if unknown := set(values) - {*cited.variables, *cited.functions, "s", "u", "shape"}:
            raise ProofFailed(f"{claim.id} has no variable {', '.join(sorted(unknown))}")
        concrete = {
            f"{n}()": (m.parameters, self._normal(m.body)) for n, m in self.problem.setting.functions.items()
        }
        images = {**concrete, **self._images(values)}
        instance = rules.instantiate(rules.lemma(claim.id, claim.statement), images)
        return self._conclude(instance, substitute(sequent(cited).goal, images), claim.id)

    def rule(self, name: str, /, **values: str) -> Fact:
        if name not in AXIOMS and name not in optimum.FACTS:
            raise ProofFailed(
                f"there is no rule '{name}': try {', '.join(get_close_matches(name, AXIOMS, 3, 0))}"
            )
        written = parse(AXIOMS[name]) if name in AXIOMS else optimum.fact(name)
        conclusion = translate(written.args[1] if written.op == "implies" else written)
        return self.cite(rules.axiom(name), conclusion, name, values)

    def at(self, fact: Fact, *values: str) -> Fact:
        found = conjuncts(self._theorem(fact))
        for value in values:
            universals = [theorem for theorem in found if theorem.formula.op == "forall"]
            if not universals:
                open_part = shown(found[-1].formula) if found else "true"
                raise ProofFailed(f"no `forall` takes the value {value}; what is left is {open_part}")
            instances = [rules.specialize(theorem, self._form(value)) for theorem in universals]
            found = [part for instance in instances for part in conjuncts(self._without_premises(instance))]
        return self._learn(rules.conjoin(found))

    def algebra(self, formula: str, given: Sequence[str], /, **values: str) -> Fact:
        outer = self.abbreviations
        self.abbreviations = {name: macro for name, macro in outer.items() if name not in values}
        formula = self._text(formula)
        goal, premises = self._form(formula), [self._form(text) for text in given]
        self.abbreviations = outer
        plain = Frame(Context(self.frame.context.session), goal, None, self.frame.work)
        plain.assume(*premises)
        general = discharged(premises, plain.require(goal, formula))
        return self.cite(general, goal, formula, values)

    def obtain(self, name: str, fact: Fact) -> Fact:
        frame, goal, name = self.frame, self.frame.goal, read_head(name)
        promise = next((t for t in conjuncts(self._theorem(fact))[::-1] if t.formula.op == "not"), None)
        if promise is None or name in frame.context.free | goal.free:
            raise ProofFailed(f"obtain needs an `exists` fact, and a new name in place of {name}")
        found = negation(body_at(negation(promise.formula), variable(name)))
        frame.assume(found)
        frame.closers.append(lambda theorem: without_witness(promise, name, found, theorem, goal))
        return rules.assume(found)

    def intro(self) -> None:
        frame = self.frame
        while (written := frame.written) is not None and written.op in ("forall", "forall_int", "implies"):
            if written.op != "implies":
                frame.fix(written.name)
            frame.written = written.args[written.op == "implies"]
            frame.keep(self._normal(frame.written))

    def witness(self, value: str) -> None:
        frame, goal, chosen = self.frame, self.frame.goal, self._form(value)
        if negation(goal).op != "forall":
            raise ProofFailed(f"the goal does not start with `exists`: {shown(goal)}")
        frame.goal, frame.written = negation(body_at(negation(goal), chosen)), None
        frame.closers.append(lambda theorem: witnessed(goal, chosen, theorem))

    def suppose_not(self) -> Fact:
        frame, goal = self.frame, self.frame.goal
        frame.assume(negation(goal))
        frame.goal, frame.written = FALSE, None
        frame.closers.append(lambda falsum: by_contradiction(goal, falsum))
        return rules.assume(negation(goal))

    @contextmanager
    def show(self, formula: str) -> Iterator[Fact]:
        formula = self._text(formula)
        handle, written = Handle(), self._read(formula)
        with self._inside(self.frame.child(self._normal(written), written), handle):
            self.intro()
            yield handle
        self._learn(self._theorem(handle), formula)

    @contextmanager
    def case(self, condition: str) -> Iterator[Fact]:
        handle, outer, goal, case = Handle(), self.frame, self.frame.goal, self._form(condition)
        with self._inside(outer.child(goal, outer.written), handle):
            self.frame.assume(case)
            yield rules.assume(case)
        outer.assume(negation(case))
        in_case = handle.theorem
        assert in_case is not None
        outer.closers.append(lambda otherwise: either_way(goal, case, in_case, otherwise))

    @contextmanager
    def induction(self, formula: str, downward: bool = False) -> Iterator[Fact]:
        formula = self._text(formula)
        written = self._read(formula)
        if written.op != "forall_int" or written.args[1 + downward] in (terms.INF, terms.MINUS_INF):
            raise ProofFailed("induction needs a formula `forall j in a..b: ...` that starts at a finite end")
        body, *ends = written.args
        low, high = (None if end in (terms.INF, terms.MINUS_INF) else self._normal(end) for end in ends)
        plan = Induction(written.name, low, high, self._normal(body), downward)
        following = {written.name: terms.apply("+", terms.var(written.name), terms.ONE)}
        base = self.frame.require(plan.base, f"the base case of {formula}")
        handle = Handle()
        with self._inside(self.frame.child(plan.step, None), handle):
            self.frame.fix(plan.name)
            self.frame.keep(plan.target)
            self.frame.written = body if downward else terms.substitute(body, following)
            yield self.frame.require(plan.hypothesis)
        self._learn(plan.conclusion(self.frame.context, base, self._theorem(handle)), formula)

    def pointwise(self, comparison: str, name: str = "p") -> AbstractContextManager[Fact]:
        return self._under(comparison, name, "expect")

    def termwise(self, comparison: str, name: str = "j") -> AbstractContextManager[Fact]:
        return self._under(comparison, name, "sum")

    @contextmanager
    def _under(self, comparison: str, name: str, operator: str) -> Iterator[Fact]:
        comparison, name = self._text(comparison), read_head(name)
        written = self.problem.setting.write_out(self._read(comparison))
        plan, handle = blocks.Opening(self.frame.context, written, name, operator), Handle()
        with self._inside(self.frame.child(plan.everywhere, None), handle):
            self.frame.fix(name)
            self.frame.keep(plan.inner)
            yield handle
        handle.theorem = self._learn(plan.conclusion(self.frame, self._theorem(handle)), comparison)

    @contextmanager
    def _inside(self, frame: Frame, handle: Handle) -> Iterator[None]:
        outer, abbreviations, self.frame = self.frame, self.abbreviations, frame
        yield
        handle.theorem = frame.close()
        self.frame, self.abbreviations = outer, abbreviations

    def cite(self, theorem: Theorem, conclusion: Node, source: str, values: Mapping[str, str]) -> Theorem:
        """An instance of a theorem without assumptions, once its premises are proved."""
        images = self._images(values)
        return self._conclude(rules.instantiate(theorem, images), substitute(conclusion, images), source)

    def _conclude(self, clause: Theorem, conclusion: Node, source: str) -> Theorem:
        if clause.formula == TRUE and conclusion != TRUE:
            raise ProofFailed(f"a hypothesis of {source} is plainly false for these values")
        require: Callable[[Node], Theorem] = lambda p: self.frame.require(p, f"a hypothesis of {source}")  # noqa: E731
        return self._learn(clause if conclusion == TRUE else detach(clause, conclusion, require) or clause)

    def _without_premises(self, clause: Theorem) -> Theorem:
        cases = members("or", clause.formula)[:-1]
        denials = [d for case in cases if (d := self.frame.attempt(negation(case), level=Level.SIDE))]
        return rules.resolve(clause, denials) if denials else clause

    def _learn(self, theorem: Theorem, text: str = "") -> Theorem:
        self.frame.learn(theorem, text)
        self.learned.append(theorem)
        return theorem

    def _theorem(self, fact: Fact) -> Theorem:
        if isinstance(fact, str) or hasattr(fact, "free_symbols"):
            return self.frame.require(self._form(fact), self._text(fact))
        theorem = fact.theorem if isinstance(fact, Handle) else fact
        if not isinstance(theorem, Theorem) or not theorem.assumptions <= self.frame.context.assumptions:
            raise ProofFailed(
                "this is not a fact here: its block has not ended, or it belongs inside another"
            )
        return theorem

    def _images(self, values: Mapping[str, str]) -> dict[str, Poly | Function]:
        images: dict[str, Poly | Function] = {}
        for name, text in values.items():
            head, arrow, body = self._text(text).rpartition("->")
            parameters = tuple(part.strip() for part in head.split(","))
            if arrow:
                # Parameters get private names first, so that no abbreviation is captured by one.
                private = {p: terms.var(f"{p}'") for p in parameters}
                term = expand(terms.substitute(parse(body), private), self.abbreviations)
                images[name] = (tuple(v.name for v in private.values()), self._normal(term))
            else:
                images[name] = self._form(body)
        return keyed(images)

    def _text(self, written: Any) -> str:
        """Statement text, from text, LaTeX or sympy."""
        return read_for(self.problem, written, self.abbreviations)

    def _read(self, text: str) -> Term:
        term = expand(parse(self._text(text)), self.abbreviations)
        check_calls(term, self.problem.setting, self.problem.functions)
        return term

    def _normal(self, term: Term) -> Any:
        return normal_form(term, self.problem.setting)

    def _form(self, text: str) -> Any:
        return self._normal(self._read(text))
