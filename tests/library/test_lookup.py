"""The library lists all its lemmas, finds each by name, and stands without the paper."""

import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from verify import Claim, InputError, Model, check, library


def test_every_claim_of_every_module_is_listed_once():
    names = [each.name for each in pkgutil.walk_packages(library.__path__, "verify.library.")]
    modules = list(map(import_module, names))
    defined = {value for module in modules for value in vars(module).values() if isinstance(value, Claim)}
    listed = [claim for module in modules for claim in getattr(module, "CLAIMS", ())]
    assert defined <= set(listed) == set(library.lemmas().values())
    assert len(listed) == len(library.lemmas())


def test_every_lemma_is_found_by_its_id():
    assert all(library.lemma(name) is claim for name, claim in library.lemmas().items())


@pytest.mark.parametrize("name", ["tails-fall", "tails_fall", "Tails fall"])
def test_a_lemma_is_found_by_its_name(name):
    assert library.lemma(name).id == "library/tails-fall"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("thresholds", "choose staircase/thresholds or stopping/thresholds"),
        ("tail-fall", "did you mean .*library/tails-fall"),
        ("", r"lemmas\(\) lists them"),
        (None, "named by text"),
    ],
)
def test_a_bad_name_is_refused_with_advice(name, message):
    with pytest.raises(InputError, match=message):
        library.lemma(name)


def test_a_users_proof_cites_a_lemma():
    rises = library.lemma("utility-rises-with-the-count")

    def script(proof):
        proof.done([proof.use(rises), proof.use(rises, k="k + 1")])

    model = Model(signal="increasing", utility="increasing")
    finding = check(Claim("mine", "U(t, k + 2) >= U(t, k)", ["n(t, k + 1) > 0"], model, proof=script))
    assert finding.verdict == "proved"
    assert rises.id in finding.rests_on


def test_the_lemmas_load_on_first_use_and_without_the_paper():
    code = """
import sys
import verify.library
assert not any(name.startswith("verify.library.") for name in sys.modules)
assert verify.library.lemmas() and "proofs_check" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_library_does_not_know_the_papers_numbering():
    number = re.compile(r"(theorem|lemma|proposition|section|assumption)s?[ -]\w\.\d", re.IGNORECASE)
    files = Path(library.__file__).parent.rglob("*.py")
    assert [path.name for path in files if number.search(path.read_text())] == []
