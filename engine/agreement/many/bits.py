"""The ends of a word of a bit set. Compiled, these are single instructions, from the .pxd."""

from collections.abc import Callable

import numpy as np

from engine.runtime.arrays import Buffer

lowest_bit: Callable[[int], int]
bit: Callable[[int], int]
"""The word in which only this member's bit is set."""

# Assigning to the names themselves would clash with the macros.
globals()["lowest_bit"] = lambda word: (word & -word).bit_length() - 1
globals()["bit"] = lambda member: 1 << (member & 63)


def bit_sets(count: int, members: int) -> Buffer:
    """So many empty sets, a row of 64-bit words for each."""
    return np.zeros((count, words_for(members)), np.ulonglong).data


def words_for(members: int) -> int:
    return members // 64 + 1
