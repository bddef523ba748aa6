"""How a comparison is shown. Nothing here changes its result."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from mastgui.metadata import Metadata

Order = Literal["untangled", "file", "ladderized"]
Connectors = Literal["all", "conflicts", "none"]
Colouring = Literal["auto", "status", "groups", "branches"]
SupportStyle = Literal["values", "dots"]
Scale = Literal["auto", "bar", "time"]
Clade = tuple[int, int]
"""A side (0 or 1) and a node, numbered as the tree was read so that it outlives a comparison."""


@dataclass(frozen=True)
class NamedClade:
    """The least clade that holds the taxa. Names outlive a swap, a new root and another tree."""

    name: str = ""
    taxa: tuple[str, ...] = ()
    colour: str = ""
    """As "#rrggbb", or empty for none."""


@dataclass(frozen=True)
class Concordance:
    """What the trees of a set say of the branches of the tree on one side."""

    side: int = 0
    counts: tuple[tuple[int, int, int, int], ...] = ()
    """A node as it was read, then how many trees have its branch, contradict it and cannot tell."""


class Mark(NamedTuple):
    """Something highlighted: a node with its counterpart, a whole group, or one branch."""

    side: int
    node: int
    """Of the compared tree. For a group, its number."""
    selected: bool = False
    kind: Literal["node", "group", "branch"] = "node"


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
    colouring: Colouring = "auto"
    """Of the branches. "auto" is by group where the groups are known and tell something."""
    support_style: SupportStyle = "values"
    supports_below: float | None = None
    """Show only the supports under this: a percentage, or up to 1 a share."""
    scale: Scale = "auto"
    """Under a phylogram. "auto" gives a dated tree a time axis, and any other a bar."""
    clade_labels: bool = True
    """Label the main clades by what the files and the taxa's names say."""
    named_clades: tuple[NamedClade, ...] = ()
    metadata: Metadata | None = None
    colour_by: str = ""
    label_by: str = ""
    """Each a column of `metadata` or an annotation of the trees. An unknown one is ignored."""
    concordance: Concordance | None = None

    def swapped(self) -> Self:
        """For the same trees on the other sides."""
        concordance = self.concordance
        return replace(
            self,
            folded=frozenset((1 - side, node) for side, node in self.folded),
            rotated=frozenset((1 - side, node) for side, node in self.rotated),
            concordance=concordance and replace(concordance, side=1 - concordance.side),
        )

    def renumbered(self, side: int, new_node: Callable[[int], int | None]) -> Self:
        """For another tree on one side. `new_node` gives None for a clade that it lacks."""

        def carried(clades: frozenset[Clade]) -> frozenset[Clade]:
            found = ((own, new_node(node) if own == side else node) for own, node in clades)
            return frozenset((own, node) for own, node in found if node is not None)

        stale = self.concordance is not None and self.concordance.side == side
        return replace(
            self,
            folded=carried(self.folded),
            rotated=carried(self.rotated),
            concordance=None if stale else self.concordance,
        )
