"""The agreement subtrees behind the values of the sweep.

Every value travels with a handle. Handle 0 is the empty subtree; any other is a record in an
append-only arena, which holds a matched node pair or joins two handles.
"""

import cython
import numpy as np

from engine.runtime.arrays import Buffer, IntArray, grown, ints


class Witnesses:
    def __init__(self) -> None:
        # Two numbers a record. A pair stores its first node as `-1 - node`.
        self.arena = ints(256)
        self.count = 1

    def clear(self, nodes: int) -> int:
        """Start again, with the room that trees of this size mostly need. Unused, it is free."""
        self.count = 1
        if 16 * nodes > len(self.arena):
            with cython.gil:
                self.arena = ints(16 * nodes)
        return 0

    def pair(self, first: int, second: int) -> int:
        return self.append(-1 - first, second)

    def join(self, one: int, other: int) -> int:
        if one == 0 or other == 0:
            return one + other
        return self.append(one, other)

    def append(self, left: int, right: int) -> int:
        at = 2 * self.count
        if at == len(self.arena):
            with cython.gil:
                self.arena = grown(self.arena, at + 2)
        self.arena[at] = left
        self.arena[at + 1] = right
        self.count += 1
        return self.count - 1

    def matched(self, handle: int, first_size: int) -> tuple[IntArray, IntArray]:
        """The node pairs under a handle, in the order of the first tree."""
        partner = np.full(first_size, -1, np.int32)
        self.unpack(handle, partner.data, ints(first_size + 1))
        first = (partner >= 0).nonzero()[0].astype(np.int32)
        return first, partner[first]

    def unpack(self, handle: int, partner: Buffer, waiting: Buffer) -> None:
        waiting[0] = handle
        count = 1 if handle else 0
        with cython.nogil:
            while count:
                count -= 1
                left, right = self.arena[2 * waiting[count]], self.arena[2 * waiting[count] + 1]
                if left < 0:
                    partner[-1 - left] = right
                else:
                    waiting[count], waiting[count + 1] = left, right
                    count += 2
