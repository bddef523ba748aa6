"""The result in plain words, with whatever shaped it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from mastgui.analysis.options import Options
from mastgui.app.controller import Controller
from mastgui.app.model.wording import summary, unresolved_warning
from mastgui.app.panels.reading_switch import ReadingSwitch
from mastgui.app.widgets.basic import (
    STRETCH,
    ElidedLabel,
    button,
    column,
    label,
    row,
    set_role,
    tooltip,
)
from mastgui.describe.captions import options_sentence

_SEARCHING = "Still searching: more taxa may yet be found to fit."
_STOPPED = "The search stopped before it could prove that no more taxa fit."
_SEARCH_ON = "Search again, with no time limit. This result stays until a better one is found."


class Headline(QFrame):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.title = label("", "headline", wrap=True)
        self.summary = ElidedLabel("muted")
        for each in (self.title, self.summary):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.readings = ReadingSwitch(controller)
        self.search_on = button("Search on", controller.search_on)
        self.search_on.setToolTip(tooltip(_SEARCH_ON))
        self.options = ElidedLabel()
        self.whole_trees = button("Back to the whole trees", self._leave_clade, "link")
        self.reset = button("Reset", controller.reset_options, "link")
        self.reset.setAccessibleName("Reset the options")
        self._arrange()
        controller.scene_changed.connect(self._refresh)
        controller.runner.changed.connect(self._refresh)
        self._refresh()

    def _arrange(self) -> None:
        top, middle = row(self.title, self.readings), row(self.summary, self.search_on)
        top.setStretchFactor(self.title, 1)
        top.setAlignment(self.readings, Qt.AlignmentFlag.AlignTop)
        middle.setStretchFactor(self.summary, 1)
        used = row(self.options, self.whole_trees, self.reset, STRETCH)
        self.setLayout(column(top, middle, used, spacing=2))

    def _leave_clade(self) -> None:
        self._controller.set_options("Compare the Whole Trees", clade=())

    def _refresh(self) -> None:
        controller, scene = self._controller, self._controller.scene
        self.setVisible(scene is not None)
        if scene is None:
            return
        comparison, answer = scene.comparison, controller.session.answer
        newest = answer is not None and answer.comparison.sides == comparison.sides
        stopped = newest and not controller.searching
        caveat = "" if comparison.exact else _STOPPED if stopped else _SEARCHING
        self.title.setText(comparison.headline)
        self.summary.setText(f"{caveat} {summary(comparison)}".strip())
        set_role(self.summary, "" if unresolved_warning(comparison) else "muted")
        self.summary.setVisible(comparison.shared > 0)
        self.search_on.setVisible(stopped and not comparison.exact and not comparison.trees)
        self.readings.show_answer(scene.answer)
        self._show_options(comparison.options)

    def _show_options(self, options: Options) -> None:
        if not self.readings.isHidden():  # The switch says it.
            options = replace(options, polytomies="hard")
        used = options_sentence(options)
        self.options.setText(used)
        self.options.setVisible(bool(used))
        self.whole_trees.setVisible(bool(options.clade))
        self.reset.setVisible(bool(used) and options != Options(clade=options.clade))
