"""Search for a counterexample."""

from collections.abc import Callable, Iterable

from verify.logic.claims import Instance
from verify.model.problem import Problem
from verify.search.results import SearchResult
from verify.search.workers import Workers


def search(
    problem: Problem,
    effort: int = 1,
    seed: int = 0,
    hints: Iterable[Instance | None] = (),
    *,
    workers: Workers | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> SearchResult:
    """Decide the hints."""
    from verify.numeric.decide import decide

    found = {decide(problem, hint).status: hint for hint in (Instance(), *hints) if hint is not None}
    admissible = len(found.keys() & {"fails", "undefined", "holds"})
    return SearchResult(found.get("fails"), found.get("undefined"), found.get("holds"), admissible, seed=seed)


def find_example(problem: Problem, hints: Iterable[Instance | None] = ()) -> Instance | None:
    return search(problem, hints=hints).example
