"""The tags that name what is marked but has no name in view. A click on one goes there."""

from collections.abc import Iterable
from typing import NamedTuple

from mastgui.common.wording import taxa_count
from mastgui.figure.canvas.fonts import shortened, text_width
from mastgui.figure.canvas.shapes import Box, Canvas, Pen, table
from mastgui.figure.layout.supports import support_text
from mastgui.figure.paint.frame import Frame
from mastgui.figure.paint.marks import Spot
from mastgui.figure.view import Mark

HEIGHT = 1.6
"""In font sizes."""


class Chip(NamedTuple):
    box: Box
    text: str
    mark: Mark


def chips_of(frame: Frame, spots: Iterable[Spot]) -> list[Chip]:
    """An earlier one never moves for a later one, and no two overlap."""
    chips: list[Chip] = []
    for spot in spots:
        chip = _chip(frame.on(spot.side), spot)
        if chip is not None and (box := _free_place(chip.box, chips, frame.body)) is not None:
            chips.append(chip._replace(box=box))
    return chips


def _chip(frame: Frame, spot: Spot) -> Chip | None:
    side, columns, em = frame.layout.sides[spot.side], frame.columns[spot.side], frame.em
    y, height = float(side.y[spot.slot]), HEIGHT * em
    if spot.mark.kind == "branch":
        seen = frame.top <= y < frame.bottom
    else:
        seen = bool(((spot.bottoms > frame.top) & (spot.tops < frame.bottom)).any())
    arrow = "" if seen else "↑ " if y < frame.top else "↓ "
    words, room = _words(frame, spot, seen), abs(columns.gate - columns.edge) - 2 * em
    text = shortened(arrow + words, frame.font(), room) if words else ""
    if not text:
        return None
    width, end, middle = text_width(text, frame.font()) + em, columns.tips, frame.y(y)
    if spot.mark.kind == "branch":
        end, middle = (
            columns.x(float(side.x[spot.slot])) - columns.inward * em / 2,
            middle - 1.3 * em,
        )
    left = end - width * (columns.inward > 0)
    left = min(max(left, frame.box.left + 1), frame.box.right - width - 1)
    top = min(max(middle - height / 2, frame.body.top), frame.body.bottom - height)
    return Chip(Box(left, top, width, height), text, spot.mark)


def _words(frame: Frame, spot: Spot, seen: bool) -> str:
    """Empty for what needs no tag."""
    side = frame.layout.sides[spot.side]
    if spot.mark.kind == "branch":
        support = support_text(side.compared.tree, spot.mark.node)
        support += ".0" * (support == "1")  # Else it might be read as 1 of 100.
        return f"support {support}" if support else "" if seen else "branch"
    if spot.mark.kind == "group":
        return "" if seen else f"group {spot.mark.node:,}"
    if side.outline.size[spot.slot] > 1:
        return "" if seen else taxa_count(int(side.outline.leaves[spot.slot]))
    return (
        "" if seen and frame.named else side.labels([side.outline.rows.searchsorted(spot.slot)])[0]
    )


def _free_place(box: Box, chips: list[Chip], body: Box) -> Box | None:
    beside = [each.box for each in chips if each.box.left < box.right and box.left < each.box.right]
    step = 1.15 * box.height
    tops = [box.top, *(other.top + away for other in beside for away in (step, -step))]
    for top in sorted(tops, key=lambda top: abs(top - box.top)):
        inside = top == box.top or body.top <= top <= body.bottom - box.height
        if inside and all(abs(top - other.top) >= box.height for other in beside):
            return box._replace(top=top)
    return None


def paint_chips(canvas: Canvas, frame: Frame, chips: list[Chip]) -> None:
    style = frame.style
    for box, text, _ in chips:
        x1, y1, x2, y2 = box.left, box.top, box.right, box.bottom
        corners = table(x1, y1, x2, y1, x2, y2, x1, y2)
        canvas.polygons(corners, style.tint(style.mark, 0.2), Pen(style.mark, style.line_width))
        canvas.text(text, (x1 + x2) / 2, (y1 + y2) / 2, frame.font(), style.text, "middle")
