"""Every method in turn on one block, since none is best on all of them."""

from contextlib import suppress

from engine.agreement.soft.clock import Clock, OutOfTime
from engine.agreement.soft.crossings import Crossings
from engine.agreement.soft.estimates import Exchanges, Shares
from engine.agreement.soft.exact import BlockSearch
from engine.agreement.soft.maxsat import MaxSat
from engine.runtime.arrays import LongArray
from engine.trees.outline import Pair

LARGEST_FORMULA = 30_000
"""The most leaves of a block for MaxSAT. The bit sets of their clades then take 200 MB."""


class Portfolio(BlockSearch):
    """Whenever it returns, even out of time, its set is no lighter than the hard answer."""

    persists = True

    def __init__(self, pair: Pair, weights: LongArray, unrooted: bool, clock: Clock) -> None:
        super().__init__(pair, weights, unrooted, clock)
        self._helpers: list[Exchanges | Shares | MaxSat] = []

    def advance(self, steps: int) -> None:
        steps += steps * self.pair.size // 1000
        is_new = not self.weight
        with suppress(OutOfTime):
            super().advance(steps)
        if is_new and not self.settled:
            self.offer(self.hard())
        with suppress(OutOfTime):
            self._help(steps)

    def _help(self, steps: int) -> None:
        if not self.settled:
            self.clock.check()
            if not self._helpers:
                self._helpers = [Exchanges(self), Shares(self)]
            elif len(self._helpers) == 2 and self.pair.size <= LARGEST_FORMULA:
                crossings = Crossings(self.pair, self.unrooted, self.clock)
                self._helpers.append(MaxSat(self, crossings, self.clock))
        for helper in self._helpers:
            if not self.settled:
                helper.advance(steps * 3 if isinstance(helper, MaxSat) else steps)
        if self.settled:
            self._helpers, self._method = [], None
