"""What stands between a tree and the connectors: names, or a strip where they do not fit."""

import numpy as np

from engine.runtime.arrays import FloatArray
from mastgui.analysis.status import Status
from mastgui.figure.canvas.fonts import shortened, text_widths
from mastgui.figure.canvas.shapes import Canvas, Pen, table
from mastgui.figure.layout.side import TAXON_KINDS, Side
from mastgui.figure.paint.branches import tip_x
from mastgui.figure.paint.frame import Columns, Frame, name_font
from mastgui.figure.paint.markers import markers_of, paint_markers
from mastgui.figure.style import Style

MARKER_SIZE = 0.24
"""In font sizes."""
DOTS = (1.0, 2.5)
LEAST_CONFLICT = 0.25
"""The share of a strip's width that one conflict takes, however many taxa are in its band."""


def paint_names(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    rows = np.array(side.rows_between(frame.top, frame.bottom), int)
    y, status = frame.y(side.row_y[rows]), side.row_status[rows]
    labels, widths = _fitted(side.labels(rows, frame.style.spaced_names), frame, columns)
    ends = columns.names + columns.inward * widths
    with canvas.group(f"{columns.prefix}-leaders"):
        tips = columns.x(tip_x(side, side.outline.rows[rows]))
        _paint_leaders(canvas, frame, columns, tips, columns.names, y)
        marked = status != Status.UNSHARED
        _paint_leaders(canvas, frame, columns, ends[marked], columns.gate, y[marked])
    with canvas.group(f"{columns.prefix}-names"):
        for kind in (Status.NONE, *TAXON_KINDS):
            chosen = np.flatnonzero((status == kind) & (widths > 0))
            texts, points = [labels[index] for index in chosen], table(columns.names, y[chosen])
            colour = _name_colour(frame.style, kind)
            canvas.texts(texts, points, name_font(frame.style), colour, columns.anchor)
        struck = table(columns.names, y, ends, y)[status == Status.DROPPED]
        canvas.rules(struck, Pen(frame.style.unshared, frame.em / 14))
    with canvas.group(f"{columns.prefix}-markers"):
        markers = markers_of(side, side.row_nodes[rows], status)
        markers = np.where(side.outline.folded[side.outline.rows[rows]], status, markers)
        paint_markers(canvas, frame.style, table(columns.gate, y), markers, MARKER_SIZE * frame.em)


def _fitted(labels: list[str], frame: Frame, columns: Columns) -> tuple[list[str], FloatArray]:
    font = name_font(frame.style)
    widths = text_widths(labels, font)
    for index in np.flatnonzero(widths > columns.name_width + 0.01):
        labels[index] = shortened(labels[index], font, columns.name_width)
    return labels, np.minimum(widths, columns.name_width)


def _name_colour(style: Style, kind: Status) -> str:
    if kind == Status.CONFLICTS:
        return style.conflict
    return style.text if kind == Status.AGREES else style.tint(style.faint_text, 0.88)


def _paint_leaders(
    canvas: Canvas, frame: Frame, columns: Columns, start: FloatArray, end: float, y: FloatArray
) -> None:
    """Dots across the gaps that are wide enough for the eye to lose its row."""
    clear = 0.45 * frame.em * columns.inward
    # They start at the aligned end, so that the dots of all rows are in step.
    leaders = table(end - clear, y, start + clear, y)[(end - start) / clear > 3]
    style = frame.style
    canvas.rules(leaders, Pen(style.tint(style.unshared, 0.8), frame.em / 12, dashes=DOTS))


def paint_strip(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    """Each band of rows as a bar, divided by the status of its taxa."""
    band = max(canvas.pixel, frame.style.line_width)
    if frame.pitch > band:
        rows = side.rows_between(frame.top - 0.5, frame.bottom + 0.5)
        y = side.row_y[rows.start : rows.stop]
        tops, bottoms = y - 0.5, y + 0.5
    else:
        edges = np.linspace(frame.top, frame.bottom, int(frame.body.height / band) + 1)
        tops, bottoms = edges[:-1], edges[1:]
    shares = status_shares([side], tops, bottoms)
    tops, bottoms = (frame.y(each.clip(frame.top, frame.bottom)) for each in (tops, bottoms))
    with canvas.group(f"{columns.prefix}-strip"):
        width = columns.inward * columns.name_width
        style = frame.style
        colours = style.agree, style.tint(style.unshared, 0.6), style.conflict
        paint_bars(canvas, colours, shares, columns.names, width, tops, bottoms)


def status_shares(sides: list[Side], tops: FloatArray, bottoms: FloatArray) -> FloatArray:
    """For each band: the shares that agree, are in no comparison, and conflict."""

    def count(*kinds: Status) -> FloatArray:
        rows = [side.y_by_status[kind] for side in sides for kind in kinds]
        return np.sum([y.searchsorted(bottoms) - y.searchsorted(tops) for y in rows], 0, float)  # type: ignore[no-any-return]

    agree, rest = count(Status.AGREES), count(Status.UNSHARED, Status.DROPPED)
    conflict = count(Status.CONFLICTS)
    conflict /= np.maximum(agree + rest + conflict, 1)
    conflict = np.where(conflict > 0, np.maximum(conflict, LEAST_CONFLICT), 0)
    each = (1 - conflict) / np.maximum(agree + rest, 1)
    return table(agree * each, rest * each, conflict)


def paint_bars(
    canvas: Canvas,
    colours: tuple[str, str, str],
    shares: FloatArray,
    x: float,
    width: float,
    tops: FloatArray,
    bottoms: FloatArray,
) -> None:
    """Bars from `x`, to the left if `width` is negative."""
    if not len(shares):
        return
    # Like bands that touch are joined, or a vector viewer would show seams between them.
    fresh = np.append(
        True, (np.diff(shares, axis=0) != 0).any(1) | (tops[1:] > bottoms[:-1] + 1e-6)
    )
    shares, tops, bottoms = shares[fresh], tops[fresh], bottoms[np.roll(fresh, -1)]
    starts = x + width * (shares.cumsum(axis=1) - shares)
    for share, start, colour in zip(shares.T, starts.T, colours, strict=True):
        bars = table(
            np.minimum(start, start + share * width), tops, share * abs(width), bottoms - tops
        )
        canvas.boxes(bars[share > 0], colour)
