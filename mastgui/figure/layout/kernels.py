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
        self.words = (cells + 15) // 16
        self.reach = ints(lanes * cells)
        self.begun = ints(lanes * self.words)
        """For each 16 cells of a lane, a bit for each in which a segment starts. Few have one."""
        self.used = ints(lanes)
        """Whether a lane has any segment."""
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
        self.begun[lane * self.words + (first >> 4)] |= 1 << (first & 15)
        self.used[lane] = 1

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
            if self.used[lane]:
                self.used[lane] = 0
                count = self._sweep_lane(lane, found, count)
        return count

    def _sweep_lane(self, lane: int, found: Buffer, count: int) -> int:
        covered = -1
        for word in range(self.words):
            bits = self.begun[lane * self.words + word]
            self.begun[lane * self.words + word] = 0
            while bits:
                cell = 16 * word + _lowest_bit(bits)
                bits &= bits - 1
                end = self.reach[lane * self.cells + cell]
                self.reach[lane * self.cells + cell] = 0
                if cell > covered:
                    found[3 * count], found[3 * count + 1] = lane, cell
                    count += 1
                covered = max(covered, end)
                found[3 * count - 1] = covered - 1
        return count


def _lowest_bit(bits: int) -> int:
    """Of 16. Testing them in turn would be slower, as the processor cannot guess the outcomes."""
    bit = bits & -bits
    low = (bit & 0xAAAA != 0) + 2 * (bit & 0xCCCC != 0)
    return low + 4 * (bit & 0xF0F0 != 0) + 8 * (bit & 0xFF00 != 0)
