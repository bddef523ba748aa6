"""Branches, the centroid paths beneath them, and the triangles of folded clades."""

import numpy as np

from engine.runtime.arrays import FloatArray, IntArray
from mastgui.analysis.status import Status
from mastgui.figure.canvas.shapes import Canvas, Pen, table
from mastgui.figure.layout.side import Side
from mastgui.figure.paint.frame import Columns, Frame
from mastgui.figure.paint.markers import markers_of, paint_markers
from mastgui.figure.paint.placing import Placer
from mastgui.figure.style import Ink, Style

BOLD_ROOM = 4
"""The height of a row, in line widths, that a bold branch needs."""
PATH_WIDTHS = (0.8, 0.62, 0.5, 0.42, 0.36)
"""By level, in font sizes."""


def branch_pen(style: Style, ink: int) -> Pen:
    bold = ink in (Status.AGREES, Ink.CONTRADICTED)
    return Pen(
        style.colour_of(ink),
        style.line_width * (2 if bold else 1.5 if ink >= Ink.COMPATIBLE else 1),
    )


def path_pen(style: Style, level: int) -> Pen:
    return Pen(style.levels[level], PATH_WIDTHS[level] * style.font_size)


def paint_tree(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    placer = Placer(canvas, frame, columns)
    # Where rows are thin, paths would vanish beneath the branches.
    paths_on_top = frame.pitch < 0.45 * frame.em
    if side.paths and not paths_on_top:
        with canvas.group(f"{columns.prefix}-centroid-paths"):
            _paint_paths(placer, frame, side, on_top=False)
    with canvas.group(f"{columns.prefix}-branches"):
        _paint_branches(placer, frame, side)
        _paint_triangles(canvas, frame, side, columns)
        _paint_inner_taxa(canvas, frame, side, columns)
    if side.paths and paths_on_top:
        with canvas.group(f"{columns.prefix}-centroid-paths"):
            _paint_paths(placer, frame, side, on_top=True)


def _paint_branches(placer: Placer, frame: Frame, side: Side) -> None:
    """As rows close up, lines thin and then pale, and only large clades stay strong."""
    style, room = frame.style, frame.pitch / frame.style.line_width
    strength = float(np.interp(room, [0.6, 2.5], [0.42, 1]))
    for ink, strokes in side.branches.items():
        pen = branch_pen(style, ink)
        width = pen.width if room >= BOLD_ROOM else style.line_width
        # A group is what the eye is to find, so it never pales.
        placer.paint(
            strokes, Pen(style.tint(pen.colour, 1 if ink >= Ink.GROUP else strength), width)
        )
    if strength < 1:
        for ink in (ink for ink in side.branches if ink < Ink.GROUP):
            pen = Pen(style.colour_of(ink), style.line_width)
            placer.paint(side.skeleton.larger_than(BOLD_ROOM / room, ink), pen)
    if room < BOLD_ROOM:
        for ink in side.branches.keys() & {Status.AGREES, Ink.CONTRADICTED}:
            placer.paint(
                side.skeleton.larger_than(4 * BOLD_ROOM / room, ink), branch_pen(style, ink)
            )


def _paint_paths(placer: Placer, frame: Frame, side: Side, on_top: bool) -> None:
    """On top go only the paths of large clades, and the agreement subtree is retraced in them."""
    style, scale = frame.style, float(np.clip(frame.pitch / frame.em, 0.62, 1))
    for level, paths in reversed(list(enumerate(side.paths))):
        least = frame.em / frame.pitch if on_top and level else 0
        pen = path_pen(style, level)
        placer.paint(paths.larger_than(least), pen._replace(width=pen.width * scale))
        if on_top:
            core = Pen(style.agree, style.line_width * (1 if level else 2))
            placer.paint(paths.larger_than(least, Status.AGREES), core)


def tip_x(side: Side, slots: IntArray) -> FloatArray:
    """Where the drawing of each row ends: at its node, or at the base of its triangle."""
    far = side.outline.reach[slots] / side.extent if side.extent else 1.0
    return np.where(side.outline.folded[slots], far, side.x[slots])


def _paint_triangles(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    slots = _in_view(side.outline.rows[side.folded_rows], frame, side)
    if not len(slots):
        return
    half = float(np.clip(0.42 * frame.pitch, 0.15 * frame.em, 0.9 * frame.em))
    for kind in side.branches:
        chosen = slots[side.inks[slots] == kind]
        apex, base, y = columns.x(side.x[chosen]), columns.x(tip_x(side, chosen)), side.y[chosen]
        y = frame.y(y)
        colour = frame.style.colour_of(kind or Status.AGREES)
        corners = table(apex, y, base, y - half, base, y + half)
        canvas.polygons(corners, frame.style.tint(colour, 0.3), Pen(colour, frame.style.line_width))


def _paint_inner_taxa(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    if frame.pitch < 0.5 * frame.em:
        return
    slots = _in_view(side.inner_taxa, frame, side)
    nodes = side.outline.node[slots]
    markers = markers_of(side, nodes, side.compared.status[nodes])
    points = table(columns.x(side.x[slots]), frame.y(side.y[slots]))
    paint_markers(canvas, frame.style, points, markers, 0.26 * frame.em)


def _in_view(slots: IntArray, frame: Frame, side: Side) -> IntArray:
    y = side.y[slots]
    return slots[(y >= frame.top) & (y < frame.bottom)]
