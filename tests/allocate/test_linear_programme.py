"""The method lp gives the optimum or an error, however the problem is scaled."""

import subprocess
import sys

import pytest

from verify import InputError, Model
from verify.allocate import allocate
from verify.allocate.floats import linear


@pytest.mark.parametrize(
    ("model", "horizon", "budget"),
    [
        (Model("beta(50,1)", "p", "p*t^10"), 40, "0.1"),
        (Model("atom(0.5)", "p", "2.1^t"), 60, "0.1"),
        (Model("beta(1e-30,1)"), 9, "0.1"),
        (Model("beta(1,9)"), 9, "1e-40"),
        (Model("beta(1,9)", "p", "p - 10^20*(t - 1)"), 9, "0.1"),
    ],
    ids=str,
)
def test_badly_scaled_problems(model, horizon, budget):
    found, best = (allocate(model, horizon, budget, method=method).welfare for method in ("lp", "fast"))
    assert found == pytest.approx(best, rel=1e-7, abs=0)


def test_a_solution_that_its_dual_does_not_confirm_is_refused(monkeypatch):
    monkeypatch.setitem(linear._OPTIONS, "dual_feasibility_tolerance", 0.5)
    with pytest.raises(InputError, match="does not confirm"):
        allocate("beta(1,9)", 12, "0.1", method="lp")


def test_a_fork_after_highs_is_safe_whoever_ran_it():
    program = """
import highspy
from verify import check
from verify.allocate import allocate
allocate("uniform", 5, "0.1", method="lp")
print(check("x + y + z > 0", ["x > y", "y > z", "z > 0"], timeout=600).verdict)
highspy.Highs.resetGlobalScheduler(True)
theirs = highspy.Highs(); theirs.silent(); theirs.setOptionValue("threads", 4)
theirs.addVar(0, 1); theirs.run()
print(check("x + y + z > 1", ["x > y", "y > z", "z > 1"], timeout=600).verdict)
theirs.run()
print(round(allocate("uniform", 3, "0.1", method="lp").welfare * 12, 6))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=600)
    assert done.stdout.split() == ["proved", "proved", "1.0"], done.stderr
