"""The tables of the side trees of one path node `u`, merged in the order of the sweep.

A side tree `x` lists `M(x, v)` only at the nodes `v` where it exceeds that of all their children.
A node with the label of `u` is listed with the value 0, which makes it a cell and no more.
"""

import cython

from engine.arrays import longs
from engine.control import Control
from engine.records import Int, Long, Record, more_records, records


class Row(Record):
    value: Long
    handle: Int
    node: Int
    side: Int


class SideTables:
    """A stack: the rows of `u` lie above those of the unfinished nodes that enclose it."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.rows = records(Row)
        self.count = 0
        # After `merge`: a node in the high half and its row in the low half, rising.
        self.keys = longs(16)
        self.spare = longs(16)

    def reserve(self, size: int) -> int:
        if self.count + size > len(self.rows):
            with cython.gil:
                self.rows = more_records(Row, self.rows, self.count + size)
        return 0

    def add(self, node: int, side: int, value: int, handle: int) -> None:
        self.rows[self.count].node = node
        self.rows[self.count].side = side
        self.rows[self.count].value = value
        self.rows[self.count].handle = handle
        self.count += 1

    def merge(self, start: int) -> int:
        """Sort the rows from `start` on into `keys`. Each table came by falling node."""
        size = self.count - start
        if size > len(self.keys):
            with cython.gil:
                self.keys, self.spare = longs(2 * size), longs(2 * size)
        in_order = True
        for rank in range(size):
            key = self.rows[self.count - 1 - rank].node
            self.keys[rank] = key << 32 | (self.count - 1 - rank)
            if rank and self.keys[rank] >> 32 < self.keys[rank - 1] >> 32:
                in_order = False
        if not in_order:
            self.sort(size)
        return size

    def sort(self, size: int) -> int:
        for low in range(0, size, 8):
            self.insertion_sort(low, min(low + 8, size))
        width = 8
        while width < size:
            low = 0
            while low + width < size:
                self.control.poll()
                self.merge_runs(low, low + width, min(low + 2 * width, size))
                low += 2 * width
            width *= 2
        return 0

    def insertion_sort(self, low: int, high: int) -> None:
        for rank in range(low + 1, high):
            key, at = self.keys[rank], rank
            while at > low and self.keys[at - 1] > key:
                self.keys[at] = self.keys[at - 1]
                at -= 1
            self.keys[at] = key

    def merge_runs(self, low: int, middle: int, high: int) -> None:
        if self.keys[middle - 1] < self.keys[middle]:
            return
        for at in range(low, middle):
            self.spare[at] = self.keys[at]
        left, right, at = low, middle, low
        while left < middle and right < high:
            # Arithmetic in place of a branch that the processor cannot predict.
            from_right = self.keys[right] < self.spare[left]
            self.keys[at] = min(self.keys[right], self.spare[left])
            right += from_right
            left += 1 - from_right
            at += 1
        for rest in range(left, middle):
            self.keys[at + rest - left] = self.spare[rest]
