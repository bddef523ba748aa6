"""Trees as flat arrays: `parent[v]` for the nodes in preorder, with -1 for the root, node 0."""

from engine.trees.centroid import CentroidPaths, centroid_paths
from engine.trees.folds import (
    root_path_sums,
    subtree_maxima,
    subtree_minima,
    subtree_sizes,
    subtree_sums,
)
from engine.trees.reshape import Derived, Rerooted, contract, preorder, reroot, restrict

__all__ = [
    "CentroidPaths",
    "Derived",
    "Rerooted",
    "centroid_paths",
    "contract",
    "preorder",
    "reroot",
    "restrict",
    "root_path_sums",
    "subtree_maxima",
    "subtree_minima",
    "subtree_sizes",
    "subtree_sums",
]
