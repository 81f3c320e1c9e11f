"""One candidate: its choices, the values and members that they give, and its two evaluators."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TypeVar

from verify.search.candidates.choices import Choice, Irrational, as_term
from verify.search.candidates.dependencies import PRIOR, SIGNAL, UTILITY, member
from verify.search.candidates.layout import Layout
from verify.search.candidates.members import LEVELS, prior_text
from verify.search.candidates.space import Space
from verify.search.screen.formulas import Screen
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import Given
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import Term
from verify.trusted.model.priors import Prior
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

Answer = TypeVar("Answer")

EXACT_WORK = 60_000
_COMPUTED_WORK = 10_000  # the evaluator does not count an algorithm's own


@dataclass(eq=False)
class Candidate:
    """`work` is what it has cost beyond the screen's own."""

    space: Space
    layout: Layout
    choices: dict[str, Choice]
    screen: Screen
    values: dict[str, Fraction] = field(default_factory=dict)
    drawn: dict[str, Prior | Term] = field(default_factory=dict)
    work: int = 0
    evaluator: Evaluator | None = None

    @cached_property
    def instance(self) -> Instance:
        problem, hint = self.space.problem, self.space.hint
        values = {name: str(as_term(self.values[name])) for name in problem.variables}
        if hint is not None:
            return Instance(values, hint.functions, hint.prior, hint.signal, hint.utility)
        texts = {name: _text(found) for name, found in self.drawn.items()}
        functions = {name: str(as_term(self.values[name])) for name in self.layout.entries}
        for name, parameters in problem.functions.items():  # a table is 0 at the points that it does not list
            functions[f"{name}({', '.join(parameters)})"] = texts.get(member(name), "0")
        return Instance(values, functions, *map(texts.get, (PRIOR, SIGNAL, UTILITY)))

    @property
    def is_tame(self) -> bool:
        """Whether exact evaluation is likely to be quick. Weights and points in [0, 1] cost little."""
        largest = self.space.largest_tame
        return all(
            isinstance(x, Irrational)
            or (abs(x) <= 1 and span.high is not None)
            or (abs(x) <= largest and x.denominator <= largest)
            or name.endswith(LEVELS)
            or name in self.layout.entries
            for name, (x, span, _) in self.choices.items()
        )

    def spent(self) -> int:
        """The work done since this was last asked."""
        work, self.work, self.screen.work = self.work + self.screen.work, 0, 0
        return work

    def exactly(self, question: Callable[[Evaluator], Answer]) -> Answer:
        """Ask the rigorous evaluator, with the values and members chosen so far."""
        if self.evaluator is None:
            texts = {
                name[1:]: _text(self.drawn[name]) for name in (PRIOR, SIGNAL, UTILITY) if name in self.drawn
            }
            setting = parse_model(replace(self.space.model, **texts))
            own = {name: macro for name, macro in self.screen.functions.items() if name not in QUANTITIES}
            functions = {name: Given(name, elsewhere=macro) for name, macro in own.items()}
            self.evaluator = Evaluator(setting, {}, functions, COMPUTED, max_work=EXACT_WORK)
            self.work += 1_000 + _COMPUTED_WORK * self.space.is_computed
        evaluator, before = self.evaluator, self.evaluator.work
        try:
            for name, x in self.values.items():
                if name not in evaluator.values:
                    evaluator.assign(name, x.term if isinstance(x, Irrational) else x)
            return question(evaluator)
        finally:
            self.work += 100 + min(evaluator.work - before, EXACT_WORK)


@lru_cache(maxsize=512)
def _text(found: Prior | Term) -> str:
    return prior_text(found) if isinstance(found, Prior) else str(found)
