"""Seeded cases, each under a limit of CPU time. A case is named TARGET/SEED/NUMBER, and can be run again."""

import signal
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from verify import InputError

from . import allocations, certificates, parsers, verdicts
from .shrinking import shrink
from .statements import nested_quantifiers

CASE_SECONDS = 10


class Target(NamedTuple):
    draw: Callable
    check: Callable
    share: int  # of the time


TARGETS = {
    "evaluator": Target(verdicts.draw, verdicts.check_evaluator, 18),
    "scopes": Target(partial(verdicts.draw, write=nested_quantifiers), verdicts.check_evaluator, 7),
    "kernel": Target(verdicts.draw, verdicts.check_kernel, 30),
    "judge": Target(verdicts.draw, verdicts.check_judge, 22),
    "claims": Target(certificates.draw, certificates.check, 14),
    "allocations": Target(allocations.draw, allocations.check, 7),
    "parsers": Target(parsers.draw, parsers.check, 5),
}


class Find(NamedTuple):
    case: str
    complaint: str
    drawn: dict | None

    @property
    def is_crash(self):
        return " raises " in self.complaint


class _OutOfTime(BaseException):
    """No handler of errors in the product may swallow it."""


@contextmanager
def _limited(seconds):
    def stop(*_):
        raise _OutOfTime

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def _attempt(step, seen):
    """The step's result, and a complaint if it raised anything but a refusal of its input."""
    try:
        with _limited(CASE_SECONDS):
            return step(), None
    except InputError:
        seen["refused as input"] += 1
    except _OutOfTime:
        seen["out of time"] += 1
    except Exception as error:
        return None, _crash(error)
    return None, None


def _crash(error):
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{Path(place.filename).name}:{place.lineno} raises {type(error).__name__}: {error}"


def examine(target, drawn, seen):
    complaint, crash = _attempt(lambda: TARGETS[target].check(drawn, seen), seen)
    return complaint or crash


def run_case(case, seen):
    target = case.partition("/")[0]
    seen["cases"] += 1
    drawn, crash = _attempt(lambda: TARGETS[target].draw(Random(case)), seen)
    complaint = crash if drawn is None else examine(target, drawn, seen)
    return Find(case, complaint, drawn) if complaint else None


def shrunk(find):
    target = find.case.partition("/")[0]

    def kind(complaint):
        return complaint and complaint.split()[:2]

    if find.drawn is None:
        return find
    drawn = shrink(find.drawn, lambda other: kind(examine(target, other, Counter())) == kind(find.complaint))
    return Find(find.case, examine(target, drawn, Counter()) or find.complaint, drawn)
