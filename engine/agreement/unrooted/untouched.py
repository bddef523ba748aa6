"""The subtrees of a heavy child's table in which no other child of `u` has a label.

From anywhere inside one, the other children lie upward, and just one of them can be matched there:
the best, whose value is the `outside` of the subtree's root. So the subtree can stand as a leaf
while the tables are laid over each other, and one plain pass then updates the rest of it. Along a
centroid path that is most of each table.
"""

import cython

from engine.agreement.unrooted.overlay import Overlay
from engine.runtime.arrays import ints
from engine.runtime.records import Int, Long, Record, records


class Aside(Record):
    """An entry that is set aside. Each subtree is a stretch that starts with its root."""

    down: Long
    up: Long
    at_node: Long
    at_edge: Long
    best: Long  # The two greatest `down` of its children.
    second: Long
    node: Int
    parent: Int  # From the start of the stretch; -1 for the root.


class Untouched:
    def __init__(self, overlay: Overlay) -> None:
        self.overlay = overlay
        self.aside, self.count, self.subtrees = records(Aside), 0, 0
        self.moved = ints(16)  # Where each entry that stays on the stack has gone.

    def set_aside(self, start: int, others: int) -> int:
        """Cut down the table at `start`, which those of the other children follow from `others`."""
        if others - start >= len(self.aside):
            self.grow(others - start + 1)
        self.sort_others(others)
        self.count = self.subtrees = key = 0
        entry = kept = start
        while entry < others:
            node, parent = self.overlay.entries[entry].node, self.overlay.entries[entry].parent
            while self.overlay.sorter.keys[key] < node:
                key += 1
            beyond, following = node + self.overlay.second.nodes[node].size, entry + 1
            if self.overlay.sorter.keys[key] >= beyond > node + 1:
                following = self.take_subtree(entry, others, beyond)
            self.move(entry, kept, self.moved[parent - start] if parent >= 0 else -1)
            self.moved[entry - start] = kept
            entry, kept = following, kept + 1
        for entry in range(others, self.overlay.entry_count):
            parent = self.overlay.entries[entry].parent
            self.move(entry, entry + kept - others, parent + kept - others if parent >= 0 else -1)
        self.overlay.entry_count += kept - others
        self.aside[self.count].node = self.aside[self.count].parent = -1
        return self.overlay.control.poll()

    def grow(self, size: int) -> int:
        with cython.gil:
            self.aside = records(Aside, 2 * size)
            self.moved = ints(2 * size)
        return 0

    def sort_others(self, others: int) -> int:
        """Leave their nodes in the sorter, followed by one past all."""
        size = self.overlay.entry_count - others
        self.overlay.sorter.reserve(size + 1)
        for rank in range(size):
            self.overlay.sorter.keys[rank] = self.overlay.entries[others + rank].node
        self.overlay.sorter.keys[size] = self.overlay.second.count
        return self.overlay.sorter.sort(size)

    def take_subtree(self, root: int, stop: int, beyond: int) -> int:
        """The entries from `root` on whose nodes come before `beyond`. Returns the next one."""
        first, entry = self.count, root
        while entry < stop and self.overlay.entries[entry].node < beyond:
            old, at = self.overlay.entries[entry], first + entry - root
            self.aside[at].down, self.aside[at].up = old.down, old.up
            self.aside[at].at_node, self.aside[at].at_edge = old.at_node, old.at_edge
            self.aside[at].best = self.aside[at].second = 0
            self.aside[at].node = old.node
            self.aside[at].parent = old.parent - root if entry > root else -1
            if entry > root:
                above = first + old.parent - root
                best = self.aside[above].best
                self.aside[above].second = max(self.aside[above].second, min(best, old.down))
                self.aside[above].best = max(best, old.down)
            entry += 1
        self.count += entry - root
        self.subtrees += 1
        return entry

    def move(self, entry: int, to: int, parent: int) -> None:
        old = self.overlay.entries[entry]
        self.overlay.entries[to].down, self.overlay.entries[to].up = old.down, old.up
        self.overlay.entries[to].at_node = old.at_node
        self.overlay.entries[to].at_edge = old.at_edge
        self.overlay.entries[to].node, self.overlay.entries[to].parent = old.node, parent

    def store(self, start: int) -> int:
        """As `Overlay.store`, with the subtrees put back."""
        self.overlay.reserve_entries(start + self.overlay.count + self.count - self.subtrees)
        entry, first = start, 0
        for rank in range(self.overlay.count - 1, -1, -1):
            spot = self.overlay.order[rank]
            self.overlay.store_spot(spot, entry)
            size = 1
            if self.overlay.spots[spot].node == self.aside[first].node:
                size = self.put_back(first, entry, self.overlay.spots[spot].outside)
                first += size
            entry += size
        self.overlay.entry_count = entry
        return 0

    def put_back(self, first: int, root: int, outside: int) -> int:
        """Write the subtree below the entry `root`, and return its size."""
        at_root = outside + self.aside[first].best
        self.overlay.entries[root].at_node = max(self.overlay.entries[root].at_node, at_root)
        size = 1
        while self.aside[first + size].parent >= 0:
            old, entry = self.aside[first + size], root + size
            above = self.aside[first + old.parent]
            sibling = above.second if old.down == above.best else above.best
            up = max(old.up, self.overlay.entries[root + old.parent].up, sibling + outside)
            self.overlay.entries[entry].down, self.overlay.entries[entry].up = old.down, up
            self.overlay.entries[entry].at_node = max(old.at_node, old.best + outside, up)
            self.overlay.entries[entry].at_edge = max(old.at_edge, old.down + outside, up)
            self.overlay.entries[entry].node = old.node
            self.overlay.entries[entry].parent = root + old.parent
            size += 1
        return size
