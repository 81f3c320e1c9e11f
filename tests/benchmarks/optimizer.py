"""Time every allocation method side by side: python tests/benchmarks/optimizer.py [--write].

With --write, the tables also replace those in docs/optimizer.md. It takes about two minutes.
"""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
import tracemalloc
from importlib.metadata import version
from pathlib import Path
from unittest.mock import patch

from verify.allocate import allocate
from verify.allocate.floats import linear

PRIORS = {"NELS": "beta(0.028,0.35)", "Beta(0.5,50)": "beta(0.5,50)"}
BUDGET = "10%"
PAGE = Path(__file__).parents[2] / "docs" / "optimizer.md"
START, END = "<!-- benchmark -->", "<!-- end of benchmark -->"
# A small parent keeps this process's own memory out of the command's peak.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print([used.ru_utime + used.ru_stime, used.ru_maxrss])
"""


def best_of(repeats, work):
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def whole_process(*words):
    """Seconds and peak megabytes of one command."""
    command = [sys.executable, "-c", LAUNCHER, sys.executable, "-m", "proofs_check", *map(str, words)]
    seconds, peak = min(json.loads(subprocess.check_output(command)) for _ in range(2))
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def allocated_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def measure(prior, folder):
    """Seconds by row of the table, and the figure for each target."""
    from verify.trusted.allocation.certificate import recheck_allocation

    def timed(repeats, horizon, **how):
        return best_of(repeats, lambda: allocate(prior, horizon, BUDGET, **how))

    def certified():
        best = allocate(prior, 200, BUDGET, exact=True)
        best.save(folder / "best.json")
        return best

    short = {method: timed(n, 10, method=method) for method, n in (("paper", 1), ("lp", 5), ("fast", 50))}
    long = {"fast": timed(200, 200), "lp": timed(1, 200, method="lp"), "exact": best_of(2, certified)}
    for found in (short, long):
        welfare = [best.welfare for _, best in found.values()]
        if max(welfare) - min(welfare) > 1e-8 * max(welfare):
            raise SystemExit(f"the methods disagree on {prior}: {welfare}")
    with patch.dict(linear._OPTIONS, primal_feasibility_tolerance=1e-7, dual_feasibility_tolerance=1e-7):
        relaxed, _ = timed(1, 200, method="lp")
    highs = min(relaxed, long["lp"][0])
    certificate = long["exact"][1].certificate()
    thousand, ten_thousand = timed(10, 1_000)[0], timed(3, 10_000)[0]
    small, large = (allocated_megabytes(lambda T=T: allocate(prior, T, BUDGET)) for T in (1_000, 10_000))
    process, peak = whole_process("allocate", "--prior", prior, "--horizon", 10_000, "--budget", BUDGET)
    simulation = ("simulate", "--prior", prior, "--horizon", 10, "--budget", BUDGET, "--population", 10**6)
    times = {
        **{f"`{method}`, T = 10": seconds for method, (seconds, _) in short.items()},
        "`lp`, T = 200": long["lp"][0],
        "`lp` at HiGHS's default tolerances, T = 200": relaxed,
        "`fast`, T = 200": long["fast"][0],
        "`--exact` with its certificate, T = 200": long["exact"][0],
        "Rechecking that certificate": best_of(1, lambda: recheck_allocation(certificate))[0],
        "`fast`, T = 1,000": thousand,
        "`fast`, T = 10,000": ten_thousand,
        "`allocate --horizon 10000`, whole process": process,
        "`simulate`, 10 runs of 10^6 people, T = 10, whole process": whole_process(*simulation)[0],
    }
    targets = {
        "HiGHS's time over `fast`'s, T = 200 | at least 1,000": f"{highs / long['fast'][0]:,.0f}",
        "`--exact` with its certificate over HiGHS, T = 200 | under 0.5": f"{long['exact'][0] / highs:.2f}",
        "The process at T = 10,000 over HiGHS at T = 200 | under 0.5": f"{process / highs:.2f}",
        "Peak memory of that process | 500 MB": f"{peak:.0f} MB",
        "Growth of time from T = 1,000 to 10,000 | at most 100": f"{ten_thousand / thousand:.0f}",
        "Growth of allocated memory over the same range | at most 100": f"{large / small:.0f}",
    }
    return {name: f"{s * 1000:.3g} ms" if s < 0.9 else f"{s:.3g} s" for name, s in times.items()}, targets


def table(heading, columns):
    rule = "|---" * (heading.count("|") + 1) + "|---:" * len(columns) + "|"
    rows = [f"| {name} | {' | '.join(column[name] for column in columns)} |" for name in columns[0]]
    return "\n".join([f"| {heading} | {' | '.join(PRIORS)} |", rule, *rows])


def hardware():
    about = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", about.read_text()) if about.exists() else None
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "highspy", "python-flint"))
    return (
        f"Measured on {named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, {libraries}.\n"
        "Times are CPU time, with the tables included, and the best of up to 200 calls in one process\n"
        "unless marked as a whole process. HiGHS runs once at each tolerance; the ratios use its faster run."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        times, targets = zip(*(measure(prior, Path(name)) for prior in PRIORS.values()), strict=True)
    report = "\n\n".join(
        [hardware(), table(f"Run, at B = {BUDGET}", times), table("Figure | Target", targets)]
    )
    print(report)
    if "--write" in sys.argv[1:]:
        text = PAGE.read_text()
        PAGE.write_text(f"{text[: text.index(START)]}{START}\n{report}\n{text[text.index(END) :]}")
