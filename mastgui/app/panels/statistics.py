"""The numbers behind the headline, and the test against chance."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QWidget

from mastgui.analysis.chance import DEFAULT_SEED
from mastgui.analysis.comparison import Chance
from mastgui.app.controller import CHANCE, Controller, Scene
from mastgui.app.model.taxa import Verdict
from mastgui.app.panels.histogram import Histogram
from mastgui.app.widgets import STRETCH, button, column, form, label, row, tooltip

_FIGURES = {
    "Shared taxa": "Taxa that both trees have. Only these are compared.",
    "Agreeing": "The size of the maximum agreement subtree.",
    "Always agreeing": "There are usually many maximum agreement subtrees, all of one size. These "
    "taxa are in every one of them.",
    "Conflicting": "Shared taxa that this maximum agreement subtree leaves out.",
    "Only in the left tree": "Drawn, but not compared.",
    "Only in the right tree": "Drawn, but not compared.",
    "Robinson-Foulds distance": "How many groupings of the shared taxa are in one tree but not in "
    "the other. It is not defined for repeated names or for shapes.",
}
_UNKNOWN = {"due": "working…", "stopped": "cancelled", "done": "–"}
_CHANCE = (
    "Even unrelated trees agree on a few taxa. Shuffling the names on your trees shows how many."
)


class Statistics(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.figures = {name: label() for name in _FIGURES}
        self.again_button = button("Work them out again", controller.study_again)
        self._make_chance_fields()
        layout = column(label("Taxa", "heading"), margins=(12, 12))
        for name, figure in self.figures.items():
            caption = label(name)
            caption.setToolTip(tooltip(_FIGURES[name]))
            layout.addLayout(row(caption, STRETCH, figure))
        fields = form(("Shuffles", self.shuffles), ("Seed", self.seed))
        heading = label("Is it more than chance?", "heading")
        chance = (heading, label(_CHANCE, "muted", wrap=True), fields, self.test_button)
        layout.addLayout(
            column(self.again_button, 10, *chance, 4, self.result, self.histogram, STRETCH)
        )
        self.setLayout(layout)
        controller.scene_changed.connect(self._refresh)
        controller.runner.changed.connect(self._enable)

    def _make_chance_fields(self) -> None:
        self.shuffles = QSpinBox(minimum=1, maximum=1_000_000, value=999, singleStep=100)
        self.shuffles.setAccessibleName("Number of shuffles")
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1, value=DEFAULT_SEED)
        self.seed.setAccessibleName("Random seed")
        self.seed.setToolTip(tooltip("The same seed gives the same shuffles."))
        self.test_button = button("Test against chance", self.test)
        self.result = label(wrap=True)
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.histogram = Histogram()

    def test(self) -> None:
        if self.test_button.isEnabled():
            self._controller.test_chance(self.shuffles.value(), self.seed.value())

    def _enable(self) -> None:
        running = self._controller.runner.is_running(CHANCE)
        self.test_button.setEnabled(self._controller.can_test_chance)
        self.test_button.setText("Shuffling…" if running else "Test against chance")

    def _refresh(self) -> None:
        self._enable()
        if (scene := self._controller.scene) is None:
            return
        for figure, value in zip(self.figures.values(), _values(scene), strict=True):
            figure.setText(value if isinstance(value, str) else f"{value:,}")
        self.again_button.setVisible(scene.finding.study == "stopped")
        chance = scene.comparison.chance
        self.result.setText(_verdict(chance, scene.comparison.size) if chance else "")
        self.histogram.setVisible(chance is not None)
        if chance is not None:
            self.histogram.show_sizes(chance.sizes, scene.comparison.size)


def _values(scene: Scene) -> list[int | str]:
    comparison, finding = scene.comparison, scene.finding
    counts = np.bincount(scene.taxa.verdict, minlength=len(Verdict)).tolist()
    unknown = _UNKNOWN[finding.study] if comparison.exact else "–"
    left_out = comparison.shared - comparison.size
    return [
        comparison.shared,
        comparison.size if comparison.exact else f"at least {comparison.size:,}",
        unknown if comparison.first.core is None else counts[Verdict.CORE],
        left_out if comparison.exact else f"at most {left_out:,}",
        counts[Verdict.ONLY_LEFT],
        counts[Verdict.ONLY_RIGHT],
        unknown if finding.distance is None or not comparison.shared else finding.distance,
    ]


def _verdict(chance: Chance, observed: int) -> str:
    reached = sum(size >= observed for size in chance.sizes)
    return (
        f"P = {chance.p:.3g}. By chance, {chance.mean:,.1f} taxa agree on average. "
        f"{reached:,} of {len(chance.sizes):,} shuffles reached your {observed:,}."
    )
