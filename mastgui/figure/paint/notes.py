"""The small print of a tree: its title, scale bar and support values."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from engine.runtime.arrays import IntArray
from mastgui.common.text import drawable
from mastgui.figure.canvas.fonts import shortened, text_widths
from mastgui.figure.canvas.shapes import Canvas, Pen, table
from mastgui.figure.layout.side import Side
from mastgui.figure.paint.frame import EDGE, OVERHANG, SCALE_HEIGHT, TITLE_HEIGHT, Columns, Frame

SMALL = 0.8
"""In font sizes."""


def paint_titles(canvas: Canvas, frame: Frame, chosen: Sequence[str]) -> None:
    """A tree's own stands in for an empty one. Long ones are set smaller, then shortened."""
    trees = [side.compared.source for side in frame.layout.sides]
    titles = [
        drawable(title or tree.title or tree.name or fallback)
        for title, tree, fallback in zip(chosen, trees, ("First tree", "Second tree"), strict=True)
    ]
    room = frame.box.width / 2 - 1.5 * EDGE * frame.em
    fit = room / max(text_widths(titles, frame.font(bold=True)).max(), 1e-9)
    font = frame.font(float(np.clip(fit, 0.75, 1.08)), bold=True)
    y = frame.box.top + 0.55 * TITLE_HEIGHT * frame.em
    with canvas.group("titles"):
        for title, columns in zip(titles, frame.columns, strict=True):
            text = shortened(title, font, room)
            canvas.text(text, columns.edge, y, font, frame.style.text, columns.anchor)


def paint_scale_bar(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    style, font = frame.style, frame.font(0.9)
    y = frame.body.bottom + (OVERHANG + SCALE_HEIGHT / 2) * frame.em
    if not side.extent:
        canvas.text("No branch lengths", columns.edge, y, font, style.faint_text, columns.anchor)
        return
    length = round_length(side.extent / 3)
    start, end, tick = columns.root, columns.x(length / side.extent), 0.22 * frame.em
    bar = table(
        [start, start, end], [y, y - tick, y - tick], [end, start, end], [y, y + tick, y + tick]
    )
    with canvas.group(f"{columns.prefix}-scale-bar"):
        canvas.rules(bar, Pen(style.text, style.line_width))
        x = end + columns.inward * 0.5 * frame.em
        text = np.format_float_positional(length, 1, fractional=False, trim="-")
        canvas.text(
            text if len(text) < 10 else f"{length:g}", x, y, font, style.text, columns.anchor
        )


def round_length(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is at most this."""
    power = 10.0 ** math.floor(math.log10(max(most, 1e-300)))
    return power * max(step for step in (1, 2, 5) if step == 1 or step * power <= most)


def paint_supports(canvas: Canvas, frame: Frame, side: Side, columns: Columns) -> None:
    """Above its branch, next to the node. Of two that would overlap, the upper one stays."""
    slots, font = _supported(frame, side), frame.font(SMALL)
    texts = [_support_text(side, node) for node in side.outline.node[slots]]
    widths = text_widths(texts, font)
    node = (columns.x(side.x[slots]) - columns.edge) * columns.inward
    # From the outer edge. Next to the root, a value is pushed in so that it stays whole.
    ends = np.maximum(node - 0.2 * frame.em - frame.style.line_width, widths - 0.6 * frame.em)
    x = columns.edge + columns.inward * ends
    y = frame.y(side.y[slots]) - 0.48 * font.size - frame.style.line_width
    kept = _apart(table(ends - widths, ends, y).tolist(), font.size)
    with canvas.group(f"{columns.prefix}-supports"):
        # A short branch leaves no room, and the value must then be legible over other lines.
        left = x - widths * (columns.inward > 0)
        backing = table(
            left - 0.05 * font.size,
            y - 0.45 * font.size,
            widths + 0.1 * font.size,
            0.85 * font.size,
        )
        canvas.boxes(backing[kept], frame.style.background, 0.85)
        canvas.texts(
            [texts[index] for index in kept],
            table(x, y)[kept],
            font,
            frame.style.tint(frame.style.text, 0.85),
            "end" if columns.inward > 0 else "start",
        )


def _supported(frame: Frame, side: Side) -> IntArray:
    """The slots in view whose branch has a support, top to bottom."""
    outline, tree = side.outline, side.compared.tree
    slots = np.flatnonzero((side.y >= frame.top) & (side.y < frame.bottom)).astype(np.int32)
    nodes = outline.node[slots]
    # Where taxa are hidden, a drawn branch can be several joined, and no one support is its own.
    whole = tree.parent[nodes] == outline.node[outline.parent[slots]]
    slots = slots[whole & ~np.isnan(tree.supports[nodes]) & ~tree.is_leaf[nodes]]
    return np.array(slots[np.argsort(side.y[slots], kind="stable")])


def _support_text(side: Side, node: int) -> str:
    tree = side.compared.tree
    if tree.support_texts is not None and tree.support_texts[node]:
        return drawable(tree.support_texts[node])
    support = tree.supports[node]
    return f"{round(support, 2 if support <= 1 else 1):g}"


def _apart(spans: list[list[float]], height: float) -> list[int]:
    """Of (start, end, y) in order of y, those that overlap no earlier one."""
    kept: list[int] = []
    near: deque[list[float]] = deque()
    gap = 0.3 * height
    for index, (start, end, y) in enumerate(spans):
        while near and near[0][2] <= y - 0.9 * height:
            near.popleft()
        if all(end + gap < other[0] or other[1] + gap < start for other in near):
            near.append(spans[index])
            kept.append(index)
    return kept
