"""Array types, and the scratch buffers of the compiled kernels.

A buffer is a plain memoryview. Compiled code takes it as a C array, and interpreted code reads
Python integers from it, which cannot overflow silently as NumPy's scalars can.
"""

import ctypes
import mmap
import sys
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

IntArray: TypeAlias = NDArray[np.int32]
LongArray: TypeAlias = NDArray[np.int64]
FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
Buffer: TypeAlias = memoryview

LEAST_GROWN = 1 << 10
"""Growing costs far more than so many unused items do."""
MAPPED = 1 << 21
"""From this many bytes on, a buffer gets pages of its own."""


def zeros(size: int, kind: DTypeLike) -> NDArray[Any]:
    """Pages of a large array cost no memory until they are written, nor once it is dropped.

    The C library's allocator keeps neither promise for the blocks that it reuses.
    """
    room = size * np.dtype(kind).itemsize if size > 1 << 12 else 0
    if room < MAPPED or sys.platform != "linux":
        return np.zeros(size, kind)
    try:
        # Whole huge pages, which the system then aligns.
        pages = mmap.mmap(-1, room + -room % MAPPED, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with suppress(AttributeError, OSError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    return np.ndarray(size, kind, pages)


def release_free_memory() -> None:
    """The GNU allocator holds on to freed arrays of up to 32 MB, which large ones cannot reuse."""
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).malloc_trim(0)


def ints(size: int) -> Buffer:
    """Zeros for an `int[::1]`."""
    return zeros(size, np.intc).data


def longs(size: int) -> Buffer:
    """Zeros for a `long long[::1]`."""
    return zeros(size, np.longlong).data


def as_ints(values: ArrayLike) -> Buffer:
    """The values for a `const int[::1]`, copied only if their type or layout differs."""
    return np.ascontiguousarray(values, np.intc).data


def as_longs(values: ArrayLike) -> Buffer:
    """The values for a `const long long[::1]`, copied only if their type or layout differs."""
    return np.ascontiguousarray(values, np.longlong).data


def grown(buffer: Buffer, size: int) -> Buffer:
    """A longer copy, with zeros added. It at least doubles, so growing costs linear time in all."""
    old = np.asarray(buffer)
    new = zeros(max(size, 2 * len(old), LEAST_GROWN), old.dtype)
    new[: len(old)] = old
    return new.data
