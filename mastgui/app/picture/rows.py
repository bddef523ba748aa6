"""Which rows of the picture are in view."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

FEWEST_ROWS = 4.0


class RowBox(pg.ViewBox):  # type: ignore[misc]
    """Pans and zooms up and down only: zooming spreads the rows and leaves text its size."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False, invertY=True, defaultPadding=0)
        self.disableAutoRange()
        self.setMouseEnabled(x=False, y=True)
        self.setFlag(self.GraphicsItemFlag.ItemIsFocusable, False)
        self.total = 1.0
        self._apart = 0.0

    @property
    def span(self) -> tuple[float, float]:
        top, bottom = self.viewRange()[1]
        return float(top), float(bottom)

    @property
    def count(self) -> float:
        top, bottom = self.span
        return bottom - top

    @property
    def shift(self) -> float:
        """How many rows further down the right tree is shown. It stops at its own ends."""
        top = self.span[0]
        shift = min(max(self._apart, -top), self.total - self.count - top)
        return shift if self._apart and abs(shift) > 1e-6 else 0.0

    @property
    def is_fitted(self) -> bool:
        return self.count >= self.total * (1 - 1e-9)

    def set_total(self, total: float, *, keep_place: bool) -> None:
        stay, top, count = keep_place and not self.is_fitted, self.span[0], self.count
        self.total = max(total, 1.0)
        self.setLimits(yMin=0, yMax=self.total)
        self.show_rows(top, count if stay else self.total)

    def show_rows(self, top: float, count: float) -> None:
        count = self._allowed(count)
        top = min(max(top, 0), self.total - count)
        self.setYRange(top, top + count, padding=0)
        if self.is_fitted:
            self.rejoin()

    def show_apart(self, left: float, right: float, count: float) -> None:
        """Put each side's own row in the middle."""
        count = self._allowed(count)
        tops = [min(max(row - count / 2, 0), self.total - count) for row in (left, right)]
        self.show_rows(tops[0], count)
        self._set_apart(tops[1] - tops[0])

    def rejoin(self) -> None:
        self._set_apart(0.0)

    def _set_apart(self, rows: float) -> None:
        if rows != self._apart:
            self._apart = rows
            self.sigYRangeChanged.emit(self, self.span)
            self.sigStateChanged.emit(self)

    def fit(self) -> None:
        self.show_rows(0, self.total)

    def centre_on(self, row: float, count: float | None = None) -> None:
        count = self._allowed(count or self.count)
        self.show_rows(row - count / 2, count)

    def scroll_by(self, share: float) -> None:
        """Move down by a share of the view's height."""
        self.show_rows(self.span[0] + share * self.count, self.count)

    def zoom(self, factor: float, around: float | None = None) -> None:
        top, bottom = self.span
        if around is None or not top <= around <= bottom:
            around = (top + bottom) / 2
        count = self._allowed(self.count / factor)
        self.show_rows(around - (around - top) * count / self.count, count)

    def _allowed(self, count: float) -> float:
        return min(max(count, FEWEST_ROWS), self.total)

    def mouseDragEvent(self, event: "pg.MouseDragEvent", axis: int | None = None) -> None:
        if event.button() != Qt.MouseButton.RightButton:  # That one opens the context menu.
            super().mouseDragEvent(event, axis)
