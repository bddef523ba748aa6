"""The toolbar: the menus' commonest actions, and Find."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from mastgui.app.widgets.theme import icon

_ROOM_FOR_MATCHES = 80
"""Find's count of matches appears only once it is used."""


class ToolBar(QToolBar):
    """The `named` actions show their text while there is room, so that Find is never pushed out."""

    def __init__(self) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(20, 20))
        self.toggleViewAction().setVisible(False)
        self._named: set[QAction] = set()
        self._full_width = 0
        # While it waits for its actions, a blank one gives it their height.
        self.addAction("").setEnabled(False)

    def fill(self, groups: Sequence[Sequence[QAction | QWidget]], named: set[QAction]) -> None:
        self.clear()
        self._named = named
        for index, group in enumerate(groups):
            if index and not isinstance(groups[index - 1][-1], QWidget):
                self.addSeparator()
            for item in group:
                self._add(item)
        self._paint_icons()
        self._show_texts(True)
        QTimer.singleShot(0, self, self._fit)  # By then it has been laid out.

    def _paint_icons(self) -> None:
        for action in self.actions():
            if picture := action.property("picture"):
                action.setIcon(icon(picture))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self._paint_icons()

    def _add(self, item: QAction | QWidget) -> None:
        if isinstance(item, QWidget):
            item.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            self.addWidget(item)
        else:
            self.addAction(item)
            self._button(item).setAccessibleName(item.iconText())
            self._button(item).setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _button(self, action: QAction) -> QToolButton:
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        return button

    def _show_texts(self, shown: bool) -> None:
        styles = Qt.ToolButtonStyle
        for action in self._named:
            self._button(action).setToolButtonStyle(
                styles.ToolButtonTextBesideIcon if shown else styles.ToolButtonIconOnly
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        self._full_width = max(self._full_width, self.sizeHint().width())
        self._show_texts(self.width() >= self._full_width + _ROOM_FOR_MATCHES)
