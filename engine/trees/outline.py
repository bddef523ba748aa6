"""A tree as its leaves from left to right, and where each meets the one before.

In this form a tree is restricted or rerooted by a few array operations, whatever its depth.
"""

from typing import NamedTuple

import numpy as np

from engine.labelled import LabelledTree
from engine.runtime.arrays import BoolArray, IntArray
from engine.trees.clades import Clades


class Outline(NamedTuple):
    leaves: IntArray
    meets: IntArray
    """The depth of the common ancestor of `leaves[i - 1]` and `leaves[i]`, and -1 for `i = 0`.

    Any measure of depth will do that grows along every branch, such as the number in preorder.
    """

    def at(self, places: IntArray) -> "Outline":
        """Restricted to the leaves at these places, which ascend."""
        if not len(places):
            return Outline(self.leaves[:0], self.meets[:0])
        starts = np.zeros(len(places), np.intp)
        np.add(places[:-1], 1, out=starts[1:])
        meets = np.minimum.reduceat(self.meets[: places[-1] + 1], starts)
        return Outline(self.leaves[places], meets)

    def rooted_at(self, place: int) -> "Outline":
        """The other leaves, hanging from the one at this place."""
        meets = self.meets.astype(np.int64)
        after = np.minimum.accumulate(meets[place + 1 :])
        before = np.minimum.accumulate(meets[place:0:-1])[::-1]
        with_root = np.concatenate([after, before])
        # Two neighbours now meet so far up the old path to the root, and then so far down from it.
        turn = np.maximum(with_root[1:], with_root[:-1])
        old = np.concatenate([meets[place + 1 :], meets[:place]])[1:]
        depths = np.full(len(with_root), -1, np.int32)
        depths[1:] = np.maximum(old, turn) - 2 * turn + meets.max()
        return Outline(np.concatenate([self.leaves[place + 1 :], self.leaves[:place]]), depths)

    def rooted_between(self, place: int) -> "Outline":
        """Rooted where the leaves at `place - 1` and `place` meet, by hanging a new leaf there."""
        order = np.arange(len(self.leaves) + 1)
        order[place + 1 :] -= 1
        return Outline(self.leaves[order], self.meets[order]).rooted_at(place)

    def beside(self, leaf: int) -> "Outline":
        """Rooted at the parent of one of two or more leaves."""
        place = int(np.argmax(self.leaves == leaf))
        return self.rooted_between(place + int(self.meets[place : place + 2].argmax()))

    def clades(self) -> Clades:
        """The leaves must be 0 to n - 1, as in a `Pair`."""
        return Clades(self.leaves, self.meets)

    def is_binary(self) -> bool:
        return len(self.leaves) < 3 or self.clades().count == 2 * len(self.leaves) - 1

    def surplus(self) -> BoolArray:
        """Leaves without which the unrooted tree is binary: those of each node's least children."""
        clades = self.clades()
        parent, low, high = (np.asarray(row) for row in (clades.parent, clades.low, clades.high))
        nodes = np.lexsort((low - high, parent))[1:]
        rank = np.arange(len(nodes)) - np.asarray(clades.first_child)[parent[nodes]]
        nodes = nodes[rank >= 2 + (parent[nodes] == 0)]
        size = len(self.leaves) + 1
        depth = np.bincount(low[nodes], minlength=size) - np.bincount(high[nodes], minlength=size)
        marked: BoolArray = np.cumsum(depth) > 0
        return marked[np.asarray(clades.place, np.intp)]

    def tree(self) -> LabelledTree:
        """Each leaf has its number as its label."""
        clades = self.clades()
        label = np.full(clades.count, -1, np.int32)
        label[np.asarray(clades.node_at)] = self.leaves
        return LabelledTree(clades.parent, label)


class Pair(NamedTuple):
    """Two trees on the leaves 0 to n - 1, which are numbered in the order of the first."""

    first: Outline
    second: Outline

    @property
    def size(self) -> int:
        return len(self.first.leaves)

    def restricted(self, keep: BoolArray) -> "Pair":
        """Its leaves are those of `np.flatnonzero(keep)`, in that order."""
        return renumbered(
            self.first.at(places_of(keep)), self.second.at(places_of(keep[self.second.leaves]))
        )

    def rooted_at(self, leaf: int) -> tuple["Pair", IntArray]:
        """The other leaves, hanging from this one in both trees, and their old numbers."""
        first = self.first.rooted_at(leaf)
        second = self.second.rooted_at(int(np.argmax(self.second.leaves == leaf)))
        return renumbered(first, second), first.leaves

    def is_binary(self, unrooted: bool = False) -> bool:
        pair = self.rooted_at(0)[0] if unrooted and self.size > 1 else self
        return pair.first.is_binary() and pair.second.is_binary()


def places_of(marked: BoolArray) -> IntArray:
    return marked.nonzero()[0].astype(np.int32)


def renumbered(first: Outline, second: Outline) -> Pair:
    """A pair from two outlines that have the same leaves, under any numbers."""
    order = np.arange(len(first.leaves), dtype=np.int32)
    number = np.empty(first.leaves.max(initial=0) + 1, np.int32)
    number[first.leaves] = order
    return Pair(Outline(order, first.meets), Outline(number[second.leaves], second.meets))


def shared_pair(first: LabelledTree, second: LabelledTree) -> tuple[Pair, IntArray, IntArray]:
    """Both trees restricted to their shared labels, and the node of each leaf in each tree."""
    ones, others = _shared_nodes(first, second), _shared_nodes(second, first)
    # In preorder, two nodes meet at the least parent of the nodes after one, up to the other.
    pair = renumbered(
        Outline(first.label, first.parent).at(ones), Outline(second.label, second.parent).at(others)
    )
    partners = np.empty_like(others)
    partners[pair.second.leaves] = others
    return pair, ones, partners


def _shared_nodes(tree: LabelledTree, other: LabelledTree) -> IntArray:
    copies = np.zeros(max(len(tree.counts), len(other.counts)) + 1, np.int64)
    copies[: len(other.counts)] = other.counts
    shared = copies[tree.label]
    if shared.max() > 1:
        raise ValueError("a label that both trees have must be on one leaf of each")
    if shared[tree.parent[1:]].any():
        raise ValueError("only leaves may have labels")
    return places_of(shared > 0)
