"""Many-to-many links: only a linked pair of leaves can match, and each leaf matches once.

The paper's labelled inner nodes express that. Each linked leaf becomes a chain of one-child nodes,
one for each of its links and labelled by that link. Two chains then share at most one label.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import engine
from engine.labelled import MAX_PAIRS
from engine.runtime.arrays import IntArray, LongArray
from engine.runtime.control import Control
from engine.trees import reroot


class _Pairs(NamedTuple):
    """Every two nodes that may match."""

    first: IntArray
    second: IntArray
    weights: LongArray


def node_pairs(first: IntArray, second: IntArray, links: IntArray) -> tuple[IntArray, IntArray]:
    """Given the labels of both trees' nodes, each two nodes that `links` joins."""
    orders = [np.argsort(label, kind="stable").astype(np.int32) for label in (first, second)]
    (one, ones), (other, others) = (
        (
            start := np.searchsorted(label[order], wanted),
            np.searchsorted(label[order], wanted, "right") - start,
        )
        for label, order, wanted in zip((first, second), orders, links.T, strict=True)
    )
    counts = ones * others
    if (total := int(counts.sum())) > MAX_PAIRS:
        raise engine.TooManyPairs(total, MAX_PAIRS)
    link = np.repeat(np.arange(len(links)), counts)
    row, column = np.divmod(np.arange(total) - (np.cumsum(counts) - counts)[link], others[link])
    return orders[0][one[link] + row], orders[1][other[link] + column]


def most_links(
    first: IntArray, second: IntArray, links: IntArray, favoured: IntArray | None = None
) -> IntArray:
    """The first tree's nodes in a largest choice of linked pairs in which no node stands twice.

    It has the `favoured` nodes, if those can all be matched at once.
    """
    if not len(links):
        return np.empty(0, np.int32)
    from engine.matching.standalone import match_by_scaling

    ones, others = node_pairs(first, second, links)
    weights = 1 + np.isin(ones, [] if favoured is None else favoured)
    matching = match_by_scaling(np.stack([ones, others, weights], axis=1))
    return np.array([one for one, _ in matching.pairs], np.int32)


def linked_agreement(
    first: engine.LabelledTree,
    second: engine.LabelledTree,
    links: IntArray,
    unrooted: bool,
    weights: LongArray | None,
    control: Control,
    on_bound: Callable[[engine.Agreement], None] | None,
) -> engine.Agreement:
    if weights is None:
        weights = np.ones(max(len(first.counts), len(second.counts)) + 1, np.int64)
    ones, others = node_pairs(first.label, second.label, links)
    gain = weights[second.label[others]] - weights[-1]
    pairs = _Pairs(ones, others, weights[first.label[ones]] + gain)
    chains = _Chains(first, second, pairs, weights)
    return chains.unrooted(control, on_bound) if unrooted else chains.rooted(control)


class _Chains:
    def __init__(
        self,
        first: engine.LabelledTree,
        second: engine.LabelledTree,
        pairs: _Pairs,
        weights: LongArray,
    ) -> None:
        self.weights = np.concatenate((weights, pairs.weights))
        self.parent, self.label, self.leaf = zip(
            _with_chains(first, pairs.first, len(weights)),
            _with_chains(second, pairs.second, len(weights)),
            strict=True,
        )

    def rooted(self, control: Control) -> engine.Agreement:
        first, second = map(engine.LabelledTree, self.parent, self.label)
        found = engine.rooted_agreement(first, second, self.weights, control)
        return self._as_leaves(found.weight, found.first, found.second)

    def unrooted(
        self, control: Control, on_bound: Callable[[engine.Agreement], None] | None
    ) -> engine.Agreement:
        """Rooted beside a pair, the trees give the best subtree that holds it. Then it can go."""
        best, label = self.rooted(control), self.label[0].copy()
        leaves, heaviest = self._heaviest_of_leaves()
        for done, leaf in enumerate(leaves.tolist()):
            if heaviest[done:].sum() <= best.weight:
                break
            if on_bound and not done:
                on_bound(best)
            chain = self.leaf[0] == leaf
            for other in np.unique(
                self.leaf[1][np.isin(self.label[1], label[chain & (label >= 0)])]
            ):
                found = self._rooted_at((leaf, int(other)), label, control)
                if found.weight > best.weight:
                    best = found
                    if on_bound:
                        on_bound(best)
            label[chain] = -1
            control.progress = heaviest[: done + 1].sum() / max(heaviest.sum() - best.weight, 1)
        return best

    def _heaviest_of_leaves(self) -> tuple[IntArray, LongArray]:
        """The first tree's leaves that can match, the heaviest first, and the most each can add."""
        label = self.label[0]
        usable = (label >= 0) & np.isin(label, self.label[1])
        heaviest = np.zeros(self.leaf[0][-1] + 1, np.int64)
        np.maximum.at(heaviest, self.leaf[0][usable], self.weights[label[usable]])
        leaves = np.argsort(-heaviest, kind="stable")[: np.count_nonzero(heaviest)]
        return leaves.astype(np.int32), heaviest[leaves]

    def _rooted_at(
        self, leaves: tuple[int, int], first_label: IntArray, control: Control
    ) -> engine.Agreement:
        trees, origins = [], []
        for side, label in enumerate((first_label, self.label[1])):
            top = int(np.searchsorted(self.leaf[side], leaves[side]))
            parent, origin, _ = reroot(self.parent[side], top, True)
            trees.append(engine.LabelledTree(parent, np.where(origin >= 0, label[origin], -1)))
            origins.append(origin)
        found = engine.rooted_agreement(trees[0], trees[1], self.weights, Control(control))
        return self._as_leaves(found.weight, origins[0][found.first], origins[1][found.second])

    def _as_leaves(self, weight: int, first: IntArray, second: IntArray) -> engine.Agreement:
        order = np.argsort(first)
        return engine.Agreement(weight, self.leaf[0][first[order]], self.leaf[1][second[order]])


def _with_chains(
    tree: engine.LabelledTree, nodes: IntArray, first_label: int
) -> tuple[IntArray, IntArray, IntArray]:
    """The parents and labels with a chain for each of `nodes`, and the old node of each new one."""
    links = np.bincount(nodes, minlength=len(tree.parent))
    lengths = np.maximum(links, 1)
    old = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    tops = np.cumsum(lengths) - lengths
    parent = np.arange(-1, len(old) - 1, dtype=np.int32)
    parent[tops[1:]] = tops[tree.parent[1:]]
    label = tree.label[old]
    label[links[old] > 0] = first_label + np.argsort(nodes, kind="stable")
    return parent, label, old
