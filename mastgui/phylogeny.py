"""One tree, as read from a file."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.runtime.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Phylogeny:
    """A tree whose nodes are numbered in preorder, children in the file's order.

    Every sequence has one entry a node. A length or a support belongs to the branch above its node.
    """

    parent: IntArray = field(repr=False)
    """-1 for node 0, the root."""
    names: tuple[str, ...] = field(repr=False)
    """As written, without quotes; empty where there is none. A support value is not a name."""
    lengths: FloatArray = field(repr=False)
    """NaN where there is none."""
    supports: FloatArray = field(repr=False)
    """On the file's own scale, NaN where there is none. Of `95/100`, the last."""
    support_texts: tuple[str, ...] | None = field(default=None, repr=False)
    """As written, where some branch has several values such as `95/100`."""
    rooted: bool | None = None
    """What the file says, or None if it is silent."""
    name: str = ""
    """The tree's own name in its file."""
    title: str = ""
    """What messages and figures call it: the file's name, and which tree if there are several."""

    @property
    def node_count(self) -> int:
        return len(self.parent)

    @cached_property
    def is_leaf(self) -> BoolArray:
        # In preorder, a first child directly follows its parent.
        return np.append(self.parent[1:] != np.arange(self.node_count - 1), True)

    @cached_property
    def leaves(self) -> IntArray:
        return np.flatnonzero(self.is_leaf).astype(np.int32)

    @cached_property
    def leaf_names(self) -> tuple[str, ...]:
        return tuple(map(self.names.__getitem__, self.leaves.tolist()))
