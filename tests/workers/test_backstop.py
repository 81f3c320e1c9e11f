import multiprocessing
import os
import signal
import time

import pytest

from verify.trusted.errors import InputError
from verify.workers.backstop import CutShort, backstop, watch


def long_call_to_c():
    return pow(3, 10**20000, 10**20000 + 7)


def deaf():
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    time.sleep(600)


@pytest.mark.parametrize("seconds", [None, float("inf"), 60])
def test_the_result_or_the_error_is_the_tasks_own(seconds):
    assert backstop(lambda: 10**5000, seconds) == 10**5000
    with pytest.raises(ZeroDivisionError):
        backstop(lambda: 1 / 0, seconds)


@pytest.mark.parametrize("task", [long_call_to_c, deaf])
def test_the_limit_ends_any_work(task):
    heard = []
    with pytest.raises(CutShort, match="time limit of 0.2 s"):
        backstop(task, 0.2, lambda *news: heard.append(news))
    assert heard and not multiprocessing.active_children()


@pytest.mark.parametrize("task", [lambda: os.kill(os.getpid(), signal.SIGKILL), lambda: bytes(2**62)])
def test_a_death_is_a_message(task):
    with pytest.raises(CutShort, match="out of memory"):
        backstop(task, 60)


def test_a_task_that_is_stopped_may_hand_over_what_it_has():
    def task(post):
        try:
            post("early")
            time.sleep(600)
        finally:
            post("late")

    def on_post(value):
        posts.append(value)
        if value == "early":
            raise KeyboardInterrupt

    posts = []
    with pytest.raises(KeyboardInterrupt):
        watch(task, 60, on_post, grace=60)
    assert posts == ["early", "late"]


def test_an_error_that_the_interrupt_causes_gives_way_to_it():
    def task(post):
        try:
            time.sleep(600)
        except KeyboardInterrupt:
            raise SystemError from None

    with pytest.raises(CutShort, match="time limit"):
        watch(task, 0.2, print)


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), "5", True])
def test_a_bad_limit_is_refused(seconds):
    with pytest.raises(InputError, match="timeout"):
        backstop(int, seconds)
