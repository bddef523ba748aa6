"""For one leaf a and every later leaf b: what lies on each side of their fork in all the trees.

Bryant's recurrence wants these sets for every pair. Taking one a at a time, by walking up from it
in each tree, needs memory for one row of them and not for a cube.
"""

import cython
import numpy as np

from engine.agreement.many import bits
from engine.agreement.many.profile import Profile
from engine.runtime.arrays import ints


class Sides:
    """After `gather(a)`, each of these has a row for every b > a.

    `near` holds the x >= a with ax|b in all the trees, and `far` the y <= b with yb|a. Only the
    words up to `near_end` and from `far_start` count, as the first tree rules out the others.

    With `polytomies`, `fork` and `branch` name, for each tree, the common ancestor of a and b and
    its child that holds b. `narrow` says whether in some tree it has only two children.
    """

    def __init__(self, profile: Profile, polytomies: bool) -> None:
        trees, leaves = profile.order.shape
        self.order, self.depth = profile.order.data, profile.depth.data
        self.place = np.argsort(profile.order, axis=1).astype(np.int32).data
        self.leaves, self.polytomies, self.leaf = leaves, polytomies, 0
        self.near, self.far = bits.bit_sets(leaves, leaves), bits.bit_sets(leaves, leaves)
        self.near_end, self.far_start, self.narrow = ints(leaves), ints(leaves), ints(leaves)
        shape = (leaves, trees) if polytomies else (1, 1)
        self.fork, self.branch = np.zeros(shape, np.int32).data, np.zeros(shape, np.int32).data
        # The leaves before each place of each tree. A clade is the difference of two such sets.
        self.before = bits.bit_sets(trees * (leaves + 1), leaves)
        self.clade = bits.bit_sets(2, leaves)
        with cython.nogil:
            for tree in range(len(self.order)):
                self.accumulate(tree)

    def accumulate(self, tree: int) -> None:
        for at in range(self.leaves):
            row = tree * (self.leaves + 1) + at
            for word in range((self.leaves >> 6) + 1):
                self.before[row + 1, word] = self.before[row, word]
            self.before[row + 1, self.order[tree, at] >> 6] |= bits.bit(self.order[tree, at])

    def gather(self, leaf: int) -> None:
        self.leaf = leaf
        for tree in range(len(self.order)):
            self.climb(tree)

    def climb(self, tree: int) -> None:
        """From the leaf to the root. The clade so far runs from `left` to `right`."""
        left = right = self.place[tree, self.leaf]
        while left > 0 or right < self.leaves - 1:
            level = max(self.depth[tree, left - 1] if left else -1, self.depth[tree, right])
            self.load(0, tree, left, right)
            end, children = right, 1
            start = stop = 0
            while self.depth[tree, right] == level:
                start = stop = right + 1
                while self.depth[tree, stop] > level:
                    stop += 1
                self.meet(tree, start, stop, level, end)
                right, children = stop, children + 1
            while left and self.depth[tree, left - 1] == level:
                start = stop = left - 1
                while start and self.depth[tree, start - 1] > level:
                    start -= 1
                self.meet(tree, start, stop, level, end)
                left, children = start, children + 1
            if self.polytomies and children == 2:
                for at in range(start, stop + 1):
                    self.narrow[self.order[tree, at]] = 1

    def load(self, slot: int, tree: int, start: int, stop: int) -> None:
        row = tree * (self.leaves + 1) + start
        end = row + stop + 1 - start
        for word in range(self.leaf >> 6, (self.leaves >> 6) + 1):
            self.clade[slot, word] = self.before[end, word] ^ self.before[row, word]

    def meet(self, tree: int, start: int, stop: int, level: int, end: int) -> None:
        """The leaves from `start` to `stop` are a sister of the clade that ends at `end`."""
        self.load(1, tree, start, stop)
        for at in range(start, stop + 1):
            other = self.order[tree, at]
            if other < self.leaf:
                continue
            if tree == 0:
                self.begin(other, end, start)
            else:
                for word in range(self.leaf >> 6, self.near_end[other] + 1):
                    self.near[other, word] &= self.clade[0, word]
                for word in range(self.far_start[other], (other >> 6) + 1):
                    self.far[other, word] &= self.clade[1, word]
            if self.polytomies:
                self.fork[other, tree], self.branch[other, tree] = level, start

    def begin(self, other: int, end: int, start: int) -> None:
        self.near_end[other], self.far_start[other], self.narrow[other] = end >> 6, start >> 6, 0
        for word in range(self.leaf >> 6, (end >> 6) + 1):
            self.near[other, word] = self.clade[0, word]
        for word in range(start >> 6, (other >> 6) + 1):
            self.far[other, word] = self.clade[1, word]
        self.near[other, self.leaf >> 6] &= ~(bits.bit(self.leaf) - 1)
        self.far[other, other >> 6] &= bits.bit(other) | (bits.bit(other) - 1)
