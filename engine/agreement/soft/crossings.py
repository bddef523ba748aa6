"""The pairs of clades that cross on a set of leaves, among the clades of any number of trees."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from engine.runtime.arrays import BoolArray
from engine.runtime.clock import Clock
from engine.trees.outline import Outline

BATCH = 300
"""So many conflicts are named at a time. Those of larger clades may then never be needed."""


class Crossings:
    """A set of leaves is a Python integer with one bit for each."""

    def __init__(self, trees: Iterable[Outline], unrooted: bool, clock: Clock) -> None:
        self._trees, self._unrooted, self._clock = trees, unrooted, clock
        self._clades: list[int] = []

    def __call__(self, kept: BoolArray) -> Iterator[Sequence[int]]:
        """The regions of each conflict. An empty item only offers a pause."""
        self._everything = (1 << len(kept)) - 1
        if not self._clades:
            yield from self._collect()
        live = int.from_bytes(np.packbits(kept, bitorder="little").tobytes(), "little")
        distinct = self._restricted(live)
        clades, width = list(distinct.values()), (len(kept) + 63) // 64
        packed = b"".join(part.to_bytes(8 * width, "little") for part in distinct)
        words = np.frombuffer(packed, np.uint64).reshape(-1, width)
        named = 0
        for row, clade in enumerate(clades):
            used = words[row].nonzero()[0]
            own, theirs = words[row, used], words[:row, used]
            # The earlier clades are no larger, so one that is neither apart nor inside crosses.
            shared = theirs & own
            touching = shared.any(axis=1).nonzero()[0]
            crossing = touching[(words[touching] & ~words[row]).any(axis=1)]
            self._clock.count(3000 + theirs.size + len(touching) * width)
            yield ()
            for other in crossing.tolist():
                regions = self._regions(clade, clades[other])
                if all(region & live for region in regions):
                    named += 1
                    yield regions
            if named >= BATCH:
                return

    def _collect(self) -> Iterator[Sequence[int]]:
        found: dict[int, None] = {}
        for tree in self._trees:
            nodes = tree.clades()
            below = [0] * nodes.count
            for leaf, node in zip(tree.leaves.tolist(), nodes.node_at, strict=True):
                below[node] = 1 << leaf
            for node in range(nodes.count - 1, 0, -1):
                below[nodes.parent[node]] |= below[node]
            found.update(dict.fromkeys(below))
            self._clock.count(50 * nodes.count)
            yield ()
        self._clades = sorted(found, key=int.bit_count)

    def _restricted(self, live: int) -> dict[int, int]:
        """The distinct parts of clades that are live, smallest first, each with one such clade."""
        distinct: dict[int, int] = {}
        for clade in self._clades:
            if self._unrooted and 2 * (clade & live).bit_count() > live.bit_count():
                clade ^= self._everything
            distinct.setdefault(clade & live, clade)
        self._clock.count(50 * len(self._clades))
        parts = sorted((part for part in distinct if part & (part - 1)), key=int.bit_count)
        return {part: distinct[part] for part in parts}

    def _regions(self, one: int, other: int) -> Sequence[int]:
        regions = one & other, one & ~other, other & ~one
        return (*regions, self._everything ^ (one | other)) if self._unrooted else regions
