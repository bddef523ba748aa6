"""Rooted stand-ins for an unrooted problem, which are several times quicker to solve.

With both trees rooted at one leaf, the agreement subtrees that hold it are just the unrooted ones.
The same goes for a branch that both trees have, and the subtrees that reach across it. All of this
needs the hard reading, and one leaf for each shared taxon in each tree.
"""

import numpy as np

import engine
from engine.runtime.arrays import BoolArray, FloatArray, LongArray
from engine.trees import reroot, subtree_sizes, subtree_sums
from mastgui.analysis.search.problem import Problem

_PRIME = 2**29 - 3


def can_anchor(problem: Problem) -> bool:
    return problem.unrooted and not problem.soft and not problem.has_repeats()


def rooted_at_taxon(problem: Problem, label: int) -> Problem:
    return _rooted_above(problem, [int(np.argmax(tree.label == label)) for tree in problem[:2]])


def rooted_at_split(problem: Problem, shared: BoolArray, size: int) -> Problem | None:
    """On a branch of both trees that every subtree of this size crosses, if one can be found."""
    if 2 * size <= shared.sum():
        return None
    # Branches are paired by the sums of their taxa's codes, and the pair is then checked.
    labels = np.arange(len(shared), dtype=np.int64)
    codes = ((labels * 48_271 % _PRIME + 12_345) ** 2 % _PRIME) * shared
    sums = [_balanced_sums(tree, shared, codes, size) for tree in problem[:2]]
    nodes = [np.flatnonzero(each >= 0) for each in sums]
    _, *common = np.intersect1d(sums[0][nodes[0]], sums[1][nodes[1]], return_indices=True)
    if not len(common[0]):
        return None
    tops = [int(nodes[side][common[side][-1]]) for side in (0, 1)]
    one, other = (_below(problem[:2][side], tops[side], len(shared))[shared] for side in (0, 1))
    return _rooted_above(problem, tops) if (one == other).all() or (one != other).all() else None


def _balanced_sums(
    tree: engine.LabelledTree, shared: BoolArray, codes: LongArray, size: int
) -> FloatArray:
    """The lesser sum of each branch's two sides, or -1 unless both have fewer taxa than `size`."""
    taxa, sums = (subtree_sums(tree.parent, each[tree.label]) for each in (shared, codes))
    balanced = (taxa < size) & (taxa[0] - taxa < size)
    return np.where(balanced, np.minimum(sums, sums[0] - sums), -1)


def _below(tree: engine.LabelledTree, top: int, labels: int) -> BoolArray:
    below = np.zeros(labels, np.bool_)
    below[tree.label[top : top + subtree_sizes(tree.parent)[top]]] = True
    return below


def _rooted_above(problem: Problem, nodes: list[int]) -> Problem:
    trees = []
    for tree, node in zip((problem.first, problem.second), nodes, strict=True):
        parent, origin, _ = reroot(tree.parent, node, True)
        trees.append(engine.LabelledTree(parent, np.where(origin >= 0, tree.label[origin], -1)))
    return problem._replace(first=trees[0], second=trees[1], unrooted=False)
