"""The test against chance."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox, QWidget

from mastgui.analysis.findings.chance import DEFAULT_SEED, Chance
from mastgui.analysis.result import Comparison
from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import button, column, form, label, tooltip
from mastgui.app.widgets.histogram import Histogram

_CHANCE = (
    "Even unrelated trees agree on a few taxa. Shuffling the names on your trees shows how many."
)


class ChanceSection(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.shuffles = QSpinBox(minimum=1, maximum=1_000_000, value=999, singleStep=100)
        self.shuffles.setAccessibleName("Number of shuffles")
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1, value=DEFAULT_SEED)
        self.seed.setAccessibleName("Random seed")
        self.seed.setToolTip(tooltip("The same seed gives the same shuffles."))
        self.test_button = button("Test against chance", self.test)
        self.result = label(wrap=True)
        self.result.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.histogram = Histogram()
        words = label("Is it more than chance?", "heading"), label(_CHANCE, "muted", wrap=True)
        fields = form(("Shuffles", self.shuffles), ("Seed", self.seed))
        self.setLayout(column(*words, fields, self.test_button, 4, self.result, self.histogram))
        controller.scene_changed.connect(self.refresh)
        controller.runner.changed.connect(self._enable)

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

    def refresh(self) -> None:
        self._enable()
        if (scene := self._controller.scene) is None:
            return
        comparison, chance = scene.comparison, scene.comparison.chance
        self.setVisible(not comparison.trees)
        self.result.setText(_verdict(chance, comparison) if chance else "")
        self.histogram.setVisible(chance is not None)
        if chance is not None:
            self.histogram.show_sizes(chance.sizes, chance.observed)


def _verdict(chance: Chance, comparison: Comparison) -> str:
    reached = sum(size >= chance.observed for size in chance.sizes)
    outcome = "are not in conflict" if chance.polytomies == "soft" else "agree"
    return (
        f"P = {chance.p:.3g}. By chance, {chance.mean:,.1f} taxa {outcome} on average. "
        f"{reached:,} of {len(chance.sizes):,} shuffles reached your {chance.observed:,}."
        f"{_reading(chance, comparison)}"
    )


def _reading(chance: Chance, comparison: Comparison) -> str:
    if not comparison.has_polytomies:
        return ""
    if chance.polytomies == "soft":
        return " Unresolved branches were not counted as differences."
    if comparison.options.soft:
        return (
            " This tests the taxa on which the trees are identical: for shuffled trees, those not "
            "in conflict took too long to find."
        )
    return " This tests the taxa on which the trees are identical, unresolved branches included."
