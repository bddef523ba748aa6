"""Ranks the reference's taxa by how often they are left out of the agreement subtree."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mastgui.analysis.status import AGREEING, LEFT_OUT, Status
from mastgui.batch.rows import Row

# By status, whether a tree counts towards each number of a `Rogue`.
_COUNTED = np.array(
    [
        [status in counted for status in Status]
        for counted in (
            AGREEING + LEFT_OUT,
            LEFT_OUT,
            [Status.EXCLUDED],
            [Status.AGREES, *LEFT_OUT],
        )
    ]
)


@dataclass(frozen=True)
class Rogue:
    """Counts of trees for one taxon of the reference."""

    taxon: str
    trees: int
    """The trees that have it."""
    left_out: int
    """Those whose reported subtree lacks it. Where subtrees tie, another choice may hold it."""
    at_least: int | None
    """Those where no maximum agreement subtree holds it. None unless ties were examined."""
    at_most: int | None
    """Those where some maximum agreement subtree lacks it. None unless ties were examined."""
    unproved: int = 0
    """Those where the time limit stopped the search. The range then allows for any outcome."""

    @property
    def share(self) -> float:
        return self.left_out / self.trees


class Tally:
    """Adds rows up as they arrive, so that they need not be kept."""

    def __init__(self) -> None:
        self._taxa: tuple[str, ...] = ()
        self._counts = np.zeros((len(_COUNTED) + 1, 0), np.int32)
        self._ties = True

    def add(self, row: Row) -> None:
        if row.statuses is None:
            return
        if not self._taxa:
            self._taxa = row.taxa
            self._counts = np.zeros((len(_COUNTED) + 1, len(row.taxa)), np.int32)
        elif row.taxa is not self._taxa and row.taxa != self._taxa:
            raise ValueError("These rows come from different references.")
        self._counts[:-1] += _COUNTED[:, row.statuses]
        if not row.settled:
            self._counts[-1] += _COUNTED[0, row.statuses]
        self._ties &= row.ties

    @property
    def taxon_count(self) -> int:
        """How many of the reference's taxa some tree has."""
        return int(np.count_nonzero(self._counts[0]))

    def ranked(self, limit: int | None = None) -> list[Rogue]:
        """The highest share first, then the most trees, then the reference's order."""
        seen = np.flatnonzero(self._counts[0])
        trees, left_out = self._counts[:2, seen]
        order = seen[np.lexsort((-trees, -left_out / trees))][:limit]
        return [self._rogue(taxon) for taxon in order.tolist()]

    def _rogue(self, taxon: int) -> Rogue:
        trees, left_out, at_least, at_most, unproved = self._counts[:, taxon].tolist()
        if not self._ties:
            at_least = at_most = None
        return Rogue(self._taxa[taxon], trees, left_out, at_least, at_most, unproved)


def rogue_taxa(rows: Iterable[Row]) -> list[Rogue]:
    """The reference's taxa, ranked by how often they are left out among the trees that have them.

    `rows` come from one call of `compare_many`. Two trees usually have several maximum agreement
    subtrees, and each row counts one of them, which can shift the blame between neighbours. Pass
    `ties=True` to `compare_many` for the range over every possible choice.
    """
    tally = Tally()
    for row in rows:
        tally.add(row)
    return tally.ranked()
