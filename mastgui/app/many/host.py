"""Hosts the panel that ranks many trees, and shows the trees that are chosen in it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from mastgui.app.controller import Controller
from mastgui.app.model.state import TreeChoice
from mastgui.app.widgets.basic import column
from mastgui.batch.tree_set import TreeSet
from mastgui.phylogeny import Phylogeny

if TYPE_CHECKING:
    from mastgui.app.many.panel import ManyPanel


class ManyTrees(QWidget):
    changed = Signal()
    taxon_chosen = Signal(str)

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self._trees: TreeSet | None = None
        self.panel: ManyPanel | None = None
        self.hide()
        controller.state_changed.connect(self._follow_state)

    @property
    def has_trees(self) -> bool:
        return self._trees is not None

    def show_panel(self, shown: bool) -> None:
        self.setVisible(shown and self.has_trees)
        self._feed()
        self.changed.emit()

    def _source(self) -> TreeChoice:
        state = self._controller.state
        source = state.sources[state.many_side]
        assert source is not None
        return source

    def _follow_state(self) -> None:
        state = self._controller.state
        trees = self._source().trees if state.question else None
        if trees is self._trees:
            self._feed()
            return
        self._trees = trees
        if self.panel is not None:
            self.panel.clear()
        # A file of just two trees is a pair, with nothing to rank.
        alone = all(source and source.trees is trees for source in state.sources)
        self.show_panel(trees is not None and len(trees) > (2 if alone else 1))

    def _feed(self) -> None:
        state = self._controller.state
        if self._trees is not None and state.reference is not None and not self.isHidden():
            panel, side = self.panel or self._make_panel(), state.many_side
            panel.set_trees(state.reference.tree, self._trees, state.options, side)
            panel.mark(self._source().index if state.reference is state.sources[1 - side] else None)

    def _make_panel(self) -> "ManyPanel":
        from mastgui.app.many.panel import ManyPanel  # Most sessions never need it.

        self.panel = ManyPanel(self._controller.runner)
        self.panel.tree_chosen.connect(self._show_tree)
        self.panel.pair_chosen.connect(self._show_pair)
        self.panel.taxon_chosen.connect(self.taxon_chosen)
        self.panel.told.connect(self._controller.told)
        self.setLayout(column(self.panel))
        return self.panel

    def _chosen(self, tree: Phylogeny) -> TreeChoice:
        index = self.panel.index_of(tree) if self.panel else None
        return replace(self._source(), tree=tree, index=index or 0, displaced=None)

    def _show_tree(self, tree: Phylogeny) -> None:
        self._controller.edit("Choose Tree", self._controller.state.with_ranked(self._chosen(tree)))

    def _show_pair(self, first: Phylogeny, second: Phylogeny) -> None:
        state = self._controller.state.with_pair(self._chosen(first), self._chosen(second))
        self._controller.edit("Choose Pair", state)
