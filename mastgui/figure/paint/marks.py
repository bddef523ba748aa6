"""The highlight of a hovered or selected taxon or clade, and of its counterpart."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mastgui.figure.canvas.fonts import shortened, text_width
from mastgui.figure.canvas.shapes import Canvas, Pen, table
from mastgui.figure.layout import Connectors
from mastgui.figure.paint.connectors import gutter_of, lines_of
from mastgui.figure.paint.frame import Frame, name_font

MOST_CONNECTORS = 8


class Mark(NamedTuple):
    side: int
    node: int
    selected: bool = False


class Spot(NamedTuple):
    """A marked node that is drawn, and the rows that it covers."""

    side: int
    slot: int
    top: float
    bottom: float
    selected: bool


def spots_of(frame: Frame, mark: Mark) -> Iterator[Spot]:
    layout = frame.layout
    for index, node in (mark.side, mark.node), (1 - mark.side, layout.counterpart(*mark[:2])):
        side = layout.sides[index]
        if node is not None and (span := side.span_of(node)) is not None:
            yield Spot(index, int(side.outline.slot[node]), *span, mark.selected)


def paint_band(canvas: Canvas, frame: Frame, spot: Spot) -> None:
    """Beneath everything else."""
    if spot.bottom <= frame.top or spot.top >= frame.bottom:
        return
    side, columns, em = frame.layout.sides[spot.side], frame.columns[spot.side], frame.em
    top, bottom = frame.y(max(spot.top, frame.top)), frame.y(min(spot.bottom, frame.bottom))
    height = max(bottom - top - max(frame.pitch - 1.8 * em, 0), 0.4 * em)
    start = columns.x(float(side.x[max(side.outline.parent[spot.slot], 0)] + side.x[spot.slot]) / 2)
    left, right = sorted([start, columns.gate + columns.inward * 0.6 * em])
    band = table(left, (top + bottom - height) / 2, right - left, height)
    canvas.boxes(band, frame.style.mark, frame.style.mark_opacity * (1 if spot.selected else 0.5))


def paint_connectors_of(canvas: Canvas, frame: Frame, spot: Spot) -> None:
    """A few connectors stand out. Those of a large clade would only hide the rest."""
    style, layout = frame.style, frame.layout
    draw = canvas.curves if frame.named else canvas.lines
    bundles = (layout.agreeing, style.agree), (layout.conflicting, style.conflict)
    with canvas.group("marked-connectors", gutter_of(frame)):
        for connectors, colour in bundles:
            ends = connectors[spot.side]
            own = np.flatnonzero((ends > spot.top) & (ends < spot.bottom))
            if len(own) <= MOST_CONNECTORS:
                lines = lines_of(frame, Connectors(connectors.left[own], connectors.right[own]))
                draw(
                    lines,
                    Pen(style.tint(style.mark, style.mark_opacity), 7 * style.connector_width),
                )
                draw(lines, Pen(colour, 2 * style.connector_width))


def paint_pointer(canvas: Canvas, frame: Frame, spot: Spot) -> None:
    """A ring on a clade's node, and a tag for what has no name in view."""
    side, columns = frame.layout.sides[spot.side], frame.columns[spot.side]
    style, y = frame.style, float(side.y[spot.slot])
    is_tip = side.outline.size[spot.slot] == 1
    if not is_tip and frame.top <= y < frame.bottom:
        point = table(columns.x(float(side.x[spot.slot])), frame.y(y))
        canvas.discs(point, 0.32 * frame.em, style.mark, Pen(style.text, style.line_width))
    arrow = "↑ " if spot.bottom <= frame.top else "↓ " if spot.top >= frame.bottom else ""
    if is_tip and (arrow or not frame.named):
        _paint_tag(canvas, frame, spot, arrow + side.labels([side.row_y.searchsorted(y)])[0])
    elif arrow:
        _paint_tag(canvas, frame, spot, f"{arrow}{side.outline.leaves[spot.slot]:,.0f} taxa")


def _paint_tag(canvas: Canvas, frame: Frame, spot: Spot, text: str) -> None:
    columns, style, em = frame.columns[spot.side], frame.style, frame.em
    font = name_font(style)
    text = shortened(text, font, abs(columns.tips - columns.edge) - em)
    if not text:
        return
    y = frame.y((spot.top + spot.bottom) / 2)
    y = min(max(y, frame.body.top + 0.8 * em), frame.body.bottom - 0.8 * em)
    near, far = columns.tips, columns.tips - columns.inward * (text_width(text, font) + em)
    corners = table(near, y - 0.8 * em, far, y - 0.8 * em, far, y + 0.8 * em, near, y + 0.8 * em)
    canvas.polygons(corners, style.tint(style.mark, 0.2), Pen(style.mark, style.line_width))
    canvas.text(text, (near + far) / 2, y, font, style.text, "middle")
