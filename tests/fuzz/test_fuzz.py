"""A quick slice of the fuzzer, and faults planted to show that it can find them."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from verify import Rejected, Statement

from . import allocations, parsers, verdicts
from .running import run_case, shrunk

# For each target: how many cases, and what some of them must have come to.
SLICE = {
    "evaluator": (60, "fails, and the oracle is sure"),
    "scopes": (6, "holds, and the oracle is sure"),
    "kernel": (10, "false, and not proved"),
    "judge": (3, "refuted"),
    "claims": (4, "accepted"),
    "allocations": (2, "accepted"),
    "parsers": (40, "read"),
}


@pytest.mark.parametrize("target", SLICE)
def test_a_seeded_slice_finds_nothing(target):
    (count, outcome), seen = SLICE[target], Counter()
    assert [find for number in range(count) if (find := run_case(f"{target}/0/{number}", seen))] == []
    assert seen[outcome] > 0


def _misreading(change):
    class Misread(Statement):
        from_json = staticmethod(lambda data: change(Statement.from_json(data)))

    return verdicts, "Statement", Misread


def _forgiving(recheck):
    def forgiving(certificate):
        with suppress(Rejected):
            recheck(certificate)

    return forgiving


FAULTS = {
    "evaluator": _misreading(lambda read: replace(read, shows=read.shows.replace(" < ", " <= "))),
    "scopes": _misreading(lambda read: replace(read, shows=read.shows.replace("exists y", "forall y"))),
    "kernel": _misreading(lambda read: replace(read, given=(*read.given, "0 > 1"))),
    "claims": ("verify.trusted.certificate.has_one_case", lambda problem: True),
    "allocations": (allocations, "recheck_allocation", _forgiving(allocations.recheck_allocation)),
    "parsers": (parsers, "parse", lambda text, parse=parsers.parse: parse(text.replace("*", "+"))),
}


@pytest.mark.parametrize("target", FAULTS)
def test_a_planted_fault_is_found(target, monkeypatch):
    monkeypatch.setattr(*FAULTS[target])
    find = next(filter(None, (run_case(f"{target}/planted/{number}", Counter()) for number in range(200))))
    assert not find.is_crash
    if target == "evaluator":
        assert " < " in (shows := shrunk(find).drawn["statement"]["shows"]) and len(shows) < 30
