"""Where to root a tree for the tables, and how large they will be."""

from typing import NamedTuple

import cython

from engine.labelled import LabelledTree
from engine.runtime.arrays import Buffer, longs


class Survey(NamedTuple):
    centroid: int
    """An inner node with at most half of the label pairs in any one direction."""
    entries: int
    """About how many table entries all the nodes have together, with the root there."""
    pairs: int


def survey(tree: LabelledTree, other: LabelledTree) -> Survey:
    """Also refuses a tree with a labelled inner node, which has no unrooted meaning here."""
    parent, label = tree.parent.data, tree.label.data
    below = longs(len(parent))
    if not _count_pairs(parent, label, other.counts.data, below):
        raise ValueError("an unrooted comparison takes labels on leaves only")
    return Survey(*_weigh_edges(parent, label, below, len(other.parent)), below[0])


def _count_pairs(parent: Buffer, label: Buffer, copies: Buffer, below: Buffer) -> bool:
    with cython.nogil:
        for node in range(len(parent) - 1, -1, -1):
            if 0 <= label[node] < len(copies):
                below[node] += copies[label[node]]
            if node:
                if label[parent[node]] >= 0:
                    return False
                below[parent[node]] += below[node]
    return True


def _weigh_edges(parent: Buffer, label: Buffer, below: Buffer, largest: int) -> tuple[int, int]:
    total = below[0]
    centroid, entries = 0, min(2 * total, largest)
    with cython.nogil:
        for node in range(1, len(parent)):
            if label[node] >= 0:
                continue
            if 2 * below[node] > total:
                centroid = node
            if below[node] < below[parent[node]]:
                entries += min(2 * below[node], 2 * (total - below[node]), largest)
    return centroid, entries
