"""Sums and extremes over subtrees and along root paths. A parent must come before its children."""

import cython
import numpy as np
from numpy.typing import ArrayLike

from engine.runtime.arrays import Buffer, FloatArray, IntArray, as_ints


def subtree_sizes(parent: IntArray) -> IntArray:
    """The nodes of each subtree. In preorder, those of `v` are `v` to `v + size[v] - 1`."""
    sizes = np.empty(len(parent), np.int32)
    above, into = as_ints(parent), sizes.data
    with cython.nogil:
        count_sizes(above, into, len(above))
    return sizes


def subtree_sums(parent: IntArray, values: ArrayLike) -> FloatArray:
    return _folded(parent, values, SUM)


def subtree_minima(parent: IntArray, values: ArrayLike) -> FloatArray:
    return _folded(parent, values, LEAST)


def subtree_maxima(parent: IntArray, values: ArrayLike) -> FloatArray:
    return _folded(parent, values, GREATEST)


def root_path_sums(parent: IntArray, values: ArrayLike) -> FloatArray:
    """For each node, the sum of the values from the root to it, both included."""
    return _folded(parent, values, SUM_DOWN)


SUM, LEAST, GREATEST, SUM_DOWN = 0, 1, 2, 3


def _folded(parent: IntArray, values: ArrayLike, how: int) -> FloatArray:
    result = np.empty(len(parent), np.float64)
    result[:] = values
    above, into = as_ints(parent), result.data
    with cython.nogil:
        _fold(above, into, how)
    return result


def _fold(parent: Buffer, values: Buffer, how: int) -> None:
    count = len(parent)
    if how == SUM_DOWN:
        for node in range(1, count):
            values[node] += values[parent[node]]
        return
    for node in range(count - 1, 0, -1):
        above = parent[node]
        if how == SUM:
            values[above] += values[node]
        elif how == LEAST:
            values[above] = min(values[above], values[node])
        else:
            values[above] = max(values[above], values[node])


def count_sizes(parent: Buffer, sizes: Buffer, count: int) -> None:
    for node in range(count):
        sizes[node] = 1
    for node in range(count - 1, 0, -1):
        sizes[parent[node]] += sizes[node]


def is_preorder(parent: IntArray) -> bool:
    """Whether each node hangs from the node before it, or from an ancestor of that one."""
    above = as_ints(parent)
    if len(above) == 0 or above[0] != -1:
        return False
    with cython.nogil:
        for node in range(1, len(above)):
            ancestor = node - 1
            while ancestor >= 0 and ancestor != above[node]:
                ancestor = above[ancestor]
            if ancestor < 0:
                return False
    return True
