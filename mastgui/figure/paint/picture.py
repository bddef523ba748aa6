"""The one painter of a comparison, for the screen and for every file."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from engine.runtime.control import Control
from mastgui.figure.canvas.fonts import text_widths
from mastgui.figure.canvas.qt import QtCanvas
from mastgui.figure.canvas.shapes import BATCH, Box, Canvas, Pen, table
from mastgui.figure.layout import Layout
from mastgui.figure.layout.side import Side
from mastgui.figure.paint import marks as marking
from mastgui.figure.paint.branches import paint_tree
from mastgui.figure.paint.connectors import paint_connectors
from mastgui.figure.paint.frame import ROW_HEIGHT, Frame, body_of, name_font
from mastgui.figure.paint.hits import Hit, PathHit, hit_at
from mastgui.figure.paint.legend import Legend
from mastgui.figure.paint.marks import Mark
from mastgui.figure.paint.names import paint_bars, paint_names, paint_strip, status_shares
from mastgui.figure.paint.notes import paint_scale_bar, paint_supports, paint_titles
from mastgui.figure.style import Style

__all__ = ["Hit", "Mark", "PathHit", "Picture", "Viewport", "paint_frame", "widest_names"]


class Viewport(NamedTuple):
    """The rows from `top` to `bottom`, shown in a rectangle."""

    rect: QRectF
    top: float
    bottom: float


def paint_frame(
    canvas: Canvas, frame: Frame, marks: Iterable[Mark] = (), titles: Sequence[str] = ("", "")
) -> None:
    view = frame.layout.view
    marked = [list(marking.spots_of(frame, mark)) for mark in marks]
    spots = [spot for pair in marked for spot in pair]
    for spot in spots:
        marking.paint_band(canvas, frame, spot)
    paint_titles(canvas, frame, titles)
    paint_connectors(canvas, frame)
    for pair in filter(None, marked):
        marking.paint_connectors_of(canvas, frame, pair[0])
    for side, columns in zip(frame.layout.sides, frame.columns, strict=True):
        paint_tree(canvas, frame, side, columns)
        (paint_names if frame.named else paint_strip)(canvas, frame, side, columns)
        if view.supports and frame.named:
            paint_supports(canvas, frame, side, columns)
        if view.phylogram:
            paint_scale_bar(canvas, frame, side, columns)
    for spot in spots:
        marking.paint_pointer(canvas, frame, spot)


def widest_names(
    layout: Layout, style: Style, top: float, bottom: float, control: Control | None = None
) -> tuple[float, float]:
    """On each side. Only a job with a control has the time to measure more than the longest."""

    def widest(side: Side) -> float:
        rows: Sequence[int] = side.rows_between(top, bottom)
        if control is None and len(rows) > len(side.longest_rows):
            rows = side.longest_rows
        found = 0.0
        for start in range(0, len(rows), BATCH):
            if control is not None:
                control.check()
            labels = side.labels(rows[start : start + BATCH], style.spaced_names)
            found = max(found, float(text_widths(labels, name_font(style)).max()))
        return found

    return widest(layout.sides[0]), widest(layout.sides[1])


class Picture:
    """A layout in a style, for a widget. Painters work in logical pixels."""

    def __init__(self, layout: Layout, style: Style) -> None:
        self.layout, self.style = layout, style
        self._name_widths = widest_names(layout, style, 0, layout.height)
        self._legends = {named: Legend(layout, style, named) for named in (False, True)}

    @property
    def row_height(self) -> float:
        """The least at which names show."""
        return ROW_HEIGHT * self.style.font_size

    def body(self, rect: QRectF) -> QRectF:
        """The part of the rectangle that the rows fill."""
        return QRectF(*body_of(_box(rect), self.layout, self.style))

    def frame(self, window: Viewport) -> Frame:
        rows = window.top, window.bottom
        return Frame(self.layout, self.style, _box(window.rect), rows, self._name_widths)

    def y_at(self, window: Viewport, pixel_y: float) -> float:
        return self.frame(window).row_y(pixel_y)

    def hit(self, window: Viewport, point: QPointF) -> Hit | None:
        return hit_at(self.frame(window), point.x(), point.y())

    def paint(self, painter: QPainter, window: Viewport, marks: Iterable[Mark] = ()) -> None:
        canvas, frame = QtCanvas(painter), self.frame(window)
        with canvas.group("picture", frame.box):
            canvas.boxes(table(*frame.box), self.style.background)
            paint_frame(canvas, frame, marks)

    def legend_height(self, width: float) -> float:
        """The same at any zoom, or the picture would jump as names come and go."""
        return max(legend.height(width) for legend in self._legends.values())

    def paint_legend(self, painter: QPainter, rect: QRectF, named: bool = True) -> None:
        canvas = QtCanvas(painter)
        with canvas.group("key", _box(rect)):
            canvas.boxes(table(*_box(rect)), self.style.background)
            self._legends[named].paint(canvas, _box(rect))

    def paint_overview(self, painter: QPainter, rect: QRectF, top: float, bottom: float) -> None:
        """All the rows as a strip that shows the conflicts, with a frame round those in view."""
        canvas, box, style = QtCanvas(painter), _box(rect), self.style
        height = self.layout.height
        bands = max(1, min(int(box.height / max(2, canvas.pixel)), round(height)))
        edges = np.linspace(0, 1, bands + 1)
        shares = status_shares(list(self.layout.sides), edges[:-1] * height, edges[1:] * height)
        y = box.top + edges * box.height
        with canvas.group("overview", box):
            canvas.boxes(table(*box), style.background)
            quiet = style.tint(style.agree, 0.22), style.tint(style.unshared, 0.3), style.conflict
            paint_bars(canvas, quiet, shares, box.left + 2, box.width - 4, y[:-1], y[1:])
            self._paint_thumb(canvas, box, max(top / height, 0), min(bottom / height, 1))

    def _paint_thumb(self, canvas: Canvas, box: Box, start: float, end: float) -> None:
        if end - start > 0.999:
            return
        height = max((end - start) * box.height, 8)
        middle = box.top + (start + end) / 2 * box.height
        top = min(max(middle - height / 2, box.top), box.bottom - height)
        x1, y1, x2, y2 = box.left + 1, top + 1, box.right - 1, top + height - 1
        canvas.boxes(table(box.left, top, box.width, height), self.style.text, 0.12)
        edges = table([x1, x1, x1, x2], [y1, y2, y1, y1], [x2, x2, x1, x2], [y1, y2, y2, y2])
        canvas.rules(edges, Pen(self.style.text, 2))


def _box(rect: QRectF) -> Box:
    return Box(rect.left(), rect.top(), rect.width(), rect.height())
