"""A child process that can always be stopped, and that does not outlive its parent."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from verify.trusted.errors import InputError, VerifyError

_ENDING_SIGNALS = {signal.SIGINT, signal.SIGTERM}
_PR_SET_PDEATHSIG = 1
_NO_MAIN_GUARD = (
    "a worker process could not start. Here each worker imports the main script again, so the script must "
    'be a file that does its work under `if __name__ == "__main__":`'
)


class Died(Exception):
    """The other process is gone. The text says how it ended."""


class Link:
    """One end of the pipe between a parent and its child."""

    def __init__(self, pipe: Connection) -> None:
        self.pipe = pipe

    def send(self, message: Any) -> None:
        data = pack(message)
        with _signals_held():  # half a message would garble the rest
            self.pipe.send_bytes(data)

    def receive(self) -> Any:
        with _signals_held():
            data = self.pipe.recv_bytes()
        return pickle.loads(data)


class Child(Link):
    """A process that runs `serve(link)`. With `fresh`, it shares no threads' state with this one."""

    def __init__(self, serve: Callable[[Link], None], fresh: bool = False) -> None:
        if getattr(multiprocessing.current_process(), "_inheriting", False):
            os._exit(1)  # we are a worker that is running an unguarded script again: the parent explains
        forks = _forks() and not fresh
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        if forks and (highs := getattr(sys.modules.get("highspy"), "Highs", None)):
            highs.resetGlobalScheduler(True)  # the child would inherit a pool whose threads it lacks
        self.pipe, far_end = context.Pipe()
        settings = (os.getpid(), sys.get_int_max_str_digits(), gc.get_threshold())
        self.process = context.Process(
            target=_main, args=(serve if forks else pack(serve), far_end, settings)
        )
        self._awaits_greeting = True
        with _allowed_children(), _signals_held():
            self.process.start()
        far_end.close()
        self._forks = forks

    def receive(self) -> Any:
        """The next message. The first is None, and says that the child is up."""
        try:
            message = super().receive()
        except (EOFError, OSError):
            self.process.join(1)
            code = self.process.exitcode or 0
            if self._awaits_greeting and code > 0 and not self._forks:
                raise InputError(_NO_MAIN_GUARD) from None
            raise Died(signal.strsignal(-code) if code < 0 else f"exit code {code}") from None
        self._awaits_greeting = False
        return message

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def pack(value: Any) -> bytes:
    """Proof scripts are often lambdas, which plain pickle cannot carry."""
    import cloudpickle

    return cloudpickle.dumps(value)


def portable(error: Exception) -> Exception:
    """The error in a form that another process can raise. One that is a bug keeps its traceback."""
    if not isinstance(error, VerifyError):
        error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
    try:
        return pickle.loads(pack(error))
    except Exception:
        return RuntimeError("".join(traceback.format_exception_only(error)))


def _forks() -> bool:
    """Forking is quick and needs no main guard, but it is safe on Linux only."""
    return sys.platform == "linux" and multiprocessing.get_start_method(allow_none=True) != "spawn"


@contextmanager
def _allowed_children() -> Iterator[None]:
    """A daemon, such as a Dask worker, may have no children lest they be orphaned. Ours end with it."""
    process = multiprocessing.current_process()
    daemon, process.daemon = process.daemon, False
    try:
        yield
    finally:
        process.daemon = daemon


@contextmanager
def _signals_held() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING_SIGNALS)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _main(serve: Any, pipe: Connection, settings: tuple[int, int, tuple[int, ...]]) -> None:
    parent, digits, thresholds = settings
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.set_wakeup_fd(-1)  # or a notebook's event loop would take our signals for its own
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _ENDING_SIGNALS)
    _end_with(parent)
    sys.set_int_max_str_digits(digits)
    gc.set_threshold(*thresholds)
    gc.freeze()  # scanning the parent's objects would copy their memory
    link = Link(pipe)
    with suppress(EOFError, ConnectionError):
        link.send(None)
        (pickle.loads(serve) if isinstance(serve, bytes) else serve)(link)


def _end_with(parent: int) -> None:
    if sys.platform == "linux":  # this works even inside a long call to C
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)
    elif (process := multiprocessing.parent_process()) is not None:
        threading.Thread(target=lambda: (process.join(), os._exit(1)), daemon=True).start()
