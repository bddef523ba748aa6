"""The agreement subtrees behind the values of the sweep.

Every value travels with a handle. Handle 0 is the empty subtree; any other is a record in an
append-only arena, which holds a matched node pair or joins two handles.
"""

import cython
import numpy as np

from engine.agreement.rooted.arena import STRETCH, Arena
from engine.runtime.arrays import Buffer, IntArray, ints


class Witnesses:
    """One solver's stretch of the arena. A pair stores its first node as `-1 - node`."""

    def __init__(self, arena: Arena) -> None:
        self.arena, self.slab = arena, ints(0)
        self.offset = self.count = self.stop = 0

    def clear(self, size: int) -> None:
        """Start again, with room for so many records."""
        if self.offset == 0 and size <= self.stop <= STRETCH:
            self.count = 1
        else:
            self.arena.clear(size)
            self.count = self.stop = 0

    def pair(self, first: int, second: int) -> int:
        return self.append(-1 - first, second)

    def join(self, one: int, other: int) -> int:
        if one == 0 or other == 0:
            return one + other
        return self.append(one, other)

    def append(self, left: int, right: int) -> int:
        if self.count == self.stop:
            self.claim()
        at = self.count - self.offset
        self.slab[2 * at] = left
        self.slab[2 * at + 1] = right
        self.count += 1
        return self.count - 1

    def claim(self) -> int:
        with cython.gil:
            self.slab, self.offset, self.count, self.stop = self.arena.claim()
        return 0

    def matched(self, handle: int, first_size: int) -> tuple[IntArray, IntArray]:
        """The node pairs under a handle, in the order of the first tree."""
        partner = np.full(first_size, -1, np.int32)
        whole = self.arena.whole()
        if len(whole) != len(self.slab):
            self.stop = 0  # The stretch has moved, so `clear` must not keep it.
        _unpack(whole, handle, partner.data, ints(first_size + 1))
        first = (partner >= 0).nonzero()[0].astype(np.int32)
        return first, partner[first]


def _unpack(arena: Buffer, handle: int, partner: Buffer, waiting: Buffer) -> None:
    waiting[0] = handle
    count = 1 if handle else 0
    with cython.nogil:
        while count:
            count -= 1
            at = waiting[count]
            left, right = arena[2 * at], arena[2 * at + 1]
            if left < 0:
                partner[-1 - left] = right
            else:
                waiting[count], waiting[count + 1] = left, right
                count += 2
