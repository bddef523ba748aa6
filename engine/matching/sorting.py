"""A radix sort that can be cancelled."""

import cython

from engine.runtime.arrays import Buffer, ints
from engine.runtime.control import Control

POLL_MASK = 0xFFFF
WIDEST_DIGIT = 11


class RadixSorter:
    def __init__(self) -> None:
        self.room = -1
        self.tally = ints((1 << WIDEST_DIGIT) + 1)

    def sort(self, keys: Buffer, count: int, control: Control) -> int:
        """Begin `order` with the indices of the first `count` keys, smallest key first."""
        if count > self.room:
            self.grow(count)
        largest = 0
        for at in range(count):
            largest = max(largest, keys[at])
            if at & POLL_MASK == POLL_MASK:
                control.poll()
        width = 4
        while width < WIDEST_DIGIT and count >> width > 1:
            width += 1
        passes = 0
        while largest > 0:
            largest >>= width
            passes += 1
        # Passes go to and fro between the halves of `order`, and must end in the first.
        source = count * (passes & 1)
        for at in range(count):
            self.order[source + at] = at
            if at & POLL_MASK == POLL_MASK:
                control.poll()
        for digit in range(passes):
            self.distribute(keys, count, digit * width, width, source, control)
            source = count - source
        return 0

    def grow(self, count: int) -> int:
        with cython.gil:
            room = count + count // 2 + 16
            self.order = ints(2 * room)
            self.room = room
        return 0

    def distribute(
        self, keys: Buffer, count: int, shift: int, width: int, source: int, control: Control
    ) -> int:
        mask = (1 << width) - 1
        for digit in range(mask + 2):
            self.tally[digit] = 0
        for at in range(count):
            self.tally[(keys[at] >> shift & mask) + 1] += 1
            if at & POLL_MASK == POLL_MASK:
                control.poll()
        for digit in range(mask):
            self.tally[digit + 1] += self.tally[digit]
        for at in range(count):
            index = self.order[source + at]
            bucket = keys[index] >> shift & mask
            self.order[count - source + self.tally[bucket]] = index
            self.tally[bucket] += 1
            if at & POLL_MASK == POLL_MASK:
                control.poll()
        return 0
