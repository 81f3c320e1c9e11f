"""Run independent tasks here, on local processes or on a Dask cluster.

Results come back by task number, so they do not depend on who computed them. A worker that dies costs only
the task that it held, which is tried again. Ctrl-C ends the batch and keeps what is finished.
"""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.connection import wait
from typing import Any, Generic, TypeVar

from verify.trusted.errors import InputError, LimitError
from verify.workers.processes import Child, Died, Link, portable
from verify.workers.tasks import Finished, Lost, alone

MAX_JOBS = 256
ATTEMPTS = 3

Task = TypeVar("Task")
Result = TypeVar("Result")


@dataclass
class Batch(Generic[Result]):
    """Finished `results` by task number. `lost` tasks killed each worker that took them."""

    results: dict[int, Result] = field(default_factory=dict)
    lost: list[int] = field(default_factory=list)
    interrupted: bool = False


@dataclass(frozen=True)
class Workers:
    """`jobs` local processes (1 means this one), or a Dask `cluster`: a scheduler's address or a Client."""

    jobs: int = 1
    cluster: Any = None

    def __post_init__(self) -> None:
        if type(self.jobs) is not int or self.jobs < 1:
            raise InputError(f"the number of jobs must be a positive integer, not {self.jobs!r}")
        if self.jobs > MAX_JOBS:
            raise LimitError(f"too many jobs: the limit is {MAX_JOBS}")

    def run(
        self,
        function: Callable[[Task], Result],
        tasks: Sequence[Task],
        on_result: Callable[[int, Result], None] | None = None,
        is_last: Callable[[Result], bool] | None = None,
    ) -> Batch[Result]:
        """Apply `function` to each task, calling `on_result(number, result)` here as each one finishes.

        The batch ends at the lowest-numbered result that `is_last` accepts, as it would on one worker.
        An exception in a task is raised here. Function, tasks and results travel by cloudpickle.
        """
        batch: Batch[Result] = Batch()
        end, first_open = len(tasks), 0
        try:
            with closing(self._finished(function, tasks)) as finished:
                for number, result in finished:
                    if isinstance(result, Lost):
                        batch.lost.append(number)
                    elif number < end:
                        batch.results[number] = result
                        if is_last and is_last(result):
                            end = number + 1
                        if on_result:
                            on_result(number, result)
                    while first_open in batch.results or first_open in batch.lost:
                        first_open += 1
                    if first_open >= end:
                        break
        except KeyboardInterrupt:
            batch.interrupted = True
        batch.results = {n: batch.results[n] for n in sorted(batch.results) if n < end or batch.interrupted}
        batch.lost = sorted(number for number in batch.lost if number < end)
        return batch

    def _finished(self, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Finished:
        if self.cluster is not None:
            from verify.workers.cluster import on_cluster

            yield from on_cluster(self.cluster, function, tasks)
        elif self.jobs > 1:
            yield from _on_processes(self.jobs, function, tasks)
        else:
            yield from enumerate(map(partial(alone, function), tasks))


def _on_processes(jobs: int, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Finished:
    # The standard pools either hang when a worker dies, or fail every running task and cannot be stopped.
    waiting = deque(range(len(tasks)))
    deaths: Counter[int] = Counter()
    holding: dict[Child, int | None] = {}
    try:
        while waiting or any(number is not None for number in holding.values()):
            idle = [child for child, number in holding.items() if number is None]
            while waiting and (idle or len(holding) < jobs):
                child = idle.pop() if idle else Child(partial(_serve, function, tasks))
                holding[child] = waiting.popleft()
                with suppress(OSError):  # a worker that died while idle shows up below
                    child.send(holding[child])
            busy = {child: number for child, number in holding.items() if number is not None}
            ready = wait([child.pipe for child in busy])
            for child, number in busy.items():
                if child.pipe not in ready:
                    continue
                try:
                    if (message := child.receive()) is None:
                        continue
                    holding[child] = None
                except Died:
                    child.stop()
                    del holding[child]
                    deaths[number] += 1
                    if deaths[number] < ATTEMPTS:
                        waiting.appendleft(number)
                        continue
                    message = Lost(), None
                result, error = message
                if error is not None:
                    raise error
                yield number, result
    finally:
        for child in holding:
            child.stop()


def _serve(function: Callable[[Any], Any], tasks: Sequence[Any], link: Link) -> None:
    while True:
        link.pipe.poll(None)
        task = tasks[link.receive()]
        try:
            link.send((function(task), None))
        except Exception as error:
            link.send((None, portable(error)))
