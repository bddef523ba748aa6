"""A stack of restricted subtrees, each cut from one lower on the stack (Section 4.1).

Every tree is numbered in preorder with heavy children first. A centroid path is then a run of
consecutive numbers, and falling numbers visit lower paths first and each path from its bottom.
"""

import cython

from engine.runtime import prefetching
from engine.runtime.arrays import Buffer, grown, ints
from engine.runtime.control import Control
from engine.runtime.records import Int, Record, more_records, records


class Node(Record):
    origin: Int  # Its number in the tree that was loaded.
    label: Int
    parent: Int
    top: Int  # Of its centroid path.
    hook: Int  # The parent of that top.
    size: Int
    # These two list the tree's nodes a second time, by falling number in the enclosing tree.
    outer: Int
    inner: Int


class Draft(Record):
    """A node of the tree being built."""

    source: Int
    parent: Int
    size: Int
    heavy: Int
    heavy_size: Int
    number: Int
    free: Int  # The number that its next side child gets.


class TreeStack:
    def __init__(self, control: Control) -> None:
        self.control = control
        self.nodes = records(Node)
        self.count = 0
        self.drafts = records(Draft)
        self.drafted = 0
        self.finished = ints(16)  # Drafts, children before parents.
        self.finished_count = 0

    def load(self, parent: Buffer, label: Buffer, scratch: Buffer) -> int:
        """Start again from a tree whose parents precede their children, restricted to its labels.

        A node kept only as a common ancestor keeps its negative label.
        """
        self.count = 0
        self.reserve(self.mark_kept(parent, label, scratch))
        for node in range(len(parent)):
            self.breathe(node)
            above = scratch[parent[node]] if node else -1
            if label[node] >= 0 or scratch[node] > 1:
                scratch[node] = self.draft(node, above)
            else:
                scratch[node] = above
        for item in range(self.drafted - 1, -1, -1):
            self.finish(item)
        self.number()
        for item in range(self.drafted):
            self.breathe(item)
            node = self.drafts[item].source
            self.nodes[self.drafts[item].number].origin = node
            self.nodes[self.drafts[item].number].label = label[node]
        return 0

    def mark_kept(self, parent: Buffer, label: Buffer, ways: Buffer) -> int:
        """Count in `ways` each node's children that lead to a label. Returns the nodes to keep."""
        kept = 0
        for node in range(len(parent)):
            ways[node] = 0
        for node in range(len(parent) - 1, -1, -1):
            kept += label[node] >= 0 or ways[node] > 1
            if node and (label[node] >= 0 or ways[node]):
                ways[parent[node]] += 1
        return kept

    def push_restriction(self, members: Buffer, start: int, stop: int) -> int:
        """Push the subtree that the members, in falling order, span. Returns its root."""
        self.reserve(2 * (stop - start))
        # The unfinished drafts are a chain of ancestors, linked by `parent` from `lowest`.
        lowest = self.draft(members[start], -1)
        for at in range(start + 1, stop):
            self.breathe(at)
            if at + 12 < stop:
                prefetching.prefetch(self.nodes[members[at + 12]].top)
                prefetching.prefetch(self.nodes[max(0, self.nodes[members[at + 6]].hook)].top)
            fork = self.common_ancestor(self.drafts[lowest].source, members[at])
            while self.drafts[lowest].source > fork:
                above = self.drafts[lowest].parent
                if above < 0 or self.drafts[above].source < fork:
                    above = self.draft(fork, above)
                    self.drafts[lowest].parent = above
                self.finish(lowest)
                lowest = above
            if members[at] != fork:
                lowest = self.draft(members[at], lowest)
        while lowest >= 0:
            self.finish(lowest)
            lowest = self.drafts[lowest].parent
        root = self.count
        self.number()
        self.link_to_enclosing(root)
        return root

    def common_ancestor(self, one: int, other: int) -> int:
        while self.nodes[one].top != self.nodes[other].top:
            if self.nodes[one].top > self.nodes[other].top:
                one = self.nodes[one].hook
            else:
                other = self.nodes[other].hook
        return min(one, other)

    def breathe(self, step: int) -> int:
        """Look for a cancel now and then in a long pass."""
        return self.control.poll() if step & 0xFFF == 0 else 0

    def lend_drafts(self, other: "TreeStack") -> None:
        """Spare another stack the memory for drafts of its own."""
        other.drafts, other.finished = self.drafts, self.finished

    def reserve(self, size: int) -> int:
        self.drafted = self.finished_count = 0
        if size > len(self.drafts):
            with cython.gil:
                self.drafts = records(Draft, size)
                self.finished = grown(self.finished, size)
        if self.count + size > len(self.nodes):
            with cython.gil:
                # Room for the restrictions to come, as growing later would copy them all.
                self.nodes = more_records(Node, self.nodes, self.count + 4 * size)
        return 0

    def draft(self, source: int, parent: int) -> int:
        item = self.drafted
        self.drafted += 1
        self.drafts[item].source = source
        self.drafts[item].parent = parent
        self.drafts[item].size = 1
        self.drafts[item].heavy_size = 0
        return item

    def finish(self, item: int) -> None:
        self.finished[self.finished_count] = item
        self.finished_count += 1
        above, size = self.drafts[item].parent, self.drafts[item].size
        if above >= 0:
            self.drafts[above].size += size
            if size >= self.drafts[above].heavy_size:
                self.drafts[above].heavy = item
                self.drafts[above].heavy_size = size

    def number(self) -> int:
        """Turn the drafts into nodes, from the root down."""
        for rank in range(self.drafted - 1, -1, -1):
            self.breathe(rank + 1)
            item = self.finished[rank]
            above = self.drafts[item].parent
            if above < 0:
                parent, node, top = -1, self.count, self.count
            elif self.drafts[above].heavy == item:
                parent = self.drafts[above].number
                node, top = parent + 1, self.nodes[parent].top
            else:
                parent = self.drafts[above].number
                node = top = self.drafts[above].free
                self.drafts[above].free += self.drafts[item].size
            self.drafts[item].number = node
            self.drafts[item].free = node + 1 + self.drafts[item].heavy_size
            self.nodes[node].parent = parent
            self.nodes[node].top = top
            self.nodes[node].hook = self.nodes[top].parent
            self.nodes[node].size = self.drafts[item].size
        self.count += self.drafted
        return 0

    def link_to_enclosing(self, root: int) -> None:
        for rank in range(self.drafted):
            source = self.drafts[self.finished[rank]].source
            node = self.drafts[self.finished[rank]].number
            self.nodes[node].origin = self.nodes[source].origin
            self.nodes[node].label = self.nodes[source].label
            self.nodes[root + rank].outer = source
            self.nodes[root + rank].inner = node
