"""Branches, the centroid paths beneath them, and the triangles of collapsed clades."""

import numpy as np

from engine.arrays import FloatArray, IntArray
from mastgui.analysis.comparison import Status
from mastgui.figure.canvas import Canvas, Pen, table
from mastgui.figure.frame import Columns, Frame
from mastgui.figure.kernels import Grid
from mastgui.figure.markers import markers_of, paint_markers
from mastgui.figure.side import BRANCH_KINDS, Side
from mastgui.figure.strokes import Segments, Strokes
from mastgui.figure.style import Style

MOST_CELLS = 6_000
"""Along either edge of the grid on which crowded branches are merged."""
FEW = 1_000
PATH_WIDTHS = (0.8, 0.62, 0.5, 0.42, 0.36)
"""By level, in font sizes."""


def branch_pen(style: Style, kind: int) -> Pen:
    return Pen(style.colour_of(kind), style.line_width * (2 if kind == Status.AGREES else 1))


def path_pen(style: Style, level: int) -> Pen:
    return Pen(style.levels[level], PATH_WIDTHS[level] * style.font_size)


def paint_tree(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    # Where rows are thin, paths would vanish beneath the branches. There they go on top.
    roomy = frame.pitch >= 0.45 * frame.em
    if roomy:
        _paint_paths(canvas, frame, side, columns, on_top=False)
    with canvas.group(f"{columns.prefix}-branches"):
        for kind in BRANCH_KINDS:
            pen = _thinned(branch_pen(frame.style, kind), frame, kind)
            canvas.rules(_placed(side.branches[kind], frame, columns, canvas.pixel), pen)
        bold = branch_pen(frame.style, Status.AGREES)
        if _thinned(bold, frame, Status.AGREES) != bold:
            backbone = side.backbone.larger_than(frame.em / frame.pitch)
            canvas.rules(_placed(backbone, frame, columns, canvas.pixel), bold)
        _paint_triangles(canvas, frame, side, columns)
        _paint_inner_taxa(canvas, frame, side, columns)
    if not roomy:
        _paint_paths(canvas, frame, side, columns, on_top=True)


def _thinned(pen: Pen, frame: Frame, kind: int) -> Pen:
    """As rows close up, thick lines would run together, and a mass of conflict would glare."""
    style = frame.style
    width = min(pen.width, max(0.5 * frame.pitch, style.line_width))
    if kind != Status.AGREES and frame.pitch < 2 * style.line_width:
        return Pen(style.tint(pen.colour, 0.62), width)
    return pen._replace(width=width)


def _paint_paths(canvas: Canvas, frame: Frame, side: Side, columns: Columns, on_top: bool) -> None:
    """On top go only the paths of large clades, and the agreement subtree is retraced in them."""
    if not side.paths:
        return
    style, scale = frame.style, float(np.clip(frame.pitch / frame.em, 0.62, 1))
    with canvas.group(f"{columns.prefix}-centroid-paths"):
        for level, paths in reversed(list(enumerate(side.paths))):
            least = frame.em / frame.pitch if on_top and level else 0
            pen = path_pen(style, level)
            lines = _placed(paths.larger_than(least), frame, columns, canvas.pixel)
            canvas.rules(lines, pen._replace(width=pen.width * scale))
            if on_top:
                lines = _placed(paths.larger_than(least, True), frame, columns, canvas.pixel)
                canvas.rules(lines, Pen(style.agree, style.line_width * (1 if level else 2)))


def _placed(strokes: Strokes, frame: Frame, columns: Columns, pixel: float) -> FloatArray:
    """The lines that are in view."""
    cell = max(pixel, frame.style.line_width / 2, max(frame.box[2:]) / MOST_CELLS)
    if frame.pitch < cell and len(strokes.across.lane) > FEW:
        return _merged(strokes, frame, columns, cell)
    across, down = strokes
    across = across.taken((across.lane >= frame.top) & (across.lane <= frame.bottom))
    down = down.taken((down.high >= frame.top) & (down.low <= frame.bottom))
    y, x = frame.y(across.lane), columns.x(down.lane)
    low, high = (frame.y(end.clip(frame.top, frame.bottom)) for end in (down.low, down.high))
    return np.vstack(
        [table(columns.x(across.low), y, columns.x(across.high), y), table(x, low, x, high)]
    )


def _merged(strokes: Strokes, frame: Frame, columns: Columns, cell: float) -> FloatArray:
    """Far fewer lines that cover the same cells."""
    tree = abs(columns.tips - columns.edge)
    wide, tall = int(tree / cell) + 2, int(np.ceil(frame.body.height / cell))
    x_map = abs(columns.tips - columns.root) / cell, abs(columns.root - columns.edge) / cell + 0.5
    y_map = frame.pitch / cell, -frame.top * frame.pitch / cell

    def x(cells: IntArray) -> FloatArray:
        return np.add(columns.edge, columns.inward * cell * cells, dtype=np.float64)

    def y(cells: IntArray) -> FloatArray:
        return frame.body.top + cell * (cells + 0.5)

    lane, first, last = _runs(Grid(tall, wide), strokes.across, *y_map, *x_map).T
    across = table(x(first), y(lane), x(last), y(lane))
    runs = _runs(Grid(wide, tall), strokes.down, *x_map, *y_map)
    # An upright within one cell is covered by the branches that meet it.
    lane, first, last = runs[runs[:, 1] < runs[:, 2]].T
    return np.vstack([across, table(x(lane), y(first), x(lane), y(last))])


def _runs(grid: Grid, segments: Segments, *maps: float) -> IntArray:
    grid.add(segments.lane.data, segments.low.data, segments.high.data, *maps)
    return grid.runs()


def tip_x(side: Side, slots: IntArray) -> FloatArray:
    """Where the drawing of each row ends: at its node, or at the base of its triangle."""
    far = side.outline.reach[slots] / side.extent if side.extent else 1.0
    return np.where(side.outline.folded[slots], far, side.x[slots])


def _paint_triangles(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    slots = _in_view(side.outline.rows[side.folded_rows], frame, side)
    half = float(np.clip(0.42 * frame.pitch, 0.15 * frame.em, 0.9 * frame.em))
    for kind in BRANCH_KINDS:
        chosen = slots[side.kinds[slots] == kind]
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
    markers = markers_of(side.compared, nodes, side.compared.status[nodes])
    points = table(columns.x(side.x[slots]), frame.y(side.y[slots]))
    paint_markers(canvas, frame.style, points, markers, 0.26 * frame.em)


def _in_view(slots: IntArray, frame: Frame, side: Side) -> IntArray:
    y = side.y[slots]
    return slots[(y >= frame.top) & (y < frame.bottom)]
