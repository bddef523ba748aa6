"""The numbers of the coloured groups, where their connectors leave each tree."""

import numpy as np

from mastgui.figure.canvas.shapes import Canvas, Font, Pen, table
from mastgui.figure.layout.ends import fullest_stretch
from mastgui.figure.layout.side import Side
from mastgui.figure.paint.frame import Columns, Frame
from mastgui.figure.paint.spacing import spread
from mastgui.figure.style import Ink, Style

RADIUS = 0.62
"""In font sizes."""


def badges_of(frame: Frame, side: Side, columns: Columns) -> list[tuple[int, float, float]]:
    """Each group in view, with the x and y of its number. They are moved apart where they touch."""
    radius, found = RADIUS * frame.em, []
    for group in range(1, frame.layout.colouring.coloured_groups + 1):
        y = side.y_by_ink.get(Ink.GROUP + group - 1, side.row_y[:0])
        y = y[slice(*y.searchsorted([frame.top, frame.bottom]))]
        if len(y):
            first, last = fullest_stretch(y, 1.5 * len(y))
            found.append((frame.y(float(y[sum(y.searchsorted([first, last])) // 2])), group))
    found.sort()
    edges = frame.body.top + radius / 2, frame.body.bottom - radius / 2
    places = spread(np.array([y for y, _ in found]), 2.15 * radius, *edges)
    x = columns.gate + columns.inward * (radius + 0.45 * frame.em * frame.named)
    return [(group, x, y) for (_, group), y in zip(found, places.tolist(), strict=True)]


def paint_badges(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    with canvas.group(f"{columns.prefix}-group-numbers"):
        for group, x, y in badges_of(frame, side, columns):
            paint_badge(canvas, frame.style, group, x, y)


def paint_badge(canvas: Canvas, style: Style, group: int, x: float, y: float) -> None:
    em, colour = style.font_size, style.groups[group - 1]
    canvas.discs(table(x, y), RADIUS * em, colour, Pen(style.background, em / 12))
    font = Font(style.font_family, 0.92 * em, bold=True)
    canvas.text(str(group), x, y, font, style.background, "middle")
