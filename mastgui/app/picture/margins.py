"""The overview strip beside the picture and the legend under it."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from mastgui.app.picture.view import PictureView
from mastgui.app.widgets.basic import tooltip


class Overview(QWidget):
    """Shows where the conflicts are and where the view is, and serves as the scroll bar."""

    def __init__(self, canvas: PictureView) -> None:
        super().__init__()
        self._canvas = canvas
        self._grip = 0.0
        self.setFixedWidth(26)
        # Or else every frame would repaint all the widgets beneath it.
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Overview of the conflicts")
        self.setToolTip(
            tooltip("Where the conflicts are, from top to bottom. Click or drag to go there.")
        )
        canvas.picture_changed.connect(self.update)
        canvas.rows.changed.connect(self.update)

    def strip(self) -> QRectF:
        body = self._canvas.rows.body
        return QRectF(2, body.top(), 16, max(body.height(), 1))

    def paintEvent(self, event: QPaintEvent) -> None:
        rows = self._canvas.rows
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            if picture := self._canvas.picture:
                picture.paint_overview(painter, self.strip(), *rows.span, rows.shift)

    def _row_at(self, event: QMouseEvent) -> float:
        strip = self.strip()
        return (event.position().y() - strip.top()) / strip.height() * self._canvas.rows.total

    def mousePressEvent(self, event: QMouseEvent) -> None:
        top, bottom = self._canvas.rows.span
        row = self._row_at(event)
        self._grip = row - (top + bottom) / 2 if top <= row <= bottom else 0.0
        if self._canvas.rows.is_fitted and not self._canvas.names_show:
            # There is nowhere to scroll to, so a click asks for a closer look.
            self._grip = 0.0
            self._canvas.zoom_to_names()
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._canvas.rows.centre_on(self._row_at(event) - self._grip)

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._canvas, event)


class Legend(QWidget):
    def __init__(self, canvas: PictureView) -> None:
        super().__init__()
        self._canvas = canvas
        self.setAccessibleName("Legend")
        self._named = True
        canvas.picture_changed.connect(self._refit)
        canvas.rows.changed.connect(self._follow_zoom)

    def _follow_zoom(self) -> None:
        if self._named != self._canvas.names_show:
            self.update()

    def _refit(self) -> None:
        if picture := self._canvas.picture:
            self.setFixedHeight(math.ceil(picture.legend_height(self.width())))
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refit()

    def paintEvent(self, event: QPaintEvent) -> None:
        if picture := self._canvas.picture:
            self._named = self._canvas.names_show
            with QPainter(self) as painter:
                picture.paint_legend(painter, QRectF(self.rect()), self._named)
