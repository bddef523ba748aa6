"""The lines between the two trees."""

import numpy as np

from engine.arrays import FloatArray
from mastgui.figure.canvas import Box, Canvas, Pen, table
from mastgui.figure.frame import Frame
from mastgui.figure.layout import Connectors

MOST_SLANTED = 700
"""Without names, more would be a blur. The strips still show every conflict."""
DASHES = (5.0, 2.5)
MOST_COVER = 0.3
"""Lines that would cover more of the gutter than this are faded, and no longer dashed."""


def paint_connectors(canvas: Canvas, frame: Frame) -> None:
    style, width = frame.style, frame.style.connector_width
    strength = 0.75 if frame.named else 0.25 + 0.3 * min(1.0, frame.pitch / (4 * width))
    # Dashes tell a conflict from an agreement in greyscale, where both are level.
    dashes = DASHES if frame.named else ()
    with canvas.group("connectors", gutter_of(frame)):
        for connectors, pen in (
            (frame.layout.agreeing, Pen(style.tint(style.agree, strength), width)),
            (frame.layout.conflicting, Pen(style.conflict, width, dashes=dashes)),
        ):
            paint_bundle(canvas, frame, connectors, pen)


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
    if not (frame.named or marked):
        # Qt draws lines of up to one pixel several times faster.
        pen = pen._replace(width=canvas.pixel) if canvas.pixel >= pen.width / 2 else pen
    cover = _cover(frame, slanted, pen.width)
    if cover > MOST_COVER:
        pen = Pen(pen.colour, pen.width, max(MOST_COVER / cover, 0.02) ** 0.8)
    (canvas.curves if frame.named else canvas.lines)(slanted, pen)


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


def _cover(frame: Frame, lines: FloatArray, width: float) -> float:
    """How many times over the lines would cover the gutter."""
    gutter = gutter_of(frame)
    rise = np.diff(lines[:, 1::2].clip(gutter.top, gutter.bottom))
    return float(np.hypot(rise, gutter.width).sum() * width / max(gutter.width * gutter.height, 1))
