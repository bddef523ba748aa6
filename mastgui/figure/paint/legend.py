"""The key to the picture. It names only what the picture holds."""

from typing import NamedTuple

import numpy as np

from mastgui.analysis.status import Status
from mastgui.describe.captions import subtree_name
from mastgui.figure.canvas.fonts import text_width
from mastgui.figure.canvas.shapes import Box, Canvas, Font, table
from mastgui.figure.layout import Layout
from mastgui.figure.layout.strokes import LEVELS
from mastgui.figure.paint.branches import branch_pen, path_pen
from mastgui.figure.paint.frame import EDGE
from mastgui.figure.paint.markers import Marker, paint_markers
from mastgui.figure.paint.names import MARKER_SIZE
from mastgui.figure.style import Style

# In font sizes.
LINE_HEIGHT = 1.6
SPACING = 1.6


class Entry(NamedTuple):
    """A text, after a sample of a branch, a marker, both, or a centroid path."""

    text: str
    branch: Status | None = None
    marker: Marker | None = None
    level: int | None = None

    @property
    def sample_width(self) -> float:
        """In font sizes, with the gap before the text."""
        if self.branch is not None or self.level is not None:
            return 2.3
        return 0 if self.marker is None else 1.1


class Legend:
    def __init__(self, layout: Layout, style: Style, named: bool = True) -> None:
        """Without names, the picture has no markers, and so its key has none."""
        self._style, self._font = style, Font(style.font_family, style.font_size)
        self.groups = [
            group for group in (_status_entries(layout, named), _path_entries(layout)) if group
        ]

    def height(self, width: float) -> float:
        lines = max((line + 1 for _, _, line in self._flowed(width)), default=0)
        return lines * LINE_HEIGHT * self._font.size

    def paint(self, canvas: Canvas, box: Box) -> None:
        top = box.top + (box.height - self.height(box.width)) / 2
        with canvas.group("legend"):
            for entry, x, line in self._flowed(box.width):
                y = top + (line + 0.5) * LINE_HEIGHT * self._font.size
                self._paint_entry(canvas, entry, box.left + x, y)

    def _flowed(self, width: float) -> list[tuple[Entry, float, int]]:
        """Each entry with its x and line. A group starts a new line unless all of it fits."""
        em = self._font.size
        start, end = EDGE * em, width - EDGE * em
        x, line, placed = start, 0, []
        for group in self.groups:
            widths = [each.sample_width * em + text_width(each.text, self._font) for each in group]
            needs = [sum(widths) + SPACING * em * len(group), *widths[1:]]
            for entry, own, need in zip(group, widths, needs, strict=True):
                if x > start and x + need > end:
                    x, line = start, line + 1
                placed.append((entry, x, line))
                x += own + SPACING * em
        return placed

    def _paint_entry(self, canvas: Canvas, entry: Entry, x: float, y: float) -> None:
        style, em = self._style, self._font.size
        end = x + (entry.sample_width - 0.75) * em
        if entry.branch is not None:
            canvas.rules(table(x + style.line_width, y, end, y), branch_pen(style, entry.branch))
        if entry.level is not None:
            pen = path_pen(style, entry.level)
            canvas.rules(table(x + pen.width / 2, y, end, y), pen)
        if entry.marker is not None:
            paint_markers(canvas, style, table(end, y), np.array([entry.marker]), MARKER_SIZE * em)
        canvas.text(entry.text, x + entry.sample_width * em, y, self._font, style.text)


def _status_entries(layout: Layout, named: bool) -> list[Entry]:
    comparison = layout.comparison
    present = {kind for side in layout.sides for kind in side.statuses}
    entries = []
    if Status.AGREES in present:
        text = subtree_name(comparison).capitalize()
        if layout.sides[0].core is None or not named:
            entries.append(Entry(text, Status.AGREES, Marker.AGREES if named else None))
        else:
            entries += [Entry(text, Status.AGREES), *_tie_entries(layout)]
    if Status.CONFLICTS in present:
        entries.append(Entry("In conflict", Status.CONFLICTS, Marker.CONFLICTS if named else None))
    if Status.UNSHARED in present:
        entries.append(Entry("In one tree only", Status.UNSHARED))
    if Status.DROPPED in present:
        dropped = Entry("Dropped", marker=Marker.DROPPED)
        entries.append(dropped if named else Entry("Dropped", Status.UNSHARED))
    return entries


def _tie_entries(layout: Layout) -> list[Entry]:
    first = layout.sides[0]
    assert first.core is not None
    in_core = first.core[first.compared.status == Status.AGREES]
    every = Entry("In every such subtree", marker=Marker.AGREES)
    some = Entry("In this one, but not all", marker=Marker.TIED)
    return [every] * bool(in_core.any()) + [some] * (not in_core.all())


def _path_entries(layout: Layout) -> list[Entry]:
    levels = {
        level
        for side in layout.sides
        for level, paths in enumerate(side.paths)
        if len(paths.leaves)
    }
    if not levels:
        return []
    names = ["0 (root)", *map(str, range(1, LEVELS - 1)), f"{LEVELS - 1} or more"]
    return [Entry("Centroid paths, by level:"), *(Entry(names[n], level=n) for n in sorted(levels))]
