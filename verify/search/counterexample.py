"""Search for a counterexample.

A search is a list of chunks, each with its own seed and a fixed amount of work. It ends at the first chunk,
in that order, that finds a witness. So its result depends on the effort and the seed, not on the workers.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count, takewhile
from typing import TYPE_CHECKING

from verify.search.results import SearchResult
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.statements import Instance
from verify.trusted.model.linear import is_linear
from verify.trusted.model.problem import Problem, elaborate
from verify.workers.pool import Workers

if TYPE_CHECKING:
    from verify.search.chunks import Chunk, ChunkResult

CHUNKS_PER_EFFORT = 4
CHUNK_WORK = 200_000
MAX_EFFORT = 100_000


def search(
    problem: Problem,
    effort: float = 1,
    seed: int = 0,
    hints: Iterable[Instance | None] = (),
    *,
    workers: Workers | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> SearchResult:
    """Look for an instance that meets the hypotheses and makes the conclusion false or undefined.

    The cost is proportional to `effort`. `hints` are decided first, and then searched around.
    `progress(done, total)` counts chunks. After Ctrl-C the result holds what was finished, as `interrupted`.
    """
    _require_budget(effort, seed)
    from verify.search.chunks import Chunk
    from verify.search.examples import (  # numpy is loaded only when a search runs
        feasible_start,
        is_plainly_empty,
    )
    from verify.search.merging import MergedChunks

    merged = MergedChunks(problem, seed)
    try:
        examples = tuple(hint for hint in hints if hint is not None and merged.decide(hint).status == "holds")
        # After a premise that is not linear, a case may still be undefined.
        if "fails" not in merged.decided and not is_plainly_empty(
            problem, takewhile(is_linear, problem.premises)
        ):
            total, done = math.ceil(effort * CHUNKS_PER_EFFORT), count(1)
            share = min(1, effort * CHUNKS_PER_EFFORT)
            work, start = math.ceil(share * CHUNK_WORK), feasible_start(problem, f"{seed}", share)
            chunks = [Chunk(problem.statement, f"{seed}/{i}", work, examples, start, i) for i in range(total)]
            batch = (workers or Workers()).run(
                _search_chunk,
                chunks,
                on_result=None if progress is None else lambda *_: progress(next(done), total),
                is_last=lambda result: "fails" in result.decided,
            )
            merged.add(batch)
            if not batch.interrupted:
                merged.confirm(
                    replace(chunks[0], seed=f"{seed}/polish", work=work * min(total, 20) // 5), share
                )
    except KeyboardInterrupt:
        merged.interrupted = True
    return merged.result()


def _search_chunk(chunk: "Chunk") -> "ChunkResult":
    """A long search must not hang on one feasible start, so some later chunks find their own."""
    from verify.search.chunks import search_chunk
    from verify.search.examples import feasible_start

    if chunk.feasible_start and chunk.number >= CHUNKS_PER_EFFORT and chunk.number % 2:
        own = feasible_start(elaborate(chunk.statement), chunk.seed, share=0.5)
        chunk = replace(chunk, feasible_start=own or chunk.feasible_start)
    return search_chunk(chunk)


def find_example(problem: Problem, hints: Iterable[Instance | None] = ()) -> Instance | None:
    """An instance that meets the hypotheses and the conclusion, decided rigorously: a hint, if one does."""
    from verify.search.examples import example_of
    from verify.search.local.sampler import decided

    holding = (hint for hint in hints if hint is not None and decided(problem, hint).status == "holds")
    return next(holding, None) or example_of(problem)


def _require_budget(effort: float, seed: int) -> None:
    if type(effort) not in (int, float) or not effort > 0:
        raise InputError(f"the effort must be a positive number, not {effort!r}")
    if effort > MAX_EFFORT:
        raise LimitError(f"the effort is too large: the limit is {MAX_EFFORT}")
    if type(seed) is not int:
        raise InputError(f"the seed must be an integer, not {seed!r}")
