"""The menu for a taxon or a clade, in the picture and in the table."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from engine.runtime.arrays import IntArray
from mastgui.analysis.status import AGREEING, LEFT_OUT, Status
from mastgui.app.controller import Controller, Scene
from mastgui.app.menus.actions import add_action
from mastgui.app.model.state import State
from mastgui.app.picture.view import PictureView
from mastgui.app.selection import NodeRef
from mastgui.app.widgets.basic import menu_text
from mastgui.common.wording import taxa_count

Change = Callable[[State, tuple[str, ...]], State]


class ContextMenu:
    def __init__(self, controller: Controller, canvas: PictureView) -> None:
        self._controller, self._canvas = controller, canvas

    def show_for_picture(self, position: QPoint) -> None:
        scene, place = self._controller.scene, self._canvas.selection.place
        if scene is None:
            return
        menu = self._menu()
        if place is not None:
            self._add_clade_items(menu, scene, place)
            menu.addSeparator()
            self._add_taxon_items(menu, scene, scene.taxa.below(*place))
            menu.addSeparator()
        add_action(menu, "&Fit", self._canvas.rows.fit)
        self._add_edit(menu, scene, "S&wap Sides", State.swapped)
        menu.popup(position)

    def show_for_entries(self, position: QPoint, entries: IntArray) -> None:
        if (scene := self._controller.scene) is not None:
            menu = self._menu()
            self._add_taxon_items(menu, scene, entries)
            menu.popup(position)

    def _menu(self) -> QMenu:
        menu = QMenu(self._canvas.window())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _add_edit(
        self,
        menu: QMenu,
        scene: Scene,
        text: str,
        change: Callable[[State], State],
        label: str = "",
    ) -> None:
        def run() -> None:
            state = self._controller.state
            # Node numbers belong to the trees on screen, and others may be on their way.
            if state.question is not None and state.question[:2] == scene.trees:
                self._controller.edit(label or text.replace("&", ""), change(state))

        add_action(menu, text, run)

    def _add_clade_items(self, menu: QMenu, scene: Scene, place: NodeRef) -> None:
        side, node = place
        compared, add = scene.comparison.sides[side], partial(self._add_edit, menu, scene)
        clade = (side, int(compared.origin[node]))
        if not compared.tree.is_leaf[node]:
            add_action(menu, "&Zoom to Clade", partial(self._canvas.zoom_to, place))
            folded = clade in scene.layout.view.folded
            add(
                "&Unfold Clade" if folded else "&Fold Clade",
                lambda state: state.with_view(folded=state.view.folded ^ {clade}),
            )
            add(
                "Ro&tate Clade", lambda state: state.with_view(rotated=state.view.rotated ^ {clade})
            )
        if (branch := int(compared.branch[node])) >= 0:
            add("&Reroot Here", lambda state: state.rooted_on_branch(side, branch))

    def _add_taxon_items(self, menu: QMenu, scene: Scene, entries: IntArray) -> None:
        taxa, options = scene.taxa, self._controller.state.options
        if not len(entries) or options.by_shape:
            return

        def add(text: str, label: str, change: Change, chosen: IntArray) -> None:
            if len(chosen):
                what = (
                    menu_text(taxa.name(chosen[0]), 36)
                    if len(chosen) == 1
                    else taxa_count(len(chosen))
                )
                self._add_edit(
                    menu,
                    scene,
                    text.format(what),
                    lambda state: change(state, names(chosen)),
                    label,
                )

        def names(chosen: IntArray) -> tuple[str, ...]:
            return tuple(dict.fromkeys(taxa.names(chosen)))

        statuses = taxa.status[entries]
        shared = entries[np.isin(statuses, AGREEING + LEFT_OUT)]
        kept = taxa.named(shared, options.keep)
        add("&Keep {} in the Subtree", "Keep", State.keeping, shared[~kept])
        add("&Stop Keeping {}", "Stop Keeping", State.releasing, shared[kept])
        add("&Drop {}", "Drop", State.dropping, entries[statuses != Status.DROPPED])
        add("Re&store {}", "Restore", State.releasing, entries[statuses == Status.DROPPED])
        add("Use {} as &Outgroup", "Reroot", _root_on, shared)
        copy = QGuiApplication.clipboard().setText
        text = "Copy &Name" if len(entries) == 1 else "Copy &Names"
        add_action(menu, text, lambda: copy("\n".join(taxa.names(entries))))


def _root_on(state: State, names: tuple[str, ...]) -> State:
    return state.rooted_on(outgroup=names)
