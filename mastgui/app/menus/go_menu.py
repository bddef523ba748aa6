"""The Go menu: finding taxa, and stepping through conflicts, the largest group first."""

from functools import partial

from PySide6.QtWidgets import QMenu

from mastgui.app.controller import Controller
from mastgui.app.menus.actions import Key, add_action
from mastgui.app.panels.find_box import FindBox
from mastgui.app.picture.view import PictureView


class GoActions:
    def __init__(
        self, menu: QMenu, controller: Controller, canvas: PictureView, find: FindBox
    ) -> None:
        self._menu, self._controller, self._canvas, self._find = menu, controller, canvas, find
        add = partial(add_action, menu)
        add("&Find Taxon or Clade…", find.begin, [Key.Find])
        add("Find Ne&xt", partial(find.step, 1), [Key.FindNext])
        add("Find Pre&vious", partial(find.step, -1), [Key.FindPrevious])
        menu.addSeparator()
        self.next = add("&Next Conflict", partial(self._step, 1), ["F8"], picture="down")
        self.previous = add(
            "&Previous Conflict", partial(self._step, -1), ["Shift+F8"], picture="up"
        )
        self.next.setIconText("Next conflict")
        controller.scene_changed.connect(self._refresh)
        self._refresh()

    def _step(self, step: int) -> None:
        canvas, scene = self._canvas, self._controller.scene
        if scene is None:
            return
        selection, groups = canvas.selection, scene.layout.groups
        if groups is not None and groups.names:
            # From no group, the next is the first and the previous is the last.
            index = (selection.group - 1 + step) if selection.group else min(step, 0)
            selection.select_group(index % len(groups.names) + 1, reveal=True)
            return
        (top, bottom), place = canvas.rows.span, selection.place
        row = scene.layout.sides[place[0]].y_of(place[1]) if place else None
        seen = canvas.row_of(place)
        if row is None or seen is None or not top <= seen <= bottom:
            row = top if step > 0 else bottom
        selection.select(scene.layout.next_conflict(row, step), reveal=True)

    def _refresh(self) -> None:
        scene = self._controller.scene
        self._find.text.setEnabled(scene is not None)
        for action in self._menu.actions():
            action.setEnabled(scene is not None)
        for action in (self.next, self.previous):
            action.setEnabled(scene is not None and len(scene.layout.conflict_rows) > 0)
