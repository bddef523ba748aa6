"""Progress and cancelling, shared between a job and the thread that watches it."""

import cython

from engine.runtime.arrays import ints


class Cancelled(Exception):
    """The job stopped because its `Control` was cancelled."""


class Control:
    """The job writes `stage` and `progress` (0 to 1). Any thread may read them, or cancel.

    A control made from a `parent` has progress of its own and is cancelled together with it.
    """

    def __init__(self, parent: "Control | None" = None) -> None:
        self.flag: memoryview = ints(1) if parent is None else parent.flag
        self.progress = 0.0
        self.stage = ""

    @property
    def cancelled(self) -> bool:
        return self.flag[0] != 0

    def cancel(self) -> None:
        self.flag[0] = 1

    def begin(self, stage: str) -> None:
        self.check()
        self.stage = stage
        self.progress = 0.0

    def check(self) -> None:
        """Raise `Cancelled` if the job should stop."""
        self.poll()

    def poll(self) -> int:
        """`check` for kernels that do not hold the GIL."""
        if self.flag[0]:
            with cython.gil:
                raise Cancelled
        return 0


def is_compiled() -> bool:
    """False where the install found no C compiler, so that the engine runs interpreted."""
    return bool(cython.compiled)
