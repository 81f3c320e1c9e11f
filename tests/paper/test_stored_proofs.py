"""Stored proofs are read one at a time, and only while they fit."""

import json
import lzma

from proofs_check import stored_proofs as store
from proofs_check.catalogue import Catalogue, paper
from verify.judge.stored import match
from verify.library.proof_files import LIBRARY_PROOFS, write_proofs

ENTRIES = json.loads(lzma.decompress(store.PATH.read_bytes()))


def test_reading_on_demand_gives_what_reading_both_files_whole_does():
    whole = match(ENTRIES | json.loads(lzma.decompress(LIBRARY_PROOFS.read_bytes())), paper().claims)
    assert {"theorem-4.3", "library/tails-fall"} <= whole.keys()
    assert dict(store.stored_proofs()) == whole


def test_a_files_own_claim_has_no_stored_proof():
    proofs = store.proofs_for(Catalogue({"lemma-E.12": paper().claims["lemma-E.12"]}))
    assert "lemma-E.12" not in proofs
    assert "theorem-4.3" in proofs


def test_a_stale_entry_or_a_missing_file_gives_no_proof(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "PATH", tmp_path / "proofs.xz")
    monkeypatch.setattr(store, "LIBRARY_PROOFS", tmp_path / "library.xz")
    assert not store.stored_proofs()
    write_proofs(store.PATH, [ENTRIES["theorem-4.3"] | {"id": "lemma-E.12"}, ENTRIES["theorem-4.3"]])
    assert list(store.stored_proofs()) == ["theorem-4.3"]
