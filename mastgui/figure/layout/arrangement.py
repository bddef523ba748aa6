"""Where everything goes, in rows: all the work of a picture that grows with the trees."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

# By name, as NumPy would otherwise load it on first use and stall the window meanwhile.
from numpy.random import default_rng

from engine.runtime.arrays import FloatArray, IntArray, LongArray
from engine.runtime.control import Control
from engine.trees import Derived
from mastgui.analysis.findings.core import Core
from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status
from mastgui.figure.layout.ordering import chosen_nodes, displayed_trees
from mastgui.figure.layout.outline import Outline, outline_of
from mastgui.figure.layout.partners import Partners, partners_of
from mastgui.figure.layout.side import Side
from mastgui.figure.view import View


class Connectors(NamedTuple):
    """The y of both ends. The order is shuffled, so that any first few are a fair sample."""

    left: FloatArray
    right: FloatArray


@dataclass(frozen=True, eq=False)
class Layout:
    """A y counts rows, from 0 at the top edge to `height` at the bottom edge.

    A side is 0 or 1, and a node is one of that side's `ComparedTree.tree`.
    """

    comparison: Comparison
    view: View
    height: float
    sides: tuple[Side, Side] = field(repr=False)
    agreeing: Connectors = field(repr=False)
    conflicting: Connectors = field(repr=False)
    """These two hold only the connectors that the view shows."""
    conflict_rows: FloatArray = field(repr=False)
    """Each y at which either side has a conflict, in order."""

    def displayed(self, side: int) -> Derived:
        """The whole tree in displayed preorder, with the hidden and folded taxa."""
        return self.sides[side].displayed

    def group_nodes(self, side: int, group: int) -> LongArray:
        """The taxa of a group; none while the groups are unknown."""
        found = next((each for each in self.comparison.findings if hasattr(each, "of_node")), None)
        return np.flatnonzero(found.of_node[side] == group if found and group else ())

    def next_conflict(self, y: float, step: int = 1) -> tuple[int, int] | None:
        """The side and node of the nearest conflict below `y` (step 1) or above (-1). It wraps."""
        rows = self.conflict_rows
        if not len(rows):
            return None
        index = np.searchsorted(rows, y, "right") if step > 0 else np.searchsorted(rows, y) - 1
        found = rows[index % len(rows)]
        side = 0 if found in self.sides[0].y_by_status[Status.CONFLICTS] else 1
        return side, int(self.sides[side].row_nodes[self.sides[side].row_y.searchsorted(found)])

    def counterpart(self, side: int, node: int) -> int | None:
        """A taxon's partner, or the least clade of the other tree that holds a clade's taxa.

        Where a clade has agreeing taxa, only those count: one stray would lead to the root.
        """
        compared = self.sides[side].compared
        if compared.partner[node] >= 0:
            return int(compared.partner[node])
        clade = self.sides[side].clade(node)
        partners, agrees = compared.partner[clade], compared.status[clade] == Status.AGREES
        partners = partners[agrees if agrees.any() else partners >= 0]
        if not len(partners):
            return None
        first, last = int(partners.min()), int(partners.max())
        parent = self.sides[1 - side].compared.tree.parent
        return int(parent[first + 1 : last + 1].min(initial=first))


def lay_out(
    comparison: Comparison, view: View | None = None, control: Control | None = None
) -> Layout:
    view, control = view or View(), control or Control()
    control.begin("Laying out")
    pairs = partners_of(comparison)
    displayed = displayed_trees(comparison, pairs, view, control)
    control.progress = 0.6
    compared = comparison.first, comparison.second
    outlines = []
    for side, tree in enumerate(compared):
        control.check()
        folded = chosen_nodes(tree, side, view.folded)
        outlines.append(outline_of(tree, displayed[side], view, folded))

    agreeing, conflicting = _linked_rows(pairs, outlines)
    anchors = _in_order(agreeing if view.order == "untangled" else agreeing[:, :0])
    height, row_y = _aligned(anchors, [len(outline.rows) for outline in outlines])
    sides = []
    core, rooted = comparison.finding(Core), comparison.rooting == "rooted"
    for side, parts in enumerate(zip(compared, displayed, outlines, row_y, strict=True)):
        control.check()
        sides.append(Side(*parts, view.phylogram, rooted, core.nodes[side] if core else None))
    return Layout(
        comparison,
        view,
        height,
        (sides[0], sides[1]),
        _connectors(agreeing, row_y, view.connectors == "all"),
        _connectors(conflicting, row_y, view.connectors != "none"),
        _distinct(np.concatenate([side.y_by_status[Status.CONFLICTS] for side in sides])),
    )


def _linked_rows(pairs: Partners, outlines: list[Outline]) -> tuple[LongArray, LongArray]:
    """The distinct pairs of rows that agreeing and conflicting links join: 2 by n, sorted."""
    left, right = _rows_of(pairs.first, outlines[0]), _rows_of(pairs.second, outlines[1])
    drawn, width = (left >= 0) & (right >= 0), len(outlines[1].rows)
    codes = left * width + right
    agreeing, conflicting = (
        np.stack(np.divmod(_distinct(codes[drawn & chosen]), width))
        for chosen in (pairs.agrees, ~pairs.agrees)
    )
    return agreeing, conflicting


def _rows_of(nodes: IntArray, outline: Outline) -> LongArray:
    # The spare last entry answers for slot -1.
    row = np.full(len(outline.parent) + 1, -1, np.int64)
    row[outline.rows] = np.arange(len(outline.rows))
    return row[outline.slot[nodes]]


def _distinct(values: np.ndarray) -> np.ndarray:
    """As `np.unique`, whose hashing is far slower and holds the GIL."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]


def _in_order(pairs: LongArray) -> LongArray:
    """The pairs of rows that cross no other pair and share no row with an earlier one."""
    left, right = pairs
    before = np.maximum.accumulate(np.append(-1, right))[:-1]
    after = np.minimum.accumulate(right[::-1])[::-1]
    return pairs[:, (right > before) & (right == after) & (np.diff(left, prepend=-1) > 0)]


def _aligned(anchors: LongArray, counts: list[int]) -> tuple[float, list[FloatArray]]:
    """The height, and the y of each side's rows, with the two rows of each anchor level.

    Between two anchors, the side with fewer rows spreads them over the other's height.
    """
    stops = [np.r_[-1, rows, count] for rows, count in zip(anchors, counts, strict=True)]
    level = np.append(0, np.maximum(*map(np.diff, stops)).cumsum()) - 0.5
    row_y = [np.interp(np.arange(stop[-1]), stop, level) for stop in stops]
    return float(level[-1] - 0.5), row_y


def _connectors(rows: LongArray, row_y: list[FloatArray], shown: bool) -> Connectors:
    order = default_rng(0).permutation(rows.shape[1] if shown else 0)
    return Connectors(row_y[0][rows[0, order]], row_y[1][rows[1, order]])
