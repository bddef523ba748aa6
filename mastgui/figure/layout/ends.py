"""Where something that is marked lies in each tree, so that both ends can be shown at once."""

import numpy as np

from engine.runtime.arrays import FloatArray, IntArray
from mastgui.analysis.status import Status
from mastgui.figure.layout.arrangement import Layout
from mastgui.figure.layout.side import Side
from mastgui.figure.view import Mark


def ends_of(layout: Layout, mark: Mark) -> list[FloatArray]:
    """For each side, the y of the mark's rows in order. A side that lacks it has none."""
    if mark.kind == "group":
        return [_rows(side, layout.group_nodes(side.index, mark.node)) for side in layout.sides]
    own = layout.sides[mark.side]
    if mark.kind == "branch":
        here, there = _rows(own, np.array([mark.node], np.int32)), own.row_y[:0]
    else:
        clade, compared = own.clade(mark.node), own.compared
        is_taxon = compared.tree.is_leaf[clade] | (compared.status[clade] != Status.NONE)
        nodes = (clade.start + np.flatnonzero(is_taxon)).astype(np.int32)
        partners = compared.partner[nodes]
        here, there = _rows(own, nodes), _rows(layout.sides[1 - mark.side], partners[partners >= 0])
    return [there, here] if mark.side else [here, there]


def _rows(side: Side, nodes: IntArray) -> FloatArray:
    slots = side.outline.slot[nodes]
    y = np.sort(side.y[slots[slots >= 0]])
    return y[np.diff(y, prepend=-1) > 0]


def fullest_stretch(y: FloatArray, height: float) -> tuple[float, float]:
    """The first and last of as many of the rows as fit into this height."""
    ends = y.searchsorted(y + height, "right")
    first = int((ends - np.arange(len(y))).argmax())
    return float(y[first]), float(y[ends[first] - 1])
