"""Choosing which of a derivation's theorems a reader sees, and what each of those follows from.

Each chosen theorem goes in the outermost block that holds its assumptions. A block with nothing in it
dissolves, which is how the kernel's many small proofs by contradiction disappear.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

from verify.exposition import shapes, textbook
from verify.exposition.equations import equation
from verify.exposition.hints import Hints
from verify.exposition.identities import Identity, identity
from verify.exposition.scopes import Scopes
from verify.exposition.shapes import Citation, Conditional
from verify.exposition.spelling import Speller
from verify.exposition.steps import THE_MODEL, Block, Cited, Fact, Grounds, Hypothesis, Move, Split, Step
from verify.prover.core.export import premises
from verify.trusted.kernel import rules
from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.kernel.building import body_at
from verify.trusted.kernel.formulas import (
    FALSE,
    RELATIONS,
    TRUE,
    members,
    negation,
    side,
)
from verify.trusted.kernel.normal import Node, Poly, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language import terms
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term
from verify.trusted.model.problem import Problem, elaborate
from verify.trusted.model.quantities import QUANTITIES

_LONGEST_FACT = 30  # symbols in a general theorem that is quoted as a reason
_SPLITS_SHOWN = 2


def _joined(groups: Iterable[Grounds]) -> Grounds:
    return tuple(dict.fromkeys(ground for group in groups for ground in group))


class Outline(Scopes):
    def __init__(self, problem: Problem, speller: Speller, hints: Hints) -> None:
        super().__init__(problem, speller)
        self.hints = hints
        self.unscripted = not (hints.milestones or hints.rules)
        marked = {part for term in hints.milestones for part in self._parts(term)}
        self.wanted = {
            part for part in marked - {TRUE, FALSE} if not (speller.is_cell_mass(part) or _is_indicator(part))
        }
        written_out = map(problem.setting.write_out, (problem.conclusion, *problem.given))
        self.in_the_model = any(part.op == "expect" for term in written_out for part in terms.subterms(term))
        self.hypotheses: dict[Node, Grounds] = {}
        for term in problem.setting.hypotheses:
            if term.op.startswith("forall") or term.op in terms.SHAPES:
                name = textbook.name_of_assumption(term)
                self.hypotheses |= dict.fromkeys(self._parts(term), (Fact(name) if name else THE_MODEL,))
        for term in problem.given:
            self.hypotheses |= {
                part: (Hypothesis(speller.formula(part), self.in_the_model),) for part in self._parts(term)
            }

    def _parts(self, term: Term) -> tuple[Node, ...]:
        form = self.speller.form_if_any(term)
        return members("and", form) if isinstance(form, Node) else ()

    def of(self, theorem: Theorem) -> Block:
        """The whole proof, ending with the theorem."""
        self._conclude(theorem, _SPLITS_SHOWN * self.unscripted)
        return self.blocks[0]

    # Steps

    def _visit(self, theorem: Theorem, may_state: bool = True) -> Grounds:
        """What to cite for a theorem."""
        if (stated := self._stated(theorem.formula)) is not None:
            return (stated,)
        if theorem.rule == "assume":
            supposing = [block.opening for block in self.blocks if theorem.formula in block.assumptions]
            return (supposing[-1],) if supposing else self.hypotheses.get(theorem.formula, ())  # type: ignore[return-value]
        for block in self.blocks:
            if theorem in block.seen:
                return block.seen[theorem]
        open_blocks, self.blocks = self.blocks, self.blocks[: self._level(theorem) + 1]
        grounds = self._derive(theorem, theorem.formula in self.wanted and may_state, may_state=may_state)
        self.blocks[-1].seen[theorem], self.blocks = grounds, open_blocks
        return grounds

    def _conclude(self, theorem: Theorem, splits: int = 0) -> None:
        """End the innermost block with the theorem."""
        stated = self._stated(theorem.formula)
        grounds = (stated,) if stated else self._derive(theorem, True, splits)
        last = next(reversed(self.blocks[-1].items), None)
        if not (isinstance(last, Step) and last.theorem.formula == theorem.formula):
            self._state(theorem, grounds)

    def _derive(self, theorem: Theorem, is_line: bool, splits: int = 0, may_state: bool = True) -> Grounds:
        if theorem.rule == "assume":
            return self._visit(theorem)
        found = identity(theorem, self._is_line, _is_routine) if is_line else None
        if found is not None and not found.images and self.unscripted:
            self.wanted.update(_needing_proof(found))
        elif found is None and is_line and self.unscripted:
            self.wanted.update(filter(self._is_brief, _turning_points(theorem)))
        if theorem.rule == "specialize":
            self._visit(theorem.arguments[0])
            self.speller.learn_case(theorem.arguments[0].formula, theorem.arguments[1])
        last_case = None
        if (cited := shapes.citation(theorem)) is not None:
            grounds, is_notable = self._cite(theorem, cited)
            is_line |= is_notable and may_state
        elif (cases := shapes.case_split(theorem)) is not None:
            grounds, last_case = self._split(cases, splits)
        elif (chosen := shapes.choice(theorem)) is not None:
            grounds, last_case = self._choose(*chosen)
        elif shapes.is_refutation(core := shapes.unweakened(theorem)):
            denial, falsum = core.arguments
            grounds, block = self._within(Conditional((), (denial,), falsum), "Suppose, for a contradiction,")
            is_line |= block is not None
        elif (general := shapes.conditional(theorem)) is not None:
            for name in general.names[:1]:
                self.speller.learn_case(theorem.formula, variable(name))
            grounds, block = self._within(general)
            if block is not None:
                self.blocks[-1].stated[theorem.formula] = block
                return grounds
        elif theorem.rule == "compute":
            grounds = (Fact("computation"),)
        else:
            grounds = _joined(map(self._visit, premises(theorem)))
        if not (is_line or last_case):
            return grounds
        if (stated := self._stated(theorem.formula)) is not None:
            return (stated,)
        step = self._state(theorem, grounds)
        step.last_case = last_case
        if found is not None and not any(isinstance(each, Block) for each in grounds):
            step.equation = equation(found, step, self.speller, self._stated, self._named)
        return (step,)

    def _is_line(self, formula: Node) -> bool:
        return formula in self.wanted or self._stated(formula) is not None

    # Citations

    def _cite(self, theorem: Theorem, cited: Citation) -> tuple[Grounds, bool]:
        """The grounds, and whether the reader needs to see the theorem."""
        source, axiom = cited.source, cited.axiom
        if source.rule == "induction":
            return self._induct(cited), False
        if axiom in textbook.INTEGRATIONS:
            grounds = self._integrate(cited)
            is_sign = len(side(theorem.formula).terms) == 1 if theorem.formula.op in RELATIONS else True
            return grounds if not is_sign or theorem.formula in self.wanted else grounds[1:], (
                self.unscripted and not is_sign and self._is_brief(theorem.formula)
            )
        if source.rule == "lemma":
            return self._use(theorem, cited)
        conditions = _joined(map(self._visit, cited.conditions))
        if source.rule == "differentiate":
            is_value = theorem.formula.op == "=="
            is_solved = is_value and sum(atom.op == "diff" for atom in side(theorem.formula).atoms) == 1
            return (Move("differentiating"),) * is_value + conditions, self.unscripted and is_solved
        if not axiom:
            facts = self._general(cited)
            if drawn := [self._draw(each) for each in shapes.drawn_from_lemmas(cited)]:
                conditions = _joined([*drawn, tuple(c for c in conditions if not isinstance(c, Cited))])
            conditions = tuple(
                c for c in conditions if not (isinstance(c, Fact) and isinstance(c.name, Term))
            )
            return facts + conditions, self.unscripted and bool(facts) and self._is_brief(theorem.formula)
        if self.unscripted and not self.in_the_model and textbook.is_law_of_powers(axiom):
            return (Fact("the laws of powers"), *conditions), False
        if textbook.goes_unsaid(axiom, self.in_the_model):
            return conditions, False
        if axiom not in AXIOMS:
            return (Fact("the definition of the optimum"), *conditions), False
        written = parse(AXIOMS[axiom])
        conclusion = written.args[1] if written.op == "implies" else written
        self.speller.learn(self.speller.instance(conclusion, cited.images))
        is_notable = (self.unscripted or axiom in self.hints.rules) and self._is_brief(theorem.formula)
        is_met = theorem.formula.op != "or" or self.speller.knows(theorem.formula)
        return (Fact(textbook.name_of(axiom)), *conditions), is_notable and is_met

    def _use(self, theorem: Theorem, cited: Citation) -> tuple[Grounds, bool]:
        name, statement = cited.source.arguments
        self.speller.learn(self.speller.instance(elaborate(statement).conclusion, cited.images))
        formula = theorem.formula
        is_aside = cited.is_part and not self.speller.knows(formula)  # that its terms are defined
        if formula not in self.wanted and (
            is_aside or formula.op == "integer" or self.speller.is_cell_mass(formula)
        ):
            return (), False
        conditions = _joined(map(self._visit, cited.conditions))
        kept = [each for each in conditions if not isinstance(each, Fact | Move | Split)]
        is_met = formula.op != "or" or self.speller.knows(formula)
        return (Cited(name, self._values(cited)), *kept), is_met

    def _draw(self, theorem: Theorem) -> Grounds:
        if (stated := self._stated(theorem.formula)) is not None:
            return (stated,)
        grounds = _joined(map(self._visit, theorem.arguments[1]))
        lemmas = tuple(each for each in grounds if isinstance(each, Cited | Step | Block | Hypothesis))
        return (self._state(theorem, lemmas),) if self._is_brief(theorem.formula) else lemmas

    def _values(self, cited: Citation) -> tuple[tuple[Term, Term], ...]:
        """What is put for each variable and function, where that is not itself."""
        found = []
        for name, image in cited.images.items():
            if isinstance(image, Poly):
                found.append((terms.var(name), self.speller.number(image)))
            elif name[:-2] not in QUANTITIES:
                function = self.speller.function(*image)
                found.append((terms.call(name[:-2], *map(terms.var, function.parameters)), function.body))
        return tuple((head, self._named(value)) for head, value in found if head != value)

    def _general(self, cited: Citation) -> Grounds:
        """A theorem that the tactics proved for plain variables: algebra, or a fact worth quoting."""
        used = list(shapes.beneath(cited.source))
        axioms = [each.arguments[0] for each in used if each.rule == "axiom"]
        facts = [
            Fact(textbook.name_of(name))
            for name in axioms
            if not textbook.goes_unsaid(name, self.in_the_model)
        ]
        lemmas = tuple(Cited(each.arguments[0]) for each in used if each.rule == "lemma")
        by_induction = any(each.rule == "induction" for each in used)
        if by_induction and self.unscripted:
            return self._proved_apart(cited)
        if (facts or by_induction) and not any(name[0] == "%" for name in cited.source.formula.free):
            quoted = Speller(self.problem, {}).formula(cited.source.formula)
            if quoted.size <= _LONGEST_FACT:
                return (Fact(quoted, self._values(cited)), *lemmas)
        return _joined([(Move("induction"),) * by_induction, tuple(facts), lemmas])

    def _proved_apart(self, cited: Citation) -> Grounds:
        root = self.blocks[0]
        if cited.source not in root.seen:
            names = sorted(name for name in cited.source.formula.free if not name.endswith("()"))
            apart = Outline(self.problem, self.speller, Hints())
            apart.hypotheses = {}
            root.items += apart.of(reduce(rules.generalize, names, cited.source)).items
            root.seen[cited.source] = (root.items[-1],)
        return root.seen[cited.source]

    def _integrate(self, cited: Citation) -> Grounds:
        found: list[Grounds] = [(Move(textbook.INTEGRATIONS[cited.axiom]),)]
        for condition in cited.conditions:
            general = shapes.conditional(condition) if condition.formula.op == "forall" else None
            if general is not None and self._stated(condition.formula) is None:
                *guards, _ = members("or", body_at(condition.formula, variable(general.names[0])))
                general = replace(
                    general, assumptions=tuple(dict.fromkeys([*map(negation, guards), *general.assumptions]))
                )
                found.append(self._within(general, is_integrand=True)[0])
            elif condition.formula.op == "forall":
                found.append(self._visit(condition))
        return _joined(found)

    def _induct(self, cited: Citation) -> Grounds:
        found: list[Grounds] = [(Move("induction"),)]
        for part, step in map(shapes.induction_step, cited.conditions):
            self.wanted.add(part.formula)
            found.append(self._within(step, splits=0)[0] if step and self.unscripted else self._visit(part))
        return _joined(found)

    # Blocks

    def _within(
        self, general: Conditional, lead: str = "", splits: int | None = None, is_integrand: bool = False
    ) -> tuple[Grounds, Block | None]:
        """The grounds for a theorem that is proved under assumptions, and its block if it needs one."""
        block, core = self._open(general, lead), general.core
        if splits is not None:
            self._conclude(core, splits)
            block = self._close()
            return (block,), block
        # The goal of a case is stated only if the case turns out to need a block.
        grounds = self._visit(core, may_state=not lead and (core.formula in self.wanted or not is_integrand))
        if block.items and not is_integrand and not (len(grounds) == 1 and grounds[0] is block.items[-1]):
            if lead or self._is_brief(core.formula):
                self._state(core, grounds)
        elif not block.items and is_integrand and self._says_something(core.formula):
            self._conclude(core)
        elif not block.items:
            self.blocks.pop()
            local = Split if block.names else ()
            return tuple(
                each for each in grounds if each is not block.opening and not isinstance(each, local)
            ), None
        outside = [each for each in grounds if each is not block.opening and each not in block.items]
        only = block.items[0]
        if not lead and len(block.items) == 1 and isinstance(only, Step):
            whole = self._quantified(only, block)
            return (whole, *outside) if only.theorem is not core else (whole,), None
        block = self._close()
        return (block, *outside) if is_integrand else (block,), block

    def _says_something(self, formula: Node) -> bool:
        """An integrand that is one product of powers has its sign on its face."""
        return formula.op in (">", ">=") and len(side(formula).terms) > 1 and self._is_brief(formula)

    def _split(self, cases: list[tuple[Node, Theorem]], splits: int) -> tuple[Grounds, Block | None]:
        found = [
            self._within(Conditional((), (case,), proof), "Suppose", splits - 1 if splits else None)
            for case, proof in cases
        ]
        grounds = _joined(grounds for grounds, _ in found)
        last = found[1][1] or found[0][1]
        if last is None and not self._is_brief(cases[0][0]):
            return grounds, None
        if last is None:
            condition = self.speller.formula(cases[0][0])
            return (Split(self._named(condition)), *grounds), None
        return (Move("cases"), *grounds), last

    def _choose(self, promise: Theorem, general: Conditional) -> tuple[Grounds, Block | None]:
        exists = self._visit(promise, may_state=False)
        self.speller.learn_case(promise.formula, variable(general.names[0]))
        grounds, block = self._within(general, "Choose {} with", None)
        if block is None or block.opening is None:
            return _joined([exists, grounds]), None
        block.opening.grounds = exists
        return grounds, block


def _is_indicator(formula: Node) -> bool:
    """That the indicator of a condition is 1 or 0 there."""
    return formula.op == "==" and [atom.op for atom in side(formula).atoms] == ["indicator"]


def _is_routine(equation: Theorem) -> bool:
    cited = shapes.citation(equation)
    return cited is not None and textbook.goes_unsaid(cited.axiom)


def _is_telling(fact: Theorem) -> bool:
    """A comparison that is derived, and whose truth the reader cannot see at once."""
    if fact.formula.op not in (">", ">=") or len(products := side(fact.formula).terms) < 2:
        return False
    return fact.rule != "assume" and any(len(m) > 1 or any(atom.op != "var" for atom in m) for m in products)


def _needing_proof(found: Identity) -> list[Node]:
    facts = [f for _, factors in found.products for f in factors if isinstance(f, Theorem)]
    return [
        fact.formula for fact in facts if shapes.is_refutation(shapes.unweakened(fact)) and _is_telling(fact)
    ]


def _turning_points(theorem: Theorem) -> list[Node]:
    """Where a refutation is no single identity: the facts that it brings against the denial."""
    if not shapes.is_refutation(theorem := shapes.unweakened(theorem)) or shapes.case_split(theorem):
        return []
    return [
        fact.formula
        for step in shapes.beneath(theorem.arguments[1])
        if not step.assumptions <= theorem.assumptions
        for fact in premises(step)
        if fact.assumptions <= theorem.assumptions and shapes.citation(fact) is None and _is_telling(fact)
    ]
