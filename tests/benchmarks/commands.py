"""Time three commands beside release 0.1.0: python tests/benchmarks/commands.py [--write] [COMMAND...].

The release is unpacked from this repository's history. With --write, the table also replaces that in
docs/commands.md. It takes about three minutes, most of them the release's audit.
"""

import io
import os
import platform
import resource
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

RELEASE = "1270f94"
ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "commands.md"
START, END = "<!-- benchmark -->", "<!-- end of benchmark -->"
# The arguments, the number of runs, and the share of the release's time that is allowed.
RUNS = (
    (("check", "x^2 >= 0"), 5, 0.5),
    (("check", "mu(t+1,k) <= mu(t,k)"), 5, 0.5),
    (("show", "theorem-4.3", "--jobs", "1"), 1, 0.25),
    (("audit", "--jobs", "1"), 1, 0.5),
)


def cpu_seconds(tree, *words):
    """Of a Python process and its children, run on the source in `tree`."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    settings = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    subprocess.run([sys.executable, *words], cwd=tree, env=settings, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def rows(trees, wanted):
    for tree in trees:
        cpu_seconds(tree, "-m", "compileall", "-q", "verify", "proofs_check")
    for words, repeats, target in RUNS:
        if not wanted or words[0] in wanted:
            pairs = [
                [cpu_seconds(tree, "-m", "proofs_check", *words) for tree in trees] for _ in range(repeats)
            ]
            released, today = map(min, zip(*pairs, strict=True))
            shown = " ".join(f"'{word}'" if " " in word else word for word in words)
            yield f"| `{shown}` | {released:.1f} s | {today:.1f} s | {today / released:.2f} | {target} |"


if __name__ == "__main__":
    archive = subprocess.check_output(["git", "archive", RELEASE, "verify", "proofs_check"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        measured = list(rows((folder, ROOT), [word for word in sys.argv[1:] if word != "--write"]))
    report = "\n".join(
        [
            "CPU time of the whole process and its children, the best of up to five runs, on",
            f"{platform.machine()} {platform.system()} with {os.cpu_count()} cores"
            f" and Python {platform.python_version()}.",
            "",
            "| Command | Release 0.1.0 | This version | Ratio | Target |",
            "| --- | ---: | ---: | ---: | ---: |",
            *measured,
        ]
    )
    print(report)
    if "--write" in sys.argv[1:]:
        text = PAGE.read_text()
        PAGE.write_text(f"{text[: text.index(START)]}{START}\n{report}\n{text[text.index(END) :]}")
