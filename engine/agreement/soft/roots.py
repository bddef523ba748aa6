"""Roots under which one rooted search settles an unrooted pair.

A set that is compatible only when unrooted has two crossing clades with none of its leaves outside
them. So it lies within one child of each root, and it is light if the roots are central.
"""

from itertools import product

import numpy as np

from engine.runtime.arrays import IntArray, LongArray
from engine.runtime.control import Control
from engine.trees.outline import Outline, Pair, renumbered

SMALL = 64
"""With no more leaves, choosing costs more than it saves."""


def well_rooted(pair: Pair, weights: LongArray, control: Control) -> tuple[Pair, IntArray]:
    """At central nodes if the two trees agree on them, or else beside the heaviest leaf.

    Also returns the old number of each leaf.
    """
    if pair.size > SMALL:
        ones = _central_rootings(pair.first, weights)
        control.check()
        choices = [Pair(*both) for both in product(ones, _central_rootings(pair.second, weights))]
        bounds = []
        for choice in choices:
            control.check()
            bounds.append(within_two_children(choice, weights))
        if 10 * min(bounds) < 9 * int(weights.sum()):
            first, second = choices[bounds.index(min(bounds))]
            return renumbered(first, second), first.leaves
    first, second = (tree.beside(int(weights.argmax())) for tree in pair)
    return renumbered(first, second), first.leaves


def _central_rootings(tree: Outline, weights: LongArray) -> list[Outline]:
    """At the centroid, and at its heaviest neighbour: a few strays can tip one into the other."""
    clades = tree.clades()
    parent, low, high = (np.asarray(row) for row in (clades.parent, clades.low, clades.high))
    before = np.concatenate([[0], np.cumsum(weights[tree.leaves])])
    below = np.where(high - low > 1, before[high] - before[low], 0)
    centre = int((2 * below > before[-1]).nonzero()[0][-1])
    child = int(np.where(parent == centre, below, 0).argmax())
    is_above = centre > 0 and before[-1] - below[centre] > below[child] * (child > 0)
    # A node is where its first child ends and its second begins.
    nodes = centre, parent[centre] if is_above else child
    return [tree.rooted_between(int(high[node + 1])) for node in nodes]


def within_two_children(pair: Pair, weights: LongArray) -> int:
    """The greatest weight in two children, one of each root, that have a leaf in common."""
    rows, columns = _children(pair.first), _children(pair.second)
    cells = np.unique(rows * pair.size + columns, return_inverse=True)[1]
    by_leaf = [_totals(groups, weights) for groups in (rows, columns, cells)]
    return int((by_leaf[0] + by_leaf[1] - by_leaf[2]).max())


def _children(tree: Outline) -> LongArray:
    """For each leaf, which child of the root holds it."""
    children = np.empty(len(tree.leaves), np.int64)
    children[tree.leaves] = np.cumsum(tree.meets == tree.meets[1:].min())
    return children


def _totals(groups: LongArray, weights: LongArray) -> LongArray:
    sums = np.zeros(len(groups), np.int64)
    np.add.at(sums, groups, weights)
    return sums[groups]
