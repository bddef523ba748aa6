"""Which taxa the names in the options stand for."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.runtime.control import Control
from mastgui.analysis.names.keys import among, name_key
from mastgui.analysis.names.named_tree import NamedTree
from mastgui.analysis.names.numbering import Numbering
from mastgui.analysis.names.suggestions import did_you_mean
from mastgui.common import InputError
from mastgui.common.chunks import take
from mastgui.common.wording import quoted


class Roles(NamedTuple):
    """What the options make of one tree's taxa, by their places in its `names`."""

    dropped: tuple[int, ...] = ()
    outgroup: tuple[int, ...] = ()
    missing: tuple[str, ...] = ()
    """The names of the outgroup that this tree lacks."""


class NameIndex(Numbering):
    """It depends on the two trees' names and options alone."""

    def __init__(self, first: NamedTree, second: NamedTree, control: Control) -> None:
        super().__init__(first, second, control)
        options = first.options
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

    def _all_labels(self, names: Sequence[str]) -> list[int]:
        return sorted({label for name in names for label in self._given[name]})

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
