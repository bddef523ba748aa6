"""The numbers behind the headline, and the test against chance."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QWidget

from mastgui.analysis.findings.base import Finding
from mastgui.analysis.findings.chance import DEFAULT_SEED, Chance
from mastgui.analysis.findings.core import Core
from mastgui.analysis.findings.robinson_foulds import RobinsonFoulds
from mastgui.analysis.status import Status
from mastgui.app.controller import Controller, Scene
from mastgui.app.model.session import Answer
from mastgui.app.widgets.basic import STRETCH, button, column, form, label, row, tooltip
from mastgui.app.widgets.histogram import Histogram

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
_CHANCE = (
    "Even unrelated trees agree on a few taxa. Shuffling the names on your trees shows how many."
)


class Statistics(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.figures = {name: label() for name in _FIGURES}
        self.again_button = button("Work them out again", controller.findings.resume)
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
            shuffles, seed = self.shuffles.value(), self.seed.value()
            self._controller.findings.start(Chance, permutations=shuffles, seed=seed)

    def _enable(self) -> None:
        findings, scene = self._controller.findings, self._controller.scene
        running = findings.is_running(Chance)
        shares_taxa = scene is not None and scene.comparison.shared > 0
        self.test_button.setEnabled(shares_taxa and findings.can_start(Chance))
        self.test_button.setText("Shuffling…" if running else "Test against chance")

    def _refresh(self) -> None:
        self._enable()
        if (scene := self._controller.scene) is None:
            return
        for figure, value in zip(self.figures.values(), _values(scene), strict=True):
            figure.setText(value if isinstance(value, str) else f"{value:,}")
        self.again_button.setVisible(bool(scene.answer.stopped))
        chance = scene.comparison.chance
        self.result.setText(_verdict(chance, scene.comparison.size) if chance else "")
        self.histogram.setVisible(chance is not None)
        if chance is not None:
            self.histogram.show_sizes(chance.sizes, scene.comparison.size)


def _values(scene: Scene) -> list[int | str]:
    comparison, answer = scene.comparison, scene.answer
    counts = np.bincount(scene.taxa.status, minlength=len(Status)).tolist()
    splits = comparison.finding(RobinsonFoulds)
    distance = splits.distance if splits and comparison.shared else None
    left_out = comparison.shared - comparison.size
    return [
        comparison.shared,
        comparison.size if comparison.exact else f"at least {comparison.size:,}",
        counts[Status.CORE] if comparison.finding(Core) else _unknown(answer, Core),
        left_out if comparison.exact else f"at most {left_out:,}",
        counts[Status.ONLY_FIRST],
        counts[Status.ONLY_SECOND],
        _unknown(answer, RobinsonFoulds) if distance is None else distance,
    ]


def _unknown(answer: Answer, kind: type[Finding]) -> str:
    return "working…" if answer.is_due(kind) else "cancelled" if kind in answer.stopped else "–"


def _verdict(chance: Chance, observed: int) -> str:
    reached = sum(size >= observed for size in chance.sizes)
    return (
        f"P = {chance.p:.3g}. By chance, {chance.mean:,.1f} taxa agree on average. "
        f"{reached:,} of {len(chance.sizes):,} shuffles reached your {observed:,}."
    )
