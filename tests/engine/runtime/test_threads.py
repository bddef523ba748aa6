import threading
from functools import partial

import pytest

from engine import Cancelled
from engine.runtime.threads import Tasks, side_by_side, thread_count, using_threads


def test_jobs_run_at_once_and_start_no_threads_of_their_own():
    both = threading.Barrier(2, timeout=30)

    def job(name):
        both.wait()
        return name, thread_count()

    with using_threads(2):
        assert side_by_side([partial(job, "a"), partial(job, "b")]) == [("a", 1), ("b", 1)]
        assert thread_count() == 2


def test_one_thread_takes_the_tasks_itself_by_rank_with_those_that_they_add():
    tasks, done = Tasks(), []

    def note(rank):
        done.append((rank, threading.get_ident()))
        if rank == 1:
            tasks.add(2, partial(note, 2))

    for rank in 3, 1:
        tasks.add(rank, partial(note, rank))
    with using_threads(1):
        tasks.run()
    assert done == [(rank, threading.get_ident()) for rank in (1, 2, 3)]


def test_the_first_real_error_is_raised_once_every_job_has_ended():
    all_started, threads = threading.Barrier(3, timeout=30), threading.active_count()

    def fail(error):
        all_started.wait()
        raise error

    with using_threads(3), pytest.raises(KeyError):
        side_by_side([partial(fail, error) for error in (Cancelled, KeyError, OSError)])
    assert threading.active_count() == threads


def test_the_work_is_done_even_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with using_threads(2):
        assert side_by_side([lambda: 1, lambda: 2]) == [1, 2]
