"""Passes over millions of names, in pieces.

One call into C holds the GIL to its end. Between pieces, the window can draw and a job can stop.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.control import Control

T = TypeVar("T")

PIECE = 1 << 15


def pieces(items: Sequence[T], control: Control | None = None) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), PIECE):
        if control is not None:
            control.check()
        yield items[start : start + PIECE]


def paced(items: Sequence[T], control: Control | None = None) -> Iterator[T]:
    """The items, for a loop that runs in C."""
    return iter(items) if len(items) <= PIECE else chain.from_iterable(pieces(items, control))


def take(items: Sequence[T], at: NDArray[np.integer[Any]]) -> tuple[T, ...]:
    """`items[at]`, as NumPy means it."""
    if len(at) > PIECE:
        starts = range(0, len(at), PIECE)
        return tuple(chain.from_iterable(take(items, at[i : i + PIECE]) for i in starts))
    if len(at) < 2:
        return tuple(items[index] for index in at.tolist())
    return tuple(itemgetter(*at.tolist())(items))
