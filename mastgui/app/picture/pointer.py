"""What the mouse, the wheel and a pinch do in the picture."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QGestureEvent, QPinchGesture, QToolTip

from mastgui.app.model.descriptions import describe_group, describe_node, describe_path
from mastgui.app.picture.view import PictureView
from mastgui.app.selection import NodeRef
from mastgui.app.widgets.basic import tooltip
from mastgui.figure.paint.picture import Hit, Mark

_NOTCH = 120
_ZOOM_A_NOTCH = 1.4
_PIXELS_A_NOTCH = 80
_DRAGGING = Qt.MouseButton.LeftButton | Qt.MouseButton.MiddleButton


class Pointer(QObject):
    described = Signal(list)
    """The lines that describe what is under the pointer; none if there is nothing."""
    menu_asked = Signal(QPoint)

    def __init__(self, canvas: PictureView) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._pressed: QPointF | None = None
        """Where the left button went down, until that turns out to be a drag."""
        self._held: QPointF | None = None
        """The point by which the picture is held, with the left or the middle button."""
        canvas.installEventFilter(self)
        # Touch screens pinch this way. Touchpads send native gestures, or Ctrl+wheel.
        canvas.grabGesture(Qt.GestureType.PinchGesture)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom(1 + event.value(), event.position())
        elif isinstance(event, QGestureEvent):
            self._pinch(event)
        elif isinstance(event, QContextMenuEvent) and event.reason() != event.Reason.Keyboard:
            self._canvas.selection.select(self._place(QPointF(event.pos())))
            self.menu_asked.emit(event.globalPos())
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lines = self._describe(*self._under(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self._canvas)
        else:
            if event.type() == QEvent.Type.Leave:
                self._leave()
            return False
        event.accept()
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        kind, position = event.type(), event.position()
        if kind == QEvent.Type.MouseMove:
            if event.buttons() & _DRAGGING:
                self._drag(position)
            elif not event.buttons():
                self._hover(position)
            return
        self._held = position if event.buttons() & _DRAGGING else None
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if kind == QEvent.Type.MouseButtonPress:
            self._pressed = position
        elif kind == QEvent.Type.MouseButtonDblClick:
            if place := self._place(position):
                self._canvas.zoom_to(place)
        elif self._pressed is not None:
            self._pressed = None
            self._click(position)

    def _click(self, position: QPointF) -> None:
        canvas, selection = self._canvas, self._canvas.selection
        if (mark := canvas.button_at(position)) is None:
            hit = canvas.hit(position)
            # A connector leads to its two ends. Without names, a first click only names them.
            goes = hit is not None and hit.on_connector and canvas.names_show
            selection.select(self._place(position), reveal=goes)
        elif mark.kind == "group":
            selection.select_group(mark.node, reveal=True)
        else:
            canvas.reveal(mark)
        canvas.hover(None)

    def _hover(self, position: QPointF) -> None:
        hit, mark = self._under(position)
        shape = Qt.CursorShape.ArrowCursor
        if mark or (hit and hit.on_connector):
            shape = Qt.CursorShape.PointingHandCursor
        self._canvas.setCursor(shape)
        self._canvas.hover((hit.side, hit.node) if hit and not mark else None)
        self.described.emit(self._describe(hit, mark))

    def _drag(self, position: QPointF) -> None:
        if self._pressed is not None:
            if (position - self._pressed).manhattanLength() < QApplication.startDragDistance():
                return
            self._pressed = None
            self._leave()
        if self._held is not None:
            self._canvas.rows.scroll_pixels(self._held.y() - position.y())
            self._held = position

    def _leave(self) -> None:
        self._canvas.hover(None)
        self.described.emit([])

    def _wheel(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / _NOTCH
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom(_ZOOM_A_NOTCH**notches, event.position())
        else:
            pixels = event.pixelDelta().y() or notches * _PIXELS_A_NOTCH
            self._canvas.rows.scroll_pixels(-pixels)
            self._leave()

    def _pinch(self, event: QGestureEvent) -> None:
        pinch = event.gesture(Qt.GestureType.PinchGesture)
        if isinstance(pinch, QPinchGesture):
            event.accept(pinch)
            self._zoom(pinch.scaleFactor(), self._canvas.mapFromGlobal(pinch.centerPoint()))

    def _zoom(self, factor: float, position: QPointF) -> None:
        self._canvas.rows.zoom(max(factor, 0.01), self._canvas.row_at(position))

    def _place(self, position: QPointF) -> NodeRef | None:
        hit = self._canvas.hit(position)
        return (hit.side, hit.node) if hit else None

    def _under(self, position: QPointF) -> tuple[Hit | None, Mark | None]:
        return self._canvas.hit(position), self._canvas.button_at(position)

    def _describe(self, hit: Hit | None, mark: Mark | None) -> list[str]:
        scene = self._canvas.shown
        if scene is not None and mark:
            lines = describe_group(scene.layout, mark.node) if mark.kind == "group" else []
            return [*lines, "Click to go there"]
        if hit is None or scene is None:
            return []
        lines = describe_node(scene.taxa, hit.side, hit.node, scene.layout)
        return [*lines, describe_path(hit.path.level, hit.path.length)] if hit.path else lines
