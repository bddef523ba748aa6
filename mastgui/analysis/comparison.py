"""The result of comparing two trees."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

import engine
from engine.arrays import BoolArray, IntArray
from mastgui.analysis.chunks import take
from mastgui.analysis.options import Options
from mastgui.analysis.problem import Problem, left_out
from mastgui.analysis.robinson_foulds import robinson_foulds
from mastgui.analysis.subtree import spanned
from mastgui.analysis.wording import percentage
from mastgui.errors import InputError
from mastgui.phylogeny import Phylogeny


class Status(IntEnum):
    """What became of a node's name."""

    NONE = 0  # The node is no taxon.
    AGREES = 1
    CONFLICTS = 2
    UNSHARED = 3
    DROPPED = 4


def _no_nodes() -> IntArray:
    return np.empty(0, np.int32)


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
    """Whether the node agrees and its taxon is in every maximum agreement subtree, once known."""
    label: IntArray = field(default_factory=_no_nodes)
    """A number for the node's taxon, the same on both sides; -1 for none or a dropped one."""
    branch: IntArray = field(default_factory=_no_nodes)
    """The node of `source` that names the branch above this one, for `Options.root_first`."""
    collapsed: int = 0
    """How many branches were collapsed."""
    rerooted: bool = False
    """Whether `tree` was rerooted to match the other side."""

    def nodes(self, status: Status) -> IntArray:
        return np.flatnonzero(self.status == status).astype(np.int32)

    def names(self, nodes: IntArray) -> tuple[str, ...]:
        """Of those nodes that have one."""
        return tuple(filter(None, take(self.tree.names, nodes)))


@dataclass(frozen=True)
class Chance:
    """The sizes reached with the names shuffled."""

    sizes: tuple[int, ...] = field(repr=False)
    mean: float
    p: float
    seed: int

    @property
    def permutations(self) -> int:
        return len(self.sizes)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Lists of names follow the first tree's order and spelling, bar `only_second`."""

    first: ComparedTree = field(repr=False)
    second: ComparedTree = field(repr=False)
    options: Options = field(repr=False)
    size: int
    """The taxa in the maximum agreement subtree; when shapes are compared, its nodes."""
    shared: int
    """The most that `size` could be. A repeated name counts as often as both trees have it."""
    rooting: Literal["rooted", "unrooted"]
    rooting_reason: str = field(repr=False)
    exact: bool = True
    """False for the best subtree so far of an unfinished search: `size` is then a lower bound."""
    notices: tuple[str, ...] = field(default=(), repr=False)
    chance: Chance | None = None
    renamed: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """The names that were matched although they differ in case or punctuation."""
    kept: tuple[int, ...] = field(default=(), repr=False)
    """The labels of `options.keep`."""

    @property
    def sides(self) -> tuple[ComparedTree, ComparedTree]:
        return self.first, self.second

    @property
    def headline(self) -> str:
        if not self.shared:
            return "No shared taxa are left" if self.dropped else "The trees share no taxa"
        lead = "" if self.exact else "At least "
        what = "nodes agree in shape" if self.options.labels == "shape" else "shared taxa agree"
        share = percentage(self.size, self.shared)
        return f"{lead}{self.size:,} of {self.shared:,} {what} ({share})"

    @property
    def contained(self) -> Literal["first", "second", "both"] | None:
        """Which tree lies wholly inside the other, if either does."""
        if not self.shared or self.size < self.shared:
            return None
        first, second = (np.count_nonzero(side.label >= 0) == self.size for side in self.sides)
        if first and second:
            return "both"
        return "first" if first else "second" if second else None

    @cached_property
    def agreement(self) -> tuple[str, ...]:
        return self.first.names(self.first.nodes(Status.AGREES))

    @cached_property
    def conflicting(self) -> tuple[str, ...]:
        """The shared taxa that this subtree leaves out."""
        if self.options.labels == "shape":
            return self.first.names(self.first.nodes(Status.CONFLICTS))
        matched = self.first.nodes(Status.AGREES)
        return self.first.names(left_out(self.first.label, self.second.label, matched))

    @cached_property
    def only_first(self) -> tuple[str, ...]:
        return self.first.names(self.first.nodes(Status.UNSHARED))

    @cached_property
    def only_second(self) -> tuple[str, ...]:
        return self.second.names(self.second.nodes(Status.UNSHARED))

    @cached_property
    def dropped(self) -> tuple[str, ...]:
        """From either tree, each spelling once."""
        names = [side.names(side.nodes(Status.DROPPED)) for side in self.sides]
        return tuple(dict.fromkeys(names[0] + names[1]))

    @cached_property
    def core(self) -> tuple[str, ...] | None:
        """The taxa in every maximum agreement subtree, each once. None unless asked for."""
        if self.first.core is None:
            return None
        nodes = np.flatnonzero(self.first.core).astype(np.int32)
        if len(self.first.label):
            nodes = np.sort(nodes[np.unique(self.first.label[nodes], return_index=True)[1]])
        return self.first.names(nodes)

    @cached_property
    def robinson_foulds(self) -> int | None:
        """On the shared leaves, rooted or not as the comparison is. None if names repeat."""
        if self.options.labels == "shape":
            return None
        first, second = (np.where(side.tree.is_leaf, side.label, -1) for side in self.sides)
        parents = self.first.tree.parent, self.second.tree.parent
        return robinson_foulds(parents, (first, second), self.rooting == "unrooted")

    @property
    def problem(self) -> Problem:
        first, second = (engine.LabelledTree(side.tree.parent, side.label) for side in self.sides)
        return Problem(first, second, self.rooting == "unrooted")

    def subtree(self, side: int = 0) -> Phylogeny:
        """The agreement subtree, with the names and branch lengths of side 0 or 1."""
        if side not in (0, 1):
            raise InputError(f"The side must be 0 or 1, not {side!r}.")
        if not self.size:
            raise InputError("There is no agreement subtree: the trees share no taxa.")
        compared = self.sides[side]
        return spanned(compared.tree, compared.status == Status.AGREES, self.rooting == "rooted")

    def dendropy_subtree(self, side: int = 0) -> Any:
        """`subtree` as a `dendropy.Tree`."""
        from mastgui.formats.dendropy_trees import to_dendropy

        return to_dendropy(self.subtree(side))
