"""Good sets and bounds for a block that is too hard, from exact answers for easier parts of it."""

import numpy as np

from engine.agreement.soft.cells import random_keys
from engine.agreement.soft.exact import BlockSearch, pair_search
from engine.agreement.soft.standing import Standing
from engine.runtime.arrays import BoolArray, LongArray
from engine.trees.outline import Pair


def _attempt(
    block: BlockSearch, pair: Pair, weights: LongArray, unrooted: bool, steps: int
) -> Standing:
    block.clock.count(40_000 + 100 * pair.size)
    search = pair_search(pair, weights, unrooted, block.clock)
    search.advance(steps)
    return search


class Exchanges:
    """Puts some omitted leaves back among the best set, and finds the best set of those.

    Few strays make an easy pair, so it takes as many at a time as prove to be easy.
    """

    def __init__(self, block: BlockSearch) -> None:
        self._block = block
        self._keys = random_keys(block.pair.size).view(np.uint64)
        self._queue = np.empty(0, np.intp)
        self._batch, self._passes = max(8, block.pair.size // 50), 0
        self.idle = 0
        """The passes through all omitted leaves since the last gain."""

    def advance(self, steps: int) -> None:
        block = self._block
        until = block.clock.steps + steps
        while not block.settled and block.clock.steps < until:
            if not len(self._queue):
                self._refill()
                if self.idle > 2:
                    return
            trial = block.kept.copy()
            trial[self._queue[: self._batch]] = True
            allowed, before = 200_000 + 200 * int(trial.sum()), block.weight
            if self._solve(trial, allowed) or self._batch == 1:
                self._queue = self._queue[self._batch :]
                self._batch = min(self._batch + 1 + self._batch // 4, block.pair.size)
            else:
                self._batch //= 2
            if block.weight > before:
                self.idle = 0

    def _refill(self) -> None:
        self._passes, self.idle = self._passes + 1, self.idle + 1
        omitted = (~self._block.kept).nonzero()[0]
        self._queue = omitted[np.argsort(self._keys[omitted] * np.uint64(2 * self._passes + 1))]

    def _solve(self, trial: BoolArray, steps: int) -> bool:
        block, leaves = self._block, trial.nonzero()[0]
        pair = block.pair.restricted(trial)
        if block.unrooted:
            pair, others = pair.rooted_at(int((block.weights * block.kept)[leaves].argmax()))
            leaves = leaves[others]
        found = _attempt(block, pair, block.weights[leaves], False, steps)
        if found.settled:
            trial[leaves] = found.kept
            block.offer(trial)
        return found.settled


class Shares:
    """Deals the leaves into hands. No set is heavier than the best sets of the hands together.

    Larger hands give a lower bound, and take longer.
    """

    def __init__(self, block: BlockSearch) -> None:
        self._block = block
        self._hands = block.pair.size // (16 if block.pair.size < 4096 else 64)
        self._order = np.argsort(random_keys(block.pair.size))
        self._dealt = self._sum = 0

    def advance(self, steps: int) -> None:
        block = self._block
        until = block.clock.steps + steps
        while self._hands > 1 and not block.settled and block.clock.steps < until:
            hand = np.zeros(block.pair.size, np.bool_)
            hand[self._order[self._dealt :: self._hands]] = True
            block.clock.count(block.pair.size)
            pair = block.pair.restricted(hand)
            found = _attempt(block, pair, block.weights[hand], block.unrooted, steps)
            if not found.settled:
                return
            self._dealt, self._sum = self._dealt + 1, self._sum + found.weight
            if self._dealt == self._hands:
                block.limit(self._sum)
                self._hands, self._dealt, self._sum = self._hands // 2, 0, 0
