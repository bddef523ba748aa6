"""Some nodes of a tree as a tree of their own."""

import numpy as np

from engine.runtime.arrays import BoolArray
from engine.trees import restrict, subtree_sums
from mastgui.common.chunks import take
from mastgui.phylogeny import Phylogeny


def spanned(tree: Phylogeny, marked: BoolArray, rooted: bool) -> Phylogeny:
    """The marked nodes, with their names, and their common ancestors.

    A branch that stands for several has the sum of their lengths and the best of their supports.
    """
    parent, origin = restrict(tree.parent, marked)
    # Of the nodes that lead to a mark, those merged into one branch are consecutive in preorder.
    leading = np.flatnonzero(subtree_sums(tree.parent, marked))
    starts = np.append(0, np.searchsorted(leading, origin[:-1]) + 1)
    parts = tree.lengths[leading]
    lengths = np.add.reduceat(np.nan_to_num(parts), starts)
    lengths[np.logical_and.reduceat(np.isnan(parts), starts)] = np.nan
    supports = np.fmax.reduceat(tree.supports[leading], starts)
    lengths[0] = supports[0] = np.nan
    names = zip(take(tree.names, origin), marked[origin].tobytes(), strict=True)
    subtree = Phylogeny(
        parent=parent,
        names=tuple(name if is_marked else "" for name, is_marked in names),
        lengths=lengths,
        supports=supports,
        rooted=rooted,
        name="agreement",
        title="Maximum agreement subtree",
    )
    supports[subtree.is_leaf] = np.nan
    return subtree
