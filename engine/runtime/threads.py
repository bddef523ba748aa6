"""How many threads one comparison may use, and running its parts side by side.

The answer never depends on the number of threads.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from engine.runtime.control import Cancelled, is_compiled
from engine.runtime.pools import usable_cores

T = TypeVar("T")

MOST_THREADS = 8
"""Beyond this, the serial part of a comparison leaves more threads little to gain."""

_allowed = threading.local()


@contextmanager
def using_threads(count: int) -> Iterator[None]:
    """Give each comparison that this thread starts `count` threads, itself included.

    Work that fills the cores with whole comparisons runs each under `using_threads(1)`.
    """
    before = getattr(_allowed, "count", 0)
    _allowed.count = max(1, count)
    try:
        yield
    finally:
        _allowed.count = before


def thread_count() -> int:
    # Interpreted kernels hold the GIL, so more threads would only take turns.
    return getattr(_allowed, "count", 0) or (
        min(usable_cores(), MOST_THREADS) if is_compiled() else 1
    )


def side_by_side(jobs: Sequence[Callable[[], T]]) -> list[T]:
    """The jobs' results. The calling thread takes part, and the jobs start no threads themselves.

    Every job has ended when this returns or raises. Of several errors, the earliest job's is
    raised, but any other error comes before `Cancelled`.
    """
    helpers = min(thread_count(), len(jobs)) - 1
    if helpers < 1:
        return [job() for job in jobs]
    waiting = iter(list(enumerate(jobs)))
    results: dict[int, T] = {}
    errors: dict[int, BaseException] = {}

    def work() -> None:
        with using_threads(1):
            for at, job in waiting:
                try:
                    results[at] = job()
                except BaseException as error:
                    errors[at] = error
                if errors:
                    return

    threads = _started(work, helpers)
    work()
    for thread in threads:
        thread.join()
    if errors:
        raise errors[min(errors, key=lambda at: (isinstance(errors[at], Cancelled), at))]
    return [results[at] for at in range(len(jobs))]


def _started(work: Callable[[], None], count: int) -> list[threading.Thread]:
    """As many as the system grants: under a tight memory limit that may be none."""
    threads = []
    for _ in range(count):
        thread = threading.Thread(target=work, name="engine", daemon=True)
        try:
            thread.start()
        except RuntimeError:
            break
        threads.append(thread)
    return threads
