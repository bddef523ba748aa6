"""The empty window: two places to drop a tree."""

from functools import partial

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QTransform
from PySide6.QtWidgets import QFrame, QLabel

from mastgui.app.model.state import SIDES, State, TreeChoice
from mastgui.app.widgets.basic import (
    STRETCH,
    ElidedLabel,
    button,
    centred,
    column,
    label,
    row,
    set_role,
)
from mastgui.app.widgets.theme import icon
from mastgui.common.wording import taxa_count


class DropZone(QFrame):
    open_asked = Signal()

    def __init__(self, side: int) -> None:
        super().__init__()
        self._side = side
        self._source: TreeChoice | None = None
        self.setAccessibleName(f"Drop zone for the {SIDES[side]} tree")
        self.setMinimumHeight(200)
        self.setMaximumSize(460, 320)
        self._picture = centred(QLabel())
        self.title = centred(ElidedLabel("large"))
        self.hint = centred(label("", "muted"))
        self.open_button = button("", self.open_asked.emit)
        self.open_button.setAccessibleName(f"Open the {SIDES[side]} tree")
        opener = row(STRETCH, self.open_button, STRETCH)
        items = (STRETCH, self._picture, self.title, self.hint, 8, opener, STRETCH)
        self.setLayout(column(*items, margins=(20, 12)))
        self.show_source(None)

    def show_source(self, source: TreeChoice | None, *, alone: bool = True) -> None:
        self._source = source
        if source is None:
            self.title.setText(f"Drop the {('first', 'second')[self._side]} tree here")
            self.hint.setText("or paste it as Newick text")
        else:
            self.title.setText(source.tree.title)
            coming = "Now add the other tree." if alone else "Comparing…"
            self.hint.setText(f"{taxa_count(len(source.tree.leaves))}. {coming}")
        self.open_button.setText("Open…" if source is None else "Replace…")
        self.set_targeted(False)

    def set_targeted(self, targeted: bool) -> None:
        set_role(self, "target" if targeted else "filled" if self._source else "zone")

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.StyleChange, QEvent.Type.Show):
            pixmap = icon("tree", 192).pixmap(64, 64)
            if self._side:
                pixmap = pixmap.transformed(QTransform().scale(-1, 1))
            self._picture.setPixmap(pixmap)
        return super().event(event)


class Welcome(QFrame):
    open_asked = Signal(int)
    example_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "page")
        self.zones = (DropZone(0), DropZone(1))
        zones = row(STRETCH, *self.zones, STRETCH, spacing=20)
        for side, zone in enumerate(self.zones):
            zone.open_asked.connect(partial(self.open_asked.emit, side))
            zones.setStretchFactor(zone, 100)
        self.example_button = button("Try an example", self.example_asked.emit, "primary")
        layout = column(
            STRETCH,
            centred(label("See where two trees agree", "headline")),
            centred(label(_PURPOSE, "muted", wrap=True)),
            18,
            zones,
            18,
            row(STRETCH, self.example_button, STRETCH),
            12,
            centred(label(_FORMATS, "muted", wrap=True)),
            STRETCH,
            margins=(32, 12),
        )
        layout.setStretchFactor(zones, 4)
        self.setLayout(layout)

    def show_state(self, state: State) -> None:
        for zone, source in zip(self.zones, state.sources, strict=True):
            zone.show_source(source, alone=state.question is None)


_PURPOSE = (
    "mastgui finds their maximum agreement subtree: "
    "the largest set of taxa that both trees relate in the same way."
)
_FORMATS = (
    "Newick, NEXUS, NeXML, PhyloXML, Nextstrain JSON, jplace and TNT, compressed or not.\n"
    "You can also drop both files at once, a folder of gene trees or a saved comparison."
)
