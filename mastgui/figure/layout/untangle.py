"""Orders children so that agreeing connectors never cross, and few of the others do.

The agreeing nodes span one tree on both sides, so any order of one side can be copied to the other.
That leaves two freedoms, used in turn: where each clade without an agreeing node goes among its
siblings, and which way round a node of the agreement subtree is, on both sides at once.

Under the soft reading they span two compatible trees instead. Those can share an order too, and
what turns round at once is all that lies between a clade that both have and the next such below.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import BoolArray, FloatArray, IntArray, LongArray
from engine.runtime.control import Control
from engine.trees import (
    Derived,
    preorder,
    restrict,
    root_path_sums,
    subtree_maxima,
    subtree_minima,
    subtree_sums,
)
from mastgui.figure.layout.partners import Partners

ROUNDS = 3
"""More gain little. Past `SCORE_SAMPLE` links, even a second one is not worth its time."""
FLIP_SAMPLE = 500
"""Flips weigh every pair of links, so they look at no more than this many."""
SCORE_SAMPLE = 1_500


class Ordered(NamedTuple):
    """A tree in its present order, and where the links end in it."""

    parent: IntArray
    origin: IntArray
    ends: IntArray

    def sorted_by(self, key: FloatArray) -> "Ordered":
        parent, old = preorder(self.parent, key)
        new = np.empty_like(old)
        new[old] = np.arange(len(old))
        return Ordered(parent, self.origin[old], new[self.ends])


Pair = tuple[Ordered, Ordered]


def untangle(
    first: IntArray, second: IntArray, links: Partners, control: Control, soft: bool = False
) -> tuple[Derived, Derived]:
    """Both trees in their new order. The first keeps its own wherever that costs no crossing."""
    left = Ordered(first, np.arange(len(first), dtype=np.int32), links.first)
    right = Ordered(second, np.arange(len(second), dtype=np.int32), links.second)
    if soft:
        right = _by_first_partner(right, left, links.agrees)
        left = _by_first_partner(left, right, links.agrees)
    best = left, _follow(right, left, links.agrees)
    if not links.agrees.all():
        best = _improved(best, links.agrees, control, soft)
    return Derived(*best[0][:2]), Derived(*best[1][:2])


def _by_first_partner(moving: Ordered, fixed: Ordered, agrees: BoolArray) -> Ordered:
    """The order of the agreeing nodes then suits both trees, if they are compatible.

    A clade of the fixed tree is a run there and a set of siblings here, and no other sibling's
    first partner lies in that run. A mean might.
    """
    places = np.full(len(moving.parent), np.inf)
    places[moving.ends[agrees]] = fixed.ends[agrees]
    first = subtree_minima(moving.parent, places)
    return moving.sorted_by(np.where(np.isinf(first), _unmoved(moving, fixed), first))


def _unmoved(moving: Ordered, fixed: Ordered) -> FloatArray:
    """A clade without partners goes to the end of its siblings that it is at."""
    return np.where(moving.parent == np.arange(len(moving.parent)) - 1, -1.0, len(fixed.parent))


def _improved(pair: Pair, agrees: BoolArray, control: Control, soft: bool) -> Pair:
    flip = partial(_flip, soft=soft)
    scored = _sample(agrees, SCORE_SAMPLE)
    best, fewest = pair, _crossings(pair, scored)
    steps: list[Callable[[Pair, BoolArray], Pair]] = [_settle]
    steps += [flip, _settle] * (1 if len(agrees) > SCORE_SAMPLE else ROUNDS)
    # With every link in view, flips are exact and so come last.
    for step in steps + [flip] * (len(agrees) <= FLIP_SAMPLE):
        control.check()
        if fewest == 0:
            break
        pair = step(pair, agrees)
        if (count := _crossings(pair, scored)) < fewest:
            best, fewest = pair, count
    return best


def _settle(pair: Pair, agrees: BoolArray) -> Pair:
    left = _follow(pair[0], pair[1], agrees)
    return left, _follow(pair[1], left, agrees)


def _follow(moving: Ordered, fixed: Ordered, agrees: BoolArray) -> Ordered:
    """Sort clades by the mean place of their partners, the agreeing ones alone if they have any."""
    parent, count = moving.parent, len(moving.parent)
    key = _unmoved(moving, fixed)
    for chosen in ~agrees, agrees:
        ends = moving.ends[chosen]
        links = subtree_sums(parent, np.bincount(ends, minlength=count))
        places = subtree_sums(parent, np.bincount(ends, fixed.ends[chosen], count))
        np.divide(places, links, out=key, where=links > 0)
    return moving.sorted_by(key)


def _sample(agrees: BoolArray, size: int) -> IntArray:
    """Up to `size` links, always the same ones."""
    count = len(agrees)
    if count <= size:
        return np.arange(count, dtype=np.int32)
    return np.random.default_rng(0).choice(count, size, replace=False).astype(np.int32)


def _crossings(pair: Pair, sample: IntArray) -> int:
    left, right = pair[0].ends[sample], pair[1].ends[sample]
    return int(np.count_nonzero((left[:, None] < left) & (right[:, None] > right)))


def _flip(pair: Pair, agrees: BoolArray, soft: bool) -> Pair:
    """Reverse the children of nodes, one after another, for as long as that cuts crossings.

    Two links start or stop crossing just when one of their two common ancestors is reversed.
    """
    sample = _sample(agrees, FLIP_SAMPLE)
    one, other = np.triu_indices(len(sample), 1)
    switches = _switches(pair, agrees, soft)
    forks = [_forks(side, sample)[one, other] for side in pair]
    sense = np.prod(
        [np.sign(side.ends[sample[one]] - side.ends[sample[other]]) for side in pair], 0
    )
    # Switch 0 stands for the pairs that no reversal on that side can change.
    ends = [
        np.where(fork < 0, 0, switch[fork]) for fork, switch in zip(forks, switches, strict=True)
    ]
    used = np.zeros(switches[1].max() + len(switches[0]) + 1, bool)
    used[0] = used[ends[0]] = used[ends[1]] = True
    number, count = np.cumsum(used) - 1, np.count_nonzero(used)
    bonds = np.bincount(number[ends[0]] * count + number[ends[1]], sense, count**2)
    thrown = np.zeros_like(used)
    thrown[used] = _best_throws(bonds.reshape(count, count).astype(float))
    return _reversed(pair[0], thrown[switches[0]]), _reversed(pair[1], thrown[switches[1]])


def _switches(pair: Pair, agrees: BoolArray, soft: bool) -> tuple[IntArray, IntArray]:
    """A number from 1 for each node. A node of the agreement subtree has one for both sides."""
    sizes = [len(side.parent) for side in pair]
    left, right = np.split(np.arange(1, sum(sizes) + 1, dtype=np.int32), sizes[:1])
    if agrees.any():
        spanned = [
            restrict(side.parent, np.bincount(side.ends[agrees], minlength=size) > 0)
            for side, size in zip(pair, sizes, strict=True)
        ]
        ours, theirs = (tree.origin for tree in spanned)
        if soft:
            heads = _common_clades(spanned[0].parent, spanned[1].parent)
            left[ours], right[theirs] = (left[ours[head]] for head in heads)
        else:
            right[theirs] = left[ours]
    return left, right


def _common_clades(first: IntArray, second: IntArray) -> list[LongArray]:
    """For the nodes of two trees with their leaves in one order: the least common clade round each.

    It is given as a node of the first tree.
    """
    runs = []
    for parent in first, second:
        is_leaf = np.bincount(parent[1:], minlength=len(parent)) == 0
        passed = np.cumsum(is_leaf)
        ends = subtree_maxima(parent, passed).astype(np.int64)
        runs.append((passed - is_leaf) * (int(passed[-1]) + 1) + ends)
    _, *common = np.intersect1d(runs[0], runs[1], assume_unique=True, return_indices=True)
    heads = []
    for parent, nodes in zip((first, second), common, strict=True):
        level = root_path_sums(parent, np.bincount(nodes, minlength=len(parent))).astype(np.int64)
        # In preorder, that clade is the last one before the node that is as deeply nested.
        keys = level * len(parent) + np.arange(len(parent))
        order = np.argsort(keys[nodes])
        heads.append(common[0][order[keys[nodes][order].searchsorted(keys, "right") - 1]])
    return heads


def _forks(side: Ordered, sample: IntArray) -> IntArray:
    """For every two links, the common ancestor of their ends, or -1 if that is one of the ends."""
    nodes, place = np.unique(side.ends[sample], return_inverse=True)
    # In preorder, the common ancestor of two nodes is the least parent after one, up to the other.
    steps = np.append(0, np.minimum.reduceat(side.parent[: nodes[-1] + 1], nodes[:-1] + 1))
    later = np.arange(len(nodes))[:, None] < np.arange(len(nodes))
    forks = np.minimum.accumulate(np.where(later, steps, len(side.parent)), axis=1)
    forks = np.where(later & (forks != nodes[:, None]), forks, -1)
    return np.maximum(forks, forks.T)[np.ix_(place, place)].astype(np.int32)


def _best_throws(bonds: FloatArray) -> BoolArray:
    """Which switches to throw, greedily. A bond is the crossings added by throwing one of two."""
    bonds += bonds.T
    np.fill_diagonal(bonds, 0)
    state, pull = np.ones(len(bonds)), bonds.sum(axis=1)
    while True:
        cost = state * pull
        cost[0] = 0
        switch = cost.argmin()
        if cost[switch] >= 0:
            return state < 0
        state[switch] *= -1
        pull += 2 * state[switch] * bonds[switch]


def _reversed(side: Ordered, flipped: BoolArray) -> Ordered:
    return side.sorted_by(reversing_key(side.parent, flipped))


def reversing_key(parent: IntArray, flipped: BoolArray) -> FloatArray:
    """A key for `preorder` that reverses the children of the flipped nodes and keeps the rest."""
    return np.where(flipped[parent], -1.0, 1.0) * np.arange(len(parent))
