"""The bar chart of the taxa that are most often left out."""

from collections.abc import Sequence
from math import floor

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QWidget

from engine.runtime.arrays import FloatArray
from mastgui.app.many.chart import Chart, NameAxis, side_note
from mastgui.batch.rogues import Rogue
from mastgui.common.wording import percentage

BARS = "A bar shows how often a taxon is left out, among the trees that have it."
TIES = (
    "Maximum agreement subtrees often tie, and the one drawn may blame a taxon for its neighbour."
)
RANGES = "The solid part holds whichever is drawn. The line spans every choice among the ties."
NO_RANGES = "The range over all ties follows once the list is complete."
ROGUES_UNPROVED = "* In some trees the time limit stopped the search, so the count is uncertain."


class RogueChart(Chart):
    chosen = Signal(str)
    """The user has moved to this taxon."""

    def __init__(self, parent: QWidget | None = None) -> None:
        self._names, self._counts = NameAxis("left"), NameAxis("right")
        super().__init__("Rogue taxa", {"left": self._names, "right": self._counts}, parent)
        self.rogues: Sequence[Rogue] = ()
        self.taxon: str | None = None
        self._band, self._bars, self._certain = (
            pg.BarGraphItem(x0=[-5], x1=[105], y0=[0], height=1, pen=pg.mkPen(None))
            for _ in range(3)
        )
        self._ranges = pg.ErrorBarItem()
        for item in (self._band, self._bars, self._certain, self._ranges):
            self.plot.addItem(item)
        self._set_up_axes()
        self._scroll = QScrollBar()
        self._scroll.setAccessibleName("Scroll the rogue taxa")
        self._scroll.valueChanged.connect(self._show_rows)
        self.row.addWidget(self._scroll)
        self.box.sigResized.connect(self._show_rows)
        self.set_rogues(())
        self.restyle()

    def _set_up_axes(self) -> None:
        self.plot.showAxis("right")
        self.plot.getAxis("bottom").setTicks([[(x, f"{x}%") for x in range(0, 101, 25)]])
        self.box.setMouseEnabled(False, False)
        self.box.setXRange(0, 100, padding=0.06)

    def set_rogues(self, rogues: Sequence[Rogue]) -> None:
        self.rogues = rogues
        names = [rogue.taxon for rogue in rogues]
        counts = list(map(count_text, rogues))
        self._names.set_names(names, names)
        self._counts.set_names(counts, counts)
        self._bars.setVisible(bool(rogues))
        self._certain.setVisible(self.has_ranges)
        self._ranges.setVisible(self.has_ranges)
        if rogues:
            self._draw()
        self._show_rows()

    @property
    def has_ranges(self) -> bool:
        return bool(self.rogues) and self.rogues[0].at_least is not None

    def _draw(self) -> None:
        share, low, high = 100 * bar_shares(self.rogues)
        y = np.arange(len(share)) + 0.5
        self._bars.setOpts(x0=np.zeros(len(y)), x1=share, y0=y - 0.36, height=0.72)
        if self.has_ranges:
            self._certain.setOpts(x0=np.zeros(len(y)), x1=low, y0=y - 0.36, height=0.72)
            self._ranges.setData(x=share, y=y, left=share - low, right=high - share, beam=0.4)

    @Slot()
    def _show_rows(self) -> None:
        rows = max(1, int(self.box.height() // (self.fontMetrics().height() + 2)))
        self._scroll.setRange(0, max(0, len(self.rogues) - rows))
        self._scroll.setPageStep(rows)
        self.box.setYRange(self._scroll.value(), self._scroll.value() + rows, padding=0)
        position = self._position()
        self._band.setVisible(position is not None)
        self._band.setOpts(y0=[position or 0])

    def _position(self) -> int | None:
        return next((i for i, rogue in enumerate(self.rogues) if rogue.taxon == self.taxon), None)

    def restyle(self) -> None:
        super().restyle()
        band = self.palette().color(QPalette.ColorRole.Highlight)
        band.setAlpha(35)
        self._band.setOpts(brush=band)
        self._bars.setOpts(brush=self.theme.tint(self.theme.conflict, 0.45))
        self._certain.setOpts(brush=self.theme.conflict)
        self._ranges.setOpts(pen=pg.mkPen(self.ink))

    def _choose(self, position: int) -> None:
        if 0 <= position < len(self.rogues):
            self.taxon = self.rogues[position].taxon
            lowest = position - self._scroll.pageStep() + 1
            self._scroll.setValue(min(max(self._scroll.value(), lowest), position))
            self._show_rows()
            self.chosen.emit(self.taxon)

    def clicked(self, point: QPointF) -> None:
        self._choose(floor(point.y()))

    def describe(self, point: QPointF) -> str:
        position = floor(point.y())
        return _describe(self.rogues[position]) if 0 <= position < len(self.rogues) else ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key()))
        position = self._position()
        if step is None:
            super().keyPressEvent(event)
        else:
            self._choose(0 if position is None else position + step)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent):
            QApplication.sendEvent(self._scroll, event)
            return True
        return super().eventFilter(watched, event)


def bar_shares(rogues: Sequence[Rogue]) -> FloatArray:
    """A row for the ends of the bars, and one for each end of their ranges."""
    counts = np.array([(r.trees, r.left_out, r.at_least, r.at_most) for r in rogues], float)
    shares: FloatArray = counts[:, 1:].T / counts[:, 0]
    return shares


def count_text(rogue: Rogue) -> str:
    return f"{rogue.left_out:,} of {rogue.trees:,}{' *' * bool(rogue.unproved)}"


def _describe(rogue: Rogue) -> str:
    share = percentage(rogue.left_out, rogue.trees)
    text = f"{rogue.taxon}\nLeft out in {rogue.left_out:,} of {rogue.trees:,} trees ({share})"
    if rogue.unproved:
        text += f"\nThe time limit stopped the search in {rogue.unproved:,} of the trees"
    if rogue.at_least is None:
        return text
    return f"{text}\nBetween {rogue.at_least:,} and {rogue.at_most:,}, as ties are settled"


class RoguePage(QWidget):
    """The chart, and beside it how to read it."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.chart = RogueChart()
        self.note = side_note()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.chart, 5)
        layout.addWidget(self.note, 2)
        self.set_rogues([], 0)

    def set_rogues(self, rogues: Sequence[Rogue], taxon_count: int) -> None:
        if rogues is self.chart.rogues:
            return
        self.chart.set_rogues(rogues)
        self.taxon_count = taxon_count
        parts = [BARS, f"{TIES} {RANGES if self.chart.has_ranges else NO_RANGES}"]
        if taxon_count > len(rogues):
            parts[0] += f" These are the top {len(rogues):,} of {taxon_count:,} taxa."
        if any(rogue.unproved for rogue in rogues):
            parts.insert(0, ROGUES_UNPROVED)
        self.note.setText("\n".join(parts))
