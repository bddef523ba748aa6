"""Which names of two trees are one taxon, and which taxa the names in the options stand for."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.names.keys import among, keyed, loose_key, name_key
from mastgui.analysis.names.named_tree import NamedTree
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
        self._number(control)
        options = first.options
        if not options.exact_names and self.shared < min(len(first.names), len(second.names)):
            self._pair_loosely(control)
        self._given = self._labels_of([*options.drop, *options.keep, *options.outgroup], control)
        self.unknown = [name for name in options.drop if not self._given[name]]
        """The names to drop that neither tree has."""
        self.dropped = self._all_labels(options.drop)
        self.roles = (self._roles(0), self._roles(1))
        if self.dropped:
            for copies in self.copies:
                copies[self.dropped] = 0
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
        return np.flatnonzero(alone).astype(np.int32)

    def unmatched_names(self, side: int) -> tuple[str, ...]:
        start = side * len(self.trees[0].names)
        return take(self.trees[side].names, self.unmatched(side) - start)

    def _number(self, control: Control) -> None:
        first, second = self.trees
        keys: Sequence[Sequence[str]] = (first.keys, second.keys)
        if first.links:
            keys = first.links.applied(first.keys, second.keys)
        self._labels = first_places(tuple(keys[0]) + tuple(keys[1]), control)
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
        names = [self.unmatched_names(side) for side in (0, 1)]
        keys = keyed(names[0], loose_key, control) + keyed(names[1], loose_key, control)
        # An empty key comes first, so that names of punctuation alone are never a pair.
        firsts = first_places(("", *keys), control)[1:] - 1
        split = len(names[0])
        twice = np.bincount(firsts + 1)[firsts + 1] == 2
        others = np.flatnonzero((twice & (firsts >= 0) & (firsts < split))[split:])
        ones = firsts[split:][others]
        merged = np.arange(self.count, dtype=np.int32)
        merged[labels[1][others]] = labels[0][ones]
        self._labels = merged[self._labels]
        order = np.argsort(ones)
        pairs = zip(paced(take(names[0], ones[order])), take(names[1], others[order]), strict=True)
        self.renamed = list(pairs)
        self._tally()

    def _all_labels(self, names: Sequence[str]) -> list[int]:
        return sorted({label for name in names for label in self._given[name]})

    def _roles(self, side: int) -> Roles:
        outgroup = self.trees[0].options.outgroup
        if not (outgroup or self.dropped):
            return Roles()
        dropped, outside = (
            tuple(np.flatnonzero(np.isin(self.labels[side], labels)).tolist())
            for labels in (self.dropped, self._all_labels(outgroup))
        )
        missing = (name for name in outgroup if not self.copies[side][self._given[name]].any())
        return Roles(dropped, outside, tuple(missing))

    def _labels_of(self, names: Sequence[str], control: Control) -> dict[str, list[int]]:
        """The labels that a user's names stand for: as written, else as linked, else loosely."""
        if not names:
            return {}
        first, second = self.trees
        ways: list[Callable[[str], set[str]]] = [
            lambda name: {name_key(name)},
            first.synonyms,
            lambda name: first.loosely(name, control) or second.loosely(name, control),
        ]
        found: dict[str, list[int]] = {name: [] for name in names}
        for way in ways:
            keys = {name: way(name) for name in names if not found[name]}
            if wanted := set().union(*keys.values()):
                label_of = self._label_of(wanted, control)
                for name, own in keys.items():
                    found[name] = sorted({label_of[key] for key in own if key in label_of})
        return found

    def _label_of(self, keys: set[str], control: Control) -> dict[str, int]:
        """Where a key has a different label on each side, the first tree's."""
        label_of: dict[str, int] = {}
        for side in (1, 0):
            at = np.flatnonzero(among(self.trees[side].keys, keys, control))
            labels = self.labels[side][at].tolist()
            label_of.update(zip(take(self.trees[side].keys, at), labels, strict=True))
        return label_of

    def _check_kept(self, name: str, labels: list[int]) -> None:
        refusal = f"Cannot keep {quoted(name)}: it is"
        if not labels:
            raise InputError(f"{refusal} in neither tree.{self.suggestion(name)}")
        if labels[0] in self.dropped:
            raise InputError(f"{refusal} also to be dropped.")
        for tree, copies in zip(self.trees, self.copies, strict=True):
            if not copies[labels[0]]:
                raise InputError(f"{refusal} not in {tree.title}.")

    def suggestion(self, name: str) -> str:
        return did_you_mean(name, self.trees[0].names) or did_you_mean(name, self.trees[1].names)
