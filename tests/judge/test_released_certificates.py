"""The certificates in released/ were written by release 0.1.0."""

import json
from pathlib import Path

import pytest

from verify import Rejected, check, recheck

FOLDER = Path(__file__).with_name("released")


@pytest.mark.parametrize(("name", "verdict"), [("wrong-range", "ill-posed"), ("wrong-premise", "vacuous")])
def test_a_proof_of_a_wrong_verdict_is_rejected(name, verdict):
    with pytest.raises(Rejected, match=f"takes for granted .* is {verdict}"):
        recheck(FOLDER / f"{name}.json")


@pytest.mark.parametrize(
    ("name", "note", "field", "first"),
    [
        ("assumed-range", "also assumes n(t, k) > 0\n", "assumes", "n(t, k) > 0"),
        ("on-the-evaluator", "also rests on the evaluator", "uses_evaluator", "c"),
    ],
)
def test_a_sound_one_is_accepted_and_says_what_it_rests_on(run, name, note, field, first):
    done = run("recheck", FOLDER / f"{name}.json")
    assert done.exit_code == 0 and note in done.stdout
    assert (
        json.loads(run("recheck", FOLDER / f"{name}.json", "--json").stdout)["results"][0][field][0] == first
    )


def test_one_false_part_settles_a_claim_whose_other_parts_are_absent(tmp_path):
    data = json.loads((FOLDER / "on-the-evaluator.json").read_text())
    whole = {"id": "whole", "verdict": "refuted", "parts": ["absent", "statement"]}
    claims = [*data["claims"], *check("x > 0").certificate()["claims"], whole]
    (tmp_path / "whole.json").write_text(json.dumps(data | {"id": "whole", "claims": claims}))
    assert recheck(tmp_path / "whole.json")[-1].verdict == "refuted"
