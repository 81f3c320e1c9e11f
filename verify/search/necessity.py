"""Is this hypothesis needed? Drop each in turn, and search."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from verify.search.counterexample import search
from verify.search.results import SearchResult
from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse_formula
from verify.trusted.language.statements import Statement
from verify.trusted.language.terms import COMPARISONS, called, conjuncts
from verify.trusted.model.problem import elaborate
from verify.workers.pool import Workers

# Each class, with the next wider one and the condition that is thereby dropped.
_WIDER = {
    "prior": {
        "g-decaying": ("non-increasing", "the density falls no faster than G allows"),
        "non-increasing": ("any-density", "the density is non-increasing"),
        "any-density": ("any", "the prior has a density"),
        "atomless": ("any", "the prior has no atoms"),
    },
    "signal": {
        "concave": ("increasing", "the signal is concave, from 0 to 1"),
        "increasing": ("any", "the signal is non-decreasing"),
    },
    "utility": {
        "decaying": ("standard", "the utility is decaying"),
        "standard": ("monotone", "the utility is concave, and 0 at p = 0"),
        "monotone": ("increasing", "the utility is non-increasing in t"),
        "increasing": ("any", "the utility is non-decreasing in p"),
    },
}


@dataclass(frozen=True)
class Necessity:
    """A search of the statement `without` one hypothesis. Finding nothing does not prove that it can go."""

    hypothesis: str
    without: Statement
    result: SearchResult

    @property
    def needed(self) -> bool:
        return self.result.witness is not None or self.result.undefined_at is not None


def weakenings(statement: Statement) -> Iterator[tuple[str, Statement]]:
    """The statement without each conjunct of its hypotheses, and with each class of its model one step wider.

    The ranges that quantities bring, such as k <= t, are part of their meaning and stay.
    """
    for index, text in enumerate(statement.given):
        parts = conjuncts(parse_formula(text))
        before, after = statement.given[:index], statement.given[index + 1 :]
        for part in dict.fromkeys(parts):
            kept = tuple(str(other) for other in parts if other != part)
            yield str(part), replace(statement, given=(*before, *kept, *after))
    setting = elaborate(statement).setting
    for option, wider in _WIDER.items():
        member = getattr(setting, option)
        if member.family in wider:
            family, dropped = wider[member.family]
            # The ranges of the class's parameters, such as G >= 0, are no part of the question.
            kept = tuple(
                str(h) for h in member.hypotheses if h.free - {"T"} and h.op in COMPARISONS and not called(h)
            )
            model = replace(statement.model, **{option: family})
            yield dropped, replace(statement, model=model, given=statement.given + kept)


def needed_hypotheses(
    statement: Statement,
    effort: float = 1,
    seed: int = 0,
    *,
    workers: Workers | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Necessity]:
    """One answer for each hypothesis. After Ctrl-C, those that were reached; the last is `interrupted`."""
    questions = [(hypothesis, weaker) for hypothesis, weaker in weakenings(statement) if _is_readable(weaker)]
    answers: list[Necessity] = []
    for hypothesis, weaker in questions:
        answers.append(
            Necessity(hypothesis, weaker, search(elaborate(weaker), effort, seed, workers=workers))
        )
        if answers[-1].result.interrupted:
            break
        if progress:
            progress(len(answers), len(questions))
    return answers


def _is_readable(statement: Statement) -> bool:
    """A statement about the density, for one, means nothing once the prior need not have one."""
    try:
        elaborate(statement)
    except InputError:
        return False
    return True
