"""Array types, and the scratch buffers of the compiled kernels.

A buffer is a plain memoryview. Compiled code takes it as a C array, and interpreted code reads
Python integers from it, which cannot overflow silently as NumPy's scalars can.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

IntArray: TypeAlias = NDArray[np.int32]
LongArray: TypeAlias = NDArray[np.int64]
FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
Buffer: TypeAlias = memoryview


def ints(size: int) -> Buffer:
    """Zeros for an `int[::1]`."""
    return np.zeros(size, np.intc).data


def longs(size: int) -> Buffer:
    """Zeros for a `long long[::1]`."""
    return np.zeros(size, np.longlong).data


def as_ints(values: ArrayLike) -> Buffer:
    """The values for a `const int[::1]`, copied only if their type or layout differs."""
    return np.ascontiguousarray(values, np.intc).data


def as_longs(values: ArrayLike) -> Buffer:
    """The values for a `const long long[::1]`, copied only if their type or layout differs."""
    return np.ascontiguousarray(values, np.longlong).data


def grown(buffer: Buffer, size: int) -> Buffer:
    """A longer copy, with zeros added. It at least doubles, so growing costs linear time in all."""
    old = np.asarray(buffer)
    new = np.zeros(max(size, 2 * len(old)), old.dtype)
    new[: len(old)] = old
    return new.data
