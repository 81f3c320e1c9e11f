"""Numbering an outline, and putting its reasons into words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from verify.exposition.hints import Hints
from verify.exposition.lines import Lemma, Line, Lines, Piece, Role, gap_of
from verify.exposition.polynomials import added, times
from verify.exposition.spelling import WEIGHT, weight_definition
from verify.exposition.steps import (
    THE_MODEL,
    Block,
    Cited,
    Equation,
    Fact,
    Gap,
    Grounds,
    Hypothesis,
    Move,
    Split,
    Step,
)
from verify.trusted.kernel.formulas import FALSE, TRUE
from verify.trusted.language import terms
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, apply, call, var
from verify.trusted.model.problem import Problem

_LONGEST_GAP = 12  # symbols in a gap that is written out, where it could be referred to
_LONGEST_EQUATION = 90
_LONGEST_QUOTE = 24
_MOST_HYPOTHESES = 4
_SHORT_EQUATION = 45


class Writing:
    def __init__(self, whole: Block) -> None:
        self.steps: list[tuple[Step, int]] = []
        self.quoted: set[Fact] = set()  # a formula of general mathematics is quoted once
        self.runs: dict[Step | Block, Lines] = {}
        self.goal = whole.items[-1].theorem.formula  # type: ignore[union-attr]
        self._place(whole.items, 0)

    def _place(self, items: Sequence[Step | Block], depth: int) -> None:
        last = items[-1]
        if isinstance(last, Step) and len(items) > 1 and items[-2] is last.last_case:
            self._place_last_case(items, last, depth)
            return
        for item in items:
            self._place_one(item, depth)

    def _place_last_case(self, items: Sequence[Step | Block], last: Step, depth: int) -> None:
        """The rest of a block that is spent on one case needs no indenting, and no second conclusion."""
        block = last.last_case
        assert block is not None and block.opening is not None
        for item in items[:-2]:
            self._place_one(item, depth)
        if Move("cases") in last.grounds:
            others = tuple(each for each in last.grounds if each not in (block, Move("cases")))
            is_second = any(isinstance(each, Block) and each in items for each in others)
            block.opening.lead = "Suppose instead" if is_second else "We may assume"
            block.opening.grounds = (Move("otherwise"), *others)
        self._place_one(block, depth, indent=0)
        self.runs[last] = Lines(len(self.steps), len(self.steps))

    def _place_one(self, item: Step | Block, depth: int, indent: int = 1) -> None:
        first = len(self.steps) + 1
        if (
            isinstance(item, Step)
            and self.steps
            and _are_alike(self.steps[-1][0], item)
            and self.steps[-1][1] == depth
        ):
            earlier, first = self.steps[-1][0], first - 1
            self.steps[-1] = replace(earlier, formula=apply("and", earlier.formula, item.formula)), depth
        elif isinstance(item, Step):
            self.steps.append((item, depth))
        elif item.opening is None or item.opening.theorem.formula == TRUE:
            self._place(item.items, depth)  # a variable that is fixed with no condition needs no line
        else:
            self._place_one(item.opening, depth)
            self._place(item.items, depth + indent)
        self.runs[item] = Lines(first, len(self.steps))

    def lines(self) -> Iterator[Line]:
        for number, (step, depth) in enumerate(self.steps, 1):
            role = Role.ASSUMPTION if step.lead else Role.STEP
            reason = self._reason(step) if step.grounds or not step.lead else []
            is_claim = step.theorem.formula == self.goal != FALSE and not step.lead
            yield Line(role, number, depth, step.lead, step.formula, _fused(reason), is_claim)

    def _reason(self, step: Step) -> list[Piece]:
        grounds = step.grounds
        if step.theorem.formula != FALSE:
            grounds = tuple(
                g
                for g in grounds
                if not (isinstance(g, Hypothesis) and g.in_the_model and _is_range(g.formula))
            )
        moves = [each.name for each in grounds if isinstance(each, Move)]
        sources = self._sources(grounds)
        authorities = [_lemma(each) for each in grounds if isinstance(each, Cited)]
        facts = [each for each in grounds if isinstance(each, Fact) and each not in self.quoted]
        self.quoted.update(each for each in facts if isinstance(each.name, Term))
        authorities += [_fact(each) for each in facts if each != THE_MODEL or len(grounds) == 1]
        clauses: list[list[Piece]] = []
        if "integrating" in moves or "summing" in moves:
            word = "integrating" if "integrating" in moves else "summing"
            pointwise = [each for each in grounds if _is_pointwise(each)]
            sources = self._sources(tuple(each for each in grounds if each not in pointwise))
            kind = "integrands" if word == "integrating" else "terms"
            clauses.append(
                [f"{word} ", *_listed(self._sources(tuple(pointwise)))]
                if pointwise
                else [f"comparing the {kind}"]
            )
        clauses += [[text] for move, text in _MOVES.items() if move in moves]
        if splits := [each.condition for each in grounds if isinstance(each, Split)]:
            is_short = len(splits) <= 2 and all(each.size <= _LONGEST_QUOTE for each in splits)
            if is_short and step.equation is None:
                clauses.append(["by cases on ", *_listed([[each] for each in splits])])
        if authorities:
            clauses.append(["by ", *_listed(authorities)])
        if sources:
            is_refuted = any(isinstance(each, Block) and _ends_absurd(each) for each in grounds[:1])
            clauses.append(["with " if clauses else "by " if is_refuted else "from ", *_listed(sources)])
        if "otherwise" in moves:
            opening = "the other case follows " if clauses else "the other case is immediate"
            return [opening, *_separated(clauses)]
        if step.equation is not None:
            clauses.append(self._equation(step.equation))
        if not any(clauses) and _is_product(step.formula):
            return ["from the signs of the factors"]
        if not any(clauses):
            is_range = step.formula.op != "==" and step.formula.size <= _LONGEST_GAP
            return ["from the ranges of the variables" if is_range else "by the definitions and algebra"]
        return _separated(clauses)

    def _sources(self, grounds: Grounds) -> list[list[Piece]]:
        runs = {self.runs[each] for each in grounds if isinstance(each, Step | Block)}
        runs -= {
            run
            for run in runs
            for other in runs
            if other != run and other.first <= run.first <= run.last <= other.last
        }
        found: list[list[Piece]] = [[run] for run in sorted(runs, key=lambda run: run.first)]
        given = [each.formula for each in grounds if isinstance(each, Hypothesis)]
        if len(grounds) - len(given) > 1 or any(isinstance(each, Cited) for each in grounds):
            given = [each for each in given if not _is_range(each)]
        if len(given) > _MOST_HYPOTHESES or any(
            each.size > _LONGEST_QUOTE or each.op in terms.BINDERS for each in given
        ):
            return [*found, ["the hypotheses"]]
        return found + [[each] for each in sorted(given, key=str)]

    def _equation(self, equation: Equation) -> list[Piece]:
        is_short = (
            sum(gap.written.size for _, gaps in equation.left + equation.right for gap in gaps)
            <= _SHORT_EQUATION
        )

        def written(gap: Gap) -> Term:
            if is_short or gap.step is None or gap.step not in self.runs or gap.written.size <= _LONGEST_GAP:
                return gap.written
            return gap_of(self.runs[gap.step].last)

        def summed(products: list[tuple[fmpq, list[Gap]]]) -> Term:
            ordered = [(scale, sorted(map(written, gaps), key=_place)) for scale, gaps in products]
            return added([(scale > 0, times(abs(scale), gaps)) for scale, gaps in ordered], bracketed=True)

        left, right = summed(equation.left), summed(equation.right)
        if left.size + right.size <= _LONGEST_EQUATION:
            return ["since ", apply("==", left, right)] if left != right else []
        if len(equation.right) < 3:
            return []
        return [f"since the difference of the sides expands into {len(equation.right)} non-negative terms"]


_MOVES = {"cases": "by cases", "induction": "by induction", "differentiating": "differentiating"}


def _place(factor: Term) -> tuple[bool, bool, bool]:
    return factor.name.startswith("["), factor.op in ("+", "-"), factor.op != "var"


def _are_alike(first: Step, second: Step) -> bool:
    """Integrals that are equal because their integrands are can share a line."""
    is_plain = first.grounds == second.grounds == (Move("integrating"),)
    return (
        is_plain
        and first.theorem.formula.op == second.theorem.formula.op == "=="
        and first.theorem.rule == "resolve" == second.theorem.rule
    )


def _is_pointwise(ground: object) -> bool:
    return (
        bool(ground.names)
        if isinstance(ground, Block)
        else isinstance(ground, Step) and ground.formula.op.startswith("forall")
    )


def _is_product(formula: Term) -> bool:
    while formula.op.startswith("forall") or formula.op == "implies":
        formula = formula.args[formula.op == "implies"]
    return formula.op in (">", ">=") and formula.args[0].op in ("*", "^") and formula.args[1] == terms.ZERO


def _ends_absurd(block: Block) -> bool:
    return isinstance(last := block.items[-1], Step) and last.theorem.formula == FALSE


def _is_range(formula: Term) -> bool:
    return formula.op in terms.COMPARISONS - {"=="} and all(arg.op in ("var", "num") for arg in formula.args)


def _lemma(cited: Cited) -> list[Piece]:
    return [Lemma(cited.id), *_values(cited.values)]


def _fact(fact: Fact) -> list[Piece]:
    return (
        [fact.name]
        if isinstance(fact.name, str)
        else ["the standard fact that ", fact.name, *_values(fact.values)]
    )


def _values(values: Sequence[tuple[Term, Term]]) -> list[Piece]:
    if not values or sum(value.size for _, value in values) > _LONGEST_QUOTE:
        return []
    return [" (", *_separated([[value, " for ", name] for name, value in values]), ")"]


def _separated(parts: Sequence[list[Piece]]) -> list[Piece]:
    return [piece for part in parts if part for piece in (", ", *part)][1:]


def _listed(parts: Sequence[list[Piece]]) -> list[Piece]:
    return [*_separated(parts[:-1]), " and ", *parts[-1]] if len(parts) > 1 else parts[0]


def _fused(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    fused: list[Piece] = []
    for piece in pieces:
        if fused and isinstance(piece, str) and isinstance(fused[-1], str):
            fused[-1] += piece
        else:
            fused.append(piece)
    return tuple(fused)


def with_definitions(
    lines: Sequence[Line], problem: Problem, hints: Hints, invented: Mapping[str, Macro]
) -> Iterator[Line]:
    """Each abbreviation, just before its first use."""
    definitions = hints.definitions | {
        name: (macro.parameters, macro.body) for name, macro in invented.items()
    }
    waiting = {
        name: (
            Role.DEFINITION,
            apply("==", call(name, *map(var, parameters)) if parameters else var(name), body),
        )
        for name, (parameters, body) in definitions.items()
    }
    if WEIGHT not in {*hints.macros, *problem.functions, *problem.variables}:
        weight = weight_definition(problem)
        head = call(WEIGHT, *map(var, weight.parameters))
        waiting[WEIGHT] = Role.NOTATION, apply("==", head, weight.body)
        waiting["h"] = Role.NOTATION, parse(f"h(f(p), t, k) == expect({WEIGHT}(t, k, p)*f(p))")

    def needed(term: Term, line: Line) -> Iterator[Line]:
        for part in terms.subterms(term):
            if part.op in ("var", "call") and part.name in waiting:
                role, definition = waiting.pop(part.name)
                yield from needed(definition.args[1], line)
                yield replace(
                    line, role=role, number=None, lead="Write", formula=definition, reason=(), is_claim=False
                )

    for line in lines:
        for term in (line.formula, *(piece for piece in line.reason if isinstance(piece, Term))):
            yield from needed(term, line)
        yield line
