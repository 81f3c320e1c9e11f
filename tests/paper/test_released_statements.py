"""A released certificate opens though the statement under its id has since been mended."""

import json
from dataclasses import replace
from pathlib import Path

from proofs_check import released
from proofs_check.catalogue import paper

RELEASE = Path(__file__).parents[1] / "release" / released.RELEASE
CLAIMS = paper().claims


def certificate(claim):
    return {"claims": [{"id": claim.id, "statement": claim.statement.to_json()}]}


def test_every_released_id_is_on_record():
    assert set(json.loads(released.PATH.read_text())) == set(
        json.loads((RELEASE / "claims.json").read_text())
    )


def test_only_the_released_statement_counts_as_superseded():
    old = CLAIMS["lemma-E.12"]
    mended = {old.id: replace(old, given=[*old.given, "t >= 2"])}
    assert released.superseded(certificate(old), mended) == {old.id}
    assert released.superseded(certificate(old), CLAIMS) == set()
    assert released.superseded(certificate(replace(old, shows="1 <= 2")), mended) == set()


def test_what_is_no_certificate_has_nothing_superseded():
    for data in (None, {"claims": 3}, {"claims": [3, {"id": []}, {"id": "lemma-E.12"}]}):
        assert released.superseded(data, CLAIMS) == set()
