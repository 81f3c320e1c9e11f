"""Each cluster here is started by the test, on this machine."""

import socket
import sys
import threading
from math import sqrt

import pytest

from verify import Claim, audit, check
from verify.trusted.errors import InputError
from verify.workers import cluster
from verify.workers.pool import Workers

distributed = pytest.importorskip("distributed")
LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}


@pytest.fixture(scope="module")
def address():
    """One worker with several threads, in a process of its own."""
    with distributed.LocalCluster(n_workers=1, threads_per_worker=4, **LOCAL) as started:
        yield started.scheduler_address


def test_a_threaded_worker_gives_the_same_findings(address):
    square = Claim("square", "x^2 + 1 >= 2*x", expected="proved")
    claims = [
        Claim("false", "x^2 >= x"),
        Claim("cites", "y^2 + 1 >= 2*y", proof=lambda proof: proof.use(square, x="y") and None),
        *(
            Claim(f"c{n}", f"exp(x) + y > ln({n})", [f"x > {n}", "y > x"], expected="proved")
            for n in (2, 3, 4)
        ),
    ]
    remote, local = (
        [each.to_json() for each in audit(claims, cluster=at).values()] for at in (address, None)
    )
    assert remote == local


def test_a_task_may_use_a_module_that_only_we_can_import(address, tmp_path, monkeypatch):
    (tmp_path / "neighbour.py").write_text("def double(x):\n    return 2 * x\n")
    monkeypatch.syspath_prepend(tmp_path)
    import neighbour

    assert Workers(cluster=address).run(lambda x: neighbour.double(x), [21]).results == {0: 42}
    del sys.modules["neighbour"]


def test_an_error_in_a_task_is_raised(address):
    with pytest.raises(ZeroDivisionError):
        Workers(cluster=address).run(lambda x: 1 / x, [1, 0])


def test_a_worker_on_another_python_is_named(address, monkeypatch):
    monkeypatch.setattr(cluster, "_PYTHON", "3.99")
    with pytest.raises(
        InputError, match=r"the worker tcp://127.0.0.1:\d+ runs Python 3.\d+, and this is 3.99"
    ):
        Workers(cluster=address).run(sqrt, [1])


def test_a_cluster_with_no_workers_is_a_message(monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.1)
    with (
        distributed.LocalCluster(n_workers=0, **LOCAL) as empty,
        pytest.raises(InputError, match="no workers"),
    ):
        Workers(cluster=empty.scheduler_address).run(sqrt, [1])


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.1)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach"):
            Workers(cluster=f"tcp://127.0.0.1:{silent.getsockname()[1]}").run(sqrt, [1])


def test_a_scheduler_that_goes_away_is_a_message(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with distributed.LocalCluster(n_workers=0, **LOCAL) as doomed:
        threading.Timer(1, doomed.close).start()
        with pytest.raises(InputError, match="lost the Dask scheduler|cannot reach"):
            Workers(cluster=doomed.scheduler_address).run(sqrt, [1])


def test_a_time_limit_works_on_a_cluster(address):
    assert check("x^2 >= x", cluster=address, timeout=600).verdict == "refuted"
