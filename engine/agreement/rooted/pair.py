"""The two trees of a run, restricted to their shared labels. Once loaded, threads may share it."""

from functools import partial

import cython

from engine.runtime import prefetching
from engine.runtime.arrays import Buffer, ints, longs, release_free_memory
from engine.runtime.control import Control
from engine.runtime.pools import SMALL
from engine.runtime.threads import side_by_side
from engine.trees.stack import TreeStack

HUGE = 1_000_000
"""Nodes from which memory matters more than the few milliseconds that it takes to free some."""


class TreePair:
    def __init__(self, control: Control) -> None:
        self.first, self.second = TreeStack(control), TreeStack(control)
        # By the new number of a label: its weight, and its nodes in the second tree.
        self.weights, self.copies = longs(16), ints(16)
        self.new_name = ints(16)
        self.pairs = 0  # Of nodes with equal labels: the paper's Δ.

    def load(
        self, parent: Buffer, label: Buffer, parent2: Buffer, label2: Buffer, weights: Buffer
    ) -> None:
        """Labels of weight 0 are left out."""
        if len(weights) > len(self.weights):
            self.weights, self.copies = longs(len(weights)), ints(len(weights))
        if len(weights) > len(self.new_name):
            self.new_name = ints(len(weights))
        # A label that one tree lacks still stops its node from matching an unlabelled one.
        if max(len(parent), len(parent2)) <= SMALL:
            with cython.nogil:
                self.first.load(parent, label, weights, -2)
                self.second.load(parent2, label2, weights, -3)
                self.rename(weights)
            return
        if len(parent) + len(parent2) > HUGE:
            release_free_memory()
        side_by_side(
            [
                partial(_load_large, self.first, parent, label, weights, -2),
                partial(_load_large, self.second, parent2, label2, weights, -3),
            ]
        )
        with cython.nogil:
            self.rename(weights)
        self.new_name = ints(16)

    def rename(self, weights: Buffer) -> int:
        """Number the labels in the first tree's order, so that a subtree's lie close in memory."""
        for label in range(len(weights)):
            self.new_name[label] = -1
        count = self.pairs = 0
        for node in range(self.first.count):
            label = self.first.nodes[node].label
            if label >= 0:
                if self.new_name[label] < 0:
                    self.new_name[label] = count
                    self.weights[count], self.copies[count] = weights[label], 0
                    count += 1
                self.first.nodes[node].label = self.new_name[label]
        self.second.control.poll()
        for node in range(self.second.count):
            if node + 32 < self.second.count:
                prefetching.prefetch(self.new_name[max(0, self.second.nodes[node + 32].label)])
            label = self.second.nodes[node].label
            if label >= 0:
                self.second.nodes[node].label = self.new_name[label]
                self.copies[self.new_name[label]] += 1
        for node in range(self.first.count):
            if self.first.nodes[node].label >= 0:
                self.pairs += self.copies[self.first.nodes[node].label]
        return self.second.control.poll()


def _load_large(
    trees: TreeStack, parent: Buffer, label: Buffer, weights: Buffer, hidden: int
) -> None:
    with cython.nogil:
        trees.load(parent, label, weights, hidden)
    trees.drop_drafts()
