"""The work that one tree needs, whatever it is compared with."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from engine.arrays import BoolArray, IntArray
from engine.control import Control
from engine.trees import root_path_sums
from mastgui.analysis.chunks import PIECE, paced, take
from mastgui.analysis.collapsing import weak_branches
from mastgui.analysis.links import links_of
from mastgui.analysis.names import among, keyed, loose_key, name_key
from mastgui.analysis.near_misses import did_you_mean
from mastgui.analysis.options import Options
from mastgui.analysis.reshaping import Place, Reshaped, contracted, rerooted, unchanged
from mastgui.analysis.roots import branch_place, midpoint_place, outgroup_place
from mastgui.analysis.wording import about, counted, some_names
from mastgui.errors import InputError
from mastgui.phylogeny import Phylogeny


class Form(NamedTuple):
    """A tree as it is compared: rerooted and collapsed."""

    shape: Reshaped
    taxon: IntArray
    """For each node, its place in `PreparedTree.names`, or -1."""
    collapsed: int = 0
    notices: tuple[str, ...] = ()


class PreparedTree:
    """A tree with its taxa keyed and its root chosen. Notices lack the tree's title."""

    def __init__(
        self, source: Phylogeny, options: Options, root: int | None, title: str, control: Control
    ) -> None:
        self.source, self.options, self.title = source, options, title
        self.notices: list[str] = []
        self.nodes, self.names = _taxa(source, options.labels == "all")
        """The nodes of `source` that are taxa, and their names."""
        self.keys = keyed(self.names, name_key, control)
        self.links = links_of(options.links) if options.links else None
        self._by_loose_key: dict[str, str] | None = None
        self.place, self.rooted_how = self._chosen_root(root, control)
        self.rooted = self.place is not None or is_rooted(source)
        self._forms: dict[bool, Form] = {}

    def sort_taxa(self) -> None:
        """Give trees of the same taxa equal `names`, so that one `Taxa` serves all their pairs.

        The order has no bearing on a size, unless a name table gives one taxon several names.
        """
        if not self.links and len(self.names) < PIECE:
            order = np.array(sorted(range(len(self.names)), key=self.names.__getitem__), np.intp)
            self.nodes = self.nodes[order]
            self.names, self.keys = take(self.names, order), take(self.keys, order)
            self._forms, self._by_loose_key = {}, None

    def form(self, unrooted: bool, control: Control | None = None) -> Form:
        """Only collapsing differs: without a root, the two branches at it are one."""
        collapses = self.options.min_support is not None or self.options.min_length is not None
        unrooted = collapses and (unrooted or self.place is not None)
        if unrooted not in self._forms:
            control = control or Control()
            form = self._rooted_form(control)
            self._forms[unrooted] = self._collapsed(form, unrooted, control) if collapses else form
        return self._forms[unrooted]

    def _rooted_form(self, control: Control) -> Form:
        taxon = np.full(self.source.node_count, -1, np.int32)
        taxon[self.nodes] = np.arange(len(self.nodes), dtype=np.int32)
        if self.place is None:
            return Form(unchanged(self.source), taxon)
        shape = rerooted(self.source, self.place, self.options.labels == "all", control)
        return Form(shape._replace(tree=replace(shape.tree, rooted=True)), shape.carry(taxon))

    def _collapsed(self, form: Form, unrooted: bool, control: Control) -> Form:
        control.check()
        weak = weak_branches(self.source, self.options, unrooted)
        control.check()
        shape, taxon = form.shape, form.taxon
        if weak.branches:
            gone = weak.nodes[shape.branch] & (taxon < 0) & ~shape.tree.is_leaf
            gone[0] = False
            fewer = contracted(shape.tree, gone, control)
            shape, taxon = shape.then(fewer), fewer.carry(taxon)
        return Form(shape, taxon, weak.branches, weak.notices)

    def _chosen_root(self, node: int | None, control: Control) -> tuple[Place | None, str]:
        tree = self.source
        if node is not None:
            if not 0 <= node < tree.node_count:
                raise self._refusal(f"there is no node {node} to put the root above.")
            return branch_place(tree, node), "on a chosen branch"
        if self.options.outgroup:
            return self._outgroup_place(control), "on the outgroup"
        if self.options.midpoint:
            if not np.any(tree.lengths[1:] > 0):
                raise self._refusal("a tree with no branch lengths has no midpoint to root at.")
            return midpoint_place(tree), "at the midpoint"
        return None, ""

    def _outgroup_place(self, control: Control) -> Place:
        tree, wanted = self.source, self.options.outgroup
        found, missing = self.find(wanted, control)
        if not found.any():
            hint = did_you_mean(wanted[0], self.names)
            raise self._refusal(f"the outgroup {some_names(wanted)} is not in this tree.{hint}")
        if missing:
            self.notices.append(f"the outgroup lacks {some_names(missing)}, which is not here.")
        marks = np.zeros(tree.node_count)
        marks[self.nodes[found]] = 1
        outgroup = (root_path_sums(tree.parent, marks) > 0) & tree.is_leaf
        if np.array_equal(outgroup, tree.is_leaf):
            raise self._refusal("the outgroup holds every taxon, so no branch leads to it.")
        place, strays = outgroup_place(tree, outgroup)
        if strays:
            self.notices.append(
                "the outgroup is not a clade (not monophyletic). The root is on the branch that "
                f"cuts it off with the fewest others: {counted(strays, 'taxon', 'taxa')}."
            )
        return place

    def find(self, names: Sequence[str], control: Control) -> tuple[BoolArray, list[str]]:
        """Which taxa have these names, and the names that none has."""
        exact = {name: {name_key(name)} for name in names}
        linked = {name: self.synonyms(name) for name in names}
        sought = set().union(*exact.values(), *linked.values())
        present = set(compress(self.keys, among(self.keys, sought, control).tobytes()))
        wanted, missing = set(), []
        for name in names:
            keys = exact[name] & present
            if not (keys and self.links and self.links.sided):
                keys |= linked[name] & present
            keys = keys or self.loosely(name, control)
            wanted |= keys
            if not keys:
                missing.append(name)
        return among(self.keys, wanted, control), missing

    def synonyms(self, name: str) -> set[str]:
        """The keys that the name table links to `name`."""
        return self.links.synonyms(name_key(name)) if self.links else set()

    def loosely(self, name: str, control: Control) -> set[str]:
        """The one key, if there is just one, that differs from `name` in case or punctuation."""
        if self.options.exact_names or not loose_key(name):
            return set()
        if self._by_loose_key is None:
            found: dict[str, str] = {}
            loose_keys = paced(keyed(self.names, loose_key, control), control)
            for loose, key in zip(loose_keys, self.keys, strict=True):
                if found.setdefault(loose, key) != key:
                    found[loose] = ""
            self._by_loose_key = found
        return {self._by_loose_key.get(loose_key(name), "")} - {""}

    def _refusal(self, sentence: str) -> InputError:
        return InputError(about(self.title, sentence))


def prepare(tree: Phylogeny, options: Options, control: Control | None = None) -> PreparedTree:
    """Ready a tree for any number of pairings. Roots picked by node do not apply."""
    options.check()
    return PreparedTree(tree, options, None, tree.title or "the tree", control or Control())


def is_rooted(tree: Phylogeny) -> bool:
    """As its file says. If that is silent, when its base has at most two children."""
    return basal_branches(tree) <= 2 if tree.rooted is None else tree.rooted


def basal_branches(tree: Phylogeny) -> int:
    return int(np.count_nonzero(tree.parent == 0))


def _taxa(tree: Phylogeny, inner_too: bool) -> tuple[IntArray, tuple[str, ...]]:
    nodes = np.arange(tree.node_count, dtype=np.int32) if inner_too else tree.leaves
    names = tree.names if inner_too else take(tree.names, nodes)
    if all(paced(names)):
        return nodes, names
    named = np.flatnonzero(np.fromiter(map(bool, paced(names)), np.bool_, len(names)))
    return nodes[named], take(names, named)
