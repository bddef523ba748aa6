"""Fades a result while its successor is worked out, so that none is taken for the other."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import centred, column, label

_PATIENCE = 300
"""In milliseconds. A comparison that is quicker than this does not flicker."""


class BusyOverlay(QFrame):
    def __init__(self, controller: Controller, covered: QWidget) -> None:
        super().__init__(covered)
        self._controller = controller
        self.setProperty("role", "busy_overlay")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setLayout(column(centred(label("Comparing…", "headline"))))
        self.hide()
        self._timer = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._timer.timeout.connect(self.show)
        covered.installEventFilter(self)
        controller.state_changed.connect(self._follow)
        controller.scene_changed.connect(self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def _follow(self) -> None:
        if self._controller.is_behind:
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()
