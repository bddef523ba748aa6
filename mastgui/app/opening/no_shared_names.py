"""Says why there is nothing to compare, and offers the way out."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import STRETCH, ElidedLabel, button, column, label, row
from mastgui.describe.captions import shares_no_name

_SAMPLES = 4
_EXPLANATION = (
    "Taxa are matched by name, and no name is in both trees. If they use different names for "
    "things that belong together, such as hosts and their parasites or genes and their species, "
    "link them with a name table: a CSV or TSV file with two names in each row."
)


class NoSharedNames(QFrame):
    table_asked = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self.setProperty("role", "card")
        self.samples = (ElidedLabel("muted"), ElidedLabel("muted"))
        self.table_button = button("Open a name table…", self.table_asked.emit, "primary")
        offer = row(self.table_button, label("or drop one on the window", "muted"), STRETCH)
        explanation = label(_EXPLANATION, wrap=True)
        self.setLayout(column(explanation, *self.samples, 2, offer, margins=(14, 12)))
        self.hide()
        controller.scene_changed.connect(self._refresh)

    def _refresh(self) -> None:
        scene = self._controller.scene
        self.setVisible(scene is not None and shares_no_name(scene.comparison))
        if scene is not None:
            for sample, compared in zip(self.samples, scene.comparison.sides, strict=True):
                tree = compared.source
                names = ",  ".join(
                    tree.names[node] or "(unnamed)" for node in tree.leaves[:_SAMPLES]
                )
                sample.setText(f"{tree.title}:   {names}{', …' * (len(tree.leaves) > _SAMPLES)}")
