"""Which names of two trees are one taxon."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from engine.runtime.arrays import IntArray, LongArray, zeros
from engine.runtime.control import Control
from mastgui.analysis.names.keys import keyed, loose_key, name_key
from mastgui.analysis.names.named_tree import NamedTree
from mastgui.analysis.names.rules import Rule, find_rule
from mastgui.common.chunks import first_places, paced, take
from mastgui.packed_names import PackedNames


class Numbering:
    """A label for each name of two trees.

    A label is the place where its taxon first occurs in the two lists of names, one after the
    other. Every array that is indexed by label has a spare entry at its end, for -1.
    """

    def __init__(self, first: NamedTree, second: NamedTree, control: Control) -> None:
        self.trees = (first, second)
        self.count = len(first.names) + len(second.names)
        self.renamed: list[tuple[str, str]] = []
        """The names paired although they differ in case or punctuation."""
        self.shared = 0
        """By equal labels alone."""
        self.links = np.empty((0, 2), np.int32)
        """Labels of the first tree and of the second that a many-to-many table lets match."""
        self._number(control)
        options = first.options
        if not options.exact_names and self.shared < min(len(first.names), len(second.names)):
            self._pair_loosely(control)
        self.rule: Rule | None = None
        """What `name_pattern="auto"` found, and `by_rule` the names that it paired."""
        self.by_rule: list[tuple[str, str]] = []
        if options.name_pattern == "auto":
            self._pair_by_rule(control)

    def with_linked(self, labels: list[int]) -> list[int]:
        """These labels, and those of the other tree that may match them."""
        if not len(self.links):
            return labels
        return sorted({*labels, *self.links[np.isin(self.links, labels).any(axis=1)].flat})

    def name(self, label: int) -> str:
        """As the first tree spells it, if it has it."""
        first, second = (tree.names for tree in self.trees)
        return first[label] if label < len(first) else second[label - len(first)]

    def unmatched(self, side: int) -> IntArray:
        """The labels that only this side has, in its order."""
        alone = (self.copies[side] > 0) & (self.copies[1 - side] == 0)
        alone[self.links[:, side]] = False
        return np.flatnonzero(alone).astype(np.int32)

    def unmatched_names(self, side: int) -> tuple[str, ...]:
        start = side * len(self.trees[0].names)
        return take(self.trees[side].names, self.unmatched(side) - start)

    def _number(self, control: Control) -> None:
        first, second = self.trees
        keys: Sequence[Sequence[str]] = (first.keys, second.keys)
        pairs: list[tuple[str, str]] = []
        if first.links:
            keys, pairs = first.links.applied(first.keys, second.keys)
        if isinstance(keys[0], PackedNames) and isinstance(keys[1], PackedNames) and not pairs:
            control.check()
            labels = keys[0].followed_by(keys[1]).first_places()
            control.check()
        else:
            labels = first_places((*keys[0], *keys[1], *chain.from_iterable(pairs)), control)
        self._labels, self.links = labels[: self.count], labels[self.count :].reshape(-1, 2)
        self._tally()

    def _tally(self) -> None:
        split = len(self.trees[0].names)
        self.labels = (self._labels[:split], self._labels[split:])
        self.copies = [self._counted(labels) for labels in self.labels]
        self.shared = int(np.minimum(self.copies[0][:split], self.copies[1][:split]).sum())

    def _counted(self, labels: IntArray) -> LongArray:
        """Where most taxa are shared, the second half stays unwritten and takes no memory."""
        found, copies = np.bincount(labels), zeros(self.count + 1, np.int64)
        copies[: len(found)] = found
        return copies

    def _pair_loosely(self, control: Control) -> None:
        labels = [self.unmatched(side) for side in (0, 1)]
        if not (len(labels[0]) and len(labels[1])):
            return
        keys = keyed([*self._unmatched_keys(0), *self._unmatched_keys(1)], loose_key, control)
        # An empty key comes first, so that names of punctuation alone are never a pair.
        firsts = first_places(("", *keys), control)[1:] - 1
        split = len(labels[0])
        twice = np.bincount(firsts + 1)[firsts + 1] == 2
        others = np.flatnonzero((twice & (firsts >= 0) & (firsts < split))[split:])
        ones = firsts[split:][others]
        order = np.argsort(ones)
        self.renamed = self._merge(labels[0][ones[order]], labels[1][others[order]])

    def find_rule(self, control: Control) -> Rule | None:
        """A part of the unmatched names by which most of them would match."""
        matched = [
            take(tree.keys, np.flatnonzero(~np.isin(self.labels[side], self.unmatched(side))))
            for side, tree in enumerate(self.trees)
        ]
        key = name_key if self.trees[0].options.exact_names else loose_key
        return find_rule([self._unmatched_keys(0), self._unmatched_keys(1)], matched, key, control)

    def _pair_by_rule(self, control: Control) -> None:
        if len(self.unmatched(0)) and len(self.unmatched(1)) and (rule := self.find_rule(control)):
            ones, others = np.array(rule.pairs).T
            self.rule = rule
            self.by_rule = self._merge(self.unmatched(0)[ones], self.unmatched(1)[others])

    def _merge(self, ones: IntArray, others: IntArray) -> list[tuple[str, str]]:
        """Make each two labels one, and give their names."""
        merged = np.arange(self.count, dtype=np.int32)
        merged[others] = ones
        self._labels = merged[self._labels]
        self._tally()
        first, second = (tree.names for tree in self.trees)
        return list(zip(paced(take(first, ones)), take(second, others - len(first)), strict=True))

    def _unmatched_keys(self, side: int) -> tuple[str, ...]:
        return take(self.trees[side].keys, self.unmatched(side) - side * len(self.trees[0].names))
