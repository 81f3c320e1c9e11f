"""The same search on any workers."""

import os
import signal
import subprocess
import sys
from functools import partial

import pytest

from verify import maximize, sweep
from verify.search.counterexample import search
from verify.trusted.language.statements import Model, Statement
from verify.trusted.model.problem import elaborate
from verify.workers.pool import Workers

TRUE = Statement("U(t, k + 1) + 1/10 >= U(t, k)", (), Model("any", "increasing", "standard"))
FALSE = Statement("W(t + 1) <= W(t)", ("t >= 2",), Model("beta(1, G + 1)", "1 - (1 - p)^gamma"))


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr("verify.search.counterexample.CHUNK_WORK", 40_000)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as local:
        yield local.scheduler_address


@pytest.mark.parametrize(("statement", "effort"), [(TRUE, 1), (FALSE, 20)], ids=["true", "false"])
def test_the_result_does_not_depend_on_the_workers(statement, effort, cluster):
    run = partial(search, elaborate(statement), effort, seed=3)
    alone = run()
    assert (alone.witness is None) == (statement is TRUE)
    assert run(workers=Workers(jobs=3)) == alone
    assert run(workers=Workers(cluster=cluster)) == alone


def test_a_sweep_and_an_extreme_are_the_same_on_a_cluster(cluster):
    for run in (partial(sweep, "ln(x)", {"x": (0, 1)}), partial(maximize, "x*(1 - x)", {"x": (0, 1)})):
        assert run(cluster=cluster).to_json() == run().to_json()


def test_a_dask_worker_that_dies_costs_no_result(cluster, tmp_path):
    def die_once(task):
        if task == 2 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return task * task

    batch = Workers(cluster=cluster).run(die_once, range(6))
    assert (tmp_path / "died").exists()
    assert batch.results == {task: task * task for task in range(6)}


def test_the_result_does_not_depend_on_string_hashes():
    script = (
        "from verify.trusted.language.statements import *;"
        "from verify.trusted.model.problem import elaborate;"
        f"from verify.search.counterexample import search; print(search(elaborate({TRUE!r}), 0.05))"
    )
    run = partial(subprocess.check_output, [sys.executable, "-c", script])
    assert run(env=os.environ | {"PYTHONHASHSEED": "1"}) == run(env=os.environ | {"PYTHONHASHSEED": "2"})


def test_another_seed_and_more_effort_try_other_instances():
    first, other, longer = (search(elaborate(TRUE), *options) for options in ((0.25, 0), (0.25, 1), (1, 0)))
    assert first.region != other.region
    assert longer.admissible > 1.5 * first.admissible


def test_ctrl_c_reports_the_chunks_that_are_finished():
    steps = []

    def progress(done, total):
        steps.append((done, total))
        if done == 2:
            signal.raise_signal(signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background shell ignores it
    try:
        result = search(elaborate(TRUE), effort=1000, progress=progress)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert steps == [(1, 4000), (2, 4000)]
    assert result.interrupted and result.admissible > 10 and "priors" in result.region
