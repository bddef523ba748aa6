"""The sortable list of trees, each against the reference."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
    Slot,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from engine.runtime.arrays import IntArray
from mastgui.app.widgets.basic import tooltip
from mastgui.batch.rows import Row

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
NUMBER, TREE, SHARED, SIZE, SHARE, NOTE = range(6)
HEADINGS = (
    ("#", "The place in the order in which the trees were read"),
    ("Tree", "The file, and which of its trees"),
    ("Shared taxa", "Taxa that both this tree and the reference have"),
    ("Agreeing", "Taxa in the maximum agreement subtree"),
    ("Share", "Agreeing taxa as a share of the shared taxa"),
    ("Note", "Whether the trees were compared rooted or unrooted, or why they could not be"),
)
DISPLAY = Qt.ItemDataRole.DisplayRole.value
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
TOOLTIP = Qt.ItemDataRole.ToolTipRole.value
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
FIRST_ORDER = (SHARE, Qt.SortOrder.DescendingOrder)
NOTE_ORDER = {"rooted": 1, "unrooted": 2, None: 0}


class RankingModel(QAbstractTableModel):
    """Sorts with NumPy: a proxy model would call Python for each of its comparisons."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._sorted_by = FIRST_ORDER
        self.set_trees((), (), ())

    def set_trees(self, names: Sequence[str], positions: ArrayLike, name_ranks: ArrayLike) -> None:
        self.beginResetModel()
        self.names = names
        self.rows: list[Row] = []
        self._keys = np.full((len(HEADINGS), len(names)), np.nan)
        self._keys[NUMBER] = positions
        self._keys[TREE] = name_ranks
        self._order = self._sorted()
        self.endResetModel()

    def forget_rows(self) -> None:
        self.rows = []
        self._keys[SHARED:] = np.nan
        self.sort(*self._sorted_by)

    def add_rows(self, rows: Sequence[Row]) -> None:
        """The results of the next trees, in the order in which they were read."""
        if rows:
            keys = [(row.shared, row.size, row.share, NOTE_ORDER[row.rooting]) for row in rows]
            self._keys[SHARED:, len(self.rows) :][:, : len(rows)] = np.array(keys, float).T
            self.rows.extend(rows)
            self.sort(*self._sorted_by)

    @property
    def failures(self) -> int:
        return int(np.sum(self._keys[NOTE] == NOTE_ORDER[None]))

    def sorted_rows(self) -> list[Row]:
        return [self.rows[tree] for tree in self._order[self._order < len(self.rows)].tolist()]

    def tree_at(self, position: int) -> int:
        return int(self._order[position])

    def position_of(self, tree: int) -> int:
        return int(np.flatnonzero(self._order == tree)[0])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.layoutAboutToBeChanged.emit()
        held = self.persistentIndexList()
        trees = [self.tree_at(index.row()) for index in held]
        self._sorted_by = (column, order)
        self._order = self._sorted()
        for index, tree in zip(held, trees, strict=True):
            self.changePersistentIndex(index, self.index(self.position_of(tree), index.column()))
        self.layoutChanged.emit()

    def _sorted(self) -> IntArray:
        """Trees without a value come last either way, as NaN does."""
        column, order = self._sorted_by
        sign = 1 if order == Qt.SortOrder.AscendingOrder else -1
        return np.argsort(sign * self._keys[column], kind="stable").astype(np.int32)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        title, meaning = HEADINGS[section]
        return {DISPLAY: title, TOOLTIP: meaning, ALIGNMENT: _alignment(section)}.get(role)

    def data(self, index: Index, role: int = DISPLAY) -> object:
        if role == DISPLAY:
            return self._text(self.tree_at(index.row()), index.column())
        if role == ALIGNMENT:
            return _alignment(index.column())
        if role == TOOLTIP and index.column() in (TREE, NOTE):
            return tooltip(str(self.data(index)))
        return None

    def _text(self, tree: int, column: int) -> str:
        if column == NUMBER:
            return f"{self._keys[NUMBER, tree] + 1:,.0f}"
        if column == TREE:
            return self.names[tree]
        return _result_text(self.rows[tree], column) if tree < len(self.rows) else ""


def _alignment(column: int) -> Qt.AlignmentFlag:
    return LEFT if column in (TREE, NOTE) else Qt.AlignmentFlag.AlignCenter


def _result_text(row: Row, column: int) -> str:
    if column == NOTE and row.exact is False:
        return f"At most {row.upper_bound:,} agree: the time limit stopped the search"
    if column == NOTE:
        return row.error or (f"Compared {row.rooting}" if row.shared else "No shared taxa")
    lead = "≥ " if row.exact is False and column != SHARED else ""
    if column == SHARE:
        return "–" if row.share is None else f"{lead}{row.share:.1%}"
    count = row.shared if column == SHARED else row.size
    return "–" if count is None else f"{lead}{count:,}"


class RankingView(QTableView):
    chosen = Signal(int)
    """The user has moved to this tree, counted in the order in which they were read."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.ranking = RankingModel(self)
        self._announce, self._scrolled = True, False
        self.verticalScrollBar().actionTriggered.connect(self._note_scrolling)
        self.setModel(self.ranking)
        self.setAccessibleName("Trees ranked against the reference")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self._set_up_headers()
        self.selectionModel().selectionChanged.connect(self._on_selection)

    def _set_up_headers(self) -> None:
        line = self.fontMetrics().height()
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(line + 6)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setSortIndicator(*FIRST_ORDER)
        self.setSortingEnabled(True)
        for column, lines in enumerate((4, 21, 8, 7, 6)):
            self.setColumnWidth(column, lines * line)

    @property
    def tree(self) -> int | None:
        """The selected tree."""
        # `selectedRows` would ask Python for the flags of every cell in the row.
        selection = self.selectionModel().selection()
        return None if selection.isEmpty() else self.ranking.tree_at(selection.first().top())

    def mark(self, tree: int | None) -> None:
        """Select a tree, or none, without announcing it."""
        self._announce = False
        if tree is None:
            self.selectionModel().clear()
        elif tree != self.tree:
            self._move_to(self.ranking.position_of(tree))
        self._announce = True

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Sorting them in moves the rows, so a list that nobody has scrolled stays at its top."""
        self.ranking.add_rows(rows)
        if rows and not self._scrolled:
            self.scrollToTop()

    def _note_scrolling(self) -> None:
        self._scrolled = True

    def reset(self) -> None:
        super().reset()
        self._scrolled = False

    def step(self, step: int) -> None:
        """Choose the next or the previous tree of the list as it is sorted."""
        position = 0 if self.tree is None else self.ranking.position_of(self.tree) + step
        if 0 <= position < self.ranking.rowCount():
            self._move_to(position)

    def _move_to(self, position: int) -> None:
        index = self.ranking.index(position, NUMBER)
        flag = self.selectionModel().SelectionFlag
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
        self.scrollTo(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1}
        ends = {Qt.Key.Key_Home: 0, Qt.Key.Key_End: self.ranking.rowCount() - 1}
        key = Qt.Key(event.key())
        if key in steps:
            self.step(steps[key])
        elif key in ends:
            self._move_to(ends[key])
        else:
            super().keyPressEvent(event)

    @Slot()
    def _on_selection(self) -> None:
        if self._announce and self.tree is not None:
            self._scrolled = True
            self.chosen.emit(self.tree)
