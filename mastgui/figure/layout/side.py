"""One tree, placed."""

import numpy as np
from numpy.typing import ArrayLike

from engine.runtime.arrays import BoolArray, FloatArray
from engine.trees import Derived
from mastgui.analysis.search.sides import ComparedTree
from mastgui.analysis.status import Status
from mastgui.common.text import drawable
from mastgui.common.wording import taxa_count
from mastgui.figure.layout.kernels import centre_parents
from mastgui.figure.layout.outline import Outline
from mastgui.figure.layout.strokes import (
    branch_strokes,
    cladogram_x,
    lens_of,
    path_strokes,
    skeleton_strokes,
)

BRANCH_KINDS = (Status.UNSHARED, Status.NONE, Status.CONFLICTS, Status.AGREES)
"""In the order in which they are painted."""
TAXON_KINDS = (Status.AGREES, Status.CONFLICTS, Status.UNSHARED, Status.DROPPED)
LONGEST = 300


class Side:
    """`x`, `y` and `kinds` have one entry a slot of the outline, and `row_...` one a row.

    Public methods take nodes of the compared tree.
    """

    def __init__(
        self,
        compared: ComparedTree,
        displayed: Derived,
        outline: Outline,
        row_y: FloatArray,
        phylogram: bool,
        rooted: bool,
        core: BoolArray | None,
    ) -> None:
        self.core = core
        """By node of the compared tree, once the core taxa are known."""
        self.compared, self.displayed, self.outline = compared, displayed, outline
        self.row_y = row_y
        self.row_nodes = outline.node[outline.rows]
        self.row_status = np.where(
            outline.folded[outline.rows],
            _clade_status(outline)[outline.rows],
            compared.status[self.row_nodes],
        )
        self.y_by_status = {kind: row_y[self.row_status == kind] for kind in TAXON_KINDS}
        counts = np.bincount(compared.status[outline.slot >= 0], minlength=len(Status))
        self.statuses = [kind for kind in TAXON_KINDS if counts[kind]]
        """Of the taxa that are not hidden."""

        self.y = np.full(len(outline.parent), np.nan)
        self.y[outline.rows] = row_y
        centre_parents(outline.parent, self.y)
        self.extent = float(outline.reach[0]) if phylogram else 0.0
        """The branch length that the tree's width stands for, or 0 in a cladogram."""
        self.x = outline.depth / self.extent if self.extent else cladogram_x(outline)
        self.lens = 1.0 if self.extent else lens_of(outline, self.x)
        self.kinds = outline.branch_kinds()
        self.branches = {
            kind: branch_strokes(outline.parent, self.x, self.y, self.kinds == kind, rooted)
            for kind in BRANCH_KINDS
        }
        self.skeleton = skeleton_strokes(outline, self.x, self.y, self.kinds)
        self.paths = path_strokes(outline, self.x, self.y, self.kinds)

        self.folded_rows = np.flatnonzero(outline.folded[outline.rows])
        self.inner_taxa = np.flatnonzero(
            ~outline.is_tip & (compared.status[outline.node] != Status.NONE)
        ).astype(np.int32)
        """The slots of inner nodes that took part in the comparison."""
        self.longest_rows = self._longest_rows()
        """Those likeliest to have the widest label."""

    def y_of(self, node: int) -> float | None:
        """None if the node is hidden. Inside a folded clade, the y of that clade."""
        slot = self.outline.slot[node]
        return None if slot < 0 else float(self.y[slot])

    def span_of(self, node: int) -> tuple[float, float] | None:
        """The top and bottom edge of the clade's rows."""
        slot = self.outline.slot[node]
        if slot < 0:
            return None
        first, end = np.searchsorted(self.outline.rows, [slot, slot + self.outline.size[slot]])
        return float(self.row_y[first]) - 0.5, float(self.row_y[end - 1]) + 0.5

    def clade(self, node: int) -> slice:
        """The node and its descendants."""
        outside = self.compared.tree.parent[node + 1 :] < node
        return slice(node, node + 1 + int(np.append(outside, True).argmax()))

    def rows_between(self, top: float, bottom: float) -> range:
        """The rows whose middle is at or below `top` and above `bottom`."""
        return range(*np.searchsorted(self.row_y, [top, bottom]))

    def labels(self, rows: ArrayLike, spaced: bool = False) -> list[str]:
        """If `spaced`, underscores show as spaces."""
        slots, names = self.outline.rows[np.asarray(rows, int)], self.compared.tree.names
        labels = [drawable(names[node]) for node in self.outline.node[slots].tolist()]
        for index in np.flatnonzero(self.outline.folded[slots]):
            labels[index] = self._clade_label(slots[index], labels[index])
        return [label.replace("_", " ") for label in labels] if spaced else labels

    def _clade_label(self, slot: int, name: str) -> str:
        outline = self.outline
        leaves, conflicts = int(outline.leaves[slot]), int(outline.conflicting[slot])
        counts = taxa_count(leaves)
        if conflicts:
            counts += f", {conflicts:,} in conflict"
        return f"{name} ({counts})" if name else counts

    def _longest_rows(self) -> list[int]:
        names, nodes = self.compared.tree.names, self.row_nodes
        # In pieces, so that the window's thread gets its turn.
        pieces = np.array_split(nodes, len(nodes) // 50_000 + 1)
        letters = np.concatenate(
            [np.fromiter(map(len, map(names.__getitem__, p.tolist())), int) for p in pieces]
        )
        letters[self.folded_rows] += 30
        longest: list[int] = np.argsort(-letters, kind="stable")[:LONGEST].tolist()
        return longest


def _clade_status(outline: Outline) -> FloatArray:
    """A folded clade must not hide a conflict."""
    rest = np.where(outline.agreeing > 0, Status.AGREES, Status.UNSHARED)
    return np.where(outline.conflicting > 0, Status.CONFLICTS, rest)
