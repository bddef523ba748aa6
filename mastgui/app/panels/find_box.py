"""Find: jumps to a taxon while its name is typed."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.app.controller import Controller
from mastgui.app.model.taxa import TaxonList, search_key
from mastgui.app.selection import Selection
from mastgui.app.widgets.basic import STRETCH, label, row, tooltip


def find(taxa: TaxonList, text: str, control: Control) -> tuple[IntArray, int]:
    """The matching entries, and which to show first: a whole name, if one is."""
    entries = np.flatnonzero(taxa.matching(text, control)).astype(np.int32)
    wanted = search_key(text)
    whole = (index for index, name in enumerate(taxa.names(entries)) if search_key(name) == wanted)
    return entries, next(whole, 0)


class FindBox(QWidget):
    left = Signal()
    """The user has pressed Escape."""

    def __init__(self, controller: Controller, selection: Selection) -> None:
        super().__init__()
        self._controller, self._selection = controller, selection
        self._matches: IntArray | None = None
        self._index = 0
        self.text = QLineEdit(placeholderText="Find a taxon", clearButtonEnabled=True)
        self.text.setAccessibleName("Find a taxon")
        self.text.setToolTip(tooltip("Enter goes to the next match, and Shift+Enter back."))
        self.text.setFixedWidth(self.fontMetrics().horizontalAdvance("n" * 22))
        self.text.textChanged.connect(self._search)
        self.count = label("", "muted")
        self.setLayout(row(self.text, self.count, STRETCH, margins=(4, 0)))
        controller.scene_changed.connect(self._forget)

    def begin(self) -> None:
        self.text.setFocus()
        self.text.selectAll()

    def look_for(self, name: str) -> None:
        self.text.clear()
        self.text.setText(name)

    def step(self, step: int) -> None:
        if self._matches is None:
            self._search()
        elif len(self._matches):
            self._show((self._matches, (self._index + step) % len(self._matches)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape:
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def _forget(self) -> None:
        self._matches = None
        if self._controller.runner.is_running("find"):
            self._search()
        else:
            self.count.clear()

    def _search(self) -> None:
        scene, text, runner = (
            self._controller.scene,
            self.text.text().strip(),
            self._controller.runner,
        )
        self._matches = None
        if scene is not None and text:
            runner.start("find", partial(find, scene.taxa, text), self._show, quiet=True)
        else:
            runner.discard("find")
            self.count.clear()

    def _show(self, found: tuple[IntArray, int]) -> None:
        self._matches, self._index = matches, index = found
        self.count.setText(f"{index + 1:,} of {len(matches):,}" if len(matches) else "No match")
        if len(matches) and (scene := self._controller.scene):
            self._selection.select(scene.taxa.place(matches[index]), reveal=True)
