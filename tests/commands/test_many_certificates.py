"""Many certificates are shared among processes, with the same results as one by one."""

import json
import os

from proofs_check.commands import recheck
from proofs_check.commands.lots import lots
from proofs_check.commands.recheck import FEWEST_TO_SHARE
from verify import check


def test_each_file_keeps_its_own_result(tmp_path, run):
    certificate = check("x^2 >= 0").certificate()
    for number in range(FEWEST_TO_SHARE):
        (tmp_path / f"{number:02}.json").write_text(json.dumps(certificate))
    (tmp_path / "07.json").write_text(json.dumps(certificate).replace("x^2 >= 0", "x^3 >= 0"))
    (tmp_path / "09.json").write_text("{")
    done = run("recheck", str(tmp_path), "--json", "--jobs", 2)
    statuses = [result["status"] for result in json.loads(done.stdout)["results"]]
    assert done.exit_code == 2
    assert {i: status for i, status in enumerate(statuses) if status != "accepted"} == {
        7: "rejected",
        9: "unreadable",
    }


def test_a_file_that_kills_its_worker_costs_no_other(tmp_path, monkeypatch):
    def result(path, *_):
        return os._exit(1) if path.name == "5" else {"file": str(path), "status": "accepted"}

    monkeypatch.setattr(recheck, "_result", result)
    paths = [tmp_path / str(number) for number in range(FEWEST_TO_SHARE)] * 2
    found = [(each["file"], each["status"]) for each in recheck._results(paths, {}, 2)]
    assert found == [(str(path), "unreadable" if path.name == "5" else "accepted") for path in paths]


def test_files_with_the_same_lemmas_stay_together(tmp_path):
    for name in ("ab", "a", "cd", "d"):
        (tmp_path / name).write_text("".join(f'"id":"{letter}"' for letter in name))
    parts = lots(sorted(tmp_path.iterdir()), 2)
    assert [[path.name for path in part] for part in parts] == [["ab", "a"], ["cd", "d"]]
