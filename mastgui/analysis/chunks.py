"""Passes over millions of names, in pieces.

One call into C holds the GIL to its end. Between pieces, the window can draw and a job can stop.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Buffer, IntArray, as_ints, longs
from engine.control import Control
from mastgui.analysis.kernels import find_firsts, gather

T = TypeVar("T")

PIECE = 1 << 13


def pieces(items: Sequence[T], control: Control | None = None) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), PIECE):
        if control is not None:
            control.check()
        yield items[start : start + PIECE]


def paced(items: Sequence[T], control: Control | None = None) -> Iterator[T]:
    """The items, for a loop that runs in C."""
    return iter(items) if len(items) <= PIECE else chain.from_iterable(pieces(items, control))


def take(
    items: Sequence[T], at: NDArray[np.integer[Any]], control: Control | None = None
) -> tuple[T, ...]:
    """`items[at]`, as NumPy means it."""
    found: list[T] = []
    for piece in pieces(as_ints(at), control):
        gather(items, cast(Buffer, piece), found)
    return tuple(found)


def first_places(keys: tuple[str, ...], control: Control) -> IntArray:
    """For each key, the place where it first occurs."""
    table = np.full(2 << len(keys).bit_length(), -1, np.int32).data
    hashes, firsts = longs(len(keys)), np.empty(len(keys), np.int32)
    for start in range(0, len(keys), PIECE):
        control.check()
        find_firsts(keys, start, min(start + PIECE, len(keys)), hashes, table, firsts.data)
    return firsts
