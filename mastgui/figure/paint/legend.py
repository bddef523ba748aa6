"""The key to the picture, flowed into lines."""

import numpy as np

from mastgui.figure.canvas.fonts import shortened, text_width, wrapped
from mastgui.figure.canvas.shapes import Box, Canvas, Font, table
from mastgui.figure.layout import Layout
from mastgui.figure.paint.badges import paint_badge
from mastgui.figure.paint.branches import branch_pen, path_pen
from mastgui.figure.paint.frame import EDGE
from mastgui.figure.paint.key import Entry, key_of
from mastgui.figure.paint.markers import paint_markers
from mastgui.figure.paint.names import MARKER_SIZE
from mastgui.figure.paint.supports import paint_dots
from mastgui.figure.style import Style

# In font sizes.
LINE_HEIGHT = 1.6
SPACING = 1.4
RAMP_WIDTH = 9.0
GAP = 0.4


def _sample_width(entry: Entry) -> float:
    """In font sizes, with the gap before the text."""
    if entry.branch is not None or entry.level is not None:
        return 2.3
    if entry.colours or entry.group:
        return RAMP_WIDTH + 2 * GAP if len(entry.colours) > 1 else 1.3 + 0.3 * bool(entry.group)
    return 0 if entry.marker is None and entry.dot is None else 1.1


class Legend:
    def __init__(
        self, layout: Layout, style: Style, named: bool = True, printed: bool = False
    ) -> None:
        self._style, self._font = style, Font(style.font_family, style.font_size)
        self.groups = key_of(layout, style, named, printed)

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
            widths = [
                _sample_width(each) * em + text_width(each.text.replace("\t", ""), self._font)
                for each in group
            ]
            needs = [sum(widths) + SPACING * em * len(group), *widths[1:]]
            for entry, own, need in zip(group, widths, needs, strict=True):
                if x > start and x + need > end:
                    x, line = start, line + 1
                parts = self._wrapped(entry, end - x) if x + own > end else [entry]
                for index, part in enumerate(parts):
                    placed.append((part, x + bool(index) * _sample_width(entry) * em, line + index))
                line += len(parts) - 1
                x += own + (SPACING if _sample_width(entry) else 2 * GAP) * em
        return placed

    def _wrapped(self, entry: Entry, width: float) -> list[Entry]:
        """One that is wider than a whole line runs on beneath."""
        font = self._font
        room = width - _sample_width(entry) * font.size
        lines = [shortened(line, font, room) for line in wrapped(entry.text, font, room)]
        if not lines or len(entry.colours) > 1:
            return [entry]
        return [entry._replace(text=lines[0]), *map(Entry, lines[1:])]

    def _paint_entry(self, canvas: Canvas, entry: Entry, x: float, y: float) -> None:
        style, em = self._style, self._font.size
        if len(entry.colours) > 1:
            self._paint_ramp(canvas, entry, x, y)
            return
        end = x + (_sample_width(entry) - 0.75) * em
        if entry.branch is not None:
            canvas.rules(table(x + style.line_width, y, end, y), branch_pen(style, entry.branch))
        if entry.level is not None:
            pen = path_pen(style, entry.level)
            canvas.rules(table(x + pen.width / 2, y, end, y), pen)
        if entry.marker is not None:
            paint_markers(canvas, style, table(end, y), np.array([entry.marker]), MARKER_SIZE * em)
        if entry.dot is not None:
            paint_dots(canvas, style, table(end, y), entry.dot, em)
        if entry.colours:
            canvas.boxes(table(x, y - 0.45 * em, 0.9 * em, 0.9 * em), entry.colours[0])
        if entry.group:
            paint_badge(canvas, style, entry.group, x + 0.6 * em, y)
        canvas.text(entry.text, x + _sample_width(entry) * em, y, self._font, style.text)

    def _paint_ramp(self, canvas: Canvas, entry: Entry, x: float, y: float) -> None:
        """Between the texts of its two ends, which a tab parts."""
        (low, high), font, em = entry.text.split("\t"), self._font, self._font.size
        canvas.text(low, x, y, font, self._style.text)
        x += text_width(low, font) + GAP * em
        end = x + RAMP_WIDTH * em
        for left, colour in zip(
            np.linspace(x, end, len(entry.colours) + 1), entry.colours, strict=False
        ):
            # Each runs on beneath the next, or a vector viewer would show seams.
            canvas.boxes(table(left, y - 0.45 * em, end - left, 0.9 * em), colour)
        canvas.text(high, end + GAP * em, y, font, self._style.text)
