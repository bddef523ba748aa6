"""Find the best root of the second tree by tables, with the first tree's root fixed.

Any unrooted agreement subtree is a rooted one for some root of the second tree. The cost is the
first tree's leaves times their mean depth, so that tree should be rooted at its centroid.
"""

import cython

from engine.agreement.rooted.pair import TreePair
from engine.agreement.unrooted.forks import Forks
from engine.agreement.unrooted.overlay import Overlay
from engine.runtime.arrays import Buffer, ints
from engine.runtime.control import Control


class TableSolver:
    """Reusable, unless a run ended in an exception."""

    def __init__(self) -> None:
        self.control = Control()
        self.pair = TreePair(self.control)
        self.first, self.second = self.pair.first, self.pair.second
        self.overlay = Overlay(self.control, self.second)
        self.forks = Forks(self.control, self.overlay)
        self.table_start = ints(16)  # By node of the first tree: where its children's tables start.
        self.first_copy, self.next_copy = ints(16), ints(16)  # The second tree's leaves by label.

    def set_control(self, control: Control) -> None:
        self.control = self.first.control = self.second.control = self.overlay.control = control
        self.overlay.sorter.control = self.forks.matcher.control = control

    def solve(
        self,
        parent: Buffer,
        label: Buffer,
        parent2: Buffer,
        label2: Buffer,
        weights: Buffer,
        work: float,
    ) -> tuple[int, int, bool]:
        """The greatest weight, a node of the second tree, and whether to root on its branch.

        `work` is about the number of table entries to come, for the progress.
        """
        self.pair.load(parent, label, parent2, label2, weights)
        with cython.nogil:
            self.list_copies()
            self.fill_tables(work)
            entry = self.best_entry()
        if entry < 0:
            return 0, 0, False
        best = self.overlay.entries[entry]
        origin = self.second.nodes[best.node].origin
        if best.at_node >= best.at_edge and self.second.nodes[best.node].size > 1:
            return best.at_node, origin, False
        return max(best.at_node, best.at_edge), origin, True

    def list_copies(self) -> int:
        size = max(self.first.count, self.second.count)
        if size > len(self.table_start):
            with cython.gil:
                self.table_start = ints(size)
                self.first_copy, self.next_copy = ints(size), ints(size)
        for label in range(size):
            self.first_copy[label] = -1
        for node in range(self.second.count - 1, -1, -1):
            label = self.second.nodes[node].label
            if label >= 0:
                self.next_copy[node], self.first_copy[label] = self.first_copy[label], node
        return 0

    def fill_tables(self, work: float) -> int:
        """Walk the first tree in postorder, and leave the table of its root on the stack."""
        self.overlay.entry_count = 0
        done = 0.0
        for node in range(self.first.count):
            self.table_start[node] = self.overlay.entry_count
            if self.first.nodes[node].size > 1:
                continue
            self.push_leaf(self.first.nodes[node].label)
            above = self.first.parent(node)
            while above >= 0 and above + self.first.nodes[above].size == node + 1:
                self.combine(self.table_start[above])
                done += self.overlay.count
                self.control.progress = min(1.0, done / work)
                above = self.first.parent(above)
        return 0

    def push_leaf(self, label: int) -> int:
        """A leaf agrees with whatever holds a copy of its label."""
        start, copies = self.overlay.entry_count, self.pair.copies[label]
        self.overlay.reserve_entries(start + copies)
        node = self.first_copy[label]
        for entry in range(start, start + copies):
            self.overlay.entries[entry].node, self.overlay.entries[entry].parent = node, -1
            node = self.next_copy[node]
        self.overlay.entry_count += copies
        if copies > 1:
            self.overlay.span(start)
            self.overlay.store(start)
        weight = self.pair.weights[label]
        for entry in range(start, self.overlay.entry_count):
            self.overlay.entries[entry].down = self.overlay.entries[entry].at_node = weight
            self.overlay.entries[entry].at_edge = weight
            self.overlay.entries[entry].up = weight if entry > start else 0
        return 0

    def combine(self, start: int) -> int:
        self.overlay.span(start)
        self.overlay.lay(start)
        self.forks.fill()
        self.control.poll()
        return self.overlay.store(start)

    def best_entry(self) -> int:
        best, weight = -1, 0
        for entry in range(self.overlay.entry_count):
            value = max(self.overlay.entries[entry].at_node, self.overlay.entries[entry].at_edge)
            if value > weight:
                best, weight = entry, value
        return best
