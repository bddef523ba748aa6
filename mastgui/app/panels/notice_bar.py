"""Notices and errors, in a bar that never blocks the window."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from mastgui.app.widgets import button, label, row, set_role

_LONGEST_WRAPPED = 400
_MOST_ROWS = 8


class NoticeBar(QFrame):
    """Shows the first of its lines. A button unfolds them all."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.lines: tuple[str, ...] = ()
        self._first = label(wrap=True)
        self._first.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._all = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._all.setAccessibleName(f"All {name.lower()}")
        self._all.setFrameShape(QFrame.Shape.NoFrame)
        self._all.setStyleSheet("QPlainTextEdit { background: transparent; }")
        self.more = button("", lambda: self._unfold(self._all.isHidden()), "link")
        self.dismiss = button("Dismiss", self.hide, "link")
        self.dismiss.setAccessibleName(f"Dismiss {name.lower()}")
        layout = row(self._first, self._all, self.more, self.dismiss, margins=(10, 4))
        for widget in (self._first, self._all):
            layout.setStretchFactor(widget, 1)
        for link in (self.more, self.dismiss):
            layout.setAlignment(link, Qt.AlignmentFlag.AlignTop)
        self.setLayout(layout)
        self.hide()

    def tell(self, text: str) -> None:
        self.show_lines(text.splitlines())

    def refuse(self, text: str) -> None:
        self.show_lines(text.splitlines(), "error")
        QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))

    def clear(self) -> None:
        self.show_lines(())

    def show_lines(self, lines: Sequence[str], role: str = "notice") -> None:
        self.lines = tuple(lines)
        first = lines[0] if lines else ""
        self._first.setText(first[:_LONGEST_WRAPPED] + "…" * (len(first) > _LONGEST_WRAPPED))
        self._all.setPlainText("\n".join(f"•  {line}" for line in lines))
        self.setAccessibleDescription(first)
        self.more.setVisible(len(lines) > 1 or len(first) > _LONGEST_WRAPPED)
        set_role(self, role)
        self._unfold(False)
        self.setVisible(bool(lines))

    def _unfold(self, unfolded: bool) -> None:
        if unfolded:
            metrics, room = self.fontMetrics(), max(self._first.width() - 40, 1)
            rows = sum(
                1 + metrics.horizontalAdvance(line) // room for line in self.lines[:_MOST_ROWS]
            )
            self._all.setFixedHeight(min(rows, _MOST_ROWS) * metrics.lineSpacing() + 12)
        self._first.setVisible(not unfolded)
        self._all.setVisible(unfolded)
        more = f"{len(self.lines) - 1} more" if len(self.lines) > 1 else "More"
        self.more.setText("Less" if unfolded else more)
