"""The left-out taxa as groups that each agree within themselves: what moved together."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np

import engine
from engine.agreement.forest.search import agreement_forest
from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.findings.base import Finding
from mastgui.analysis.findings.shared_leaves import SharedLeaves, not_one_to_one

if TYPE_CHECKING:
    from mastgui.analysis.result import Comparison


@dataclass(frozen=True, eq=False)
class Groups(Finding):
    """With the comparison's subtree, they form an agreement forest. Group 1 is the largest."""

    of_node: tuple[IntArray, IntArray] = field(repr=False)
    """For each side and node, the group of its taxon, or 0."""
    names: tuple[tuple[str, ...], ...] = field(repr=False)
    """The taxa of each group, in the first tree's order and spelling."""
    titles: tuple[str, ...] = field(repr=False)
    """What to call each: the name of its clade, or its first taxon and how many more."""
    moves: int | None
    """So many moves explain the difference, and perhaps fewer do.

    None where polytomies were read as hard, since a group may then be only unresolved.
    """

    stage = "Finding the groups that moved together"
    subject = "the groups that moved together"

    def nodes(self, side: int, group: int) -> IntArray:
        return np.flatnonzero(self.of_node[side] == group).astype(np.int32)

    @classmethod
    def obstacle(cls, comparison: "Comparison") -> str:
        when = not_one_to_one(comparison)
        return f"Groups cannot be found {when}." if when else super().obstacle(comparison)

    @classmethod
    def work_out(cls, comparison: "Comparison", control: Control) -> Self:
        shared = SharedLeaves.of(comparison)
        trees = shared.trees

        def solve(a, b):
            return engine.rooted_agreement(a, b, None, control).first

        groups = agreement_forest(
            [t.parent for t in trees], [t.leaf for t in trees], shared.agrees, solve, control
        )
        of_node = tuple(np.zeros(s.tree.node_count, np.int32) for s in comparison.sides)
        for number, group in enumerate(groups, 1):
            for side in 0, 1:
                of_node[side][trees[side].drawn_leaf[group]] = number
        names = tuple(comparison.first.names(trees[0].drawn_leaf[g]) for g in groups)
        titles = tuple(n[0] + (f" and {len(n) - 1:,} more" if len(n) > 1 else "") for n in names)
        binary = all(np.bincount(t.parent[1:], minlength=1).max() <= 2 for t in trees)
        return cls(of_node, names, titles, len(groups) if binary else None)
