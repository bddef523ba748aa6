"""The loops over names that NumPy and dictionaries run too slowly."""

from collections.abc import Sequence
from typing import TypeVar

import cython

from engine.runtime.arrays import Buffer

T = TypeVar("T")


@cython.boundscheck(True)  # type: ignore[untyped-decorator]
@cython.wraparound(True)  # type: ignore[untyped-decorator]
def gather(items: Sequence[T], at: Buffer, into: list[T]) -> None:
    for index in range(len(at)):
        into.append(items[at[index]])


def find_firsts(
    keys: tuple[str, ...], start: int, stop: int, hashes: Buffer, table: Buffer, firsts: Buffer
) -> None:
    """For the keys from `start` to `stop`, the place where each first occurs.

    `table` is an open hash table of such places, with -1 for a free slot. Its length is a power of
    two, above that of `keys`. Unlike a dictionary it never grows and holds no objects.
    """
    mask = len(table) - 1
    for at in range(start, stop):
        hashes[at] = hash(keys[at])
    for at in range(start, stop):
        slot = hashes[at] & mask
        while table[slot] >= 0:
            first = table[slot]
            if hashes[first] == hashes[at] and keys[first] == keys[at]:
                break
            slot = (slot + 1) & mask
        else:
            table[slot] = at
        firsts[at] = table[slot]
