"""The largest compatible set of two trees: rounds of growing effort, until the bounds meet."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.agreement.rooted.search import rooted_agreement
from engine.agreement.soft.clock import Clock, OutOfTime
from engine.agreement.soft.recurrence import Recurrence
from engine.agreement.unrooted.search import unrooted_agreement
from engine.labelled import Agreement, LabelledTree, shared_weights
from engine.runtime.arrays import BoolArray, IntArray, LongArray
from engine.runtime.control import Control
from engine.trees.blocks import Blocks
from engine.trees.outline import Pair, shared_pair


class Compatible(NamedTuple):
    """A compatible set: leaf `first[i]` is leaf `second[i]`, in the first tree's preorder."""

    weight: int
    first: IntArray
    second: IntArray
    upper_bound: int
    """No compatible set is heavier."""

    @property
    def exact(self) -> bool:
        return self.weight == self.upper_bound


def compatible_set(
    first: LabelledTree,
    second: LabelledTree,
    weights: ArrayLike | None = None,
    control: Control | None = None,
    *,
    unrooted: bool = False,
    time_limit: float | None = None,
    on_bound: Callable[[Compatible], None] | None = None,
) -> Compatible:
    """The heaviest set of shared labels on which one tree refines both trees."""
    control = control or Control()
    clock = Clock(control, time_limit)
    pair, ones, others = shared_pair(first, second)
    leaf_weights = shared_weights(first, second, weights)[first.label[ones]]

    def hard() -> Agreement:
        solve = unrooted_agreement if unrooted else rooted_agreement
        return solve(first, second, weights, control)

    if pair.is_binary(unrooted):
        found = hard()
        return Compatible(*found, found.weight)
    try:
        kept = (_unrooted if unrooted else _rooted)(pair, leaf_weights, clock)
    except OutOfTime:
        return Compatible(*hard(), int(leaf_weights.sum()))
    weight = int(leaf_weights[kept].sum())
    return Compatible(weight, ones[kept], others[kept], weight)


def _solve(blocks: Blocks, weights: LongArray, clock: Clock) -> tuple[LongArray, list[BoolArray]]:
    slots, chosen = blocks.own_weights(weights), []
    for block in range(len(blocks)):
        pair, own = blocks.pair(block), slots[blocks.slots(block)]
        recurrence = Recurrence(pair.first.clades(), pair.second.clades(), own, clock)
        kept = recurrence.solve(1 << 60, 0)
        if kept is None:
            raise OutOfTime
        chosen.append(kept)
        slots[blocks.slot_of_block[block]] += own[kept].sum()
    return slots, chosen


def _rooted(pair: Pair, weights: LongArray, clock: Clock) -> BoolArray:
    blocks = Blocks(pair)
    return blocks.leaves_of(_solve(blocks, weights, clock)[1])


def _unrooted(pair: Pair, weights: LongArray, clock: Clock) -> BoolArray:
    best = np.ones(pair.size, np.bool_)
    if pair.size < 4:
        return best
    root = int(weights.argmax())
    hanging, old = pair.rooted_at(root)
    blocks = Blocks(hanging)
    slots, chosen = _solve(blocks, weights[old], clock)
    best[old] = blocks.leaves_of(chosen)
    weight = weights[best].sum()
    for block in reversed(range(len(blocks))):
        own = slots[blocks.slots(block)]
        if own.sum() > weight:
            kept = _unrooted(blocks.pair(block), own, clock)
            if own[kept].sum() > weight:
                weight, best[root] = own[kept].sum(), False
                best[old] = blocks.leaves_within(block, kept, chosen)
    return best
