"""Each claim is a test, which passes when the computed verdict is the expected one.

Claims are collected from files named claims*.py or *_claims.py, and from any other file that is named on the
command line. An ordinary test module offers only its list CLAIMS.

Pytest loads this module in every run of every project, so it loads nothing else of ours until a collected
module has done so itself.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

_FILE_PATTERNS = ("claims*.py", "*_claims.py")
_IMPORTS_OURS = re.compile(rb"^\s*(from|import)\s+(verify|proofs_check)\b", re.MULTILINE)
_OLDEST_PYTEST = 7  # an older one would refuse our hooks, and with them the whole run


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("proofs-check")
    group.addoption("--claims-effort", type=int, default=1, metavar="N", help="Search N times as long.")
    group.addoption("--claims-seed", type=int, default=0, metavar="N", help="The seed of each search.")
    group.addoption("--claims-jobs", type=int, default=1, metavar="N", help="The number of worker processes.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: a claim that proofs-check judges")
    if getattr(pytest, "version_tuple", (0,))[0] >= _OLDEST_PYTEST:
        config.pluginmanager.register(_Collection())


class _Collection:
    @pytest.hookimpl(hookwrapper=True)
    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> Generator[None, Any, None]:
        outcome = yield
        if outcome.excinfo or any(map(_is_python_module, outcome.get_result())):
            return
        if any(map(file_path.match, _FILE_PATTERNS)) and _states_claims(file_path):
            outcome.get_result().append(pytest.Module.from_parent(parent, path=file_path))

    @pytest.hookimpl(hookwrapper=True)
    def pytest_make_collect_report(self, collector: pytest.Module) -> Generator[None, Any, None]:
        outcome = yield
        # No module can hold a Claim before that class is loaded.
        if outcome.excinfo or not _is_python_module(collector) or "verify.claims.claim" not in sys.modules:
            return
        if outcome.get_result().passed:
            from proofs_check.pytest_claims import with_claims

            outcome.force_result(with_claims(collector, outcome.get_result()))


def _is_python_module(collector: object) -> bool:
    """The collectors of doctests pass for modules too, even that of a text file."""
    return isinstance(collector, pytest.Module) and not any(
        "doctest" in kind.__name__.lower() for kind in type(collector).__mro__
    )


def _states_claims(path: Path) -> bool:
    """Another project's claims.py is none of our business."""
    try:
        text = path.read_bytes()
    except OSError:
        return False
    return (b"Claim(" in text or b"CLAIMS" in text) and _IMPORTS_OURS.search(text) is not None
