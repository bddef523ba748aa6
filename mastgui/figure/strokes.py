"""The straight lines of one tree, with x from 0 at the root to 1 at the farthest tip."""

from typing import NamedTuple

import numpy as np

from engine.arrays import BoolArray, FloatArray, IntArray
from engine.trees import root_path_sums, subtree_maxima
from mastgui.figure.outline import Outline

ROOT_STUB = 0.025
"""How far the branch above a true root reaches back."""
LEVELS = 5
"""Centroid paths have this many looks, and the last serves every deeper level too."""


class Segments(NamedTuple):
    """Parallel segments: each lies at `lane` and runs from `low` to `high`."""

    lane: FloatArray
    low: FloatArray
    high: FloatArray

    def taken(self, chosen: BoolArray | slice) -> "Segments":
        return Segments(self.lane[chosen], self.low[chosen], self.high[chosen])


class Strokes(NamedTuple):
    across: Segments
    down: Segments


class PathStrokes(NamedTuple):
    """The centroid paths of one level, those of the largest clades first."""

    strokes: Strokes
    leaves: FloatArray
    """For each segment, the leaves below the top of its path."""

    def larger_than(self, leaves: float) -> Strokes:
        first = slice(len(self.leaves) - int(np.searchsorted(self.leaves[::-1], leaves)))
        return Strokes(self.strokes.across.taken(first), self.strokes.down.taken(first))


def cladogram_x(outline: Outline) -> FloatArray:
    """Tips are aligned, and each node is one step behind its tallest child.

    In a deep tree those steps would be invisible, so there a clade's size has a say as well.
    """
    parent = outline.parent
    # A collapsed clade takes two steps, which its triangle fills.
    steps = root_path_sums(parent, 1)
    height = subtree_maxima(parent, steps + 2 * outline.folded) - steps
    if height[0] == 0:
        return np.ones(1)
    bulk = np.log(outline.leaves) / max(np.log(outline.leaves[0]), 1)
    say = np.clip((height[0] - 12) / 50, 0, 0.7)
    behind = (1 - say) * height / height[0] + say * bulk
    return 1 - behind / behind[0]  # type: ignore[no-any-return]


def branch_strokes(
    parent: IntArray, x: FloatArray, y: FloatArray, chosen: BoolArray, stub: bool
) -> Strokes:
    """The branches above the chosen nodes, with one upright for all the children of a node."""
    below = np.flatnonzero(chosen[1:]) + 1
    above = parent[below]
    across = Segments(y[below], x[above], x[below])
    if stub and chosen[0]:
        across = Segments(*map(np.append, across, (y[0], x[0] - ROOT_STUB, x[0])))
    low, high = y.copy(), y.copy()
    np.minimum.at(low, above, across.lane[: len(above)])
    np.maximum.at(high, above, across.lane[: len(above)])
    return Strokes(across, Segments(x, low, high).taken(low < high))


def path_strokes(outline: Outline, x: FloatArray, y: FloatArray) -> tuple[PathStrokes, ...]:
    """By level. A path starts halfway along the branch above its top, which sets it apart."""
    if outline.paths is None:
        return ()
    top, level, _ = outline.paths
    leaves = outline.leaves[top]
    order = np.argsort(-leaves, kind="stable")
    looks = np.minimum(level[order], LEVELS - 1)
    found = []
    for look in range(LEVELS):
        slots = order[looks == look]
        starts = top[slots] == slots
        above = np.maximum(outline.parent[slots], 0)
        from_x = np.where(starts, (x[above] + x[slots]) / 2, x[above])
        from_y = np.where(starts, y[slots], y[above])
        across = Segments(y[slots], from_x, x[slots])
        down = Segments(from_x, np.minimum(from_y, y[slots]), np.maximum(from_y, y[slots]))
        found.append(PathStrokes(Strokes(across, down), leaves[slots]))
    return tuple(found)
