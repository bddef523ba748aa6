"""An agreement forest around a given subtree."""

import heapq
from collections.abc import Callable

import numpy as np

from engine.agreement.forest.cuts import CutTree
from engine.labelled import LabelledTree
from engine.runtime.arrays import IntArray
from engine.trees.ancestry import Ancestry

Solve = Callable[[LabelledTree, LabelledTree], IntArray]


def agreement_forest(parents, leaves, agrees, solve, control):
    trees = [Ancestry(p) for p in parents]
    cuts = [CutTree(p) for p in parents]
    for cut, leaf in zip(cuts, leaves, strict=True):
        cut.cut(leaf[agrees], 0)
    groups, queue = [], []

    def cells(taxa):
        key = cuts[0].tops(leaves[0][taxa]).astype(np.int64) << 32 | cuts[1].tops(leaves[1][taxa])
        order = np.argsort(key, kind="stable")
        return np.split(taxa[order], np.flatnonzero(np.diff(key[order])) + 1)

    def push(cell):
        if len(cell) == 1:
            groups.append(cell)
        elif len(cell):
            heapq.heappush(queue, (-len(cell), int(cell[0]), cell))

    push(np.flatnonzero(~agrees))
    while queue:
        control.check()
        cell = heapq.heappop(queue)[2]
        parts = cells(cell)
        if len(parts) > 1:
            for part in parts:
                push(part)
            continue
        small = []
        for tree, leaf in zip(trees, leaves, strict=True):
            parent, origin = tree.spanned(np.sort(leaf[cell]))
            label = np.full(len(parent), -1, np.int32)
            label[np.searchsorted(origin, leaf[cell])] = np.arange(len(cell))
            small.append(LabelledTree(parent, label))
        inside = np.zeros(len(cell), bool)
        inside[small[0].label[solve(*small)]] = True
        groups.append(cell[inside])
        for tree, cut, leaf in zip(trees, cuts, leaves, strict=True):
            nodes = leaf[cell[inside]]
            cut.cut(nodes, tree.common_of(nodes.min(), nodes.max()))
        push(cell[~inside])
    return sorted(groups, key=lambda group: (-len(group), group[0]))
