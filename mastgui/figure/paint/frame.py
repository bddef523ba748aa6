"""Where the parts of the picture lie, for one rectangle and one range of rows."""

import math
from dataclasses import dataclass
from typing import TypeVar

from engine.runtime.arrays import FloatArray
from mastgui.figure.canvas.shapes import Anchor, Box, Font
from mastgui.figure.layout import Layout
from mastgui.figure.layout.strokes import ROOT_STUB
from mastgui.figure.style import Style

Place = TypeVar("Place", float, FloatArray)

# In font sizes.
ROW_HEIGHT = 1.125
TITLE_HEIGHT = 2.2
SCALE_HEIGHT = 2.0
OVERHANG = 0.6
"""Names may reach this far beyond the rows, so that one at the very edge is still whole."""
EDGE = 0.8
NAME_GAP = 0.45
MARKER_GAP = 0.9
NAME_MARGINS = 2 * (EDGE + NAME_GAP + MARKER_GAP)
STRIP_WIDTH = 1.3
LENS_START = 0.15
"""The height of a row at which the lens starts to come in."""

# In widths of the picture.
GUTTER = 0.15
NAME_SHARE = 0.66
"""The most that the names of both sides may take."""


@dataclass(frozen=True)
class Columns:
    """The x of each part of one side, from the outer edge inwards."""

    inward: int
    """1 on the left and -1 on the right."""
    edge: float
    root: float
    tips: float
    names: float
    name_width: float
    gate: float
    """Where the markers are and the connectors start."""
    lens: float
    """How many times wider than their share the branches next to the tips are drawn."""

    @property
    def anchor(self) -> Anchor:
        return "start" if self.inward > 0 else "end"

    @property
    def prefix(self) -> str:
        return "left" if self.inward > 0 else "right"

    def x(self, share: Place) -> Place:
        """Of a point that is this far from the root to the tips."""
        share = share / (share + self.lens * (1 - share))
        return self.root + share * (self.tips - self.root)

    def share(self, x: float) -> float:
        """The inverse of `x`."""
        seen = max((x - self.root) / (self.tips - self.root), -ROOT_STUB)
        return self.lens * seen / (1 + (self.lens - 1) * seen)


class Frame:
    def __init__(
        self,
        layout: Layout,
        style: Style,
        box: Box,
        rows: tuple[float, float],
        name_widths: tuple[float, float],
    ) -> None:
        self.layout, self.style, self.box = layout, style, box
        self.em = style.font_size
        self.body = body_of(box, layout, style)
        self.top, self.bottom = rows
        self.pitch = self.body.height / max(self.bottom - self.top, 1e-9)
        self.named = self.pitch >= ROW_HEIGHT * self.em - 1e-6
        """Whether the rows are tall enough for names."""
        self.columns = self._columns(name_widths)

    def y(self, row_y: Place) -> Place:
        return self.body.top + (row_y - self.top) * self.pitch

    def row_y(self, y: Place) -> Place:
        return self.top + (y - self.body.top) / self.pitch

    def font(self, scale: float = 1, bold: bool = False) -> Font:
        return Font(self.style.font_family, self.em * scale, bold=bold)

    def _columns(self, name_widths: tuple[float, float]) -> tuple[Columns, Columns]:
        em, width = self.em, self.box.width
        if self.named:
            fit = min(1.0, name_room(width, em) / max(sum(name_widths), 1e-9))
            widths = [each * fit for each in name_widths]
        else:
            widths = [STRIP_WIDTH * em] * 2
        marker_gap = (MARKER_GAP if self.named else NAME_GAP) * em
        free = max(width - sum(widths) - 2 * ((EDGE + NAME_GAP) * em + marker_gap), 1)
        gutter = min(GUTTER * width, 0.3 * free)
        if self.layout.view.connectors == "none":
            gutter = min(gutter, 2 * em)
        tree = (free - gutter) / 2

        def columns(inward: int, outside: float, name_width: float, lens: float) -> Columns:
            edge = outside + inward * EDGE * em
            tips = edge + inward * tree
            names = tips + inward * NAME_GAP * em
            gate = names + inward * (name_width + marker_gap)
            root = edge + inward * ROOT_STUB * tree
            return Columns(inward, edge, root, tips, names, name_width, gate, lens)

        zoom = math.log(self.pitch / (LENS_START * em), ROW_HEIGHT / LENS_START)
        lenses = [side.lens ** min(max(zoom, 0), 1) for side in self.layout.sides]
        left = columns(1, self.box.left, widths[0], lenses[0])
        return left, columns(-1, self.box.right, widths[1], lenses[1])


def name_font(style: Style) -> Font:
    return Font(style.font_family, style.font_size, style.italic_names)


def name_room(width: float, em: float) -> float:
    """The most that both columns of names may take together."""
    return max(width * NAME_SHARE - NAME_MARGINS * em, 0)


def margins(layout: Layout, style: Style) -> tuple[float, float]:
    """The heights above and below the rows."""
    below = OVERHANG + SCALE_HEIGHT * layout.view.phylogram
    return (TITLE_HEIGHT + OVERHANG) * style.font_size, below * style.font_size


def body_of(box: Box, layout: Layout, style: Style) -> Box:
    above, below = margins(layout, style)
    return Box(box.left, box.top + above, box.width, max(box.height - above - below, 1))
