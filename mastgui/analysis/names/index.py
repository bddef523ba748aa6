"""Which names of two trees are one taxon, and which taxa the names in the options stand for."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.names.keys import among, keyed, loose_key, name_key
from mastgui.analysis.names.named_tree import NamedTree
from mastgui.analysis.names.rules import Rule, find_rule
from mastgui.analysis.names.suggestions import did_you_mean
from mastgui.common import InputError
from mastgui.common.chunks import first_places, paced, take
from mastgui.common.wording import quoted


class Roles(NamedTuple):
    """What the options make of one tree's taxa, by their places in its `names`."""

    dropped: tuple[int, ...] = ()
    outgroup: tuple[int, ...] = ()
    missing: tuple[str, ...] = ()
    """The names of the outgroup that this tree lacks."""


class NameIndex:
    """A label for each name of two trees. It depends on their names and options alone.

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
        self._given = self.labels_of([*options.drop, *options.keep, *options.outgroup], control)
        self.unknown = [name for name in options.drop if not self._given[name]]
        """The names to drop that neither tree has."""
        self.dropped = self._all_labels(options.drop)
        self.roles = (self._roles(0), self._roles(1))
        if self.dropped:
            for copies in self.copies:
                copies[self.dropped] = 0
            self.links = self.links[~np.isin(self.links, self.dropped).any(axis=1)]
            self.shared = int(np.minimum(*self.copies).sum())

    @cached_property
    def kept(self) -> tuple[int, ...]:
        """The labels to keep. Raises `InputError` for a taxon that is not shared."""
        keep = self.trees[0].options.keep
        for name in keep:
            self._check_kept(name, self._given[name])
        return tuple(sorted({self._given[name][0] for name in keep}))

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
        labels = first_places((*keys[0], *keys[1], *chain.from_iterable(pairs)), control)
        self._labels, self.links = labels[: self.count], labels[self.count :].reshape(-1, 2)
        self._tally()

    def _tally(self) -> None:
        split = len(self.trees[0].names)
        self.labels = (self._labels[:split], self._labels[split:])
        self.copies = [np.bincount(labels, minlength=self.count + 1) for labels in self.labels]
        self.shared = int(np.minimum(*self.copies).sum())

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

    def _all_labels(self, names: Sequence[str]) -> list[int]:
        return sorted({label for name in names for label in self._given[name]})

    def with_linked(self, labels: list[int]) -> list[int]:
        """These labels, and those of the other tree that may match them."""
        if not len(self.links):
            return labels
        return sorted({*labels, *self.links[np.isin(self.links, labels).any(axis=1)].flat})

    def _roles(self, side: int) -> Roles:
        outgroup = self.trees[0].options.outgroup
        if not (outgroup or self.dropped):
            return Roles()
        dropped, outside = (
            tuple(np.flatnonzero(np.isin(self.labels[side], labels)).tolist())
            for labels in (self.dropped, self.with_linked(self._all_labels(outgroup)))
        )
        copies = self.copies[side]
        missing = (
            name for name in outgroup if not copies[self.with_linked(self._given[name])].any()
        )
        return Roles(dropped, outside, tuple(missing))

    def labels_of(self, names: Sequence[str], control: Control) -> dict[str, list[int]]:
        """The labels that a user's names stand for: as written, else as linked, else loosely."""
        if not names:
            return {}
        first, second = self.trees
        ways: list[Callable[[str], set[str]]] = [
            lambda name: {name_key(name)},
            lambda name: set(first.keys_of([name], control)),
            first.synonyms,
            lambda name: first.loosely(name, control) or second.loosely(name, control),
        ]
        found: dict[str, list[int]] = {name: [] for name in names}
        for way in ways:
            keys = {name: way(name) for name in names if not found[name]}
            if wanted := set().union(*keys.values()):
                label_of = self._label_of(wanted, control)
                for name, own in keys.items():
                    found[name] = sorted({label for key in own for label in label_of.get(key, ())})
        return found

    def _label_of(self, keys: set[str], control: Control) -> dict[str, set[int]]:
        """Where a table gives one key another meaning in each tree, the first tree's counts."""
        table = self.trees[0].links
        label_of: dict[str, set[int]] = {}
        for side, tree in enumerate(self.trees):
            at = np.flatnonzero(among(tree.keys, keys, control))
            own = zip(take(tree.keys, at), self.labels[side][at].tolist(), strict=True)
            for key, label in dict(own).items():
                if not (table and table.sided and key in label_of):
                    label_of.setdefault(key, set()).add(label)
        return label_of

    def _check_kept(self, name: str, labels: list[int]) -> None:
        refusal = f"Cannot keep {quoted(name)}: it is"
        if not labels:
            raise InputError(f"{refusal} in neither tree.{self.suggestion(name)}")
        if labels[0] in self.dropped:
            raise InputError(f"{refusal} also to be dropped.")
        for tree, copies in zip(self.trees, self.copies, strict=True):
            if not copies[labels[0]] and labels[0] not in self.links:
                raise InputError(f"{refusal} not in {tree.title}.")

    def suggestion(self, name: str) -> str:
        return did_you_mean(name, self.trees[0].names) or did_you_mean(name, self.trees[1].names)
