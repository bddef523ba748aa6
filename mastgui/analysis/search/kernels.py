"""The loop that pairs the nodes of two trees, which NumPy runs too slowly."""

import cython

from engine.runtime.arrays import Buffer


def find_partners(
    label: Buffer,
    matched: Buffer,
    other_label: Buffer,
    other_matched: Buffer,
    node_of: Buffer,
    taken: Buffer,
    partner: Buffer,
) -> None:
    """For each node, its match; else a node of the other tree with its label; else -1.

    A copy that is unmatched is preferred. `node_of` and `taken` are zeros to work in, one for each
    label and one for each node of the other tree.
    """
    with cython.nogil:
        for at in range(len(other_matched)):
            taken[other_matched[at]] = 1
        for node in range(len(other_label)):
            taxon = other_label[node]
            if taxon >= 0 and not (node_of[taxon] and taken[node]):
                node_of[taxon] = node + 1
        for node in range(len(label)):
            partner[node] = node_of[label[node]] - 1 if label[node] >= 0 else -1
        for at in range(len(matched)):
            partner[matched[at]] = other_matched[at]
