"""Seeded random trees, and naive answers about them."""

import numpy as np

from engine.trees import preorder


def random_parents(rng, nodes):
    """A preorder tree of some shape: bushy, ladder-like, starry, with one-child nodes."""
    reach = rng.choice([1, 2, 3, nodes, nodes])
    hubs = rng.random() < 0.25
    parent = [-1]
    for node in range(1, nodes):
        if hubs and rng.random() < 0.7:
            parent.append(rng.randrange(min(node, 4)))
        else:
            parent.append(rng.randrange(max(0, node - reach), node))
    return shuffled(rng, parent)


def random_phylogeny(rng, leaves):
    """A preorder tree with that many leaves and no one-child node; binary, or with polytomies."""
    widest, ladder = rng.choice([2, 2, 3, 5, 12]), rng.random() < 0.25
    parent, forest = [-1] * leaves, list(range(leaves))
    while len(forest) > 1:
        for child in range(rng.randint(2, min(widest, len(forest)))):
            pick = -1 if ladder and child == 0 else rng.randrange(len(forest))
            parent[forest.pop(pick)] = len(parent)
        forest.append(len(parent))
        parent.append(-1)
    return shuffled(rng, parent)


def shuffled(rng, parent):
    return preorder(np.array(parent, np.int32), [rng.random() for _ in parent]).parent


def children_of(parent):
    children = [[] for _ in parent]
    for node in range(1, len(parent)):
        children[parent[node]].append(node)
    return children


def leaves_of(parent):
    return [node for node, below in enumerate(children_of(parent)) if not below]


def root_path(parent, node):
    """From the node up to the root."""
    path = []
    while node >= 0:
        path.append(int(node))
        node = parent[node]
    return path


def common_ancestor(parent, one, other):
    above = set(root_path(parent, other))
    return next(node for node in root_path(parent, one) if node in above)
