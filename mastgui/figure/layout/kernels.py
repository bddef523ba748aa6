"""The two loops of the figure that NumPy cannot do quickly."""

from typing import Any

import cython
import numpy as np

from engine.runtime.arrays import Buffer, FloatArray, IntArray, as_ints, ints


def centre_parents(parent: IntArray, y: FloatArray) -> None:
    """Put each node whose `y` is NaN midway between its first and last child."""
    above, last = as_ints(parent), ints(len(parent))
    into: Any = y.data
    with cython.nogil:
        _centre(above, into, last)


def _centre(parent: Buffer, y: "memoryview[float]", last: Buffer) -> None:
    for node in range(len(parent) - 1, -1, -1):
        if y[node] != y[node]:
            y[node] = (y[node + 1] + y[last[node]]) / 2
        if node and not last[parent[node]]:
            last[parent[node]] = node


class Grid:
    """Parallel segments, rounded to cells and joined wherever they touch.

    A segment lies in one lane and runs along it. `value * scale + shift` gives a cell's number.
    Taking the runs empties the grid, so one serves for many sets of segments.
    """

    def __init__(self, lanes: int, cells: int, shortest: float = 0) -> None:
        """Segments under `shortest` cells long are ignored."""
        self.lanes, self.cells, self.shortest = lanes, cells, shortest
        self.words = (cells + 31) // 32
        self.reach = ints(lanes * cells)
        self.begun = ints(lanes * self.words)
        """For each 32 cells of a lane, whether a segment starts there. Most have none."""
        self.starts = 0

    def add(
        self,
        lane: Buffer,
        low: Buffer,
        high: Buffer,
        lane_scale: float,
        lane_shift: float,
        scale: float,
        shift: float,
    ) -> None:
        with cython.nogil:
            for index in range(len(lane)):
                across = lane[index] * lane_scale + lane_shift
                if 0 <= across < self.lanes:
                    self._mark(
                        cython.cast(cython.int, across),
                        low[index] * scale + shift,
                        high[index] * scale + shift,
                    )

    def _mark(self, lane: int, low: float, high: float) -> None:
        if high - low < self.shortest or high < 0 or low >= self.cells:
            return
        first = cython.cast(cython.int, max(low, 0.0))
        end = cython.cast(cython.int, min(high, self.cells - 1.0)) + 1
        cell = lane * self.cells + first
        if not self.reach[cell]:
            self.starts += 1
        self.reach[cell] = max(self.reach[cell], end)
        self.begun[lane * self.words + (first >> 5)] = 1

    def runs(self) -> IntArray:
        """One row for each stretch of covered cells: its lane, first cell and last cell."""
        found = ints(3 * self.starts + 3)
        with cython.nogil:
            count = self._sweep(found)
        self.starts = 0
        return np.asarray(found)[: 3 * count].reshape(count, 3)

    def _sweep(self, found: Buffer) -> int:
        count = 0
        for lane in range(self.lanes):
            covered = -1
            for word in range(self.words):
                if not self.begun[lane * self.words + word]:
                    continue
                self.begun[lane * self.words + word] = 0
                for cell in range(32 * word, min(32 * word + 32, self.cells)):
                    end = self.reach[lane * self.cells + cell]
                    if not end:
                        continue
                    self.reach[lane * self.cells + cell] = 0
                    if cell > covered:
                        found[3 * count], found[3 * count + 1] = lane, cell
                        count += 1
                    if end > covered:
                        covered = end
                        found[3 * count - 1] = end - 1
        return count
