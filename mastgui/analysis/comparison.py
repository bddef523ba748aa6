"""The result of comparing two trees."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.arrays import BoolArray, IntArray
from mastgui.analysis.options import Options
from mastgui.phylogeny import Phylogeny


class Status(IntEnum):
    """What became of a node's name."""

    NONE = 0  # The node is no taxon.
    AGREES = 1
    CONFLICTS = 2
    UNSHARED = 3
    DROPPED = 4


@dataclass(frozen=True, eq=False)
class ComparedTree:
    """One side of a comparison. The arrays have one entry for each node of `tree`."""

    source: Phylogeny
    """As it was read."""
    tree: Phylogeny
    """As it is drawn: rerooted and collapsed, with every taxon still in it.

    The agreeing nodes span the same rooted tree on both sides, in an unrooted comparison too.
    """
    origin: IntArray
    """The node of `source`, or -1 for a root that rerooting added."""
    status: NDArray[np.uint8]
    partner: IntArray
    """A node of the other `tree`: the matched one, or for a conflict one of that taxon; else -1."""
    core: BoolArray | None = None
    """Whether the node's taxon is in every maximum agreement subtree; None until computed."""


@dataclass(frozen=True)
class Chance:
    """The sizes reached with the names shuffled."""

    sizes: tuple[int, ...]
    mean: float
    p: float
    seed: int


@dataclass(frozen=True, eq=False)
class Comparison:
    first: ComparedTree = field(repr=False)
    second: ComparedTree = field(repr=False)
    options: Options
    size: int
    shared: int
    rooting: Literal["rooted", "unrooted"]
    rooting_reason: str
    exact: bool = True
    """False for the best subtree so far of an unfinished search: `size` is then a lower bound."""
    notices: tuple[str, ...] = ()
    chance: Chance | None = None

    @property
    def headline(self) -> str:
        if not self.shared:
            return "The trees share no taxa"
        lead = "" if self.exact else "At least "
        return f"{lead}{self.size:,} of {self.shared:,} shared taxa agree ({self.size / self.shared:.0%})"
