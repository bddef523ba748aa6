"""The inside of the window: where each panel sits, and when it shows."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget

import engine
from mastgui.analysis.notice import Topic, as_notice
from mastgui.app.controller import Controller
from mastgui.app.many.host import ManyTrees
from mastgui.app.model.wording import notices_of
from mastgui.app.opening.no_shared_names import NoSharedNames
from mastgui.app.opening.opener import Opener
from mastgui.app.opening.welcome import Welcome
from mastgui.app.panels.headline import Headline
from mastgui.app.panels.side_panel import SidePanel
from mastgui.app.picture.page import PicturePage
from mastgui.app.selection import Selection
from mastgui.app.settings import Settings
from mastgui.app.widgets.basic import column
from mastgui.app.widgets.busy_overlay import BusyOverlay
from mastgui.app.widgets.message_bar import MessageBar
from mastgui.app.widgets.notice_bar import NoticeBar, Offer, has_button
from mastgui.common.platforms import slow_engine_advice
from mastgui.common.wording import listed

_PANEL_WIDTH = 310
_SLOW_ENGINE = (
    "mastgui is running its slow engine: the results are the same, but large trees take far "
    f"longer. {slow_engine_advice()}."
)


class Workspace(QSplitter):
    rearranged = Signal()

    def __init__(
        self, controller: Controller, selection: Selection, opener: Opener, settings: Settings
    ) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._controller, self._opener, self._settings = controller, opener, settings
        self.headline, self.no_shared_names = Headline(controller), NoSharedNames(controller)
        self.recovered, self.notices = NoticeBar("Recovered work"), NoticeBar("Notices")
        self.welcome, self.picture = Welcome(), PicturePage(controller, selection, opener)
        self.many = ManyTrees(controller)
        self.panel = SidePanel(controller, selection)
        self.pages = QStackedWidget()
        self._standing = () if engine.is_compiled() else (_SLOW_ENGINE,)
        self._changed: tuple[str, ...] = ()
        self._seen: set[str] = set()
        self._arrange()
        controller.told.connect(self.message.tell)
        controller.warned.connect(self.message.warn)
        controller.refused.connect(self.message.refuse)
        controller.edited.connect(self.message.clear)
        controller.edited.connect(self._note_seen)
        controller.state_changed.connect(lambda: self.welcome.show_state(controller.state))
        controller.scene_changed.connect(self._follow_scene)
        self.notices.remedy_chosen.connect(controller.apply)
        self.many.changed.connect(self.rearranged)
        self._follow_scene()

    def _arrange(self) -> None:
        self.pages.addWidget(self.welcome)
        self.pages.addWidget(self.picture)
        words = column(self.headline, self.no_shared_names, self.notices, self.recovered)
        words.setContentsMargins(16, 10, 16, 2)
        page = QFrame()
        page.setProperty("role", "page")
        # Fixed minima, so that no pile of notices can push the window off a small screen.
        page.setMinimumSize(480, 300)
        self.many.setMinimumSize(480, 150)
        page.setLayout(layout := column(words, self.pages, spacing=0))
        layout.setStretchFactor(self.pages, 1)
        self.busy_overlay = BusyOverlay(self._controller, page)
        self.message = MessageBar(page)
        main = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        for splitter, first, second in ((main, page, self.many), (self, main, self.panel)):
            splitter.addWidget(first)
            splitter.addWidget(second)
            splitter.setStretchFactor(0, 1)
        main.setSizes([400, 250])
        self.setSizes([900, min(max(self._settings.get("panel_width", _PANEL_WIDTH), 1), 800)])
        self.splitterMoved.connect(lambda: self._settings.set("panel_width", self.panel.width()))

    def show_panel(self, shown: bool) -> None:
        self._settings.set("panel", shown)
        self._place_panel()

    def show_tab(self, tab: int) -> None:
        self.show_panel(True)
        self.panel.setCurrentIndex(tab)
        self.panel.setFocus()

    def offer_reload(self, paths: tuple[Path, ...]) -> None:
        names = listed([path.name for path in paths[:3]], len(paths))
        text = f"{names} {'has' if len(paths) == 1 else 'have'} changed on disk."
        self._changed = (Offer(text, "Reload (F5)", self._opener.reload),) if paths else ()
        self._show_notices()

    def _place_panel(self) -> None:
        shown = self._controller.scene is not None and self._settings.get("panel", True)
        self.panel.setVisible(shown)
        self.rearranged.emit()

    def _follow_scene(self) -> None:
        scene = self._controller.scene
        page = self.welcome if scene is None else self.picture
        if page is not self.pages.currentWidget():
            self.pages.setCurrentWidget(page)
            (self.welcome.example_button if scene is None else self.picture.canvas).setFocus()
        self._place_panel()
        state = self._controller.state
        self._found = (*scene.notices, *notices_of(state, scene.comparison)) if scene else ()
        self._show_notices()

    def _show_notices(self) -> None:
        lines = (*self._changed, *self._found, *self._standing)
        if set(lines) != set(self.notices.lines):  # The same ones stay dismissed.
            self.notices.show_lines(sorted(lines, key=self._urgency))

    def _note_seen(self) -> None:
        self._seen = set(self.notices.lines)

    def _urgency(self, line: str) -> tuple[bool, ...]:
        """What the last edit brought comes first, and of that, what a button can settle."""
        grave = as_notice(line).topic is Topic.ZERO_LENGTHS
        return line not in self._changed, line in self._seen, not has_button(line), not grave
