"""The picture with what surrounds it."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout

from mastgui.app.controller import Controller
from mastgui.app.model.descriptions import describe_group, describe_node
from mastgui.app.opening.opener import Opener
from mastgui.app.picture.keyboard import Keyboard
from mastgui.app.picture.margins import Legend, Overview
from mastgui.app.picture.pointer import Pointer
from mastgui.app.picture.tree_chooser import TreeChooser
from mastgui.app.picture.view import PictureView
from mastgui.app.selection import Selection
from mastgui.app.widgets.basic import button, column, row
from mastgui.common.platforms import native_keys

_HINT = "Point at a taxon or a branch for details. Right-click to keep, drop, reroot, fold or name."
_ZOOM_HINT = native_keys(
    "The rows are too thin for names. Zoom in with Ctrl+wheel, or double-click a clade."
)
_NAMES, _REJOIN = "Zoom in to names", "Sides are apart: fit"


class PicturePage(QFrame):
    described = Signal(str)
    menu_asked = Signal(QPoint)

    def __init__(self, controller: Controller, selection: Selection, opener: Opener) -> None:
        super().__init__()
        self.setProperty("role", "page")
        self.canvas = canvas = PictureView(controller, selection)
        self.overview, self.legend = Overview(canvas), Legend(canvas)
        self.choosers = tuple(TreeChooser(side, controller, opener) for side in (0, 1))
        canvas.set_corners(*self.choosers)
        trees = row(8, canvas, self.overview, spacing=0)
        layout = column(trees, self._foot(), spacing=0)
        layout.setStretchFactor(trees, 1)
        self.setLayout(layout)
        pointer, keyboard = Pointer(canvas), Keyboard(canvas)
        pointer.menu_asked.connect(self.menu_asked)
        keyboard.menu_asked.connect(self.menu_asked)
        pointer.described.connect(self._describe)
        for signal in (selection.changed, canvas.picture_changed, canvas.rows.changed):
            signal.connect(self._follow_view)

    def _foot(self) -> QHBoxLayout:
        self.names_button = button(_REJOIN, self._follow_link, "link")
        self.names_button.setMinimumWidth(self.names_button.sizeHint().width())
        # Were the legend to reflow as the button comes and goes, the picture would jump.
        policy = self.names_button.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.names_button.setSizePolicy(policy)
        foot = row(self.legend, self.names_button, margins=(8, 4))
        foot.setStretchFactor(self.legend, 1)
        return foot

    def _follow_link(self) -> None:
        self.canvas.setFocus()
        if self.canvas.rows.shift:
            self.canvas.rows.fit()
        else:
            self.canvas.zoom_to_names()

    def _describe(self, lines: list[str]) -> None:
        if lines:
            self.described.emit("  ·  ".join(lines))
        else:
            self._follow_view()

    def _follow_view(self) -> None:
        canvas, scene, selection = self.canvas, self.canvas.shown, self.canvas.selection
        if scene is None:
            lines = []
        elif selection.place is not None:
            lines = describe_node(scene.taxa, *selection.place, scene.layout)
            lines += ["hidden in this view"] * (canvas.row_of(selection.place) is None)
        elif selection.group:
            lines = describe_group(scene.layout, selection.group)
        else:
            lines = [_HINT if canvas.names_show else _ZOOM_HINT]
        text = "  ·  ".join(lines)
        self.names_button.setText(_REJOIN if canvas.rows.shift else _NAMES)
        self.names_button.setVisible(bool(canvas.rows.shift) or not canvas.names_show)
        canvas.setAccessibleDescription(text)
        self.described.emit(text)
