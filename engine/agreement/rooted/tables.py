"""The tables of the side trees of one path node `u`, merged in the order of the sweep.

A side tree `x` lists `M(x, v)` only at the nodes `v` where it exceeds that of all their children.
A node with the label of `u` is listed with the value 0, which makes it a cell and no more.
"""

import cython

from engine.agreement.rooted.merging import MergeSorter
from engine.runtime.control import Control
from engine.runtime.records import Int, Long, Record, more_records, records


class TableRow(Record):
    value: Long
    handle: Int
    node: Int
    side: Int


class SideTables:
    """A stack: the rows of `u` lie above those of the unfinished nodes that enclose it."""

    def __init__(self, control: Control) -> None:
        self.rows = records(TableRow)
        self.count = 0
        self.sorter = MergeSorter(control)

    def reserve(self, size: int) -> int:
        return self.grow(self.count + size) if self.count + size > len(self.rows) else 0

    def grow(self, size: int) -> int:
        with cython.gil:
            self.rows = more_records(TableRow, self.rows, size)
        return 0

    def add(self, node: int, side: int, value: int, handle: int) -> None:
        self.rows[self.count].node = node
        self.rows[self.count].side = side
        self.rows[self.count].value = value
        self.rows[self.count].handle = handle
        self.count += 1

    def handed_over(self) -> "SideTables":
        """The rows as tables of their own. None are left here."""
        taken = SideTables(self.sorter.control)
        taken.rows, taken.count, self.rows, self.count = self.rows, self.count, taken.rows, 0
        return taken

    def merge(self, start: int) -> int:
        """Sort the rows from `start` on by rising node, and count them."""
        size = self.count - start
        self.sorter.reserve(size)
        in_order = True
        for rank in range(size):
            # Each table came by falling node.
            row = self.count - 1 - rank
            node = self.rows[row].node
            self.sorter.keys[rank] = node << 32 | row
            if rank and node < self.rows[row + 1].node:
                in_order = False
        if not in_order:
            self.sorter.sort(size)
        return size
