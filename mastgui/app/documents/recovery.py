"""Keeps a draft of the session on disk, and offers the one that a crash left behind."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from engine.runtime.control import Control
from mastgui.app.controller import Controller
from mastgui.app.jobs import JobRunner
from mastgui.app.model import drafts
from mastgui.app.model.state import State
from mastgui.app.opening.opener import Opener
from mastgui.app.widgets.notice_bar import NoticeBar, Offer
from mastgui.outputs.saved import Saved

_JOB = "draft"
_PAUSE = 1.0
"""The fewest seconds from an edit to its draft."""
_IDLE_FACTOR = 5
"""Very large trees are written less often, so that drafts take a small share of the time."""


class Recovery(QObject):
    """Each window locks its own draft. A draft whose lock can be taken has lost its window."""

    def __init__(
        self,
        folder: Path,
        controller: Controller,
        runner: JobRunner,
        snapshot: Callable[[State], Callable[[], Saved]],
    ) -> None:
        super().__init__(controller)
        self._folder, self._controller, self._runner = folder, controller, runner
        self._snapshot = snapshot
        self._path = folder / f"{os.urandom(6).hex()}.mast"
        self._locks: dict[Path, QLockFile] = {}
        self._restored: list[Path] = []
        self._kept: object = None
        self._timer = QTimer(self, singleShot=True, interval=round(1000 * _PAUSE))
        self._timer.timeout.connect(self._write)
        for signal in (controller.state_changed, controller.scene_changed, controller.saved):
            signal.connect(self._schedule)

    def offer(self, bar: NoticeBar, opener: Opener) -> None:
        """The newest of the drafts that were left behind, if there is any."""
        try:
            found = sorted(self._folder.glob("[!.]*.mast"), key=os.path.getmtime, reverse=True)
        except OSError:
            return
        if (path := next(filter(self._lock, found), None)) is None:
            return

        def restored() -> None:
            bar.clear()
            self._restored.append(path)

        title = drafts.read_note(path).title or "a comparison"
        restore = partial(opener.open_saved, partial(drafts.read_draft, path), restored)
        text = f"mastgui stopped unexpectedly while it showed {title}. That state was kept."
        bar.dismiss.setText("Discard")
        bar.dismiss.clicked.connect(lambda: drafts.remove_draft(path))
        bar.show_lines([Offer(text, "Restore", restore)])

    def close(self) -> None:
        """After the runner has closed. A draft with edits that nobody has answered stays."""
        self._timer.stop()
        for path, lock in self._locks.items():
            if path == self._path or path in self._restored or not drafts.read_note(path).modified:
                drafts.remove_draft(path)
            lock.unlock()
        self._locks.clear()

    def _lock(self, path: Path) -> bool:
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # A lock is stale when its process is gone, never by its age.
        if path not in self._locks and lock.tryLock(0):
            self._locks[path] = lock
        return path in self._locks

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        state, answer = self._controller.state, self._controller.session.answer
        # A new finding changes the scene, but nothing that is saved.
        subtree = answer and (answer.comparison.sides, answer.comparison.exact)
        content = state, subtree, drafts.note_of(state)
        if self._runner.is_running(_JOB):
            self._schedule()
        elif state.question is None:
            self._kept = None
            drafts.remove_draft(self._path)
        elif content != self._kept:
            self._kept = content
            saved = self._snapshot(drafts.without_large_sets(state))
            work = partial(self._lock_and_write, saved, drafts.note_of(state))
            # A full disk is no reason to interrupt the user: Save says so when it matters.
            self._runner.start(_JOB, work, self._written, failed=lambda _: None)

    def _lock_and_write(
        self, saved: Callable[[], Saved], note: drafts.Note, control: Control
    ) -> float | None:
        """On a worker, as taking a lock waits for the disk. The seconds, or None without a lock."""
        with suppress(OSError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock(self._path):
            return None
        start = time.thread_time()
        drafts.write_draft(self._path, saved(), note, control)
        return time.thread_time() - start

    def _written(self, seconds: float | None) -> None:
        if seconds is None:
            self._kept = None
            return
        self._timer.setInterval(round(1000 * max(_PAUSE, _IDLE_FACTOR * seconds)))
        for path in self._restored:
            drafts.remove_draft(path)
