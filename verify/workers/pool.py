"""Run independent tasks here, on local processes or on a Dask cluster.

Results come back by task number, so they do not depend on who computed them. A worker that dies costs only
the task that it held, which is tried again. Ctrl-C ends the batch and keeps what is finished.
"""

from __future__ import annotations

import multiprocessing
import signal
import sys
from collections import Counter, deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

from verify.trusted.errors import InputError, LimitError

MAX_JOBS = 256
ATTEMPTS = 3
CONNECT_SECONDS = 10

Task = TypeVar("Task")
Result = TypeVar("Result")
Finished = Generator[tuple[int, Any], None, None]


class _Lost:
    """Stands for the result of a task that killed every worker that took it."""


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
        An exception in a task is raised here. Function, tasks and results must be picklable.
        """
        batch: Batch[Result] = Batch()
        end, first_open = len(tasks), 0
        try:
            with closing(self._finished(function, tasks)) as finished:
                for number, result in finished:
                    if isinstance(result, _Lost):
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
            yield from _on_cluster(self.cluster, function, tasks)
        elif self.jobs > 1:
            yield from _on_processes(self.jobs, function, tasks)
        else:
            yield from enumerate(map(function, tasks))


def _on_processes(jobs: int, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Finished:
    # The standard pools either hang when a worker dies, or fail every running task and cannot be stopped.
    # Forking spares a notebook or a script the `__main__` guard.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    waiting = deque(range(len(tasks)))
    deaths: Counter[int] = Counter()
    processes: dict[Connection, Any] = {}
    busy: dict[Connection, int] = {}

    def retire(pipe: Connection) -> None:
        process = processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()

    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                pipe = next((pipe for pipe in processes if pipe not in busy), None)
                if pipe is None:
                    pipe, far_end = context.Pipe()
                    process = context.Process(
                        target=_serve, args=(function, far_end, [pipe, *processes]), daemon=True
                    )
                    process.start()
                    processes[pipe] = process
                    far_end.close()
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # a worker that died while idle shows up below
                    pipe.send(tasks[busy[pipe]])
            ready = wait(list(busy))
            for pipe in [pipe for pipe in busy if pipe in ready]:
                number = busy.pop(pipe)
                try:
                    result, error = pipe.recv()
                except (EOFError, OSError):
                    retire(pipe)
                    deaths[number] += 1
                    if deaths[number] < ATTEMPTS:
                        waiting.appendleft(number)
                        continue
                    result, error = _Lost(), None
                if error is not None:
                    raise error
                yield number, result
    finally:
        for pipe in list(processes):
            retire(pipe)


def _serve(function: Callable[[Any], Any], pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    for other in inherited:  # or this worker would outlive a parent that is killed
        other.close()
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                pipe.send((function(task), None))
            except Exception as error:
                pipe.send((None, error))


def _on_cluster(cluster: Any, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Finished:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError("a cluster needs Dask: install cost-of-waiting[cluster]") from None
    try:
        given = isinstance(cluster, Client)
        client = cluster if given else Client(cluster, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {cluster}: {error}") from None
    numbers: dict[Any, int] = {}
    try:
        for number, task in enumerate(tasks):
            numbers[client.submit(function, task, pure=False, priority=-number)] = number
        for future in as_completed(list(numbers), loop=client.loop):
            try:
                result = future.result()
            except KilledWorker:
                result = _Lost()
            yield numbers.pop(future), result
    finally:
        client.cancel(list(numbers))
        if not given:
            client.close()
