"""A table model that makes a row's text only when Qt asks for it."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.status import Status
from mastgui.app.model.taxa import TaxonList
from mastgui.app.model.wording import STATUS_WORDS, describe_node
from mastgui.app.picture.view import screen_style
from mastgui.app.widgets.basic import tooltip

COLUMNS = ("Taxon", "Status")
Index = QModelIndex | QPersistentModelIndex
_RANKS = np.array([[*STATUS_WORDS, each].index(each) for each in Status])
_ROOT = QModelIndex()
_DISPLAY, _DECORATION = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.DecorationRole
_TOOLTIP = Qt.ItemDataRole.ToolTipRole


@dataclass(frozen=True)
class Query:
    text: str = ""
    statuses: tuple[Status, ...] = ()
    column: int = -1
    """What to sort by. With -1, the order is the picture's."""
    descending: bool = False


@dataclass(frozen=True, eq=False)
class Listing:
    taxa: TaxonList
    entries: IntArray
    """The entry of `taxa` in each row."""
    rows: IntArray
    """The row of each entry, or -1."""


def run_query(taxa: TaxonList, query: Query, control: Control) -> Listing:
    wanted = np.isin(taxa.status, query.statuses or tuple(Status))
    if query.text:
        wanted &= taxa.matching(query.text, control)
    entries = np.flatnonzero(wanted).astype(np.int32)
    if query.column == 0:
        entries = taxa.by_name(entries, control)
    elif query.column == 1:
        entries = entries[np.argsort(_RANKS[taxa.status[entries]], kind="stable")]
    if query.descending and query.column >= 0:
        entries = entries[::-1]
    rows = np.full(len(taxa), -1, np.int32)
    rows[entries] = np.arange(len(entries))
    return Listing(taxa, entries, rows)


class TaxonModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.listing: Listing | None = None
        self._count = 0

    def show_listing(self, listing: Listing | None) -> None:
        self.beginResetModel()
        self.listing = listing
        self._count = len(listing.entries) if listing else 0
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        named = role == _DISPLAY and orientation == Qt.Orientation.Horizontal
        return COLUMNS[section] if named else None

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if self.listing is None or role not in (_DISPLAY, _DECORATION, _TOOLTIP):
            return None
        taxa, entry = self.listing.taxa, int(self.listing.entries[index.row()])
        status = Status(taxa.status[entry])
        if role == _TOOLTIP:
            return tooltip("\n".join(describe_node(taxa, *taxa.place(entry))))
        if role == _DECORATION:
            return _colour(status) if index.column() else None
        return STATUS_WORDS[status] if index.column() else taxa.name(entry)


def _colour(status: Status) -> QColor:
    style = screen_style()
    if status in (Status.AGREES, Status.CORE):
        return QColor(style.agree)
    return QColor(style.conflict if status == Status.CONFLICTS else style.unshared)
