"""The clades of either tree that cross no clade of the other. They nest, as one tree."""

import cython
import numpy as np

from engine.runtime.arrays import Buffer, IntArray, ints
from engine.trees.clades import Clades


class CommonClades:
    """A clade has the number of its node in the first tree, or else `first.count` + its node.

    `above[clade]` is the next larger common clade. It is -1 for the root, which is clade 0, and
    for the numbers that are no common clade.
    """

    def __init__(self, first: Clades, second: Clades) -> None:
        self.first, self.second = first, second
        self.count = first.count + second.count
        self.above, self.width = ints(self.count), ints(self.count)
        self.image, self.nearest = ints(self.count), ints(self.count)
        self.tally, self.spare = ints(self.count), ints(self.count)
        with cython.nogil:
            self._project(self.first, self.second, 0)
            self._project(self.second, self.first, self.first.count)
            self._find(self.first, self.second, 0, self.first.count)
            self._find(self.second, self.first, self.first.count, 0)
            self._nest(self.first, self.second, 0, self.first.count)
            self._nest(self.second, self.first, self.first.count, 0)

    def _project(self, tree: Clades, other: Clades, base: int) -> None:
        """The image of a node is the common ancestor of its leaves in the other tree."""
        for node in range(tree.count):
            self.width[base + node] = tree.width(node)
            self.tally[node] = self.spare[node] = other.place[tree.leaves[tree.low[node]]]
        for node in range(tree.count - 1, 0, -1):
            self.image[base + node] = other.cover(self.tally[node], self.spare[node])
            above = tree.parent[node]
            self.tally[above] = min(self.tally[above], self.tally[node])
            self.spare[above] = max(self.spare[above], self.spare[node])

    def _find(self, tree: Clades, other: Clades, base: int, other_base: int) -> None:
        """A node is common if the children of its image that lie inside it hold all its leaves."""
        for node in range(tree.count):
            self.tally[node] = 0
        for child in range(1, other.count):
            node = self.image[other_base + child]
            if tree.width(node) == other.width(child):
                node = tree.parent[node]
            if self.image[base + node] == other.parent[child]:
                self.tally[node] += other.width(child)
        for node in range(tree.count - 1, 0, -1):
            if self.image[base + node] == self.image[base + tree.parent[node]]:
                self.tally[tree.parent[node]] += self.tally[node]
        for node in range(1, tree.count):
            image = self.image[base + node]
            if other.width(image) == tree.width(node):
                self.nearest[base + node] = image if base else node
            elif self.tally[node] == tree.width(node):
                self.nearest[base + node] = base + node
            else:
                self.nearest[base + node] = self.nearest[base + tree.parent[node]]

    def _nest(self, tree: Clades, other: Clades, base: int, other_base: int) -> None:
        self.above[base] = -1
        for node in range(1, tree.count):
            self.above[base + node] = -1
            if self.nearest[base + node] == base + node:
                image = self.image[base + node]
                if other.width(image) == tree.width(node):
                    image = other.parent[image]
                here = self.nearest[base + tree.parent[node]]
                there = self.nearest[other_base + image]
                self.above[base + node] = here if self.width[here] <= self.width[there] else there

    def parts(self, side: int) -> tuple[IntArray, IntArray, IntArray]:
        """Each common clade but the root, as a leaf in an outline of the clade above it.

        Returns the clades, where they meet, and the first leaf of each. The outlines follow one
        another by the number of the clade above, each in the order of the tree of this side.
        """
        above = np.asarray(self.above)
        counts = np.bincount(above + 1, minlength=self.count + 1)[1:]
        starts = (np.cumsum(counts) - counts).astype(np.intc)
        rows = np.zeros((3, counts.sum()), np.int32)
        tree = self.second if side else self.first
        self._list(tree, starts.data, ints(self.count), rows[0].data, rows[1].data, rows[2].data)
        return rows[0], rows[1], rows[2]

    def _list(
        self, tree: Clades, start: Buffer, seen: Buffer, part: Buffer, meet: Buffer, leaf: Buffer
    ) -> None:
        with cython.nogil:
            for place in range(tree.size):
                clade = self.first.node_at[self.first.place[tree.leaves[place]]]
                while clade:
                    above = self.above[clade]
                    at = start[above] + seen[above]
                    seen[above] += 1
                    part[at], meet[at], leaf[at] = clade, -1, tree.leaves[place]
                    if seen[above] > 1:
                        meet[at] = tree.cover(tree.place[leaf[at - 1]], place)
                        break
                    clade = above

    def lowest(self, marks: IntArray) -> IntArray:
        """For each common clade, the mark of the lowest one that has a mark and holds it.

        A mark is 0 or more. The root must have one, and -1 stands for none.
        """
        result = marks.astype(np.int32)
        self._inherit(result.data)
        return result

    def _inherit(self, marks: Buffer) -> None:
        with cython.nogil:
            for clade in range(self.count):
                top = clade
                while marks[top] < 0 and self.above[top] >= 0:
                    top = self.above[top]
                below = clade
                while below != top:
                    marks[below] = marks[top]
                    below = self.above[below]
