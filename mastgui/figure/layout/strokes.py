"""The straight lines of one tree, with x from 0 at the root to 1 at the farthest tip."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.runtime.arrays import BoolArray, FloatArray, IntArray, LongArray
from engine.trees import root_path_sums, subtree_maxima
from mastgui.figure.layout.outline import Outline

ROOT_STUB = 0.025
"""How far the branch above a true root reaches back."""
LEVELS = 5
"""Centroid paths have this many looks, and the last serves every deeper level too."""


class Segments(NamedTuple):
    """Parallel segments: each lies at `lane` and runs from `low` to `high`."""

    lane: FloatArray
    low: FloatArray
    high: FloatArray

    def taken(self, chosen: BoolArray | LongArray | slice) -> "Segments":
        return Segments(self.lane[chosen], self.low[chosen], self.high[chosen])


class Strokes(NamedTuple):
    across: Segments
    down: Segments


class Ranked(NamedTuple):
    """Branches in order of the clades that they belong to, the largest first."""

    strokes: Strokes
    leaves: FloatArray
    """Of each branch's clade. On a centroid path, that is the clade of the path's top."""
    kinds: NDArray[np.uint8]

    def larger_than(self, leaves: float, kind: int | None = None) -> Strokes:
        first = slice(len(self.leaves) - int(np.searchsorted(self.leaves[::-1], leaves)))
        across, down = (segments.taken(first) for segments in self.strokes)
        kept = slice(None) if kind is None else np.flatnonzero(self.kinds[first] == kind)
        return Strokes(across.taken(kept), down.taken(kept))


def cladogram_x(outline: Outline) -> FloatArray:
    """Tips are aligned, and each node is one step behind its tallest child.

    In a deep tree those steps would be invisible, so there a clade's size has a say as well.
    """
    parent = outline.parent
    # A folded clade takes two steps, which its triangle fills.
    steps = root_path_sums(parent, 1)
    height = subtree_maxima(parent, steps + 2 * outline.folded) - steps
    if height[0] == 0:
        return np.ones(1)
    bulk = outline.leaves**0.2 - 1
    bulk /= max(bulk[0], 1)
    say = np.clip((height[0] - 12) / 50, 0, 0.8)
    behind = (1 - say) * height / height[0] + say * bulk
    return 1 - behind / behind[0]  # type: ignore[no-any-return]


def lens_of(outline: Outline, x: FloatArray) -> float:
    """How much to magnify a cladogram's tips, so that a screenful of rows gets a third of it."""
    behind = 1 - x[(outline.leaves >= 32) & (outline.leaves < 128)]
    typical = float(np.median(behind)) if len(behind) else 1.0
    return float(np.clip(0.5 * (1 - typical) / max(typical, 1e-9), 1, 8))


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


def path_strokes(
    outline: Outline, x: FloatArray, y: FloatArray, kinds: NDArray[np.uint8]
) -> tuple[Ranked, ...]:
    """By level. A path starts halfway along the branch above its top, which sets it apart."""
    if outline.paths is None:
        return ()
    top, level, _ = outline.paths
    leaves = outline.leaves[top]
    order = np.argsort(-leaves, kind="stable")
    looks = np.minimum(level[order], LEVELS - 1)
    by_look = [order[looks == look] for look in range(LEVELS)]
    return tuple(
        Ranked(
            _elbows(outline.parent, x, y, slots, top[slots] == slots), leaves[slots], kinds[slots]
        )
        for slots in by_look
    )


def skeleton_strokes(
    outline: Outline, x: FloatArray, y: FloatArray, kinds: NDArray[np.uint8]
) -> Ranked:
    """The branches above clades. The largest stand out when the rest is a blur."""
    slots = np.flatnonzero(~outline.is_tip)
    slots = slots[np.argsort(-outline.leaves[slots], kind="stable")]
    return Ranked(_elbows(outline.parent, x, y, slots, False), outline.leaves[slots], kinds[slots])


def _elbows(
    parent: IntArray, x: FloatArray, y: FloatArray, slots: LongArray, halved: BoolArray | bool
) -> Strokes:
    """An upright and a level line for each slot. Where `halved`, only the end of the level one."""
    above = np.maximum(parent[slots], 0)
    from_x = np.where(halved, (x[above] + x[slots]) / 2, x[above])
    from_y = np.where(halved, y[slots], y[above])
    down = Segments(from_x, np.minimum(from_y, y[slots]), np.maximum(from_y, y[slots]))
    return Strokes(Segments(y[slots], from_x, x[slots]), down)
