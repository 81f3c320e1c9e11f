"""The blocks that are open while a proof is set out, and the steps that each has stated."""

from verify.exposition.shapes import Conditional
from verify.exposition.spelling import Speller, Unspellable, letter
from verify.exposition.steps import Block, Grounds, Split, Step
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import (
    FALSE,
    all_of,
    integer,
    relation,
)
from verify.trusted.kernel.normal import ONE, Node, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language import terms
from verify.trusted.language.terms import Term
from verify.trusted.model.problem import Problem

_LONGEST_FOUND = 150  # symbols in a line that no script asked for


class Scopes:
    def __init__(self, problem: Problem, speller: Speller) -> None:
        self.problem, self.speller = problem, speller
        self.blocks = [Block()]
        self._loose: dict[str, str] = {}

    def _stated(self, formula: Node) -> Step | Block | None:
        return next((block.stated[formula] for block in self.blocks if formula in block.stated), None)

    def _level(self, theorem: Theorem) -> int:
        return max(
            level
            for level, block in enumerate(self.blocks)
            if not level
            or theorem.assumptions.intersection(block.assumptions)
            or theorem.formula.free.intersection(block.names)
        )

    def _taken(self) -> set[str]:
        fixed = (name for block in self.blocks for name in block.names.values())
        return {*self.problem.variables, *self.speller.macros, *self.problem.functions, *fixed}

    def _named(self, term: Term) -> Term:
        names = {old: terms.var(new) for block in self.blocks for old, new in block.names.items()}
        whole = terms.substitute(term, names)
        for loose in sorted(name for name in whole.free if name[0] == "%"):  # fixed in a block that dissolved
            spare = letter("real", whole.free | self._taken() | set(self._loose.values()))
            whole = terms.substitute(whole, {loose: terms.var(self._loose.setdefault(loose, spare))})
        taken = whole.free | set(self.speller.macros)

        def apart(part: Term) -> Term:
            if part.op not in ("sum", "prod") or part.name not in taken:
                return part
            index = letter("whole", taken | {each.name for each in terms.subterms(part)})
            return terms.bind(
                part.op, index, terms.substitute(part.args[0], {part.name: terms.var(index)}), *part.args[1:]
            )

        return terms.rewrite(whole, apart)

    def _state(self, theorem: Theorem, grounds: Grounds) -> Step:
        step = Step(theorem, self._named(self.speller.formula(theorem.formula)), grounds)
        self.blocks[-1].items.append(step)
        if theorem.formula != FALSE:
            self.blocks[-1].stated[theorem.formula] = step
        return step

    def _is_brief(self, formula: Node) -> bool:
        try:
            return self.speller.formula(formula).size <= _LONGEST_FOUND
        except Unspellable:
            return False

    def _open(self, general: Conditional, lead: str) -> Block:
        block = Block(general.assumptions)
        taken = self._taken()
        for name in general.names:
            x = variable(name)
            is_unit = any(relation(op, ONE - x) in general.assumptions for op in (">", ">="))
            kind = "whole" if integer(x) in general.assumptions else "prior" if is_unit else "real"
            block.names[name] = name if name[0].isalpha() else letter(kind, taken | general.core.formula.free)
            taken.add(block.names[name])
        letters = " and ".join(block.names.values())
        lead = lead.format(letters) or (f"Fix {letters} with" if letters else "Suppose")
        block.opening = Step(rules.assume(all_of(general.assumptions)), terms.ZERO, lead=lead)
        self.blocks.append(block)
        return block

    def _close(self) -> Block:
        block = self.blocks[-1]
        assert block.opening is not None
        block.opening.formula = self._named(self.speller.conditions(block.assumptions, list(block.names)))
        self.blocks.pop()
        siblings = self.blocks[-1].items
        twin = next((each for each in siblings if each.wording == block.wording), None)
        if isinstance(twin, Block):
            return twin
        siblings.append(block)
        return block

    def _quantified(self, step: Step, block: Block) -> Step | Block:
        """A block of one step, as one line."""
        self.blocks.pop()
        theorem = step.theorem
        for assumption in reversed(block.assumptions):
            theorem = rules.discharge(assumption, theorem)
        self.speller.learn(self.speller.formula(step.theorem.formula))
        for name in reversed(block.names):
            theorem = rules.generalize(theorem, name)
            self.speller.opened_at[theorem.formula] = name, block.names[name]
        grounds = tuple(
            each for each in step.grounds if each is not block.opening and not isinstance(each, Split)
        )
        if (stated := self._stated(theorem.formula)) is not None:
            return stated
        whole = self._state(theorem, grounds)
        whole.equation = None if block.names else step.equation
        return whole
