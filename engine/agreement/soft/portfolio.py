"""Every method in turn on one block, since none is best on all of them."""

from contextlib import suppress

from engine.agreement.soft.clock import Clock, OutOfTime
from engine.agreement.soft.crossings import Crossings
from engine.agreement.soft.estimates import Exchanges, Shares, improve_by_resolving
from engine.agreement.soft.exact import BlockSearch
from engine.agreement.soft.maxsat import MaxSat
from engine.runtime.arrays import LongArray
from engine.trees.outline import Pair

LEAD = 5
"""The likeliest method gets so many times the steps of the others."""
LARGE_FORMULA = 5_000
"""Past so many leaves MaxSAT is never the likeliest."""
LARGEST_FORMULA = 30_000
"""The most leaves of a block for MaxSAT. The bit sets of their clades then take 200 MB."""


class Portfolio(BlockSearch):
    """Even out of time it has a set: rooted, the hard answer; unrooted, the one it was offered."""

    persists = True

    def __init__(self, pair: Pair, weights: LongArray, unrooted: bool, clock: Clock) -> None:
        super().__init__(pair, weights, unrooted, clock)
        self._estimates: tuple[Exchanges, Shares] | None = None
        self._maxsat: MaxSat | None = None

    def advance(self, steps: int) -> None:
        steps += steps * self.pair.size // 500
        is_new = not self.turns
        # MaxSAT pays for each leaf that is lost, and the recurrence for each close decision.
        exact_leads = self.is_moving or (not is_new and self._loses_most())
        maxsat_leads = not exact_leads and self.pair.size <= LARGE_FORMULA
        with suppress(OutOfTime):
            super().advance(LEAD * steps if exact_leads else steps)
        if is_new and not self.unrooted and not self.settled:
            self.offer(self.hard())
        with suppress(OutOfTime):
            self._estimate(steps)
            if not is_new:
                self._prove(2 * LEAD * steps if maxsat_leads else steps)
        if self.settled:
            self._method = self._estimates = self._maxsat = None

    def _loses_most(self) -> bool:
        return bool(2 * self.kept.sum() < self.pair.size and 2 * self.weight < self.weights.sum())

    def _estimate(self, steps: int) -> None:
        if not self.settled:
            self.clock.check()
            if not self._estimates:
                improve_by_resolving(self)
                self._estimates = Exchanges(self), Shares(self)
            for estimate in self._estimates:
                estimate.advance(steps)

    def _prove(self, steps: int) -> None:
        if not self.settled and self.pair.size <= LARGEST_FORMULA:
            crossings = Crossings(self.pair, self.unrooted, self.clock)
            self._maxsat = self._maxsat or MaxSat(self, crossings, self.clock)
            self._maxsat.advance(steps)
