"""Puts the rows of several sorted tables in one order, by merge sort.

Runs that are in order already cost one comparison, so two tables merge in linear time.
"""

import cython

from engine.runtime.arrays import LEAST_GROWN, longs
from engine.runtime.control import Control


class MergeSorter:
    """A key holds a node in its high half and the number of a row in its low half."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.keys, self.spare = longs(16), longs(16)

    def reserve(self, size: int) -> int:
        return self.grow(size) if size > len(self.keys) else 0

    def grow(self, size: int) -> int:
        with cython.gil:
            room = max(2 * size, LEAST_GROWN)
            self.keys, self.spare = longs(room), longs(room)
        return 0

    def sort(self, size: int) -> int:
        for low in range(0, size, 8):
            self.insertion_sort(low, min(low + 8, size))
        width = 8
        while width < size:
            low = 0
            while low + width < size:
                self.control.poll()
                self.merge_runs(low, low + width, min(low + 2 * width, size))
                low += 2 * width
            width *= 2
        return 0

    def insertion_sort(self, low: int, high: int) -> None:
        for rank in range(low + 1, high):
            key, at = self.keys[rank], rank
            while at > low and self.keys[at - 1] > key:
                self.keys[at] = self.keys[at - 1]
                at -= 1
            self.keys[at] = key

    def merge_runs(self, low: int, middle: int, high: int) -> None:
        if self.keys[middle - 1] < self.keys[middle]:
            return
        for at in range(low, middle):
            self.spare[at] = self.keys[at]
        left, right, at = low, middle, low
        while left < middle and right < high:
            # Arithmetic in place of a branch that the processor cannot predict.
            from_right = self.keys[right] < self.spare[left]
            self.keys[at] = min(self.keys[right], self.spare[left])
            right += from_right
            left += 1 - from_right
            at += 1
        for rest in range(left, middle):
            self.keys[at + rest - left] = self.spare[rest]
