"""The lines between the two trees."""

from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import FloatArray
from mastgui.figure.canvas.shapes import Box, Canvas, Pen, table
from mastgui.figure.layout import Connectors
from mastgui.figure.paint.frame import Frame

MOST_SLANTED = 600
"""Without names, more would be a blur. The strips still show every conflict."""
MOST_COVER = 0.3
"""Lines that would cover more of the gutter than this are faded."""
DASHES = (5.0, 2.5)
SHADES = 6


class Seen(NamedTuple):
    """The connectors with an end in view. Those that only pass through it are left out."""

    level: FloatArray
    """The y, in rows, of those that look level."""
    slanted: Connectors
    """A sample of the others, if there are many."""
    weight: float
    """How many each of the sample stands for."""


def paint_connectors(canvas: Canvas, frame: Frame) -> None:
    style, layout = frame.style, frame.layout
    # Dashes tell a conflict from an agreement in greyscale, where both are level.
    dashes = DASHES if frame.named else ()
    agree = style.tint(style.agree, 0.75 if frame.named else 0.5)
    with canvas.group("connectors", gutter_of(frame)):
        _paint_bundle(canvas, frame, layout.agreeing, Pen(agree, style.connector_width))
        conflict = Pen(style.conflict, style.connector_width, dashes=dashes)
        _paint_bundle(canvas, frame, layout.conflicting, conflict)


def gutter_of(frame: Frame) -> Box:
    (left, right), body, reach = frame.columns, frame.body, frame.style.connector_width
    return Box(left.gate, body.top - reach, right.gate - left.gate, body.height + 2 * reach)


def in_view(frame: Frame, connectors: Connectors) -> Seen:
    left, right = connectors
    top, bottom = frame.top, frame.bottom
    seen = np.flatnonzero(((left >= top) & (left < bottom)) | ((right >= top) & (right < bottom)))
    left, right = left[seen], right[seen]
    slack = 0 if frame.named else frame.style.connector_width / frame.pitch
    is_level = abs(left - right) <= slack
    slanted = np.flatnonzero(~is_level)
    sample = slanted[: None if frame.named else MOST_SLANTED]
    weight = len(slanted) / max(len(sample), 1)
    return Seen(left[is_level], Connectors(left[sample], right[sample]), weight)


def lines_of(frame: Frame, connectors: Connectors) -> FloatArray:
    """A far end is brought nearer: the line still shows which way its taxon lies."""
    far = 2 * (frame.bottom - frame.top)
    y1, y2 = (frame.y(end.clip(frame.top - far, frame.bottom + far)) for end in connectors)
    return table(frame.columns[0].gate, y1, frame.columns[1].gate, y2)


def _paint_bundle(canvas: Canvas, frame: Frame, connectors: Connectors, pen: Pen) -> None:
    level, slanted, weight = in_view(frame, connectors)
    band = max(pen.width, canvas.pixel)
    if frame.pitch < band:
        _paint_shading(canvas, frame, level, pen.colour, band)
    else:
        lines = lines_of(frame, Connectors(level, level))
        canvas.rules(lines, pen if frame.named else pen._replace(opacity=0.7))
    lines = lines_of(frame, slanted)
    # Qt draws lines of up to one pixel several times faster.
    thin = min(pen.width, canvas.pixel) if canvas.pixel >= max(pen.width, 1) / 2 else pen.width
    if frame.named:
        # Bundles of steep dashes would shimmer, and steepness alone shows a conflict. They are
        # thinned and not faded, because Qt's PDF turns a translucent line into a large outline.
        steep = abs(lines[:, 3] - lines[:, 1]) > max(gutter_of(frame).width, 15 * frame.em)
        share = min(_ink(frame, lines[steep], pen.width), 0.75)
        canvas.curves(lines[~steep], pen)
        canvas.curves(lines[steep], Pen(pen.colour, min(thin, pen.width * share)))
    else:
        most = float(np.clip(weight * frame.pitch / thin, 0.3, 0.75))
        canvas.lines(lines, Pen(pen.colour, thin, min(_ink(frame, lines, thin), most)))


def _ink(frame: Frame, lines: FloatArray, width: float) -> float:
    """The share of their ink that lines may keep: less, the more of the gutter they cover."""
    gutter = gutter_of(frame)
    rise = np.diff(lines[:, 1::2].clip(gutter.top, gutter.bottom))
    cover = np.hypot(rise, gutter.width).sum() * width / max(gutter.width * gutter.height, 1)
    return max(float(MOST_COVER / max(cover, MOST_COVER)) ** 0.8, 0.05)


def _paint_shading(
    canvas: Canvas, frame: Frame, level: FloatArray, colour: str, band: float
) -> None:
    """Level connectors too close to tell apart: each band is as strong as its share of them."""
    bands = int(frame.body.height / band) + 1
    place = ((level - frame.top) * (frame.pitch / band)).astype(int).clip(0, bands - 1)
    share = np.bincount(place, minlength=bands) / np.ceil(band / frame.pitch)
    shades = np.ceil(SHADES * share.clip(0, 1))
    starts = np.flatnonzero(np.diff(shades, prepend=-1))
    gutter, heights = gutter_of(frame), np.diff(starts, append=bands) * band
    boxes = table(gutter.left, frame.body.top + starts * band, gutter.width, heights)
    for shade in range(1, SHADES + 1):
        canvas.boxes(boxes[shades[starts] == shade], colour, 0.08 + 0.45 * shade / SHADES)
