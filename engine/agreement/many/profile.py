"""Many trees on the same taxa, as two matrices with a row for each tree.

A tree is its leaves from left to right, and the depth at which each leaf parts from the next. A
clade is then a stretch of a row. Only the order of a node's and its ancestors' depths matters, so
restricting and rerooting take one pass, and leave no one-child nodes to remove.
"""

from collections.abc import Sequence

import cython
import numpy as np
from numpy.typing import ArrayLike

from engine.labelled import LabelledTree
from engine.runtime.arrays import BoolArray, Buffer, IntArray, ints
from engine.runtime.control import Control
from engine.trees import preorder, root_path_sums


class Profile:
    def __init__(self, taxa: IntArray, order: IntArray, depth: IntArray) -> None:
        """The leaves of `order` index `taxa`. They are renumbered as the first tree has them."""
        number = np.empty(len(taxa), np.int32)
        number[order[0]] = np.arange(order.shape[1], dtype=np.int32)
        self.taxa: IntArray = taxa[order[0]]
        """What each leaf stands for."""
        self.order: IntArray = number.take(order)
        self.depth: IntArray = np.ascontiguousarray(depth, np.int32)
        """From 0, with -1 after the last leaf."""

    def __len__(self) -> int:
        return len(self.order)

    def of_trees(self, trees: ArrayLike) -> "Profile":
        rows = np.asarray(trees)
        return Profile(self.taxa, self.order[rows], self.depth[rows])

    def restricted(self, kept: BoolArray) -> "Profile":
        """To these leaves, of which there must be some."""
        order, depth = np.empty((2, len(self), np.count_nonzero(kept)), np.int32)
        _restrict(
            self.order.data, self.depth.data, kept.view(np.uint8).data, order.data, depth.data
        )
        return Profile(self.taxa, order, depth)

    def rooted_at(self, leaf: int) -> "Profile":
        """The other leaves, as they hang from this one."""
        count = len(self.taxa)
        order, depth = np.empty((2, len(self), count - 1), np.int32)
        _reroot(self.order.data, self.depth.data, leaf, ints(count), order.data, depth.data)
        return Profile(self.taxa, order, depth)

    def tree(self, index: int) -> LabelledTree:
        """Labelled by the numbers of the leaves."""
        count = len(self.taxa)
        parent = np.full(2 * count, -1, np.int32)
        nodes = _link(self.depth[index].data, ints(count), ints(count), parent.data)
        label = np.concatenate((self.order[index], np.full(nodes - count, -1, np.int32)))
        tree = preorder(parent[:nodes])
        return LabelledTree(tree.parent, label[tree.origin])


def profile_of(trees: Sequence[LabelledTree], shared: BoolArray, control: Control) -> Profile:
    """The trees on the `shared` labels, each of which every tree has on one leaf."""
    order, depth = np.full((2, len(trees), np.count_nonzero(shared)), -1, np.int32)
    wanted = np.append(shared, False)
    for index, tree in enumerate(trees):
        control.check()
        leaves = np.flatnonzero(wanted[tree.label])
        order[index] = tree.label[leaves]
        if len(leaves) > 1:
            # In preorder, the highest node after one leaf is a child of its fork with the next.
            gaps = len(leaves) - 1
            levels = root_path_sums(tree.parent, 1)[: leaves[gaps] + 1]
            depth[index, :gaps] = np.minimum.reduceat(levels, leaves[:gaps] + 1)
    return Profile(np.arange(len(shared), dtype=np.int32), order, depth)


def _restrict(
    order: Buffer, depth: Buffer, kept: Buffer, new_order: Buffer, new_depth: Buffer
) -> None:
    with cython.nogil:
        for tree in range(len(order)):
            last = -1
            for at in range(len(kept)):
                if kept[order[tree, at]]:
                    last += 1
                    new_order[tree, last] = order[tree, at]
                    new_depth[tree, last] = depth[tree, at]
                elif last >= 0:
                    new_depth[tree, last] = min(new_depth[tree, last], depth[tree, at])


def _reroot(
    order: Buffer, depth: Buffer, root: int, parting: Buffer, new_order: Buffer, new_depth: Buffer
) -> None:
    """The leaves keep their cyclic order. `parting` is the depth at which each parts from `root`.

    Seen from the root r, x and y part at depth(x, y) - depth(r, x) - depth(r, y), plus a constant.
    """
    count = len(parting)
    with cython.nogil:
        for tree in range(len(order)):
            start = 0
            while order[tree, start] != root:
                start += 1
            top = _find_partings(depth, tree, start, parting)
            least = 0
            for step in range(count - 1):
                at = start + 1 + step - (count if start + 1 + step >= count else 0)
                after = at + 1 if at + 1 < count else 0
                new_order[tree, step] = order[tree, at]
                between = depth[tree, at] if after else top
                new_depth[tree, step] = between - parting[at] - parting[after]
                if step < count - 2:
                    least = min(least, new_depth[tree, step])
            for step in range(count - 2):
                new_depth[tree, step] -= least
            new_depth[tree, count - 2] = -1


def _find_partings(depth: Buffer, tree: int, start: int, parting: Buffer) -> int:
    """Returns the depth of the tree's top node."""
    right = left = 1 << 30
    for at in range(start + 1, len(parting)):
        right = parting[at] = min(right, depth[tree, at - 1])
    for at in range(start - 1, -1, -1):
        left = parting[at] = min(left, depth[tree, at])
    return min(left, right)


def _link(depth: Buffer, open_nodes: Buffer, open_depths: Buffer, parent: Buffer) -> int:
    """The leaves are the first nodes. Returns how many nodes there are."""
    nodes, top = len(depth), -1
    with cython.nogil:
        for leaf in range(len(depth)):
            child = leaf
            while top >= 0 and open_depths[top] > depth[leaf]:
                parent[child] = open_nodes[top]
                child = open_nodes[top]
                top -= 1
            if depth[leaf] >= 0:
                if top < 0 or open_depths[top] < depth[leaf]:
                    top += 1
                    open_nodes[top], open_depths[top] = nodes, depth[leaf]
                    nodes += 1
                parent[child] = open_nodes[top]
    return nodes
