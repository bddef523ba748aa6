"""New trees from old: renumbered, contracted, restricted and rerooted."""

from typing import NamedTuple

import cython
import numpy as np
from numpy.typing import ArrayLike

from engine.runtime.arrays import BoolArray, Buffer, IntArray, as_ints, ints
from engine.trees.folds import subtree_sums


class Derived(NamedTuple):
    """A tree in preorder, and the old number of each of its nodes."""

    parent: IntArray
    origin: IntArray


class Rerooted(NamedTuple):
    parent: IntArray
    origin: IntArray
    """-1 for a root that was added."""
    branch: IntArray
    """The old node whose branch now lies above this node; -1 for the root."""


def preorder(parent: IntArray, key: ArrayLike | None = None) -> Derived:
    """Renumber any tree in preorder. Children are sorted by `key`, then by their old numbers."""
    count = len(parent)
    if np.count_nonzero(parent < 0) != 1 or parent.max() >= count:
        raise ValueError("a tree has one root, and every other node has a parent in it")
    siblings = np.arange(count) if key is None else np.argsort(key, kind="stable")
    new_parent, origin = np.empty((2, count), np.int32)
    links = ints(count), ints(count), ints(count)
    if _walk(as_ints(parent), as_ints(siblings), *links, new_parent.data, origin.data) != count:
        raise ValueError("a tree has no cycles")
    return Derived(new_parent, origin)


def _walk(
    parent: Buffer,
    siblings: Buffer,
    first_child: Buffer,
    next_sibling: Buffer,
    number: Buffer,
    new_parent: Buffer,
    origin: Buffer,
) -> int:
    """Number the nodes below the root, and count them. Links hold a node plus one, or 0."""
    node = count = 0
    with cython.nogil:
        for rank in range(len(parent) - 1, -1, -1):
            child = siblings[rank]
            if parent[child] < 0:
                node = child
            else:
                next_sibling[child] = first_child[parent[child]]
                first_child[parent[child]] = child + 1
        while node >= 0:
            number[node], origin[count] = count, node
            new_parent[count] = number[parent[node]] if count else -1
            count += 1
            following = first_child[node]
            while following == 0 and node >= 0:
                following, node = next_sibling[node], parent[node]
            node = following - 1
    return count


def contract(parent: IntArray, keep: BoolArray) -> Derived:
    """Remove the nodes not kept; their children go to the nearest ancestor that is.

    One kept node must be an ancestor of all the others.
    """
    origin = np.flatnonzero(keep).astype(np.int32)
    new_parent = np.empty(len(origin), np.int32)
    _adopt(as_ints(parent), as_ints(keep), ints(len(parent)), new_parent.data)
    return Derived(new_parent, origin)


def _adopt(parent: Buffer, keep: Buffer, nearest: Buffer, new_parent: Buffer) -> None:
    count = 0
    with cython.nogil:
        for node in range(len(parent)):
            nearest[node] = nearest[parent[node]] if node else -1
            if keep[node]:
                new_parent[count] = nearest[node]
                nearest[node] = count
                count += 1


def restrict(parent: IntArray, marked: BoolArray) -> Derived:
    """The marked nodes and the lowest common ancestor of every two (Section 4.1 of the paper)."""
    leads_to_mark = subtree_sums(parent, marked) > 0
    ways_down = np.bincount(parent[1:][leads_to_mark[1:]], minlength=len(parent))
    return contract(parent, marked | (ways_down > 1))


def reroot(parent: IntArray, node: int, on_branch: bool) -> Rerooted:
    """Root a preorder tree at `node`, or at a new node on the branch above it.

    The old root stays, even with one child or none. A node's old parent becomes its last child.
    """
    turned, old = turn(parent, node, on_branch)
    above = np.where(turned >= 0, old[turned], -1)
    if old[0] < 0:
        above[turned == 0] = node
    # Where the new parent used to be a child, the branch between them used to be that child's.
    reversed_branch = above > old
    new_parent, order = preorder(turned, np.where(reversed_branch, len(old), old))
    branch = np.where(reversed_branch, above, old).astype(np.int32)
    branch[0] = -1
    return Rerooted(new_parent, old[order], branch[order])


def turn(parent: IntArray, node: int, on_branch: bool) -> Derived:
    """A quicker `reroot`, for kernels that need only every parent to precede its children."""
    if not 0 <= node < len(parent):
        raise ValueError(f"the tree has no node {node}")
    added = 1 if on_branch and node > 0 else 0
    new_parent, origin = np.empty((2, len(parent) + added), np.int32)
    _turn(as_ints(parent), node, added, ints(len(parent)), new_parent.data, origin.data)
    return Derived(new_parent, origin)


def _turn(
    parent: Buffer, node: int, added: int, placed: Buffer, new_parent: Buffer, origin: Buffer
) -> None:
    """The path from `node` to the old root comes first. `placed` holds new numbers plus one."""
    with cython.nogil:
        origin[0] = new_parent[0] = -1
        count = added
        while node >= 0:
            origin[count] = node
            new_parent[count] = 0 if added and count == 2 else count - 1
            count += 1
            placed[node] = count
            node = parent[node]
        for node in range(len(parent)):
            if not placed[node]:
                origin[count], new_parent[count] = node, placed[parent[node]] - 1
                count += 1
                placed[node] = count
