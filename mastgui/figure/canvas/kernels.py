"""From lines to whole pixels. A frame does this dozens of times, each a dozen calls of NumPy."""

from typing import Any

import cython
import numpy as np

from engine.runtime.arrays import FloatArray, IntArray


def boxes_around(lines: FloatArray, width: float) -> FloatArray:
    """What level and upright lines with square ends cover."""
    boxes = np.empty((len(lines), 4))
    ends: Any = np.ascontiguousarray(lines, np.float64).data
    into: Any = boxes.data
    for row in range(len(ends)):
        for axis in range(2):
            low, high = ends[row, axis], ends[row, axis + 2]
            into[row, axis] = min(low, high) - width / 2
            into[row, axis + 2] = abs(high - low) + width
    return boxes


def covered_pixels(boxes: FloatArray, scale: float, dx: float, dy: float) -> IntArray:
    """For each box that covers any: its first column and row, and its last, as in a QRect."""
    pixels, count = np.empty((len(boxes), 4), np.intc), 0
    given: Any = np.ascontiguousarray(boxes, np.float64).data
    into: Any = pixels.data
    for row in range(len(given)):
        x, y = given[row, 0] * scale + (dx + 0.5), given[row, 1] * scale + (dy + 0.5)
        left, right = _pixel(x), _pixel(x + given[row, 2] * scale)
        top, bottom = _pixel(y), _pixel(y + given[row, 3] * scale)
        if left < right and top < bottom:
            into[count, 0], into[count, 1] = left, top
            into[count, 2], into[count, 3] = right - 1, bottom - 1
            count += 1
    return pixels[:count]


def _pixel(place: float) -> int:
    """Far places are brought near enough for a 32-bit integer."""
    return cython.cast(cython.int, min(place, 1e9)) if place >= 0 else -1
