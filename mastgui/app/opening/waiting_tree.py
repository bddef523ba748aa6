"""Shows on the welcome page the trees that are open before there is a comparison."""

from PySide6.QtCore import QObject

from mastgui.app.controller import Controller
from mastgui.app.opening.welcome import Welcome
from mastgui.common.wording import taxa_count


class WaitingTree(QObject):
    def __init__(self, controller: Controller, welcome: Welcome) -> None:
        super().__init__(controller)
        self._controller, self._welcome = controller, welcome
        controller.state_changed.connect(self._follow_state)

    def _follow_state(self) -> None:
        state = self._controller.state
        coming = "Comparing…" if state.question else "Now add the other tree."
        for zone, source in zip(self._welcome.zones, state.sources, strict=True):
            if source is None:
                zone.show_words()
            else:
                taxa = taxa_count(len(source.tree.leaves))
                zone.show_words(source.tree.title, f"{taxa}. {coming}")
