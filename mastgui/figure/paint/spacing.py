"""Finding room for small labels among the lines of a tree, and among each other."""

import math

import numpy as np

from engine.runtime.arrays import FloatArray
from mastgui.figure.canvas.shapes import Box


def spread(y: FloatArray, step: float, top: float, bottom: float) -> FloatArray:
    """Places in the same order, a step or more apart, each crowd centred on where it was."""
    steps = step * np.arange(len(y))
    wanted = y - steps
    middle = (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    places: FloatArray = middle.clip(top, bottom - steps.max(initial=0)) + steps
    return places


class Space:
    """A rectangle cut into cells, each free or taken."""

    def __init__(self, box: Box, cell: float) -> None:
        self._box, self._cell = box, cell
        self._taken = np.zeros((int(box.height / cell) + 1, int(box.width / cell) + 1), bool)

    def take_lines(self, lines: FloatArray, width: float) -> None:
        """Level and upright ones, or the boxes that they are the diagonals of."""
        low = np.minimum(lines[:, :2], lines[:, 2:]) - width / 2 - self._box[:2]
        high = np.maximum(lines[:, :2], lines[:, 2:]) + width / 2 - self._box[:2]
        cells = np.hstack([low / self._cell, high / self._cell + 1]).astype(int).clip(0)
        inside = (cells[:, 1] < len(self._taken)) & (cells[:, 3] > 0)
        for left, top, right, bottom in cells[inside].tolist():
            self._taken[top:bottom, left:right] = True

    def take(self, box: Box) -> None:
        left, top, right, bottom = self._cells(box)
        self._taken[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)] = True

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = self._cells(box)
        rows, columns = self._taken.shape
        inside = left >= 0 and top >= 0 and right <= columns and bottom <= rows
        return inside and not self._taken[top:bottom, left:right].any()

    def nearest_free(
        self, x: float, y: float, width: float, height: float, reach: float
    ) -> Box | None:
        """The free box of this size that a short, flat pointer joins to a point."""
        around = Box(
            x - reach - width, y - reach - height, 2 * (reach + width), 2 * (reach + height)
        )
        left, top, right, bottom = (max(each, 0) for each in self._cells(around))
        sums = np.pad(self._taken[top:bottom, left:right], (1, 0)).cumsum(0).cumsum(1)
        wide, tall = math.ceil(width / self._cell), math.ceil(height / self._cell)
        covered = (
            sums[tall:, wide:] - sums[:-tall, wide:] - sums[tall:, :-wide] + sums[:-tall, :-wide]
        )
        rows, columns = np.nonzero(covered == 0)
        if not len(rows):
            return None
        lefts = self._box.left + (left + columns) * self._cell
        tops = self._box.top + (top + rows) * self._cell
        across, down = abs(x - np.clip(x, lefts, lefts + width)), abs(y - (tops + height / 2))
        # A steep pointer would be lost against the uprights of the tree.
        best = (np.hypot(across, down) + 4 * np.maximum(down - across / 2, 0)).argmin()
        return Box(lefts[best], tops[best], width, height)

    def _cells(self, box: Box) -> tuple[int, int, int, int]:
        left, top = (box.left - self._box.left) / self._cell, (box.top - self._box.top) / self._cell
        right, bottom = left + box.width / self._cell, top + box.height / self._cell
        return math.floor(left + 1e-6), math.floor(top + 1e-6), math.ceil(right), math.ceil(bottom)
