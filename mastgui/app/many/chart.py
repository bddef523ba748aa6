"""What the two charts share: the theme, and an axis of names."""

from collections.abc import Sequence
from math import ceil, floor
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QSizePolicy, QToolTip, QWidget

from mastgui.app.widgets.basic import label, row, tooltip
from mastgui.figure.style import DARK, LIGHT, Style

WIDEST_NAME = 220
"""In pixels. A longer name loses its middle."""


class NameAxis(pg.AxisItem):  # type: ignore[misc]
    """Names the cells between whole numbers: as many of them as have room."""

    def __init__(self, orientation: str) -> None:
        self._names: Sequence[str] = ()
        self._metrics = QFontMetrics(QApplication.font())
        self._room = self._widest = 0
        super().__init__(orientation, maxTickLength=0)
        self.setStyle(hideOverlappingLabels=False, tickTextOffset=5)

    def set_names(self, names: Sequence[str], samples: Sequence[str]) -> None:
        """The widest of the `samples` sets how much room a name gets."""
        self._names = names
        width = min(max(map(self._metrics.horizontalAdvance, samples), default=0), WIDEST_NAME)
        self._widest = width + 1
        if self.orientation in ("left", "right"):
            self._room = self._metrics.height()
            self.setWidth(width + 12)
        else:
            self._room = width + 16
        self.picture = None
        self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[float]]]:
        low, high = sorted((low, high))
        step = round_step(self._room * (high - low) / max(size, 1))
        first, last = max(ceil(low - 0.5), 0), min(floor(high - 0.5), len(self._names) - 1)
        first += -(first + 1) % step  # Cells are counted from 1.
        return [(step, [cell + 0.5 for cell in range(first, last + 1, step)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        elide = self._metrics.elidedText
        return [
            elide(self._names[int(y)], Qt.TextElideMode.ElideMiddle, self._widest) for y in values
        ]


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20 and so on that is large enough."""
    return next(
        int(digit * 10**power)
        for power in range(19)
        for digit in (1, 2, 5)
        if digit * 10**power >= least
    )


class Chart(QWidget):
    """A pyqtgraph plot that follows the palette and leaves the keyboard to its owner."""

    def __init__(self, name: str, axes: dict[str, pg.AxisItem], parent: QWidget | None) -> None:
        super().__init__(parent)
        self.view = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # A graphics view takes drops by default, and these must reach the window.
        self.view.setAcceptDrops(False)
        self.view.viewport().setAcceptDrops(False)
        self.plot = self.view.getPlotItem()
        self.plot.hideButtons()
        self.plot.setContentsMargins(4, 6, 8, 2)
        self.box = self.plot.getViewBox()
        self.box.invertY()
        self.box.disableAutoRange()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.row = row(self.view, spacing=0)
        self.setLayout(self.row)
        self.view.viewport().installEventFilter(self)
        self.view.scene().sigMouseClicked.connect(self._on_click)

    def clicked(self, point: QPointF) -> None:
        """Answer a click at this point of the data."""
        raise NotImplementedError

    def describe(self, point: QPointF) -> str:
        """The tooltip for this point of the data."""
        raise NotImplementedError

    def _on_click(self, click: Any) -> None:
        if click.button() == Qt.MouseButton.LeftButton:
            self.setFocus()
            self.clicked(self.box.mapSceneToView(click.scenePos()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return False
        point = self.box.mapSceneToView(self.view.mapToScene(event.pos()))
        QToolTip.showText(event.globalPos(), tooltip(self.describe(point)), self)
        return True

    @property
    def ink(self) -> QColor:
        return self.palette().color(QPalette.ColorRole.Text)

    @property
    def theme(self) -> Style:
        """The colours of the comparison's picture."""
        return DARK if self.ink.lightness() > 127 else LIGHT

    def restyle(self) -> None:
        self.view.setBackground(self.palette().color(QPalette.ColorRole.Base))
        for side in ("left", "right", "top", "bottom"):
            self.plot.getAxis(side).setPen(self.theme.unshared)
            self.plot.getAxis(side).setTextPen(self.ink)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.restyle()
        super().changeEvent(event)


def side_note(text: str = "") -> QLabel:
    """Words beside a chart. They never force the panel to grow."""
    note = label(text, "muted", wrap=True)
    note.setAlignment(Qt.AlignmentFlag.AlignTop)
    note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return note
