"""How a comparison is shown. Nothing here changes its result."""

from dataclasses import dataclass, field
from typing import Literal

Order = Literal["untangled", "file", "ladderized"]
Connectors = Literal["all", "conflicts", "none"]
Clade = tuple[int, int]
"""A side (0 or 1) and a node, numbered as the tree was read so that it outlives a comparison."""


@dataclass(frozen=True)
class View:
    order: Order = "untangled"
    phylogram: bool = False
    supports: bool = False
    connectors: Connectors = "all"
    centroid_paths: bool = False
    subtree_only: bool = False
    hide_unshared: bool = False
    folded: frozenset[Clade] = field(default=frozenset(), metadata={"saved_as": "collapsed"})
    rotated: frozenset[Clade] = frozenset()
