"""recPhyloXML, whose gene trees have a leaf for each copy of the gene that was lost."""

from dataclasses import replace

import numpy as np

from engine.trees import restrict, root_path_sums
from mastgui.common.chunks import take
from mastgui.phylogeny import Phylogeny


def without_losses(tree: Phylogeny, losses: list[int]) -> Phylogeny:
    """The tree of the genes that exist."""
    genes = tree.is_leaf.copy()
    genes[losses] = False
    if not (losses and genes.any()):
        return tree
    parent, origin = restrict(tree.parent, genes)
    depths = root_path_sums(tree.parent, np.nan_to_num(tree.lengths))
    lengths = tree.lengths[origin]
    lengths[1:] += depths[tree.parent[origin[1:]]] - depths[origin[parent[1:]]]
    return replace(
        tree,
        parent=parent,
        names=take(tree.names, origin),
        lengths=lengths,
        supports=tree.supports[origin],
        support_texts=tree.support_texts and take(tree.support_texts, origin),
    )
