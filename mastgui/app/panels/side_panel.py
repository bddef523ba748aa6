"""The one panel beside the picture: options, taxa and statistics."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QTabWidget, QWidget

from mastgui.app.controller import Controller
from mastgui.app.panels.comparison_options import ComparisonOptions
from mastgui.app.panels.picture_options import PictureOptions
from mastgui.app.panels.statistics import Statistics
from mastgui.app.panels.taxon_table import TaxonTable
from mastgui.app.selection import Selection
from mastgui.app.widgets.basic import STRETCH, column

OPTIONS, TAXA, STATISTICS = range(3)


class SidePanel(QTabWidget):
    def __init__(self, controller: Controller, selection: Selection) -> None:
        super().__init__()
        self.setAccessibleName("Side panel")
        self.tabBar().setAccessibleName("Pages of the side panel")
        self.picture = PictureOptions(controller)
        self.comparison = ComparisonOptions(controller)
        self.table = TaxonTable(controller, selection)
        self.statistics = Statistics(controller)
        options = QWidget()
        options.setLayout(column(self.picture, 8, self.comparison, STRETCH, margins=(12, 12)))
        self.addTab(_scrolling(options), "Options")
        self.addTab(self.table, "Taxa")
        self.addTab(_scrolling(self.statistics), "Statistics")
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 34))


def _scrolling(page: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    return area
