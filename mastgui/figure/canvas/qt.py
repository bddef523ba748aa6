"""The canvas of the screen, of images and of PDF."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPainterPath, QPen, QPolygonF

from engine.runtime.arrays import FloatArray
from mastgui.figure.canvas.fonts import qt_font, text_widths
from mastgui.figure.canvas.shapes import Anchor, Box, Canvas, Font, Pen, table

VECTOR_DETAIL = 0.25


class QtCanvas(Canvas):
    """Draws through a painter whose transform only shifts and scales, alike in x and y."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter
        self._has_pixels = painter.paintEngine().type() != QPaintEngine.Type.Pdf
        super().__init__(1 / painter.deviceTransform().m11() if self._has_pixels else VECTOR_DETAIL)

    @contextmanager
    def group(self, name: str, clip: Box | None = None) -> Iterator[None]:
        self._painter.save()
        try:
            if clip is not None:
                self._painter.setClipRect(QRectF(*clip), Qt.ClipOperation.IntersectClip)
            yield
        finally:
            self._painter.restore()

    def rules(self, lines: FloatArray, pen: Pen) -> None:
        if not self._has_pixels or pen.dashes or pen.width < 0.75 * self.pixel:
            self.lines(self._centred(lines), pen, Qt.PenCapStyle.SquareCap)
            return
        width = round(pen.width / self.pixel) * self.pixel
        x1, y1, x2, y2 = lines.T
        left, top = np.minimum(x1, x2) - width / 2, np.minimum(y1, y2) - width / 2
        self.boxes(
            table(left, top, abs(x2 - x1) + width, abs(y2 - y1) + width), pen.colour, pen.opacity
        )

    def lines(
        self, lines: FloatArray, pen: Pen, cap: Qt.PenCapStyle = Qt.PenCapStyle.FlatCap
    ) -> None:
        self._use(pen, cap=cap)
        if self._has_pixels:
            self._draw_array(self._painter.drawLines, QLineF, lines)
            return
        for batch in self.batches(len(lines)):
            rows = _rounded(lines[batch])
            # Within one path, translucent lines would not darken where they overlap.
            for together in [rows] if pen.opacity == 1 else [[row] for row in rows]:
                path = QPainterPath()
                for x1, y1, x2, y2 in together:
                    path.moveTo(x1, y1)
                    path.lineTo(x2, y2)
                self._painter.drawPath(path)

    def curves(self, lines: FloatArray, pen: Pen) -> None:
        self._use(pen)
        for batch in self.batches(len(lines)):
            for x1, y1, x2, y2 in _rounded(lines[batch]):
                path, third = QPainterPath(QPointF(x1, y1)), round((x2 - x1) / 3, 2)
                path.cubicTo(x1 + third, y1, x2 - third, y2, x2, y2)
                self._painter.drawPath(path)

    def boxes(self, boxes: FloatArray, colour: str, opacity: float = 1.0) -> None:
        if not len(boxes):
            return
        self._use(None, _colour(colour, opacity))
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._draw_array(self._painter.drawRects, QRectF, boxes)

    def polygons(self, corners: FloatArray, fill: str, pen: Pen | None = None) -> None:
        self._use(pen, QColor(fill))
        for batch in self.batches(len(corners)):
            for row in _rounded(corners[batch]):
                self._painter.drawPolygon(QPolygonF(list(map(QPointF, row[::2], row[1::2]))))

    def discs(self, points: FloatArray, radius: float, fill: str, pen: Pen | None = None) -> None:
        self._use(pen, QColor(fill))
        for batch in self.batches(len(points)):
            for x, y in _rounded(points[batch]):
                self._painter.drawEllipse(QPointF(x, y), radius, radius)

    def texts(
        self, texts: Sequence[str], points: FloatArray, font: Font, colour: str, anchor: Anchor
    ) -> None:
        # Qt has fonts of whole sizes only, so the painter makes up the difference.
        pixels = max(1, round(font.size))
        scale = font.size / pixels
        with self.group("text"):
            self._painter.scale(scale, scale)
            self._painter.setFont(qt_font(font, pixels))
            self._painter.setPen(QColor(colour))
            for batch in self.batches(len(texts)):
                x, y = points[batch].T
                if anchor != "start":
                    x = x - text_widths(texts[batch], font) / (1 if anchor == "end" else 2)
                places = table(x, y + font.drop) / scale
                for text, place in zip(texts[batch], _rounded(places), strict=True):
                    self._painter.drawText(QPointF(*place), text)

    def _centred(self, lines: FloatArray) -> FloatArray:
        """Moved to the middle of their pixels, where thin lines are not smeared over two."""
        return (np.floor(lines / self.pixel) + 0.5) * self.pixel if self._has_pixels else lines

    def _use(
        self,
        pen: Pen | None,
        fill: QColor | None = None,
        cap: Qt.PenCapStyle = Qt.PenCapStyle.FlatCap,
    ) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
        if pen is None:
            self._painter.setPen(Qt.PenStyle.NoPen)
            return
        made = QPen(_colour(pen.colour, pen.opacity), pen.width)
        made.setCapStyle(Qt.PenCapStyle.FlatCap if pen.dashes else cap)
        if pen.dashes:
            made.setDashPattern(pen.dashes)
        self._painter.setPen(made)

    def _draw_array(self, draw: Callable[[Any, int], None], kind: type, rows: FloatArray) -> None:
        """Hand Qt the array's memory: a QLineF and a QRectF are each four doubles."""
        for batch in self.batches(len(rows)):
            block = np.ascontiguousarray(rows[batch], np.float64)
            draw(shiboken6.wrapInstance(block.ctypes.data, kind), len(block))


def _rounded(rows: FloatArray) -> list[list[float]]:
    """A PDF would spell out nine decimals, and then spend its time compressing them."""
    return rows.round(2).tolist()  # type: ignore[no-any-return]


def _colour(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour
