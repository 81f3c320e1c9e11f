"""Flint has one precision for the whole process, and HiGHS's solver serves one caller at a time."""

import sys
from concurrent.futures import ThreadPoolExecutor

from verify import Claim, Model, check, recheck
from verify.allocate import allocate


def test_threads_get_what_one_thread_gets(tmp_path):
    model = Model("beta(0.3,0.7)", "1-(1-p)^1.5")
    allocate(model, 6, "0.1", exact=True).save(tmp_path / "best.json")
    jobs = [
        lambda: recheck(tmp_path / "best.json")[-1].detail,
        lambda: allocate(model, 6, "0.1", exact=True).certificate(),
        lambda: allocate(model, 6, "0.1", method="lp").welfare,
        lambda: check("exp(1/3) < 1.395612425086089528628125319602586").evidence,
        lambda: (
            check(Claim("c", "x + y + z > ln(3)", ["x > y", "y > z", "z > 1"], expected="proved")).evidence
        ),
    ] * 3
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as threads:
            together = list(threads.map(lambda job: job(), jobs))
    finally:
        sys.setswitchinterval(interval)
    assert together == [job() for job in jobs[:5]] * 3
