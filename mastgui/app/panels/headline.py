"""The result in plain words, with whatever shaped it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from mastgui.app.controller import Controller
from mastgui.app.model.wording import summary
from mastgui.app.widgets.basic import STRETCH, ElidedLabel, button, column, label, row
from mastgui.describe.captions import options_sentence

_SEARCHING = "Still searching: a larger agreement subtree may yet be found."
_STOPPED = "The search was stopped, so this may not be the maximum."


class Headline(QFrame):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.title = label("", "headline", wrap=True)
        self.summary = label("", "muted", wrap=True)
        for each in (self.title, self.summary):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.options = ElidedLabel()
        self.reset = button("Reset", controller.reset_options, "link")
        self.reset.setAccessibleName("Reset the options")
        self.search_again = button("Search again", controller.search_again)
        words = column(self.title, self.summary, row(self.options, self.reset, STRETCH), spacing=2)
        layout = row(words, self.search_again)
        layout.setStretchFactor(words, 1)
        self.setLayout(layout)
        controller.scene_changed.connect(self._refresh)
        controller.runner.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        controller, scene = self._controller, self._controller.scene
        self.setVisible(scene is not None)
        if scene is None:
            return
        comparison = scene.comparison
        stopped = not controller.searching and scene.answer is controller.session.answer
        caveat = "" if comparison.exact else _STOPPED if stopped else _SEARCHING
        self.title.setText(comparison.headline)
        self.summary.setText(f"{caveat} {summary(comparison)}".strip())
        self.summary.setVisible(comparison.shared > 0)
        self.search_again.setVisible(stopped and not comparison.exact)
        used = options_sentence(comparison.options)
        self.options.setText(used)
        self.options.setVisible(bool(used))
        self.reset.setVisible(bool(used))
