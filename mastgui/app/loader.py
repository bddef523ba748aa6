"""Loads modules and Qt's classes while the window stays alive."""

import builtins
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import islice

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QObject, Qt, QTimer, Signal

_CLASSES_A_STEP = 15
_UNMADE = ((each, name) for each in (QtCore, QtGui, QtWidgets) for name in dir(each))


def import_plainly() -> None:
    """Take away the hook by which PySide serves `from __feature__ import`, which we do not use.

    It reads the source of every module that is imported, which makes imports a third slower.
    """
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def after_qt_classes(owner: QObject, then: Callable[[], object]) -> None:
    """Call `then` once a worker may use Qt, unless `owner` is gone by that time.

    PySide makes each class on first use, which two threads must not do at once. So the GUI thread
    makes them all first. That takes 0.1 s in all, and is done a few classes at a time.
    """
    classes = list(islice(_UNMADE, _CLASSES_A_STEP))
    for module, name in classes:
        getattr(module, name, None)
    if classes:
        QTimer.singleShot(1, owner, lambda: after_qt_classes(owner, then))
    else:
        then()


class Loader(QObject):
    """Imports modules on a thread. They must not use Qt."""

    loaded = Signal()
    _imported = Signal()

    def __init__(self, modules: Sequence[str], parent: QObject) -> None:
        super().__init__(parent)
        self._modules, self._stopped = modules, False
        self._thread = threading.Thread(target=self._import, name="job: load")
        self._imported.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        if self._thread.ident is None and not self._stopped:
            self._thread.start()

    def stop(self) -> None:
        """Waits for an import that is under way. `loaded` will not follow."""
        self._stopped = True
        if self._thread.is_alive():
            self._thread.join()

    def _import(self) -> None:
        with suppress(Exception):  # The GUI thread meets it again, and reports it.
            for module in self._modules:
                import_module(module)
        self._imported.emit()

    def _report(self) -> None:
        if not self._stopped:
            self.loaded.emit()
