"""What the judge hands to `prove`. The lemmas load only for a statement that names a quantity."""

from collections.abc import Callable, Iterator
from typing import Any

from verify.prover.core.context import Library
from verify.trusted.language.terms import called
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES


class ModelLibrary(Library):
    def __init__(self, claim_id: str) -> None:
        self.claim_id = claim_id

    def scripts(self, problem: Problem) -> Iterator[Callable[[Any], None] | None]:
        if any(called(term) & QUANTITIES.keys() for term in (problem.conclusion, *problem.given)):
            from verify.library import lemmas, searched

            # A lemma of the library would be proved by citing itself.
            if self.claim_id not in lemmas():
                yield from searched.scripts(problem)
        yield None
