"""Imports a module while the window stays alive."""

import threading
from contextlib import suppress
from importlib import import_module
from itertools import islice

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QObject, Qt, QTimer, Signal

_CLASSES_A_STEP = 25


class Loader(QObject):
    """PySide makes each class on first use, which two threads must not do at once.

    pyqtgraph uses them all as it loads. So the GUI thread makes them first, a few at a time.
    """

    loaded = Signal()
    _imported = Signal()

    def __init__(self, module: str, parent: QObject) -> None:
        super().__init__(parent)
        self._module, self._due, self._stopped = module, True, False
        self._classes = ((each, name) for each in (QtCore, QtGui, QtWidgets) for name in dir(each))
        self._thread = threading.Thread(target=self._import, name="job: load")
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._step)
        self._imported.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        if self._due:
            self._due = False
            self._timer.start()

    def stop(self) -> None:
        """Waits for an import that is under way. `loaded` will not follow."""
        self._due, self._stopped = False, True
        self._timer.stop()
        if self._thread.is_alive():
            self._thread.join()

    def _step(self) -> None:
        classes = list(islice(self._classes, _CLASSES_A_STEP))
        for module, name in classes:
            getattr(module, name, None)
        if not classes:
            self._timer.stop()
            self._thread.start()

    def _import(self) -> None:
        with suppress(Exception):  # The GUI thread meets it again, and reports it.
            import_module(self._module)
        self._imported.emit()

    def _report(self) -> None:
        if not self._stopped:
            self.loaded.emit()
