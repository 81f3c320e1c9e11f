"""Each theorem that the moves cite is proved from the axioms, and is the one that its text states."""

import pkgutil
from importlib import import_module

import pytest

import verify.prover
from verify.prover.analysis.theorems import General
from verify.prover.core.context import Library
from verify.prover.core.export import exported
from verify.prover.planning.goals import empty_context
from verify.trusted.kernel.replay import Replay
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse


def theorems_in(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from theorems_in(item)
    elif isinstance(value, General):
        yield value


THEOREMS = {
    theorem.text: theorem
    for module in pkgutil.walk_packages(verify.prover.__path__, "verify.prover.")
    for name, value in vars(import_module(module.name)).items()
    if name.isupper()
    for theorem in theorems_in(value)
}


def test_the_theorems_are_found():
    assert len(THEOREMS) > 40


@pytest.mark.parametrize("text", THEOREMS)
def test_a_general_theorem(text):
    found = Replay(exported(THEOREMS[text].theorem(empty_context(0, Library()).session))).conclusion
    assert (found.formula, found.assumptions) == (translate(parse(text)), frozenset())
