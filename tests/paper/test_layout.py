"""Each result is found by its number."""

import pkgutil
from importlib import import_module

import pytest

from proofs_check.catalogue import is_numbered, paper, root


@pytest.mark.parametrize("result", list(filter(is_numbered, paper().claims)))
def test_a_result_and_its_printed_steps_lie_under_its_number(result):
    kind, number = result.split("-")
    name = f"{kind}_{number.replace('.', '_' if number[0].isdigit() else '').lower()}"
    home = import_module(f"proofs_check.paper.{name}")
    folder = getattr(home, "__path__", [])
    statement = import_module(f"{home.__name__}.statement") if folder else home
    assert paper().claims[result] in statement.CLAIMS
    assert statement.__doc__.startswith(f"{kind.title()} {number} (")

    modules = [
        home,
        *(import_module(each.name) for each in pkgutil.walk_packages(folder, f"{home.__name__}.")),
    ]
    listed = {claim for module in modules for claim in getattr(module, "CLAIMS", ())}
    assert {root(claim.id) for claim in listed if claim.kind != "extension"} == {result}
