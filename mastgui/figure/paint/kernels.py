"""From a tree's segments to lines in a frame, in one pass."""

from typing import Any

import numpy as np

from engine.runtime.arrays import FloatArray, IntArray


class Projection:
    """`Frame.y` and `Columns.x` for the rows from `top` to `bottom`."""

    def __init__(
        self, top: float, bottom: float, y: float, pitch: float, x: float, width: float, lens: float
    ) -> None:
        """The row `top` lies at `y`. The root lies at `x`, and the tips `width` further on."""
        self.top, self.bottom, self.y, self.pitch = top, bottom, y, pitch
        self.x, self.width, self.lens = x, width, lens

    def lines(self, across: tuple[FloatArray, ...], down: tuple[FloatArray, ...]) -> FloatArray:
        """The level segments in view, then the upright ones, cut off at its edges."""
        lines = np.empty((len(across[0]) + len(down[0]), 4))
        count = self._level(across[0].data, across[1].data, across[2].data, lines.data)
        count = self._upright(down[0].data, down[1].data, down[2].data, lines.data, count)
        return lines[:count]

    def _level(self, lane: Any, low: Any, high: Any, into: Any) -> int:
        count = 0
        for at in range(len(lane)):
            if self.top <= lane[at] <= self.bottom:
                into[count, 0], into[count, 2] = self._x(low[at]), self._x(high[at])
                into[count, 1] = into[count, 3] = self._y(lane[at])
                count += 1
        return count

    def _upright(self, lane: Any, low: Any, high: Any, into: Any, count: int) -> int:
        for at in range(len(lane)):
            if high[at] >= self.top and low[at] <= self.bottom:
                into[count, 0] = into[count, 2] = self._x(lane[at])
                into[count, 1] = self._y(max(low[at], self.top))
                into[count, 3] = self._y(min(high[at], self.bottom))
                count += 1
        return count

    def _x(self, share: float) -> float:
        if self.lens != 1:
            share = share / (share + self.lens * (1 - share))
        return self.x + share * self.width

    def _y(self, row_y: float) -> float:
        return self.y + (row_y - self.top) * self.pitch


def lines_of_runs(
    across: IntArray, down: IntArray, x: float, wide: float, y: float, tall: float
) -> FloatArray:
    """Level and upright runs of a `Grid`, whose first cell is at `x`, `y` and is so large."""
    lines = np.empty((len(across) + len(down), 4))
    level: Any = across.data
    upright: Any = down.data
    into: Any = lines.data
    for at in range(len(level)):
        into[at, 0], into[at, 2] = x + wide * level[at, 1], x + wide * level[at, 2]
        into[at, 1] = into[at, 3] = y + tall * level[at, 0]
    for at in range(len(upright)):
        row = len(level) + at
        into[row, 0] = into[row, 2] = x + wide * upright[at, 0]
        into[row, 1], into[row, 3] = y + tall * upright[at, 1], y + tall * upright[at, 2]
    return lines
