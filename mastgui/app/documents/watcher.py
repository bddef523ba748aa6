"""Notices when an open file changes on disk."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from engine.runtime.control import Control
from mastgui.app.controller import Controller
from mastgui.app.jobs import JobRunner
from mastgui.app.model.reloading import open_files
from mastgui.app.model.stamps import OnDisk

_JOB = "watch"
_PAUSE = 1.0
"""The fewest seconds between two looks."""
_IDLE_FACTOR = 50
"""A folder of very many files is looked at less often."""


class Watcher(QObject):
    """Looks again and again, on a worker. A cluster's disk sends no events, and may hang."""

    changed = Signal(tuple)
    """The paths that differ from what was read: none, once they are read again."""

    def __init__(self, controller: Controller, runner: JobRunner) -> None:
        super().__init__(controller)
        self._controller, self._runner = controller, runner
        self._files: list[OnDisk] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.look)
        controller.state_changed.connect(self._follow_state)
        controller.saved.connect(self._follow_state)

    def look(self) -> None:
        self._runner.start(_JOB, partial(_changed, self._files), self._report)

    def _follow_state(self) -> None:
        if (files := open_files(self._controller.state)) != self._files:
            self._files = files
            self._runner.discard(_JOB)
            self._report(((), 0))

    def _report(self, found: tuple[tuple[Path, ...], float]) -> None:
        paths, seconds = found
        self.changed.emit(paths)
        if self._files:
            self._timer.start(round(1000 * max(_PAUSE, _IDLE_FACTOR * seconds)))


def _changed(files: Sequence[OnDisk], control: Control) -> tuple[tuple[Path, ...], float]:
    start = time.thread_time()
    paths = tuple(path for each in files if each.has_changed for path in each.paths)
    return paths, time.thread_time() - start
