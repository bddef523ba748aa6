"""A stack of restricted subtrees, each cut from one lower on the stack (Section 4.1).

Every tree is numbered in preorder with heavy children first. A centroid path is then a run of
consecutive numbers, and falling numbers visit lower paths first and each path from its bottom.
"""

import cython

from engine.runtime import prefetching
from engine.runtime.arrays import LEAST_GROWN, Buffer, ints
from engine.runtime.control import Control
from engine.runtime.records import Int, Record, records, with_room


class Node(Record):
    origin: Int  # Its number in the tree that was loaded.
    label: Int
    top: Int  # Of its centroid path.
    hook: Int  # The parent of that top.
    size: Int


class Link(Record):
    """Lists a restricted tree's nodes a second time, by falling number in the enclosing tree."""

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
        self.nodes, self.links = records(Node), records(Link)
        self.count = self.drafted = self.finished_count = 0
        self.drop_drafts()

    def drop_drafts(self) -> None:
        """Free the scratch memory, which for a large tree is more than the tree's own."""
        self.drafts = records(Draft)
        self.finished = ints(16)  # Drafts, children before parents.
        self.ways = ints(16)

    def load(self, parent: Buffer, label: Buffer, weights: Buffer, hidden: int) -> int:
        """Start again from a tree whose parents precede their children.

        It is restricted to the labels of positive weight. A node that has another label, and is
        kept only as a common ancestor, gets the negative label `hidden`.
        """
        self.count = 0
        if len(parent) > len(self.ways):
            with cython.gil:
                self.ways = ints(len(parent))
        self.reserve(self.count_ways(parent, label, weights))
        # From here on, `ways` holds each node's draft or that of its nearest kept ancestor.
        for node in range(len(parent)):
            self.breathe(node)
            above = self.ways[parent[node]] if node else -1
            if self.ways[node] > 1:
                above = self.draft(node, above)
            self.ways[node] = above
        for item in range(self.drafted - 1, -1, -1):
            self.finish(item)
        self.number()
        for item in range(self.drafted):
            self.breathe(item)
            source, node = self.drafts[item].source, self.drafts[item].number
            is_hidden = label[source] >= 0 and weights[label[source]] == 0
            self.nodes[node].origin = source
            self.nodes[node].label = hidden if is_hidden else label[source]
        return 0

    def count_ways(self, parent: Buffer, label: Buffer, weights: Buffer) -> int:
        """Count each node's children that lead to a shared label, and 2 for one of its own.

        Returns how many nodes have more than one way, and so are kept.
        """
        kept = 0
        for node in range(len(parent)):
            self.ways[node] = 2 if label[node] >= 0 and weights[label[node]] else 0
        self.control.poll()
        for node in range(len(parent) - 1, -1, -1):
            kept += self.ways[node] > 1
            if node and self.ways[node]:
                self.ways[parent[node]] += 1
        return kept

    def push_restriction(
        self, enclosing: "TreeStack", members: Buffer, start: int, stop: int
    ) -> int:
        """Push the subtree that these nodes of `enclosing`, in falling order, span.

        Returns its root. `enclosing` is this stack, or one that no thread changes meanwhile.
        """
        self.reserve(2 * (stop - start))
        # The unfinished drafts are a chain of ancestors, linked by `parent` from `lowest`.
        lowest = self.draft(members[start], -1)
        for at in range(start + 1, stop):
            self.breathe(at)
            if at + 12 < stop:
                prefetching.prefetch(enclosing.nodes[members[at + 12]].top)
                hook = enclosing.nodes[members[at + 6]].hook
                prefetching.prefetch(enclosing.nodes[max(0, hook)].top)
            fork = enclosing.common_ancestor(self.drafts[lowest].source, members[at])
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
        self.link_to(enclosing, root)
        return root

    def common_ancestor(self, one: int, other: int) -> int:
        while self.nodes[one].top != self.nodes[other].top:
            if self.nodes[one].top > self.nodes[other].top:
                one = self.nodes[one].hook
            else:
                other = self.nodes[other].hook
        return min(one, other)

    def parent(self, node: int) -> int:
        return self.nodes[node].hook if self.nodes[node].top == node else node - 1

    def bottom(self, node: int) -> int:
        """The leaf at which the node's path ends. The path's side trees follow, lowest first."""
        while self.nodes[node].size > 1:
            node += 1
        return node

    def side_runs(self, top: int, grain: int) -> list[tuple[int, int, int]]:
        """A path's side trees in runs of at most `grain` nodes, or of one larger tree.

        Each is its first node, the node after its last, and the number of its side trees.
        """
        runs, stop, end = [], self.bottom(top) + 1, top + self.nodes[top].size
        while stop < end:
            start, count = stop, 1
            stop += self.nodes[stop].size
            while stop < end and stop + self.nodes[stop].size - start <= grain:
                stop, count = stop + self.nodes[stop].size, count + 1
            runs.append((start, stop, count))
        return runs

    def breathe(self, step: int) -> int:
        """Look for a cancel now and then in a long pass."""
        return self.control.poll() if step & 0xFFF == 0 else 0

    def reserve(self, size: int) -> int:
        self.drafted = self.finished_count = 0
        if size > len(self.drafts) or self.count + size > len(self.nodes):
            self.grow(size)
        return 0

    def grow(self, size: int) -> int:
        with cython.gil:
            if size > len(self.drafts):
                room = max(size, LEAST_GROWN)
                self.drafts, self.finished = records(Draft, room), ints(room)
            self.nodes = with_room(Node, self.nodes, self.count + size)
        return 0

    def grow_links(self) -> int:
        """Apart from `grow`, as a tree that was loaded needs none."""
        with cython.gil:
            self.links = with_room(Link, self.links, len(self.nodes))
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
                node, top, hook = self.count, self.count, -1
            elif self.drafts[above].heavy == item:
                parent = self.drafts[above].number
                node, top, hook = parent + 1, self.nodes[parent].top, self.nodes[parent].hook
            else:
                hook = self.drafts[above].number
                node = top = self.drafts[above].free
                self.drafts[above].free += self.drafts[item].size
            self.drafts[item].number = node
            self.drafts[item].free = node + 1 + self.drafts[item].heavy_size
            self.nodes[node].top = top
            self.nodes[node].hook = hook
            self.nodes[node].size = self.drafts[item].size
        self.count += self.drafted
        return 0

    def link_to(self, enclosing: "TreeStack", root: int) -> int:
        if self.count > len(self.links):
            self.grow_links()
        for rank in range(self.drafted):
            source = self.drafts[self.finished[rank]].source
            node = self.drafts[self.finished[rank]].number
            self.nodes[node].origin = enclosing.nodes[source].origin
            self.nodes[node].label = enclosing.nodes[source].label
            self.links[root + rank].outer = source
            self.links[root + rank].inner = node
        return 0
