"""Find the best roots by rooting both trees at one shared leaf after another.

A run at a leaf finds the best subtree that holds it, so the leaf can then be dropped. The search
ends when the leaves left cannot beat the best so far. That is soon if the trees are nearly equal,
however deep they are.
"""

import numpy as np

from engine.agreement.rooted.path_solver import PathSolver
from engine.agreement.rooted.search import solve_rooted
from engine.agreement.unrooted.rootings import rooted_at, solve_rootings
from engine.labelled import LabelledTree
from engine.runtime.arrays import IntArray, LongArray
from engine.runtime.control import Control


class LeafSearch:
    def __init__(
        self, first: LabelledTree, second: LabelledTree, weights: LongArray, control: Control
    ) -> None:
        self._first, self._second, self._weights = first, second, weights
        self._solver, self._control = PathSolver(), Control(control)
        self._label = first.label.copy()  # Without the dropped leaves.
        # A rooted agreement subtree is an unrooted one too.
        self.best = solve_rooted(self._solver, first, second, weights, self._control)
        self._leaves = self._drop_order()
        self._copies = second.counts[first.label[self._leaves]]
        self._runs_before = np.concatenate([[0], np.cumsum(self._copies)])
        self._dropped = self._bound_falls()
        self._leaf = self.runs = 0

    @property
    def runs_left(self) -> int:
        """At most; a better subtree lowers it."""
        gap = self._dropped[-1] - self.best.weight
        return max(0, int(self._runs_before[np.searchsorted(self._dropped, gap)]) - self.runs)

    def run(self) -> bool:
        """Root at the next pair of leaves. Returns whether that gave a better subtree."""
        leaf = int(self._leaves[self._leaf])
        twins = np.flatnonzero(self._second.label == self._label[leaf])
        twin = int(twins[self.runs - self._runs_before[self._leaf]])
        first = rooted_at(self._first.parent, self._label, leaf, True)
        second = rooted_at(self._second.parent, self._second.label, twin, True)
        found = solve_rootings(self._solver, first, second, self._live_weights(), self._control)
        self.runs += 1
        if twin == twins[-1]:
            self._label[leaf] = -1
            self._leaf += 1
        improved = found.weight > self.best.weight
        if improved:
            self.best = found
        return improved

    def _live_weights(self) -> LongArray:
        live = np.bincount(self._label + 1, minlength=len(self._weights) + 1)[1:]
        return np.where(live > 0, self._weights, 0)

    def _drop_order(self) -> IntArray:
        """Heavy leaves lower the bound most. Among equals, spread out to find good roots early."""
        leaves = np.flatnonzero(self._label >= 0)
        leaves = leaves[self._weights[self._label[leaves]] > 0]
        spread = (np.arange(len(leaves)) * 0.6180339887 + 0.5) % 1
        return leaves[np.lexsort((spread, -self._weights[self._label[leaves]]))].astype(np.int32)

    def _bound_falls(self) -> LongArray:
        """How far the upper bound has fallen after each number of drops.

        A label counts as often as the tree with fewer copies has it, so a drop lowers the bound
        only once the first tree has no copies to spare.
        """
        labels = self._label[self._leaves]
        order = np.argsort(labels, kind="stable")
        left = np.empty(len(labels), np.int64)
        left[order] = np.searchsorted(labels[order], labels[order], "right") - np.arange(len(order))
        falls = np.where(left <= self._copies, self._weights[labels], 0)
        return np.concatenate([[0], np.cumsum(falls)])
