"""Many certificates are shared among processes, with the same results as one by one."""

import json

from proofs_check.commands.sharing import FEWEST_FILES, checked, shares
from verify import check


def test_each_file_keeps_its_own_result(tmp_path, run):
    certificate = check("x^2 >= 0").certificate()
    for number in range(FEWEST_FILES):
        (tmp_path / f"{number:02}.json").write_text(json.dumps(certificate))
    (tmp_path / "07.json").write_text(json.dumps(certificate).replace("x^2 >= 0", "x^3 >= 0"))
    (tmp_path / "09.json").write_text("{")
    done = run("recheck", str(tmp_path), "--json")
    statuses = [result["status"] for result in json.loads(done.stdout)["results"]]
    assert done.exit_code == 2
    assert {i: status for i, status in enumerate(statuses) if status != "accepted"} == {
        7: "rejected",
        9: "unreadable",
    }


def test_results_come_back_in_order(tmp_path):
    paths = [tmp_path / str(number) for number in range(FEWEST_FILES)] * 2
    assert list(checked(lambda path: path.name, paths, 2)) == [path.name for path in paths]


def test_files_with_the_same_lemmas_stay_together(tmp_path):
    for name in ("ab", "a", "cd", "d"):
        (tmp_path / name).write_text("".join(f'"id":"{letter}"' for letter in name))
    parts = shares(sorted(tmp_path.iterdir()), 2)
    assert [[path.name for path in part] for part in parts] == [["ab", "a"], ["cd", "d"]]
