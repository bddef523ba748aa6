"""What has just happened, laid over the foot of the picture so that it takes no room."""

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QAccessible, QAccessibleEvent
from PySide6.QtWidgets import QWidget

from mastgui.app.widgets.notice_bar import NoticeBar

_MARGIN = 12
_PATIENCE, _PATIENCE_A_LETTER = 4000, 40
"""How many milliseconds a passing message stays."""


class MessageBar(NoticeBar):
    def __init__(self, covered: QWidget, legend: QWidget) -> None:
        """It stays above the `legend`, which the user may want to read just then."""
        super().__init__("Message")
        self.setParent(covered)
        self._covered, self._legend = covered, legend
        self.timer = QTimer(self, singleShot=True)
        self.timer.timeout.connect(self._pass)
        for each in (covered, legend):
            each.installEventFilter(self)

    def tell(self, text: str) -> None:
        """A message that passes."""
        self._show(text, "message")
        self.timer.start(_PATIENCE + _PATIENCE_A_LETTER * len(text))

    def warn(self, text: str) -> None:
        self._show(text, "message")

    def refuse(self, text: str) -> None:
        self._show(text, "error")
        QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide):
            self._place()
        return False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._place()
        return super().event(event)

    def _show(self, text: str, role: str) -> None:
        self.timer.stop()
        self.show_lines(text.splitlines(), role)
        self._place()
        self.raise_()

    def _pass(self) -> None:
        if self.underMouse():  # It is being read, or copied.
            self.timer.start()
        else:
            self.clear()

    def _place(self) -> None:
        width = self._covered.width() - 2 * _MARGIN
        above = _MARGIN // 2 + self._legend.height() * self._legend.isVisible()
        height = max(self.heightForWidth(width), self.minimumSizeHint().height())
        self.setGeometry(_MARGIN, self._covered.height() - height - above, width, height)
