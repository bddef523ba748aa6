"""Everything that can change the result of a comparison."""

from dataclasses import dataclass
from typing import Literal

Rooting = Literal["auto", "rooted", "unrooted"]
Labels = Literal["leaves", "all", "shape"]


@dataclass(frozen=True)
class Options:
    rooting: Rooting = "auto"
    labels: Labels = "leaves"
    outgroup: tuple[str, ...] = ()
    """Reroot both trees on the branch above these taxa."""
    midpoint: bool = False
    root_first: int | None = None
    """Reroot the first tree on the branch above this node, numbered as the tree was read."""
    root_second: int | None = None
    min_support: float | None = None
    """Collapse inner branches with less support. Up to 1 it is a share, above that a percentage."""
    min_length: float | None = None
    """Collapse inner branches of at most this length."""
    keep: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    exact_names: bool = False
    links: tuple[tuple[str, str], ...] = ()
    """The rows of a name table: the two names of a row count as one taxon."""
