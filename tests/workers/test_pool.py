import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from math import sqrt

import pytest

from verify.trusted.errors import InputError
from verify.workers.pool import Workers

KINDS = [Workers(), Workers(jobs=3)]


@pytest.mark.parametrize("workers", KINDS)
def test_results_come_back_by_task_number_and_each_is_announced(workers):
    seen = {}
    batch = workers.run(sqrt, [9, 4, 1, 16, 25], on_result=seen.__setitem__)
    assert list(batch.results.items()) == list(enumerate([3, 2, 1, 4, 5]))
    assert seen == batch.results
    assert not batch.interrupted and not batch.lost
    assert workers.run(sqrt, []).results == {}


def slow_when_zero(task):
    time.sleep(0.2 * (task == 0))
    return task


@pytest.mark.parametrize("workers", KINDS)
def test_the_batch_ends_at_the_first_last_result_whichever_finishes_first(workers):
    batch = workers.run(slow_when_zero, [1, 0, 2, 4, 5], is_last=lambda result: result % 2 == 0)
    assert batch.results == {0: 1, 1: 0}


@pytest.mark.parametrize("workers", KINDS)
def test_an_error_in_a_task_is_raised_and_leaves_no_process(workers):
    with pytest.raises(ValueError, match="domain|nonnegative"):
        workers.run(sqrt, [1, -1, 4])
    assert not multiprocessing.active_children()


def die_once(folder, task):
    if task == 2 and not (folder / "died").exists():
        (folder / "died").touch()
        os._exit(1)
    with open(folder / "log", "a") as log:
        log.write(f"{task} ")
    return task * task


def test_a_dead_worker_costs_no_result_and_no_finished_task_runs_again(tmp_path):
    batch = Workers(jobs=2).run(partial(die_once, tmp_path), range(6))
    assert (tmp_path / "died").exists()
    assert batch.results == {task: task * task for task in range(6)}
    assert sorted((tmp_path / "log").read_text().split()) == list("012345")


def die_always(task):
    return os._exit(1) if task == 1 else task


def test_a_task_that_kills_every_worker_is_reported_and_the_rest_finish():
    batch = Workers(jobs=2).run(die_always, range(4))
    assert (batch.results, batch.lost) == ({0: 0, 2: 2, 3: 3}, [1])


@pytest.mark.parametrize("workers", KINDS)
def test_ctrl_c_keeps_what_is_finished_and_stops_the_workers(workers):
    def press_ctrl_c(number, result):
        signal.raise_signal(signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background shell ignores it
    try:
        batch = workers.run(time.sleep, [0, 600, 600, 600], on_result=press_ctrl_c)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert batch.interrupted and list(batch.results) == [0]
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True, 10**6])
def test_a_bad_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="jobs"):
        Workers(jobs=jobs)


def script(tmp_path, text):
    start = "import multiprocessing, sys\nfrom verify.workers.pool import Workers\n"
    spawn = "multiprocessing.set_start_method('spawn', force=True)\n"
    (tmp_path / "script.py").write_text(start + spawn + text)
    return subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=120
    )


def test_under_spawn_a_script_with_no_main_guard_gets_advice(tmp_path):
    errors = script(tmp_path, "Workers(2).run(abs, [1, 2])").stderr
    assert '__name__ == "__main__"' in errors and errors.count("Traceback") == 1


def test_under_spawn_lambdas_and_big_integers_pass(tmp_path):
    work = "print(Workers(2).run(lambda n: len(str(n)), [10**5000]).results)"
    done = script(tmp_path, f"if __name__ == '__main__': sys.set_int_max_str_digits(0); {work}")
    assert done.stdout == "{0: 5001}\n", done.stderr


def test_a_worker_may_have_workers_of_its_own():
    def outer(task):
        multiprocessing.current_process().daemon = True
        return Workers(2).run(abs, [task]).results[0]

    assert Workers(2).run(outer, [-3]).results == {0: 3}
