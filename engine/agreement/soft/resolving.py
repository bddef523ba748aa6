"""Resolve the polytomies of each tree to suit the other, for the paper's algorithm to compare."""

import numpy as np

from engine.runtime.arrays import BoolArray, IntArray, LongArray
from engine.trees import preorder, subtree_maxima
from engine.trees.outline import Outline, Pair


def resolved(pair: Pair, weights: LongArray, kept: BoolArray) -> tuple[Outline, Outline]:
    """Binary refinements of both trees, which agree on the compatible set `kept`."""
    preference = np.lexsort((weights, kept)).astype(np.int32)
    first = _following(pair.first, pair.second, preference)
    return first, _following(pair.second, first, preference)


def _following(tree: Outline, guide: Outline, preference: IntArray) -> Outline:
    """The children of each node are joined as the guide joins the most preferred leaf of each."""
    clades, guiding = tree.clades(), guide.clades()
    parent, leaf_nodes = np.asarray(clades.parent), np.asarray(clades.node_at)
    rank = np.zeros(clades.count)
    rank[leaf_nodes[np.asarray(clades.place)[preference]]] = np.arange(len(preference))
    envoys = preference[subtree_maxima(parent, rank).astype(np.intp)]
    place = np.asarray(guiding.place)[envoys]
    siblings = np.lexsort((place, parent))
    # Right for each child but the first, and those are where neighbouring leaves meet.
    joint = np.zeros(clades.count, np.int32)
    left, right = place[siblings[:-1]], place[siblings[1:]]
    joint[siblings[1:]] = guiding.covers(np.minimum(left, right), right)

    leaf = np.full(clades.count, -1, np.int32)
    leaf[leaf_nodes] = tree.leaves
    origin = preorder(parent, place).origin
    at = (leaf[origin] >= 0).nonzero()[0]
    turns = origin[at[:-1] + 1]
    meets = np.full(len(at), -1, np.int32)
    meets[1 + np.lexsort((joint[turns], parent[turns]))] = np.arange(len(turns))
    return Outline(leaf[origin[at]], meets)
