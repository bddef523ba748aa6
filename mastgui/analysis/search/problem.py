"""Two labelled trees, and the engine's answer for them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import engine
from engine.runtime.arrays import BoolArray, IntArray, LongArray
from engine.runtime.control import Control

OnBound = Callable[[engine.Agreement], None]


class Problem(NamedTuple):
    first: engine.LabelledTree
    second: engine.LabelledTree
    unrooted: bool

    def solve(
        self, control: Control, weights: LongArray | None = None, on_bound: OnBound | None = None
    ) -> engine.Agreement:
        if self.unrooted:
            return engine.unrooted_agreement(self.first, self.second, weights, control, on_bound)
        return engine.rooted_agreement(self.first, self.second, weights, control)

    def held(self, nodes: IntArray, labels: int) -> BoolArray:
        """For each of so many labels, whether one of these nodes of the first tree has it."""
        held = np.zeros(labels, np.bool_)
        held[self.first.label[nodes]] = True
        return held

    def relabelled(self, first: IntArray, second: IntArray) -> "Problem":
        return Problem(
            engine.LabelledTree(self.first.parent, first),
            engine.LabelledTree(self.second.parent, second),
            self.unrooted,
        )


def copies(first: IntArray, second: IntArray) -> tuple[LongArray, LongArray]:
    """How many nodes of each tree carry each label. A last entry of 0 answers for -1."""
    count = max(int(first.max()), int(second.max())) + 2
    return (
        np.bincount(first[first >= 0], minlength=count),
        np.bincount(second[second >= 0], minlength=count),
    )


def left_out(first: IntArray, second: IntArray, matched: IntArray) -> IntArray:
    """Nodes of the first tree, one for each shared taxon that is not among those `matched`.

    A repeated name is shared as often as the tree with fewer copies has it.
    """
    ones, others = copies(first, second)
    free = others[first] > 0
    free[matched] = False
    nodes = np.flatnonzero(free).astype(np.int32)
    surplus = (ones - others)[first[nodes]]
    if not np.any(surplus > 0):
        return nodes
    order = np.argsort(first[nodes], kind="stable")
    labels = first[nodes[order]]
    later_copies = np.searchsorted(labels, labels, "right") - np.arange(len(labels)) - 1
    return np.sort(nodes[order[later_copies >= surplus[order]]])
