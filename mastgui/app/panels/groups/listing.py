"""The groups as rows of two lines, each made only when it is to be painted."""

from functools import lru_cache

from PySide6.QtCore import QAbstractListModel, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from mastgui.analysis.findings.groups import Groups
from mastgui.app.panels.taxon_model import ROOT, Index
from mastgui.app.picture.screen import group_colour
from mastgui.app.widgets.basic import tooltip
from mastgui.app.widgets.theme import colours
from mastgui.common.wording import listed
from mastgui.describe.groups import group_facts

Role = Qt.ItemDataRole
FACTS = Role.UserRole
_NAMES_IN_TIP = 12
_GAP = 6


class GroupModel(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.groups: Groups | None = None
        self.coloured = 0

    def show_groups(self, groups: Groups | None) -> None:
        self.beginResetModel()
        self.groups = groups
        self._facts = lru_cache(256)(lambda number: group_facts(groups, number) if groups else "")
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() or self.groups is None else len(self.groups.names)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        groups, row = self.groups, index.row()
        if groups is None:
            return None
        if role == Role.DisplayRole:
            return groups.titles[row]
        if role == FACTS:
            # There is no room for the word, and the foot of the page has it.
            return self._facts(row + 1).replace("against ", "")
        if role == Role.AccessibleDescriptionRole:
            return self._facts(row + 1)
        if role == Role.ForegroundRole:
            return group_colour(row + 1, self.coloured)
        if role == Role.ToolTipRole:
            names = groups.names[row]
            members = listed(names[:_NAMES_IN_TIP], len(names))
            return tooltip(f"Group {row + 1}: {self._facts(row + 1)}\n{members}")
        return None


class GroupDelegate(QStyledItemDelegate):
    """A bar in the group's colour and its number; then its title over its size and supports."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        metrics, area = option.fontMetrics, QRectF(option.rect)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, QColor(colours().tint))
        area.adjust(_GAP, 4, -_GAP, -4)
        bar = QRectF(area.left(), area.top(), 4, area.height())
        painter.fillRect(bar, index.data(Role.ForegroundRole))
        area.setLeft(bar.right() + _GAP)
        painter.setPen(QColor(colours().text))
        painter.drawText(area, Qt.AlignmentFlag.AlignTop, number := str(index.row() + 1))
        area.setLeft(area.left() + metrics.horizontalAdvance(number.zfill(2)) + _GAP)
        for text, colour, line in (
            (index.data(), colours().text, Qt.AlignmentFlag.AlignTop),
            (index.data(FACTS), colours().muted, Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setPen(QColor(colour))
            short = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, int(area.width()))
            painter.drawText(area, line, short)
        painter.restore()
