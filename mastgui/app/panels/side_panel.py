"""The one panel beside the picture: options, taxa, statistics and groups."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from mastgui.app.controller import Controller
from mastgui.app.panels.comparison_options import ComparisonOptions
from mastgui.app.panels.groups.page import GroupsPage
from mastgui.app.panels.groups.why_card import WhyCard
from mastgui.app.panels.picture_options import PictureOptions
from mastgui.app.panels.statistics.page import Statistics
from mastgui.app.panels.taxon_table import TaxonTable
from mastgui.app.selection import Selection
from mastgui.app.widgets.basic import STRETCH, column

OPTIONS, TAXA, STATISTICS, GROUPS = range(4)


class SidePanel(QTabWidget):
    def __init__(self, controller: Controller, selection: Selection) -> None:
        super().__init__()
        self.setAccessibleName("Side panel")
        self.tabBar().setAccessibleName("Pages of the side panel")
        self.picture = PictureOptions(controller)
        self.comparison = ComparisonOptions(controller)
        self.table = TaxonTable(controller, selection)
        self.statistics = Statistics(controller)
        self.groups = GroupsPage(controller, selection)
        self.groups.menu_asked.connect(self.table.menu_asked)
        self.why = WhyCard(controller, selection)
        options = QWidget()
        options.setLayout(column(self.picture, 8, self.comparison, STRETCH, margins=(12, 12)))
        self._columns: list[QVBoxLayout] = []
        self._add(_scrolling(options), "Options")
        self._add(self.table, "Taxa")
        self._add(_scrolling(self.statistics), "Statistics")
        self._add(self.groups, "Groups")
        self.currentChanged.connect(self._bring_why)
        self._bring_why(OPTIONS)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 34))

    def _add(self, page: QWidget, title: str) -> None:
        holder = QWidget()
        self._columns.append(layout := column(page, spacing=0))
        layout.setStretch(0, 1)
        holder.setLayout(layout)
        self.addTab(holder, title)

    def _bring_why(self, tab: int) -> None:
        """The card answers a click in the picture, so it stands under whichever page is open."""
        self._columns[tab].addWidget(self.why)


def _scrolling(page: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    return area
