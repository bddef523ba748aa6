"""The Edit menu."""

from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from mastgui.app.controller import Controller
from mastgui.app.menus.actions import Key, add_action
from mastgui.app.opening.drops import open_mime_data
from mastgui.app.opening.opener import Opener
from mastgui.app.widgets.basic import tooltip


class EditActions:
    def __init__(self, menu: QMenu, controller: Controller, opener: Opener) -> None:
        self._controller, self._opener = controller, opener
        self.undo = add_action(menu, "&Undo", controller.undo, [Key.Undo], picture="undo")
        redo_keys = ("Ctrl+Shift+Z", Key.Redo, "Ctrl+Y")
        self.redo = add_action(menu, "&Redo", controller.redo, redo_keys, picture="redo")
        menu.addSeparator()
        add_action(menu, "&Paste Tree", self._paste, [Key.Paste])
        add_action(menu, "Paste as &Left Tree", partial(self._paste, 0))
        add_action(menu, "Paste as Ri&ght Tree", partial(self._paste, 1))
        menu.addSeparator()
        self.swap = add_action(menu, "S&wap Sides", self._swap, ["Ctrl+T"], picture="swap")
        self.swap.setIconText("Swap")
        add_action(menu, "Reset &Options", controller.reset_options)
        controller.state_changed.connect(self._refresh)
        self._refresh()

    def _paste(self, side: int | None = None) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data is None or not open_mime_data(self._opener, data, side):
            self._controller.refused.emit("The clipboard holds neither a tree nor a file.")

    def _swap(self) -> None:
        self._controller.edit("Swap Sides", self._controller.state.swapped())

    def _refresh(self) -> None:
        history = self._controller.session.history
        for action, verb, edit in (
            (self.undo, "Undo", history.undo_label),
            (self.redo, "Redo", history.redo_label),
        ):
            action.setEnabled(bool(edit))
            action.setText(f"&{verb} {edit}".strip())
            action.setToolTip(tooltip(f"{verb} {edit}"))
        self.swap.setEnabled(any(history.present.sources))
