"""The lines between the two trees."""

import numpy as np

from engine.arrays import FloatArray
from mastgui.figure.canvas import Box, Canvas, Pen, table
from mastgui.figure.frame import Frame
from mastgui.figure.layout import Connectors

MOST_SLANTED = 700
"""Without names, more would be a blur. The strips still show every conflict."""


def paint_connectors(canvas: Canvas, frame: Frame) -> None:
    style = frame.style
    with canvas.group("connectors", gutter_of(frame)):
        agreeing, conflicting = frame.layout.agreeing, frame.layout.conflicting
        crowding = min(1.0, frame.pitch / (3 * style.connector_width))
        pen = Pen(style.tint(style.agree, 0.2 + 0.4 * crowding), style.connector_width)
        paint_bundle(canvas, frame, agreeing, pen)
        paint_bundle(canvas, frame, conflicting, Pen(style.conflict, style.connector_width))


def gutter_of(frame: Frame) -> Box:
    left, right = frame.columns
    reach = frame.style.connector_width
    return Box(
        left.gate, frame.body.top - reach, right.gate - left.gate, frame.body.height + 2 * reach
    )


def paint_bundle(
    canvas: Canvas, frame: Frame, connectors: Connectors, pen: Pen, marked: bool = False
) -> None:
    level, slanted, _ = lines_in_view(frame, connectors, canvas.pixel)
    canvas.rules(level, pen)
    pen = pen._replace(opacity=_opacity(frame, slanted, pen))
    if frame.named:
        canvas.curves(slanted, pen)
    elif marked:
        canvas.lines(slanted, pen)
    else:
        # Qt draws lines of up to one pixel several times faster.
        hairline = canvas.pixel if canvas.pixel >= pen.width / 2 else pen.width
        canvas.lines(slanted, pen._replace(width=min(pen.width, hairline)))


def lines_in_view(
    frame: Frame, connectors: Connectors, pixel: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The level lines, the slanted ones, and the y in rows at which each of both starts.

    Those that only pass through the view are left out.
    """
    left, right = connectors
    top, bottom = frame.top, frame.bottom
    seen = ((left >= top) & (left < bottom)) | ((right >= top) & (right < bottom))
    is_level = left == right
    level = left[seen & is_level]
    if frame.pitch < pixel:
        one_a_pixel = np.zeros(int(frame.body.height / pixel) + 2)
        one_a_pixel[((level - top) * (frame.pitch / pixel)).astype(int)] = level
        level = one_a_pixel[one_a_pixel > 0]
    chosen = np.flatnonzero(seen & ~is_level)[: None if frame.named else MOST_SLANTED]
    # A far end is brought nearer: the line still shows which way its taxon lies.
    far = 2 * (bottom - top)
    ends = [frame.y(end[chosen].clip(top - far, bottom + far)) for end in connectors]
    x1, x2, y = frame.columns[0].gate, frame.columns[1].gate, frame.y(level)
    return table(x1, y, x2, y), table(x1, ends[0], x2, ends[1]), np.append(level, left[chosen])


def _opacity(frame: Frame, lines: FloatArray, pen: Pen) -> float:
    """Fainter the more times over the lines would cover the gutter."""
    gutter = gutter_of(frame)
    rise = np.diff(lines[:, 1::2].clip(gutter.top, gutter.bottom))
    cover = np.hypot(rise, gutter.width).sum() * pen.width / max(gutter.width * gutter.height, 1)
    return float(np.clip(0.4 / max(cover, 1e-9), 0.02, 0.9))
