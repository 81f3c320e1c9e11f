"""What the judge hands to `prove`. The lemmas load only for a statement that names a quantity."""

from collections.abc import Callable, Iterator
from typing import Any

from verify.library import lemmas
from verify.prover.core.context import Library
from verify.trusted.language.terms import called
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES


class ModelLibrary(Library):
    def __init__(self, claim_id: str) -> None:
        self.claim_id = claim_id

    def _applies(self, problem: Problem) -> bool:
        """Not to a lemma of the library, which would be proved by citing itself."""
        named = any(called(term) & QUANTITIES.keys() for term in (problem.conclusion, *problem.given))
        return named and self.claim_id not in lemmas()

    def scripts(self, problem: Problem) -> Iterator[Callable[[Any], None] | None]:
        if self._applies(problem):
            from verify.library import searched

            yield from searched.scripts(problem)
        yield None

    def advice(self, problem: Problem) -> str:
        if not self._applies(problem):
            return ""
        from verify.library import searched

        found = "".join(f"\n    {claim.id}: {claim.shows}" for claim in searched.nearest(problem))
        return found and f"the nearest lemmas, for a script to cite with verify.library.lemma(ID):{found}"
