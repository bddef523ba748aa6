"""A page that is made when it is first shown or asked for."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from mastgui.app.widgets.basic import row

Page = TypeVar("Page", bound=QWidget)


class Deferred(QWidget, Generic[Page]):
    def __init__(self, make: Callable[[], Page]) -> None:
        super().__init__()
        self._make = make
        self.made: Page | None = None

    @property
    def page(self) -> Page:
        if self.made is None:
            self.made = self._make()
            stops = list(_tab_stops(self.made, QWidget.nextInFocusChain))
            before = next(_tab_stops(self, QWidget.previousInFocusChain), None)
            self.setLayout(row(self.made))
            # Qt would leave a late page to the end of the window's tab order.
            for first, second in pairwise(filter(None, [before, *stops])):
                QWidget.setTabOrder(first, second)
        return self.made

    def showEvent(self, event: QShowEvent) -> None:
        _ = self.page


def _tab_stops(start: QWidget, step: Callable[[QWidget], QWidget | None]) -> Iterator[QWidget]:
    widget = step(start)
    while widget is not None and widget is not start:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.focusProxy() is None:
            yield widget
        widget = step(widget)
