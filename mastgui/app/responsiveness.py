"""Interpreter settings that keep the window quick while workers run."""

import gc
import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

if TYPE_CHECKING:
    from mastgui.app.jobs import JobRunner

# The GUI thread waits this long for a busy worker each time Qt calls into Python, which is
# hundreds of times a frame. Python's own 5 ms would add up to a visible stall.
SWITCH_SECONDS = 0.0002
_TICKS_BETWEEN_FULL_COLLECTIONS = 30
_PATIENCE = 3


def prepare_for_threads() -> None:
    """Before the first worker starts. `Responsiveness` takes over the collecting of garbage."""
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.disable()


class Responsiveness(QObject):
    """Collects garbage on the GUI thread only.

    Left to itself, the collector runs on whichever thread allocates. On a worker it would destroy
    widgets there, which crashes Qt, and would walk the half-built lists of a large tree many times.
    """

    def __init__(self, runner: "JobRunner") -> None:
        super().__init__(runner)
        self._runner = runner
        self._ticks = 0
        prepare_for_threads()
        # Modules and widgets that exist by now live as long as the app: never walk them again.
        gc.freeze()
        timer = QTimer(self, interval=1000)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._ticks += 1
        # A job's scratch lists are long, and will soon be gone. So only a long job is interrupted.
        busy = bool(self._runner.jobs)
        if self._ticks >= _TICKS_BETWEEN_FULL_COLLECTIONS * (_PATIENCE if busy else 1):
            self._ticks = 0
            gc.collect()
        elif not busy:
            gc.collect(1)
