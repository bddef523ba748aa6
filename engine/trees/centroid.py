"""The centroid path decomposition (Section 4.1 of the paper).

A node's heavy child is the one with the most nodes below it, the first of them in a tie. A
centroid path follows heavy children down to a leaf.
"""

from typing import NamedTuple

import cython
import numpy as np

from engine.runtime.arrays import Buffer, IntArray, as_ints
from engine.trees.folds import subtree_sizes


class CentroidPaths(NamedTuple):
    """The path of each node."""

    top: IntArray
    level: IntArray
    """0 for the root's path, and one more for each path that hangs from another."""
    length: IntArray
    """In nodes."""


def centroid_paths(parent: IntArray) -> CentroidPaths:
    top, level, heavy = np.zeros((3, len(parent)), np.int32)
    _decompose(as_ints(parent), subtree_sizes(parent).data, heavy.data, top.data, level.data)
    return CentroidPaths(top, level, np.bincount(top).astype(np.int32)[top])


def _decompose(parent: Buffer, size: Buffer, heavy: Buffer, top: Buffer, level: Buffer) -> None:
    with cython.nogil:
        for node in range(1, len(parent)):
            above = parent[node]
            if heavy[above] == 0 or size[node] > size[heavy[above]]:
                heavy[above] = node
        for node in range(1, len(parent)):
            above = parent[node]
            top[node] = top[above] if heavy[above] == node else node
            level[node] = level[above] + (heavy[above] != node)
