"""The exact search: through the blocks of a pair, and within one block.

Each search takes a number of steps at a time, and goes on from there when it is advanced again.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from engine.agreement.rooted.search import rooted_agreement
from engine.agreement.soft.clock import Clock
from engine.agreement.soft.recurrence import Recurrence
from engine.agreement.soft.standing import Standing
from engine.agreement.unrooted.search import unrooted_agreement
from engine.runtime.arrays import BoolArray, LongArray
from engine.runtime.control import Control
from engine.trees.blocks import Blocks
from engine.trees.outline import Pair


class BlockSearch(Standing):
    """The paper's algorithm if the block is binary, else the recurrence, under each needed root."""

    persists = False
    """Whether it has a useful set and bound even when it is not settled."""

    def __init__(self, pair: Pair, weights: LongArray, unrooted: bool, clock: Clock) -> None:
        super().__init__(weights)
        self.pair, self.unrooted, self.clock = pair, unrooted, clock
        self._method: Recurrence | Rootings | None = None

    def advance(self, steps: int) -> None:
        self.clock.count(10_000 + 10 * self.pair.size)
        if self._method is None:
            self._method = self._choose()
        if isinstance(self._method, Rootings):
            self._method.advance(steps)
        elif self._method:
            kept = self._method.solve(steps, self.target)
            if kept is not None:
                self.offer(kept)
            self.limit(self._method.upper_bound)
        if self.settled:
            self._method = None

    def _choose(self) -> "Recurrence | Rootings | None":
        if not self.unrooted:
            first, second = self.pair.first.clades(), self.pair.second.clades()
            if min(first.count, second.count) < 2 * self.pair.size - 1:
                return Recurrence(first, second, self.weights, self.clock)
        elif not self.pair.is_binary(unrooted=True):
            return Rootings(self)
        self.offer(self.hard())
        self.limit(self.weight)
        return None

    def hard(self) -> BoolArray:
        """A maximum agreement subtree, which is a compatible set."""
        first, second = self.pair.first.tree(), self.pair.second.tree()
        solve = unrooted_agreement if self.unrooted else rooted_agreement
        found = solve(first, second, self.weights, Control(self.clock.control))
        kept = np.zeros(self.pair.size, np.bool_)
        kept[first.label[found.first]] = True
        return kept


Kind: TypeAlias = Callable[[Pair, LongArray, bool, Clock], BlockSearch]


class RootedSearch(Standing):
    """Inner blocks first. What one keeps is the weight of its slot in the block around it."""

    def __init__(self, pair: Pair, weights: LongArray, clock: Clock, kind: Kind) -> None:
        super().__init__(weights)
        self.blocks, self._clock, self._kind = Blocks(pair), clock, kind
        self._own = self.blocks.own_weights(weights)
        self.searches: dict[int, BlockSearch] = {}
        self.gap = self.upper_bound
        """The most that the blocks together may still gain."""

    def advance(self, steps: int) -> None:
        slots, gap = self._own.copy(), 0
        for block in range(len(self.blocks)):
            search = self._search(block, slots[self.blocks.slots(block)])
            if block == len(self.blocks) - 1:
                search.need = max(search.need, self.need - int(slots[-1]) - gap)
            if not search.settled:
                search.advance(steps)
            if not (search.settled or search.persists):
                return
            slots[self.blocks.slot_of_block[block]] += search.weight
            gap += search.upper_bound - search.weight
        self.gap = gap
        self.offer(self.blocks.leaves_of(self.chosen()))
        self.limit(int(slots[-1]) + gap)

    def chosen(self) -> list[BoolArray]:
        return [search.kept for search in self.searches.values()]

    def _search(self, block: int, weights: LongArray) -> BlockSearch:
        old = self.searches.get(block)
        if old is None or (old.weights != weights).any():
            self.searches[block] = self._kind(self.blocks.pair(block), weights, False, self._clock)
            if old:
                self.searches[block].offer(old.kept)
        return self.searches[block]


class UnrootedSearch(Standing):
    """Roots both trees at the heaviest leaf. A better set without it lies inside one block."""

    def __init__(self, pair: Pair, weights: LongArray, clock: Clock, kind: Kind) -> None:
        super().__init__(weights)
        self._root, self._clock, self._kind = int(weights.argmax()), clock, kind
        hanging, self._others = pair.rooted_at(self._root)
        self._rooted = RootedSearch(hanging, weights[self._others], clock, kind)
        self._searches: dict[int, BlockSearch] = {}

    def advance(self, steps: int) -> None:
        rooted = self._rooted
        if rooted.gap:
            rooted.advance(steps)
        if not rooted.weight:
            return
        self._offer(rooted.kept, with_root=True)
        bound = rooted.upper_bound + int(self.weights[self._root])
        for block, inner in reversed(rooted.searches.items()):
            most = int(inner.weights.sum())
            if most > self.weight:
                most = self._alone(block, inner, steps)
            bound = max(bound, most + rooted.gap - (inner.upper_bound - inner.weight))
        self.limit(max(bound, self.weight))

    def _alone(self, block: int, inner: BlockSearch, steps: int) -> int:
        """Search a block as an unrooted pair of its own. Returns its upper bound."""
        search = self._searches.get(block)
        if search is None or search.weights is not inner.weights:
            old, search = search, self._kind(inner.pair, inner.weights, True, self._clock)
            self._searches[block] = search
            if old:
                search.offer(old.kept)
        search.need = self.weight
        if not search.settled:
            search.advance(steps)
        if search.weight > self.weight:
            kept = self._rooted.blocks.leaves_within(block, search.kept, self._rooted.chosen())
            self._offer(kept, with_root=False)
        return search.upper_bound

    def _offer(self, others: BoolArray, with_root: bool) -> None:
        kept = np.full(len(self.weights), with_root)
        kept[self._others] = others
        self.offer(kept)


class Rootings:
    """Roots a block at one leaf after another, heaviest first, and then drops that leaf."""

    def __init__(self, block: BlockSearch) -> None:
        self._block = block
        self._left = np.ones(block.pair.size, np.bool_)
        self._search: RootedSearch | None = None

    def advance(self, steps: int) -> None:
        block = self._block
        until = block.clock.steps + steps
        while not block.settled and block.clock.steps < until:
            search = self._search = self._search or self._next()
            extra = int(block.weights[self._root])
            search.need = block.target - extra
            search.advance(until - block.clock.steps)
            if search.weight + extra > block.weight:
                kept = np.arange(block.pair.size) == self._root
                kept[self._others] = search.kept
                block.offer(kept)
            if not search.settled:
                return
            self._search, self._left[self._root] = None, False
            block.limit(max(block.target, int(block.weights[self._left].sum())))

    def _next(self) -> RootedSearch:
        block, leaves = self._block, self._left.nonzero()[0]
        block.clock.count(40_000 + 100 * len(leaves))
        root = int(block.weights[leaves].argmax())
        pair, others = block.pair.restricted(self._left).rooted_at(root)
        self._root, self._others = leaves[root], leaves[others]
        return RootedSearch(pair, block.weights[self._others], block.clock, BlockSearch)


def pair_search(
    pair: Pair, weights: LongArray, unrooted: bool, clock: Clock, kind: Kind = BlockSearch
) -> RootedSearch | UnrootedSearch:
    """For a pair with at least one leaf."""
    search = UnrootedSearch if unrooted and pair.size > 1 else RootedSearch
    return search(pair, weights, clock, kind)
