import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from mastgui import Cancelled, Control, InputError, compare_all, compare_many, parse_trees
from mastgui.batch import local_pool
from mastgui.batch.workers import AHEAD, pool_for, run_in_order
from tests.batch.samples import binary_trees, endless

TREES = parse_trees(binary_trees(35, 12) + "((t1:x,t2),t3);\n" + binary_trees(35, 9), "genes")


def results(executor):
    rows = compare_many(TREES[0], TREES, executor=executor, ties=True)
    square = compare_all(TREES, executor=executor)
    return (
        [(r.tree, r.shared, r.size, r.error or r.statuses.tolist()) for r in rows],
        [(r.tree, r.shared.tolist(), r.size.tolist(), r.error) for r in square],
    )


@contextmanager
def dask_cluster():
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    # Dask keeps a small HTTP server even with no dashboard, so that is bound to loopback too.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            dashboard_address=None, scheduler_kwargs=scheduler, **settings
        ) as c,
        distributed.Client(c) as client,
    ):
        yield client.get_executor()


EXECUTORS = {
    "threads": lambda: ThreadPoolExecutor(3),
    "processes": lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    "local pool": lambda: local_pool(2),
    "dask": dask_cluster,
}


@pytest.mark.parametrize("kind", EXECUTORS)
def test_every_executor_gives_the_rows_of_a_plain_run(kind):
    with EXECUTORS[kind]() as executor:
        assert results(executor) == results(None)


@pytest.mark.parametrize("call", [compare_all, lambda t, **k: compare_many(t[0], t, **k)])
def test_rows_stream_with_progress_and_cancel_stops_them(call):
    control = Control()
    rows = call(TREES, control=control)
    next(rows)
    assert 0 < control.progress < 0.5
    control.cancel()
    with pytest.raises(Cancelled):
        list(rows)
    control = Control()
    assert len(list(call(TREES, control=control))) == len(TREES)
    assert control.progress == 1


def test_only_so_many_tasks_wait_and_cancel_reaches_the_running_one():
    control, made = Control(), []
    tasks = (made.append(1) or endless for _ in range(10 * AHEAD))
    threading.Timer(0.2, control.cancel).start()
    with ThreadPoolExecutor(1) as executor, pytest.raises(Cancelled):
        next(run_in_order(tasks, executor, control))
    assert 0 < len(made) <= AHEAD


def test_a_reader_that_stops_early_frees_the_executor_and_keeps_its_control():
    control = Control()
    with ThreadPoolExecutor(1) as executor:
        found = run_in_order([lambda _: "first", endless, endless], executor, control)
        assert next(found) == "first"
        found.close()
        assert executor.submit(int).result(10) == 0
    assert not control.cancelled


def test_leaving_the_local_pool_ends_the_tasks_that_have_started():
    with local_pool(1) as pool:
        found = run_in_order([bool, endless, endless], pool, Control())
        assert next(found)
    assert not multiprocessing.active_children()


def test_where_processes_are_not_allowed_the_work_runs_here(monkeypatch):
    def refuse(*_):
        raise OSError("no semaphores")

    monkeypatch.setattr("mastgui.batch.workers.ProcessPoolExecutor", refuse)
    with pool_for(10**9) as pool:
        assert pool is None


def test_a_worker_that_dies_is_a_clear_error():
    with local_pool(1) as pool, pytest.raises(InputError, match="worker process ended"):
        pool.submit(os._exit, 1)
        list(compare_all(TREES, executor=pool))
