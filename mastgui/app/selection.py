"""The taxon or clade that the picture, the table and Find all point at."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from mastgui.app.controller import Controller, Scene

NodeRef = tuple[int, int]
"""A side, and a node of the tree that is drawn there."""


class Selection(QObject):
    changed = Signal()
    reveal_asked = Signal()

    def __init__(self, controller: Controller) -> None:
        """Make this before any view, so that it has followed a new scene before they draw it."""
        super().__init__(controller)
        self._controller = controller
        self._scene: Scene | None = None
        self.place: NodeRef | None = None
        controller.scene_changed.connect(self._follow_scene)

    def select(self, place: NodeRef | None, *, reveal: bool = False) -> None:
        if place != self.place:
            self.place = place
            self.changed.emit()
        if reveal and place is not None:
            self.reveal_asked.emit()

    def _follow_scene(self) -> None:
        old, self._scene = self._scene, self._controller.scene
        if self.place is not None and old is not None:
            self.place = _carried_over(self.place, old, self._scene) if self._scene else None


def _carried_over(place: NodeRef, old: Scene, new: Scene) -> NodeRef | None:
    side, node = place
    before = old.comparison.sides[side]
    for each in (side, 1 - side):
        after = new.comparison.sides[each]
        if after.source is before.source:
            nodes = np.flatnonzero(after.origin == before.origin[node])
            return (each, int(nodes[0])) if len(nodes) else None
    return None
