"""Tasks on a Dask cluster."""

import pickle
import sys
import sysconfig
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from queue import Empty, SimpleQueue
from time import monotonic, sleep
from types import ModuleType
from typing import Any

import cloudpickle

from verify.trusted.errors import InputError
from verify.workers.tasks import Finished, Lost, alone

CONNECT_SECONDS = 10
WORKER_SECONDS = 30  # how long a cluster may be without a worker
_TICK_SECONDS = 1
_OUR_PACKAGES = ("verify", "proofs_check")
_PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


def on_cluster(cluster: Any, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Finished:
    with _connected(cluster) as client:
        from distributed import KilledWorker

        roll = _Roll(client)
        while not roll.call():
            sleep(_TICK_SECONDS / 5)
        with _own_modules_by_value():
            packed = [cloudpickle.dumps((function, task)) for task in tasks]
        numbers: dict[Any, int] = {}
        done: SimpleQueue[Any] = SimpleQueue()
        try:
            for number, data in enumerate(packed):
                future = client.submit(
                    _work, data, sys.get_int_max_str_digits(), pure=False, priority=-number
                )
                numbers[future] = number
                future.add_done_callback(done.put)
            while numbers:
                try:
                    future = done.get(timeout=_TICK_SECONDS)
                except Empty:
                    roll.call()
                    continue
                try:
                    result = pickle.loads(future.result(timeout=WORKER_SECONDS))
                except KilledWorker:
                    result = Lost()
                except ImportError as error:
                    raise InputError(f"a Dask worker lacks a package: {error}. Install it there") from None
                except Exception:
                    if future.status == "error":
                        raise
                    roll.call()
                    raise InputError(f"the Dask cluster at {roll.address} dropped a task") from None
                yield numbers.pop(future), result
        finally:
            if client.status == "running":
                client.cancel(list(numbers))


@contextmanager
def _connected(cluster: Any) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a cluster needs Dask: install cost-of-waiting[cluster]") from None
    if isinstance(cluster, Client):
        yield cluster
        return
    try:
        client = Client(cluster, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {cluster}: {error}") from None
    try:
        yield client
    finally:
        client.close()


class _Roll:
    """The cluster's workers. Each is asked once which Python it runs."""

    def __init__(self, client: Any) -> None:
        self.client, self.address = client, getattr(client.scheduler, "address", "its address")
        self.fit: set[str] = set()
        self.last_seen = monotonic()

    def call(self) -> bool:
        """Whether any worker is present. InputError if one is unfit, or if there has long been none."""
        try:
            if self.client.status != "running":
                raise OSError("the connection is closed")
            present = set(self.client.nthreads())
        except (OSError, RuntimeError) as error:
            raise InputError(f"lost the Dask scheduler at {self.address}: {error}") from None
        if present - self.fit:
            for worker, about in self.client.get_versions()["workers"].items():
                _require_our_python(worker, about.get("host", {}).get("python", _PYTHON))
            self.fit |= present
        if present:
            self.last_seen = monotonic()
        elif monotonic() - self.last_seen > WORKER_SECONDS:
            raise InputError(
                f"the Dask cluster at {self.address} has had no workers for {WORKER_SECONDS:g} s: "
                f"start one with `dask worker {self.address}`"
            )
        return bool(present)


def _require_our_python(worker: str, version: str) -> None:
    """Pickled code crashes any other."""
    if (theirs := ".".join(version.split(".")[:2])) != _PYTHON:
        raise InputError(f"the worker {worker} runs Python {theirs}, and this is {_PYTHON}: they must agree")


@contextmanager
def _own_modules_by_value() -> Iterator[None]:
    """A worker cannot import a user's own files, such as a claims file's neighbour, so their code is sent."""
    installed = [Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib")]

    def is_own(name: str, module: Any) -> bool:
        file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
        if not (isinstance(file, str) and file.endswith(".py") and module.__name__ == name):
            return False
        if name.partition(".")[0] in _OUR_PACKAGES or {"site-packages", "dist-packages"} & {
            *Path(file).parts
        }:
            return False
        return not any(map(Path(file).resolve().is_relative_to, installed))

    known = cloudpickle.list_registry_pickle_by_value()
    own = [module for name, module in list(sys.modules.items()) if name not in known and is_own(name, module)]
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)


def _work(data: bytes, digits: int) -> bytes:
    def run(data: bytes) -> bytes:
        before = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(digits)
        try:
            function, task = pickle.loads(data)
            return cloudpickle.dumps(function(task))
        finally:
            sys.set_int_max_str_digits(before)

    return alone(run, data)
