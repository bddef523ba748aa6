"""The numbers behind the headline. A section shows only where it has something to say."""

from PySide6.QtWidgets import QWidget

from mastgui.app.controller import Controller
from mastgui.app.panels.statistics.categories import CategorySection
from mastgui.app.panels.statistics.chance import ChanceSection
from mastgui.app.panels.statistics.counts import CountSection
from mastgui.app.panels.statistics.support import SupportSection
from mastgui.app.widgets.basic import STRETCH, column


class Statistics(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self.counts, self.categories = CountSection(controller), CategorySection(controller)
        self.support, self.chance = SupportSection(controller), ChanceSection(controller)
        sections = self.counts, self.categories, self.support, self.chance
        self.setLayout(column(*sections, STRETCH, margins=(12, 12), spacing=18))
        for section in sections:  # Only now: one without a parent would show as a window.
            section.refresh()
