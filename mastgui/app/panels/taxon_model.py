"""A table model that makes a row's text only when Qt asks for it."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from engine.runtime.arrays import FloatArray, IntArray
from engine.runtime.control import Control
from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status
from mastgui.app.model.descriptions import describe_node
from mastgui.app.model.taxa import TaxonList, search_key
from mastgui.app.model.wording import STATUS_WORDS
from mastgui.app.picture.screen import screen_style
from mastgui.app.widgets.basic import tooltip
from mastgui.outputs.table import TaxonRows

COLUMNS = ("Taxon", "Status", "Group")
"""Those of the metadata follow."""
NAME, STATUS, GROUP = range(3)
Index = QModelIndex | QPersistentModelIndex
_RANKS = np.array([[*STATUS_WORDS, each].index(each) for each in Status])
ROOT = QModelIndex()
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
    if query.column == NAME:
        entries = taxa.by_name(entries, control)
    elif 0 < query.column < len(COLUMNS) + len(taxa.rows.attributes):
        entries = entries[np.argsort(_sort_keys(taxa.rows, query.column)[entries], kind="stable")]
    if query.descending and query.column >= 0:
        entries = entries[::-1]
    rows = np.full(len(taxa), -1, np.int32)
    rows[entries] = np.arange(len(entries))
    return Listing(taxa, entries, rows)


def _sort_keys(rows: TaxonRows, column: int) -> FloatArray:
    """Empty cells are NaN, which comes last."""
    if column == STATUS:
        return _RANKS[rows.status].astype(np.float64)
    if column == GROUP:
        return np.where(rows.group > 0, rows.group, np.nan)
    attribute = rows.attributes[column - len(COLUMNS)]
    keys = attribute.amounts
    if attribute.kind == "category":
        texts = [search_key(value) for value in attribute.values]
        keys = np.argsort(sorted(range(len(texts)), key=texts.__getitem__)).astype(np.float64)
    return np.append(keys, np.nan)[rows.codes(attribute)]


def status_word(status: Status, comparison: Comparison) -> str:
    """No taxon is said to conflict that may be only unresolved, or may yet prove to fit."""
    if comparison.trees and status == Status.ONLY_FIRST:
        return "not in all"
    doubtful = comparison.may_be_unresolved or not comparison.exact or comparison.trees
    return "left out" if status == Status.CONFLICTS and doubtful else STATUS_WORDS[status]


class TaxonModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.listing: Listing | None = None
        self._count = 0
        self._headings: tuple[str, ...] = COLUMNS

    def show_listing(self, listing: Listing | None) -> None:
        self.beginResetModel()
        self.listing = listing
        self._count = len(listing.entries) if listing else 0
        if listing is not None:
            self._headings = (*COLUMNS, *(each.name for each in listing.taxa.rows.attributes))
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        named = role == _DISPLAY and orientation == Qt.Orientation.Horizontal
        return self._headings[section] if named else None

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if self.listing is None or role not in (_DISPLAY, _DECORATION, _TOOLTIP):
            return None
        taxa, entry = self.listing.taxa, int(self.listing.entries[index.row()])
        status = Status(taxa.status[entry])
        if role == _TOOLTIP:
            return tooltip("\n".join(describe_node(taxa, *taxa.place(entry))))
        if role == _DECORATION:
            return _colour(status) if index.column() == STATUS else None
        return _cell(taxa, entry, index.column())


def shown_name(taxa: TaxonList, entry: int) -> str:
    """With its partner's, where a name table has linked two different names."""
    if not taxa.comparison.options.links:
        return taxa.rows.name(entry)
    name, other = taxa.rows[entry][:2]
    linked = other and search_key(other) != search_key(name)
    return f"{name} ↔ {other}" if linked else name


def _cell(taxa: TaxonList, entry: int, column: int) -> str:
    if column == NAME:
        return shown_name(taxa, entry)
    if column == STATUS:
        return status_word(Status(taxa.status[entry]), taxa.comparison)
    if column == GROUP:
        return str(taxa.rows.group[entry] or "")
    return taxa.rows.attributes[column - len(COLUMNS)].text(*taxa.place(entry))


def _colour(status: Status) -> QColor:
    style = screen_style()
    if status in (Status.AGREES, Status.CORE):
        return QColor(style.agree)
    return QColor(style.conflict if status == Status.CONFLICTS else style.unshared)
