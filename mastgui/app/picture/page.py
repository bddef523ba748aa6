"""The picture with what surrounds it."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QFrame

from mastgui.app.controller import Controller
from mastgui.app.model.wording import describe_node
from mastgui.app.opener import Opener
from mastgui.app.panels.tree_chooser import TreeChooser
from mastgui.app.picture.canvas import Canvas
from mastgui.app.picture.keyboard import Keyboard
from mastgui.app.picture.margins import Legend, Overview
from mastgui.app.picture.pointer import Pointer
from mastgui.app.selection import Selection
from mastgui.app.widgets import STRETCH, column, row

_HINT = "Point at a taxon or a branch for details. Right-click to keep, drop, reroot or collapse."
_ZOOM_HINT = "The rows are too thin for names. Zoom in with Ctrl+wheel, or double-click a clade."


class PicturePage(QFrame):
    described = Signal(str)
    menu_asked = Signal(QPoint)

    def __init__(self, controller: Controller, selection: Selection, opener: Opener) -> None:
        super().__init__()
        self.setProperty("role", "page")
        self.canvas = canvas = Canvas(controller, selection)
        self.overview, self.legend = Overview(canvas), Legend(canvas)
        self.choosers = tuple(TreeChooser(side, controller, opener) for side in (0, 1))
        choosers = row(self.choosers[0], STRETCH, self.choosers[1], 14, margins=(16, 0))
        trees = row(8, canvas, self.overview, spacing=0)
        layout = column(choosers, trees, row(self.legend, margins=(16, 4)), spacing=0)
        layout.setStretchFactor(trees, 1)
        self.setLayout(layout)
        pointer, keyboard = Pointer(canvas), Keyboard(canvas)
        pointer.menu_asked.connect(self.menu_asked)
        keyboard.menu_asked.connect(self.menu_asked)
        pointer.described.connect(self._describe)
        for signal in (selection.changed, canvas.picture_changed, canvas.rows.sigStateChanged):
            signal.connect(self._describe_selection)

    def _describe(self, lines: list[str]) -> None:
        if lines:
            self.described.emit("  ·  ".join(lines))
        else:
            self._describe_selection()

    def _describe_selection(self) -> None:
        canvas, place = self.canvas, self.canvas.selection.place
        if canvas.shown is None:
            text = ""
        elif place is None:
            text = _HINT if canvas.names_show else _ZOOM_HINT
        else:
            hidden = ["hidden in this view"] if canvas.row_of(place) is None else []
            text = "  ·  ".join([*describe_node(canvas.shown.taxa, *place), *hidden])
        canvas.setAccessibleDescription(text)
        self.described.emit(text)
