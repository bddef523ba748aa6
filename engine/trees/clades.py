"""The clades of an outline as ranges of its leaves, with quick ways up and down."""

import cython
import numpy as np

from engine.runtime.arrays import Buffer, IntArray, as_ints, ints


class Clades:
    """Nodes in preorder. Node `v` holds the leaves at the places `low[v]` to `high[v] - 1`.

    The leaves are any order of 0 to n - 1, with n at least 1.
    """

    def __init__(self, leaves: IntArray, meets: IntArray) -> None:
        self._set_up(leaves, meets)

    def _set_up(self, leaves: IntArray, meets: IntArray) -> None:
        self.size = len(leaves)
        self.leaves, depths = as_ints(leaves), as_ints(meets)
        self.place, self.node_at = ints(self.size), ints(self.size)
        open_depth, open_high = ints(self.size), ints(self.size)
        with cython.nogil:
            self.count = self._count(depths, open_depth)
        rows = np.zeros((6, self.count), np.intc)
        self.parent: Buffer = rows[0].data
        self.low: Buffer = rows[1].data
        self.high: Buffer = rows[2].data
        self.jump: Buffer = rows[3].data
        self.children: Buffer = rows[4].data
        spare = rows[5].data
        self.first_child = ints(self.count + 1)
        with cython.nogil:
            self._build(depths, open_depth, open_high, spare)
            self._link_up(spare)
            self._link_down()

    def _count(self, meets: Buffer, open_depth: Buffer) -> int:
        count, opened = self.size, 0
        for place in range(1, self.size):
            while opened and open_depth[opened - 1] > meets[place]:
                opened -= 1
            if not opened or open_depth[opened - 1] < meets[place]:
                open_depth[opened] = meets[place]
                opened += 1
                count += 1
        return count

    def _build(self, meets: Buffer, open_depth: Buffer, open_high: Buffer, orphans: Buffer) -> None:
        """From right to left, nodes are completed in the reverse of preorder."""
        node, opened, waiting = self.count, 0, 0
        for place in range(self.size - 1, -1, -1):
            node -= 1
            self.place[self.leaves[place]], self.node_at[place] = place, node
            self.low[node], self.high[node] = place, place + 1
            while opened and (place == 0 or open_depth[opened - 1] > meets[place]):
                opened -= 1
                node -= 1
                self.low[node], self.high[node] = place, open_high[opened]
                self.parent[node + 1] = node
                while waiting and self.high[orphans[waiting - 1]] <= self.high[node]:
                    waiting -= 1
                    self.parent[orphans[waiting]] = node
            orphans[waiting] = node
            waiting += 1
            if not opened or open_depth[opened - 1] < meets[place]:
                open_depth[opened], open_high[opened] = meets[place], self.high[node]
                opened += 1
        self.parent[0] = -1

    def _link_up(self, depth: Buffer) -> None:
        """Myers's skew-binary jumps, which reach any ancestor in logarithmic time."""
        depth[0] = 0
        for node in range(1, self.count):
            above = self.parent[node]
            far = self.jump[above]
            depth[node] = depth[above] + 1
            if depth[above] - depth[far] == depth[far] - depth[self.jump[far]]:
                self.jump[node] = self.jump[far]
            else:
                self.jump[node] = above

    def _link_down(self) -> None:
        for node in range(1, self.count):
            self.first_child[self.parent[node]] += 1
        for node in range(self.count):
            self.first_child[node + 1] += self.first_child[node]
        for node in range(self.count - 1, 0, -1):
            self.first_child[self.parent[node]] -= 1
            self.children[self.first_child[self.parent[node]]] = node

    def width(self, node: int) -> int:
        return self.high[node] - self.low[node]

    def holds(self, node: int, leaf: int) -> bool:
        return self.low[node] <= self.place[leaf] < self.high[node]

    def cover(self, left: int, right: int) -> int:
        """The common ancestor of the leaves at two places, `left <= right`."""
        node = self.node_at[left]
        while self.high[node] <= right:
            far = self.jump[node]
            node = far if self.high[far] <= right else self.parent[node]
        return node

    def covers(self, left: IntArray, right: IntArray) -> IntArray:
        nodes = np.empty(len(left), np.int32)
        self._cover_each(as_ints(left), as_ints(right), nodes.data)
        return nodes

    def _cover_each(self, left: Buffer, right: Buffer, nodes: Buffer) -> None:
        with cython.nogil:
            for at in range(len(nodes)):
                nodes[at] = self.cover(left[at], right[at])

    def child(self, node: int, place: int) -> int:
        """The child of an inner node that holds this place."""
        at, left = self.first_child[node], self.first_child[node + 1] - self.first_child[node]
        while left > 1:
            half = left >> 1
            at = at + half if self.low[self.children[at + half]] <= place else at
            left -= half
        return self.children[at]
