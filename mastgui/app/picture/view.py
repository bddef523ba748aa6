"""The pyqtgraph view in which the figure's painter draws the rows that are in view."""

import math
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent

from mastgui.app.controller import Controller, Scene
from mastgui.app.picture.rows import RowBox
from mastgui.app.selection import NodeRef, Selection
from mastgui.app.widgets import theme
from mastgui.common.chunks import PAINTING
from mastgui.figure.paint.picture import Hit, Mark, Picture, Viewport
from mastgui.figure.style import DARK, LIGHT, Style
from mastgui.outputs.saved import Saved

_SMALLEST_TEXT = 0.75
_COMFORTABLE = 1.3
"""How much more room than names need a row gets, when the view zooms in to show one."""


def screen_style() -> Style:
    return replace(DARK if theme.is_dark() else LIGHT, background=theme.colours().base)


class PictureView(pg.GraphicsView):  # type: ignore[misc]
    picture_changed = Signal()

    def __init__(self, controller: Controller, selection: Selection) -> None:
        self.picture: Picture | None = None
        self.shown: Scene | None = None
        self.rows = RowBox()
        super().__init__(background=None)
        self._controller = controller
        self.selection = selection
        self.hovered: NodeRef | None = None
        self.usual: Picture | None = None
        """`picture` with its text at full size, whatever the size of the view."""
        self._expected: Saved | None = None
        self.setAccessibleName("The two trees")
        self.setAcceptDrops(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(360, 100)
        self.addItem(self.rows)
        self.rows.sigYRangeChanged.connect(self._redraw)
        selection.changed.connect(self._redraw)
        selection.reveal_asked.connect(self._reveal)
        controller.scene_changed.connect(self._follow_scene)

    def frame(self) -> Viewport:
        return Viewport(QRectF(self.viewport().rect()), *self.rows.span)

    def hit(self, position: QPointF) -> Hit | None:
        return self.picture.hit(self.frame(), position) if self.picture else None

    def row_at(self, position: QPointF) -> float | None:
        return self.picture.y_at(self.frame(), position.y()) if self.picture else None

    def row_of(self, place: NodeRef | None) -> float | None:
        if place is None or self.shown is None:
            return None
        return self.shown.layout.sides[place[0]].y_of(place[1])

    def hover(self, place: NodeRef | None) -> None:
        if place != self.hovered:
            self.hovered = place
            self._redraw()

    def zoom(self, factor: float) -> None:
        self.rows.zoom(factor, self.row_of(self.selection.place))

    def zoom_to_names(self) -> None:
        row = self.row_of(self.selection.place)
        self.rows.centre_on(sum(self.rows.span) / 2 if row is None else row, self._legible_rows())

    def zoom_to(self, place: NodeRef) -> None:
        span = self.shown and self.shown.layout.sides[place[0]].span_of(place[1])
        if span:
            self.rows.centre_on(sum(span) / 2, max(1.1 * (span[1] - span[0]), self._legible_rows()))

    @property
    def names_show(self) -> bool:
        return self.picture is None or self.picture.frame(self.frame()).named

    def _legible_rows(self) -> float:
        needed = self.picture.row_height * _COMFORTABLE if self.picture else 1
        return float(self.rows.height() / needed)

    def _reveal(self) -> None:
        row = self.row_of(self.selection.place)
        top, bottom = self.rows.span
        if row is not None and not self.names_show:
            self.zoom_to_names()
        elif row is not None and not top + 0.5 <= row <= bottom - 0.5:
            self.rows.centre_on(row)

    def _follow_scene(self) -> None:
        old, new = self.shown, self._controller.scene
        self.shown, self.hovered = new, None
        if new is not None:
            same = old is not None and set(old.trees) == set(new.trees)
            self.rows.set_total(new.layout.height, keep_place=same)
            self._return_to_saved_rows(new)
        self._make_picture()

    def expect(self, saved: Saved) -> None:
        """When this comparison appears, show the rows that were in view as it was saved."""
        self._expected = saved

    def _return_to_saved_rows(self, scene: Scene) -> None:
        saved, self._expected = self._expected, None
        if saved and saved.rows and saved.first is scene.answer.question.first:
            self.rows.show_rows(saved.rows[0], saved.rows[1] - saved.rows[0])

    def _make_picture(self) -> None:
        style = screen_style()
        style = replace(style, font_size=max(style.font_size, self.fontInfo().pixelSize()))
        self.picture = self.usual = Picture(self.shown.layout, style) if self.shown else None
        self._fit_picture()

    def _fit_picture(self) -> None:
        if self.usual is not None:
            area = QRectF(self.viewport().rect())
            self.picture = _with_all_names(self.usual, area)
            self.rows.setGeometry(self.picture.body(area))
        self._redraw()
        self.picture_changed.emit()

    def _redraw(self) -> None:
        self.viewport().update()

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:
        # One call paints everything: an item for each name or branch would be far too slow.
        if self.picture is None:
            painter.fillRect(exposed, self.palette().base())
            return
        selected = self.selection.place
        marks = [Mark(*selected, selected=True)] if selected else []
        if self.hovered and self.hovered != selected:
            marks.append(Mark(*self.hovered))
        painter.resetTransform()
        with PAINTING:
            self.picture.paint(painter, self.frame(), marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.picture is not None:
            self._fit_picture()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        restyled = event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)
        if restyled and self.picture is not None:
            self._make_picture()


def _with_all_names(picture: Picture, area: QRectF) -> Picture:
    """With text a little smaller than usual, if that lets every name show at once."""
    usual, needed = picture.style.font_size, max(picture.layout.height, 1) * picture.row_height
    fitting = math.floor(usual * picture.body(area).height() / needed)
    if _SMALLEST_TEXT * usual <= fitting < usual:
        return Picture(picture.layout, replace(picture.style, font_size=fitting))
    return picture
